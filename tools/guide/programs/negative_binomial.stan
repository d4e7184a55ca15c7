// Overdispersed counts with an exposure.
data {
  int<lower=0> N;
  int<lower=0> K;
  matrix[N, K] x;
  vector<lower=0>[N] exposure;
  int<lower=0> y[N];
}
transformed data {
  vector[N] log_exposure = log(exposure);
}
parameters {
  real alpha;
  vector[K] beta;
  real<lower=0> reciprocal_phi;
}
transformed parameters {
  real phi = inv(reciprocal_phi);
}
model {
  alpha ~ normal(0, 5);
  beta ~ normal(0, 1);
  reciprocal_phi ~ exponential(1);
  y ~ neg_binomial_2_log(log_exposure + alpha + x * beta, phi);
}
