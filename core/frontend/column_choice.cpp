#include "frontend/column_choice.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cornerstat/error.hpp"
#include "frontend/column_names.hpp"

namespace cornerstat::frontend {
namespace {

using conventions::Meaning;
using Indices = std::vector<std::size_t>;

template <class Predicate>
Indices where(const std::vector<Column>& columns, Predicate holds) {
  Indices found;
  for (std::size_t k = 0; k < columns.size(); ++k) {
    if (holds(columns[k])) {
      found.push_back(k);
    }
  }
  return found;
}

std::string listed(const std::vector<Column>& columns, const Indices& indices) {
  constexpr std::size_t most = 60;
  std::string text;
  for (std::size_t k = 0; k < std::min(most, indices.size()); ++k) {
    text += fmt::format("{}{:.60}", k == 0 ? "" : ", ", display_name(columns, indices[k]));
  }
  return text + (indices.size() > most ? fmt::format(" and {} more", indices.size() - most) : "");
}

class Chooser {
 public:
  Chooser(const std::vector<Column>& columns, const Wording& say,
          std::optional<std::size_t> besides)
      : columns_(columns),
        names_(columns.size()),
        say_(say),
        flag_(say.option("columns")),
        besides_(besides) {
    std::ranges::transform(columns, names_.begin(), &Column::name);
    if (besides) {
      names_[*besides].clear();
    }
  }

  Coordinates choose() {
    std::vector<NamedAxes> sets = best_named();
    const bool is_plain = !sets.empty() && sets[0].meaning == Meaning::point;
    const auto usual = is_plain ? std::nullopt : find_conventional_axes(names_);
    if (usual && (sets.empty() || usual->meaning == Meaning::point)) {
      sets = {*usual};
    } else if (sets.size() > 1) {
      throw InputError(fmt::format("the coordinates could be ({}) or ({}). Choose with {}",
                                   listed(columns_, sets[0].columns),
                                   listed(columns_, sets[1].columns), flag_));
    }
    const auto shapes = where(columns_, [](const Column& c) { return c.kind == ColumnKind::wkt; });
    if (shapes.size() == 1 && !is_plain) {
      return {shapes};
    }
    if (!sets.empty()) {
      take(sets[0]);
    } else if (!take_by_position()) {
      throw InputError(
          fmt::format("cannot tell which columns are the coordinates. Give {} from: {}", flag_,
                      all_listed(columns_)));
    }
    return found_;
  }

 private:
  void leave_out(const Indices& columns, std::string_view reason) {
    found_.warnings.push_back(fmt::format("{} {}, so {} left out. {} overrides that",
                                          listed(columns_, columns), reason,
                                          columns.size() == 1 ? "it was" : "they were", flag_));
  }

  void warn_of_doubt() {
    found_.warnings.push_back(
        fmt::format("{} were taken for the coordinates. If they are not, give {}",
                    listed(columns_, found_.columns), flag_));
  }

  [[nodiscard]] bool is_covariate(std::size_t k) const { return columns_[k].is_covariate; }

  [[nodiscard]] bool is_one_place(const NamedAxes& set) const {
    return columns_[set.columns[0]].is_constant && columns_[set.columns[1]].is_constant;
  }

  [[nodiscard]] std::vector<NamedAxes> named_with(std::string_view words) const {
    std::vector<std::string> names = names_;
    std::ranges::replace_if(
        names, [&](auto& name) { return !has_word(name, words); }, "");
    return find_named_axes(names);
  }

  /// The plainest names, unless those give only the site's place, or places within each field.
  std::vector<NamedAxes> best_named() {
    std::vector<NamedAxes> sets = find_named_axes(names_);
    const auto is_site = [&](const NamedAxes& set) {
      return is_one_place(set) && (sets.size() == 1 || !has_word(names_[set.columns[0]], " x "));
    };
    if (const auto site = std::ranges::find_if(sets, is_site); site != sets.end()) {
      std::vector<std::string> others = names_;
      std::ranges::for_each(site->columns, [&](std::size_t k) { others[k].clear(); });
      auto rest = find_named_axes(others);
      const auto next = rest.empty() ? find_conventional_axes(others) : rest[0];
      if (next && !is_one_place(*next)) {
        leave_out(site->columns, "give the same place for every point");
        names_ = std::move(others);
        sets = std::move(rest);
      }
    }
    auto whole = named_with(conventions::whole_specimen_words);
    const auto is_rival = [&](const NamedAxes& set) {
      return !has_word(names_[set.columns[0]], conventions::whole_specimen_words);
    };
    const auto rival = std::ranges::find_if(sets, is_rival);
    if (whole.empty() || rival == sets.end() || axis_named(names_[rival->columns[0]]) != 'x') {
      return sets;
    }
    leave_out(rival->columns, "seem to be places within one field of view");
    whole[0].meaning = Meaning::point;
    return whole;
  }

