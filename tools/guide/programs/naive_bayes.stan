// Topics of documents from their counts of words. Only some documents have a label.
data {
  int<lower=1> K;
  int<lower=1> V;
  int<lower=0> M;
  int<lower=1, upper=K> topic[M];
  int<lower=0> labelled[M, V];
  int<lower=0> M_new;
  int<lower=0> unlabelled[M_new, V];
}
parameters {
  simplex[K] theta;
  simplex[V] phi[K];
}
model {
  theta ~ dirichlet(rep_vector(1, K));
  for (k in 1:K)
    phi[k] ~ dirichlet(rep_vector(0.5, V));
  for (m in 1:M) {
    topic[m] ~ categorical(theta);
    labelled[m] ~ multinomial(phi[topic[m]]);
  }
  for (m in 1:M_new) {
    vector[K] gamma;
    for (k in 1:K)
      gamma[k] = categorical_lpmf(k | theta) + multinomial_lpmf(unlabelled[m] | phi[k]);
    target += log_sum_exp(gamma);
  }
}
