#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>

namespace cornerstat {

/// Base of the library's exceptions. The library never prints and never aborts.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The points, the window or an option cannot be used. The message says why.
class InputError : public Error {
 public:
  using Error::Error;
};

/// Particular points are at fault. The fields let a front end name the place in its own terms.
class PointError : public InputError {
 public:
  enum class Kind { not_finite, outside_window, off_the_globe };

  struct Fault {
    Kind kind{};
    std::size_t point{};  ///< The first such point, from 0.
    std::size_t axis{};   ///< Its first offending axis, from 0. 0 for a polygon or an intensity.
    std::size_t count{};  ///< How many points have a fault of this kind.
  };

  PointError(const std::string& message, Fault fault) : InputError(message), fault_(fault) {}

  [[nodiscard]] const Fault& fault() const noexcept { return fault_; }

 private:
  Fault fault_;
};

/// All points share one value on an axis, so their bounds are not a window.
class ConstantAxisError : public InputError {
 public:
  ConstantAxisError(const std::string& message, std::size_t axis)
      : InputError(message), axis_(axis) {}

  [[nodiscard]] std::size_t axis() const noexcept { return axis_; }

 private:
  std::size_t axis_;
};

/// The points are to be compared with their window, and none was given.
class MissingWindowError : public InputError {
 public:
  using InputError::InputError;
};

/// `Execution::cancel` asked for the call to stop.
class Cancelled : public Error {
 public:
  Cancelled() : Error("cancelled") {}
};

}  // namespace cornerstat
