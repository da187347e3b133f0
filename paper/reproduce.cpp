// Recomputes the paper's five tables through the public interface, and prints them beside the
// published ones as Markdown. Exits with 1 if a cell that should agree does not.
//
//     cornerstat_paper EXAMPLES_FOLDER

#include <fmt/format.h>

#include <cmath>
#include <cornerstat/cornerstat.hpp>
#include <fstream>
#include <string>

#include "published.hpp"

namespace {

using namespace cornerstat;

class Study {
 public:
  void null_distribution();
  void size();
  void beta_power();
  void comparison();
  void real_data(const std::string& examples);

  [[nodiscard]] int finish() const {
    fmt::print(
        "\n{} cells should agree, and {} do not. Of the {} that rest on rules the paper does not "
        "state, {} differ.\n",
        checked_, failed_, unspecified_, differing_);
    return failed_ == 0 ? 0 : 1;
  }

 private:
  /// "ours ± error (paper's)". `error` is the standard error of the difference, and `rounding` half
  /// of the paper's last digit. With some 200 cells, four errors allow one false alarm in 80 seeds.
  std::string cell(double ours, double theirs, double error, double rounding,
                   bool specified = true) {
    const bool differs = std::abs(ours - theirs) > 4 * error + rounding;
    ++(specified ? checked_ : unspecified_);
    (specified ? failed_ : differing_) += differs ? 1 : 0;
    const std::string spread = error > 0 ? fmt::format(" ± {:.2g}", error) : "";
    return fmt::format(" {0}{1:.4f}{2} ({3}){0} |", differs ? "**" : "", ours, spread, theirs);
  }

  /// The paper's design is ours, so its error, that of its critical value included, is ours again.
  /// A rate of 0 or 1 has no estimated error, so the other side's rate stands in.
  std::string rate_cell(const Power& ours, double theirs, double patterns, bool specified = true) {
    const double error = std::max(ours.standard_error, std::sqrt(theirs * (1 - theirs) / patterns));
    return cell(ours.power, theirs, std::sqrt(2.0) * error, 5e-5, specified);
  }

  static void heading(const std::string& title, const std::string& columns) {
    fmt::print("\n### {}\n\n| {} |\n|", title, columns);
    for (const char c : columns + "|") {
      fmt::print("{}", c == '|' ? "---|" : "");
    }
    fmt::print("\n");
  }

  std::uint64_t next_seed() { return seed_++; }

