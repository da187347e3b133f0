\name{csr_statistic}
\alias{csr_statistic}
\alias{corner_statistics}
\title{The Statistic Alone}
\description{
The mean, over the corners of the window, of the Cramer--von Mises statistic with that corner as
the origin; and in a box, that of each corner.
}
\usage{
csr_statistic(x, window = NULL, algorithm = c("auto", "direct", "recursive"),
  columns = NULL, crs = NULL, threads = NULL, drop_missing = FALSE, drop_outside = FALSE,
  intensity = NULL)

corner_statistics(x, window = NULL, columns = NULL, crs = NULL, threads = NULL,
  drop_missing = FALSE, drop_outside = FALSE)
}
\arguments{
\item{algorithm}{Both are exact, and \code{"auto"} picks the faster.}
\item{x, window, columns, crs, drop_missing, drop_outside, threads,
  intensity}{As in
  \code{\link{csr_test}}.}
}
\value{
\code{csr_statistic} gives a number. \code{corner_statistics} gives a \link{csr_table} with
\code{statistic}, \code{even_corners}, \code{odd_corners} and, up to 16 dimensions,
\code{corners}. A corner is named by a digit per axis, with 1 for high.
}
\examples{
points <- rbind(c(0.1, 0.2), c(0.4, 0.5), c(0.7, 0.1), c(0.2, 0.6))
csr_statistic(points, "unit")
corner_statistics(points, "unit")
}
