clumps <- csr_simulate("thomas", 1200, sigma = 0.02, seed = 1)
scales <- suppressWarnings(csr_scales(clumps, "unit"))

test_that("scales print and draw their z, band and shares", {
  rows <- scales$scales[-1, ]
  main <- rows$scale[which.max(rows$share)]
  expect_match(printed(scales), "p-value < 0.0001 .* share .* mostly at")
  expect_match(printed(scales), paste0(" ", signif(main, 3), "[ )]"))
  expect_false(grepl("e-[0-9]{2,} +1 ", printed(scales)))
  expect_match(printed(csr_scales(clumps[1:50, ], "unit", nsim = 19, seed = 1)), "p-value 0.05 ")

  drawn <- drawing(scales)
  expect_draws(drawn, rows$scale, 5 * asinh(rows$z / 5))
  expect_equal(drawn$C_rect[[2]][[4]], 5 * asinh(rows$band_upper / 5))
  floor <- drawn$C_rect[[1]][[2]]
  expect_true(all(floor >= min(rows$band_lower, na.rm = TRUE)))
  expect_true(sprintf("%.0f%%", 100 * max(rows$share)) %in% words_in(drawn))
})

test_that("spots print and draw each spot, over the points", {
  spots <- csr_spots(clumps, "unit", nsim = 99, seed = 1)
  expect_gt(nrow(spots$spots), 1)
  expect_match(printed(spots), paste0(" ", spots$spots$kind[1], " .* 0.01 .* hot spots? and"))
  drawn <- drawing(spots)
  expect_draws(drawn, clumps[, 1], clumps[, 2])
  expect_length(drawn$C_path, nrow(spots$spots))
  expect_equal(range(drawn$C_path[[1]][[1]]), c(spots$spots$lower_1[1], spots$spots$upper_1[1]))
})

test_that("marks print their alternative, and no scale where nothing was found", {
  values <- cbind(trend = clumps[, 1], noise = rep(c(1, 5, 2), 400))
  marks <- suppressWarnings(csr_marks(clumps, values))
  expect_match(printed(marks), "Alternative: greater .* trend [0-9.]+ < 0.0001 < 0.0001 < 0.0001 0")
  expect_match(printed(marks), "noise [-0-9.e]+ [0-9.]+ [0-9.]+ [0-9.]+ tested")
  expect_match(printed(csr_marks(clumps, values, alternative = "two.sided") |> suppressWarnings()),
    "Alternative: two-sided"
  )
  drawn <- drawing(marks, marks = "trend")
  expect_false(any(grepl("image", words_in(drawn))))
  profiles <- marks$profiles
  expect_draws(drawn, profiles$scale[-1], profiles$correlation["trend", -1])
  expect_equal(
    drawn$C_polygon[[1]][[2]],
    c(profiles$correlation_lower["trend", -1], rev(profiles$correlation_upper["trend", -1]))
  )
})

test_that("the test, the groups and the classical tests show their numbers", {
  test <- csr_test(clumps[1:100, ], "unit", nsim = 99, seed = 1)
  expect_match(printed(test), sprintf("T = %.5g, n = 100, p-value = 0.01", test$statistic))
  expect_true(all(c("upper tail 0.01", "lower tail 1") %in% words_in(drawing(test))))
  groups <- suppressWarnings(csr_test_by(clumps, rep(c("oak", "ash"), 600), "unit"))
  expect_match(printed(groups), "ash 600 [0-9.]+ < 0.0001")
  expect_true(all(c("oak", "ash") %in% words_in(drawing(groups))))
  both <- csr_compare(clumps[1:100, ], "unit", nsim = 99, seed = 1)
  expect_match(printed(both), "clark-evans [0-9.]+ 0.02")
  curves <- both$ripley$curves
  expect_draws(drawing(both), curves$r, curves$l - curves$centre)
})

test_that("a pattern's units name its scales and axes", {
  skip_if_not_installed("spatstat.data")
  skip_if_not_installed("spatstat.geom")
  pines <- suppressWarnings(csr_scales(spatstat.data::swedishpines, nsim = 999, seed = 1))
  expect_match(printed(pines), "3.12 units of 0.1 metres")
  expect_true("scale (units of 0.1 metres)" %in% words_in(drawing(pines)))
  homes <- suppressWarnings(csr_spots(spatstat.data::chorley, nsim = 19))
  expect_true(all(c("x (km)", "y (km)") %in% words_in(drawing(homes))))
  expect_null(csr_scales(spatstat.geom::ppp(clumps[1:30, 1], clumps[1:30, 2]), nsim = 19)$units)
})

test_that("images keep their own bounds, their warning, and one map each", {
  even <- csr_simulate("uniform", 500, seed = 2)
  cells <- data.frame(even * rep(1:2, c(200, 300)), image = rep(c("a", "b"), c(200, 300)), v = 1:5)
  expect_warning(pooled <- csr_test(cells, nsim = 19), "own_bounds = TRUE") |> suppressWarnings()
  expect_match(pooled$warnings, "cover the same ground", all = FALSE)
  expect_warning(csr_test_by(cells, "image"), class = "cornerstat_unlike_extents") |>
    suppressWarnings()
  own <- csr_test_by(cells, "image", own_bounds = TRUE)
  expect_identical(own$groups$group, c("a", "b"))
  expect_equal(own$groups$statistic[1], csr_statistic(even[1:200, ]))
  expect_equal(csr_scales_by(cells, "image", own_bounds = TRUE, nsim = 19)$groups$n, c(200, 300))
  expect_warning(csr_marks(cells, "v"), 'within = "image"') |> suppressWarnings()
  drawn <- drawing(csr_marks(cells, "v", within = "image"))
  expect_true("Only the largest image: b" %in% words_in(drawn))
  expect_true(300 %in% lengths(lapply(curves_in(drawn), `[[`, "x")))
})

test_that("a step jitters by that much", {
  expect_equal(csr_test(clumps, "unit", step = c(0.01, 0), seed = 1)$jitter$step, 0.01) |>
    suppressWarnings()
  expect_equal(csr_spots(clumps, "unit", step = 0.01, nsim = 19)$jitter$step, c(0.01, 0.01))
})
