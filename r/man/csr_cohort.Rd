\name{csr_cohort}
\alias{csr_cohort}
\alias{plot.csr_cohort}
\title{Do Patients, Animals or Plots Differ Between Groups?}
\description{
Measures an effect in each subject, and permutes the groups among the subjects. It compares every
pair of \code{labels}, or each column of \code{values}, or with neither the points' own clustering.
}
\usage{
csr_cohort(x, values = NULL, labels = NULL, within = NULL, subject = NULL,
  between = NULL, block = NULL, against = c("auto", "others", "window"),
  window = NULL, window_by = NULL, own_bounds = FALSE, intensity = NULL,
  scales = NULL, relative = FALSE, nsim = NULL, seed = NULL, columns = NULL,
  crs = NULL, threads = NULL, drop_missing = FALSE, drop_outside = FALSE,
  counts = FALSE, totals = NULL, adjust = NULL)

\method{plot}{csr_cohort}(x, comparison = NULL, ...)
}
\arguments{
\item{x}{Points, as in \code{\link{csr_test}}. Or a hyperframe, in which each row is an image with its
  own window: names then refer to its columns, and \code{"marks"} to its patterns' marks. For
  \code{plot}, a result.}
\item{values, labels}{As in \code{\link{csr_marks}}, but there are none by default.}
\item{within}{Each point's image, or the names of their columns. Images of different subjects are
  different, whatever their names.}
\item{subject}{The same for patients, animals or plots. By default each image is one.}
\item{between}{Their groups. With none, it asks whether the effect holds across the subjects.}
\item{block}{Groups are then permuted only inside these, such as batches. For two tissues from each
  patient, give the patients.}
\item{against, window, window_by, own_bounds, scales, relative}{As in \code{\link{csr_pairs}}.}
\item{counts, totals, adjust}{As in \code{\link{csr_marks}}. Each image has its own slopes.}
\item{nsim}{The number of permutations. By default 9999, and more where many comparisons need them.}
\item{intensity, seed, columns, crs, threads, drop_missing, drop_outside}{As in \code{\link{csr_test}}.}
\item{comparison}{The label and the neighbour, or the column, whose subjects are drawn. By default
  the first.}
\item{\dots}{Graphical parameters for the matrix of pairs.}
}
\value{
A \code{\link{csr_table}} with \code{comparisons} in order of \code{rank}. Each has its
\code{n_subjects}, one \code{p.value} for all the scales, that adjusted as \code{p_holm} and
\code{p_bh}, and the least that the design allows as \code{p_least}. \code{effects} has a row for each
subject, comparison and scale, for your own models. \code{means} has each group's weighted mean, and
\code{groups} and \code{shares} say what the groups are made of.
}
\examples{
set.seed(1)
kinds <- rep(c("uniform", "thomas"), each = 5)
points <- do.call(rbind, lapply(kinds, csr_simulate, 200))
result <- csr_cohort(points, subject = rep(1:10, each = 200), between = rep(kinds, each = 200))
result
plot(result)
}
