// An oral dose that is absorbed from the gut and cleared by a saturable enzyme, as two differential equations.
functions {
  vector change(real t, vector amount, real k_a, real V_max, real K_m, real V) {
    real concentration = amount[2] / V;
    return [-k_a * amount[1], k_a * amount[1] - V_max * concentration / (K_m + concentration)]';
  }
}
data {
  int<lower=1> N;
  array[N] real<lower=0> times;
  real<lower=0> dose;
  vector<lower=0>[N] measured;
}
parameters {
  real<lower=0> k_a, V_max, K_m, V, sigma;
}
transformed parameters {
  array[N] vector[2] amount = ode_rk45(change, [dose, 0]', 0, times, k_a, V_max, K_m, V);
}
model {
  k_a ~ lognormal(0, 0.5);
  V_max ~ lognormal(log(8), 0.5);
  K_m ~ lognormal(log(4), 0.5);
  V ~ lognormal(log(10), 0.5);
  sigma ~ normal(0, 0.5);
  measured ~ lognormal(log(to_vector(amount[:, 2]) / V), sigma);
}
