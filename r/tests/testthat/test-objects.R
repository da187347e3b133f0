# The objects that users hold give what their plain numbers do, or the cause is named.

set.seed(1)
places <- data.frame(x = runif(80), y = runif(80), row.names = paste0("c", 1:80))
counts <- matrix(rpois(160, 2), 80, dimnames = list(rownames(places), c("A", "B")))
kind <- stats::setNames(sample(c("p", "q"), 80, TRUE), rownames(places))
images <- data.frame(patient = rep(c("P1", "P/2"), each = 40), fov = rep(c(10, 9), 40))
z_of <- function(...) unname(csr_marks(..., seed = 1, nsim = 199)$profiles$z)
refuses <- function(call, words) expect_error(call, words, class = "cornerstat_error")

test_that("row names in another order are refused, or pointed out if they may mean nothing", {
  sorted <- sort(rownames(places), method = "radix")
  refuses(csr_marks(places, counts[sorted, ]), "values has the points' row .* row 2 is 'c10'")
  refuses(csr_marks(places, as.data.frame(counts)[sorted, ]), "another order")
  refuses(csr_marks(as.matrix(places), labels = kind[sorted]), "labels has")
  refuses(csr_marks(places, counts, within = kind[sorted]), "within has")
  refuses(csr_test_by(places, kind[sorted]), "by has")
  expected <- z_of(places, counts)
  backwards <- `rownames<-`(places, 80:1)
  expect_warning(found <- z_of(backwards, data.frame(unname(counts))), "paired by position")
  expect_identical(found, expected)
  expect_silent(z_of(backwards, labels = c("1" = "p", "2" = "q")[1 + (kind == "p")]))
  skip_if_not_installed("Matrix")
  refuses(csr_marks(places, Matrix::Matrix(counts, sparse = TRUE)[sorted, ]), "another order")
  refuses(csr_marks(places, Matrix::t(Matrix::Matrix(counts))), "transpose")
})

test_that("a column that holds several gives each its own name", {
  wide <- places
  wide$pc <- unname(counts)
  wide$inner <- data.frame(u = counts[, 2], v = counts[, 1])
  wide$g <- scale(counts[, 1] + counts[, 2])
  found <- csr_marks(wide, "all", seed = 1)
  expect_named(found$p.value, c("pc.1", "pc.2", "inner.u", "inner.v", "g"))
  expect_equal(z_of(wide, "all"), z_of(places, cbind(counts, counts[, 2:1], rowSums(counts))))
  expect_identical(z_of(wide, c("pc", "g")), z_of(wide, "all")[c(1, 2, 5), ])
  nested <- data.frame(at = I(as.matrix(places)))
  expect_identical(csr_statistic(nested, columns = "at"), csr_statistic(places))
  twice <- cbind(places, g = counts[, 1], g = counts[, 2])
  expect_identical(z_of(twice, "all"), z_of(places, counts))
  refuses(csr_marks(twice, "g"), "several columns are named g")
})

test_that("integer64 is read as numbers, and long ids stay apart", {
  skip_if_not_installed("bit64")
  long <- function(x) bit64::as.integer64(x)
  whole <- round(places * 1e6)
  frame <- data.frame(x = long(whole$x), y = long(whole$y), A = long(counts[, 1] - 2))
  frame$id <- long("9007199254740992") + (kind == "p")
  box <- c(0, 1e6, 0, 1e6)
  expect_identical(csr_statistic(frame, long(box)), csr_statistic(whole, box))
  expect_identical(csr_statistic(frame$x), csr_statistic(whole$x))
  expect_identical(z_of(frame, "A", within = "id"), z_of(whole, counts[, 1] - 2, within = kind))
  expect_identical(z_of(whole, frame$A), z_of(whole, counts[, 1] - 2))
  expect_identical(csr_test_by(frame, "id")$groups$group, paste0("900719925474099", 2:3))
})

test_that("missing marks are dropped on request", {
  holed <- data.frame(places, counts, kind)
  holed$A[4] <- holed$kind[1] <- NA
  same <- function(gaps, ...) {
    expect_warning(found <- z_of(holed, ..., drop_missing = TRUE), class = "cornerstat_dropped")
    expect_identical(found, z_of(holed[-gaps, ], ...))
  }
  same(4, c("A", "B"))
  same(1, labels = "kind")
  same(c(1, 4), "A", within = "kind")
  expect_identical(suppressWarnings(csr_test_by(holed, "kind", drop_missing = TRUE))$n, 79)
  expect_identical(suppressWarnings(csr_marks(holed, "all", drop_missing = TRUE))$n, 80)
  refuses(csr_marks(holed, labels = "kind"), "point 1 has no label in kind.*drop_missing")
})

