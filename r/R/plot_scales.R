# The pictures of csr_scales and csr_spots.

plot.csr_scales <- function(x, ...) {
  rows <- x$scales[-1, ]
  rows <- rows[order(rows$scale), ]
  edges <- sqrt(c(rows$scale[1] / 2, rows$scale) * c(rows$scale, 2 * max(rows$scale)))
  # A huge z would flatten the band to a line.
  z <- pmin(rows$z, 30)
  limits <- 1.1 * range(z, rows$band_lower, rows$band_upper, -3, 3, na.rm = TRUE)
  blank_plot(edges, limits, list(
    log = "x", xlab = paste0("scale (", c(x$units, "data units")[1], ")"),
    ylab = if (any(rows$z > 30)) "z, drawn at 30 if past that" else "standardised statistic z",
    main = "The statistic at each scale",
    sub = "At least 95% of random patterns stay inside the grey band"
  ), ...)
  lower <- ifelse(is.na(rows$band_lower), limits[1], rows$band_lower)
  upper <- ifelse(is.na(rows$band_upper), limits[2], rows$band_upper)
  graphics::rect(edges[-length(edges)], lower, edges[-1], upper, col = "#dddddd", border = NA)
  graphics::abline(h = 0, lty = 2, col = "#666666")
  graphics::lines(rows$scale, z, col = series_colours[1], lwd = 2)
  graphics::points(rows$scale, z, pch = 19, col = series_colours[1 + (z < lower | z > upper)])
  invisible(x)
}

plot.csr_spots <- function(x, ...) {
  rows <- x$spots
  colours <- series_colours[1 + (rows$kind == "hot")]
  fills <- grDevices::adjustcolor(colours, 0.22)
  title <- list(main = "Hot and cold spots", sub = "Orange: too many. Blue: too few.")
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
