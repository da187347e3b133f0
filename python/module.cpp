// Converts between Python objects and the values of core/bindings.

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/string.h>

#include <chrono>
#include <cstring>
#include <thread>
#include <utility>

#include "bindings/call.hpp"
#include "cornerstat/error.hpp"

namespace nb = nanobind;
using namespace cornerstat;
using namespace cornerstat::bindings;

namespace {

/// Once Python is exiting, it ends any other thread that takes the GIL, by unwinding its stack.
/// That would abort in C++ frames, so the thread waits here for the end, as from Python 3.14 all
/// do.
template <class Action>
void unless_exiting(Action action) {
  struct Sentry {
    bool has_returned = false;
    ~Sentry() {
      while (!has_returned) {
        std::this_thread::sleep_for(std::chrono::hours(1));
      }
    }
  } sentry;
  action();
  sentry.has_returned = true;
}

/// Lets go of the GIL, or takes it back, until the end of a scope.
class Gil {
 public:
  Gil(const Gil&) = delete;
  Gil& operator=(const Gil&) = delete;
  Gil() { toggle(); }
  ~Gil() { toggle(); }

 private:
  static void toggle() {
    thread_local PyThreadState* saved = nullptr;
    if (saved == nullptr) {
      saved = PyEval_SaveThread();
    } else {
      unless_exiting([] { PyEval_RestoreThread(std::exchange(saved, nullptr)); });
    }
  }
};

nb::object called(nb::handle function, nb::handle argument) {
  PyObject* result = nullptr;
  unless_exiting(
      [&] { result = PyObject_CallFunctionObjArgs(function.ptr(), argument.ptr(), nullptr); });
  if (result == nullptr) {
    throw nb::python_error();
  }
  return nb::steal(result);
}

/// An array's own memory, if that holds aligned doubles.
class Doubles {
 public:
  explicit Doubles(nb::handle array) {
    if (PyObject_GetBuffer(array.ptr(), &view_, PyBUF_RECORDS_RO) != 0) {
      PyErr_Clear();
      view_ = {};
    }
  }
  Doubles(const Doubles&) = delete;
  Doubles& operator=(const Doubles&) = delete;
  ~Doubles() { PyBuffer_Release(&view_); }

  /// A row per point. A flat array is points on a line.
  [[nodiscard]] std::optional<PointsView> points() const {
    if (!is_valid() || view_.ndim < 1 || view_.ndim > 2) {
      return {};
    }
    const bool is_flat = view_.ndim == 1;
    return PointsView(data(), view_.shape[0], is_flat ? 1 : view_.shape[1],
                      {view_.strides[0] / width, is_flat ? 0 : view_.strides[1] / width});
  }

  [[nodiscard]] Array copy() const {
    if (!is_valid()) {
      throw nb::type_error("expected a number, text or an array of float64");
    }
    Array array{std::vector<double>(view_.len / width), {view_.shape, view_.shape + view_.ndim}};
    if (view_.len > 0 && PyBuffer_ToContiguous(array.values.data(), &view_, view_.len, 'C') != 0) {
      throw nb::python_error();
    }
    return array;
  }

 private:
  static constexpr std::ptrdiff_t width = sizeof(double);

  [[nodiscard]] const double* data() const { return static_cast<const double*>(view_.buf); }
  [[nodiscard]] bool is_valid() const {
    // NumPy marks an unaligned or byte-swapped array with a prefix.
    return view_.obj != nullptr && std::strcmp(view_.format, "d") == 0;
  }

  mutable Py_buffer view_{};
};

nb::object to_python(Value value);

/// A callback holds no reference, as it is copied without the GIL. The arguments outlive it.
Value from_python(nb::handle object) {
  if (object.is_none()) {
    return {};
  }
  if (nb::isinstance<nb::bool_>(object)) {
    return nb::cast<bool>(object);
  }
  if (nb::isinstance<nb::str>(object)) {
    return nb::cast<std::string>(object);
  }
  if (nb::isinstance<nb::dict>(object)) {
    Record record;
    for (const auto [key, item] : nb::borrow<nb::dict>(object)) {
      record.emplace_back(nb::cast<std::string>(key), from_python(item));
    }
    return record;
  }
  if (nb::isinstance<nb::list>(object) || nb::isinstance<nb::tuple>(object)) {
    List list;
    for (const nb::handle item : object) {
      list.push_back(from_python(item));
    }
    return list;
  }
  if (PyCallable_Check(object.ptr()) != 0) {
    return Callback([object](const Value& argument) {
      const Gil taken;
      return from_python(called(object, to_python(argument)));
    });
  }
  if (nb::isinstance<nb::int_>(object) || nb::isinstance<nb::float_>(object)) {
    return nb::cast<double>(nb::float_(object));
  }
  return Doubles(object).copy();
}

struct ToPython {
  template <class Plain>
  nb::object operator()(Plain& plain) const {
    return nb::cast(plain);
  }
  nb::object operator()(std::monostate& /*nothing*/) const { return nb::none(); }
  nb::object operator()(PointsView& /*points*/) const { return nb::none(); }
  nb::object operator()(Callback& /*callback*/) const { return nb::none(); }

