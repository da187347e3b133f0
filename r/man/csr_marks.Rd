\name{csr_marks}
\alias{csr_marks}
\alias{csr_two_sample}
\alias{plot.csr_marks}
\title{Are Labels or Values Mixed at Random?}
\description{
\code{csr_marks} keeps the points where they are, and tests whether each mark is spread over them at
random, at many sizes at once. \code{csr_two_sample} tests whether two samples, in any dimension,
are from one distribution.
}
\usage{
csr_marks(x, values = NULL, labels = NULL, within = NULL, window = NULL,
  scales = NULL, relative = FALSE, alternative = c("greater", "less", "two.sided"),
  method = c("auto", "monte-carlo", "asymptotic"), nsim = NULL, seed = NULL,
  columns = NULL, crs = NULL, threads = NULL, drop_missing = FALSE,
  drop_outside = FALSE, by = NULL, counts = FALSE, totals = NULL, adjust = NULL)

csr_two_sample(x, y, scales = NULL, relative = FALSE,
  alternative = c("greater", "less", "two.sided"),
  method = c("auto", "monte-carlo", "asymptotic"), nsim = NULL, seed = NULL,
  columns = NULL, crs = NULL, threads = NULL, drop_missing = FALSE)

\method{plot}{csr_marks}(x, values = NULL, marks = utils::head(x$marks$mark, 5), ...)
}
\arguments{
\item{x, y}{Points, as in \code{\link{csr_test}}. For \code{plot}, a result.}
\item{values}{Numbers with a row per point: a vector, matrix, data frame or sparse matrix, which is
  never made dense. Or the names of columns of the data or its marks, or \code{"all"}. By default a
  pattern's own marks. Rows are paired with the points by position, so the points' row names in
  another order are an error. For \code{plot}, the values to map, by default those of the first mark.}
\item{labels}{Instead of values, a label for each point or a column's name. Each is tested against
  the rest.}
\item{within}{The same for groups, inside which the marks are shuffled. Several names, or a data
  frame, give a group for each combination.}
\item{by}{The same for groups that are each tested on their own, at the same scales. The result then
  has a row for each \code{group} and mark.}
\item{counts, totals}{The values are raw counts, whose means are in proportion to each point's total,
  such as its depth or its population. \code{totals} gives those or names their column, and implies
  \code{counts}. By default they are the sums of the values.}
\item{adjust}{Covariates, as numbers or the names of their columns. What is left after them is tested.}
\item{window}{It only sets the sides of the axes.}
\item{alternative}{\code{"greater"} finds like marks together, and \code{"less"} marks that
  alternate.}
\item{method}{\code{"auto"} shuffles only the marks that rest on too few points for the law.}
\item{nsim}{The number of shuffles. By default 999 to 99999, by their cost.}
\item{scales, relative}{As in \code{\link{csr_scales}}.}
\item{drop_missing}{Also leaves out the points that lack a label, a group, or a value in a column
  that is given alone or by name. In a whole table of values, a column with gaps is not tested.}
\item{seed, columns, crs, threads, drop_outside}{As in \code{\link{csr_test}}.}
\item{marks}{The names of those whose correlation is drawn against scale.}
\item{\dots}{Graphical parameters for the map.}
}
\value{
A \code{\link{csr_table}} with a \code{p.value} for each mark in the order given, and \code{marks}
in order of \code{rank}: the significant first, by \code{effect}. That is Moran's I at
\code{effect_scale}, and \code{correlation} is the same at the \code{scale} with the smallest
p-value. A mark whose \code{status} is \code{"constant"} or \code{"missing"} has \code{NA}.
\code{profiles} has matrices with a row per mark and a column per scale, of which the first is for
the whole window.
}
\examples{
set.seed(1)
points <- csr_simulate("thomas", 300)
result <- csr_marks(points, cbind(noise = rnorm(300), trend = points[, 1] + rnorm(300) / 4))
result
plot(result)
csr_two_sample(matrix(rnorm(450), 150), matrix(rnorm(450, sd = 1.5), 150))$p.value
}
