// programs/item_response.stan in the syntax of Stan 2.21.
data {
  int<lower=1> J;
  int<lower=1> K;
  int<lower=1> N;
  int<lower=1, upper=J> jj[N];
  int<lower=1, upper=K> kk[N];
  int<lower=0, upper=1> y[N];
}
parameters {
  real mu_beta;
  vector[J] alpha;
  vector[K] beta;
  vector<lower=0>[K] gamma;
  real<lower=0> sigma_beta;
  real<lower=0> sigma_gamma;
}
model {
  alpha ~ std_normal();
  beta ~ normal(0, sigma_beta);
  gamma ~ lognormal(0, sigma_gamma);
  mu_beta ~ cauchy(0, 5);
  sigma_beta ~ cauchy(0, 5);
  sigma_gamma ~ gamma(4, 8);
  y ~ bernoulli_logit(gamma[kk] .* (alpha[jj] - (beta[kk] + mu_beta)));
}
