# Prints the p-value of spatstat's studpermu.test for each trial in a CSV from tissues.py.

suppressMessages(library(spatstat))
set.seed(1)
arguments <- commandArgs(trailingOnly = TRUE)
cells <- read.csv(arguments[1])
summary_of <- if (arguments[2] == "Kest") Kest else function(x, ...) Kcross(x, "a", "b", ...)

for (trial in split(cells, cells$trial)) {
  subjects <- split(trial[trial$type != "c", ], ~subject)
  patterns <- lapply(subjects, function(own) {
    ppp(own$x, own$y, window = square(own$side[1]), marks = factor(own$type), check = FALSE)
  })
  groups <- factor(vapply(subjects, function(own) own$group[1], 0))
  held <- hyperframe(pattern = as.solist(patterns), group = groups)
  found <- studpermu.test(held, pattern ~ group,
    summaryfunction = summary_of, rinterval = c(0, 0.12), nperm = 199, correction = "isotropic"
  )
  cat(found$p.value, "\n")
}
