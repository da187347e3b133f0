#pragma once

#include "cornerstat/groups.hpp"
#include "cornerstat/power.hpp"
#include "cornerstat/scales.hpp"
#include "inference/marks/tester.hpp"
#include "inference/shared/null_simulation.hpp"

// The costly steps of tests and power studies, described by plain values so that other processes
// can do them. Each result depends on those values alone, so where it is computed changes no bit.
namespace cornerstat::detail {

/// To `count_null_tails`.
struct CountOrder {
  NullModel model;
  ReplicateRange range;
  std::vector<double> observed;
};

/// To measure patterns of a power study: those of its process, or the null ones.
struct RowOrder {
  std::size_t n = 0;
  bool of_process = false;
  ReplicateRange range;
};

/// To measure null patterns at several scales.
struct ScaleOrder {
  NullModel model;
  Fading fading;
  ReplicateRange range;
};

/// To `MarkTester::of_each`. A call has one layout.
struct MarkOrder {
  const MarkLayout& layout;
  MarkSettings settings;
  std::size_t count = 0;
  std::function<Mark(std::size_t)> mark_at;
};

class Remote {
 public:
  Remote() = default;
  Remote(const Remote&) = delete;
  Remote& operator=(const Remote&) = delete;
  virtual ~Remote() = default;

  virtual std::vector<std::vector<TailCounts>> count(const std::vector<CountOrder>& orders) = 0;
  virtual std::vector<Centred> observe(const std::vector<PointsView>& groups, const Null& null) = 0;

  /// `cost` is that of one row, as in `NullModel::cost`.
  virtual std::vector<double> rows(const RowOrder& order, double cost) = 0;
  virtual std::vector<double> rows(const ScaleOrder& order, double cost) = 0;

  virtual std::vector<MarkResult> marks(const MarkOrder& order) = 0;
};

/// The public functions. With a `remote` they hand it those steps.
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
MarksResult marks(PointsView points, const MarkSource& source, const MarksOptions& options,
                  Remote* remote);
/// One block, which is moved out of `given`.
MarkSource source_of(std::vector<Mark>& given);

/// The steps themselves, done here.
std::vector<std::vector<TailCounts>> count_orders(const std::vector<CountOrder>& orders, Work work);
std::vector<Centred> observe_groups(const std::vector<PointsView>& groups, const Null& null,
                                    Work work);
std::vector<double> power_rows(const Process& process, const Window& window,
                               const PowerOptions& options, const RowOrder& order);

}  // namespace cornerstat::detail
