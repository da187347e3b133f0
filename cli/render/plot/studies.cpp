#include <fmt/format.h>

#include <cmath>
#include <map>

#include "render/plot/plots.hpp"
#include "render/text.hpp"
#include "words.hpp"

// The plots of `pairs` and `cohort`.
namespace cornerstat::cli {
namespace {

/// `ratio_of(row)` is drawn on a logarithmic scale, with a row for each label.
template <class Row, class RatioOf>
Figure matrix_of(const std::vector<Row>& rows, const std::vector<std::string>& names,
                 const std::string& meaning, RatioOf ratio_of) {
  constexpr std::size_t most_labels = 30;
  const auto labels_of = [](const Row& row) {
    return std::array{*std::optional(row.label), *std::optional(row.neighbour)};
  };
  std::map<std::size_t, double> places;
  bool is_cut = false;
  for (const Row* row : frontend::by_rank(rows)) {
    for (const std::size_t label : labels_of(*row)) {
      is_cut |= !(places.size() < most_labels ? (places[label], true) : places.contains(label));
    }
  }
  double count = 0;
  double widest = 0;
  const double size = std::min(12.0, 280.0 / static_cast<double>(places.size()));
  for (auto& [label, place] : places) {
    place = count++;
    widest = std::max(widest, text_width(fitted(names[label], size, 100), size));
  }
  Chart chart("Each label (row) around each neighbour (column)", {0, count, "", Axis::Kind::blank},
              {0, count, "", Axis::Kind::blank}, {.aspect = 1, .gutter = widest + 14});
  for (const auto& [label, place] : places) {
    const std::string name = fitted(names[label], size, 100);
    const std::string style = fmt::format(R"(text-anchor="end" font-size="{:.1f}")", size);
    const Place left = chart.at(0, count - place - 0.5);
    const Place below = chart.at(place + 0.5, 0);
    chart.draw(
        svg_text({left.x - 5, left.y + size / 3}, name, style) +
        svg_text({-below.y - 5, below.x + size / 3}, name, style + " transform=\"rotate(-90)\""));
  }
  chart.leave_room(widest - 32);
  ColourScale scale{ColourScale::Kind::diverging, 1};
  for (const Row& row : rows) {
    scale.limit = std::max(scale.limit, row.rank > 0 && row.p_bh <= 0.05
                                            ? std::min(3.0, std::abs(std::log2(ratio_of(row))))
                                            : 0);
  }
  std::array<std::vector<Place>, 2> findings;  // On pale cells, and on dark ones.
  for (const Row& row : rows) {
    const auto [label, neighbour] = labels_of(row);
    if (places.contains(label) && places.contains(neighbour)) {
      const auto [x, y] = std::pair{places[neighbour], count - 1 - places[label]};
      const double value = row.rank > 0 ? std::log2(ratio_of(row)) : NAN;
      chart.draw(
          svg_rect(chart.at(x, y), chart.at(x + 1, y + 1),
                   filled(std::isnan(value) ? "#bbb" : scale.colour(std::clamp(value, -9.0, 9.0))) +
                       R"( stroke="#fff" stroke-width="0.5")"));
      if (row.rank > 0 && row.p_bh <= 0.05) {
        findings[std::abs(value) > 0.6 * scale.limit ? 1 : 0].push_back(chart.at(x + 0.5, y + 0.5));
      }
    }
  }
  chart.draw(dots_at(findings[0], "#000", size / 2) + dots_at(findings[1], "#fff", size / 2));
  chart.key(dots_at({{-11, 0}}, "#000", 6), "BH ≤ 0.05");
  chart.area_key("#bbb", "not tested");
  chart.colour_bar(scale, "log₂ of " + meaning);
  if (is_cut) {
    chart.note(fmt::format("These are the {} labels of the first pairs by rank.", most_labels));
  }
  return chart.finish();
}

/// The one that was asked for, or else those of the first ranks.
template <class Row>
std::vector<const Row*> drawn_among(const std::vector<Row>& rows,
                                    std::optional<std::array<std::size_t, 2>> drawn,
                                    std::size_t most) {
  std::vector<const Row*> chosen = frontend::by_rank(rows);
  std::erase_if(chosen, [&](const Row* row) {
    return drawn && (row->label != (*drawn)[0] || row->neighbour != (*drawn)[1]);
  });
  chosen.resize(std::min(chosen.size(), most));
  return chosen;
}

Axis axis_around(const std::vector<double>& values, std::string_view label) {
  const auto [low, high] = std::ranges::minmax(values);
  const double room = std::max(high - low, 0.02) / 12;
  return {low - room, high + room, std::string(label)};
}

Figure curve_of_pair(const PairResult& pair, const PairsReport& report) {
  std::vector<PairScale> rows = pair.scales;
  std::erase_if(rows, [](const PairScale& row) { return std::isnan(row.ratio); });
  std::vector values{1.0};
  std::ranges::for_each(rows, [&](const PairScale& row) {
    values.insert(values.end(), {row.ratio, row.ratio_lower, row.ratio_upper});
  });
  Chart chart(report.names.of({.label = pair.label, .neighbour = pair.neighbour}),
              scale_axis(rows.front().scale, rows.back().scale, report.ruler),
              axis_around(values, frontend::effect_words(CohortEffect::pairs)), {});
  std::vector<Place> curve;
  curve.reserve(rows.size());
  for (const PairScale& row : rows) {
    curve.push_back(chart.at(row.scale, row.ratio));
  }
  draw_band(chart, rows, &PairScale::ratio_lower, &PairScale::ratio_upper);
  chart.draw_level(1);
  chart.draw(svg_path(path_through(curve), stroke(blue, 1.8)) + dots_at(curve, blue));
  chart.area_key(band_colour, "about 95% of unrelated pairs, at each scale alone");
  chart.note(fmt::format("Above 1 is together, and below is apart. For all the scales, {} and {}.",
                         p_statement("p", pair.p_value), p_statement("BH", pair.p_bh)));
  return chart.finish();
}

/// One comparison's effects, by subject and then scale.
class Subjects {
 public:
  Subjects(const CohortReport& report, const Comparison& comparison)
      : report_(report),
        comparison_(comparison),
        scales_(report.result.scales),
        level_(report.result.effect == CohortEffect::pairs ? 1 : 0) {
    const std::size_t each = report.result.effects.size() / report.result.comparisons.size();
    effects_ = std::span(report.result.effects)
                   .subspan((&comparison - report.result.comparisons.data()) * each, each);
  }

  [[nodiscard]] Figure dots() const {
    const double scale = comparison_.rank > 0 ? comparison_.scale : scales_[scales_.size() / 2];
    const std::vector<CohortGroup>& groups = report_.result.groups;
    Chart chart(report_.names.of(comparison_),
                {0, static_cast<double>(groups.size()), "", Axis::Kind::blank}, axis_at(scale), {});
    chart.draw_level(level_);
    double heaviest = 0;
    std::ranges::for_each(effects_, [&](const SubjectEffect& own) {
      heaviest = std::max(heaviest, own.scale == scale ? own.weight : 0);
    });
    for (std::size_t k = 0; k < groups.size(); ++k) {
      const double middle = static_cast<double>(k) + 0.5;
      double turn = 0;  // Golden steps spread any number of dots evenly.
      for (const SubjectEffect& own : effects_) {
        if (own.group == groups[k].group && own.scale == scale && !std::isnan(own.effect)) {
          const double size =
              heaviest > 0 ? std::max(2.0, 11 * std::sqrt(own.weight / heaviest)) : 7;
          chart.draw(dots_at(
              {chart.at(middle + 0.5 * (std::fmod(0.5 + 0.618 * turn++, 1) - 0.5), own.effect)},
              colour_of(k), size));
        }
      }
      if (comparison_.rank > 0 && comparison_.groups[k].n_subjects > 0) {
        const double mean = comparison_.groups[k].mean;
        chart.draw(
            svg_path(path_through({chart.at(middle - 0.35, mean), chart.at(middle + 0.35, mean)}),
                     stroke("#000", 1.5)));
      }
      const double room =
          (chart.bottom_right().x - chart.top_left().x) / static_cast<double>(groups.size());
      chart.draw(svg_text({chart.at(middle, level_).x, chart.bottom_right().y + 17},
                          fitted(name_of_group(k), 12, room),
                          R"(text-anchor="middle" font-size="12")"));
    }
    chart.leave_room(-20);
    chart.note(fmt::format("A dot is a subject at the scale {}. {}", report_.ruler.text(scale),
                           comparison_.rank == 0
                               ? "They are too few for a test."
                               : fmt::format("Its area is its weight, and a line is a group's "
                                             "mean. For all the scales, {} and {}.",
                                             p_statement("p", comparison_.p_value),
                                             p_statement("BH", comparison_.p_bh))));
    return chart.finish();
  }

  [[nodiscard]] Figure curves() const {
    Chart chart("Each subject, over the scales",
                scale_axis(scales_.front(), scales_.back(), report_.ruler), axis_at({}), {});
    chart.draw_level(level_);
    const std::vector<CohortGroup>& groups = report_.result.groups;
    std::string means;
    for (std::size_t k = 0; k < groups.size(); ++k) {
      std::string lines;
      std::vector<std::array<double, 2>> sums(scales_.size());
      for (std::size_t first = 0; first < effects_.size(); first += scales_.size()) {
        std::vector<Place> curve;
        for (std::size_t s = 0; effects_[first].group == groups[k].group && s < scales_.size();
             ++s) {
          if (const SubjectEffect& own = effects_[first + s]; !std::isnan(own.effect)) {
            curve.push_back(chart.at(own.scale, own.effect));
            sums[s] = {sums[s][0] + own.weight * own.effect, sums[s][1] + own.weight};
          }
        }
        lines += curve.empty() ? "" : path_through(curve);
      }
      std::vector<Place> mean;
      for (std::size_t s = 0; s < scales_.size() && sums[s][1] > 0; ++s) {
        mean.push_back(chart.at(scales_[s], sums[s][0] / sums[s][1]));
      }
      chart.draw(svg_path(lines, stroke(colour_of(k), 0.7) + R"( opacity="0.45")"));
      means += mean.empty() ? ""
                            : svg_path(path_through(mean), stroke(colour_of(k), 2.6)) +
                                  dots_at(mean, colour_of(k));
      chart.line_key(stroke(colour_of(k), 2.6), name_of_group(k));
    }
    chart.draw(means);
    chart.note("The heavy lines are the weighted means.");
    return chart.finish();
  }

 private:
  static std::string_view colour_of(std::size_t group) {
    return category_colours[group % category_colours.size()];
  }

  [[nodiscard]] std::string name_of_group(std::size_t k) const {
    const auto group = report_.result.groups[k].group;
    return group ? report_.names.groups[*group] : "all the subjects";
  }

  [[nodiscard]] Axis axis_at(std::optional<double> scale) const {
    std::vector values{level_};
    for (const SubjectEffect& own : effects_) {
      values.insert(values.end(),
                    !std::isnan(own.effect) && own.scale == scale.value_or(own.scale) ? 1 : 0,
                    own.effect);
    }
    return axis_around(values, frontend::effect_words(report_.result.effect));
  }

  const CohortReport& report_;
  const Comparison& comparison_;
  const std::vector<double>& scales_;
  double level_;  ///< Of an effect with no pattern.
  std::span<const SubjectEffect> effects_;
};

}  // namespace

Figures plot_pairs(const PairsReport& report) {
  Figures figures{matrix_of(report.result.pairs, report.names.labels,
                            "the ratio, at each pair's clearest scale",
                            [](const PairResult& pair) { return pair.ratio; })};
  for (const PairResult* pair : drawn_among(report.result.pairs, report.drawn, 1)) {
    if (pair->rank > 0) {
      figures.push_back(curve_of_pair(*pair, report));
    }
  }
  return figures;
}

Figures plot_cohort(const CohortReport& report) {
  const CohortResult& result = report.result;
  Figures figures;
  if (result.effect == CohortEffect::pairs && result.comparisons.size() > 4) {
    const auto name = [&](std::size_t k) {
      return fitted(report.names.groups[result.groups[k].group.value_or(0)], 13, 100);
    };
    const std::size_t count = result.groups.size();
    figures.push_back(matrix_of(result.comparisons, report.names.labels,
                                count == 1 ? "the mean ratio"
                                           : (count == 2 ? name(1) + " over " + name(0)
                                                         : "the highest group over the lowest"),
                                [](const Comparison& own) { return frontend::contrast_of(own); }));
  }
  for (const Comparison* own :
       drawn_among(result.comparisons, report.drawn, figures.empty() ? 2 : 1)) {
    const Subjects subjects(report, *own);
    append(figures, {subjects.dots(), subjects.curves()});
  }
  return figures;
}

}  // namespace cornerstat::cli
