# Plots of pairs and cohorts.

draw_matrix <- function(x, ratios, meaning, ...) {
  rows <- as.data.frame(x)
  count <- length(x$labels)
  across <- match(rows$neighbour, x$labels)
  up <- count + 1 - match(rows$label, x$labels)
  logs <- log2(ratios)
  is_found <- which(rows$p_bh <= 0.05)
  limit <- min(3, max(1, abs(logs[is_found]), na.rm = TRUE))
  steps <- round(20 * pmax(-1, pmin(1, logs / limit)))
  shades <- grDevices::hcl.colors(41, "RdBu", rev = TRUE)[21 + steps]
  blank_plot(c(0.5, count + 0.5), c(0.5, count + 0.5), list(
    axes = FALSE, asp = 1, xlab = "", ylab = "", main = "Label (row) around neighbour"
  ), ...)
  key <- sprintf("log2 of %s: blue -%.2g, red %.2g. Dots: BH <= 0.05", meaning, limit, limit)
  graphics::mtext(key, cex = 0.7)
  graphics::rect(across - 0.5, up - 0.5, across + 0.5, up + 0.5,
    col = ifelse(is.na(shades), "#bbbbbb", shades), border = "white"
  )
  graphics::points(across[is_found], up[is_found],
    pch = 16, cex = min(1, 12 / count),
    col = ifelse(abs(logs[is_found]) > 0.6 * limit, "white", "black")
  )
  size <- min(0.9, 14 / count)
  graphics::text(0.4, rev(seq_len(count)), x$labels, adj = 1, cex = size, xpd = NA)
  graphics::text(seq_len(count), 0.4, x$labels, adj = 1, srt = 90, cex = size, xpd = NA)
}

# The rows of a table that are for a comparison: a label and a neighbour, a column, or all.
rows_about <- function(rows, chosen) {
  is_own <- if (length(chosen) == 2) {
    rows$label == chosen[1] & rows$neighbour == chosen[2]
  } else {
    rep_len(anyNA(chosen), nrow(rows)) | rows$column %in% chosen
  }
  rows[which(is_own), ]
}

# By default the first by rank.
drawn_comparison <- function(x, chosen) {
  rows <- as.data.frame(x)
  first <- if (length(x$labels) > 0) c(rows$label[1], rows$neighbour[1]) else rows$column[1]
  if (is.null(chosen)) chosen <- first
  if (length(chosen) != length(first) || nrow(rows_about(rows, chosen)) == 0) {
    refuse("there is no ", toString(chosen), " to draw; give one such as ", deparse(first))
  }
  chosen
}

scale_plot <- function(x, values, label, level, title) {
  blank_plot(x$scales, range(level, values, na.rm = TRUE), list(
    log = "x", xlab = paste0("scale (", c(x$units, "data units")[1], ")"), ylab = label,
    main = title
  ))
  graphics::abline(h = level, lty = 2, col = "#666666")
}

plot.csr_pairs <- function(x, pair = NULL, ...) {
  pair <- drawn_comparison(x, pair)
  before <- graphics::par(mfrow = c(1, 2))
  on.exit(graphics::par(before))
  draw_matrix(x, x$pairs$ratio, "the ratio", ...)
  own <- rows_about(x$profiles, pair)
  band <- c(own$ratio_lower, rev(own$ratio_upper))
  title <- paste(pair, collapse = " around ")
  scale_plot(x, c(own$ratio, band), "ratio of observed to expected", 1, title)
  key <- if (nrow(own) > 0) "Shaded: about 95% of unrelated pairs" else "Not tested"
  graphics::mtext(key, cex = 0.7)
  graphics::polygon(c(own$scale, rev(own$scale)), band, col = "#00000022", border = NA)
  graphics::lines(own$scale, own$ratio, "o", pch = 19, col = series_colours[1])
  invisible(x)
}

weighted_effect <- function(rows) sum(rows$effect * rows$weight, na.rm = TRUE) / sum(rows$weight)

draw_subjects <- function(x, by_group, colours, level, title) {
  shown <- do.call(rbind, by_group)
  blank_plot(c(0.5, length(by_group) + 0.5), range(level, shown$effect, na.rm = TRUE), list(
    xaxt = "n", xlab = sprintf("at the scale %.3g", shown$scale[1]), ylab = x$effect_words,
    main = title
  ))
  graphics::axis(1, seq_along(by_group), names(by_group))
  graphics::abline(h = level, lty = 2, col = "#666666")
  for (k in seq_along(by_group)) {
    own <- by_group[[k]]
    sizes <- if (any(shown$weight > 0)) pmax(0.3, 1.8 * sqrt(own$weight / max(shown$weight))) else 1
    places <- k + 0.5 * ((0.618 * seq_len(nrow(own))) %% 1 - 0.5)
    graphics::points(places, own$effect, pch = 16, cex = sizes, col = colours[k])
    graphics::segments(k - 0.35, weighted_effect(own), k + 0.35)
  }
}

plot.csr_cohort <- function(x, comparison = NULL, ...) {
  comparison <- drawn_comparison(x, comparison)
  groups <- ifelse(is.na(x$groups$group), "all", x$groups$group)
  has_matrix <- length(x$labels) > 2
  before <- graphics::par(mfrow = c(1, 2 + has_matrix))
  on.exit(graphics::par(before))
  if (has_matrix) {
    meanings <- c("the mean", paste(rev(groups), collapse = " / "), "highest / lowest")
    draw_matrix(x, x$contrasts, meanings[min(3, length(groups))], ...)
  }
  effects <- rows_about(x$effects, comparison)
  by_group <- split(effects, factor(ifelse(is.na(effects$group), "all", effects$group), groups))
  colours <- rep_len(series_colours, length(groups))
  level <- as.double(x$effect == "pairs")
  title <- if (anyNA(comparison)) "clustering" else paste(comparison, collapse = " around ")
  scale <- stats::na.omit(c(rows_about(x$comparisons, comparison)$scale, x$scales[1]))[1]
  draw_subjects(x, lapply(by_group, function(own) own[own$scale == scale, ]), colours, level, title)
  scale_plot(x, effects$effect, x$effect_words, level, "Each subject, and the means")
  for (k in seq_along(groups)) {
    own <- by_group[[k]]
    faint <- grDevices::adjustcolor(colours[k], 0.45)
    graphics::matlines(x$scales, matrix(own$effect, length(x$scales)), lty = 1, col = faint)
    means <- vapply(split(own, match(own$scale, x$scales)), weighted_effect, 0)
    graphics::lines(x$scales, means, "o", pch = 19, lwd = 2.5, col = colours[k])
  }
  graphics::legend("topright", groups, col = colours, lwd = 2.5, bty = "n")
  invisible(x)
}
