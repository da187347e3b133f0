\name{csr_pairs}
\alias{csr_pairs}
\alias{plot.csr_pairs}
\title{Which Labels Lie Together, and Which Apart?}
\description{
Tests every ordered pair of labels, at several sizes at once. It asks whether there is more of one
label around the points of another, its neighbour. Each label may cluster by itself.
}
\usage{
csr_pairs(x, labels = NULL, within = NULL, against = c("auto", "others", "window"),
  window = NULL, window_by = NULL, own_bounds = FALSE, intensity = NULL,
  scales = NULL, relative = FALSE, columns = NULL, crs = NULL, threads = NULL,
  drop_missing = FALSE, drop_outside = FALSE)

\method{plot}{csr_pairs}(x, pair = NULL, ...)
}
\arguments{
\item{x}{Points, as in \code{\link{csr_test}}, or a hyperframe of patterns. For \code{plot}, a result.}
\item{labels}{A label for each point, or a column's name. By default a pattern's own marks. There may
  be 256 distinct ones.}
\item{within}{The same for images or regions. No pair across two counts, and their evidence is pooled.}
\item{against}{\code{"others"} compares a neighbour with all the points of other labels.
  \code{"window"} compares it with random places, and needs the true window. \code{"auto"} takes the
  others if there are any.}
\item{window, window_by, own_bounds}{One window for every image, or as in \code{\link{csr_test_by}}.}
\item{scales, relative}{As in \code{\link{csr_scales}}. By default the scales double from half the
  spacing to four times it.}
\item{intensity, columns, crs, threads, drop_missing, drop_outside}{As in \code{\link{csr_test}}.}
\item{pair}{The label and the neighbour whose ratio is drawn against scale. By default the first.}
\item{\dots}{Graphical parameters for the matrix.}
}
\value{
A \code{\link{csr_table}} with \code{pairs} in order of \code{rank}. Each has its \code{ratio} of
observed to expected at its clearest \code{scale}, one \code{p.value} for all the scales, and that
adjusted as \code{p_holm} and \code{p_bh}. A pair whose \code{status} is not \code{"tested"} has
\code{NA}. \code{profiles} has each pair at every scale, with \code{z} and \code{z_shuffled}.
}
\examples{
set.seed(1)
hosts <- matrix(runif(600), 300)
points <- rbind(hosts, hosts + rnorm(600, sd = 0.01), matrix(runif(600), 300))
result <- csr_pairs(points, rep(c("host", "guest", "other"), each = 300))
result
plot(result, c("host", "guest"))
}
