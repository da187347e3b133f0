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

print(quadrat.test(redwood, nx = 3, ny = 3)$statistic, digits = 12)
print(quadrat.test(vesicles, nx = 4, ny = 4)$statistic, digits = 12)
print(Kest(vesicles, r = c(0, 50, 100), correction = "none")$un, digits = 12)
print(clarkevans(vesicles, correction = "none"), digits = 12)
