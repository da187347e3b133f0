# The all-corners process, its Gaussian limit, and its shifts under local alternatives.

orthants_of <- function(at, corners) list(at = as.matrix(at), corners = corners)

corner_cdf <- function(at, corners = NULL) core("corner_cdf", orthants_of(at, corners))$values

corner_ecdf <- function(x, window = NULL, at, corners = NULL, columns = NULL, crs = NULL,
                        drop_missing = FALSE, drop_outside = FALSE) {
  given <- sample_of(x, window, columns, crs, drop_missing, drop_outside)
  core("corner_ecdf", c(given, orthants_of(at, corners)))$values
}

empirical_process <- function(x, window = NULL, at, corners = NULL, columns = NULL, crs = NULL,
                              drop_missing = FALSE, drop_outside = FALSE) {
  given <- sample_of(x, window, columns, crs, drop_missing, drop_outside)
  core("empirical_process", c(given, orthants_of(at, corners)))$values
}

process_covariance <- function(at, corners = NULL) {
  core("process_covariance", orthants_of(at, corners))$values
}

draw_limit_process <- function(at, corners = NULL, nsim = 1, seed = NULL) {
  core("draw_limit_process", orthants_of(at, corners), count = nsim, seed = seed_of(seed))$values
}

long_run_covariance <- function(x, window = NULL, at, corners = NULL, bandwidth = NULL,
                                columns = NULL, crs = NULL, drop_missing = FALSE,
                                drop_outside = FALSE) {
  given <- sample_of(x, window, columns, crs, drop_missing, drop_outside)
  found <- core("long_run", c(given, orthants_of(at, corners)), bandwidth = bandwidth)
  found[c("covariance", "bandwidth", "warnings")]
}

orthant_test <- function(x, window = NULL, at, corners = NULL, bandwidth = NULL, columns = NULL,
                         crs = NULL, drop_missing = FALSE, drop_outside = FALSE) {
  name <- deparse(substitute(x), nlines = 1)
  given <- sample_of(x, window, columns, crs, drop_missing, drop_outside)
  found <- core("long_run", c(given, orthants_of(at, corners)), bandwidth = bandwidth, test = TRUE)
  structure(c(
    list(
      statistic = c(W = found$statistic), p.value = found$p_value, data.name = name,
      parameter = unlist(found[c("rank", "bandwidth")]),
      method = "Test that a dependent sequence has the uniform share in each orthant"
    ),
    found[c("process", "covariance", "warnings")]
  ), class = "htest")
}

local_alternative <- function(f, dim = NULL) {
  if (!is.function(f) && !is.numeric(f)) refuse("f must be a function, or its values on a grid")
  axes <- max(1, length(base::dim(f)))
  if (!is.function(f) && !is.null(dim) && !isTRUE(dim == axes)) {
    refuse("dim is ", dim, ", and the grid has ", axes, " axes; leave dim out")
  }
  given <- list(
    perturbation = if (is.function(f)) function(columns) as.double(f(t(columns))) else f,
    dim = if (is.function(f)) dim else axes
  )
  structure(list(given = given, law = core("local_law", given)), class = "csr_local_alternative")
}

checked_alternative <- function(alternative) {
  if (!inherits(alternative, "csr_local_alternative")) refuse("make one with local_alternative")
  alternative
}

print.csr_local_alternative <- function(x, ...) {
  cat(sprintf(
    "A local alternative in dimension %d, against which the power at 5%% tends to %.3f\n",
    x$given$dim, local_power(x)
  ))
  invisible(x)
}

mean_shift <- function(alternative, at, corners = NULL) {
  core("mean_shift", c(checked_alternative(alternative)$given, orthants_of(at, corners)))$values
}

directional_shift <- function(alternative, at, corners = NULL, direction) {
  given <- c(checked_alternative(alternative)$given, orthants_of(at, corners))
  core("directional_shift", given, direction = direction)$values
}

local_power <- function(alternative, level = 0.05) {
  core("local_power", checked_alternative(alternative)$given, level = level)$values
}

plocal <- function(q, alternative, lower.tail = TRUE, log.p = FALSE) { # nolint: object_name_linter.
  tail_at(checked_alternative(alternative)$law, q, lower.tail, log.p)
}
