# Points with marks: from what the user holds to the core's arguments.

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
    values <- if (is.data.frame(table)) flat_frame(table)
    values <- Filter(is.numeric, as.list(values)[!names(values) %in% besides])
    if (length(values) == 0) {
      refuse("there are no numbers besides the coordinates; give a column to labels")
    }
    values <- list2DF(values)
  }
  if (is.character(values)) values <- columns_named(table, values)
  if (inherits(values, "sparseMatrix")) {
    return(Reduce(methods::as, c("dMatrix", "generalMatrix", "CsparseMatrix"), values))
  }
  values <- if (is.data.frame(values)) flat_frame(values) else as.matrix(plain(values))
  is_numbers <- function(column) is.numeric(column) || is.logical(column)
  if (!all(vapply(if (is.data.frame(values)) values else list(values), is_numbers, TRUE))) {
    refuse("values must all be numbers; give any others to labels")
  }
  values
}

# The rows that lack a value in some column, from 0.
gaps_in <- function(values) {
  if (inherits(values, "dgCMatrix")) {
    return(values@i[is.na(values@x)])
  }
  which(rowSums(is.na(values)) > 0) - 1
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

require_row_each <- function(points, marks) {
  if (NROW(marks) != points) {
    remedy <- "give a row each"
    if (NCOL(marks) == points) remedy <- "it has a column for each point, so transpose it with t()"
    refuse("there are ", points, " points, but marks for ", NROW(marks), "; ", remedy)
  }
}

# Points with their `values` or `labels`, in the groups `within`: the arguments that are `given` to
# the core, the `names` of the columns of values or of the labels' codes, and those of the `groups`.
marked_sample <- function(x, values, labels, within, window, columns, crs, drop_missing,
                          drop_outside, further = list(), may_be_bare = FALSE, totals = NULL,
                          adjust = NULL, ...) {
  if (inherits(x, "SpatVector")) x <- as_sf(x)
  table <- marks_of(x)
  further <- Filter(Negate(is.null), further)
  paired <- c(list(labels = labels, within = within, totals = totals, adjust = adjust), further)
  notes <- do.call(doubts_of_order, c(list(x, values = values), paired))
  is_bare <- may_be_bare && is.null(values) && is.null(labels)
  chosen <- if (!is_bare) chosen_marks(x, table, values, labels)
  wanted <- if (!identical(chosen$values, "all")) named_columns(chosen$values, table)
  paired["labels"] <- list(chosen$labels)
  named <- lapply(paired, named_columns, table)
  adjusted <- c(named$totals, named$adjust)
  aside <- c(unlist(named[!names(named) %in% c("totals", "adjust")], use.names = FALSE), wanted)
  given <- sample_of(x, window, columns, crs, drop_missing, drop_outside, aside,
    notes = notes, adjusted = adjusted, ...
  )
  aside <- c(aside, adjusted)
  further <- lapply(further, coded, table = table, keeps_gaps = drop_missing)
  for (key in names(further)) {
    require_row_each(nrow(given$points), further[[key]]$codes)
    given[c(key, paste0(key, "_names"))] <- further[[key]][c("codes", "texts")]
  }
  groups <- if (!is.null(within)) coded(table, within, drop_missing, unique)
  marks <- if (!is_bare) coded_marks(chosen, table, given, aside, drop_missing, length(wanted) > 0)
  gaps <- c(groups$gaps, marks$gaps, unlist(lapply(further, `[[`, "gaps"), use.names = FALSE))
  numbers <- adjustment_of(table, totals, adjust, nrow(given$points), drop_missing)
  more <- list(within = paste(groups$titles, collapse = ","), unmarked = c(gaps, numbers$gaps))
  more <- c(more, numbers$given)
  list(
    given = c(given, marks$given, as_groups(groups), more), names = marks$names,
    groups = groups$texts, further = further
  )
}

# Each of the two is the names of columns, or numbers with a row for each point.
adjustment_of <- function(table, totals, adjust, n, drop_missing) {
  columns_of <- function(given, argument) {
    if (is.null(given)) {
      return(list())
    }
    own <- if (is.character(given)) columns_named(table, given) else as.data.frame(given)
    require_row_each(n, own)
    is_unnamed <- is.null(colnames(given)) && !is.character(given)
    if (is_unnamed) names(own) <- paste(argument, seq_along(own))
    text <- names(Filter(function(column) !is.numeric(column) && !is.logical(column), own))
    if (length(text) > 0) {
      refuse(text[1], " does not hold numbers; if it has categories, give it to within")
    }
    lapply(flat_frame(own), as.double)
  }
  totals <- columns_of(totals, "totals")
  adjust <- columns_of(adjust, "adjust")
  if (length(totals) > 1) refuse("totals must be one column, or have a number for each point")
  list(
    given = list(
      totals = unlist(totals, use.names = FALSE), adjust = if (length(adjust) > 0) unname(adjust),
      adjust_names = names(adjust)
    ),
    gaps = if (isTRUE(drop_missing)) which(is.na(Reduce(`+`, c(totals, adjust), 0))) - 1
  )
}

coded_marks <- function(chosen, table, given, aside, drop_missing, are_named) {
  if (is.null(chosen$values)) {
    labels <- coded(table, chosen$labels, drop_missing)
    require_row_each(nrow(given$points), labels$codes)
    return(list(
      given = list(codes = labels$codes, code_names = labels$texts),
      names = as.character(labels$distinct), gaps = labels$gaps
    ))
  }
  values <- values_of(chosen$values, table, c(given$columns, aside))
  require_row_each(nrow(given$points), values)
  list(
    given = list(count = ncol(values), read = block_reader(values)),
    names = colnames(values, FALSE, ""),
    # In a whole table, a column with gaps must not cost the others their points.
    gaps = if (isTRUE(drop_missing) && (are_named || ncol(values) == 1)) gaps_in(values)
  )
}
