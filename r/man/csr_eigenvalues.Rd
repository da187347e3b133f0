\name{csr_eigenvalues}
\alias{csr_eigenvalues}
\alias{csr_eigenfunction}
\title{The Spectrum of the Statistic}
\description{
The weights of the chi-squares in the limit law, and the functions that go with them.
}
\usage{
csr_eigenvalues(dim, count = 10)

csr_eigenfunction(x, eigenvalue = 1, member = 1)
}
\arguments{
\item{dim}{The number of coordinates.}
\item{count}{How many distinct eigenvalues, from the largest down.}
\item{x}{Points of the unit cube.}
\item{eigenvalue}{A position in that list.}
\item{member}{Which of its functions, up to its multiplicity.}
}
\value{
\code{csr_eigenvalues} gives a data frame of \code{value} and \code{multiplicity}.
\code{csr_eigenfunction} gives the values of a function with mean 0 and variance 1 on the unit
cube.
}
\examples{
csr_eigenvalues(2, 5)
csr_eigenfunction(c(0.25, 0.75))
}
