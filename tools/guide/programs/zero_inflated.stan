// Poisson regression with extra zeros.
data {
  int<lower=0> N;
  int<lower=0> K;
  matrix[N, K] x;
  int<lower=0> y[N];
}
parameters {
  real<lower=0, upper=1> theta;
  real alpha;
  vector[K] beta;
}
model {
  vector[N] eta = alpha + x * beta;
  alpha ~ normal(0, 5);
  beta ~ normal(0, 1);
  for (n in 1:N) {
    if (y[n] == 0)
      target += log_sum_exp(bernoulli_lpmf(1 | theta), bernoulli_lpmf(0 | theta) + poisson_log_lpmf(y[n] | eta[n]));
    else
      target += bernoulli_lpmf(0 | theta) + poisson_log_lpmf(y[n] | eta[n]);
  }
}
