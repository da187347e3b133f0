#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <memory>
#include <numeric>

#include "cornerstat/error.hpp"
#include "read/formats.hpp"
#include "read/limits.hpp"
#include "read/number.hpp"

// NumPy's format: a signature, a version, the length of a header that is a Python dictionary with
// the keys descr, fortran_order and shape, and then the array's bytes.
namespace cornerstat::cli {
namespace {

std::uint64_t unsigned_value(std::string_view bytes, bool big_endian) {
  std::uint64_t value = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    value = (value << 8) | static_cast<unsigned char>(bytes[big_endian ? i : bytes.size() - 1 - i]);
  }
  return value;
}

double half_precision(std::uint64_t bits) {
  const int exponent = static_cast<int>((bits >> 10) & 31U);
  const auto fraction = static_cast<double>(bits & 1023U);
  double size =
      exponent == 0 ? std::ldexp(fraction, -24) : std::ldexp(1024 + fraction, exponent - 25);
  if (exponent == 31) {
    size = fraction == 0 ? HUGE_VAL : std::nan("");
  }
  return (bits >> 15) != 0 ? -size : size;
}

class NpyArray {
 public:
  NpyArray(Source& source, bool is_picture) : source_(source), is_picture_(is_picture) {
    const char version = take(8)[6];
    const std::size_t length = unsigned_value(take(version == 1 ? 2 : 4), false);
    constexpr std::size_t longest_header = std::size_t{1} << 20;
    if (length > longest_header) {
      fail("its header is damaged");
    }
    const std::string header(take(length));
    read_type(value_of(header, "descr"));
    by_column = value_of(header, "fortran_order").starts_with("True");
    read_shape(value_of(header, "shape"));
  }

  double next() {
    const std::uint64_t bits = unsigned_value(take(size_), big_endian_);
    if (kind_ == 'u' || kind_ == 'b') {
      return static_cast<double>(bits);
    }
    if (kind_ == 'i') {
      const std::size_t spare = 64 - 8 * size_;
      return static_cast<double>(static_cast<std::int64_t>(bits << spare) >> spare);
    }
    if (size_ == 2) {
      return half_precision(bits);
    }
    return size_ == 4 ? std::bit_cast<float>(static_cast<std::uint32_t>(bits))
                      : std::bit_cast<double>(bits);
  }

  void next_row(std::span<double> row) {
    if (size_ == 1 && kind_ != 'i') {
      std::ranges::transform(take(row.size()), row.begin(),
                             [](unsigned char byte) { return byte; });
    } else {
      std::ranges::generate(row, [this] { return next(); });
    }
  }

  Grid shape;
  std::size_t rows = 0;
  std::size_t columns = 1;
  bool by_column = false;

 private:
  [[noreturn]] void fail(std::string_view problem) const {
    throw InputError(fmt::format("{}: {}. Save a plain array of numbers{} with numpy.save.",
                                 source_.name(), problem,
                                 is_picture_ ? "" : ", one row per point,"));
  }

  std::string_view take(std::size_t count) {
    const std::string_view bytes = source_.peek(count).substr(0, count);
    if (bytes.size() < count) {
      fail("the file is cut short");
    }
    source_.skip(count);
    return bytes;
  }

  /// The text from that key's value on.
  [[nodiscard]] std::string_view value_of(std::string_view header, std::string_view key) const {
    const std::size_t colon = header.find(':', header.find(key));
    if (colon == std::string_view::npos) {
      fail("its header is damaged");
    }
    return trimmed(header.substr(colon + 1));
  }

  void read_type(std::string_view text) {
    const bool is_simple =
        text.size() > 4 && (text[0] == '\'' || text[0] == '"') && text[4] == text[0];
    if (!is_simple || !(is_listed(text.substr(2, 2), " f2 f4 f8 i1 i2 i4 i8 u1 u2 u4 u8 ") ||
                        (is_picture_ && text.substr(2, 2) == "b1"))) {
      fail("the array holds records, objects or something else than real numbers of up to 64 bits");
    }
    big_endian_ = text[1] == '>';
    kind_ = text[2];
    size_ = text[3] - '0';
  }

