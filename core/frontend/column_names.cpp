#include "frontend/column_names.hpp"

#include <algorithm>
#include <charconv>
#include <map>

#include "frontend/ascii.hpp"

namespace cornerstat::frontend {
namespace {

using namespace conventions;

/// Lower-case words, split at punctuation, capitals and digits. Those in brackets are units.
std::vector<std::string> words_of(std::string_view name) {
  constexpr std::size_t longest_name = 200;
  name = name.substr(0, longest_name);
  std::vector<std::string> words(1);
  int depth = 0;
  char previous = ' ';
  for (std::size_t i = 0; i < name.size(); previous = name[i++]) {
    const char c = name[i];
    depth += (c == '[' || c == '(' ? 1 : 0) - (c == ']' || c == ')' ? 1 : 0);
    const auto is_upper = [](char x) { return x >= 'A' && x <= 'Z'; };
    const auto is_lower = [&](char x) { return is_letter(x) && !is_upper(x); };
    const bool belongs = is_letter(c) || is_digit(c) || (c & 0x80) != 0;
    const bool capital =
        is_upper(c) && (is_lower(previous) ||
                        (is_upper(previous) && i + 1 < name.size() && is_lower(name[i + 1])));
    if (!words.back().empty() && (!belongs || capital || is_digit(c) != is_digit(previous))) {
      words.emplace_back();
    }
    if (belongs) {
      words.back() += words.back().empty() && depth > 0 ? "[" : "";
      words.back() += lower_case({&c, 1});
    }
  }
  std::erase(words, "");
  return words;
}

bool is_unit(const std::string& word) {
  return word.starts_with('[') || is_listed(word, microscope_units) || is_listed(word, other_units);
}

char axis_of_word(std::string_view word) {
  for (const auto& [axis, list] : {std::pair{'x', x_words},
                                   {'y', y_words},
                                   {'z', " z "},
                                   {longitude, longitude_words},
                                   {latitude, latitude_words}}) {
    if (is_listed(word, list)) {
      return axis;
    }
  }
  return 0;
}

struct Reading {
  char axis = 0;
  std::string family{};  ///< The rest of the name, which the axes of one system share.
  int rank = 0;          ///< 0 for a bare name, 1 with words of position, 2 with others.
};

/// xpos and posx as two words.
void separate_axis_letter(std::vector<std::string>& words) {
  for (std::size_t k = 0; k < words.size(); ++k) {
    const std::string word = words[k];
    for (const std::size_t at : {std::size_t{0}, word.size() - 1}) {
      const std::string rest = std::string(word).erase(at, 1);
      if (axis_of_word(word.substr(at, 1)) != 0 && is_listed(rest, position_words)) {
        words[k] = word.substr(at, 1);
        words.push_back(rest);
        return;
      }
    }
  }
}

Reading read_name(const std::string& name) {
  std::vector<std::string> words = words_of(name);
  separate_axis_letter(words);
  Reading reading;
  for (const std::string& word : words) {
    if (is_unit(word)) {
      continue;
    }
    if (const char axis = axis_of_word(word)) {
      // "Longitude east" and "lat_y" name their axis twice.
      reading.axis = reading.axis == longitude || reading.axis == latitude ? reading.axis : axis;
    } else if (is_listed(word, measurement_words)) {
      return {};
    } else {
      reading.family += word + " ";
      reading.rank =
          std::max(reading.rank, is_listed(word, position_words) || is_digit(word[0]) ? 1 : 2);
    }
  }
  return reading;
}

std::optional<std::size_t> whole_number(std::string_view text) {
  std::size_t value = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  return error == std::errc() && stop == end ? std::optional(value) : std::nullopt;
}

/// "X_IMAGE [px]" as "ximage". A unit that comes first or in the middle is part of the name.
std::string squeezed(const std::string& name) {
  std::vector<std::string> words = words_of(name);
  while (words.size() > 1 && is_unit(words.back())) {
    words.pop_back();
  }
  std::string joined;
  std::ranges::for_each(words, [&](const std::string& word) { joined += word; });
  return joined;
}

using Positions = std::map<std::string, std::size_t>;

/// centroid-0, centroid-1, ...
std::vector<std::size_t> numbered_positions(const Positions& positions) {
  for (const auto& [name, position] : positions) {
    const std::string stem = name.substr(0, name.size() - 1);
    if ((name.ends_with('0') || name.ends_with('1')) && is_listed(stem, position_stems)) {
      std::vector<std::size_t> columns;
      for (int k = name.back() - '0'; positions.contains(stem + std::to_string(k)); ++k) {
        columns.push_back(positions.at(stem + std::to_string(k)));
      }
      if (columns.size() > 1) {
        return columns;
      }
    }
  }
  return {};
}

/// All of the set's columns, or none.
std::vector<std::size_t> columns_of(const NameSet& set, const Positions& positions) {
  std::vector<std::size_t> columns;
  for (std::string_view rest = set.names; !rest.empty();) {
    const std::string name(rest.substr(0, rest.find(' ')));
    rest.remove_prefix(std::min(rest.size(), name.size() + 1));
    const auto prefix = std::ranges::find_if(box_prefixes, [&](std::string_view start) {
      return (start.empty() || set.meaning >= Meaning::corners) &&
             positions.contains(std::string(start) + name);
    });
    if (prefix == box_prefixes.end()) {
      return {};
    }
    columns.push_back(positions.at(std::string(*prefix) + name));
  }
  if (const auto z = positions.find(std::string(set.optional_z)); z != positions.end()) {
    columns.push_back(z->second);
  }
  return columns;
}

}  // namespace

bool has_word(const std::string& name, std::string_view list) {
  return std::ranges::any_of(words_of(name), [&](std::string_view word) {
    return is_listed(word.substr(word.starts_with('[') ? 1 : 0), list);
  });
}

bool names_a_count(const std::string& name) {
  // A cell's total_counts or a blink's photon_count describe one point.
  const bool has_events =
      has_word(name, " cases deaths events individuals abundance incidents admissions ");
  return (has_events || has_word(name, " count counts freq frequency ")) &&
         std::ranges::all_of(words_of(name), [&](std::string_view word) {
           return has_events ||
                  is_listed(word, " count counts freq frequency case death event n num ");
         });
}

std::string count_column_warning(const std::string& name, const Wording& say) {
  return "each row was taken for one point, and the column " + name +
         " was not used. If it counts the events at each place, give it to " +
         say.option("values") + " and the people at risk to " + say.option("totals") + ", in " +
         (say.interface == Interface::r ? "csr_spots or csr_marks." : "spots or marks.");
}

std::optional<NamedAxes> find_conventional_axes(const std::vector<std::string>& names) {
  Positions positions;
  for (std::size_t k = 0; k < names.size(); ++k) {
    if (std::ranges::any_of(names[k], is_letter)) {
      positions.emplace(squeezed(names[k]), k);
    }
  }
  if (positions.size() < 2) {
    return std::nullopt;
  }
  if (auto columns = numbered_positions(positions); !columns.empty()) {
    return NamedAxes{std::move(columns)};
  }
  for (const NameSet& set : name_sets) {
    if (auto columns = columns_of(set, positions); !columns.empty()) {
      return NamedAxes{std::move(columns), set.meaning};
    }
  }
  return std::nullopt;
}

bool names_an_image(const std::string& name) {
  return has_word(name, image_words) && std::ranges::all_of(words_of(name), [](const auto& word) {
           return is_listed(word, image_words) || is_listed(word, words_beside_image);
         });
}

bool names_first_array_axis(const std::string& name) {
  return has_word(name, array_stems) && has_word(name, " 0 ") && axis_named(name) == 0;
}

char axis_named(const std::string& name) { return read_name(name).axis; }

std::vector<NamedAxes> find_named_axes(const std::vector<std::string>& names) {
  std::map<std::pair<int, std::string>, std::map<char, std::vector<std::size_t>>> families;
  for (std::size_t k = 0; k < names.size(); ++k) {
    if (const Reading reading = read_name(names[k]); reading.axis != 0) {
      families[{reading.rank, reading.family}][reading.axis].push_back(k);
    }
  }
  std::vector<NamedAxes> found;
  int found_rank = 0;
  for (auto& [key, axes] : families) {
    if (!found.empty() && key.first > found_rank) {
      break;
    }
    found_rank = key.first;
    for (const auto& [first, second] : {std::pair{'x', 'y'}, {longitude, latitude}}) {
      if (axes[first].empty() || axes[second].empty()) {
        continue;
      }
      const auto meaning = found_rank == 2 ? Meaning::point_in_doubt : Meaning::point;
      // An axis that is there twice, in two units say, makes two sets: the first and the last.
      NamedAxes front{{axes[first].front(), axes[second].front()}, meaning};
      NamedAxes back{{axes[first].back(), axes[second].back()}, meaning};
      if (first == 'x' && !axes['z'].empty()) {
        front.columns.push_back(axes['z'].front());
        back.columns.push_back(axes['z'].back());
      }
      found.push_back(front);
      if (back.columns != front.columns) {
        found.push_back(back);
      }
    }
  }
  return found;
}

std::optional<std::vector<std::size_t>> longitude_first(const std::vector<std::string>& names) {
  std::vector<std::size_t> order;
  for (const char axis : {longitude, latitude}) {
    order.push_back(std::ranges::find(names, axis, axis_named) - names.begin());
  }
  if (std::ranges::max(order) == names.size()) {
    return {};
  }
  for (std::size_t k = 0; k < names.size(); ++k) {
    if (k != order[0] && k != order[1]) {
      order.push_back(k);
    }
  }
  return order;
}

bool names_an_index(const std::string& name) {
  const auto words = words_of(name);
  return words.empty() || is_listed(words[0], first_words_of_an_index) ||
         is_listed(words.back(), last_words_of_an_index);
}

bool are_plainly_numbered(const std::vector<std::string>& names) {
  const std::size_t digits = names[0].find_last_not_of("0123456789") + 1;
  const std::string stem = names[0].substr(0, digits);
  const auto words = words_of(stem);
  // Numbered measurements, such as height1 and height2, are not coordinates.
  const auto is_plain = [](const std::string& word) {
    return word.size() == 1 || is_listed(word, position_words) || is_listed(word, plain_stems);
  };
  const auto first = whole_number(std::string_view(names[0]).substr(digits));
  if (!first || *first > 1 || !std::ranges::all_of(words, is_plain)) {
    return false;
  }
  std::size_t expected = *first;
  return std::ranges::all_of(names, [&](std::string_view name) {
    return name.starts_with(stem) && whole_number(name.substr(digits)) == expected++;
  });
}

}  // namespace cornerstat::frontend
