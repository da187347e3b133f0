#include "frontend/output/studies.hpp"

#include "bindings/operations.hpp"
#include "frontend/input/study.hpp"

// `pairs` and `cohort`. The argument `labels` is the images, and `codes` and `code_names` are as
// for marks. Inner tables come out as long ones beside their own.

namespace cornerstat::bindings {
namespace {

template <class Options>
struct GivenStudy {
  GivenStudy(const Value& given, const Execution& execution)
      : arguments(given),
        input(given, Separation::within),
        study(input, wording_from(given)),
        source(input.source_with_duplicates()),
        ruler(input.ruler(source)),
        remote(remote_from(given, input.setting())),
        options{.execution = execution} {
    read_scales(given, options);
    read(given, "against", options.against);
    read(given, "code_names", names.labels);
  }

  [[nodiscard]] std::vector<std::size_t> codes(std::string_view key) const {
    return study.codes(read_or(arguments, key, std::vector<double>()));
  }

  const Value& arguments;
  Input input;
  frontend::Study study;
  Provenance source;
  Ruler ruler;
  std::unique_ptr<detail::Remote> remote;
  Options options;
  frontend::StudyNames names{};
};

Value pairs_of(const Value& arguments, const Execution& execution) {
  const GivenStudy<PairsOptions> given(arguments, execution);
  const PairsResult result =
      given.study.analyse(given.options, given.ruler, [&](PointsView points, const auto& options) {
        return detail::pairs(points, given.codes("codes"), options, given.remote.get());
      });
  Record record = record_of(result, given.ruler, given.names);
  record.emplace_back("profiles", table_in(record, "pairs").take_unnested("scales", 2));
  return given.input.finish(std::move(record), given.source, result.window, result.warnings);
}

/// `subject`, `between` and `block` have a code for each point. Columns of values are as for marks.
Value cohort_of(const Value& arguments, const Execution& execution) {
  GivenStudy<CohortOptions> given(arguments, execution);
  CohortOptions& options = given.options;
  for (const std::string key : {"subject", "between", "block"}) {
    if (std::ranges::count(read_or(arguments, key + "_names", std::vector<std::string>()), "") >
        0) {
      throw InputError(key + " is blank for some points; fill it in, or mark it as missing");
    }
  }
  options.subject = given.codes("subject");
  options.between = given.codes("between");
  options.block = given.codes("block");
  options.adjustment = given.study.adjustment(adjustment_from(arguments));
  options.subject_names = read_or(arguments, "subject_names", given.input.label_names());
  read(arguments, "between_names", given.names.groups);
  read(arguments, "column_names", given.names.columns);
  const MarkSource values{
      given.names.columns.size(), [&](std::size_t first) {
        std::vector<Mark> block = block_from(arguments, first);
        std::ranges::for_each(block, [&](Mark& own) { own = given.study.values(std::move(own)); });
        return block;
      }};
  const CohortResult result =
      given.study.analyse(options, given.ruler, [&](PointsView points, const auto& filled) {
        return detail::cohort(points, given.codes("codes"),
                              arguments["read"].is_null() ? nullptr : &values, filled,
                              given.remote.get());
      });
  Record record = record_of(result, given.ruler, given.names);
  record.emplace_back("means", table_in(record, "comparisons").take_unnested("groups", 3));
  record.emplace_back("shares", table_in(record, "groups").take_unnested("shares", 1));
  std::vector<double> contrasts(result.comparisons.size());
  std::ranges::transform(result.comparisons, contrasts.begin(), frontend::contrast_of);
  record.emplace_back("contrasts", std::move(contrasts));
  record.emplace_back("image_names", given.input.label_names());
  record.emplace_back("effect_words", frontend::effect_words(result.effect));
  return given.input.finish(std::move(record), given.source, result.window, result.warnings);
}

template <detail::ImageMeasure (*measure)()>
Value image_task(const Value& arguments, const Execution& execution) {
  detail::Job job(execution);
  return detail::run_image_task(measure(), numbers_in(arguments), Input(arguments).window(),
                                detail::Work(job));
}

}  // namespace

Operations study_operations() {
  return {{"pairs", pairs_of},
          {"cohort", cohort_of},
          {detail::pairs_measure().operation, image_task<detail::pairs_measure>},
          {detail::cohort_measure().operation, image_task<detail::cohort_measure>}};
}

}  // namespace cornerstat::bindings
