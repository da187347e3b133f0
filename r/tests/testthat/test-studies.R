set.seed(1)
cells <- data.frame(
  x = runif(600), y = runif(600), patient = rep(1:6, each = 100),
  type = sample(letters[1:3], 600, TRUE),
  group = rep(c("ill", "well"), each = 300), depth = sample(20:60, 600, TRUE)
)
cells$gene <- rpois(600, cells$depth * cells$x / 40)

test_that("pairs have the signs of spatstat's cross K functions", {
  skip_if_not_installed("spatstat.explore")
  skip_if_not_installed("spatstat.data")
  excess <- function(pattern, label, neighbour, r) {
    own <- spatstat.explore::Kcross(pattern, label, neighbour, c(0, r), correction = "isotropic")
    own$iso[2] / own$theo[2] - 1
  }
  forest <- spatstat.data::lansing
  found <- suppressWarnings(csr_pairs(forest, against = "window"))
  clear <- subset(found$pairs, p.value < 0.05)
  expect_gt(nrow(clear), 5)
  theirs <- mapply(excess, list(forest), clear$label, clear$neighbour, 2 * clear$scale)
  expect_equal(sign(clear$ratio - 1), sign(theirs))
  # The two layers of amacrine cells each keep apart, and are independent of each other.
  layers <- csr_pairs(spatstat.data::amacrine)
  expect_gt(min(layers$pairs$p.value), 0.05)
  expect_lt(max(abs(layers$pairs$ratio - 1)), 0.1)
  expect_lt(abs(excess(spatstat.data::amacrine, "on", "off", 0.1)), 0.1)
})

test_that("a pair's sum is its definition, and it is shown", {
  found <- csr_pairs(cells, "type", within = "patient", scales = c(0.05, 0.1))
  kernel <- exp(-as.matrix(dist(cells[1:2], "manhattan")) / 0.1)
  kernel <- kernel * outer(cells$patient, cells$patient, "==")
  own <- subset(found$profiles, label == "c" & neighbour == "a")
  expect_equal(own$observed[2], sum(kernel[cells$type == "c", cells$type == "a"]))
  expect_match(printed(found), "label neighbour ratio")
  drawn <- drawing(found, c("c", "a"))
  expect_draws(drawn, own$scale, own$ratio)
  expect_true("c around a" %in% words_in(drawn))
  expect_error(plot(found, c("c", "z")), "no c, z to draw", class = "cornerstat_error")
  expect_error(csr_pairs(cells, "group"), "use csr_marks", class = "cornerstat_error")
})

test_that("a hyperframe is a frame of images with their own windows", {
  skip_if_not_installed("spatstat.geom")
  patterns <- lapply(split(cells, cells$patient), function(own) {
    spatstat.geom::ppp(own$x, own$y, marks = factor(own$type))
  })
  held <- spatstat.geom::hyperframe(
    pattern = spatstat.geom::as.solist(patterns), group = rep(c("ill", "well"), each = 3)
  )
  found <- suppressWarnings(csr_cohort(held, labels = "marks", between = "group"))
  expected <- suppressWarnings(
    csr_cohort(cells, labels = "type", subject = "patient", between = "group", window = "unit")
  )
  expect_equal(found$effects, expected$effects)
  expect_equal(unique(found$comparisons$p_least), 0.1)
  expect_identical(found$groups$group, c("ill", "well"))
  own <- subset(found$means, label == "a" & neighbour == "b")
  lines <- drawing(found, c("a", "b"))$C_segments[1:2]
  expect_equal(vapply(lines, function(call) call[[2]], 0), own$mean, ignore_attr = TRUE)
})

test_that("values and clustering are compared, with groups or without", {
  found <- suppressWarnings(csr_cohort(cells, "gene", subject = "patient", totals = "depth"))
  expect_lt(found$comparisons$p.value, 0.05)
  expect_match(printed(found), "gene 6")
  bare <- suppressWarnings(csr_cohort(cells, subject = "patient", between = "group"))
  expect_true("clustering" %in% words_in(drawing(bare)))
})

test_that("adjusted counts are the residuals of lm, and groups are tested apart", {
  root <- sqrt(cells$depth)
  residuals <- stats::lm(cells$gene / root ~ 0 + root + root:cells$patient)$residuals
  found <- suppressWarnings(csr_marks(cells, "gene", totals = "depth", adjust = "patient"))
  expected <- suppressWarnings(csr_marks(cells[1:2], unname(residuals)))
  expect_equal(found$profiles$z, expected$profiles$z, ignore_attr = TRUE)
  apart <- suppressWarnings(csr_marks(cells, c("gene", "depth"), by = "group"))
  expect_named(apart$p.value, c("ill: gene", "well: gene", "ill: depth", "well: depth"))
  expect_true("ill: gene" %in% words_in(drawing(apart)))
  expect_error(csr_marks(cells, "gene", adjust = "type"), "give it to within")
})

test_that("a coordinate may be a covariate too, in a frame or a matrix", {
  frame <- data.frame(x = cells[[1]], y = cells[[2]], z = sin(seq_len(nrow(cells))))
  frame$v <- cos(seq_len(nrow(cells))^2)
  for (table in list(frame, as.matrix(frame))) {
    for (adjust in list("x", c("y", "x"), c("x", "y", "z"))) {
      expect_equal(
        csr_marks(table, "v", adjust = adjust, seed = 1)$profiles,
        csr_marks(frame, "v", adjust = adjust, columns = c("x", "y", "z"), seed = 1)$profiles
      )
    }
    expect_warning(flat <- csr_marks(table, "v", adjust = "z", seed = 1), "z is a covariate")
    named <- csr_marks(frame, "v", adjust = "z", columns = c("x", "y"), seed = 1)
    expect_equal(flat$profiles, named$profiles)
  }
})

test_that("spots of a pattern's labels, and named places", {
  skip_if_not_installed("spatstat.data")
  skip_if_not_installed("spatstat.geom")
  cancers <- spatstat.data::chorley
  found <- csr_spots(cancers,
    labels = cancers$marks, at = c(354.5, 413.6), scales = 1, nsim = 99, seed = 1
  )
  expect_equal(found$places$z, 3.9881100370592697)
  expect_match(printed(found), "A named place stands out")
  expect_draws(drawing(found), 354.5, 413.6)
})

test_that("a blank subject is refused, and a map with no spots draws quietly", {
  set.seed(1)
  cells <- data.frame(x = runif(60), y = runif(60), patient = c("", "a", "b"), value = 1:2)
  expect_error(csr_cohort(cells, subject = "patient"), "subject is blank")
  found <- csr_spots(cells[c("x", "y")], nsim = 19, seed = 1)
  found$spots <- found$spots[0, ]
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  expect_silent(plot(found))
})
