# The classical summaries, and all the tests on the same random patterns.

ripley_of <- function(found) {
  curves <- list2DF(found[intersect(c("r", "k", "l", "centre", "lower", "upper"), names(found))])
  tabular(
    c(list(curves = curves, correction = found$correction), unitname = found$unitname),
    "csr_ripley", "curves",
    paste("Ripley's K and L, with the edge correction:", found$correction)
  )
}

csr_compare <- function(x, window = NULL, nsim = 999, seed = NULL,
                        correction = c("auto", "none", "translation", "isotropic"), radii = NULL,
                        quadrats = NULL, clark_evans_about_one = FALSE, columns = NULL, crs = NULL,
                        threads = NULL, drop_missing = FALSE, drop_outside = FALSE) {
  found <- core("compare", sample_of(x, window, columns, crs, drop_missing, drop_outside),
    replicates = nsim, seed = seed_of(seed), correction = one_of(correction), radii = radii,
    quadrats = quadrats, clark_evans_about_one = clark_evans_about_one, threads = threads
  )
  found$tests <- renamed(found$tests)
  found$evidence <- unlist(found$evidence)
  found$clark_evans <- unlist(found$clark_evans)
  found$ripley <- ripley_of(c(found$ripley, unitname = found$unitname))
  signs <- chartr("_", " ", names(which(found$evidence)))
  tabular(
    found, "csr_compare", "tests",
    paste0("Tests of complete spatial randomness (", simulated_with(found), ")"),
    sprintf(
      "The combined p-value, which is the one to quote, is %s. At the 5%% level it points to %s.",
      p_text(found$p_combined),
      if (length(signs) > 0) paste(signs, collapse = " and ") else "no departure"
    )
  )
}

nearest_neighbour_distances <- function(x, columns = NULL, crs = NULL, threads = NULL) {
  core("nearest_neighbour_distances", sample_of(x, NULL, columns, crs), threads = threads)$values
}

clark_evans <- function(x, window = NULL, columns = NULL, crs = NULL, threads = NULL,
                        drop_missing = FALSE, drop_outside = FALSE) {
  given <- sample_of(x, window, columns, crs, drop_missing, drop_outside)
  found <- core("clark_evans", given, threads = threads)
  unlist(found[c("uncorrected", "donnelly")])
}

ripley_k <- function(x, window = NULL, correction = c("auto", "none", "translation", "isotropic"),
                     radii = NULL, columns = NULL, crs = NULL, threads = NULL, drop_missing = FALSE,
                     drop_outside = FALSE) {
  ripley_of(core("ripley_k", sample_of(x, window, columns, crs, drop_missing, drop_outside),
    correction = one_of(correction), radii = radii, threads = threads
  ))
}
