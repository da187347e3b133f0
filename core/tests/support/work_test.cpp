#include "support/work.hpp"

#include <algorithm>
#include <atomic>
#include <thread>

#include "helpers.hpp"

namespace cornerstat::testing {

TEST(Work, NestedLoopsVisitEachIndexOnceWithinTheThreadBudget) {
  for (const unsigned threads : {1, 2, 7}) {
    const Execution execution{.threads = threads};
    detail::Job job(execution);
    const detail::Work work(job);
    std::vector<std::atomic<int>> visits(200);
    std::atomic<unsigned> running = 0;
    std::atomic<bool> over_budget = false;
    work.parallel_for(5, [&](std::size_t outer) {
      work.parallel_for(40, [&](std::size_t inner) {
        if (++running > threads) {
          over_budget = true;
        }
        std::this_thread::yield();
        ++visits[outer * 40 + inner];
        --running;
      });
    });
    EXPECT_TRUE(std::ranges::all_of(visits, [](const auto& count) { return count == 1; }));
    EXPECT_FALSE(over_budget);
  }
}

TEST(Work, AFailureAtAnyDepthReachesTheCaller) {
  for (std::size_t failing = 0; failing < 24; ++failing) {
    const Execution execution{.threads = 4};
    detail::Job job(execution);
    const detail::Work work(job);
    const auto run = [&] {
      work.parallel_for(4, [&](std::size_t outer) {
        work.parallel_for(6, [&](std::size_t inner) {
          work.advance(0);
          if (outer * 6 + inner == failing) {
            throw std::range_error("expected");
          }
        });
      });
    };
    EXPECT_THROW(run(), std::range_error);
  }
}

TEST(Work, CallbacksRunOnTheCallingThreadAndCanStopEndlessWork) {
  const auto caller = std::this_thread::get_id();
  std::vector<double> seen;
  const Execution execution{.threads = 3,
                            .progress =
                                [&](double fraction) {
                                  EXPECT_EQ(std::this_thread::get_id(), caller);
                                  seen.push_back(fraction);
                                },
                            .cancel = [&] { return seen.size() >= 3 && seen.back() > 0; }};
  EXPECT_THROW(
      count_tails(Random(1).points(50, 2), Box::unit(2), {.count = max_replicates}, execution),
      Cancelled);
  EXPECT_TRUE(std::ranges::is_sorted(seen));
}

TEST(Work, AnExceptionFromACallbackPropagates) {
  const Execution execution{.progress = [](double) { throw std::range_error("from the host"); }};
  EXPECT_THROW(unit_statistic(Random(1).points(50, 2), {.execution = execution}), std::range_error);
}

TEST(CompensatedSum, KeepsWhatAPlainSumDrops) {
  detail::CompensatedSum sum(1e17);
  for (int k = 0; k < 1000; ++k) {
    sum += 1;
  }
  sum = sum / 3 * 3;
  sum += -1e17;
  EXPECT_NEAR(sum.value(), 1000, 1e-12);
}

}  // namespace cornerstat::testing
