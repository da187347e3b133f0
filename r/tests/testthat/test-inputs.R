skip_if_not_installed("spatstat.geom")
skip_if_not_installed("spatstat.data")
skip_if_not_installed("sf")
pines <- spatstat.data::swedishpines
xy <- cbind(pines$x, pines$y)
in_the_plot <- 0.10135701527961168 # From exact rational arithmetic.

as_points <- function(xy, crs = NA) sf::st_as_sf(data.frame(xy), coords = 1:2, crs = crs)
as_box <- function(limits, crs = NA) {
  sf::st_as_sfc(sf::st_bbox(stats::setNames(limits, c("xmin", "ymin", "xmax", "ymax")), crs = crs))
}

test_that("every form of points and window gives one statistic", {
  expect_equal(csr_statistic(pines), in_the_plot)
  frame <- data.frame(id = "tree", Y = pines$y, X = as.integer(pines$x), dbh = 1)
  square <- as_box(c(0, 0, 96, 100))
  for (x in list(xy, frame, data.frame(xy), as_points(xy), sf::st_multipoint(xy))) {
    expect_equal(csr_statistic(x, c(0, 96, 0, 100)), in_the_plot)
  }
  for (window in list(
    list(c(0, 96), c(0, 100)), rbind(c(0, 96), c(0, 100)), pines$window, square, square[[1]],
    sf::st_bbox(square), sf::st_as_text(square), spatstat.geom::as.polygonal(pines$window),
    spatstat.geom::as.mask(pines$window, dimyx = 4), sf::st_cast(square, "MULTIPOLYGON")
  )) {
    expect_equal(csr_statistic(xy, window), in_the_plot)
  }
  expect_equal(csr_statistic(xy), csr_statistic(pines, "bounds"))
})

test_that("a polygon with a hole is the same from spatstat and from sf", {
  vesicles <- spatstat.data::vesicles
  points <- as_points(cbind(vesicles$x, vesicles$y))
  expect_equal(csr_statistic(points, sf::st_as_sfc(vesicles$window)), csr_statistic(vesicles))
  expect_length(csr_test(vesicles, nsim = 1)$window$rings, 2)
})

test_that("a pattern's own window is never doubted for its units", {
  gordon <- spatstat.data::gordon # People keep away from the edge of a park.
  expect_no_warning(csr_statistic(gordon))
  expect_warning(csr_statistic(cbind(gordon$x, gordon$y), gordon$window), "other units")
})

test_that("simulated patterns carry their windows in any dimension", {
  for (dim in 1:4) {
    box <- rep(c(-1, 2), dim)
    pattern <- csr_simulate("beta", 20, box, a = 2, seed = 1, pattern = TRUE)
    expect_s3_class(pattern, c("ppx", "ppp", "pp3", "ppx")[dim])
    plain <- csr_simulate("beta", 20, box, a = 2, seed = 1)
    expect_identical(csr_statistic(pattern), csr_statistic(plain, box))
  }
  window <- spatstat.data::vesicles$window
  expect_identical(csr_simulate("uniform", 50, window)$window, window)
  expect_identical(csr_simulate("uniform", 50, window)$n, 50L)
})

test_that("groups come from marks, columns or labels", {
  lansing <- spatstat.data::lansing
  by_marks <- suppressWarnings(as.data.frame(csr_test_by(lansing)))
  expect_identical(as.character(by_marks$group), levels(lansing$marks))
  maples <- lansing[lansing$marks == "maple"]
  expect_equal(by_marks$statistic[by_marks$group == "maple"], csr_statistic(maples))
  expect_equal(by_marks$p_holm, p.adjust(by_marks$p.value, "holm"))
  by_column <- suppressWarnings(csr_test_by(as.data.frame(lansing), "marks", "unit"))
  expect_identical(as.data.frame(by_column), by_marks)
  in_matrix <- csr_test_by(cbind(x = pines$x, y = pines$y, g = rep(1:2, 36)[-1]), "g", nsim = 99)
  expect_identical(in_matrix$columns, c("x", "y"))
  lonely <- as.data.frame(csr_test_by(pines, c(7, rep(3, 70))))
  expect_identical(is.na(lonely$p.value), c(FALSE, TRUE))
})

