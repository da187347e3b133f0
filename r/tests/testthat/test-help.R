test_that("the help has every function, with its arguments as they are", {
  for (check in list(tools::undoc, tools::codoc, tools::checkDocFiles)) {
    expect_identical(format(check("cornerstat")), character())
  }
})