  std::uint64_t seed_ = 20260722;  // The paper's.
  int checked_ = 0;
  int failed_ = 0;
  int unspecified_ = 0;
  int differing_ = 0;
};

void Study::null_distribution() {
  constexpr double replicates = 10'000;
  heading("Null distribution", "d | n | mean | sd | 90% | 95% | 99%");
  for (const auto& row : published::null_table) {
    const NullTable ours = null_table(row.dim, {.n = row.n,
                                                .probabilities = {0.9, 0.95, 0.99},
                                                .method = Method::monte_carlo,
                                                .replicates = 10'000,
                                                .seed = next_seed()});
    // Our mean and deviation are exact, so only the paper's have an error.
    const double deviation = std::sqrt(ours.variance);
    const NullDistribution limit(row.dim);
    const double kurtosis = limit.cumulant(4) / std::pow(limit.variance(), 2);
    std::string line = fmt::format("| {} | {} |", row.dim, row.n);
    line += cell(ours.mean, row.mean, deviation / std::sqrt(replicates), 5e-5);
    line += cell(deviation, row.deviation, deviation * std::sqrt((kurtosis + 2) / (4 * replicates)),
                 5e-5);
    const std::array theirs{row.p90, row.p95, row.p99};
    for (std::size_t k = 0; k < theirs.size(); ++k) {
      const auto [p, value] = ours.quantiles[k];
      line += cell(
          value, theirs[k],
          std::sqrt(2 * p * (1 - p) / replicates) / NullDistribution(row.dim, row.n).pdf(theirs[k]),
          5e-5);
    }
    fmt::print("{}\n", line);
  }
}

void Study::size() {
  heading("Size at 5%", "d | n = 30 | 50 | 60 | 100");
  for (std::size_t dim = 1; dim <= published::sizes.size(); ++dim) {
    const auto ours = power(
        process::Uniform{}, Box::unit(dim),
        {.sizes = {30, 50, 60, 100}, .patterns = 5000, .replicates = 10'000, .seed = next_seed()});
    std::string line = fmt::format("| {} |", dim);
    for (std::size_t k = 0; k < ours.results.size(); ++k) {
      line += rate_cell(ours.results[k], published::sizes[dim - 1][k], 5000);
    }
    fmt::print("{}\n", line);
  }
}

void Study::beta_power() {
  heading("Power against Beta(a, a) coordinates", "d | a | n = 30 | 50 | 100");
  for (const auto& row : published::beta_power) {
    const auto ours = power(
        process::Beta{{row.shape}, {row.shape}}, Box::unit(row.dim),
        {.sizes = {30, 50, 100}, .patterns = 5000, .replicates = 10'000, .seed = next_seed()});
    std::string line = fmt::format("| {} | {} |", row.dim, row.shape);
    for (std::size_t k = 0; k < ours.results.size(); ++k) {
      line += rate_cell(ours.results[k], row.power[k], 5000);
    }
    fmt::print("{}\n", line);
  }
}

void Study::comparison() {
  heading("Power beside other tests", "process | n | statistic | even corners | Clark–Evans | L");
  const std::array<std::pair<const char*, Process>, 4> designs{{{"Beta(½, ½)", process::Beta{}},
                                                                {"Matérn", process::Matern{}},
                                                                {"hard core", process::HardCore{}},
                                                                {"Strauss", process::Strauss{}}}};
  for (std::size_t design = 0; design < designs.size(); ++design) {
    const auto ours = power(designs[design].second, Box::unit(2),
                            {.tests = {TestKind::cvm, TestKind::even_corners, TestKind::clark_evans,
                                       TestKind::ripley_l},
                             .sizes = {50, 100},
                             .patterns = 1000,
                             .replicates = 3000,
                             .seed = next_seed(),
                             .rivals = {.ripley = {.correction = EdgeCorrection::none},
                                        .clark_evans_about_one = true}});
    for (std::size_t size = 0; size < 2; ++size) {
      std::string line =
          fmt::format("| {} | {} |", designs[design].first, ours.results[4 * size].n);
      for (std::size_t test = 0; test < 4; ++test) {
        // The paper fixes no edge correction, and of the processes only the Beta's rule.
        line += rate_cell(ours.results[4 * size + test], published::comparison[design][test][size],
                          1000, design == 0 && test < 2);
      }
      fmt::print("{}\n", line);
    }
  }
}

Points read_example(const std::string& path) {
  std::ifstream file(path);
  std::string header;
  std::getline(file, header);
  std::vector<double> coordinates;
  double x = 0;
  double y = 0;
  for (char comma = 0; file >> x >> comma >> y;) {
    coordinates.insert(coordinates.end(), {x, y});
  }
  return {2, coordinates};
}

/// The paper rescales each axis by the data's bounds, and then treats the unit square as known.
Points rescaled(const Points& points) {
  const WindowSummary bounds = statistic(points, Window::data_bounds()).window;
  std::vector<double> coordinates = points.coordinates();
  for (std::size_t i = 0; i < coordinates.size(); ++i) {
    coordinates[i] =
        (coordinates[i] - bounds.lower[i % 2]) / (bounds.upper[i % 2] - bounds.lower[i % 2]);
  }
  return {2, coordinates};
}

void Study::real_data(const std::string& examples) {
  constexpr std::uint64_t replicates = 50'000;
  heading("Real data", "pattern | window | statistic | upper tail | lower tail | Clark–Evans");
  const std::array windows{Box({0, 0}, {96, 100}), Box({0, -1}, {1, 0}), Box::unit(2)};
  for (std::size_t k = 0; k < windows.size(); ++k) {
    const auto& row = published::real_data[k];
    const Points points = read_example(fmt::format("{}/{}.csv", examples, row.name));
    const Points unit = rescaled(points);
    const auto ours =
        csr_test(unit, Box::unit(2),
                 {.method = Method::monte_carlo, .replicates = replicates, .seed = next_seed()});
    const double error = std::sqrt(2 * row.p_lower * (1 - row.p_lower) / replicates);
    fmt::print(
        "| {} | the paper's |{}{}{}{}\n", row.name, cell(ours.statistic, row.statistic, 0, 5e-5),
        cell(ours.p_upper, row.p_upper, error, 5e-5), cell(ours.p_lower, row.p_lower, error, 5e-6),
        cell(clark_evans(unit, Box::unit(2)).uncorrected, row.clark_evans, 0, 5e-4));
    const auto in_plot =
        csr_test(points, windows[k],
                 {.method = Method::monte_carlo, .replicates = replicates, .seed = next_seed()});
    fmt::print("| | true | {:.4f} | {:.4f} | {:.4f} | {:.4f} |\n", in_plot.statistic,
               in_plot.p_upper, in_plot.p_lower, clark_evans(points, windows[k]).uncorrected);
  }
}

}  // namespace

int main(int argc, char** argv) {
  Study study;
  study.null_distribution();
  study.size();
  study.beta_power();
  study.comparison();
  study.real_data(argc > 1 ? argv[1] : "examples");
  return study.finish();
}
