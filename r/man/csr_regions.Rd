\name{csr_regions}
\alias{csr_regions}
\title{The Statistic Region by Region}
\description{
Splits the statistic over a grid, several grids or boxes, with max-T p-values.
}
\usage{
csr_regions(x, window = NULL, grid = NULL, boxes = list(), studentise = FALSE,
  step_down = FALSE, nsim = 9999, seed = NULL, columns = NULL, crs = NULL, threads = NULL,
  drop_missing = FALSE, drop_outside = FALSE,
  intensity = NULL)
}
\arguments{
\item{grid}{The cells along each axis, or one number for all; or a list of such, for several
  scales. With no grid and no boxes it is 4 by 4 in the plane.}
\item{boxes}{A list of boxes, each written like a window.}
\item{studentise}{Whether to compare each region in units of its own null spread, which is
  better if they differ in size.}
\item{step_down}{Whether to step down, and not compare every region with the largest of all.}
\item{x, window, nsim, seed, columns, crs, drop_missing, drop_outside, threads,
  intensity}{As in
  \code{\link{csr_test}}.}
}
\details{
The adjustment is weak: it limits false findings only if all the points are random, and only for
regions chosen before seeing the data. A large contribution marks where the cumulative
distributions differ, which need not be where points are in excess. For that see
\code{\link{excess_map}}.
}
\value{
A \link{csr_table} whose \code{regions} has the \code{grid} (\code{NA} for a box), the
\code{index} and bounds on each axis, the \code{contribution}, \code{p_adjusted}, and the
\code{count} of points beside the \code{expected} one. \code{plot(result, grid = 2)} draws the
second grid, or past the last the boxes.
}
\examples{
points <- csr_simulate("trend", 300, slope = 1.5, seed = 1)
result <- csr_regions(points, "unit", grid = c(3, 2), nsim = 999)
result
plot(result)
}
