\name{empirical_process}
\alias{empirical_process}
\alias{corner_ecdf}
\alias{corner_cdf}
\alias{process_covariance}
\alias{draw_limit_process}
\title{The All-Corners Process}
\description{
An orthant is the box between a corner and a point. These give the shares of uniform points and
of the data in each, their difference times \eqn{\sqrt{n}}{sqrt(n)}, its covariance, and draws
of its Gaussian limit. The window must be a box.
}
\usage{
empirical_process(x, window = NULL, at, corners = NULL, columns = NULL, crs = NULL,
  drop_missing = FALSE, drop_outside = FALSE)

corner_ecdf(x, window = NULL, at, corners = NULL, columns = NULL, crs = NULL,
  drop_missing = FALSE, drop_outside = FALSE)

corner_cdf(at, corners = NULL)

process_covariance(at, corners = NULL)

draw_limit_process(at, corners = NULL, nsim = 1, seed = NULL)
}
\arguments{
\item{at}{The points of the orthants, as shares of the sides of the window: a matrix with a row
  each, or on a line a vector.}
\item{corners}{Their corners, each named by a digit per axis with 1 for high, as in \code{"01"}.
  One serves all the points, and one point all the corners. By default the lowest.}
\item{nsim}{The number of draws.}
\item{x, window, columns, crs, drop_missing, drop_outside, seed}{As in
  \code{\link{csr_test}}.}
}
\value{
A value for each orthant; a matrix, which may be singular; or a row for each draw.
}
\examples{
at <- rbind(c(0.3, 0.6), c(0.5, 0.5))
empirical_process(csr_simulate("uniform", 100), "unit", at, c("00", "11"))
process_covariance(at, c("00", "11"))
draw_limit_process(at, c("00", "11"), nsim = 3)
}
