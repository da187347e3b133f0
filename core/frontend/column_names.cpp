#include "frontend/column_names.hpp"

#include <algorithm>
#include <charconv>
#include <map>

#include "frontend/ascii.hpp"

namespace cornerstat::frontend {
namespace {

constexpr std::string_view position_words =
    " pos position centroid centre center coord coords coordinate coordinates loc location point "
    "pt global"
    " local utm map grid geo geom geometry decimal gps wgs cell spot centr axis ";
constexpr std::string_view unit_words =
    " m km cm mm um nm \u00b5m \u03bcm px pix pixel pixels micron microns meter meters metre "
    "metres ft feet"
    " in deg degree degrees dd \u00b0 au ";
constexpr std::string_view measurement_words =
    " sigma sd std stdev stddev se var variance err error precision uncertainty accuracy crlb "
    "width height"
    " length size diameter radius area extent range min max v vel velocity speed acc accel "
    "acceleration force"
    " momentum drift shift offset delta d diff scale res resolution normal n grad gradient angle "
    "rot rotation"
    " psf fwhm feret id index count dim dims slice bbox ";

/// Lower-case words, split at punctuation, capitals and digits. Those in brackets are units.
std::vector<std::string> words_of(const std::string& name) {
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

char axis_of_word(std::string_view word) {
  for (const auto& [axis, list] : {std::pair{'x', " x easting eastings east "},
                                   {'y', " y northing northings north "},
                                   {'z', " z "},
                                   {longitude, " lon long lng longitude "},
                                   {latitude, " lat latitude "}}) {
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
  constexpr std::size_t longest_name = 200;
  std::vector<std::string> words = words_of(name.substr(0, longest_name));
  separate_axis_letter(words);
  Reading reading;
  for (const std::string& word : words) {
    if (word.starts_with('[') || is_listed(word, unit_words)) {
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

}  // namespace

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
      // An axis that is there twice, in two units say, makes two sets: the first and the last.
      NamedAxes front{{axes[first].front(), axes[second].front()}, found_rank == 2};
      NamedAxes back{{axes[first].back(), axes[second].back()}, found_rank == 2};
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
  const auto words = words_of(name.substr(0, 200));
  return words.empty() || is_listed(words[0], " unnamed row rownames ") ||
         is_listed(words.back(), " id idx index fid objectid no nr number ");
}

bool are_plainly_numbered(const std::vector<std::string>& names) {
  const std::size_t digits = names[0].find_last_not_of("0123456789") + 1;
  const std::string stem = names[0].substr(0, digits);
  const auto words = words_of(stem);
  // Numbered measurements, such as height1 and height2, are not coordinates.
  const auto is_plain = [](const std::string& word) {
    return word.size() == 1 || is_listed(word, position_words) ||
           is_listed(word, " col column field dim var pc umap ");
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
