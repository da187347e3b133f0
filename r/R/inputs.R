# spatstat's and sf's objects, matrices and data frames as the core's arguments.

needing <- function(package) {
  if (!requireNamespace(package, quietly = TRUE)) refuse("this needs the package ", package)
}

is_sf <- function(x) inherits(x, c("sf", "sfc", "sfg", "bbox"))

geometry_of <- function(x) {
  needing("sf")
  if (inherits(x, "bbox")) sf::st_as_sfc(x) else sf::st_geometry(x)
}

system_of <- function(x) {
  crs <- if (is_sf(x)) sf::st_crs(geometry_of(x))
  if (is.null(crs) || is.na(crs)) {
    return(NULL)
  }
  if (isTRUE(crs$IsGeographic)) {
    if (tolower(crs$units_gdal) != "degree") refuse(crs$Name, " is not in degrees; reproject it")
    return("lonlat")
  }
  if (grepl("METHOD\\[\"(Mercator|Popular Visualisation)", crs$wkt)) "mercator" else "planar"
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

sf_window <- function(window) {
  shapes <- geometry_of(window)
  kinds <- as.character(sf::st_geometry_type(shapes))
  if (!all(kinds %in% c("POLYGON", "MULTIPOLYGON"))) {
    refuse("the window has a ", setdiff(kinds, c("POLYGON", "MULTIPOLYGON"))[1], "; give polygons")
  }
  parts_of <- function(shape, kind) if (kind == "POLYGON") list(unclass(shape)) else unclass(shape)
  list(parts = do.call(c, unname(Map(parts_of, shapes, kinds))))
}

window_of <- function(window) {
  if (inherits(window, "owin")) {
    return(owin_window(window))
  }
  if (inherits(window, "bbox")) {
    return(matrix(window, 2))
  }
  if (is_sf(window)) {
    return(sf_window(window))
  }
  if (inherits(window, "box3")) window <- window[c("xrange", "yrange", "zrange")]
  if (inherits(window, "boxx")) window <- as.list(window$ranges)
  if (is.list(window)) {
    if (any(lengths(window) != 2)) refuse("a box needs a pair, lower and upper, for each axis")
    window <- unlist(window)
  }
  is_flat <- is.numeric(window) && is.null(dim(window)) && length(window) %% 2 == 0
  if (is_flat) matrix(window, ncol = 2, byrow = TRUE) else window
}

from_spatstat <- function(x) {
  if (inherits(x, "ppp")) {
    return(list(points = cbind(x = x$x, y = x$y), window = x$window))
  }
  if (inherits(x, "lpp")) refuse("points on a network are not uniform in an area; this needs one")
  needing("spatstat.geom")
  list(points = as.matrix(spatstat.geom::coords(x, local = FALSE)), window = x$domain)
}

from_sf <- function(x, is_geographic) {
  shapes <- geometry_of(x)
  if (length(shapes) == 1 && inherits(shapes, "sfc_MULTIPOINT")) {
    shapes <- sf::st_cast(shapes, "POINT")
  }
  faulty <- which(sf::st_geometry_type(shapes) != "POINT" | sf::st_is_empty(shapes))
  if (length(faulty) > 0) {
    refuse(
      "geometry ", faulty[1], " is empty or not a single point (", length(faulty),
      " are); remove, cast or take the centroids of such rows"
    )
  }
  points <- sf::st_coordinates(sf::st_cast(shapes, "POINT"))
  has_z <- "Z" %in% colnames(points)
  if (has_z && is_geographic) {
    caution("the heights were left out, as the points are on the globe.", "coordinates")
  }
  unname(points[, seq_len(if (has_z && !is_geographic) 3 else 2), drop = FALSE])
}

from_frame <- function(x, columns, besides) {
  x <- as.data.frame(x)
  if (is.null(columns)) {
    x <- x[!names(x) %in% besides]
    numeric <- as.double(vapply(x, is.numeric, TRUE))
    columns <- unlist(core("choose_columns", names = names(x), numeric = numeric)$chosen) + 1
  }
  for (column in columns) {
    if (!column %in% if (is.numeric(column)) seq_along(x) else names(x)) {
      refuse("there is no column ", column, "; choose from: ", toString(names(x)))
    }
    if (!is.numeric(x[[column]])) refuse("the column ", column, " does not hold numbers")
  }
  do.call(cbind, lapply(x[columns], as.double))
}

# Straight edges bend in another system, so they are cut into short ones first.
in_system_of <- function(window, x) {
  shapes <- geometry_of(window)
  crs <- sf::st_crs(shapes)
  if (crs == sf::st_crs(x)) {
    return(window)
  }
  caution("the window was reprojected into the points' reference system.", "coordinates")
  box <- sf::st_bbox(shapes)
  step <- max(box[3:4] - box[1:2]) / 200
  sf::st_transform(sf::st_set_crs(sf::st_segmentize(sf::st_set_crs(shapes, NA), step), crs),
    sf::st_crs(x)
  )
}

coordinates_of <- function(x, columns, system, besides) {
  if (is_sf(x) && is.null(columns)) {
    return(from_sf(x, identical(system, "lonlat")))
  }
  if (is.data.frame(x) || !is.null(columns)) {
    return(from_frame(x, columns, besides))
  }
  if (!is.numeric(x) || length(dim(x)) > 2) {
    refuse("x must be a point pattern, sf points, a data frame, or numbers with a row per point")
  }
  if (any(besides %in% colnames(x))) x <- x[, !colnames(x) %in% besides, drop = FALSE]
  if (is.matrix(x)) x else matrix(x)
}

# The arguments for points in a window. `besides` is a column that is no coordinate.
sample_of <- function(x, window, columns = NULL, crs = NULL, besides = NULL) {
  if (!is.null(crs) && !isTRUE(crs %in% c("planar", "lonlat"))) {
    refuse("crs must be \"planar\", \"lonlat\" or NULL")
  }
  if (inherits(x, c("ppp", "ppx"))) {
    pattern <- from_spatstat(x)
    x <- pattern$points
    if (is.null(window)) window <- pattern$window
  }
  own <- if (is.null(columns)) system_of(x)
  windows <- system_of(window)
  if (!is.null(own) && !is.null(windows)) window <- in_system_of(window, x)
  implied <- c(lonlat = "window-lonlat", mercator = "mercator", planar = "auto")[windows]
  system <- unname(c(crs, own, implied))
  points <- coordinates_of(x, columns, system[1], besides)
  if (!is.double(points)) storage.mode(points) <- "double"
  list(
    points = points, window = window_of(window), columns = colnames(points),
    crs = if (length(system) > 0) system[1]
  )
}
