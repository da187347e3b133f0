# Where and how a pattern departs from randomness.

csr_regions <- function(x, window = NULL, grid = NULL, boxes = list(), studentise = FALSE,
                        step_down = FALSE, nsim = 9999, seed = NULL, columns = NULL, crs = NULL,
                        threads = NULL, drop_missing = FALSE, drop_outside = FALSE,
                        intensity = NULL) {
  if (!is.list(boxes) || is.object(boxes)) boxes <- list(boxes)
  given <- sample_of(x, window, columns, crs, drop_missing, drop_outside, intensity = intensity)
  found <- core("regions", given,
    grids = if (is.list(grid) || is.null(grid)) unname(grid) else list(grid),
    boxes = lapply(unname(boxes), window_of), studentise = studentise, step_down = step_down,
    replicates = nsim, seed = seed_of(seed), threads = threads
  )
  found$grids <- lapply(found$grids, unlist)
  positions <- grep("^(grid|index)", names(found$regions))
  found$regions[positions] <- found$regions[positions] + 1
  tabular(found, "csr_regions", "regions", sprintf(
    "The statistic, %g, region by region (%s)", found$statistic, simulated_with(found)
  ), found$caveat)
}

excess_map <- function(x, window = NULL, axes = NULL, resolution = 64, columns = NULL, crs = NULL,
                       threads = NULL, drop_missing = FALSE, drop_outside = FALSE,
                       intensity = NULL) {
  given <- sample_of(x, window, columns, crs, drop_missing, drop_outside, intensity = intensity)
  found <- core("excess_map", given,
    axes = if (!is.null(axes)) from_zero(axes, "an axis"), resolution = resolution,
    threads = threads
  )
  found[c("highest", "lowest")] <- list(found$highest$at, found$lowest$at)
  found$axes <- unlist(found$axes) + 1
  names(found$centres) <- found$columns[found$axes]
  found$setting <- NULL
  structure(found, class = "csr_excess_map")
}

as.data.frame.csr_excess_map <- function(x, ...) {
  cbind(expand.grid(x$centres, KEEP.OUT.ATTRS = FALSE), excess = as.vector(x$values))
}

print.csr_excess_map <- function(x, ...) {
  place <- function(at) toString(paste(names(x$centres), "=", signif(at, 4)))
  cat(strwrap(sprintf(
    "Excess map (descriptive). Points are most in excess near %s, and most lacking near %s.",
    place(x$highest), place(x$lowest)
  )), sep = "\n")
  invisible(x)
}

csr_components <- function(x, window = NULL, columns = NULL, crs = NULL, threads = NULL,
                           drop_missing = FALSE, drop_outside = FALSE) {
  given <- sample_of(x, window, columns, crs, drop_missing, drop_outside)
  found <- core("components", given, threads = threads)
  found$components <- found$components[
    c("name", "contribution", "score", "eigenvalue", "multiplicity", "direction")
  ]
  tabular(found, "csr_components", "components", sprintf(
    "The statistic, %g, over its leading eigenfunctions (descriptive). All others carry %g.",
    found$statistic, found$remainder
  ))
}
