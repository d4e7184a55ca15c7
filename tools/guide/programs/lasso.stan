// Many predictors, few of which matter, under a Laplace prior of unknown scale.
data {
  int<lower=0> N;
  int<lower=0> K;
  matrix[N, K] x;
  vector[N] y;
}
parameters {
  real alpha;
  vector[K] beta;
  real<lower=0> tau;
  real<lower=0> sigma;
}
model {
  alpha ~ normal(0, 5);
  tau ~ cauchy(0, 1);
  beta ~ double_exponential(0, tau);
  sigma ~ normal(0, 2);
  y ~ normal_id_glm(x, alpha, beta, sigma);
}
