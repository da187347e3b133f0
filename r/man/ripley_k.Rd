\name{ripley_k}
\alias{ripley_k}
\alias{clark_evans}
\alias{nearest_neighbour_distances}
\title{The Classical Summaries}
\description{
Ripley's K and L, the Clark--Evans ratio, and the distance from each point to its nearest
neighbour, in any dimension.
}
\usage{
ripley_k(x, window = NULL, correction = c("auto", "none", "translation", "isotropic"),
  radii = NULL, columns = NULL, crs = NULL, threads = NULL, drop_missing = FALSE,
  drop_outside = FALSE)

clark_evans(x, window = NULL, columns = NULL, crs = NULL, threads = NULL,
  drop_missing = FALSE, drop_outside = FALSE)

nearest_neighbour_distances(x, columns = NULL, crs = NULL, threads = NULL)
}
\arguments{
\item{correction}{The edge correction of K. \code{"auto"} is translation in a box, and none in a
  polygon.}
\item{radii}{Increasing radii. By default 100, up to a quarter of the shortest side.}
\item{x, window, columns, crs, drop_missing, drop_outside, threads}{As in
  \code{\link{csr_test}}.}
}
\value{
\code{ripley_k} gives a \link{csr_table} whose \code{curves} has \code{r}, \code{k} and
\code{l}. \code{clark_evans} gives the uncorrected ratio and, in a rectangle, that with the
correction of Donnelly.
}
\examples{
points <- csr_simulate("thomas", 100, seed = 1)
clark_evans(points, "unit")
plot(ripley_k(points, "unit"))
}
