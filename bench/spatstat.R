# Prints the seconds that another package takes for the case named on the command line. Where it
# would take minutes, fewer simulations are timed and scaled to 999.

suppressMessages(library(spatstat))
set.seed(1)

seconds <- function(work) system.time(work)[["elapsed"]]

deviation_test <- function(pattern, nsim) {
  seconds(mad.test(pattern, Lest, nsim = nsim, fix.n = TRUE, verbose = FALSE)) * 1000 / (nsim + 1)
}

cases <- list(
  runifpoint = function() {
    # The flower of cases.cpp.
    angle <- 2 * pi * (0:999) / 1000
    radius <- 1 + 0.3 * sin(7 * angle) + 0.03 * sin(60 * angle)
    flower <- owin(poly = list(x = radius * cos(angle), y = radius * sin(angle)))
    seconds(runifpoint(10000, flower, nsim = 50)) * 999 / 50
  },
  swedishpines = function() deviation_test(swedishpines, 999),
  bei = function() deviation_test(bei, 49),
  energy = function() {
    # The distances are computed once, and then each shuffle costs the same.
    points <- matrix(runif(13000), ncol = 2)
    times <- vapply(c(1, 41), function(shuffles) {
      seconds(energy::eqdist.etest(points, c(3250, 3250), R = shuffles))
    }, 0)
    times[1] + 998 * diff(times) / 40
  },
  nndist = function() {
    pattern <- runifpoint(1e6, warn = FALSE)
    seconds(nndist(pattern))
  }
)
cat(cases[[commandArgs(trailingOnly = TRUE)]]())
