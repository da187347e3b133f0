#include "bindings/operations.hpp"
#include "cornerstat/cornerstat.hpp"

// Operations on the all-corners process.
namespace cornerstat::bindings {
namespace {

/// From `at`, with a row per point, and `corners`: one name such as "01" for each, or for all.
std::vector<Orthant> orthants_from(const Value& arguments) {
  const auto points = required<Matrix>(arguments, "at");
  const auto corners = read_or(arguments, "corners", std::vector{std::string(points.columns, '0')});
  if (points.rows != 1 && corners.size() != 1 && corners.size() != points.rows) {
    throw InputError(
        "the corners and the points differ in number; give one of either, or as many of each");
  }
  std::vector<Orthant> at(points.rows == 1 ? corners.size() : points.rows);
  for (std::size_t j = 0; j < at.size(); ++j) {
    const std::string& name = corners[j % corners.size()];
    if (name.size() != points.columns || name.size() > max_dim ||
        name.find_first_not_of("01") != std::string::npos) {
      throw InputError("a corner is named by a digit for each axis, with 1 for high, as in \"01\"");
    }
    for (std::size_t k = 0; k < name.size(); ++k) {
      at[j].corner |= static_cast<Corner>(name[k] == '1') << k;
      at[j].point.push_back(points(j % points.rows, k));
    }
  }
  return at;
}

Value values(Value found) { return Record{{"values", std::move(found)}}; }

template <auto function>
Value at_orthants(const Value& arguments, const Execution& execution) {
  const Input input(arguments);
  input.require_given_order();
  return input.finish({{"values", input.analyse(function, orthants_from(arguments), execution)}});
}

Value theoretical(const Value& arguments, const Execution& /*execution*/) {
  return values(corner_cdf(orthants_from(arguments)));
}

Value covariance(const Value& arguments, const Execution& /*execution*/) {
  return values(process_covariance(orthants_from(arguments)));
}

Value limit_draws(const Value& arguments, const Execution& execution) {
  ProcessDrawOptions options{.execution = execution};
  read(arguments, "count", options.count);
  read(arguments, "seed", options.seed);
  return values(draw_limit_process(orthants_from(arguments), options).values);
}

Value long_run(const Value& arguments, const Execution& execution) {
  const Input input(arguments);
  input.require_given_order();
  const LongRunOptions options{read_or(arguments, "bandwidth", std::optional<std::size_t>()),
                               execution};
  const auto at = orthants_from(arguments);
  const OrthantTestResult result =
      read_or(arguments, "test", false)
          ? input.analyse(orthant_test, at, options)
          : OrthantTestResult{input.analyse(long_run_covariance, at, options)};
  return input.finish({{"covariance", result.covariance},
                       {"bandwidth", result.bandwidth},
                       {"process", result.process},
                       {"statistic", result.statistic},
                       {"rank", result.rank},
                       {"p_value", result.p_value}},
                      result.warnings);
}

LocalAlternative alternative_from(const Value& arguments) {
  const Value& given = arguments["perturbation"];
  if (const auto* grid = given.as<Array>()) {
    return {grid->shape, grid->values};
  }
  if (given.as<Callback>() == nullptr) {
    throw InputError("the perturbation must be a function, or an array of values on a grid");
  }
  return {required<std::size_t>(arguments, "dim"), [&given](PointsView points) {
            Matrix rows(points.size(), points.dim());
            for (std::size_t j = 0; j < rows.values.size(); ++j) {
              rows.values[j] = points(j / rows.columns, j % rows.columns);
            }
            std::vector<double> found;
            convert((*given.as<Callback>())(std::move(rows)), "the perturbation's result", found);
            return found;
          }};
}

Value local_law(const Value& arguments, const Execution& /*execution*/) {
  return law_record(alternative_from(arguments).limit_law());
}

Value local_power(const Value& arguments, const Execution& /*execution*/) {
  return values(alternative_from(arguments).power(required<double>(arguments, "level")));
}

Value mean_shift(const Value& arguments, const Execution& /*execution*/) {
  return values(alternative_from(arguments).mean_shift(orthants_from(arguments)));
}

Value directional_shift(const Value& arguments, const Execution& /*execution*/) {
  return values(alternative_from(arguments).directional_shift(
      orthants_from(arguments), required<std::vector<double>>(arguments, "direction")));
}

}  // namespace

Operations process_operations() {
  return {{"corner_cdf", theoretical},
          {"corner_ecdf", at_orthants<corner_ecdf>},
          {"empirical_process", at_orthants<empirical_process>},
          {"process_covariance", covariance},
          {"draw_limit_process", limit_draws},
          {"long_run", long_run},
          {"local_law", local_law},
          {"local_power", local_power},
          {"mean_shift", mean_shift},
          {"directional_shift", directional_shift}};
}

}  // namespace cornerstat::bindings
