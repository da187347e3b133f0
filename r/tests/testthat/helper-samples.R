# The calls whose results are stored with each release. Add to them; never change one.
sample_results <- function() {
  points <- csr_simulate("trend", 60, slope = 1.5, seed = 1)
  chain <- csr_simulate("ar1", 300, seed = 1)
  triangle <- "POLYGON ((0 0, 2 0, 0 2, 0 0))"
  halves <- rbind(c(0.5, 0.5))
  clumps <- csr_simulate("thomas", 300, sigma = 0.02, seed = 1)
  even <- csr_simulate("uniform", 350, seed = 1)
  steps <- list(values = rbind(1:2, 3:4), extent = c(0, 1, 0, 1))
  sparse <- outer(1:350 %% 87, 0:21, "==")
  # Twelve subjects. In the treated, type b lies near a, and the count rises along x.
  cells <- csr_simulate("uniform", 720, seed = 2)
  type <- rep(c("a", "b", "c"), 240)
  subject <- rep(1:12, each = 60)
  group <- ifelse(subject > 6, "treated", "control")
  is_near <- type == "b" & subject > 6
  cells[is_near, ] <- 0.97 * cells[which(is_near) - 1, ] + 0.03 * cells[is_near, ]
  total <- 100 + 1:720 %% 50
  count <- 1:720 %% 4 + round(6 * cells[, 1]) * (subject > 6)
  east <- list(east = list(values = rbind(1:8), extent = c(0, 1, 0, 1)))
  list(
    points = points,
    test = csr_test(points, "unit", nsim = 999, seed = 1),
    in_bounds = csr_test(chain, method = "asymptotic", seed = 1),
    in_a_polygon = csr_test(points, triangle, nsim = 99, seed = 1),
    on_the_globe = csr_test(points, c(0, 1, 0, 1), crs = "lonlat", nsim = 99, seed = 1),
    jittered = csr_test(round(20 * points), c(0, 20, 0, 20), jitter = TRUE, nsim = 99, seed = 1),
    dependent = csr_test(chain, "unit", dependent = TRUE, seed = 1),
    groups = csr_test_by(points, c(rep(c("a", "b"), 29), "b", "c"), nsim = 99, seed = 1),
    corners = corner_statistics(points, "unit"),
    compare = csr_compare(points, "unit", radii = c(0.1, 0.2), nsim = 99, seed = 1),
    clark_evans = clark_evans(points, "unit"),
    ripley = ripley_k(points, "unit", radii = c(0.1, 0.2)),
    regions = csr_regions(points, "unit", 2, list(c(0, 0.5, 0, 0.5)), nsim = 99, seed = 1),
    excess = excess_map(points, triangle, resolution = 4),
    components = csr_components(points, "unit"),
    power = csr_power("trend", 20, slope = 2, target = 0.5, patterns = 50, nsim = 99, seed = 1),
    eigenvalues = csr_eigenvalues(2, 3),
    long_run = long_run_covariance(chain, "unit", halves),
    orthants = orthant_test(chain, "unit", halves, c("00", "11")),
    local = local_alternative(rbind(c(1, 2), c(-1, -2))),
    draws = c(rcsr(2, 2, 30, seed = 1), rcsr(2, 2, seed = 1), draw_limit_process(0.5, seed = 1)),
    scales = csr_scales(points, "unit", nsim = 99, seed = 1),
    spots = csr_spots(chain, "unit", nsim = 99, seed = 1),
    marks = csr_marks(points, cbind(a = chain[1:60, 1], b = 1:60), nsim = 99, seed = 1),
    two_sample = csr_two_sample(points, chain, nsim = 99, seed = 1),
    spots_in_a_box = csr_spots(clumps, "unit", nsim = 99, seed = 1),
    spots_in_a_polygon = csr_spots(clumps, triangle, nsim = 99, seed = 1),
    spots_given_intensity = csr_spots(clumps, intensity = steps, nsim = 99, seed = 1),
    default_shuffles = csr_marks(even, sparse[, 5], seed = 1),
    stopped_shuffles = csr_marks(even, sparse, seed = 1),
    scales_with_9999 = csr_scales(even[-1, ], triangle, seed = 1),
    scales_with_999 = csr_scales(even, triangle, seed = 1),
    pairs = csr_pairs(cells, type, within = subject),
    cohort = csr_cohort(cells, labels = type, subject = subject, between = group, seed = 1),
    counts_by_group = csr_marks(cells, count, totals = total, by = group, seed = 1),
    spots_of_counts = csr_spots(cells, "unit", values = count, totals = total, nsim = 99, seed = 1),
    named_place = csr_spots(cells, labels = count > 5, at = c(0.9, 0.5), nsim = 99, seed = 1),
    scales_with_a_fit = csr_scales(clumps, "unit", covariates = east, nsim = 99, seed = 1),
    test_with_a_fit = csr_test(clumps, "unit", trend = 2, nsim = 99, seed = 1)
  )
}

public_signatures <- function() {
  exported <- sort(getNamespaceExports("cornerstat"))
  lapply(mget(exported, asNamespace("cornerstat")), function(f) lapply(formals(f), deparse))
}

# Run once at a release, from this folder. With a suffix, and a release's own build, it records
# only the samples that were added since.
record_release <- function(suffix = NULL) {
  stem <- paste0("release-", utils::packageVersion("cornerstat"))
  known <- unlist(lapply(Sys.glob(paste0(stem, "*.rds")), function(f) names(readRDS(f)$results)))
  results <- suppressWarnings(sample_results())
  saveRDS(
    list(signatures = public_signatures(), results = results[setdiff(names(results), known)]),
    paste0(paste(c(stem, suffix), collapse = "-"), ".rds")
  )
}
