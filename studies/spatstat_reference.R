# Prints the figures from spatstat that the tests of the simulators and of the distances use.

suppressMessages(library(spatstat))
set.seed(1)

# The mean and its standard error, of the count and of the mean nearest-neighbour distance.
describe <- function(name, draw, patterns = 4000) {
  values <- replicate(patterns, {
    pattern <- draw()
    c(npoints(pattern), if (npoints(pattern) > 1) mean(nndist(pattern)) else NA)
  })
  centre <- rowMeans(values, na.rm = TRUE)
  error <- apply(values, 1, sd, na.rm = TRUE) / sqrt(patterns)
  cat(name, signif(rbind(centre, error), 5), "\n")
}

fixed_strauss <- rmhmodel(cif = "strauss", par = list(beta = 1, gamma = 0.1, r = 0.08), w = owin())
describe("matern", function() rMatClust(10, 0.08, 10))
describe("thomas", function() rThomas(10, 0.04, 10))
describe("hard core, n = 50", function() rSSI(0.045, 50), 1000)
describe("hard core", function() rHardcore(100, 0.045, expand = FALSE))
describe("strauss", function() rStrauss(100, 0.1, 0.08, expand = FALSE), 1000)
describe("strauss, n = 50", function() {
  control <- list(p = 1, nrep = 5000)
  rmh(fixed_strauss, list(n.start = 50), control, verbose = FALSE)
}, 1000)

distances <- function(name, radii) {
  pattern <- unmark(get(name))
  k <- Kest(pattern, r = c(0, radii), correction = c("none", "translate", "isotropic"))
  cat(name, "\n")
  print(clarkevans(pattern, correction = c("none", "Donnelly")), digits = 15)
  print(as.data.frame(k)[-1, c("r", "un", "trans", "iso")], digits = 15)
}

distances("swedishpines", c(4.734375, 14.390625, 23.296875))
distances("bei", c(24.658203125, 74.951171875, 121.337890625))
for (name in c("redwood", "cells", "lansing")) {
  distances(name, c(0.04931640625, 0.14990234375, 0.24267578125))
}

print(quadrat.test(redwood, nx = 3, ny = 3)$statistic, digits = 12)
print(quadrat.test(vesicles, nx = 4, ny = 4)$statistic, digits = 12)
print(Kest(vesicles, r = c(0, 50, 100), correction = "none")$un, digits = 12)
print(clarkevans(vesicles, correction = "none"), digits = 12)