  void take(const NamedAxes& set) {
    Indices& used = found_.columns = set.columns;
    if (used.size() == 3 && columns_[used[2]].kind == ColumnKind::empty) {
      leave_out({used[2]}, "is empty");
      used.pop_back();
    } else if (used.size() == 3 && is_covariate(used[2]) && !is_covariate(used[0]) &&
               !is_covariate(used[1])) {
      // It may be the ground's height as well as a third axis.
      leave_out({used[2]}, "is a covariate and may be no coordinate");
      used.pop_back();
    }
    const auto larger = named_with(conventions::larger_frame_words);
    if (set.meaning == Meaning::point && axis_named(names_[used[0]]) == 'x' && !larger.empty() &&
        larger[0].columns[0] != used[0] &&
        !has_word(names_[used[0]], conventions::whole_specimen_words)) {
      found_.warnings.push_back(
          fmt::format("{} were taken for the coordinates, and not {}. If they are places within "
                      "one field of view, give {}",
                      listed(columns_, used), listed(columns_, larger[0].columns), flag_));
    } else if (set.meaning == Meaning::point_in_doubt) {
      warn_of_doubt();
    } else if (set.meaning >= Meaning::corners) {
      found_.boxes = set.meaning == Meaning::corners ? Boxes::corners : Boxes::corner_and_size;
      found_.warnings.push_back(fmt::format(
          "{} were taken for boxes, and their centres for the points. If they are not, give {}",
          listed(columns_, used), flag_));
    }
  }

  /// A table of nothing but numbers, perhaps after an index, with no names of axes to go by.
  bool take_by_position() {
    Indices& used = found_.columns =
        where(columns_, [](const Column& c) { return c.kind != ColumnKind::empty; });
    std::erase_if(used, [&](std::size_t k) {
      return k == besides_ || (is_covariate(k) && names_[k] != "x" && names_[k] != "X");
    });
    const auto is_index = [](const Column& c) { return names_an_index(c.name); };
    const bool has_names =
        !where(columns_, [](const Column& c) { return !c.name.empty(); }).empty();
    if (has_names) {
      while (used.size() > 1 && is_index(columns_[used[0]])) {
        used.erase(used.begin());
      }
    } else if (used.size() > 2 && columns_[used[0]].counts_rows) {
      leave_out({used[0]}, "counts the rows");
      used.erase(used.begin());
    }
    const auto is_numeric = [&](std::size_t k) { return columns_[k].kind == ColumnKind::number; };
    if (used.empty() || !std::ranges::all_of(used, is_numeric)) {
      return false;
    }
    const Column& first = columns_[used[0]];
    if (used.size() > 1 && (first.counts_rows || first.may_be_ids)) {
      throw InputError(fmt::format("{} may be an id rather than a coordinate. Give {} from: {}",
                                   display_name(columns_, used[0]), flag_, all_listed(columns_)));
    }
    std::vector<std::string> names(used.size());
    std::ranges::transform(used, names.begin(), [&](std::size_t k) { return names_[k]; });
    const bool is_alone =
        used.size() == 1 && !is_index(first) &&
        (used[0] == 0 || columns_[0].name.empty() || axis_named(first.name) == 'x');
    if (!has_names) {
      doubt_further_columns();
    }
    if (!has_names || is_alone || are_plainly_numbered(names)) {
      return true;
    }
    warn_of_doubt();
    return say_.interface != Interface::command && where(columns_, is_index).empty();
  }

  /// Scanners and detectors write colours, brightness and the like after the position.
  void doubt_further_columns() {
    Indices& used = found_.columns;
    const auto is_whole = [&](std::size_t k) { return columns_[k].is_whole; };
    const auto with_decimals = std::ranges::find_if(used, is_whole) - used.begin();
    const bool ends_whole = with_decimals >= 2 && is_whole(used.back());
    if (ends_whole && used.size() > 3) {
      const auto kept = used.begin() + std::min<std::ptrdiff_t>(with_decimals, 3);
      leave_out({kept, used.end()}, kept + 1 == used.end() ? "looks like a brightness or a class"
                                                           : "look like colours or other values");
      used.erase(kept, used.end());
    } else if (ends_whole || used.size() > 3) {
      warn_of_doubt();
    }
  }

  const std::vector<Column>& columns_;
  std::vector<std::string> names_;  ///< Empty for a column that is out of the question.
  const Wording& say_;
  std::string flag_;
  std::optional<std::size_t> besides_;
  Coordinates found_;
};

}  // namespace

std::string display_name(const std::vector<Column>& columns, std::size_t index) {
  return columns[index].name.empty() ? fmt::format("column {}", index + 1) : columns[index].name;
}

std::string all_listed(const std::vector<Column>& columns) {
  const auto exists = [](const Column& c) {
    return c.kind != ColumnKind::empty || !c.name.empty();
  };
  return listed(columns, where(columns, exists));
}

Coordinates find_coordinates(const std::vector<Column>& columns, const Wording& say,
                             std::optional<std::size_t> besides) {
  return Chooser(columns, say, besides).choose();
}

bool is_image_column(const Column& column) {
  return column.holds_image_files || names_an_image(column.name) ||
         (column.is_constant &&
          axis_named(column.name) == longitude);  // The first of several sites.
}

Indices find_image_columns(const std::vector<Column>& columns, const Indices& coordinates,
                           const Indices& groups) {
  constexpr std::size_t most = 8;
  Indices found = where(columns, is_image_column);
  std::erase_if(found, [&](std::size_t k) {
    return std::ranges::count(coordinates, k) + std::ranges::count(groups, k) > 0;
  });
  if (coordinates.size() < 2 || axis_named(columns[coordinates[0]].name) == longitude ||
      axis_named(columns[coordinates[0]].name) == latitude) {
    return {};
  }
  found.resize(std::min(most, found.size()));
  return found;
}

}  // namespace cornerstat::frontend
