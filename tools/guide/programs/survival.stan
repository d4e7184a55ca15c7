// Weibull proportional hazards, with the times censored on the right at the end of the study.
data {
  int<lower=0> K;
  int<lower=0> N;
  vector<lower=0>[N] t;
  matrix[N, K] x;
  int<lower=0> N_cens;
  real<lower=0> t_cens;
  matrix[N_cens, K] x_cens;
}
parameters {
  real mu;
  vector[K] beta;
  real<lower=0> alpha;
}
model {
  mu ~ normal(0, 5);
  beta ~ normal(0, 2);
  alpha ~ lognormal(0, 1);
  t ~ weibull(alpha, exp(-(mu + x * beta) / alpha));
  target += weibull_lccdf(t_cens | alpha, exp(-(mu + x_cens * beta) / alpha));
}
