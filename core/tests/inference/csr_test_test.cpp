#include "definitions.hpp"

namespace cornerstat::testing {

TEST(CsrTest, AutoSimulatesWhereCheapOrNotValidated) {
  const auto method = [](std::size_t n, std::size_t dim, bool bounds) {
    const Window window = bounds ? Window::data_bounds() : Box::unit(dim);
    return csr_test(Random(1).points(n, dim), window, {.replicates = 9, .seed = 1}).method;
  };
  EXPECT_EQ(method(71, 2, false), Method::monte_carlo);
  EXPECT_EQ(method(2000, 2, false), Method::asymptotic);
  EXPECT_EQ(method(2000, 2, true), Method::asymptotic);
  EXPECT_EQ(method(180, 20, false), Method::asymptotic);
  EXPECT_EQ(method(180, 20, true), Method::monte_carlo);
  EXPECT_EQ(method(500, 21, false), Method::monte_carlo);
}

// The last sizes that version 1.0.0 simulates, for d = 1, 2, ... From d = 16 the law is not
// validated sooner.
TEST(CsrTest, AutoTakesTheLawAtTheReleasedSizes) {
  const std::vector<std::size_t> last{2905, 392, 323, 279, 249, 226, 208, 193, 181, 170,
                                      161,  154, 147, 141, 135, 159, 159, 159, 159, 159};
  for (std::size_t dim = 1; dim <= last.size(); ++dim) {
    const auto method = [&](std::size_t n) {
      return csr_test(Random(1).points(n, dim), Box::unit(dim), {.replicates = 1, .seed = 1})
          .method;
    };
    EXPECT_EQ(method(last[dim - 1]), Method::monte_carlo) << dim;
    EXPECT_EQ(method(last[dim - 1] + 1), Method::asymptotic) << dim;
  }
}

TEST(CsrTest, ForcingTheLawOutsideItsRangeWarns) {
  const auto warned = [](std::size_t n, const Window& window) {
    const auto result = csr_test(Random(2).points(n, 2), window, {.method = Method::asymptotic});
    EXPECT_FALSE(result.seed);
    return warns(result.warnings, Warning::Kind::not_validated);
  };
  EXPECT_TRUE(warned(10, Box::unit(2)));
  EXPECT_FALSE(warned(50, Box::unit(2)));
  EXPECT_TRUE(warned(50, Window::data_bounds()));
}

TEST(CsrTest, ABoundComesWithTheApproximation) {
  const Points points = Random(3).points(100, 2);
  const Box wider({0, 0}, {2, 1});
  const auto simulated = csr_test(points, wider, {.seed = 1});
  const auto law = csr_test(points, wider, {.method = Method::asymptotic});
  EXPECT_TRUE(simulated.p_is_bound);
  EXPECT_EQ(simulated.p_value, 1e-4);
  EXPECT_EQ(simulated.approximation.value().log10_p_value, law.log10_p_value);
  EXPECT_LT(law.p_value, 1e-10);
  EXPECT_TRUE(warns(law.warnings, Warning::Kind::far_tail));
  EXPECT_FALSE(csr_test(points, Box::unit(2), {.seed = 1}).p_is_bound);
}

TEST(CsrTest, BothMethodsAgreeForEveryAlternative) {
  const Points points = Random(4).points(60, 3);
  for (const auto alternative : {Alternative::greater, Alternative::less, Alternative::two_sided}) {
    const auto simulated = csr_test(points, Box::unit(3), {.alternative = alternative, .seed = 1});
    const auto law =
        csr_test(points, Box::unit(3), {.alternative = alternative, .method = Method::asymptotic});
    EXPECT_NEAR(law.p_value, simulated.p_value, 4 * simulated.standard_error);
    EXPECT_NEAR(law.log10_p_value, std::log10(law.p_value), 1e-14);
  }
}

TEST(LargeCsrTest, TheDefaultMethodHasItsNominalSize) {
  constexpr int trials = 4000;
  Random random(5);
  for (const auto& shape : {std::pair{10, 1},
                            {50, 3},
                            {20, 30},
                            {3000, 1},
                            {1000, 2},
                            {500, 5},
                            {250, 10},
                            {200, 20}}) {
    for (const Window& window : {Window(Box::unit(shape.second)), Window::data_bounds()}) {
      SCOPED_TRACE(::testing::Message() << shape.first << " " << shape.second);
      expect_nominal_size(trials, [&](std::uint64_t trial) {
        return csr_test(random.points(shape.first, shape.second), window,
                        {.replicates = 19, .seed = trial});
      });
    }
  }
}

}  // namespace cornerstat::testing
