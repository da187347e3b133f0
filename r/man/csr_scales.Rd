\name{csr_scales}
\alias{csr_scales}
\alias{csr_scales_by}
\alias{csr_spots}
\title{At What Size, and Where, a Pattern Departs}
\description{
\code{csr_scales} tests complete spatial randomness at many sizes at once, and says at which it
fails. \code{csr_scales_by} does so for each group in one common window. \code{csr_spots} finds the
hot and cold spots, in one to three dimensions.
}
\usage{
csr_scales(x, window = NULL, scales = NULL, relative = FALSE,
  method = c("auto", "monte-carlo", "asymptotic"), nsim = NULL, seed = NULL,
  jitter = FALSE, rounding = c("auto", "nearest", "down", "up"), columns = NULL,
  crs = NULL, threads = NULL, drop_missing = FALSE, drop_outside = FALSE,
  intensity = NULL, step = NULL, covariates = NULL, classes = NULL, trend = NULL)

csr_scales_by(x, by = NULL, window = NULL, scales = NULL, relative = FALSE,
  method = c("auto", "monte-carlo", "asymptotic"), nsim = NULL, seed = NULL,
  jitter = FALSE, rounding = c("auto", "nearest", "down", "up"), columns = NULL,
  crs = NULL, threads = NULL, drop_missing = FALSE, drop_outside = FALSE,
  intensity = NULL, window_by = NULL, step = NULL, own_bounds = FALSE,
  covariates = NULL, classes = NULL, trend = NULL)

csr_spots(x, window = NULL, scales = NULL, relative = FALSE, level = 0.05, nsim = NULL,
  seed = NULL, jitter = FALSE, rounding = c("auto", "nearest", "down", "up"),
  columns = NULL, crs = NULL, threads = NULL, drop_missing = FALSE,
  drop_outside = FALSE, intensity = NULL, step = NULL, labels = NULL, label = NULL,
  values = NULL, totals = NULL, within = NULL, at = NULL,
  covariates = NULL, classes = NULL, trend = NULL)
}
\arguments{
\item{scales}{Lengths in the data's units, or in kilometres for longitude and latitude. By default
  a ladder from the size of the window and the spacing of the points.}
\item{relative}{Whether to measure each axis as a share of its side, for axes of unlike units.}
\item{nsim}{The number of random patterns to simulate. By default 9999 for \code{csr_scales} and 999
  for \code{csr_spots}, and fewer where they are slow.}
\item{level}{The chance that random points have any spot at all.}
\item{labels, label}{A label for each point or a column's name, and the one to look for: by default
  the rarer of two. The spots are then where it is common or rare, given where the points are.}
\item{values, totals}{The same for one column of numbers. With \code{totals} they are counts of
  cases, among that many people at each place.}
\item{within}{Strata, such as age groups, inside which the marks are shuffled.}
\item{at}{A place that was named beforehand, or a row for each of several. Only they are then tested.}
\item{by, window_by, own_bounds}{As in \code{\link{csr_test_by}}.}
\item{x, window, method, seed, jitter, rounding, columns, crs, threads, drop_missing,
  drop_outside,
  intensity, step, covariates, classes, trend}{As in \code{\link{csr_test}}.}
}
\details{
A lattice that would pass for clustering, such as whole pixels, is allowed for with a warning: by
leaving out the finest of the default scales, or else by jittering.
}
\value{
A \code{\link{csr_table}} with one \code{p.value} for all the scales, and a \code{summary} in words.
Any \code{fit} is as for \code{\link{csr_test}}.

That of \code{csr_scales} has \code{findings}, and \code{scales} with a row for the whole window and
then for each scale. A row's tails do not allow for the other scales, and its band does. Clusters
of one size raise \code{z} at every scale, so take sizes from each scale's \code{share}. That of
\code{csr_scales_by} has \code{groups}, and each tested group's own in \code{results}.

That of \code{csr_spots} has \code{spots}, each with its centre, scale, ratio of observed to
expected, adjusted p-value and bounds. In the plane \code{outlines} has each one's rings. With
\code{at}, \code{places} has those at each scale. For marks, \code{strongest} is the strongest place,
whether or not it is significant, and \code{label} is any label that was looked for.
}
\examples{
set.seed(1)
points <- csr_simulate("thomas", 150, sigma = 0.02)
result <- csr_scales(points, "unit", nsim = 999)
result
plot(result)
plot(csr_spots(points, "unit", nsim = 199))
}
