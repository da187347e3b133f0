# What people see of a result.

printed <- function(result) gsub(" +", " ", paste(utils::capture.output(result), collapse = " "))

# The arguments of each call that a plot made to one of base graphics' routines, such as "rect".
drawing <- function(result, ...) {
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  grDevices::dev.control("enable")
  plot(result, ...)
  calls <- lapply(grDevices::recordPlot()[[1]], function(entry) as.list(entry[[2]]))
  split(lapply(calls, `[`, -1), vapply(calls, function(call) toString(call[[1]]["name"]), ""))
}

# All the text in those.
words_in <- function(drawn) rapply(drawn, identity, "character", how = "unlist")

# The points and curves in those, each with its x and y.
curves_in <- function(drawn) lapply(drawn$C_plotXY, function(call) call[[1]][c("x", "y")])

expect_draws <- function(drawn, x, y) {
  is_it <- function(curve) isTRUE(all.equal(curve, list(x = x, y = y), check.attributes = FALSE))
  testthat::expect_true(any(vapply(curves_in(drawn), is_it, TRUE)))
}
