# Which labels lie together, and whether subjects differ between groups.

# Gives the `tables` the user's `names` for their codes, and sorts the first by rank.
study_result <- function(found, class, tables, names, title, printed) {
  for (table in tables) {
    rows <- renamed(found[[table]])
    for (key in intersect(names(names), names(rows))) {
      rows[[key]] <- c(names[[key]], NA)[as.integer(rows[[key]]) + 1L]
    }
    found[[table]] <- rows
  }
  ranks <- order(found[[tables[1]]]$rank)
  found$contrasts <- found$contrasts[ranks]
  found[[tables[1]]] <- found[[tables[1]]][ranks, ]
  row.names(found[[tables[1]]]) <- NULL
  found$image_names <- NULL
  structure(tabular(found, class, tables[1], title, found$summary, printed), most = 12)
}

# As one data frame, with each pattern's window under its row's name. The other columns of the
# hyperframe are repeated for each point, and a pattern's marks are the column `marks` or their own.
from_hyperframe <- function(x) {
  needing("spatstat.geom")
  columns <- as.list(x)
  is_pattern <- vapply(columns, function(own) inherits(own[[1]], "ppp"), TRUE)
  if (sum(is_pattern) != 1) refuse("the hyperframe needs exactly one column of planar patterns")
  patterns <- columns[[which(is_pattern)]]
  rows <- rep(seq_along(patterns), vapply(patterns, `[[`, 0, "n"))
  points <- do.call(rbind, lapply(patterns[unique(rows)], as.data.frame))
  others <- lapply(Filter(is.atomic, columns), `[`, rows)
  if (any(names(others) %in% names(points))) {
    refuse("a column of the hyperframe is named like one of its patterns' own; rename it")
  }
  list(
    points = list2DF(c(points, others)), within = factor(row.names(x)[rows], row.names(x)),
    windows = stats::setNames(lapply(patterns, `[[`, "window"), row.names(x)),
    units = units_of(patterns[[1]])
  )
}

# A hyperframe has its own images and windows. So does a pattern, unless it is to have its bounds.
study_sample <- function(x, values, labels, within, window, window_by, own_bounds, columns, ...) {
  own <- if (inherits(x, "hyperframe")) from_hyperframe(x)
  if (!is.null(own)) {
    if (!is.null(within)) refuse("each row of a hyperframe is an image; leave out within")
    x <- own$points
    within <- own$within
    columns <- c("x", "y")
    if (is.null(window) && !isTRUE(own_bounds)) {
      window <- own$windows
      window_by <- TRUE
    }
  }
  if (isTRUE(own_bounds) && is.null(window)) window <- "bounds"
  held <- marked_sample(x, values, labels, within, window, columns, ..., window_by = window_by)
  held$given$own_bounds <- own_bounds
  if (!is.null(own$units)) held$given$units <- own$units
  held
}

csr_pairs <- function(x, labels = NULL, within = NULL, against = c("auto", "others", "window"),
                      window = NULL, window_by = NULL, own_bounds = FALSE, intensity = NULL,
                      scales = NULL, relative = FALSE, columns = NULL, crs = NULL, threads = NULL,
                      drop_missing = FALSE, drop_outside = FALSE) {
  if (is.null(labels)) labels <- if (inherits(x, "hyperframe")) "marks" else marks_of(x)
  if (is.null(labels) || (is.data.frame(labels) && identical(labels, marks_of(x)))) {
    refuse("give labels the name of a column, or a label for each point")
  }
  held <- study_sample(x, NULL, labels, within, window, window_by, own_bounds, columns,
    crs = crs, drop_missing = drop_missing, drop_outside = drop_outside, intensity = intensity
  )
  found <- core("pairs", held$given,
    against = one_of(against), scales = scales, relative = relative, threads = threads
  )
  found$labels <- held$names[unique(found$pairs$label) + 1]
  study_result(
    found, "csr_pairs", c("pairs", "profiles"), list(label = held$names, neighbour = held$names),
    sprintf("Test of which labels lie together (n = %.0f; against the %s)", found$n, found$against),
    c("label", "neighbour", "ratio", "scale", "p.value", "p_holm", "p_bh", "status")
  )
}

csr_cohort <- function(x, values = NULL, labels = NULL, within = NULL, subject = NULL,
                       between = NULL, block = NULL, against = c("auto", "others", "window"),
                       window = NULL, window_by = NULL, own_bounds = FALSE, intensity = NULL,
                       scales = NULL, relative = FALSE, nsim = NULL, seed = NULL, columns = NULL,
                       crs = NULL, threads = NULL, drop_missing = FALSE, drop_outside = FALSE,
                       counts = FALSE, totals = NULL, adjust = NULL) {
  if (is.null(within) && is.null(window_by) && !inherits(x, "hyperframe")) within <- subject
  held <- study_sample(x, values, labels, within, window, window_by, own_bounds, columns,
    crs = crs, drop_missing = drop_missing, drop_outside = drop_outside, intensity = intensity,
    further = list(subject = subject, between = between, block = block), may_be_bare = TRUE,
    totals = totals, adjust = adjust
  )
  found <- core("cohort", held$given,
    counts = counts, column_names = if (!is.null(held$given$read)) held$names,
    against = one_of(against),
    scales = scales, relative = relative, replicates = nsim, seed = seed_of(seed), threads = threads
  )
  names <- list(
    label = held$names, neighbour = held$names, column = held$names,
    subject = if (is.null(subject)) unlist(found$image_names) else held$further$subject$texts,
    group = held$further$between$texts
  )
  found$labels <- held$names[unique(found$shares$label) + 1]
  named_by <- list(pairs = c("label", "neighbour"), values = "column")[[found$effect]]
  question <- if (is.null(between)) "a pattern holds across subjects" else "groups differ"
  study_result(
    found, "csr_cohort", c("comparisons", "effects", "means", "groups", "shares"), names,
    sprintf("Test of whether %s (%.0f subjects, n = %.0f)", question, found$n_subjects, found$n),
    c(named_by, "n_subjects", "scale", "p.value", "p_holm", "p_bh", "p_least", "status")
  )
}
