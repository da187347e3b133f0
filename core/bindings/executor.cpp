#include <cmath>

#include "bindings/operations.hpp"
#include "cornerstat/error.hpp"
#include "inference/scales/measures.hpp"

// Both ends of the work that goes to an executor. Null replicates need no data, so only groups'
// points travel, each in one task.
namespace cornerstat::bindings {
namespace {

using namespace detail;

/// Tasks of about half a second, but enough of them to share out and not so many as to queue.
double task_cost(double total) { return std::clamp(5e8, total / 2048, total / 16); }

std::vector<ReplicateRange> pieces_of(const ReplicateRange& range, double each, double per_task) {
  const auto size = static_cast<std::uint64_t>(std::max(1.0, std::ceil(per_task / each)));
  std::vector<ReplicateRange> pieces;
  for (std::uint64_t done = 0; done < range.count; done += size) {
    pieces.push_back({range.seed, range.first + done, std::min(size, range.count - done)});
  }
  return pieces;
}

Value range_value(const ReplicateRange& range) {
  return std::vector{range.seed, range.first, range.count};
}

ReplicateRange range_from(const Value& arguments) {
  const auto numbers = required<std::vector<std::uint64_t>>(arguments, "range");
  return {numbers.at(0), numbers.at(1), numbers.at(2)};
}

class Executor final : public Remote {
 public:
  Executor(Callback map, Record shared) : map_(std::move(map)), shared_(std::move(shared)) {}

  std::vector<std::vector<TailCounts>> count(const std::vector<CountOrder>& orders) override {
    double total = 0;
    for (const CountOrder& order : orders) {
      total += real(order.range.count) * order.model.cost();
    }
    List tasks;
    std::vector<std::size_t> owners;
    std::vector<std::vector<TailCounts>> counts;
    for (const auto& [model, range, observed] : orders) {
      for (const auto& piece : pieces_of(range, model.cost(), task_cost(total))) {
        tasks.emplace_back(Record{{"n", model.n},
                                  {"bounds_from", model.null->frame().bounds_from()},
                                  {"range", range_value(piece)},
                                  {"observed", observed}});
        owners.push_back(counts.size());
      }
      counts.emplace_back(observed.size());
    }
    const auto results = run("count", std::move(tasks));
    for (std::size_t e = 0; e < results.size(); ++e) {
      for (std::size_t k = 0; k < counts[owners[e]].size(); ++k) {
        const auto at = [&](std::size_t j) {
          return static_cast<std::uint64_t>(results[e].at(3 * k + j));
        };
        counts[owners[e]][k] = counts[owners[e]][k] + TailCounts{at(0), at(1), at(2)};
      }
    }
    return counts;
  }

  std::vector<Centred> observe(const std::vector<PointsView>& groups, const Null& null) override {
    const Frame& frame = null.frame();
    const std::size_t dim = frame.dim();
    const auto cost_of = [&](PointsView group) { return NullModel{&null, group.size()}.cost(); };
    double total = 0;
    for (const PointsView group : groups) {
      total += cost_of(group);
    }
    List tasks;
    for (auto group = groups.begin(); group != groups.end();) {
      std::vector<double> coordinates;
      std::vector<double> sizes;
      double cost = 0;
      for (; group != groups.end() && cost < task_cost(total); cost += cost_of(*group++)) {
        sizes.push_back(real(group->size()));
        for (std::size_t j = 0; j < group->size() * dim; ++j) {
          coordinates.push_back((*group)(j / dim, j % dim));
        }
      }
      Record task{{"sizes", sizes}, {"lower", frame.box().lower()}, {"upper", frame.box().upper()}};
      task.emplace_back("coordinates", std::move(coordinates));
      tasks.emplace_back(std::move(task));
    }
    std::vector<Centred> values;
    for (const auto& result : run("observe", std::move(tasks))) {
      for (std::size_t j = 0; j + 1 < result.size(); j += 2) {
        values.push_back({result[j], result[j + 1]});
      }
    }
    return values;
  }

  std::vector<double> rows(const RowOrder& order, double cost) override {
    return rows_of("power_rows", {{"size", order.n}, {"of_process", order.of_process}}, order.range,
                   cost);
  }

