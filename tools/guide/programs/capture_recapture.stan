// The Cormack-Jolly-Seber model of I animals over T occasions, with survival and capture varying in time.
functions {
  int first_capture(int[] history) {
    for (k in 1:size(history))
      if (history[k])
        return k;
    return 0;
  }
  int last_capture(int[] history) {
    for (back in 0:(size(history) - 1)) {
      int k = size(history) - back;
      if (history[k])
        return k;
    }
    return 0;
  }
  // The chance that an animal alive at each occasion is never seen after it.
  vector prob_uncaptured(int T, vector p, vector phi) {
    vector[T] chi;
    chi[T] = 1;
    for (back in 1:(T - 1)) {
      int t = T - back;
      chi[t] = (1 - phi[t]) + phi[t] * (1 - p[t + 1]) * chi[t + 1];
    }
    return chi;
  }
}
data {
  int<lower=2> T;
  int<lower=0> I;
  int<lower=0, upper=1> y[I, T];
}
transformed data {
  int<lower=0, upper=T> first[I];
  int<lower=0, upper=T> last[I];
  for (i in 1:I) {
    first[i] = first_capture(y[i]);
    last[i] = last_capture(y[i]);
  }
}
parameters {
  vector<lower=0, upper=1>[T - 1] phi;
  vector<lower=0, upper=1>[T] p;
}
transformed parameters {
  vector<lower=0, upper=1>[T] chi = prob_uncaptured(T, p, phi);
}
model {
  for (i in 1:I) {
    if (first[i] > 0) {
      for (t in (first[i] + 1):last[i]) {
        1 ~ bernoulli(phi[t - 1]);
        y[i, t] ~ bernoulli(p[t]);
      }
      1 ~ bernoulli(chi[last[i]]);
    }
  }
}