  void read_shape(std::string_view text) {
    text = text.substr(0, text.find(')'));
    for (const char* at = text.data();
         (at = std::find_if(at, text.data() + text.size(), is_digit)) !=
         text.data() + text.size();) {
      const auto [stop, error] =
          std::from_chars(at, text.data() + text.size(), shape.emplace_back());
      if (error != std::errc()) {
        fail("its header is damaged");
      }
      at = stop;
    }
    if (shape.empty() || shape.size() > (is_picture_ ? max_dim : 2)) {
      fail(fmt::format("the array has {} axes", shape.size()));
    }
    rows = shape[0];
    columns = shape.size() == 2 ? shape[1] : 1;
    if (columns > max_columns && !is_picture_) {
      fail(fmt::format("the array's {} columns are past the limit of {}", columns, max_columns));
    }
  }

  Source& source_;
  bool is_picture_;
  bool big_endian_ = false;
  char kind_ = 0;
  std::size_t size_ = 0;
};

}  // namespace

/// As in an image, the last index runs along x.
Picture read_npy_picture(Source& source, const ReadOptions& options) {
  const auto array = std::make_shared<NpyArray>(source, true);
  const Grid& shape = array->shape;
  if (options.is_window && shape.size() == 2 && shape[1] <= 3 && shape[0] > shape[1]) {
    throw InputError(
        source.name() +
        ": looks like a list of vertices, and an array is read as a mask. Save vertices as CSV.");
  }
  Picture picture{.shape = {shape.rbegin(), shape.rend()}, .name = source.name()};
  picture.next_row = [array, all = std::vector<double>(),
                      done = std::size_t{0}](std::span<double> row) mutable {
    if (!array->by_column) {
      return array->next_row(row);
    }
    const Grid& sizes = array->shape;
    const std::size_t rows =
        std::accumulate(sizes.begin(), sizes.end() - 1, std::size_t{1}, std::multiplies());
    while (all.size() < rows * row.size()) {  // It grows as the file proves to hold it.
      all.resize(all.size() + rows);
      array->next_row(std::span(all).last(rows));
    }
    std::size_t first = 0;
    for (std::size_t k = sizes.size() - 1, rest = done++; k-- > 0; rest /= sizes[k]) {
      first = first * sizes[k] + rest % sizes[k];
    }
    for (std::size_t i = 0; i < row.size(); ++i) {
      row[i] = all[first + i * rows];
    }
  };
  return picture;
}

PointTable read_npy(Source& source, const ReadOptions& options) {
  NpyArray array(source, false);
  if (array.rows == 0 || array.columns == 0) {
    reject_empty(source.name());
  }
  const ColumnChoice choice =
      choose_columns(std::vector<Column>(array.columns), options, source.name());
  require_memory_for(static_cast<double>(array.rows), choice.coordinates.size(), source.name());
  TableBuilder builder({source.name(), "row"}, choice, options);
  std::vector<std::size_t> used = choice.coordinates;
  used.insert(used.end(), choice.groups.begin(), choice.groups.end());
  std::ranges::transform(choice.marks, std::back_inserter(used), &NamedColumn::index);
  // Only the columns in use are kept, and they grow as the file proves to hold them.
  std::vector<std::vector<double>> kept(array.columns);
  std::vector<double> row(array.columns);
  for (std::size_t k = 0; array.by_column && k < array.columns; ++k) {
    const bool is_used = std::ranges::count(used, k) > 0;
    for (std::size_t i = 0; i < array.rows; ++i) {
      if (const double value = array.next(); is_used) {
        kept[k].push_back(value);
      }
    }
  }
  std::vector<double> point(builder.dim());
  const auto text_at = [&](std::size_t k) { return fmt::format("{}", row[k]); };
  MarkTexts marks;
  for (std::size_t i = 0; i < array.rows; ++i) {
    if (array.by_column) {
      std::ranges::for_each(used, [&](std::size_t k) { row[k] = kept[k][i]; });
    } else {
      std::ranges::generate(row, [&] { return array.next(); });
    }
    std::ranges::transform(choice.coordinates, point.begin(),
                           [&](std::size_t k) { return row[k]; });
    builder.add(point, i + 1, group_in(choice.groups, text_at), marks(choice.marks, text_at));
  }
  return builder.finish();
}

}  // namespace cornerstat::cli
