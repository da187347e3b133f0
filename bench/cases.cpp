// Times one case, named on the command line with its integer arguments. run.py sets these times
// beside those of other programs.
//
//     cornerstat_bench direct 20000 2 1

#include <benchmark/benchmark.h>

#include <algorithm>
#include <iostream>
#include <map>
#include <random>
#include <string>

#include "cornerstat/cornerstat.hpp"
#include "plain_loop.hpp"

namespace {

using namespace cornerstat;

/// Every case takes n, d and the number of threads, and some a fourth argument.
struct Problem {
  explicit Problem(const benchmark::State& state)
      : n(state.range(0)),
        dim(state.range(1)),
        execution{.threads = static_cast<unsigned>(state.range(2))} {}

  [[nodiscard]] Points uniform_points() const {
    std::mt19937_64 engine(n);
    std::vector<double> coordinates(n * dim);
    std::ranges::generate(coordinates,
                          [&] { return static_cast<double>(engine() >> 11) * 0x1p-53; });
    return {dim, std::move(coordinates)};
  }

  std::size_t n;
  std::size_t dim;
  Execution execution;
};

template <class Call>
void repeat(benchmark::State& state, Call call) {
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(call());
  }
}

void plain_loop(benchmark::State& state) {
  const Points points = Problem(state).uniform_points();
  repeat(state, [&] { return plain_pair_sum(points.coordinates(), points.dim()); });
}

void direct(benchmark::State& state) {
  const Problem problem(state);
  const Points points = problem.uniform_points();
  const Window window = Box::unit(problem.dim);
  repeat(state, [&] { return statistic(points, window, {.execution = problem.execution}); });
}

void monte_carlo(benchmark::State& state) {
  const Problem problem(state);
  const Points points = problem.uniform_points();
  const ReplicateRange range{.seed = 1, .count = static_cast<std::uint64_t>(state.range(3))};
  repeat(state,
         [&] { return count_tails(points, Box::unit(problem.dim), range, problem.execution); });
}

}  // namespace

int main(int argc, char** argv) {
  const std::map<std::string, void (*)(benchmark::State&)> cases{
      {"plain_loop", plain_loop},
      {"direct", direct},
      {"monte_carlo", monte_carlo},
  };
  benchmark::Initialize(&argc, argv);
  const auto chosen = argc < 5 ? cases.end() : cases.find(argv[1]);
  if (chosen == cases.end()) {
    std::cerr << "usage: cornerstat_bench CASE N DIM THREADS [ARGUMENT]\n";
    return 2;
  }
  std::vector<std::int64_t> arguments;
  for (int k = 2; k < argc; ++k) {
    arguments.push_back(std::stoll(argv[k]));
  }
  benchmark::RegisterBenchmark(argv[1], chosen->second)->Args(arguments)->UseRealTime();
  benchmark::RunSpecifiedBenchmarks();
  return 0;
}
