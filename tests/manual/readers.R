# Follows the R code of docs/r-and-python.md, and holds what that has read against summary.csv.

ours <- read.csv("normal/summary.csv", check.names = FALSE, row.names = 1)
agree <- function(found, wanted) {
  difference <- all.equal(as.vector(found), as.vector(wanted), tolerance = 1e-9)
  if (!isTRUE(difference)) stop(deparse(substitute(found)), ": ", difference)
}
cells <- outer(outer(100 * 1:2, 10 * 1:3, "+"), 1:4, "+")

finite <- setdiff(rownames(ours), c("odd[1]", "odd[2]", "odd[3]"))
stopifnot(identical(variables(draws), rownames(ours)), nchains(draws) == 4, niterations(draws) == 1000)
theirs <- summarise_draws(subset_draws(draws, finite), mean, mcse_mean, sd, mad,
                          ~ quantile(.x, c(0.05, 0.5, 0.95)), ess_bulk, ess_tail, rhat)
for (column in seq_along(ours)) agree(as.numeric(theirs[[column + 1]]), ours[theirs$variable, column])
agree(round(mean(as_draws_rvars(draws)$cells)), cells)
agree(unclass(subset_draws(draws, "odd"))[1, 1, ], c(NaN, Inf, -Inf))

by_rstan <- as.array(fit)
agree(by_rstan[, , rownames(ours)], unclass(draws))
agree(round(colMeans(rstan::extract(fit)$cells)), cells)
agree(colMeans(Sigma), ours[grep("^Sigma", rownames(ours)), "Mean"])
stopifnot(all(rstan::get_elapsed_time(fit) > 0))

# The model is true and has nine parameters.
stopifnot(nrow(estimate$pointwise) == 60, max(estimate$diagnostics$pareto_k) < 0.7,
          abs(estimate$estimates["p_loo", "Estimate"] - 9) < 2)
