// Random effects on the log odds ratios of J trials.
data {
  int<lower=0> J;
  int<lower=0> n_t[J];
  int<lower=0> r_t[J];
  int<lower=0> n_c[J];
  int<lower=0> r_c[J];
}
transformed data {
  vector[J] y;
  vector<lower=0>[J] sigma;
  for (j in 1:J) {
    y[j] = log(r_t[j]) - log(n_t[j] - r_t[j]) - (log(r_c[j]) - log(n_c[j] - r_c[j]));
    sigma[j] = sqrt(1.0 / r_t[j] + 1.0 / (n_t[j] - r_t[j]) + 1.0 / r_c[j] + 1.0 / (n_c[j] - r_c[j]));
  }
}
parameters {
  real mu;
  real<lower=0> tau;
  vector[J] eta;
}
transformed parameters {
  vector[J] theta = mu + tau * eta;
}
model {
  y ~ normal(theta, sigma);
  eta ~ std_normal();
  mu ~ normal(0, 10);
  tau ~ cauchy(0, 5);
}
generated quantities {
  real theta_new = normal_rng(mu, tau);
}
