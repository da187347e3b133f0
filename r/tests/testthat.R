library(testthat)
library(cornerstat)

test_check("cornerstat")
