// Yearly counts whose rate changes once. The year of the change is summed out, in linear time.
data {
  real<lower=0> r_e;
  real<lower=0> r_l;
  int<lower=1> T;
  int<lower=0> D[T];
}
parameters {
  real<lower=0> early;
  real<lower=0> late;
}
transformed parameters {
  vector[T] lp;
  {
    vector[T + 1] lp_early;
    vector[T + 1] lp_late;
    lp_early[1] = 0;
    lp_late[1] = 0;
    for (t in 1:T) {
      lp_early[t + 1] = lp_early[t] + poisson_lpmf(D[t] | early);
      lp_late[t + 1] = lp_late[t] + poisson_lpmf(D[t] | late);
    }
    lp = rep_vector(-log(T) + lp_late[T + 1], T) + head(lp_early, T) - head(lp_late, T);
  }
}
model {
  early ~ exponential(r_e);
  late ~ exponential(r_l);
  target += log_sum_exp(lp);
}
generated quantities {
  int<lower=1, upper=T> s = categorical_logit_rng(lp);
}