test_that("longitude and latitude go on an equal-area map", {
  degrees <- cbind(xy[, 1], 0.8 * xy[, 2])
  sines <- cbind(degrees[, 1], sinpi(degrees[, 2] / 180))
  expected <- csr_statistic(sines, c(0, 96, 0, sinpi(80 / 180)))
  expect_equal(csr_statistic(as_points(degrees, 4326), c(0, 96, 0, 80)), expected)
  bounds <- sf::st_bbox(as_box(c(0, 0, 96, 80), 4326))
  expect_equal(csr_statistic(as_points(degrees, 4326), bounds), expected)
  named <- data.frame(lat = degrees[, 2], lon = degrees[, 1])
  expect_warning(found <- csr_statistic(named, c(0, 96, 0, 80)), class = "cornerstat_coordinates")
  expect_equal(found, expected)
  raised <- sf::st_as_sf(data.frame(degrees, 1:71), coords = 1:3, crs = 4326)
  expect_warning(expect_equal(csr_statistic(raised, c(0, 96, 0, 80)), expected), "height")
  expect_error(csr_compare(as_points(degrees, 4326)), "true distances")

  utm <- as_points(cbind(5e5 + 100 * xy[, 1], 6e6 + 100 * xy[, 2]), 32633)
  expect_warning(csr_statistic(utm, as_box(c(14.9, 54.1, 15.2, 54.3), 4326)), "reprojected")
  expect_warning(csr_statistic(sf::st_transform(utm, 3857)), "Mercator")
})

test_that("edges in degrees are great circles, as in sf", {
  # On the equal-area map a polygon's area is its true one, which s2 computes too.
  radius <- 180 / pi
  for (text in c(
    "POLYGON ((0 40, 50 40, 50 60, 0 60, 0 40))",
    "POLYGON ((170 -20, -160 -10, -175 20, 170 -20), (-178 -5, -176 0, -172 -5, -178 -5))",
    "POLYGON ((0 70, 120 75, -120 70, 0 70))", "POLYGON ((0 0, 90 0, 0 90, 0 0))"
  )) {
    window <- sf::st_as_sfc(text, crs = 4326)
    inside <- sf::st_as_sfc(s2::s2_centroid(s2::s2_boundary(window)))
    if (grepl("170", text)) inside <- as_points(cbind(178, -8), 4326)
    rings <- csr_test(inside, window, nsim = 1)$window$rings
    areas <- vapply(rings, function(ring) {
      y <- radius * sinpi(ring[, 2] / 180)
      sum((ring[, 1] - c(ring[-1, 1], ring[1, 1])) * (y + c(y[-1], y[1]))) / 2
    }, 0)
    expect_equal(sum(areas), s2::s2_area(window, radius = radius), tolerance = 1e-7, label = text)
  }
  window <- as_box(c(0, 40, 50, 60), 4326)
  set.seed(1)
  anywhere <- cbind(stats::runif(2500, 0, 50), radius * asin(stats::runif(2500, 0.64, 0.89)))
  random <- as_points(anywhere, 4326)[window, ]
  expect_gt(csr_test(random, window, nsim = 199)$p.value, 0.005)
  expect_error(csr_test(as_points(cbind(25, 41), 4326), window), "sf_use_s2(FALSE)", fixed = TRUE)
})

test_that("dropping keeps each label with its point, and empty geometries count as missing", {
  points <- as_points(rbind(c(0, 0), c(200, 1), xy))
  points$geometry[1] <- sf::st_sfc(sf::st_point())
  labels <- rep(c("b", "c"), length.out = 71)
  found <- suppressWarnings(csr_test_by(points, c("a", "b", labels), pines$window,
    seed = 1, drop_missing = TRUE, drop_outside = TRUE
  ))
  expect_identical(found$groups, csr_test_by(pines, labels, seed = 1)$groups)
  expect_identical(found$dropped, c(missing = 1, outside = 1))
})

test_that("bad input is a condition with a remedy", {
  refused <- function(call, words) {
    expect_error(call, words, fixed = TRUE, class = "cornerstat_error")
  }
  refused(csr_test(xy, "unit"), "point 1: y = 99 is outside the window 0:1")
  refused(csr_test(rbind(c(1L, 2L), c(NA, 3L))), "point 2")
  refused(csr_test(letters), "a row per point")
  refused(csr_test(xy, c(0, 96, 0)), "a pair of numbers")
  refused(csr_test(data.frame(id = 1:3, a = 1:3)), "columns from: id, a")
  refused(csr_test(data.frame(xy), columns = c("X1", "z")), "no column z")
  refused(csr_test(as_box(c(0, 0, 1, 1))), "not a single point")
  refused(csr_test(pines, method = "exact"), "method must be one of auto, monte-carlo")
  refused(csr_test(pines, alternative = "x"), "alternative must be one of")
  refused(csr_test(pines, nsim = 0.5), "whole number")
  refused(csr_test(pines, jitter = NA), "true or false")
  refused(csr_test(pines, threads = -1), "threads")
  refused(csr_test_by(pines), "a label for each point")
  refused(csr_test_by(pines, c(1, NA, rep(1, 69))), "point 2 has no label")
  refused(csr_simulate("matern", sigma = 1), "It has parents, offspring, radius")
  refused(local_alternative(c(1, 1)), "integrates to 1")
  expect_warning(csr_test(rbind(xy, xy[1, ]), nsim = 1), class = "cornerstat_duplicate_points")
})
