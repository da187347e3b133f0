# Covariates and spatstat's models as the core's arguments, and the fit that comes back.

check_is_map <- function(x, name) {
  if (is.function(x) || inherits(x, c("owin", "tess", "psp", "ppp"))) {
    refuse(
      "the covariate ", name, " is not a raster; make one over the whole window, as ",
      "spatstat.geom's as.im() and distmap() do"
    )
  }
}

covariate_of <- function(x, name, is_classes) {
  check_is_map(x, name)
  found <- NULL
  if (inherits(x, "SpatRaster") && terra::nlyr(x) == 1 && terra::is.factor(x)) {
    found <- terra::levels(x)[[1]]
  } else if (is.list(x) && is.factor(x[[key <- if (inherits(x, "im")) "v" else "values"]])) {
    found <- list(seq_len(nlevels(x[[key]])), levels(x[[key]]))
    x[[key]] <- unclass(x[[key]])
  }
  c(raster_of(x), list(
    name = name, crs = system_of(x), is_classes = is_classes || !is.null(found),
    class_values = as.double(found[[1]]), class_names = as.list(as.character(found[[2]]))
  ))
}

covariates_of <- function(covariates, classes) {
  if (inherits(covariates, "SpatRaster")) {
    needing("terra")
    covariates <- stats::setNames(terra::as.list(covariates), names(covariates))
  } else if (is_raster(covariates)) {
    covariates <- list(covariate = covariates)
  }
  names <- as.character(names(covariates))
  if (length(covariates) > 0 && (!is.list(covariates) || sum(nzchar(names)) < length(covariates))) {
    refuse("covariates must be a named list of rasters, as in list(height = ...), or a SpatRaster")
  }
  if (!all(classes %in% names)) {
    absent <- setdiff(classes, names)[1]
    refuse("classes has ", absent, "; choose among the covariates: ", toString(names))
  }
  unname(Map(covariate_of, covariates, names, names %in% classes))
}

check_model <- function(model, others) {
  needing("spatstat.model")
  if (!spatstat.model::is.poisson.ppm(model) || spatstat.model::is.marked.ppm(model)) {
    refuse("the ppm must be Poisson and have no marks; give the points and their covariates")
  }
  if (!"(Intercept)" %in% names(stats::coef(model))) {
    refuse("the ppm has no intercept, and the fit here always has one; add it to the formula")
  }
  if (!all(vapply(others, is.null, TRUE))) {
    refuse("a ppm has its own covariates and offset; leave out covariates, classes and intensity")
  }
}

# Its terms and any offset, on the finest grid of its images. They are fitted again, exactly.
model_parts <- function(model) {
  points <- spatstat.model::data.ppm(model)
  used <- intersect(all.vars(stats::formula(model)), names(model$covariates))
  images <- Filter(spatstat.geom::is.im, as.list(model$covariates)[used])
  grid <- if (length(images) == 0) {
    spatstat.geom::as.mask(points$window, dimyx = 256)
  } else {
    finest <- images[[which.min(vapply(images, function(own) own$xstep * own$ystep, 0))]]
    spatstat.geom::as.mask(points$window, xy = finest)
  }
  terms <- as.list(spatstat.model::model.images(model, grid))
  offset <- NULL
  if (!is.null(attr(stats::terms(stats::formula(model)), "offset"))) {
    linear <- Reduce(`+`, Map(`*`, terms, stats::coef(model)))
    offset <- stats::predict(model, locations = grid) / exp(linear)
  }
  list(x = points, covariates = terms[names(terms) != "(Intercept)"], intensity = offset)
}

# The points `x`, the `intensity`, and the core's arguments for a fit.
habitat_of <- function(x, intensity, covariates, classes, trend) {
  parts <- list(x = x, covariates = covariates, intensity = intensity)
  if (inherits(x, "ppm")) {
    check_model(x, list(intensity, covariates, classes))
    parts <- model_parts(x)
  }
  c(parts, list(given = list(covariates = covariates_of(parts$covariates, classes), trend = trend)))
}

# Makes a table of a result's fit, which can then be printed and drawn by itself.
with_fit <- function(found) {
  if (!is.null(found[["fit"]])) {
    context <- intersect(c("dim", "window", "columns", "geographic", "unitname"), names(found))
    fit <- c(found$fit, found$fitted_map, found[context])
    fit$terms <- renamed(fit$terms)
    found$fit <- tabular(fit, "csr_fit", "terms", "The fitted intensity", fit$summary,
      printed = c("name", "estimate", "standard_error", "poisson_standard_error", "p.value")
    )
  }
  found$fitted_map <- NULL
  found
}

# A row for each term of each group that was fitted.
terms_by_group <- function(groups, names) {
  do.call(rbind, unname(Map(function(own, k) {
    if (NROW(own$fit$terms) > 0) cbind(group = names[k], renamed(own$fit$terms))
  }, groups, seq_along(groups))))
}

print.csr_fitted <- function(x, ...) {
  print(x$fit, ...)
  NextMethod()
}

plot.csr_fit <- function(x, ...) {
  if (is.null(x$density) || x$dim > 2) {
    refuse("only the fit of one pattern, in one or two dimensions, can be drawn")
  }
  title <- list(main = "The fitted density, over its mean")
  if (x$dim == 1) {
    blank_plot(x$borders[[1]], c(0, x$density), c(title, xlab = x$columns, ylab = "density"), ...)
    graphics::lines(x$borders[[1]], c(x$density, NA), "s", col = series_colours[1], lwd = 2)
    graphics::rug(x$points[, 1])
    return(invisible(x))
  }
  # The darkest colours are left out, as they would hide the points.
  top <- 1.4 * stats::quantile(x$density[x$density > 0], 0.999, names = FALSE)
  on_map(x, 1:2, list(palette = "YlGnBu", range = c(0, top)), function(colour_of) {
    draw_cells(x, x$borders, pmin(t(x$density), top), c(0, top), colour_of)
    graphics::points(x$points, pch = 16, cex = min(0.8, max(0.15, 12 / sqrt(nrow(x$points)))))
  }, title, ...)
  invisible(x)
}
