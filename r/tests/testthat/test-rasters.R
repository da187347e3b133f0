picture <- rbind(c(9, 1, 0, 0), c(5, 2, 1, 0), c(1, 1, 3, 7))
pixels <- cbind(x = c(0.5, 0.1, 1.5, 2.5, 3.9, 3.2), y = c(0.2, 0.9, 1.5, 1.1, 2.8, 2.2))
outline <- "POLYGON((0 0, 2 0, 2 1, 3 1, 3 2, 4 2, 4 3, 0 3))"

test_that("each kind of raster has its rows the right way up", {
  skip_if_not_installed("spatstat.geom")
  skip_if_not_installed("terra")
  uniform <- csr_statistic(pixels, outline)
  expect_equal(csr_statistic(pixels, picture > 0), uniform)
  expect_equal(csr_statistic(pixels, intensity = picture > 0), uniform)
  holes <- ifelse(picture > 0, picture, NA)
  for (raster in list(
    spatstat.geom::im(holes, xrange = c(0, 4), yrange = c(0, 3)),
    terra::rast(holes[3:1, ], extent = terra::ext(0, 4, 0, 3)),
    list(values = holes[, 4:1], extent = c(4, 0, 0, 3))
  )) {
    expect_equal(csr_statistic(pixels, raster), uniform)
    expect_equal(
      csr_statistic(pixels, intensity = raster), csr_statistic(pixels, intensity = picture)
    )
  }
})

test_that("a bare array that misses the points is told how to be placed", {
  remedy <- "give list\\(values =, extent =\\)"
  expect_error(csr_statistic(pixels + 100, picture > 0), remedy)
  expect_error(csr_statistic(pixels + 100, intensity = picture), remedy)
})

test_that("points follow a raster into its reference system", {
  skip_if_not_installed("sf")
  skip_if_not_installed("terra")
  sides <- terra::ext(5e5, 504e3, 5e6, 5003e3)
  raster <- terra::rast(picture[3:1, ], extent = sides, crs = "EPSG:32633")
  metres <- as.data.frame(t(t(pixels) * 1000 + c(5e5, 5e6)))
  points <- sf::st_transform(sf::st_as_sf(metres, coords = 1:2, crs = 32633), 4326)
  expect_warning(found <- csr_statistic(points, intensity = raster), "into the intensity's")
  expect_equal(found, csr_statistic(pixels, intensity = picture))
})

test_that("simulated points pass under their intensity alone", {
  points <- csr_simulate("uniform", 2000, intensity = picture, seed = 1)
  result <- csr_test(points, intensity = picture)
  expect_gt(result$p.value, 0.01)
  expect_match(result$data.name, "given an intensity")
  expect_lt(csr_test(points, c(0, 4, 0, 3))$p.value, 1e-6)
  expect_gt(csr_scales(points, intensity = picture)$p.value, 0.01)
  expect_equal(nrow(csr_spots(points, intensity = picture, nsim = 99, seed = 1)$spots), 0)
  cells <- csr_regions(points, grid = c(4, 3), nsim = 19, intensity = picture)$regions
  expect_equal(cells$expected, 2000 * c(picture) / sum(picture))
  expect_error(csr_test(points, intensity = -picture), "negative", class = "cornerstat_error")
  kinds <- structure(factor(picture), dim = dim(picture))
  expect_error(csr_test(points, intensity = kinds), "categories", class = "cornerstat_error")
})

test_that("each kind of labelled window tests its polygons by themselves", {
  skip_if_not_installed("sf")
  skip_if_not_installed("spatstat.geom")
  vertices <- data.frame(
    cell = rep(c(3, 8), each = 5),
    x = c(0, 3, 3, 0, 0, 3, 4, 4, 3, 3), y = c(0, 0, 2, 2, 0, 2, 2, 3, 3, 2)
  )
  shapes <- lapply(split(vertices[2:3], vertices$cell), \(own) sf::st_polygon(list(as.matrix(own))))
  boxes <- list("3" = spatstat.geom::owin(c(0, 3), c(0, 2)), "8" = spatstat.geom::owin(3:4, 2:3))
  alone <- csr_test(pixels[1:4, ], shapes[[1]], seed = 1)$p.value
  for (given in list(
    list(vertices, "cell"), list(sf::st_sf(cell = c(3, 8), sf::st_sfc(shapes)), "cell"),
    list(boxes, TRUE), list(spatstat.geom::tess(tiles = boxes), TRUE),
    list(list(values = rbind(c(3, 3, 3, 0), c(3, 3, 3, 0), c(0, 0, 0, 8))), TRUE)
  )) {
    for (by in list(NULL, c(3, 3, 3, 3, 8, 8))) {
      groups <- csr_test_by(pixels, by, given[[1]], window_by = given[[2]], seed = 1)$groups
      expect_identical(groups[c("group", "n")], data.frame(group = c("3", "8"), n = c(4, 2)))
      expect_identical(groups$p.value[1], alone)
    }
  }
  shapes$line <- sf::st_linestring(diag(2))
  found <- csr_scales_by(pixels, window = shapes, window_by = TRUE, seed = 1)
  expect_named(found$results, c("3", "8"))
  expect_match(found$groups$problem[3], "give polygons")
})
