// programs/gp_counts.stan in the syntax of Stan 2.21.
data {
  int<lower=1> N;
  real x[N];
  int<lower=0> y[N];
}
parameters {
  real<lower=0> rho;
  real<lower=0> alpha;
  real a;
  vector[N] eta;
}
transformed parameters {
  vector[N] f = cholesky_decompose(add_diag(cov_exp_quad(x, alpha, rho), 1e-9)) * eta;
}
model {
  rho ~ inv_gamma(5, 5);
  alpha ~ std_normal();
  a ~ std_normal();
  eta ~ std_normal();
  y ~ poisson_log(a + f);
}
