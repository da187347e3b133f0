#pragma once

#include "cornerstat/cohort.hpp"
#include "cornerstat/groups.hpp"
#include "cornerstat/marks.hpp"
#include "cornerstat/power.hpp"
#include "inference/shared/images.hpp"

// The public functions, for front ends that have a `remote` to hand the costly steps to.
namespace cornerstat::detail {

TestResult csr_test(PointsView points, const Window& window, const TestOptions& options,
                    Remote* remote);
GroupsResult csr_test_by(PointsView points, std::span<const std::size_t> labels,
                         const Window& window, const TestOptions& options, Remote* remote);
PowerResult power(const Process& process, const Window& window, const PowerOptions& options,
                  Remote* remote);
ScalesResult scales(PointsView points, const Window& window, const ScalesOptions& options,
                    Remote* remote);
ScalesGroupsResult scales_by(PointsView points, std::span<const std::size_t> labels,
                             const Window& window, const ScalesOptions& options, Remote* remote);

PairsResult pairs(PointsView points, std::span<const std::size_t> labels,
                  const PairsOptions& options, Remote* remote);
/// It has `labels`, or `values`, or neither.
CohortResult cohort(PointsView points, std::span<const std::size_t> labels,
                    const MarkSource* values, const CohortOptions& options, Remote* remote);
/// For `run_image_task`.
ImageMeasure pairs_measure();
ImageMeasure cohort_measure();

/// What tasks of `marks` return, and how that becomes results again.
struct RemoteMarks {
  Remote* remote = nullptr;
  std::vector<MarkResult> (*unpack)(const std::vector<double>&) = nullptr;
};
MarksResult marks(PointsView points, const MarkSource& source, const MarksOptions& options,
                  RemoteMarks elsewhere);
/// `given` must outlive it.
MarkSource source_of(const std::vector<Mark>& given);

/// A task of `power`: the measures of patterns of its process, or else of null ones.
std::vector<double> power_rows(const Process& process, const Window& window,
                               const PowerOptions& options, std::size_t n, bool of_process,
                               const ReplicateRange& range);

}  // namespace cornerstat::detail
