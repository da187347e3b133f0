set.seed(1)
places <- cbind(x = runif(250), y = runif(250))
counts <- sapply(c(a = 0, b = 1, c = 0.2), function(slope) rpois(250, 0.2 + slope * places[, 1]))
kind <- sample(c("p", "q"), 250, TRUE)
expected <- csr_marks(places, counts, within = kind, seed = 1)

test_that("the statistic is its definition, and the table is ranked", {
  y <- apply(counts, 2, function(column) column - ave(column, kind))
  weights <- exp(-as.matrix(dist(places, "manhattan")) / expected$profiles$scale[2])
  weights <- weights * outer(kind, kind, "==")
  expect_equal(expected$profiles$statistic[, 2], colSums(y * weights %*% y) / colSums(y^2))
  expect_named(expected$p.value, c("a", "b", "c"))
  expect_identical(as.data.frame(expected)$mark[1], "b")
})

test_that("frames, patterns and sparse matrices give the same", {
  frame <- data.frame(places, counts, kind)
  same <- function(...) expect_identical(csr_marks(..., seed = 1)$p.value, expected$p.value)
  same(frame, "all", within = "kind")
  same(frame, c("a", "b", "c"), within = kind)
  skip_if_not_installed("Matrix")
  sparse <- Matrix::Matrix(counts, sparse = TRUE)
  same(places, sparse, within = kind)
  same(places, methods::as(sparse, "TsparseMatrix"), within = kind)
  holed <- rbind(NA, places)
  suppressWarnings(same(holed, rbind(1, sparse), within = c("p", kind), drop_missing = TRUE))
  skip_if_not_installed("spatstat.geom")
  pattern <- spatstat.geom::ppp(places[, 1], places[, 2], marks = frame[3:6])
  same(pattern, within = "kind", window = "bounds")
})

test_that("a pattern's own marks are labels or values", {
  skip_if_not_installed("spatstat.data")
  skip_if_not_installed("spatstat.geom")
  expect_named(csr_marks(spatstat.data::chorley)$p.value, "larynx")
  amacrine <- spatstat.data::amacrine
  expect_lt(csr_marks(amacrine, alternative = "less")$p.value, 0.001)
  expect_gt(csr_marks(amacrine)$p.value, 0.5)
  expect_lt(csr_marks(spatstat.data::longleaf)$p.value, 0.001)
})

test_that("two samples are two labels", {
  found <- csr_two_sample(places[kind == "p", ], places[kind == "q", ])
  expect_equal(found$profiles$z[1], csr_marks(places, kind)$profiles$z[1])
  expect_match(found$summary, "samples")
  expect_output(print(found), "whether two samples")
  expect_error(csr_two_sample(places, places[, 1]), "same coordinates", class = "cornerstat_error")
})

test_that("what cannot be tested is reported or refused", {
  expect_warning(
    found <- csr_marks(places, cbind(counts[, 2], 1, NA)),
    class = "cornerstat_untested_marks"
  )
  expect_identical(as.data.frame(found)$status, c("tested", "constant", "missing"))
  refuses <- function(words, ...) expect_error(csr_marks(...), words, class = "cornerstat_error")
  refuses("250 points, but marks for 3", places, t(counts))
  refuses("give values or labels", places)
  refuses("no column d", data.frame(places), "d")
  refuses("must all be numbers", places, data.frame(kind))
  frame <- data.frame(x = places[, 1], y = places[, 2], kind)
  refuses("no numbers besides .* to labels", frame, "all")
  refuses("\\(x, y, kind\\)", frame, labels = "knd")
})

test_that("a plot refuses what is no mark, and values that are not one for each point", {
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  holed <- rbind(NA, places)
  values <- cbind(first = c(1, counts[, 1]))
  found <- suppressWarnings(csr_marks(holed, values, drop_missing = TRUE))
  expect_silent(plot(found, values))
  refuses <- function(words, ...) expect_error(plot(found, ...), words, class = "cornerstat_error")
  refuses("no mark second; choose from: first", marks = "second")
  for (wrong in list("first", 1:3, counts[, 1])) refuses("each of the 251 points", wrong)
})

test_that("of two equally common labels the first in sorted order is reported", {
  expect_named(csr_marks(places, rep(c("q", "p"), 125))$p.value, "p")
})

test_that("a table with no rows keeps its columns and their types", {
  none <- csr_spots(places, "unit", nsim = 1, seed = 1) |> suppressWarnings()
  expect_identical(nrow(none$spots), 0L)
  expect_identical(
    lapply(none$spots, class)[1:4],
    list(kind = "character", centre_1 = "numeric", centre_2 = "numeric", scale = "numeric")
  )
})

test_that("spots name the label that they chose", {
  kinds <- ifelse(seq_len(nrow(places)) %% 5 == 0, "rare", "common")
  found <- csr_spots(places, "unit", labels = kinds, nsim = 19, seed = 1)
  expect_identical(found$label, "rare")
  expect_output(print(found), "spots of rare")
})
