\name{csr_simulate}
\alias{csr_simulate}
\alias{csr_power}
\title{Point Processes and Power}
\description{
Draws a pattern; or finds how often the tests reject such patterns, and how many points they
need.
}
\usage{
csr_simulate(process, n = NULL, window = "unit", ..., dim = NULL, mean_count = NULL,
  seed = NULL, pattern = inherits(window, c("owin", "box3", "boxx")),
  intensity = NULL)

csr_power(process, n = NULL, window = "unit", ..., dim = NULL, tests = "cvm",
  level = 0.05, target = NULL, max_n = NULL, method = c("auto", "monte-carlo",
  "asymptotic"), patterns = 1000, nsim = 9999, seed = NULL, correction = c("auto",
  "none", "translation", "isotropic"), radii = NULL, quadrats = NULL,
  clark_evans_about_one = FALSE, threads = NULL)
}
\arguments{
\item{process}{\code{"uniform"}, \code{"poisson"}, \code{"beta"}, \code{"trend"},
  \code{"matern"}, \code{"thomas"}, \code{"hardcore"}, \code{"strauss"} or \code{"ar1"}.}
\item{n}{The number of points, or for \code{csr_power} several. Without it a pattern has a
  random number.}
\item{window}{A box or a polygon, as in \code{\link{csr_test}}.}
\item{...}{The parameters of the process, by name.}
\item{dim}{The number of coordinates. By default that of the window, or 2.}
\item{mean_count}{The mean of a random number of points, before any inhibition. By default 100.}
\item{intensity}{As in \code{\link{csr_test}}, for \code{"uniform"} and \code{"poisson"}. Its own
  window is then the default.}
\item{pattern}{Whether to return an object of \pkg{spatstat}.}
\item{tests}{Any of \code{"cvm"}, \code{"even-corners"}, \code{"clark-evans"},
  \code{"ripley-l"}, \code{"quadrat"} and \code{"combined"}.}
\item{level}{The significance level.}
\item{target}{The power for which to find the number of points.}
\item{max_n}{Where that search gives up. By default 5000 if simulating, and otherwise a
  billion.}
\item{method}{\code{"asymptotic"} is instant, for \code{"cvm"} against \code{"beta"} or
  \code{"trend"} in a box. \code{"auto"} simulates.}
\item{patterns}{The patterns of the process at each size.}
\item{correction}{The edge correction of K. \code{"auto"} is translation in a box, and none in a
  polygon.}
\item{radii}{Increasing radii. By default 100, up to a quarter of the shortest side.}
\item{quadrats}{The cells per axis for quadrat counts. By default 2 to 5, by the number of
  points.}
\item{clark_evans_about_one}{Whether to test the distance of the Clark--Evans ratio from 1, and
  not both its tails.}
\item{seed, nsim, threads}{As in \code{\link{csr_test}}.}
}
\details{
Lengths are in the units of the window. The defaults are for a volume of 1, and scale with it.
\tabular{ll}{
  poisson \tab \code{restrict}, a window \cr
  beta \tab \code{a} (0.5) and \code{b} (the same), for all axes or for each \cr
  trend \tab \code{slope} (1), for the first axes \cr
  matern \tab \code{parents} (10), \code{offspring} (10), \code{radius} (0.08) \cr
  thomas \tab \code{parents} (10), \code{offspring} (10), \code{sigma} (0.04) \cr
  hardcore \tab \code{radius} (0.045) \cr
  strauss \tab \code{radius} (0.08), \code{gamma} (0.1), \code{sweeps} (30) \cr
  ar1 \tab \code{rho} (0.5)
}
}
\value{
\code{csr_simulate} gives a matrix with a row per point, or a \code{ppp}, \code{pp3} or
\code{ppx}. \code{csr_power} gives a \link{csr_table} with \code{results} at each \code{n}, and
the \code{sample_sizes} that reach the target.
}
\examples{
csr_simulate("thomas", 5, c(0, 96, 0, 100), parents = 8, sigma = 3, seed = 1)
csr_power("strauss", 40, tests = c("cvm", "combined"), patterns = 100, nsim = 199)
csr_power("trend", slope = 0.5, target = 0.8, method = "asymptotic")
}
