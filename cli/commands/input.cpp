#include "commands/input.hpp"

#include <fmt/core.h>

#include "cornerstat/error.hpp"
#include "read/window.hpp"
#include "render/words.hpp"

namespace cornerstat::cli {

Input::Input(const InputArguments& arguments)
    : table_(read_points(arguments.file, arguments.read)),
      window_(parse_window(arguments.window.value_or("bounds"), table_.points.dim())) {
  if (window_.box() && window_.box()->dim() != table_.points.dim()) {
    throw InputError(
        fmt::format("{}: the points have {} ({}), and --window has {}. Give one range per "
                    "coordinate, or choose the coordinates with --columns.",
                    table_.name, counted(table_.points.dim(), "coordinate"),
                    joined(table_.columns, ", "), counted(window_.box()->dim(), "range")));
  }
}

Provenance Input::provenance() const { return {.file = table_.name, .columns = table_.columns}; }

void Input::rethrow_with_place() const {
  try {
    throw;
  } catch (const PointError& error) {
    const auto [kind, point, axis, count] = error.fault();
    const std::string place = fmt::format("{}:{}: {} = {}", table_.name, table_.lines.of(point),
                                          table_.columns[axis], table_.points(point, axis));
    if (kind == PointError::Kind::outside_window) {
      throw InputError(fmt::format("{} is outside the window {}:{} ({} {}). Check --window.", place,
                                   window_.box()->lower()[axis], window_.box()->upper()[axis],
                                   counted(count, "point"), count == 1 ? "is" : "are"));
    }
    throw InputError(
        fmt::format("{} is not a finite number ({} like this). Correct or remove such rows.", place,
                    counted(count, "row")));
  } catch (const ConstantAxisError& error) {
    throw InputError(
        fmt::format("{}: every point has {} = {}, so the data's bounds are an empty window. Give "
                    "--window, or leave that column out with --columns.",
                    table_.name, table_.columns[error.axis()], table_.points(0, error.axis())));
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}.", table_.name, error.what()));
  }
}

}  // namespace cornerstat::cli
