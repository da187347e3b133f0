#include <cmath>

#include "bindings/operations.hpp"
#include "frontend/output/records.hpp"
#include "law/finite_law.hpp"
#include "support/random.hpp"

// Operations on the null law and its spectrum.
namespace cornerstat::bindings {
namespace {

struct NamedLaw {
  Distribution law;
  bool is_validated = true;
};

WindowKind kind_from(const Value& description) {
  const Value& window = description["window"];
  constexpr auto names = std::to_array<std::string_view>({"unit", "bounds"});
  return window.is_null() ? WindowKind::known
                          : static_cast<WindowKind>(choice_from(window, "window", names));
}

/// Present for a group in the bounds of more points than its own.
std::optional<detail::BoxModel> group_model(const Value& description) {
  if (description["bounds_from"].is_null()) {
    return {};
  }
  return detail::BoxModel{required<std::size_t>(description, "n"),
                          required<std::size_t>(description, "dim"),
                          required<std::size_t>(description, "bounds_from")};
}

struct GroupLaw : Distribution {
  explicit GroupLaw(const detail::BoxModel& model)
      : Distribution(std::make_shared<detail::FiniteLaw>(model)) {}
};

NamedLaw law_from(const Value& description) {
  if (const auto model = group_model(description)) {
    return {GroupLaw(*model), detail::is_validated(*model)};
  }
  if (!description["columns"].is_null()) {  // A result's setting.
    const Input sample(description);
    const auto law = NullDistribution::in_window(required<std::size_t>(description, "n"),
                                                 sample.points().dim(), sample.window());
    return {law, law.validated()};
  }
  if (description["terms"].is_null()) {
    const auto dim = required<std::size_t>(description, "dim");
    const WindowKind kind = kind_from(description);
    const NullDistribution law =
        description["n"].is_null()
            ? NullDistribution(dim)
            : NullDistribution(dim, required<std::size_t>(description, "n"), kind);
    return {law, law.validated()};
  }
  const auto rows = required<Matrix>(description, "terms");
  std::vector<ChiSquareTerm> terms(rows.columns == 3 ? rows.rows : 0);
  for (std::size_t j = 0; j < terms.size(); ++j) {
    terms[j] = {rows(j, 0), rows(j, 1), rows(j, 2)};
  }
  return {WeightedChiSquare(terms,
                            {read_or(description, "remainder_mean", 0.0),
                             read_or(description, "remainder_variance", 0.0)},
                            read_or(description, "scale_freedom", std::optional<double>()))};
}

enum Function : std::size_t { log_cdf, log_sf, pdf, quantile, upper_quantile, cumulant };

/// Defined on the whole line and NaN off its domain, as in SciPy and R.
double evaluated(const Distribution& law, std::size_t function, double x) {
  if (function == cumulant) {
    return law.cumulant(
        static_cast<int>(std::min<std::uint64_t>(count_from(x, "the order"), 1000)));
  }
  const bool is_inverse = function == quantile || function == upper_quantile;
  if (std::isnan(x) || (is_inverse && (x < 0 || x > 1))) {
    return std::isnan(x) ? x : NAN;
  }
  if (is_inverse) {
    if (x == 0 || x == 1) {
      return (x == 0) == (function == quantile) ? 0 : HUGE_VAL;
    }
    return function == quantile ? law.quantile(x) : law.upper_quantile(x);
  }
  if (x <= 0 || std::isinf(x)) {
    return function == pdf || (x <= 0) == (function == log_sf) ? 0 : -HUGE_VAL;
  }
  return function == pdf ? law.pdf(x) : (function == log_cdf ? law.log_cdf(x) : law.log_sf(x));
}

std::vector<double> evaluated(const Distribution& law, std::size_t function,
                              std::vector<double> values, const Execution& execution) {
  constexpr std::size_t per_task = 32;
  detail::Job job(execution);
  const detail::Work work(job);
  work.parallel_for(detail::ceil_div(values.size(), per_task), [&](std::size_t task) {
    for (std::size_t j = task * per_task; j < std::min(values.size(), (task + 1) * per_task); ++j) {
      values[j] = evaluated(law, function, values[j]);
      work.advance(1 / detail::real(values.size()));
    }
  });
  return values;
}

Value law_values(const Value& arguments, const Execution& execution) {
  constexpr auto functions = std::to_array<std::string_view>(
      {"log-cdf", "log-sf", "pdf", "quantile", "upper-quantile", "cumulant"});
  const auto [law, is_validated] = law_from(arguments["law"]);
  return Record{{"values", evaluated(law, choice_from(arguments["function"], "function", functions),
                                     required<std::vector<double>>(arguments, "at"), execution)},
                {"validated", is_validated}};
}

/// For n points these are the statistics of random patterns, and otherwise quantiles of uniforms.
Value law_draws(const Value& arguments, const Execution& execution) {
  const Value& description = arguments["law"];
  const ReplicateRange range{
      .seed = detail::resolve_seed(read_or(arguments, "seed", std::optional<std::uint64_t>())),
      .count = required<std::uint64_t>(arguments, "count")};
  std::vector<double> values;
  if (const auto model = group_model(description)) {
    detail::Job job(execution);
    const auto null =
        detail::null_of({Window::data_bounds(), model->dim, model->bounds_from}, detail::Work(job));
    values = detail::null_values({null.get(), model->n}, range, detail::Work(job));
  } else if (range.count > 0 && !description["n"].is_null()) {
    const Input sample(description);
    values = null_statistics(required<std::size_t>(description, "n"), sample.points().dim(),
                             sample.window(), range, execution);
  } else if (range.count > 0) {
    detail::check_keepable(range, 1);
    values.resize(range.count);
    detail::draw_uniforms({.seed = range.seed, .purpose = detail::Purpose::limit_process}, 0,
                          values.size(), values.data());
    values = evaluated(law_from(description).law, quantile, std::move(values), execution);
  }
  return Record{{"values", std::move(values)}};
}

Value spectrum(const Value& arguments, const Execution& /*execution*/) {
  return record_of(eigenvalues(required<std::size_t>(arguments, "dim"),
                               required<std::size_t>(arguments, "count")));
}

Value eigenfunction_values(const Value& arguments, const Execution& /*execution*/) {
  return Record{{"values", eigenfunction(Input(arguments).points(),
                                         {required<std::size_t>(arguments, "eigenvalue"),
                                          required<std::uint64_t>(arguments, "member")})}};
}

Value about(const Value& /*arguments*/, const Execution& /*execution*/) {
  return Record{{"version", version()}};
}

}  // namespace

Value law_record(const WeightedChiSquare& law) {
  Matrix terms(0, 3);
  for (const auto& [weight, multiplicity, noncentrality] : law.terms()) {
    terms.values.insert(terms.values.end(), {weight, multiplicity, noncentrality});
    ++terms.rows;
  }
  return Record{{"terms", terms},
                {"remainder_mean", law.remainder().mean},
                {"remainder_variance", law.remainder().variance},
                {"scale_freedom", law.scale_freedom()}};
}

Operations law_operations() {
  return {{"law", law_values},
          {"law_draws", law_draws},
          {"eigenvalues", spectrum},
          {"eigenfunction", eigenfunction_values},
          {"about", about}};
}

}  // namespace cornerstat::bindings
