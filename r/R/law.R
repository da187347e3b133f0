# The null law and its spectrum.

law_at <- function(law, name, at) {
  if (!is.numeric(at) && !all(is.na(at))) refuse("the first argument must be numbers")
  found <- core("law", law = law, "function" = name, at = as.double(at))
  if (!found$validated) {
    caution(sprintf(
      "this law has not been shown to be accurate for n = %.0f in dimension %.0f; rcsr is exact.",
      law$n, law$dim
    ), "not_validated")
  }
  if (any(is.nan(found$values) & !is.na(at))) warning("NaNs produced", call. = FALSE)
  at[] <- found$values
  at
}

null_law <- function(dim, n, window) {
  if (isTRUE(n == Inf)) n <- NULL
  list(dim = dim, n = n, window = one_of(window, c("unit", "bounds")))
}

tail_at <- function(law, q, lower, as_log) {
  logs <- law_at(law, if (lower) "log-cdf" else "log-sf", q)
  if (as_log) logs else exp(logs)
}

dcsr <- function(x, dim, n = Inf, window = c("unit", "bounds"), log = FALSE) {
  density <- law_at(null_law(dim, n, window), "pdf", x)
  if (log) base::log(density) else density
}

# nolint start: object_name_linter. These are the names in stats.
pcsr <- function(q, dim, n = Inf, window = c("unit", "bounds"), lower.tail = TRUE, log.p = FALSE) {
  tail_at(null_law(dim, n, window), q, lower.tail, log.p)
}

qcsr <- function(p, dim, n = Inf, window = c("unit", "bounds"), lower.tail = TRUE, log.p = FALSE) {
  law <- null_law(dim, n, window)
  inverses <- c("quantile", "upper-quantile")[if (lower.tail) 1:2 else 2:1]
  if (!log.p) {
    return(law_at(law, inverses[1], p))
  }
  # A log near 0 stands for a small other tail, which exp would lose.
  near_one <- which(p > -log(2) & p <= 0)
  values <- law_at(law, inverses[1], exp(p))
  if (length(near_one) > 0) values[near_one] <- law_at(law, inverses[2], -expm1(p[near_one]))
  values
}
# nolint end

rcsr <- function(nn, dim, n = Inf, window = c("unit", "bounds"), seed = NULL, threads = NULL) {
  core("law_draws",
    law = null_law(dim, n, window), count = if (length(nn) > 1) length(nn) else nn,
    seed = seed_of(seed), threads = threads
  )$values
}

csr_eigenvalues <- function(dim, count = 10) {
  core("eigenvalues", dim = dim, count = count)$eigenvalues
}

# R counts from 1, and the core from 0.
from_zero <- function(position, name) {
  if (!is.numeric(position) || !isTRUE(all(position >= 1))) refuse(name, " is counted from 1")
  position - 1
}

csr_eigenfunction <- function(x, eigenvalue = 1, member = 1) {
  core("eigenfunction", sample_of(x, NULL, crs = "planar"),
    eigenvalue = from_zero(eigenvalue, "eigenvalue"), member = from_zero(member, "member")
  )$values
}
