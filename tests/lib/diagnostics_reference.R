# Writes the cases of diagnostics_test.cpp:  Rscript diagnostics_reference.R > diagnostics_reference.txt
# A case is three lines: its name and sizes, its draws, and what the package posterior makes of them.
suppressMessages(library(posterior))
set.seed(1)

ar <- function(n, chains, phi) {
  round(replicate(chains, as.numeric(filter(rnorm(n), phi, "recursive"))), 4)
}
with_value <- function(x, at, value) replace(x, at, value)

cases <- list(
  independent = ar(100, 4, 0),
  correlated = ar(200, 3, 0.8),
  antithetic = ar(200, 2, -0.9),
  slow = round(ar(1200, 2, 0.999), 1),
  shifted = sweep(ar(60, 4, 0), 2, c(0, 0, 0, 2), "+"),
  scaled = sweep(ar(60, 4, 0), 2, c(1, 1, 1, 8), "*"),
  odd_length = ar(51, 3, 0.5),
  odd_with_ties = round(ar(33, 4, 0.5)),
  one_chain = ar(151, 1, 0.3),
  counts = matrix(rpois(400, 2), 100),
  binary = matrix(rbinom(200, 1, 0.3), 50),
  outlier = with_value(ar(50, 2, 0), 7, 1e12),
  far_from_zero = ar(50, 2, 0.5) + 1e6,
  four_draws = ar(4, 2, 0),
  seven_draws = ar(7, 2, 0),
  twelve_draws = ar(12, 4, 0.5),
  one_draw = matrix(c(1, 2, 4), 1),
  constant = matrix(2.5, 20, 2),
  one_chain_constant = cbind(ar(40, 1, 0), 0.25),
  with_nan = with_value(ar(20, 2, 0), 3, NaN),
  with_infinity = with_value(ar(40, 2, 0), c(3, 50), Inf),
  both_infinities = with_value(ar(40, 2, 0), c(3, 50), c(Inf, -Inf)),
  mostly_infinite = with_value(ar(20, 2, 0), seq(1, 40)[-seq(1, 40, 3)], -Inf)
)

line <- function(x, format) cat(sub("^NA$", "NaN", sprintf(format, as.numeric(x))), fill = 1e6)
for (name in names(cases)) {
  x <- cases[[name]]
  x[] <- as.numeric(sprintf("%.15g", as.numeric(x)))
  quantiles <- if (anyNA(x)) rep(NA, 3) else quantile(x, c(0.05, 0.5, 0.95))
  cat(name, ncol(x), nrow(x), fill = TRUE)
  line(x, "%.15g")
  # Where only the folded R-hat is undefined, gssm reports the other one.
  r_hat <- if (is.na(rhat(x))) posterior:::.rhat(z_scale(posterior:::.split_chains(x))) else rhat(x)
  suppressWarnings(line(c(mean(x), mcse_mean(x), sd(x), mad(x), quantiles, ess_bulk(x), ess_tail(x), r_hat), "%.13g"))
}
