# The table of cases that the command and Python are also tested on.
skip_if_not_installed("sf")

table_in <- function(text, ...) utils::read.csv(text = gsub("; ", "\n", text), ...)

statistic_in <- function(case) {
  # The table's edges are straight in degrees, as files have them.
  was_spherical <- suppressMessages(sf::sf_use_s2(FALSE))
  on.exit(suppressMessages(sf::sf_use_s2(was_spherical)))
  points <- table_in(case$Points)
  if (!is.null(case$System)) {
    points <- sf::st_as_sf(points, coords = seq_along(points), crs = as.integer(case$System))
  }
  window <- case[["Window"]]
  if (!is.null(case$`Window-system`)) {
    window <- sf::st_as_sfc(window, crs = as.integer(case$`Window-system`))
  } else if (isTRUE(grepl(":", window))) {
    window <- as.double(strsplit(window, "[:,]")[[1]])
  }
  flags <- unlist(strsplit(c(case$Flags, ""), " "))
  csr_statistic(points, window,
    crs = case$Crs,
    drop_missing = "drop_missing" %in% flags, drop_outside = "drop_outside" %in% flags
  )
}

cases <- read.dcf(test_path("input-cases.dcf"))
for (row in seq_len(nrow(cases))) {
  case <- as.list(cases[row, !is.na(cases[row, ])])
  test_that(case$Case, {
    if (!is.null(case$Error)) {
      expect_error(statistic_in(case), case$Error, fixed = TRUE, class = "cornerstat_error")
    } else {
      said <- capture_warnings(found <- statistic_in(case))
      expect_equal(found, csr_statistic(as.matrix(table_in(case$Unit, header = FALSE)), "unit"))
      if (is.null(case$Warning)) expect_length(said, 0)
      if (!is.null(case$Warning)) expect_match(toString(said), case$Warning, fixed = TRUE)
    }
  })
}