test_that("images may be named by two columns, and one alone is pointed out", {
  frame <- cbind(places, images)
  expected <- z_of(places, counts, within = paste(images$patient, images$fov))
  for (within in list(names(images), images, paste(images$patient, images$fov))) {
    expect_silent(found <- z_of(frame, counts, within = within))
    expect_identical(found, expected)
  }
  expect_warning(z_of(frame, counts, within = "fov"), 'within = c\\("patient", "fov"\\)')
  expect_warning(csr_test_by(frame, "fov"), 'by = c\\("patient", "fov"\\)')
  refuses(csr_test_by(frame, c("fov", "field")), "no column field")
  first <- places[seq(1, 39, 2), ]
  found <- csr_test_by(frame, c("fov", "patient"), own_bounds = TRUE)$groups
  expect_setequal(as.character(found$group[1:2]), c("9/P1", "9/P\\/2"))
  expect_equal(found$statistic[found$group == "10/P1"], csr_statistic(first))
  corners <- data.frame(x = c(0, 1, 1, 0), y = c(0, 0, 1, 1))
  fields <- merge(corners, unique(images))
  found <- csr_test_by(frame, names(images), fields, window_by = names(images))$groups
  expect_equal(found$statistic[found$group == "P1/10"], csr_statistic(first, "unit"))
})

test_that("labels that look alike are pointed out", {
  labels <- ifelse(kind == "p", "T cell", "T\u00a0cell")
  expect_warning(z_of(places, labels = labels), "no-break space")
  expect_warning(z_of(places, counts, within = factor(labels)), "no-break space")
  expect_warning(csr_test_by(places, labels), "no-break space")
})

test_that("terra's vectors are points and windows, and its categories are no densities", {
  skip_if_not_installed("sf")
  skip_if_not_installed("terra")
  outline <- "POLYGON ((0 0, 1 0, 1.2 1, 0 1, 0 0))"
  points <- terra::vect(data.frame(places, kind), c("x", "y"), crs = "EPSG:32633")
  window <- terra::vect(rep(outline, 2), crs = "EPSG:32633")
  window$kind <- c("p", "q")
  expect_equal(csr_statistic(points, window[1]), csr_statistic(places, outline))
  expect_equal(csr_statistic(points, terra::ext(0, 2, 0, 1)), csr_statistic(places, c(0, 2, 0, 1)))
  expect_identical(z_of(points, labels = "kind"), z_of(places, labels = kind))
  expect_equal(
    csr_test_by(points, "kind", window, window_by = "kind")$groups$statistic,
    csr_test_by(places, kind, outline)$groups$statistic
  )
  cover <- terra::rast(matrix(c(1, 2, 3, 1), 2), extent = terra::ext(0, 1, 0, 1))
  levels(cover) <- data.frame(id = 1:3, cover = c("forest", "water", "town"))
  refuses(csr_statistic(places, intensity = cover), "holds categories")
  even <- terra::classify(cover, cbind(1:3, 5))
  expect_equal(csr_statistic(places, intensity = even), csr_statistic(places, "unit"))
})

test_that("an im of a window covers all of it", {
  skip_if_not_installed("spatstat.geom")
  skip_if_not_installed("spatstat.explore")
  window <- spatstat.geom::disc(0.75, c(0.5, 0.5), npoly = 12)
  pattern <- spatstat.geom::ppp(places$x, places$y, window = window)
  even <- spatstat.geom::as.im(1, window, dimyx = 7)
  expect_warning(found <- csr_statistic(pattern, intensity = even), "outline cuts")
  expect_equal(found, csr_statistic(pattern))
  even$v[4, 4] <- NA
  refuses(csr_statistic(pattern, intensity = even), "has no data")
  corner <- spatstat.geom::ppp(places$x / 5, places$y / 5)
  smooth <- spatstat.explore::density.ppp(corner, 0.03, dimyx = 32)
  smooth$v[32, 32] <- -1e-16 * max(smooth)
  expect_warning(csr_statistic(corner, intensity = smooth), "by rounding alone")
})

test_that("neighbouring polygons in degrees make one window", {
  skip_if_not_installed("sf")
  skip_if_not_installed("s2")
  counties <- sf::st_read(system.file("shape/nc.shp", package = "sf"), quiet = TRUE)$geometry
  centres <- sf::st_centroid(counties[1:30])
  expect_equal(
    csr_statistic(centres, counties, drop_outside = TRUE),
    csr_statistic(centres, sf::st_union(counties), drop_outside = TRUE),
    tolerance = 1e-6
  )
})
