#include "inference/shared/remote.hpp"

#include <algorithm>
#include <cmath>

#include "support/numeric.hpp"

namespace cornerstat::detail {

double task_cost(double total) { return std::clamp(5e8, total / 2048, total / 16); }

void add_pieces(const Parcel& task, const ReplicateRange& range, double cost, double per_task,
                std::vector<Parcel>& tasks) {
  const auto size = static_cast<std::uint64_t>(std::max(1.0, std::ceil(per_task / cost)));
  for (std::uint64_t done = 0; done < range.count; done += size) {
    tasks.emplace_back(task).push_back(
        {"range",
         {real(range.seed), real(range.first + done), real(std::min(size, range.count - done))}});
  }
}

std::vector<double> Remote::rows(const char* operation, const Parcel& task,
                                 const ReplicateRange& range, double cost) {
  std::vector<Parcel> tasks;
  add_pieces(task, range, cost, task_cost(cost * real(range.count)), tasks);
  std::vector<double> all;
  for (const auto& result : run(operation, std::move(tasks), {})) {
    all.insert(all.end(), result.begin(), result.end());
  }
  return all;
}

}  // namespace cornerstat::detail
