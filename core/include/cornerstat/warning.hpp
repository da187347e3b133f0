#pragma once

#include <string>

namespace cornerstat {

/// Something that the reader of a result should know. The result is still the one asked for.
struct Warning {
  /// Later releases may add kinds.
  enum class Kind {
    too_few_points,       ///< The statistic is the same for every pattern of this size.
    not_validated,        ///< The corrected law was used where its accuracy has not been shown.
    far_tail,             ///< A tail from the corrected law is smaller than simulation has checked.
    few_replicates,       ///< The number of replicates limits what the result can show.
    rounded_coordinates,  ///< The coordinates lie on a lattice coarse enough to affect the test.
    nothing_to_jitter,    ///< Jitter was asked for, and no lattice was found.
    mostly_empty_window,  ///< The points leave much of their bounding box empty.
    duplicate_points,     ///< Some points have exactly the coordinates of others.
    unequal_regions,      ///< Regions of different sizes are compared without studentising.
    too_dependent,        ///< A sequence is too short, for its memory, to be calibrated well.
    biased_scales,        ///< A lattice raises the statistic at some scales, or they were left out.
    jittered_unasked,     ///< The points were jittered, as their lattice would have misled.
    untested_marks,       ///< Some marks are constant, or lack a value.
    lone_points,          ///< Some groups have one point, which no shuffle can move.
    lone_labels,          ///< Most labels have one point, as if they were measurements.
    unexplained_ties,     ///< Ties suggest rounding, and no lattice accounts for them.
    unlike_extents,       ///< Groups that share a window reach clearly different parts of it.
    opposite_tail,        ///< The tail that was not tested is extreme.
    coarse_lattice,       ///< A lattice raises a sum that is set against a window.
    few_subjects,         ///< The design limits what can be found.
    unlike_composition,   ///< Groups of subjects differ in their shares of the labels.
    unlike_images,        ///< They differ in the sizes or the densities of their images.
    doubtful_counts,      ///< Counts are not whole, or their totals are 0 or rest on few columns.
    unused_covariates,    ///< Some are constant, or combinations of the others.
    uneven_depth,         ///< Values look like counts, and their totals have a pattern.
    uneven_spread,        ///< A value varies more in some parts, enough to explain its finding.
    filled_covariates,    ///< Cells with no data on the window's edge took the nearest value.
    doubtful_classes,     ///< A covariate of numbers has only a few whole ones.
    broad_clustering,     ///< It is too broad for the errors of a fit to be trusted.
    few_points_to_fit,    ///< They are too few, for its terms, to be calibrated well.
    nothing_to_compare,   ///< Most images have just two labels, and so no others.
  };

  Kind kind{};
  std::string message{};
};

}  // namespace cornerstat
