\name{pcsr}
\alias{pcsr}
\alias{dcsr}
\alias{qcsr}
\alias{rcsr}
\title{The Null Law of the Statistic}
\description{
The distribution function, density, quantiles and draws of the statistic for random points in a
box.
}
\usage{
pcsr(q, dim, n = Inf, window = c("unit", "bounds"), lower.tail = TRUE, log.p = FALSE)

dcsr(x, dim, n = Inf, window = c("unit", "bounds"), log = FALSE)

qcsr(p, dim, n = Inf, window = c("unit", "bounds"), lower.tail = TRUE, log.p = FALSE)

rcsr(nn, dim, n = Inf, window = c("unit", "bounds"), seed = NULL, threads = NULL)
}
\arguments{
\item{q}{Values of the statistic.}
\item{dim}{The number of coordinates.}
\item{n}{The number of points, or \code{Inf} for the limit.}
\item{window}{\code{"unit"} for any known box, and \code{"bounds"} for the bounds of the data.}
\item{lower.tail}{Whether the probability is that of the lower tail. Each is computed on its
  own, so a small one keeps its digits.}
\item{log.p}{Whether probabilities are given as natural logs.}
\item{x}{The same.}
\item{log}{Whether to give the log of the density.}
\item{p}{Probabilities.}
\item{nn}{The number of draws.}
\item{seed, threads}{As in \code{\link{csr_test}}.}
}
\details{
For finite \code{n} the limit law is corrected to the exact mean, variance and skewness, with a
warning where its accuracy has not been shown. \code{rcsr} then gives the statistics of random
patterns, and is exact. \code{qcsr} and \code{dcsr} do not go past the range of a double, even
in logs.
}
\value{
A numeric vector.
}
\examples{
qcsr(c(0.9, 0.95, 0.99), dim = 2)
pcsr(7.43, dim = 2, lower.tail = FALSE, log.p = TRUE)
mean(rcsr(1000, dim = 3, n = 50))
}
