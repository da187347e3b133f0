# Point processes, and the tests' power against them.

scenario_of <- function(process, window, dim, parameters) {
  if (length(parameters) > sum(nzchar(names(parameters)))) refuse("name the process's parameters")
  parameters$restrict <- window_of(parameters[["restrict"]])
  list(
    process = process, window = window_of(window), dim = dim,
    parameters = Filter(Negate(is.null), parameters),
    window_crs = system_of(window)
  )
}

as_pattern <- function(points, window) {
  needing("spatstat.geom")
  if (is.null(window)) refuse("a pattern needs a window; give one")
  ranges <- if (identical(window, "unit")) cbind(rep(0, ncol(points)), 1) else window_of(window)
  if (inherits(window, "owin") || ncol(points) == 2) {
    if (is.character(ranges)) refuse("a ppp needs the window as an owin, a box or sf polygons")
    region <- if (is.matrix(ranges) && !inherits(window, "owin")) c(t(ranges)) else window
    return(spatstat.geom::ppp(points[, 1], points[, 2], window = spatstat.geom::as.owin(region)))
  }
  sides <- lapply(seq_len(nrow(ranges)), function(k) ranges[k, ])
  if (ncol(points) == 3) {
    box <- do.call(spatstat.geom::box3, sides)
    return(spatstat.geom::pp3(points[, 1], points[, 2], points[, 3], box))
  }
  box <- do.call(spatstat.geom::boxx, stats::setNames(sides, colnames(points)))
  spatstat.geom::ppx(as.data.frame(points), box, rep("spatial", ncol(points)))
}

csr_simulate <- function(process, n = NULL, window = "unit", ..., dim = NULL, mean_count = NULL,
                         seed = NULL, pattern = inherits(window, c("owin", "box3", "boxx")),
                         intensity = NULL) {
  if (missing(window) && !is.null(intensity)) window <- NULL
  intensity <- intensity_of(intensity, window)
  if (!is.null(intensity$note)) caution(paste0(intensity$note, "."), "coordinates")
  found <- core("simulate", scenario_of(process, window, dim, list(...)),
    intensity = intensity, n = n, mean_count = mean_count, seed = seed_of(seed)
  )
  colnames(found$values) <- found$columns
  if (pattern) as_pattern(found$values, window) else found$values
}

csr_power <- function(process, n = NULL, window = "unit", ..., dim = NULL, tests = "cvm",
                      level = 0.05, target = NULL, max_n = NULL,
                      method = c("auto", "monte-carlo", "asymptotic"), patterns = 1000, nsim = 9999,
                      seed = NULL, correction = c("auto", "none", "translation", "isotropic"),
                      radii = NULL, quadrats = NULL, clark_evans_about_one = FALSE,
                      threads = NULL) {
  found <- core("power", scenario_of(process, window, dim, list(...)),
    n = n, tests = tests, level = level, target = target, max_n = max_n,
    method = one_of(method), patterns = patterns, replicates = nsim, seed = seed_of(seed),
    correction = one_of(correction), radii = radii, quadrats = quadrats,
    clark_evans_about_one = clark_evans_about_one, threads = threads
  )
  found$table <- rbind(found$results, found$sample_sizes)
  found$table$target <- c(rep(NA, nrow(found$results)), rep(target, nrow(found$sample_sizes)))
  tabular(
    found, "csr_power", "table",
    sprintf("Power against the process %s, at level %g (%s)", process, level, found$method),
    if (!is.null(target)) "A row with a target has the least n that reaches it, or NA if none did."
  )
}
