# Each release's names, signatures and saved results. That guards against change, not error.
releases <- lapply(Sys.glob(test_path("release-*.rds")), readRDS)
fresh <- suppressWarnings(sample_results())

# Elements may be added, and warnings reworded.
expect_kept <- function(released, current, place) {
  expect_identical(class(current), class(released), label = place)
  if (!is.list(released) || is.null(names(released))) {
    return(expect_equal(current, released, tolerance = 1e-9, label = place))
  }
  expect_identical(setdiff(names(released), names(current)), character(), label = place)
  for (name in setdiff(names(released), "warnings")) {
    expect_kept(released[[name]], current[[name]], paste0(place, "$", name))
  }
}

test_that("names and signatures are kept", {
  expect_gt(length(releases), 0)
  current <- public_signatures()
  for (release in releases) {
    for (name in names(release$signatures)) {
      released <- release$signatures[[name]]
      expect_identical(current[[name]][seq_along(released)], released, label = name)
    }
  }
})

test_that("a seed repeats each saved result, which prints and converts as a fresh one does", {
  for (release in releases) {
    for (name in names(release$results)) {
      saved <- release$results[[name]]
      expect_kept(saved, fresh[[name]], name)
      if (is.object(saved)) {
        expect_identical(capture.output(saved), capture.output(fresh[[name]]), label = name)
      }
      if (inherits(saved, c("csr_test", "csr_table", "csr_excess_map"))) {
        expect_kept(as.data.frame(saved), as.data.frame(fresh[[name]]), name)
      }
    }
  }
})

test_that("a saved result draws what a fresh one does", {
  drawing_of <- function(result) {
    file <- tempfile()
    grDevices::postscript(file)
    plot(result)
    grDevices::dev.off()
    readLines(file)
  }
  for (release in releases) {
    for (name in names(release$results)) {
      saved <- release$results[[name]]
      if (inherits(saved, c("csr_test", "csr_table", "csr_excess_map"))) {
        expect_identical(drawing_of(saved), drawing_of(fresh[[name]]), label = name)
      }
    }
  }
})
