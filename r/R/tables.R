# The tables that come with points: their columns, their labels and the names of their rows.

# bit64 keeps whole numbers in the bits of doubles, which read as others once the class is lost.
plain <- function(x) {
  if (!inherits(x, "integer64")) {
    return(x)
  }
  needing("bit64")
  structure(as.double(x), dim = dim(x), dimnames = dimnames(x), names = names(x))
}

# A column that is a matrix or a frame becomes several, named as they print: pc.1, pc.2.
flat_frame <- function(x, convert = plain) {
  columns_in <- function(column, name) {
    if (length(dim(column)) != 2) {
      return(stats::setNames(list(convert(column)), name))
    }
    if (ncol(column) > 1) name <- paste(name, colnames(column, FALSE, ""), sep = ".")
    if (is.data.frame(column)) column <- as.data.frame(column)
    parts <- lapply(seq_len(ncol(column)), function(k) columns_in(column[, k], name[k]))
    do.call(c, parts)
  }
  columns <- c(list(), do.call(c, unname(Map(columns_in, x, names(x)))))
  structure(columns, class = "data.frame", row.names = .row_names_info(x, 0))
}

# What the names of columns refer to: a pattern's marks, or else the data.
marks_of <- function(x) {
  if (inherits(x, "SpatVector")) x <- as_sf(x)
  if (!inherits(x, c("ppp", "ppx"))) {
    return(if (!is.null(colnames(x))) as.data.frame(x))
  }
  needing("spatstat.geom")
  spatstat.geom::marks(x)
}

columns_named <- function(table, wanted) {
  absent <- setdiff(wanted, names(table))
  if (length(absent) > 0) {
    refuse("there is no column ", absent[1], "; choose from: ", toString(names(table)))
  }
  repeated <- intersect(wanted, names(table)[duplicated(names(table))])
  if (length(repeated) > 0) refuse("several columns are named ", repeated[1], "; rename them")
  as.data.frame(table)[wanted]
}

# The core looks through it for columns that name images, which may lie over one another.
searchable <- function(table, besides) {
  if (!is.data.frame(table)) {
    return(NULL)
  }
  is_cells <- vapply(table, function(column) is.atomic(column) && is.null(dim(column)), TRUE)
  columns <- as.list(table)[is_cells & !names(table) %in% besides]
  list(names = as.character(names(columns)), texts = function(request) {
    cells <- columns[[request$column + 1]]
    cells <- cells[seq(1, by = request$step, length.out = ceiling(length(cells) / request$step))]
    replace(paste(cells), is.na(cells), "")
  })
}

row_names_of <- function(x) {
  if (inherits(x, c("ppp", "ppx"))) x <- marks_of(x)
  if (!is.null(dim(x))) rownames(x) else if (is.atomic(x)) names(x)
}

# Refuses, or returns notes, if the rows of these arguments are named in another order.
doubts_of_order <- function(x, ...) {
  own <- row_names_of(x)
  others <- Filter(function(other) length(other) == length(own), lapply(list(...), row_names_of))
  unlist(lapply(names(others), function(argument) {
    if (!identical(own, others[[argument]])) {
      given <- list(of_points = own, of_argument = others[[argument]], argument = argument)
      core("check_row_names", given)$notes
    }
  }))
}
