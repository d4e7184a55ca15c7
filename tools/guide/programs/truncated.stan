// Regression on outcomes that are recorded only between two limits.
data {
  int<lower=0> N;
  real L;
  real<lower=L> U;
  vector[N] x;
  real<lower=L, upper=U> y[N];
}
parameters {
  real alpha;
  real beta;
  real<lower=0> sigma;
}
model {
  alpha ~ normal(0, 2);
  beta ~ normal(0, 2);
  sigma ~ normal(0, 2);
  for (n in 1:N)
    y[n] ~ normal(alpha + beta * x[n], sigma) T[L, U];
}
