\name{excess_map}
\alias{excess_map}
\alias{csr_components}
\title{Where and How Points Depart}
\description{
Two descriptions, with no test. \code{excess_map} is a smooth map that is positive where points
are too many. \code{csr_components} splits the statistic, in a box, over its leading
eigenfunctions: gradients, the centre against the edge, and so on.
}
\usage{
excess_map(x, window = NULL, axes = NULL, resolution = 64, columns = NULL, crs = NULL,
  threads = NULL, drop_missing = FALSE, drop_outside = FALSE,
  intensity = NULL)

csr_components(x, window = NULL, columns = NULL, crs = NULL, threads = NULL,
  drop_missing = FALSE, drop_outside = FALSE)
}
\arguments{
\item{axes}{The axes to project the points on. By default the first two.}
\item{resolution}{The pixels along each.}
\item{x, window, columns, crs, drop_missing, drop_outside, threads,
  intensity}{As in
  \code{\link{csr_test}}.}
}
\value{
\code{excess_map} gives the \code{values} at the \code{centres} of the pixels, the
\code{highest} and \code{lowest} places, and the \code{noise} that random points give.
\code{csr_components} gives a \link{csr_table} with \code{components} and the \code{remainder}.
Both can be printed, plotted and made data frames.
}
\examples{
points <- csr_simulate("beta", 300, a = 1.5, seed = 1)
plot(excess_map(points, "unit"))
csr_components(points, "unit")
}
