// Linear regression on correlated predictors, through the thin QR decomposition.
data {
  int<lower=0> N;
  int<lower=0> K;
  matrix[N, K] x;
  vector[N] y;
}
transformed data {
  matrix[N, K] Q = qr_thin_Q(x) * sqrt(N - 1);
  matrix[K, K] R_inverse = inverse(qr_thin_R(x) / sqrt(N - 1));
}
parameters {
  real alpha;
  vector[K] theta;
  real<lower=0> sigma;
}
model {
  sigma ~ exponential(0.2);
  y ~ normal(Q * theta + alpha, sigma);
}
generated quantities {
  vector[K] beta = R_inverse * theta;
}
