\name{csr_compare}
\alias{csr_compare}
\title{Several Tests and One P-Value}
\description{
This test beside its even-corner variant, Clark--Evans, Ripley's L and quadrat counts, all on
the same random patterns. The smallest p-value of this test, Clark--Evans and L is calibrated on
them too. The coordinates must be planar, and in one unit.
}
\usage{
csr_compare(x, window = NULL, nsim = 999, seed = NULL,
  correction = c("auto", "none", "translation", "isotropic"), radii = NULL,
  quadrats = NULL, clark_evans_about_one = FALSE, columns = NULL, crs = NULL,
  threads = NULL, drop_missing = FALSE, drop_outside = FALSE)
}
\arguments{
\item{correction}{The edge correction of K. \code{"auto"} is translation in a box, and none in a
  polygon.}
\item{radii}{Increasing radii. By default 100, up to a quarter of the shortest side.}
\item{quadrats}{The cells per axis for quadrat counts. By default 2 to 5, by the number of
  points.}
\item{clark_evans_about_one}{Whether to test the distance of the Clark--Evans ratio from 1, and
  not both its tails.}
\item{x, window, nsim, seed, columns, crs, drop_missing, drop_outside, threads}{As in
  \code{\link{csr_test}}.}
}
\value{
A \link{csr_table} with \code{tests}, \code{p_combined}, the \code{evidence} at the 5\% level,
\code{clark_evans}, and \code{ripley} with its global envelope, which \code{plot} draws.
}
\examples{
result <- csr_compare(csr_simulate("hardcore", 80, seed = 1), "unit", seed = 1)
result
plot(result)
}
