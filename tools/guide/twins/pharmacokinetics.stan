// programs/pharmacokinetics.stan in the syntax of Stan 2.21.
functions {
  real[] change(real t, real[] amount, real[] theta, real[] x_r, int[] x_i) {
    real concentration = amount[2] / theta[4];
    return {-theta[1] * amount[1], theta[1] * amount[1] - theta[2] * concentration / (theta[3] + concentration)};
  }
}
data {
  int<lower=1> N;
  real<lower=0> times[N];
  real<lower=0> dose;
  vector<lower=0>[N] measured;
}
transformed data {
  real x_r[0];
  int x_i[0];
}
parameters {
  real<lower=0> k_a;
  real<lower=0> V_max;
  real<lower=0> K_m;
  real<lower=0> V;
  real<lower=0> sigma;
}
transformed parameters {
  real amount[N, 2] = integrate_ode_rk45(change, {dose, 0.0}, 0, times, {k_a, V_max, K_m, V}, x_r, x_i);
}
model {
  k_a ~ lognormal(0, 0.5);
  V_max ~ lognormal(log(8), 0.5);
  K_m ~ lognormal(log(4), 0.5);
  V ~ lognormal(log(10), 0.5);
  sigma ~ normal(0, 0.5);
  measured ~ lognormal(log(to_vector(amount[:, 2]) / V), sigma);
}
