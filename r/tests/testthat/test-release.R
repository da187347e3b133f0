# Each release's names, signatures and saved results. That guards against change, not error.
releases <- lapply(Sys.glob(test_path("release-*.rds")), readRDS)
fresh <- suppressWarnings(sample_results())

# In 1.1.0 outlines reached outside the window, which here ends at x + y = 2.
fresh_for <- function(name, saved) {
  current <- fresh[[name]]
  if (name == "spots_in_a_polygon") {
    reach <- vapply(saved$outlines, function(rings) max(rowSums(do.call(rbind, rings))), 0)
    current$outlines[reach > 2 + 1e-9] <- saved$outlines[reach > 2 + 1e-9]
  }
  current
}

# Verdicts of 1.1.0 that misled: by a range of scales that was no size, and by a lack of caveats.
is_corrected <- function(summary) {
  isTRUE(grepl("form clusters or leave gaps at|the samples differ, most clearly", summary))
}

# Elements may be added, and warnings reworded.
expect_kept <- function(released, current, place) {
  if (identical(released, current)) {
    return(succeed())
  }
  expect_identical(class(current), class(released), label = place)
  if (!is.list(released) || is.null(names(released))) {
    return(expect_equal(current, released, tolerance = 1e-9, label = place))
  }
  expect_identical(setdiff(names(released), names(current)), character(), label = place)
  free <- c("warnings", if (is_corrected(released[["summary"]])) "summary")
  for (name in setdiff(names(released), free)) {
    expect_kept(released[[name]], current[[name]], paste0(place, "$", name))
  }
}

# A fresh result without the elements and columns that came later, and with the saved one's verdict.
as_released <- function(current, released) {
  if (!is.list(released) || is.null(names(released))) {
    return(current)
  }
  for (name in setdiff(names(current), names(released))) current[[name]] <- NULL
  for (name in names(Filter(is.list, unclass(released)))) {
    current[[name]] <- as_released(current[[name]], released[[name]])
  }
  if (is_corrected(released[["summary"]])) {
    attributes(current)[c("note", "printed")] <- attributes(released)[c("note", "printed")]
  }
  current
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
      expect_kept(saved, fresh_for(name, saved), name)
      if (is.object(saved)) {
        older <- as_released(fresh_for(name, saved), saved)
        expect_identical(capture.output(saved), capture.output(older), label = name)
      }
      if (inherits(saved, c("csr_test", "csr_table", "csr_excess_map"))) {
        expect_kept(as.data.frame(saved), as.data.frame(fresh_for(name, saved)), name)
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
        older <- as_released(fresh_for(name, saved), saved)
        expect_identical(drawing_of(saved), drawing_of(older), label = name)
      }
    }
  }
})
