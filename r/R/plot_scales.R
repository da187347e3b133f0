# The pictures of csr_scales, csr_spots and csr_marks.

# A share of 1 is as high as the plot.
draw_shares <- function(rows) {
  if (nrow(rows) > 0) {
    height <- function(share) graphics::grconvertY(share, "npc")
    graphics::rect(rows$scale / 1.13, height(0), rows$scale * 1.13, height(rows$share),
      col = pale_orange, border = NA
    )
    labels <- sprintf("%.0f%%", 100 * rows$share)
    graphics::text(rows$scale, height(pmin(rows$share, 0.93)), labels, pos = 3, cex = 0.8)
    graphics::mtext("Bars: each scale's share of the clustering", cex = 0.8)
  }
}

plot.csr_scales <- function(x, ...) {
  rows <- x$scales[-1, ]
  rows <- rows[order(rows$scale), ]
  edges <- sqrt(c(rows$scale[1] / 2, rows$scale) * c(rows$scale, 2 * max(rows$scale)))
  # A huge z would flatten the band to a line.
  is_compressed <- any(rows$z > 30)
  if (is_compressed) {
    for (key in c("z", "band_lower", "band_upper")) rows[[key]] <- 5 * asinh(rows[[key]] / 5)
  }
  z <- rows$z
  limits <- 1.1 * range(z, rows$band_lower, rows$band_upper, -3, 3, na.rm = TRUE)
  blank_plot(edges, limits, list(
    log = "x", xlab = paste0("scale (", c(x$units, "data units")[1], ")"),
    ylab = "standardised statistic z", yaxt = if (is_compressed) "n" else "s",
    main = "The statistic at each scale",
    sub = if (!anyNA(rows$band_upper)) "Grey: 95% of random patterns or more. Pale: no lower limit."
  ), ...)
  ticks <- c(0, 5, 10^(1:7))
  if (is_compressed) graphics::axis(2, 5 * asinh(ticks / 5), sprintf("%g", ticks), las = 1)
  has_lower <- !is.na(rows$band_lower)
  lower <- ifelse(has_lower, rows$band_lower, utils::tail(c(-3, rows$band_lower[has_lower]), 1))
  steps <- function(from, to, colour) {
    graphics::rect(edges[-length(edges)], from, edges[-1], to, col = colour, border = NA)
  }
  steps(lower, 0 * rows$band_upper, ifelse(has_lower, "#dddddd", "#f2f2f2"))
  steps(0, rows$band_upper, "#dddddd")
  draw_shares(rows[which(rows$share >= 0.005), ])
  graphics::abline(h = 0, lty = 2, col = "#666666")
  graphics::lines(rows$scale, z, col = series_colours[1], lwd = 2)
  is_outside <- (z < rows$band_lower | z > rows$band_upper) %in% TRUE
  graphics::points(rows$scale, z, pch = 19, col = series_colours[1 + is_outside])
  invisible(x)
}

plot.csr_spots <- function(x, ...) {
  rows <- x$spots
  colours <- series_colours[1 + (rows$kind == "hot")]
  fills <- grDevices::adjustcolor(series_colours, 0.22)[1 + (rows$kind == "hot")]
  title <- list(main = "Hot and cold spots", sub = "Orange: too many. Blue: too few.")
  if (!is.null(x$strongest)) title$sub <- "Orange: high. Blue: low. Cross: strongest or named."
  if (x$dim == 1) {
    bars <- c(list(x = x$points[, 1], xlab = x$columns, col = "#bbbbbb", border = "white"), title)
    drawn(graphics::hist, bars, ...)
    area <- graphics::par("usr")
    if (nrow(rows) > 0) {
      graphics::rect(rows$lower_1, area[3], rows$upper_1, area[4], col = fills, border = NA)
    }
    return(invisible(x))
  }
  blank_map(x, 1:2, title, ...)
  size <- min(0.8, max(0.15, 12 / sqrt(nrow(x$points))))
  graphics::points(x$points[, 1:2, drop = FALSE], pch = 16, cex = size, col = "#444444")
  marked <- x$points[x$top != 0, 1:2, drop = FALSE]
  graphics::points(marked, pch = 16, cex = size + 0.3, col = series_colours[3])
  crosses <- rbind(x$strongest$centre[1:2])
  if (NROW(x$places) > 0) crosses <- x$places[c("centre_1", "centre_2")]
  if (!is.null(crosses)) graphics::points(crosses, pch = 4, lwd = 2, col = series_colours[2])
  for (k in seq_len(nrow(rows))) {
    if (x$dim == 2) {
      path <- utils::head(do.call(rbind, lapply(x$outlines[[k]], rbind, NA)), -1)
      graphics::polypath(path, rule = "evenodd", col = fills[k], border = colours[k])
    } else {
      graphics::rect(rows$lower_1[k], rows$lower_2[k], rows$upper_1[k], rows$upper_2[k],
        col = fills[k], border = colours[k]
      )
    }
  }
  outline_window(x, 1:2)
  invisible(x)
}

