# Whether labels or values are spread over the points at random.

is_labels <- function(values) is.factor(values) || (is.character(values) && is.null(dim(values)))

# The core's block of columns from `first` on, which counts from 0. Sparse ones stay sparse.
block_reader <- function(values) {
  is_sparse <- inherits(values, "dgCMatrix")
  stored <- if (is_sparse) length(values@x) else prod(dim(values))
  per_block <- max(1, floor(ncol(values) / max(1, stored / 2^20)))
  function(first) {
    at <- seq(first + 1, min(first + per_block, ncol(values)))
    if (!is_sparse) {
      block <- if (is.data.frame(values)) unlist(values[at], use.names = FALSE) else values[, at]
      return(list(values = as.double(block), ends = nrow(values) * as.double(seq_along(at))))
    }
    ends <- values@p[at + 1] - values@p[at[1]]
    used <- values@p[at[1]] + seq_len(max(ends))
    list(values = values@x[used], rows = values@i[used], ends = ends)
  }
}

# As a matrix, a dgCMatrix or a data frame. `table` has the columns that `values` may name.
values_of <- function(values, table, besides) {
  if (!is.null(dim(table))) table <- as.data.frame(table)
  if (identical(values, "all")) {
    values <- setdiff(names(Filter(is.numeric, as.list(table))), besides)
    if (length(values) == 0) {
      refuse("there are no numbers besides the coordinates; give a column to labels")
    }
  }
  if (is.character(values)) {
    absent <- setdiff(values, names(table))
    if (length(absent) > 0) {
      refuse("there is no column ", absent[1], "; choose from: ", toString(names(table)))
    }
    values <- table[values]
  }
  if (inherits(values, "sparseMatrix")) {
    return(Reduce(methods::as, c("dMatrix", "generalMatrix", "CsparseMatrix"), values))
  }
  if (!is.data.frame(values)) values <- as.matrix(values)
  is_numbers <- function(column) is.numeric(column) || is.logical(column)
  if (!all(vapply(if (is.data.frame(values)) values else list(values), is_numbers, TRUE))) {
    refuse("values must all be numbers; give any others to labels")
  }
  values
}

# `names` are those of the columns of values, or of the labels' codes.
marks_result <- function(found, names, groups = NULL) {
  rows <- renamed(found$marks)
  rows$mark <- names <- if (anyNA(rows$label)) names else names[rows$label + 1]
  first <- c(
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
    printed = c("mark", "effect", "p.value", "p_holm", "p_bh", "scale", "correlation", "status")
  )
  structure(result, most = 20)
}

# Settles which of `values` and `labels` was meant.
chosen_marks <- function(x, table, values, labels) {
  if (!is.null(values) && !is.null(labels)) refuse("give either values or labels, and not both")
  if (is.null(values) && is.null(labels)) values <- own_marks(x, table)
  if (is_labels(values) && length(values) == NROW(if (is.null(table)) x else table)) {
    return(list(labels = values))
  }
  list(values = values, labels = labels)
}

own_marks <- function(x, table) {
  if (!inherits(x, c("ppp", "ppx")) || is.null(table)) refuse("give values or labels to test")
  if (is.null(dim(table))) table else "all"
}

csr_marks <- function(x, values = NULL, labels = NULL, within = NULL, window = NULL, scales = NULL,
                      relative = FALSE, alternative = c("greater", "less", "two.sided"),
                      method = c("auto", "monte-carlo", "asymptotic"), nsim = NULL, seed = NULL,
                      columns = NULL, crs = NULL, threads = NULL, drop_missing = FALSE,
                      drop_outside = FALSE) {
  table <- marks_of(x)
  chosen <- chosen_marks(x, table, values, labels)
  values <- chosen$values
  labels <- chosen$labels
  named <- function(value) if (is.character(value) && length(value) != NROW(table)) value
  aside <- c(named(within), named(labels), if (!identical(values, "all")) named(values))
  sample <- sample_of(x, window, columns, crs, drop_missing, drop_outside, aside)
  groups <- if (!is.null(within)) coded(labels_of(x, within), unique)
  if (is.null(values)) {
    labels <- coded(labels_of(x, labels))
    marks <- list(codes = labels$codes)
  } else {
    values <- values_of(values, table, c(sample$columns, aside))
    marks <- list(count = ncol(values), read = block_reader(values))
  }
  count <- NROW(if (is.null(values)) labels$codes else values)
  if (count != nrow(sample$points)) {
    refuse("there are ", nrow(sample$points), " points, but marks for ", count, "; give a row each")
  }
  found <- core("marks", c(sample, marks),
    labels = groups$codes, within = if (length(within) == 1) within, scales = scales,
    relative = relative, alternative = alternative_of(alternative), method = one_of(method),
    replicates = nsim, seed = seed_of(seed), threads = threads
  )
  names <- if (is.null(values)) as.character(labels$distinct) else colnames(values, FALSE, "")
  marks_result(found, names, label_text(groups$distinct))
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
