skip_if_not_installed("spatstat.explore")
skip_if_not_installed("goftest")
pines <- spatstat.data::swedishpines

test_that("on a line it is goftest's statistic and law", {
  set.seed(1)
  sample <- runif(500)
  expect_equal(csr_statistic(sample, "unit"), unname(goftest::cvm.test(sample)$statistic))
  values <- c(0.05, 0.2, 0.7)
  expect_equal(pcsr(values, 1), goftest::pCvM(values), tolerance = 1e-6)
  expect_equal(pcsr(values, 1, 500), goftest::pCvM(values, 500), tolerance = 1e-3)
  expect_equal(qcsr(0.05, 1, lower.tail = FALSE), goftest::qCvM(0.95), tolerance = 1e-3)
})

test_that("the classical summaries are spatstat's", {
  expect_equal(nearest_neighbour_distances(pines), spatstat.geom::nndist(pines))
  theirs <- spatstat.explore::clarkevans(pines, c("none", "Donnelly"))
  expect_equal(unname(clark_evans(pines)), unname(theirs))
  # No distance between points of whole coordinates lies near these radii.
  radii <- (0:15) * sqrt(2.003)
  for (correction in c("translation", "isotropic")) {
    theirs <- spatstat.explore::Kest(pines, r = radii, correction = correction)
    ours <- ripley_k(pines, correction = correction, radii = radii[-1])
    expect_equal(ours$curves$k, theirs[[3]][-1], tolerance = 1e-9)
  }
  cells <- spatstat.data::cells
  theirs <- suppressWarnings(spatstat.explore::quadrat.test(cells, 3))
  tests <- as.data.frame(csr_compare(cells, quadrats = 3, nsim = 99))
  expect_equal(tests$statistic[tests$name == "quadrat"], unname(theirs$statistic))
})

test_that("regions count as spatstat does, in a polygon too", {
  vesicles <- spatstat.data::vesicles
  found <- as.data.frame(csr_regions(vesicles, grid = c(1, 3), nsim = 19))
  tiles <- spatstat.geom::quadrats(vesicles, 1, 3)
  expect_equal(found$count, rev(as.vector(spatstat.geom::quadratcount(vesicles, tess = tiles))))
  areas <- rev(unname(spatstat.geom::tile.areas(tiles)))
  expect_equal(found$expected, 37 * areas / sum(areas), tolerance = 1e-6)
  expect_equal(found$index_2, 1:3)
})

test_that("the statistic at a scale is its definition, and finds the pines regular", {
  xy <- cbind(pines$x, pines$y)
  by_definition <- function(scale) {
    ratio <- scale / c(96, 100)
    g <- function(k) ratio[k] * (2 - exp(-xy[, k] / scale) - exp(xy[, k] / scale - 1 / ratio[k]))
    pairs <- sum(exp(-as.matrix(stats::dist(xy, "manhattan")) / scale))
    pairs / 71 - 2 * sum(g(1) * g(2)) + 71 * prod(2 * ratio * (1 + ratio * expm1(-1 / ratio)))
  }
  found <- csr_scales(pines, scales = c(4, 16), seed = 1)
  expect_equal(as.data.frame(found)$statistic[-1], vapply(c(4, 16), by_definition, 0))
  expect_identical(found$findings$kind, "regularity")
})
