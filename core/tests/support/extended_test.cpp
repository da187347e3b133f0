#include "extended.hpp"

#include <atomic>
#include <boost/multiprecision/cpp_bin_float.hpp>
#include <thread>

#include "helpers.hpp"
#include "support/work.hpp"

namespace cornerstat::testing {
namespace {

using Fifty = boost::multiprecision::number<boost::multiprecision::cpp_bin_float<50>,
                                            boost::multiprecision::et_off>;

Fifty in_fifty_digits(DoubleDouble x) {
  const auto high = static_cast<double>(x);
  return Fifty(high) + static_cast<double>(x - high);
}

double relative_error(DoubleDouble found, const Fifty& expected) {
  return std::abs((in_fifty_digits(found) / expected - 1).convert_to<double>());
}

}  // namespace

TEST(DoubleDouble, ArithmeticKeepsItsDigitsEvenWhenTermsCancel) {
  Random random(1);
  const auto draw = [&](int exponent) {
    return DoubleDouble(std::ldexp(random.uniform() - 0.5, exponent)) +
           std::ldexp(random.uniform(), exponent - 54);
  };
  for (int trial = 0; trial < 1000; ++trial) {
    const DoubleDouble a = draw(trial % 41 - 20);
    for (const DoubleDouble b : {draw(0), a + a * draw(-trial % 90)}) {
      const Fifty x = in_fifty_digits(a);
      const Fifty y = in_fifty_digits(b);
      ASSERT_LE(relative_error(a + b, x + y), DoubleDouble::epsilon);
      ASSERT_LE(relative_error(a - b, x - y), DoubleDouble::epsilon);
      ASSERT_LE(relative_error(a * b, x * y), DoubleDouble::epsilon);
      ASSERT_LE(relative_error(a / b, x / y), DoubleDouble::epsilon);
      ASSERT_EQ(a < b, x < y);
    }
  }
}

TEST(DoubleDouble, ExponentialsMatchBoostsAndUnderflowToZero) {
  for (int step = 0; step < 100; ++step) {
    const double size = 600 / std::pow(1.7, step);
    for (const DoubleDouble x : {DoubleDouble(size) / 1.01, DoubleDouble(-size) / 1.01}) {
      ASSERT_LE(relative_error(exp(x), exp(in_fifty_digits(x))), (1 + size) * DoubleDouble::epsilon)
          << size;
    }
  }
  EXPECT_EQ(static_cast<double>(exp(DoubleDouble(0))), 1);
  EXPECT_EQ(static_cast<double>(exp(DoubleDouble(-749))), 0);
  EXPECT_EQ(static_cast<double>(exp(DoubleDouble(-1e300))), 0);
}

TEST(Extended, HasSixtyFourBinaryDigitsOnEveryThread) {
  const Execution execution{.threads = 2};
  std::thread([&] {
    detail::Job job(execution);
    std::atomic<int> arrived = 0;  // With MinGW-w64's GCC 12, a latch can miss its wake-up.
    job.parallel_for(2, [&](std::size_t) {
      for (++arrived; arrived < 2;) {
        std::this_thread::yield();
      }
      const volatile double small = 0x1p-63;  // Or the compiler would do the sum.
      EXPECT_EQ(static_cast<double>(Extended(1) + small - 1), 0x1p-63);
    });
  }).join();
  EXPECT_LE(detail::extended_epsilon, 0x1p-63);
}

}  // namespace cornerstat::testing
