#include "read/text/row_cells.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "read/features.hpp"
#include "read/text/encoding.hpp"
#include "read/text/wkt.hpp"
#include "words.hpp"

namespace cornerstat::cli {

std::string excerpt(std::string_view text) {
  return shortened(as_utf8(trimmed(text).substr(0, 200)));
}

CoordinateCells::CoordinateCells(const Layout& layout, const ColumnChoice& choice,
                                 const ReadOptions& options, const std::string& file)
    : layout_(layout),
      chosen_(choice.coordinates),
      axes_(choice.names),
      format_(find_number_format(layout, choice, options, file)),
      is_wkt_(chosen_.size() == 1 && layout.columns[chosen_[0]].kind == ColumnKind::wkt),
      takes_centres_(options.centres),
      without_heights_(choice.without_heights) {
  if (is_wkt_) {
    std::size_t dim = 2;
    for (const SampleRow& row : layout.sample) {
      dim = std::max(dim, parse_wkt_points(row.cells[chosen_[0]]).value_or(WktPoints{}).dim);
    }
    axes_ = {choice.names[0] + " x", choice.names[0] + " y", choice.names[0] + " z"};
    axes_.resize(without_heights_ ? 2 : dim);
  }
}

Crs CoordinateCells::crs() const { return crs_of_srid(srid_.value_or("")); }

std::optional<std::string> CoordinateCells::parse_geometry(std::string_view text,
                                                           std::vector<double>& points) {
  if (const std::string_view srid = take_srid(text);
      !srid.empty() && srid != *(srid_ = srid_.value_or(std::string(srid)))) {
    return fmt::format(
        "is not in the reference system of the rows above, {}. Reproject them to one.", *srid_);
  }
  std::optional<WktPoints> found = parse_wkt_points(text);
  if (is_wkt_outline(text)) {
    if (!takes_centres_) {
      return "is a polygon, not a point. Pass --centres to test the centres of such outlines; a "
             "study region goes in --window.";
    }
    try {
      const auto [x, y] = centre_of(parse_wkt_polygons(text).parts()).place;
      found = {2, {x, y}};
    } catch (const InputError& error) {
      return fmt::format("has no centre: {}.", error.what());
    }
  }
  if (found && found->dim == 3 && without_heights_) {
    keep_first_two_axes(found->coordinates, std::exchange(found->dim, 2));
  }
  if (!found || (found->dim != 0 && found->dim != axes_.size())) {
    return fmt::format(
        "is not a POINT with {} coordinates. {}", axes_.size(),
        found ? "Pass --columns x,y to leave out all heights." : "Correct or remove the row.");
  }
  if (found->dim != 0) {
    points = std::move(found->coordinates);
  }
  return std::nullopt;
}

std::optional<std::string> CoordinateCells::parse(const Fields& fields,
                                                  std::vector<double>& points) {
  points.assign(axes_.size(), std::nan(""));
  for (std::size_t k = 0; k < chosen_.size(); ++k) {
    const std::string_view text = chosen_[k] < fields.size() ? fields[chosen_[k]] : "";
    if (is_missing(text)) {
      continue;
    }
    std::optional<std::string> fault;
    if (is_wkt_) {
      fault = parse_geometry(text, points);
    } else if (const auto value = parse_formatted_number(text, format_.decimal_mark);
               value && (format_.is_settled || text.find(',') == std::string_view::npos)) {
      points[k] = *value;
    } else if (is_number(text)) {
      fault = "does not have the decimal mark of the other rows. Correct it, or give --decimal.";
    } else if (is_angle(text)) {
      fault =
          "is not a plain number. Convert angles to decimal degrees (degrees + minutes/60 + "
          "seconds/3600), negative to the south and west, with no signs for degrees or "
          "hemispheres.";
    } else {
      fault = "is not a number. Correct or remove the row.";
    }
    if (fault) {
      return fmt::format("{} = '{}' {}", display_name(layout_.columns, chosen_[k]), excerpt(text),
                         *fault);
    }
  }
  return std::nullopt;
}

}  // namespace cornerstat::cli
