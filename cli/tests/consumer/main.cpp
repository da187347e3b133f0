#include <cornerstat/cornerstat.hpp>
#include <iomanip>
#include <iostream>

int main() {
  const cornerstat::Points points{{10, 20}, {40, 50}, {70, 10}, {20, 60}};
  const auto result = cornerstat::csr_test(points, cornerstat::Box({0, 0}, {96, 100}), {.seed = 1});
  std::cout << std::setprecision(17) << result.statistic << ' ' << result.p_value << '\n';
}
