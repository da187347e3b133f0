\name{long_run_covariance}
\alias{long_run_covariance}
\alias{orthant_test}
\title{The Process of a Dependent Sequence}
\description{
For a stationary sequence in time order, estimates the covariance of
\code{\link{empirical_process}}, and tests that the sequence has the uniform share in each of a
few orthants, chosen beforehand.
}
\usage{
long_run_covariance(x, window = NULL, at, corners = NULL, bandwidth = NULL,
  columns = NULL, crs = NULL, drop_missing = FALSE, drop_outside = FALSE)

orthant_test(x, window = NULL, at, corners = NULL, bandwidth = NULL, columns = NULL,
  crs = NULL, drop_missing = FALSE, drop_outside = FALSE)
}
\arguments{
\item{at}{The points of the orthants, as shares of the sides of the window: a matrix with a row
  each, or on a line a vector.}
\item{corners}{Their corners, each named by a digit per axis with 1 for high, as in \code{"01"}.
  One serves all the points, and one point all the corners. By default the lowest.}
\item{bandwidth}{How many low frequencies to average. By default it is chosen from the length
  and the memory of the sequence.}
\item{x, window, columns, crs, drop_missing, drop_outside}{As in
  \code{\link{csr_test}}.}
}
\value{
A list of the positive semidefinite \code{covariance} and its \code{bandwidth}, which is also
its degrees of freedom; or an \code{htest} that has these and the \code{process}.
}
\examples{
chain <- csr_simulate("ar1", 2000, rho = 0.7, seed = 1)
long_run_covariance(chain, "unit", rbind(c(0.5, 0.5)), c("00", "11"))
orthant_test(chain, "unit", rbind(c(0.5, 0.5)), c("00", "11"))
}
