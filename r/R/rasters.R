# Rasters, masks and labelled windows as the core's arguments.

is_raster <- function(x) {
  inherits(x, c("im", "SpatRaster")) || (is.matrix(x) && is.logical(x)) ||
    (is.list(x) && !is.object(x) && "values" %in% names(x))
}

# The values go as in a picture, [y, x] or [z, y, x], and the extent has a row for x, y and so on.
raster_of <- function(x) {
  if (inherits(x, "im")) {
    x <- list(values = x$v, extent = rbind(x$xrange, x$yrange))
  } else if (inherits(x, "SpatRaster")) {
    needing("terra")
    if (terra::nlyr(x) != 1) refuse("the raster has ", terra::nlyr(x), " layers; choose one")
    sides <- as.vector(terra::ext(x))
    x <- list(values = terra::as.matrix(x, wide = TRUE), extent = rbind(sides[1:2], sides[4:3]))
  } else if (!is.list(x)) {
    x <- list(values = x)
  }
  if (is.factor(x$values)) refuse("the raster holds categories; give each of them a number")
  if (!is.numeric(x$values) && !is.logical(x$values)) {
    refuse("a raster must be an im, a SpatRaster, an array, or a list of values and extent")
  }
  shape <- if (is.null(dim(x$values))) length(x$values) else dim(x$values)
  list(values = array(as.double(x$values), shape), extent = window_of(x$extent))
}

# An im of a window has no data in a cell whose centre is outside it, though a part may be inside.
# As spatstat does for a point there, such a cell takes the nearest value.
cut_cells <- function(image, window) {
  if (!inherits(window, "owin") || window$type == "rectangle" || !anyNA(image$v)) {
    return(integer())
  }
  needing("spatstat.geom")
  frame <- spatstat.geom::Frame(image)
  if (!spatstat.geom::is.subset.owin(spatstat.geom::Frame(window), frame)) {
    return(integer())
  }
  grid <- spatstat.geom::as.mask(frame, dimyx = image$dim)
  inside <- spatstat.geom::pixellate(window, W = grid)$v / (image$xstep * image$ystep)
  has_gaps <- anyNA(image$v[inside > 1 - 1e-6]) # Then it is not an im of this window.
  if (has_gaps || all(is.na(image$v))) integer() else which(is.na(image$v) & inside > 1e-9)
}

intensity_of <- function(x, window = NULL) {
  if (is.null(x)) {
    return(NULL)
  }
  if (inherits(x, "SpatRaster") && any(terra::is.factor(x))) {
    refuse("the raster holds categories; give each of them a number, as terra::classify does")
  }
  cut <- if (inherits(x, "im") && is.numeric(x$v)) cut_cells(x, window)
  if (length(cut) > 0) x$v[cut] <- spatstat.geom::nearestValue(x)$v[cut]
  note <- if (length(cut) > 0) {
    paste(
      "the intensity has no data in", length(cut), "of the cells that the window's outline cuts,",
      "which took the nearest value"
    )
  }
  c(raster_of(x), list(crs = system_of(x), note = note))
}

patch_of <- function(name, shape, is_flat) {
  c(list(name = name), tryCatch(
    {
      own <- window_of(shape, is_flat)
      if (is.matrix(own)) {
        own <- list(rings = list(cbind(own[1, c(1, 2, 2, 1)], own[2, c(1, 1, 2, 2)])))
      }
      if (is.list(own)) own else refuse("this is not a polygon")
    },
    cornerstat_error = function(error) list(problem = conditionMessage(error))
  ))
}

# `by` names a column, or is TRUE for a list's names or a raster's values.
labelled_windows <- function(window, by, is_flat) {
  if (inherits(window, "SpatVector")) {
    return(labelled_windows(as_sf(window), by, TRUE))
  }
  if (is_raster(window)) {
    return(c(raster_of(window), by_value = TRUE))
  }
  if (inherits(window, "tess")) {
    needing("spatstat.geom")
    window <- spatstat.geom::tiles(window)
  }
  if (is.data.frame(window)) {
    return(windows_by_column(window, by, is_flat))
  }
  if (!all(isTRUE(by), is.list(window), !inherits(window, "owin"), !is.null(names(window)))) {
    refuse("window_by needs a data frame's column; or TRUE, and a tess, a named list or a raster")
  }
  list(patches = unname(Map(patch_of, names(window), window, is_flat)))
}

windows_by_column <- function(window, by, is_flat) {
  if (length(by) == 0 || !all(by %in% names(window))) {
    absent <- setdiff(by, names(window))[1]
    refuse("the window has no column ", absent, "; choose from: ", toString(names(window)))
  }
  labels <- label_text(if (length(by) == 1) window[[by]] else joined_labels(as.list(window)[by]))
  if (is_sf(window)) {
    shapes <- geometry_of(window)
    patches <- lapply(seq_along(shapes), function(k) patch_of(labels[k], shapes[k], is_flat))
    return(list(patches = patches))
  }
  names <- unique(labels)
  vertices <- from_frame(window, NULL, by)
  list(vertices = vertices, labels = match(labels, names) - 1, names = names)
}
