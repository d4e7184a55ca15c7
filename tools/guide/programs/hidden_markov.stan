// A hidden Markov model with normal emissions: the forward algorithm, and the best path by Viterbi's.
data {
  int<lower=1> K;
  int<lower=1> T;
  real y[T];
}
parameters {
  simplex[K] theta[K];
  ordered[K] mu;
  real<lower=0> sigma;
}
model {
  real acc[K];
  real gamma[T, K];
  for (k in 1:K) {
    theta[k] ~ dirichlet(rep_vector(2, K));
    mu[k] ~ normal(3 * (k - 2), 1);
  }
  sigma ~ lognormal(0, 0.5);
  for (k in 1:K)
    gamma[1, k] = normal_lpdf(y[1] | mu[k], sigma);
  for (t in 2:T) {
    for (k in 1:K) {
      for (j in 1:K)
        acc[j] = gamma[t - 1, j] + log(theta[j, k]);
      gamma[t, k] = log_sum_exp(acc) + normal_lpdf(y[t] | mu[k], sigma);
    }
  }
  target += log_sum_exp(gamma[T]);
}
generated quantities {
  real log_p_best;
  {
    real best[T, K];
    for (k in 1:K)
      best[1, k] = normal_lpdf(y[1] | mu[k], sigma);
    for (t in 2:T) {
      for (k in 1:K) {
        best[t, k] = negative_infinity();
        for (j in 1:K) {
          real logp = best[t - 1, j] + log(theta[j, k]) + normal_lpdf(y[t] | mu[k], sigma);
          if (logp > best[t, k])
            best[t, k] = logp;
        }
      }
    }
    log_p_best = max(best[T]);
  }
}
