# With a quadrature point in the middle of each pixel, ppm's integrals are exact, but for the weight
# that it gives to the data.
by_ppm <- function(pattern, formula, images) {
  grid <- spatstat.geom::as.mask(pattern$window, xy = images[[1]])
  spatstat.model::ppm(spatstat.geom::pixelquad(pattern, grid), formula, covariates = images)
}

expect_near_ppm <- function(terms, model, names = terms$name) {
  errors <- sqrt(diag(stats::vcov(model)))[names]
  expect_lt(max(abs(terms$estimate - stats::coef(model)[names]) / errors), 0.1)
  expect_lt(max(abs(terms$poisson_standard_error / errors - 1)), 0.01)
}

test_that("gorillas' nests on numbers and a factor, in a polygon, are fitted as by ppm", {
  skip_if_not_installed("spatstat.model")
  nests <- spatstat.geom::unmark(spatstat.data::gorillas)
  images <- spatstat.data::gorillas.extra[c("elevation", "waterdist", "slopetype")]
  found <- suppressWarnings(csr_test(nests, covariates = images, nsim = 19))
  baseline <- found$fit$terms$baseline[3]
  expect_identical(baseline, names(which.max(table(images$slopetype$v))))
  images$slopetype$v <- structure(
    stats::relevel(images$slopetype$v, baseline),
    dim = images$slopetype$dim
  )
  model <- by_ppm(nests, ~ elevation + waterdist + slopetype, images)
  expect_near_ppm(found$fit$terms, model, sub("=", "", found$fit$terms$name))
  expect_output(print(found), "The density rises with elevation.*under a fitted")
})

test_that("a ppm of fires brings its own points, terms and offset", {
  skip_if_not_installed("spatstat.model")
  fires <- spatstat.data::clmfires
  fires <- spatstat.geom::unmark(fires[fires$marks$cause == "lightning"])
  images <- spatstat.data::clmfires.extra$clmcov100[c("elevation", "slope")]
  model <- by_ppm(fires, ~ elevation + I(elevation^2) + offset(slope / 20), images)
  expect_near_ppm(suppressWarnings(csr_test(model, nsim = 19))$fit$terms, model)
  expect_error(csr_scales(model, covariates = images), "its own covariates")
  gibbs <- spatstat.model::ppm(spatstat.data::cells, ~1, spatstat.model::Strauss(0.1))
  expect_error(csr_spots(gibbs), "must be Poisson")
})

test_that("a raster's layers and categories are covariates, by group too", {
  skip_if_not_installed("terra")
  set.seed(1)
  points <- cbind(x = c(runif(60), 1 + runif(30)), y = 2 * runif(90))
  maps <- terra::rast(array(c(5, 5, 7, 7, 0, 1, 0, 1), c(2, 2, 2)), extent = terra::ext(0, 2, 0, 2))
  levels(maps) <- list(data.frame(id = c(5, 7), soil = c("clay", "sand")), NULL)
  names(maps) <- c("soil", "south")
  south <- sum(points[, 2] < 1)
  found <- csr_scales(points, c(0, 2, 0, 2), covariates = maps, nsim = 39)
  expect_identical(found$fit$terms$name, c("soil=sand", "south"))
  expect_equal(found$fit$terms$estimate, log(c(0.5, south / (90 - south))))
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  expect_identical(plot(found$fit), found$fit)

  labels <- c("few", "few", rep("most", 88))
  groups <- csr_scales_by(points, labels, c(0, 2, 0, 2), covariates = maps, nsim = 39)
  expect_match(groups$groups$problem[1], "over two points for each term")
  expect_equal(groups$terms$estimate[1], log(30 / 58))
  expect_identical(groups$results$most$fit$terms$estimate, groups$terms$estimate)
  expect_error(csr_test(points, covariates = list(maps)), "named list")
  expect_error(csr_test(points, covariates = maps, classes = "rock"), "choose among")
})

test_that("a covariate that is no raster is named, with the way to make one", {
  points <- csr_simulate("uniform", 50, seed = 1)
  for (given in list(function(x, y) x, spatstat.geom::square(1))) {
    expect_error(csr_scales(points, covariates = list(east = given)), "covariate east .*as.im")
  }
})
