# spatstat's and sf's objects, matrices and data frames as the core's arguments.

needing <- function(package) {
  if (!requireNamespace(package, quietly = TRUE)) refuse("this needs the package ", package)
}

is_sf <- function(x) inherits(x, c("sf", "sfc", "sfg", "bbox"))

as_sf <- function(x) {
  needing("terra")
  needing("sf")
  sf::st_as_sf(x)
}

geometry_of <- function(x) {
  needing("sf")
  if (inherits(x, "bbox")) sf::st_as_sfc(x) else sf::st_geometry(x)
}

crs_of <- function(x) {
  if (inherits(x, c("SpatRaster", "SpatVector")) && nzchar(terra::crs(x))) {
    needing("sf")
    return(sf::st_crs(terra::crs(x)))
  }
  if (is_sf(x)) sf::st_crs(geometry_of(x))
}

# The reference system of sf's and terra's objects. A kind that the user states overrides their own.
system_of <- function(x, kind = NULL) {
  crs <- crs_of(x)
  if (is.null(crs) || is.na(crs)) {
    return(kind)
  }
  if (is.null(kind) && isTRUE(crs$IsGeographic) && tolower(crs$units_gdal) != "degree") {
    refuse(crs$Name, " is not in degrees; reproject it")
  }
  list(
    kind = c(kind, if (isTRUE(crs$IsGeographic)) "lonlat", "planar")[1], definition = crs$wkt,
    is_mercator = is.null(kind) && grepl("METHOD\\[\"(Mercator|Popular Visualisation)", crs$wkt)
  )
}

# As a callback of the core, it has a column for each vertex.
transformed <- function(request) {
  systems <- lapply(request[c("from", "to")], sf::st_crs)
  if (systems$from != systems$to) {
    t(sf::sf_project(systems$from, systems$to, t(request$vertices), TRUE, FALSE, FALSE))
  }
}

owin_window <- function(window) {
  if (window$type == "rectangle") {
    return(rbind(window$xrange, window$yrange))
  }
  if (window$type == "mask") {
    needing("spatstat.geom")
    window <- spatstat.geom::as.polygonal(window)
  }
  list(rings = lapply(unname(window$bdry), function(ring) cbind(ring$x, ring$y)))
}

sf_window <- function(window, is_flat) {
  shapes <- geometry_of(window)
  kinds <- as.character(sf::st_geometry_type(shapes))
  if (!all(kinds %in% c("POLYGON", "MULTIPOLYGON"))) {
    refuse("the window has a ", setdiff(kinds, c("POLYGON", "MULTIPOLYGON"))[1], "; give polygons")
  }
  parts_of <- function(shape, kind) if (kind == "POLYGON") list(unclass(shape)) else unclass(shape)
  list(
    parts = do.call(c, unname(Map(parts_of, shapes, kinds))),
    great_circles = !is_flat && isTRUE(sf::st_crs(shapes)$IsGeographic) && sf::sf_use_s2()
  )
}

window_of <- function(window, is_flat = FALSE) {
  if (is_raster(window)) {
    return(raster_of(window))
  }
  if (inherits(window, "owin")) {
    return(owin_window(window))
  }
  if (inherits(window, "SpatVector")) { # For terra, an edge is straight in degrees.
    return(sf_window(as_sf(window), TRUE))
  }
  if (inherits(window, "bbox")) {
    return(matrix(window, 2))
  }
  if (is_sf(window)) {
    return(sf_window(window, is_flat))
  }
  ranges_of(window)
}

# Text is left as it is.
ranges_of <- function(window) {
  if (inherits(window, "SpatExtent")) window <- unname(as.vector(window))
  if (inherits(window, "box3")) window <- window[c("xrange", "yrange", "zrange")]
  if (inherits(window, "boxx")) window <- as.list(window$ranges)
  if (is.list(window)) {
    if (any(lengths(window) != 2)) refuse("a box needs a pair, lower and upper, for each axis")
    window <- unlist(lapply(window, plain))
  }
  window <- plain(window)
  is_pairs <- is.numeric(window) && is.null(dim(window)) && length(window) %% 2 == 0
  if (is_pairs) matrix(window, ncol = 2, byrow = TRUE) else window
}

from_spatstat <- function(x) {
  if (inherits(x, "ppp")) {
    return(list(points = cbind(x = x$x, y = x$y), window = x$window))
  }
  if (inherits(x, "lpp")) refuse("points on a network are not uniform in an area; this needs one")
  needing("spatstat.geom")
  list(points = as.matrix(spatstat.geom::coords(x, local = FALSE)), window = x$domain)
}

