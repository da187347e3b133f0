#include "cornerstat/gaussian_process.hpp"
#include "inference/shared/monte_carlo.hpp"
#include "law/symmetric.hpp"
#include "support/generator.hpp"

namespace cornerstat {

ProcessDraws draw_limit_process(const std::vector<Orthant>& at, const ProcessDrawOptions& options) {
  using namespace detail;
  const ReplicateRange range{.seed = resolve_seed(options.seed), .count = options.count};
  check_range(range);
  Job job(options.execution);
  const Work work(job);
  const double share = real(at.size()) / (real(at.size()) + 2 * real(range.count));
  const Matrix factors = factorise(process_covariance(at), 1e-12, work.part(share)).factors;
  const auto draw = [&](std::uint64_t replicate, std::span<double> row, Work part) {
    Generator random(
        {.seed = range.seed, .purpose = Purpose::limit_process, .replicate = replicate}, part);
    for (std::size_t j = 0; j < factors.rows; ++j) {
      const double z = random.normal();
      for (std::size_t a = 0; a < row.size(); ++a) {
        row[a] += z * factors(j, a);
      }
    }
    part.advance();
  };
  ProcessDraws draws{.values = Matrix(0, at.size()), .seed = range.seed};
  draws.values.values = keep_replicates(
      one_by_one(at.size(), 500 + real(factors.values.size()), draw), range, work.part(1 - share));
  draws.values.rows = range.count;
  return draws;
}

}  // namespace cornerstat
