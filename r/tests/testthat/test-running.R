points <- csr_simulate("trend", 60, slope = 0.5, seed = 1)

test_that("set.seed governs it, and threads change nothing", {
  draw <- function(state, ...) {
    set.seed(state)
    csr_test(points, "unit", ...)
  }
  expect_identical(draw(1, threads = 1), draw(1, threads = 2))
  expect_false(draw(1)$seed == draw(2)$seed)
  expect_identical(draw(3, seed = 9)$p.value, draw(4, seed = 9)$p.value)
})

test_that("a seed gives the command's result", {
  command <- file.path(Sys.getenv("CORNERSTAT_BUILD"), "bin", "cornerstat")
  skip_if_not(file.exists(command), "CORNERSTAT_BUILD does not name a build")
  run <- function(...) utils::read.csv(text = system2(command, c(..., "--format csv"), TRUE))
  file <- tempfile(fileext = ".csv")
  system2(command, c("simulate trend --points 60 --slope 0.5 --seed 1 -o", file))
  expect_equal(as.matrix(utils::read.csv(file)), points, tolerance = 1e-15)
  expect_equal(
    csr_test(points, alternative = "two-sided", seed = 2^53 - 1)$p.value,
    run("test", file, "--alternative two-sided --seed 9007199254740991")$p_value
  )
  expect_equal(
    csr_compare(points, "unit", seed = 1)$tests$p.value,
    run("compare", file, "--window unit --seed 1")$p_value[1:5]
  )
  expect_equal(
    csr_regions(points, grid = c(3, 2), seed = 1)$regions$p_adjusted,
    run("regions", file, "--grid 3x2 --seed 1")$p_adjusted
  )
  expect_equal(
    csr_power("beta", 20, a = 2, seed = 1)$results$power,
    run("power beta --a 2 --points 20 --seed 1")$power
  )
})

test_that("it is safe in forked processes", {
  p_value <- function(seed) csr_test(points, "unit", seed = seed, threads = 2)$p.value
  expected <- lapply(1:4, p_value)
  expect_identical(parallel::mclapply(1:4, p_value, mc.cores = 2), expected)
})

test_that("an interrupt stops a call, and the next one works", {
  child <- parallel::mcparallel(list(
    tryCatch(
      {
        system(paste("(sleep 0.3; kill -INT", Sys.getpid(), ")"), wait = FALSE)
        csr_test(points, "unit", method = "monte-carlo", nsim = 1e9, threads = 2)
      },
      interrupt = function(condition) "interrupted"
    ),
    csr_statistic(points)
  ))
  expect_identical(parallel::mccollect(child)[[1]], list("interrupted", csr_statistic(points)))
})

test_that("an error in the user's function comes through", {
  expect_error(local_alternative(function(u) stop("mine"), dim = 1), "mine")
})

test_that("it keeps to two cores when R CMD check asks", {
  before <- Sys.getenv("_R_CHECK_LIMIT_CORES_")
  on.exit(Sys.setenv("_R_CHECK_LIMIT_CORES_" = before))
  threads_with <- function(limit) {
    Sys.setenv("_R_CHECK_LIMIT_CORES_" = limit)
    vapply(list(NULL, 1, 8), threads_of, 0L)
  }
  expect_identical(threads_with("TRUE"), c(2L, 1L, 2L))
  expect_identical(threads_with("false"), c(0L, 1L, 8L))
  expect_identical(threads_with(""), c(0L, 1L, 8L))
})

test_that("a seed gives the command's scales, spots and marks", {
  command <- file.path(Sys.getenv("CORNERSTAT_BUILD"), "bin", "cornerstat")
  skip_if_not(file.exists(command), "CORNERSTAT_BUILD does not name a build")
  cells <- data.frame(csr_simulate("thomas", 350, sigma = 0.02, seed = 1))
  sparse <- 1 * outer(1:350 %% 87, 0:21, "==")
  file <- tempfile(fileext = ".csv")
  utils::write.csv(cbind(cells, v = sparse), file, row.names = FALSE)
  cells <- utils::read.csv(file)
  agrees <- function(found, keys, ...) {
    call <- c(..., file, "--seed 1 --quiet --format csv")
    expected <- utils::read.csv(text = system2(command, call, TRUE))
    expect_gt(nrow(expected), 1)
    expect_equal(found[names(keys)], expected[keys], ignore_attr = TRUE)
  }
  same <- function(...) stats::setNames(nm = c(...))
  triangle <- "POLYGON ((0 0, 2 0, 0 2, 0 0))"
  window <- paste("--window", shQuote(triangle))
  scales <- csr_scales(cells, triangle, seed = 1)
  expect_identical(scales$nsim, 999)
  agrees(scales$scales, same("scale", "z", "p_upper", "p_lower", "share"), "scales", window)
  agrees(
    csr_spots(cells, triangle, nsim = 99, seed = 1)$spots,
    same("kind", "centre_1", "centre_2", "scale", "ratio", "p_adjusted"),
    "spots --replicates 99", window
  )
  marks <- csr_marks(cells, "all", seed = 1)$marks
  agrees(
    marks[match(names(cells)[-(1:2)], marks$mark), ],
    c(same("effect", "p_bh", "rank"), p.value = "p_value", nsim = "replicates"),
    "marks --values all"
  )
})
