set.seed(1)
points <- csr_simulate("trend", 200, slope = 1.5, seed = 1)

test_that("the test is an htest", {
  result <- csr_test(points, "unit", seed = 1)
  expect_s3_class(result, "htest")
  expect_output(print(result), "points in [0, 1] x [0, 1]", fixed = TRUE)
  expect_identical(result$statistic, c(T = csr_statistic(points, "unit")))
  expect_output(print(csr_test(csr_simulate("ar1", 900), dependent = TRUE)), "effective n")
})

test_that("results print, plot and become data frames", {
  triangle <- "POLYGON ((0 0, 2 0, 0 2, 0 0))"
  expect_warning(
    expect_warning(
      asymptotic <- csr_test(points, method = "asymptotic"),
      class = "cornerstat_not_validated"
    ),
    class = "cornerstat_far_tail"
  )
  results <- list(
    csr_test(points), asymptotic, csr_test(points, triangle, nsim = 99),
    csr_test(csr_simulate("ar1", 900, seed = 1), dependent = TRUE),
    csr_test_by(points, rep(1:4, 50)), corner_statistics(points), csr_compare(points, nsim = 99),
    ripley_k(points), csr_components(points), excess_map(points), excess_map(points, triangle),
    excess_map(points, axes = 2), csr_regions(points, nsim = 99),
    csr_regions(points[, 1], nsim = 99),
    csr_regions(cbind(unname(points), 1:200), nsim = 19),
    csr_regions(points, boxes = list(c(0, 0.5, 0, 1)), nsim = 99),
    csr_scales(points, nsim = 99), csr_scales(points, triangle, scales = 0.1, nsim = 9),
    csr_scales_by(points, rep(1:2, 100), nsim = 19), csr_spots(points, "unit", nsim = 99),
    csr_spots(points[, 1], "unit", nsim = 99),
    csr_spots(csr_simulate("thomas", 100, dim = 3, sigma = 0.02), nsim = 19),
    csr_marks(points, cbind(a = 1:200, b = points[, 1])), csr_two_sample(1:20, 5:30, nsim = 99),
    csr_power("trend", 20, target = 0.5, patterns = 50, nsim = 99)
  )
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  margins <- graphics::par("mar")
  for (result in results) {
    expect_output(print(result), "[a-z]")
    expect_gt(nrow(as.data.frame(result)), 0)
    expect_identical(expect_silent(plot(result, main = "mine")), result)
    expect_equal(graphics::par("mar"), margins)
  }
})

test_that("the law follows R's conventions", {
  values <- c(a = -1, b = 0.1, c = Inf, d = NA)
  both <- pcsr(values, 2) + pcsr(values, 2, lower.tail = FALSE)
  expect_equal(both, c(a = 1, b = 1, c = 1, d = NA))
  expect_equal(qcsr(c(0, pcsr(0.1, 2), 1), 2), c(0, 0.1, Inf))
  expect_warning(expect_identical(qcsr(2, 2), NaN), "NaNs")
  for (lower in c(TRUE, FALSE)) {
    logs <- pcsr(c(0.01, 5), 2, 500, lower.tail = lower, log.p = TRUE)
    expect_equal(qcsr(logs, 2, 500, lower.tail = lower, log.p = TRUE), c(0.01, 5))
  }
  expect_equal(stats::integrate(dcsr, 0, 0.2, dim = 2)$value, pcsr(0.2, 2), tolerance = 1e-6)
  expect_gt(stats::ks.test(rcsr(2000, 3, 50, seed = 1), pcsr, dim = 3, n = 50)$p.value, 1e-4)
  expect_warning(pcsr(1e-12, 40, 10), class = "cornerstat_not_validated")
  expect_equal(csr_eigenvalues(1, 3)$value, 1 / (pi * 1:3)^2)
})

test_that("arrays keep their orientation", {
  at <- rbind(c(0.5, 1), c(1, 0.25))
  expect_equal(corner_cdf(at, c("10", "01")), c(0.5, 0.75))
  shares <- c(mean(points[, 1] <= 0.5), mean(points[, 2] <= 0.25))
  expect_equal(corner_ecdf(points, "unit", at), shares)
  expect_equal(dim(draw_limit_process(at, nsim = 5)), c(5, 2))
  expect_equal(diag(process_covariance(at)), c(0.25, 0.1875))
  expect_equal(mean_shift(local_alternative(rbind(c(1, 1, 1), c(-1, -1, -1))), at), c(0.5, 0))
  expect_equal(mean_shift(local_alternative(function(u) u[, 1] - 0.5, 2), at), c(-0.125, 0))
  map <- as.data.frame(excess_map(points, "unit"))
  expect_gt(stats::cor(map$x, map$excess), 0.8)
})
