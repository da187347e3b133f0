# Whether labels or values are spread over the points at random.

# What the rows are called in `p.value` and `profiles`.
mark_keys <- function(rows) paste0(rows$group, if (!is.null(rows$group)) ": ", rows$mark)

# `names` are those of the columns of values, or of the labels' codes.
marks_result <- function(found, names, groups = NULL) {
  rows <- renamed(found$marks)
  is_by <- !anyNA(rows$group)
  each <- length(unique(rows$group))
  rows$mark <- if (anyNA(rows$label)) rep(names, each = each) else names[rows$label + 1]
  rows$group <- if (is_by) groups[rows$group + 1]
  names <- mark_keys(rows)
  found$adjusted_for <- unlist(found$adjusted_for)
  first <- c(
    if (is_by) "group",
    "mark", "rank", "effect", "p.value", "log10_p.value", "p_holm", "p_bh", "scale", "correlation",
    "nonzero", "nsim", "method", "status"
  )
  found$p_value <- stats::setNames(rows$p.value, names)
  for (key in setdiff(names(found$profiles), "scale")) rownames(found$profiles[[key]]) <- names
  found$marks <- rows[order(rows$rank), setdiff(c(first, names(rows)), "label")]
  row.names(found$marks) <- NULL
  found$rows <- found$rows + 1
  if (!is.null(found$shown_group)) found$shown_group <- groups[found$shown_group + 1]
  claim <- "marks are mixed at random"
  if (!is.null(found$caveat)) claim <- "two samples are from one distribution"
  title <- sprintf("Test of whether %s (n = %.0f)", claim, found$n)
  result <- tabular(found, "csr_marks", "marks", title, found$summary,
    printed = c(
      if (is_by) "group", "mark", "effect", "p.value", "p_holm", "p_bh", "scale", "correlation",
      "status"
    )
  )
  structure(result, most = 20)
}

csr_marks <- function(x, values = NULL, labels = NULL, within = NULL, window = NULL, scales = NULL,
                      relative = FALSE, alternative = c("greater", "less", "two.sided"),
                      method = c("auto", "monte-carlo", "asymptotic"), nsim = NULL, seed = NULL,
                      columns = NULL, crs = NULL, threads = NULL, drop_missing = FALSE,
                      drop_outside = FALSE, by = NULL, counts = FALSE, totals = NULL,
                      adjust = NULL) {
  held <- marked_sample(x, values, labels, within, window, columns, crs, drop_missing, drop_outside,
    further = list(by = by), totals = totals, adjust = adjust
  )
  found <- core("marks", held$given,
    counts = counts,
    scales = scales, relative = relative, alternative = alternative_of(alternative),
    method = one_of(method), replicates = nsim, seed = seed_of(seed), threads = threads
  )
  marks_result(found, held$names, if (is.null(by)) held$groups else held$further$by$texts)
}

csr_two_sample <- function(x, y, scales = NULL, relative = FALSE,
                           alternative = c("greater", "less", "two.sided"),
                           method = c("auto", "monte-carlo", "asymptotic"), nsim = NULL,
                           seed = NULL, columns = NULL, crs = NULL, threads = NULL,
                           drop_missing = FALSE) {
  samples <- lapply(list(x, y), sample_of, "bounds", columns, crs, drop_missing)
  found <- core("marks", samples[[1]],
    second = samples[[2]], scales = scales, relative = relative,
    alternative = alternative_of(alternative), method = one_of(method), replicates = nsim,
    seed = seed_of(seed), threads = threads
  )
  marks_result(found, c("x", "y"))
}