check_drawn_marks <- function(x, values, marks) {
  if (all(x$marks$status != "tested")) refuse("no mark was tested, so there is nothing to draw")
  absent <- if (is.character(marks)) setdiff(marks, mark_keys(x$marks))
  if (length(absent) > 0) {
    refuse("there is no mark ", absent[1], "; choose from: ", toString(mark_keys(x$marks), 200))
  }
  given <- x$n + sum(unlist(x$dropped))
  if (!is.null(values) && (is.character(values) || length(values) != given)) {
    refuse("values needs a number for each of the ", given, " points, such as a column of marks")
  }
}

plot.csr_marks <- function(x, values = NULL, marks = utils::head(x$marks$mark, 5), ...) {
  if (missing(marks)) marks <- utils::head(mark_keys(x$marks), 5)
  check_drawn_marks(x, values, marks)
  before <- graphics::par(mfrow = c(1, 2))
  on.exit(graphics::par(before))
  shown <- if (is.null(values)) x$top else as.double(values)[x$rows]
  title <- list(main = if (is.null(values)) x$marks$mark[1] else "")
  size <- min(0.8, max(0.2, 25 / sqrt(length(shown))))
  if (x$dim == 1) {
    blank_plot(x$points[, 1], shown, c(list(xlab = x$columns, ylab = "value"), title), ...)
    graphics::points(x$points[, 1], shown, pch = 16, cex = size, col = series_colours[1])
  } else {
    ends <- stats::quantile(shown, c(0, 0.99, 1), na.rm = TRUE)
    top <- if (ends[2] > ends[1]) ends[2] else ends[3]
    shade <- 1 + round(23 * pmin(1, (shown - ends[1]) / (top - ends[1])))
    blank_map(x, 1:2, c(title, sub = sprintf("Pale is %.3g, and dark %.3g", ends[1], top)), ...)
    only <- if (is.null(x$marks$group)) "Only the largest image:" else "Only the group:"
    if (!is.null(x$shown_group)) graphics::mtext(paste(only, x$shown_group))
    drawn_last <- order(shown)
    colours <- grDevices::hcl.colors(24, rev = TRUE)[shade[drawn_last]]
    graphics::points(x$points[drawn_last, 1:2, drop = FALSE], pch = 16, cex = size, col = colours)
  }
  rising <- order(x$profiles$scale, na.last = NA)
  curves <- t(x$profiles$correlation[marks, rising, drop = FALSE])
  bands <- cbind(
    x$profiles$correlation_lower[marks, rising, drop = FALSE],
    x$profiles$correlation_upper[marks, rev(rising), drop = FALSE]
  )
  blank_plot(x$profiles$scale[rising], range(0, curves, bands, na.rm = TRUE), list(
    log = "x", xlab = paste0("scale (", c(x$units, "data units")[1], ")"), ylab = "Moran's I",
    sub = if (!is.null(bands)) "Shaded: about 95% of shuffles"
  ))
  colours <- rep_len(series_colours, length(marks))
  for (k in seq_len(NROW(bands))) {
    graphics::polygon(x$profiles$scale[c(rising, rev(rising))], bands[k, ],
      col = grDevices::adjustcolor(colours[k], 0.15), border = NA
    )
  }
  graphics::abline(h = 0, lty = 2, col = "#666666")
  graphics::matlines(x$profiles$scale[rising], curves, "o", lty = 1, pch = 19, col = colours)
  # The curves end near 0, which is at the top if they are negative.
  corner <- if (sum(range(0, curves, na.rm = TRUE)) < 0) "bottomright" else "topright"
  graphics::legend(corner, marks, col = colours, lty = 1, bty = "n")
  invisible(x)
}
