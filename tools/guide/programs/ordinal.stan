// Ordered logistic regression, as for answers on a five-point scale.
data {
  int<lower=2> K;
  int<lower=0> N;
  int<lower=1> D;
  int<lower=1, upper=K> y[N];
  row_vector[D] x[N];
}
parameters {
  vector[D] beta;
  ordered[K - 1] c;
}
model {
  beta ~ normal(0, 2.5);
  c ~ student_t(3, 0, 2.5);
  for (n in 1:N)
    y[n] ~ ordered_logistic(x[n] * beta, c);
}
