# At what size, and where, a pattern departs from randomness.

scales_result <- function(found) {
  has_shares <- !all(is.na(found$scales$share))
  title <- sprintf(
    "Test of %s, scale by scale (%s): p-value %s", hypothesis_words(found$fit),
    if (found$replicates > 0) simulated_with(found) else sprintf("n = %.0f; asymptotic", found$n),
    p_text(found$p_value)
  )
  tabular(found, "csr_scales", "scales", title, found$summary,
    printed = c("scale", "statistic", "z", "p_upper", "p_lower", if (has_shares) "share")
  )
}

csr_scales <- function(x, window = NULL, scales = NULL, relative = FALSE,
                       method = c("auto", "monte-carlo", "asymptotic"), nsim = NULL, seed = NULL,
                       jitter = FALSE, rounding = c("auto", "nearest", "down", "up"),
                       columns = NULL, crs = NULL, threads = NULL, drop_missing = FALSE,
                       drop_outside = FALSE,
                       intensity = NULL, step = NULL,
                       covariates = NULL, classes = NULL, trend = NULL) {
  habitat <- habitat_of(x, intensity, covariates, classes, trend)
  given <- c(habitat$given, sample_of(habitat$x, window, columns, crs, drop_missing, drop_outside,
    intensity = habitat$intensity
  ))
  scales_result(core("scales", given,
    scales = scales, relative = relative, method = one_of(method), replicates = nsim,
    seed = seed_of(seed), jitter = jitter, rounding = one_of(rounding), step = step,
    threads = threads
  ))
}

csr_scales_by <- function(x, by = NULL, window = NULL, scales = NULL, relative = FALSE,
                          method = c("auto", "monte-carlo", "asymptotic"), nsim = NULL, seed = NULL,
                          jitter = FALSE, rounding = c("auto", "nearest", "down", "up"),
                          columns = NULL, crs = NULL, threads = NULL, drop_missing = FALSE,
                          drop_outside = FALSE,
                          intensity = NULL, window_by = NULL, step = NULL, own_bounds = FALSE,
                          covariates = NULL, classes = NULL, trend = NULL) {
  given <- grouped_sample(
    x, by, window, window_by, own_bounds, intensity, columns, crs, drop_missing, drop_outside
  )
  found <- core("scales", given,
    covariates = covariates_of(covariates, classes), trend = trend,
    scales = scales, relative = relative, method = one_of(method), replicates = nsim,
    seed = seed_of(seed), jitter = jitter, rounding = one_of(rounding), step = step,
    threads = threads
  )
  distinct <- group_names(found, given)
  is_tested <- !vapply(found$groups, function(row) is.null(row$scales), TRUE)
  found$results <- lapply(found$groups[is_tested], function(row) {
    scales_result(with_fit(row[names(row) != "group"]))
  })
  names(found$results) <- distinct[is_tested]
  found$groups <- lapply(found$groups, function(row) {
    c(row, finding = row$findings$kind[1], as.list(row$findings[1, c("scale", "main_scale")]))
  })
  groups_result(found, distinct, c("finding", "scale", "main_scale"))
}

csr_spots <- function(x, window = NULL, scales = NULL, relative = FALSE, level = 0.05, nsim = NULL,
                      seed = NULL, jitter = FALSE, rounding = c("auto", "nearest", "down", "up"),
                      columns = NULL, crs = NULL, threads = NULL, drop_missing = FALSE,
                      drop_outside = FALSE,
                      intensity = NULL, step = NULL, labels = NULL, label = NULL, values = NULL,
                      totals = NULL, within = NULL, at = NULL,
                      covariates = NULL, classes = NULL, trend = NULL) {
  habitat <- habitat_of(x, intensity, covariates, classes, trend)
  held <- marked_sample(habitat$x, values, labels, within, window, columns, crs, drop_missing,
    drop_outside,
    may_be_bare = TRUE, totals = totals, intensity = habitat$intensity
  )
  if (!is.null(at)) at <- if (is.null(dim(at))) rbind(as.double(at)) else as.matrix(at) + 0
  found <- core("spots", c(held$given, habitat$given),
    scales = scales, relative = relative, level = level, replicates = nsim, seed = seed_of(seed),
    jitter = jitter, rounding = one_of(rounding), step = step, at = at,
    label = if (!is.null(label)) label_text(label), threads = threads
  )
  table <- if (is.null(at)) "spots" else "places"
  unprinted <- paste0("^lower|^upper", if (is.null(found$strongest)) "|observed|expected")
  of_label <- if (!is.null(found[["label"]])) paste0(" of ", found[["label"]])
  title <- paste0("Hot and cold spots", of_label, " (", simulated_with(found), ")")
  tabular(found, "csr_spots", table, title, found$summary,
    printed = grep(unprinted, names(found[[table]]), value = TRUE, invert = TRUE)
  )
}