from_sf <- function(x) {
  shapes <- geometry_of(x)
  if (length(shapes) == 1 && inherits(shapes, "sfc_MULTIPOINT")) {
    shapes <- sf::st_cast(shapes, "POINT")
  }
  faulty <- which(sf::st_geometry_type(shapes) != "POINT")
  faulty <- faulty[!sf::st_is_empty(shapes[faulty])]
  if (length(faulty) > 0) {
    refuse(
      "geometry ", faulty[1], " is not a single point (", length(faulty),
      " are); remove, cast or take the centroids of such rows"
    )
  }
  if (!inherits(shapes, "sfc_POINT")) shapes[sf::st_is_empty(shapes)] <- sf::st_point()
  points <- sf::st_coordinates(sf::st_cast(shapes, "POINT"))
  unname(points[, colnames(points) %in% c("X", "Y", "Z"), drop = FALSE])
}

from_frame <- function(x, columns, besides, adjusted = NULL) {
  x <- as.data.frame(x)
  found <- NULL
  if (is.null(columns)) {
    x <- flat_frame(x[!names(x) %in% besides], identity)
    is_constant <- function(column) length(unique(utils::head(column, 200))) == 1
    found <- core("choose_columns",
      names = names(x), numeric = as.double(vapply(x, is.numeric, TRUE)),
      constant = as.double(vapply(x, is_constant, TRUE)),
      covariate = as.double(names(x) %in% adjusted)
    )
    columns <- unlist(found$chosen) + 1
  }
  for (column in columns) {
    if (!column %in% if (is.numeric(column)) seq_along(x) else names(x)) {
      refuse("there is no column ", column, "; choose from: ", toString(names(x)))
    }
    if (!is.numeric(x[[column]])) refuse("the column ", column, " does not hold numbers")
  }
  points <- do.call(cbind, lapply(flat_frame(x[columns]), as.double))
  structure(points, noted = found)
}

# What spatstat calls the unit of a pattern's coordinates, if it has a name.
units_of <- function(x) {
  units <- if (inherits(x, "ppp")) x$window$units else if (inherits(x, "ppx")) x$domain$units
  if (!is.null(units) && units$plural != "units") {
    paste(c(if (units$multiplier != 1) paste("units of", units$multiplier), units$plural),
      collapse = " "
    )
  }
}

coordinates_of <- function(x, columns, besides, adjusted) {
  if (is_sf(x) && is.null(columns)) {
    return(from_sf(x))
  }
  if (is.data.frame(x) || !is.null(columns)) {
    return(from_frame(x, columns, besides, adjusted))
  }
  if (!is.numeric(x) || length(dim(x)) > 2) {
    refuse("x must be a point pattern, sf points, a data frame, or numbers with a row per point")
  }
  from_matrix(plain(x), besides, adjusted)
}

# Every column is a coordinate unless it has another use, and a covariate only if its name says so.
from_matrix <- function(x, besides, adjusted) {
  noted <- NULL
  if (any(adjusted %in% colnames(x))) {
    by_name <- from_frame(x, NULL, besides, adjusted)
    besides <- c(besides, setdiff(adjusted, colnames(by_name)))
    if (identical(setdiff(colnames(x), besides), colnames(by_name))) noted <- attr(by_name, "noted")
  }
  if (any(besides %in% colnames(x))) x <- x[, !colnames(x) %in% besides, drop = FALSE]
  if (!is.null(noted)) attr(x, "noted") <- noted
  if (is.matrix(x)) x else matrix(x)
}

# The arguments for points in a window. The columns `besides` have other uses, those that are
# `adjusted` for may be coordinates too, and the `notes` become warnings.
sample_of <- function(x, window, columns = NULL, crs = NULL, drop_missing = FALSE,
                      drop_outside = FALSE, besides = NULL, intensity = NULL, window_by = NULL,
                      notes = NULL, adjusted = NULL) {
  if (!is.null(crs) && !isTRUE(crs %in% c("planar", "lonlat"))) {
    refuse("crs must be \"planar\", \"lonlat\" or NULL")
  }
  if (inherits(x, "SpatVector")) x <- as_sf(x)
  table <- if (inherits(x, "ppp")) x$marks else x
  units <- units_of(x)
  has_own_window <- inherits(x, c("ppp", "ppx")) && is.null(window)
  if (inherits(x, c("ppp", "ppx"))) {
    pattern <- from_spatstat(x)
    x <- pattern$points
    if (has_own_window) window <- pattern$window
  }
  points <- coordinates_of(x, columns, besides, adjusted)
  if (!is.double(points)) storage.mode(points) <- "double"
  noted <- attr(points, "noted")
  intensity <- intensity_of(intensity, window)
  list(
    form_of_boxes = noted$form_of_boxes, notes = c(notes, unlist(noted$notes), intensity$note),
    table = searchable(table, c(besides, adjusted)),
    points = points, columns = colnames(points), crs = system_of(if (is.null(columns)) x, crs),
    units = units,
    columns_are_automatic = is.null(columns) && (is_sf(x) || is.data.frame(x)),
    window = if (is.null(window_by)) {
      window_of(window, identical(crs, "planar"))
    } else {
      labelled_windows(window, window_by, identical(crs, "planar"))
    },
    window_came_with_points = has_own_window,
    window_crs = system_of(window), intensity = intensity,
    transform = transformed, drop_missing = drop_missing, drop_outside = drop_outside
  )
}
