#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <memory>

#include "read/gis/layer.hpp"

// A layer's attributes as a table.
namespace cornerstat::cli {
namespace {

/// From GDAL's OGRFieldType.
enum FieldType { integer_field = 0, real_field = 2, binary_field = 8, long_integer_field = 12 };

/// With no header, GDAL numbers a sheet's columns.
bool is_sheet(const std::vector<std::string>& names) {
  return !names.empty() && names[0] == "Field1";
}

template <class CellAt>
void append_row(std::string& text, std::size_t width, CellAt cell_at) {
  for (std::size_t k = 0; k < width; ++k) {
    text += k == 0 ? "\"" : ",\"";
    for (const char c : cell_at(k)) {
      text.append(c == '"' ? 2 : 1, c == '\n' || c == '\r' ? ' ' : c);
    }
    text += '"';
  }
  text += '\n';
}

}  // namespace

std::vector<std::string> Layer::field_names() const {
  void* definition = gdal_.call("OGR_L_GetLayerDefn", layer_);
  std::vector<std::string> names(gdal_.call<int>("OGR_FD_GetFieldCount", definition));
  for (std::size_t k = 0; k < names.size(); ++k) {
    names[k] = gdal_.text("OGR_Fld_GetNameRef",
                          gdal_.call("OGR_FD_GetFieldDefn", definition, static_cast<int>(k)));
  }
  return names;
}

int Layer::field_type(std::size_t field) const {
  void* definition = gdal_.call("OGR_L_GetLayerDefn", layer_);
  return gdal_.call<int>("OGR_Fld_GetType",
                         gdal_.call("OGR_FD_GetFieldDefn", definition, static_cast<int>(field)));
}

/// Some Parquet files store their labels as plain bytes, which GDAL would give in hexadecimal.
std::string Layer::label(void* feature, std::size_t field) const {
  if (field_type(field) != binary_field) {
    return gdal_.text("OGR_F_GetFieldAsString", feature, static_cast<int>(field));
  }
  int size = 0;
  const auto* bytes =
      gdal_.call<const char*>("OGR_F_GetFieldAsBinary", feature, static_cast<int>(field), &size);
  return {bytes, bytes + size};
}

std::string Layer::mark_text(void* feature, std::size_t field) const {
  const auto k = static_cast<int>(field);
  return field_type(field) == real_field &&
                 gdal_.call<int>("OGR_F_IsFieldSetAndNotNull", feature, k) != 0
             ? fmt::format("{}", gdal_.call<double>("OGR_F_GetFieldAsDouble", feature, k))
             : label(feature, field);
}

std::vector<NamedColumn> Layer::mark_fields(const std::vector<std::size_t>& groups) const {
  const auto names = field_names();
  const auto wanted = rejoined(options_.mark_columns, [&](const std::string& name) {
    return std::ranges::count(names, name) > 0;
  });
  std::vector<NamedColumn> fields;
  for (std::size_t k = 0; k < names.size(); ++k) {
    if (options_.wants_all_values() ? has_numbers_in({k}) && std::ranges::count(groups, k) == 0
                                    : std::ranges::count(wanted, names[k]) > 0) {
      fields.push_back({k, names[k]});
    }
  }
  return fields;
}

Source Layer::as_text() const {
  const auto names = field_names();
  std::string pending;
  if (!is_sheet(names)) {
    append_row(pending, names.size(), [&](std::size_t k) { return names[k]; });
  }
  gdal_.call<void>("OGR_L_ResetReading", layer_);
  return {file_, [this, names, pending, row = 0LL, has_ended = false](std::span<char> out) mutable {
            while (pending.size() < out.size() && !has_ended) {
              const auto feature = next_feature();
              if ((has_ended = !feature)) {
                break;
              }
              // A sheet's features are numbered by their rows.
              for (++row;
                   is_sheet(names) && row < gdal_.call<long long>("OGR_F_GetFID", feature.get());
                   ++row) {
                pending += '\n';
              }
              append_row(pending, names.size(), [&](std::size_t k) {
                return gdal_.text("OGR_F_GetFieldAsString", feature.get(), static_cast<int>(k));
              });
            }
            const std::size_t count = pending.copy(out.data(), out.size());
            pending.erase(0, count);
            return count;
          }};
}

bool Layer::has_numbers_in(const std::vector<std::size_t>& columns) const {
  const auto names = field_names();
  return !is_sheet(names) && std::ranges::all_of(columns, [&](std::size_t k) {
    const int type = k < names.size() ? field_type(k) : -1;
    return type == integer_field || type == real_field || type == long_integer_field;
  });
}

PointTable Layer::read_typed(const ColumnChoice& choice) const {
  // A columnar format need not even unpack the other columns.
  const auto names = field_names();
  std::vector<const char*> unused;
  for (std::size_t k = 0; k < names.size(); ++k) {
    if (std::ranges::count(choice.groups, k) == 0 &&
        std::ranges::count(choice.coordinates, k) == 0 &&
        std::ranges::count(choice.marks, k, &NamedColumn::index) == 0 &&
        std::ranges::count(choice.images, k, &NamedColumn::index) == 0) {
      unused.push_back(names[k].c_str());
    }
  }
  unused.push_back(nullptr);
  gdal_.call<int>("OGR_L_SetIgnoredFields", layer_, unused.data());
  gdal_.call<void>("OGR_L_ResetReading", layer_);

  TableBuilder builder({file_, "row"}, choice, options_);
  std::vector<double> point(builder.dim());
  MarkTexts marks;
  for (std::size_t row = 1; const auto feature = next_feature(); ++row) {
    for (std::size_t k = 0; k < point.size(); ++k) {
      const int field = static_cast<int>(choice.coordinates[k]);
      point[k] = gdal_.call<int>("OGR_F_IsFieldSetAndNotNull", feature.get(), field) != 0
                     ? gdal_.call<double>("OGR_F_GetFieldAsDouble", feature.get(), field)
                     : std::nan("");
    }
    const auto label_at = [&](std::size_t field) { return label(feature.get(), field); };
    builder.add(
        point, row, group_in(choice.groups, label_at),
        marks(choice.marks, [&](std::size_t field) { return mark_text(feature.get(), field); }));
    builder.note_images(point, label_at);
  }
  return builder.finish();
}

}  // namespace cornerstat::cli