  nb::object operator()(Array& array) const {
    array.values.reserve(1);  // So that even an empty one has an address.
    auto* owned = new std::vector<double>(std::move(array.values));
    const nb::capsule owner(owned,
                            [](void* p) noexcept { delete static_cast<std::vector<double>*>(p); });
    return nb::cast(nb::ndarray<nb::numpy, double>(owned->data(), array.shape.size(),
                                                   array.shape.data(), owner));
  }

  nb::object operator()(List& items) const {
    nb::list list;
    for (Value& item : items) {
      list.append(to_python(std::move(item)));
    }
    return list;
  }

  /// Its columns by name: arrays of numbers, and lists of anything else.
  nb::object operator()(Table& table) const {
    nb::object columns = nb::module_::import_("cornerstat._table").attr("CoreTable")();
    for (TableColumn& own : table.columns) {
      const bool is_array = own.kind == TableColumn::Kind::number && own.width == 0;
      List cells;
      while (!is_array && cells.size() < table.rows) {
        cells.push_back(cell_of(own, cells.size()));
      }
      columns[own.name.c_str()] =
          to_python(is_array ? Value(std::move(own.numbers)) : Value(std::move(cells)));
    }
    return columns;
  }

  nb::object operator()(Record& record) const {
    nb::dict dict;
    for (auto& [key, item] : record) {
      dict[key.c_str()] = to_python(std::move(item));
    }
    return dict;
  }
};

nb::object to_python(Value value) { return std::visit(ToPython(), value.held); }

nb::object run(const std::string& operation, const nb::dict& arguments, const nb::object& points,
               unsigned threads, const nb::object& progress) {
  Value values = from_python(arguments);
  const Doubles coordinates(points);
  if (const auto view = coordinates.points()) {
    std::get<Record>(values.held).emplace_back("points", *view);
  }
  Execution execution{.threads = threads};
  execution.progress = [&progress](double fraction) {
    const Gil taken;
    if (PyErr_CheckSignals() != 0) {
      throw nb::python_error();
    }
    if (!progress.is_none()) {
      called(progress, nb::float_(fraction));
    }
  };
  Value result;
  {
    const Gil released;
    result = call(operation, values, execution);
  }
  return to_python(std::move(result));
}

/// For a list or tuple of pairs of Python numbers, and nothing else.
std::optional<Window> plain_box(nb::handle window, std::size_t dim) {
  const auto has_items = [](PyObject* object, std::size_t count) {
    return (PyList_CheckExact(object) || PyTuple_CheckExact(object)) &&
           static_cast<std::size_t>(PySequence_Fast_GET_SIZE(object)) == count;
  };
  std::array bounds{std::vector<double>(dim), std::vector<double>(dim)};
  if (!has_items(window.ptr(), dim)) {
    return {};
  }
  for (std::size_t j = 0; j < 2 * dim; ++j) {
    PyObject* pair = PySequence_Fast_GET_ITEM(window.ptr(), j / 2);
    PyObject* item = has_items(pair, 2) ? PySequence_Fast_GET_ITEM(pair, j % 2) : Py_None;
    if (!PyFloat_CheckExact(item) && !PyLong_CheckExact(item)) {
      return {};
    }
    bounds[j % 2][j / 2] =
        PyFloat_CheckExact(item) ? PyFloat_AS_DOUBLE(item) : PyLong_AsDouble(item);
  }
  if (PyErr_Occurred() != nullptr) {
    throw nb::python_error();
  }
  return Box(std::move(bounds[0]), std::move(bounds[1]));
}

/// The statistic of an array that takes microseconds, for which converting arguments and giving up
/// the GIL would cost more than the sum. None for anything else.
nb::object small_statistic(nb::handle array, nb::handle window) try {
  const Doubles coordinates(array);
  const auto points = coordinates.points();
  if (!points || points->size() > 256 || points->dim() < 1 || points->dim() > max_dim) {
    return nb::none();
  }
  std::optional<Window> known;
  if (window.is_none()) {
    known = Window::data_bounds();
  } else if (!PyUnicode_Check(window.ptr())) {
    known = plain_box(window, points->dim());
  } else if (PyUnicode_CompareWithASCIIString(window.ptr(), "unit") == 0) {
    known = Box::unit(points->dim());
  }
  if (!known) {
    return nb::none();
  }
  return nb::float_(statistic(*points, *known, {.execution = {.threads = 1}}).statistic);
} catch (const InputError&) {
  return nb::none();  // The usual way words the error.
}

}  // namespace

NB_MODULE(_core, module) {  // NOLINT(performance-unnecessary-value-param): nanobind's signature.
  nb::register_exception_translator([](const std::exception_ptr& thrown, void* /*payload*/) {
    try {
      std::rethrow_exception(thrown);
    } catch (const InputError& error) {
      PyErr_SetString(PyExc_ValueError, error.what());
    }
  });
  module.def("run", run, nb::arg(), nb::arg(), nb::arg().none(), nb::arg(), nb::arg().none());
  module.def("small_statistic", small_statistic, nb::arg(), nb::arg().none());
}
