# Labels and groups as codes for the core.

# Long whole numbers would otherwise become 1e+05.
label_text <- function(labels) {
  labels <- plain_labels(labels)
  if (is.numeric(labels)) sprintf("%.15g", labels) else paste(labels)
}

# Long ids stay apart only as text.
plain_labels <- function(labels) {
  if (!inherits(labels, "integer64")) {
    return(labels)
  }
  needing("bit64")
  if (any(abs(labels) >= 1e15, na.rm = TRUE)) as.character(labels) else plain(labels)
}

# Text names columns of the table unless it has a label for each point.
named_columns <- function(by, table) {
  is_short <- length(by) == 1 || length(by) != NROW(table)
  if (is.character(by) && is_short && any(by %in% colnames(table))) by
}

# A label such as "P11/3" for each row of several columns. Its levels are sorted by each in turn.
joined_labels <- function(columns) {
  columns <- unname(lapply(columns, plain_labels))
  keys <- do.call(paste, lapply(columns, function(own) match(own, unique(own))))
  is_whole <- !Reduce(`|`, lapply(columns, is.na))
  first <- which(is_whole & !duplicated(keys))
  first <- first[do.call(order, lapply(columns, `[`, first))]
  texts <- lapply(columns, function(own) label_text(own[first]))
  names <- core("name_groups", parts = .mapply(c, texts, NULL))$names
  factor(keys, keys[first], as.character(names))
}

# `by` is the names of columns, a label for each point, or a frame of such. NULL takes the marks.
labels_of <- function(table, by) {
  if (is.null(by) && is.atomic(table)) by <- table
  if (!is.null(named_columns(by, table))) by <- columns_named(table, by)
  if (is.data.frame(by)) by <- if (ncol(by) == 1) by[[1]] else joined_labels(by)
  if (!is.atomic(by) || length(by) < 2) {
    known <- colnames(table)
    refuse(
      "name one column of the marks or the data",
      if (length(known) > 0) paste0(" (", toString(known, 200), ")"),
      ", or give a label for each point"
    )
  }
  plain_labels(by)
}

# The distinct labels, and each point's position among them from 0. They are sorted, as R's users
# expect, where the other interfaces take them as they appear. The points in `gaps` have none.
coded <- function(table, by, keeps_gaps, distinct_of = function(all) sort(unique(all))) {
  labels <- labels_of(table, by)
  titles <- if (is.data.frame(by)) names(by) else named_columns(by, table)
  gaps <- which(is.na(labels))
  if (length(gaps) > 0 && !isTRUE(keeps_gaps)) {
    where <- if (!is.null(titles)) paste(" in", toString(titles))
    refuse("point ", gaps[1], " has no label", where, "; give it one, or pass drop_missing = TRUE")
  }
  distinct <- distinct_of(labels[!is.na(labels)])
  list(
    distinct = distinct, texts = label_text(distinct), codes = match(labels, distinct, 1) - 1,
    gaps = unname(gaps) - 1, titles = titles
  )
}

as_groups <- function(groups) {
  list(labels = groups$codes, label_names = groups$texts, grouped_by = groups$titles)
}
