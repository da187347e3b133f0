#pragma once

#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "cornerstat/replicates.hpp"

// Costly steps can be handed to other processes, as tasks of plain numbers. Each result depends on
// those numbers alone, so where it is computed changes no bit. core/bindings has the other end.
namespace cornerstat::detail {

/// Named lists of numbers.
using Parcel = std::vector<std::pair<std::string, std::vector<double>>>;

/// The numbers of a task or a block, by their name.
using Numbers = std::function<const std::vector<double>&(std::string_view)>;

class Remote {
 public:
  Remote() = default;
  Remote(const Remote&) = delete;
  Remote& operator=(const Remote&) = delete;
  virtual ~Remote() = default;

  /// The operation's result for each task. Every task also gets the `shared` numbers of the first
  /// run, and the window of the call.
  virtual std::vector<std::vector<double>> run(const char* operation, std::vector<Parcel> tasks,
                                               Parcel shared) = 0;

  /// The rows of a range of replicates, each of which costs that many nanoseconds.
  std::vector<double> rows(const char* operation, const Parcel& task, const ReplicateRange& range,
                           double cost);
};

/// What a task should cost, of that total: about half a second, but with enough of them to share
/// out and not so many as to queue.
double task_cost(double total);

/// Adds copies of a task, with `range` for a part of the replicates that costs about `per_task`.
void add_pieces(const Parcel& task, const ReplicateRange& range, double cost, double per_task,
                std::vector<Parcel>& tasks);

}  // namespace cornerstat::detail