  std::vector<double> rows(const ScaleOrder& order, double cost) override {
    return rows_of("scale_rows",
                   {{"n", order.model.n},
                    {"bounds_from", order.model.null->frame().bounds_from()},
                    {"sides", order.fading.sides},
                    {"scales", order.fading.scales}},
                   order.range, cost);
  }

  std::vector<MarkResult> marks(const MarkOrder& order) override {
    return marks_by_executor(map_, order, !std::exchange(has_layout_, true));
  }

 private:
  std::vector<double> rows_of(const char* operation, const Record& task,
                              const ReplicateRange& range, double cost) const {
    List tasks;
    for (const auto& piece : pieces_of(range, cost, task_cost(cost * real(range.count)))) {
      tasks.emplace_back(merged(task, {{"range", range_value(piece)}}));
    }
    std::vector<double> all;
    for (const auto& result : run(operation, std::move(tasks))) {
      all.insert(all.end(), result.begin(), result.end());
    }
    return all;
  }

  [[nodiscard]] std::vector<std::vector<double>> run(const char* operation, List tasks) const {
    const std::size_t count = tasks.size();
    Record request{{"operation", operation}, {"shared", shared_}};
    request.emplace_back("tasks", std::move(tasks));
    std::vector<std::vector<double>> results;
    if (count > 0) {
      convert(map_(std::move(request)), "the executor's results", results);
    }
    if (results.size() != count) {
      throw Error("the executor did not return a result for each task");
    }
    return results;
  }

  Callback map_;
  Record shared_;
  bool has_layout_ = false;
};

std::unique_ptr<const Null> null_from(const Value& arguments, Work work) {
  const Input sample(arguments);
  return null_of(
      {sample.window(), sample.points().dim(), required<std::size_t>(arguments, "bounds_from")},
      work);
}

Value scale_rows_task(const Value& arguments, const Execution& execution) {
  Job job(execution);
  const auto null = null_from(arguments, Work(job));
  const Fading fading{required<std::vector<double>>(arguments, "sides"),
                      required<std::vector<double>>(arguments, "scales")};
  return ScaleMeasures({null.get(), required<std::size_t>(arguments, "n")}, fading, Work(job))
      .null_rows(range_from(arguments), Work(job));
}

Value count_task(const Value& arguments, const Execution& execution) {
  Job job(execution);
  const auto null = null_from(arguments, Work(job));
  std::vector<double> counts;
  for (const auto& [replicates, at_least, at_most] :
       count_null_tails({null.get(), required<std::size_t>(arguments, "n")}, range_from(arguments),
                        required<std::vector<double>>(arguments, "observed"), Work(job))) {
    counts.insert(counts.end(), {real(replicates), real(at_least), real(at_most)});
  }
  return counts;
}

Value observe_task(const Value& arguments, const Execution& execution) {
  const Input sample(arguments);
  const Box bounds(required<std::vector<double>>(arguments, "lower"),
                   required<std::vector<double>>(arguments, "upper"));
  const auto coordinates = required<std::vector<double>>(arguments, "coordinates");
  std::vector<PointsView> groups;
  const double* next = coordinates.data();
  for (const std::size_t size : required<std::vector<std::size_t>>(arguments, "sizes")) {
    groups.push_back(PointsView::row_major(next, size, bounds.dim()));
    next += size * bounds.dim();
  }
  Job job(execution);
  const auto null =
      null_of({sample.window().estimated() ? bounds : sample.window(), bounds.dim(), 0}, Work(job));
  std::vector<double> values;
  for (const auto& [value, excess] : observe_groups(groups, *null, Work(job))) {
    values.insert(values.end(), {value, excess});
  }
  return values;
}

Value rows_task(const Value& arguments, const Execution& execution) {
  const auto [process, window, options] = study_from(arguments, execution);
  return power_rows(process, window, options,
                    {required<std::size_t>(arguments, "size"),
                     required<bool>(arguments, "of_process"), range_from(arguments)});
}

}  // namespace

std::unique_ptr<detail::Remote> remote_from(const Value& arguments, const Record& shared) {
  const auto* map = arguments["executor"].as<Callback>();
  return map == nullptr ? nullptr : std::make_unique<Executor>(*map, shared);
}

Operations task_operations() {
  return {{"count", count_task},
          {"observe", observe_task},
          {"power_rows", rows_task},
          {"scale_rows", scale_rows_task}};
}

}  // namespace cornerstat::bindings
