// Converts between R objects and the values of core/bindings. An array's dimensions are reversed on
// the way, since R's first index changes fastest; R/call.R transposes to match.

#include <algorithm>
#include <cpp11.hpp>
#include <cpp11/declarations.hpp>

#include "bindings/call.hpp"
#include "cornerstat/error.hpp"
// After R's other headers.
#include <R_ext/Rdynload.h>

using namespace cornerstat;
using namespace cornerstat::bindings;

namespace {

cpp11::sexp to_r(const Value& value);

Array array_from(SEXP object) {
  const cpp11::sexp numbers = cpp11::safe[Rf_coerceVector](object, REALSXP);
  const double* first = REAL(numbers);
  Array array{{first, first + Rf_xlength(numbers)}, {}};
  SEXP dims = Rf_getAttrib(object, R_DimSymbol);
  for (auto k = Rf_length(dims); k-- > 0;) {
    array.shape.push_back(INTEGER(dims)[k]);
  }
  array.shape.resize(std::max<std::size_t>(1, array.shape.size()), array.values.size());
  return array;
}

Value from_r(SEXP object);

Value from_list(const cpp11::list& items) {
  if (!items.named()) {
    List list;
    list.reserve(items.size());
    for (SEXP item : items) {
      list.push_back(from_r(item));
    }
    return list;
  }
  Record record;
  const cpp11::strings names(items.names());
  for (R_xlen_t k = 0; k < items.size(); ++k) {
    record.emplace_back(names[k], from_r(items[k]));
  }
  return record;
}

Value from_r(SEXP object) {
  switch (TYPEOF(object)) {
    case NILSXP:
      return {};
    case INTSXP:
    case REALSXP:
      return array_from(object);
    case VECSXP:
      return from_list(object);
    case STRSXP: {
      const auto texts = cpp11::as_cpp<std::vector<std::string>>(object);
      return texts.size() == 1 ? Value(texts[0]) : Value(texts);
    }
    case CLOSXP:
      return Callback([object](const Value& argument) {
        return from_r(cpp11::function(object)(to_r(argument)));
      });
    default:
      if (TYPEOF(object) == LGLSXP && Rf_length(object) == 1 && LOGICAL(object)[0] != NA_LOGICAL) {
        return LOGICAL(object)[0] != 0;
      }
      // No operation takes this, so the one that reads it says what it wants instead.
      return Record{};
  }
}

/// The entry k of each of a column's cells. As in `read.csv`, nothing but NA is logical.
cpp11::sexp vector_of(const TableColumn& column, std::size_t rows, std::size_t k) {
  if (rows > 0 && std::ranges::all_of(column.numbers, [](double x) { return std::isnan(x); }) &&
      std::ranges::none_of(column.texts, [](const auto& text) { return text.has_value(); })) {
    const cpp11::sexp missing = cpp11::as_sexp(std::vector<double>(rows, NA_REAL));
    return cpp11::safe[Rf_coerceVector](missing, LGLSXP);
  }
  if (column.kind == TableColumn::Kind::text) {
    cpp11::writable::strings texts(static_cast<R_xlen_t>(rows));
    for (std::size_t i = 0; i < rows; ++i) {
      texts[i] = column.texts[i] ? cpp11::r_string(*column.texts[i]) : cpp11::r_string(NA_STRING);
    }
    return static_cast<SEXP>(texts);
  }
  std::vector<double> numbers(rows);
  for (std::size_t i = 0; i < rows; ++i) {
    const double number = column.numbers[i * std::max<std::size_t>(column.width, 1) + k];
    numbers[i] = std::isnan(number) ? NA_REAL : number;
  }
  const cpp11::sexp doubles = cpp11::as_sexp(numbers);
  return cpp11::safe[Rf_coerceVector](doubles,
                                      column.kind == TableColumn::Kind::flag ? LGLSXP : REALSXP);
}

struct ToR {
  cpp11::sexp operator()(const auto& /*nothing*/) const { return R_NilValue; }
  cpp11::sexp operator()(bool flag) const { return cpp11::as_sexp(flag); }
  cpp11::sexp operator()(double number) const { return cpp11::as_sexp(number); }
  cpp11::sexp operator()(std::int64_t count) const { return (*this)(static_cast<double>(count)); }
  cpp11::sexp operator()(const std::string& text) const { return cpp11::as_sexp(text); }

  cpp11::sexp operator()(const Array& array) const {
    cpp11::sexp numbers = cpp11::as_sexp(array.values);
    if (array.shape.size() > 1) {
      numbers.attr("dim") = std::vector<int>(array.shape.rbegin(), array.shape.rend());
    }
    return numbers;
  }

  cpp11::sexp operator()(const List& items) const {
    cpp11::writable::list list(static_cast<R_xlen_t>(items.size()));
    for (std::size_t k = 0; k < items.size(); ++k) {
      list[k] = to_r(items[k]);
    }
    return static_cast<SEXP>(list);
  }

  /// A data frame, in which a list for each row becomes the columns name_1, name_2 and so on.
  cpp11::sexp operator()(const Table& table) const {
    cpp11::writable::list columns;
    std::vector<std::string> names;
    for (const TableColumn& own : table.columns) {
      for (std::size_t k = 0; k < std::max<std::size_t>(own.width, 1); ++k) {
        names.push_back(own.name + (own.width > 0 ? "_" + std::to_string(k + 1) : ""));
        columns.push_back(vector_of(own, table.rows, k));
      }
    }
    columns.names() = names;
    return cpp11::package("base")["list2DF"](columns);
  }

  cpp11::sexp operator()(const Record& record) const {
    cpp11::writable::list list(static_cast<R_xlen_t>(record.size()));
    std::vector<std::string> names;
    for (const auto& [name, item] : record) {
      list[names.size()] = to_r(item);
      names.push_back(name);
    }
    list.names() = names;
    return static_cast<SEXP>(list);
  }
};

cpp11::sexp to_r(const Value& value) { return std::visit(ToR(), value.held); }

/// `points` is a matrix of doubles, or NULL. Bad input gives a record with an `error`.
cpp11::sexp run(SEXP operation, SEXP arguments, SEXP points, SEXP threads) {
  Value values = from_r(arguments);
  if (auto* record = std::get_if<Record>(&values.held); record != nullptr && !Rf_isNull(points)) {
    record->emplace_back(
        "points", PointsView::column_major(REAL(points), Rf_nrows(points), Rf_ncols(points)));
  }
  Execution execution{.threads = static_cast<unsigned>(cpp11::as_cpp<int>(threads))};
  // An interrupt becomes a C++ exception here, and R takes it up again once the threads have ended.
  execution.cancel = [] {
    cpp11::check_user_interrupt();
    return false;
  };
  try {
    return to_r(call(cpp11::as_cpp<std::string>(operation), values, execution));
  } catch (const InputError& error) {
    return to_r(Record{{"error", error.what()}});
  }
}

}  // namespace

extern "C" SEXP cornerstat_run(SEXP operation, SEXP arguments, SEXP points, SEXP threads) {
  BEGIN_CPP11
  return run(operation, arguments, points, threads);
  END_CPP11
}

extern "C" void R_init_cornerstat(DllInfo* library) {
  static const std::array<R_CallMethodDef, 2> entries{
      {{"cornerstat_run", reinterpret_cast<DL_FUNC>(&cornerstat_run), 4}, {nullptr, nullptr, 0}}};
  R_registerRoutines(library, nullptr, entries.data(), nullptr, nullptr);
  R_useDynamicSymbols(library, FALSE);
  R_forceSymbols(library, TRUE);
}
