\name{local_alternative}
\alias{local_alternative}
\alias{mean_shift}
\alias{directional_shift}
\alias{local_power}
\alias{plocal}
\title{Local Alternatives}
\description{
For the density \eqn{1 + f / \sqrt{n}}{1 + f / sqrt(n)} on the unit cube: the mean of
\code{\link{empirical_process}}, its standardised shift in a direction, the limit of the power,
and the limit law of the statistic.
}
\usage{
local_alternative(f, dim = NULL)

mean_shift(alternative, at, corners = NULL)

directional_shift(alternative, at, corners = NULL, direction)

local_power(alternative, level = 0.05)

plocal(q, alternative, lower.tail = TRUE, log.p = FALSE)
}
\arguments{
\item{f}{It must integrate to 0. Either its values on a grid of equal cells, as an array; or a
  smooth function that takes a matrix with a row per point, and returns a value for each.}
\item{dim}{The number of coordinates of a function, at most 6.}
\item{alternative}{The result of \code{local_alternative}.}
\item{at}{The points of the orthants, as shares of the sides of the window: a matrix with a row
  each, or on a line a vector.}
\item{corners}{Their corners, each named by a digit per axis with 1 for high, as in \code{"01"}.
  One serves all the points, and one point all the corners. By default the lowest.}
\item{direction}{A weight for each orthant.}
\item{level}{The significance level.}
\item{q}{Values of the statistic.}
\item{lower.tail}{Whether the probability is that of the lower tail. Each is computed on its
  own, so a small one keeps its digits.}
\item{log.p}{Whether probabilities are given as natural logs.}
}
\value{
\code{local_alternative} gives an object for the other functions, which give numbers.
}
\examples{
trend <- local_alternative(function(u) 10 * (u[, 1] - 0.5), dim = 2)
mean_shift(trend, rbind(c(0.5, 1)))
local_power(trend)
plocal(0.28, local_alternative(rbind(c(1, 1), c(-1, -1))))
}
