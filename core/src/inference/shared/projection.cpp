#include "inference/shared/projection.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "cornerstat/error.hpp"
#include "inference/shared/sparse_marks.hpp"
#include "support/numeric.hpp"

namespace cornerstat::detail {
namespace {

void check_numbers(const std::vector<double>& values, std::size_t n, const std::string& name,
                   double least) {
  if (values.size() != n) {
    throw InputError(
        fmt::format("{} has {} values for {} points; give one for each", name, values.size(), n));
  }
  const auto fault =
      std::ranges::find_if(values, [least](double x) { return !std::isfinite(x) || x < least; });
  if (fault != values.end()) {
    throw InputError(fmt::format("{} is {} at point {}; correct it, or leave that point out", name,
                                 std::isnan(*fault) ? "missing" : fmt::format("{}", *fault),
                                 fault - values.begin() + 1));
  }
}

/// Calls visit(point, value) for those that a mark lists. `in_layout_order` refuses any past n.
template <class OwnMark, class Visit>
void each_count(OwnMark& mark, std::size_t number, std::size_t n, Visit visit) {
  for (std::size_t j = 0; j < mark.values.size(); ++j) {
    const std::size_t point = mark.points && j < mark.points->size() ? (*mark.points)[j] : j;
    if (mark.values[j] < 0) {
      throw InputError(
          fmt::format("column {} of the values has the count {} at point {}; give raw counts, "
                      "which are never negative",
                      number + 1, mark.values[j], point + 1));
    }
    if (point < n && mark.values[j] != 0 && std::isfinite(mark.values[j])) {
      visit(point, mark.values[j]);
    }
  }
}

std::vector<double> sums_of(const MarkSource& source, std::size_t n,
                            std::vector<Warning>& warnings) {
  if (source.count < 2) {
    throw InputError(
        "one column of counts cannot be its own total; give the totals, or all the columns");
  }
  if (source.count < 20) {
    warnings.push_back(
        {Warning::Kind::doubtful_counts,
         fmt::format(
             "the sum of only {} columns is a poor total, as a pattern in one gives the others its "
             "opposite; give each point's total over all that were measured",
             source.count)});
  }
  std::vector<double> totals(n);
  for (std::size_t number = 0; number < source.count;) {
    for (const Mark& mark : block_of(source, number)) {
      each_count(mark, number++, n,
                 [&](std::size_t point, double count) { totals[point] += count; });
    }
  }
  return totals;
}

double inner_product(const Matrix& of, std::size_t a, std::size_t b, std::size_t first,
                     std::size_t end) {
  double total = 0;
  for (std::size_t i = first; i < end; ++i) {
    total += of(i, a) * of(i, b);
  }
  return total;
}

/// Takes from column c its part along column `along`, in those rows.
void remove_part(Matrix& of, std::size_t c, std::size_t along, std::size_t first, std::size_t end) {
  const double length = inner_product(of, along, along, first, end);
  const double slope = length > 0 ? inner_product(of, c, along, first, end) / length : 0;
  for (std::size_t i = first; i < end; ++i) {
    of(i, c) -= slope * of(i, along);
  }
}

}  // namespace

Nuisances::Nuisances(const Adjustment& given, const MarkSource& source, std::size_t n,
                     std::vector<Warning>& warnings)
    : given_(given), roots_(given.totals), warnings_(warnings) {
  if (given.covariates.size() > max_covariates) {
    throw InputError(fmt::format("there are {} covariates, and the limit is {}; give fewer",
                                 given.covariates.size(), max_covariates));
  }
  for (const Covariate& covariate : given.covariates) {
    check_numbers(covariate.values, n, "the covariate " + covariate.name, -HUGE_VAL);
  }
  if (!given.has_counts()) {
    return;
  }
  if (roots_.empty()) {
    roots_ = sums_of(source, n, warnings);
  }
  check_numbers(roots_, n, "the total", 0);
  if (const auto empty = std::ranges::count(roots_, 0); empty > 0) {
    warnings.push_back({Warning::Kind::doubtful_counts,
                        fmt::format("{} of the points {} a total of 0, and {} left out", empty,
                                    empty == 1 ? "has" : "have", empty == 1 ? "was" : "were")});
  }
  std::ranges::for_each(roots_, [](double& total) { total = std::sqrt(total); });
}

void Nuisances::scale(std::span<Mark> block, std::size_t first) {
  const Warning not_whole{
      Warning::Kind::doubtful_counts,
      "some counts are not whole numbers; if they were normalised or are logarithms, depth is "
      "not allowed for, so give the raw ones"};
  bool are_whole = true;
  for (std::size_t m = 0; !roots_.empty() && m < block.size(); ++m) {
    if (block[m].label) {
      throw InputError("labels are not counts; give columns of values, or no totals");
    }
    each_count(block[m], first + m, roots_.size(), [&](std::size_t point, double& count) {
      if (roots_[point] == 0) {
        throw InputError(fmt::format(
            "point {} has the count {}, and a total of 0; correct it, or leave that point out",
            point + 1, count));
      }
      are_whole &= count == std::floor(count);
      count /= roots_[point];
    });
  }
  if (!are_whole && std::ranges::count(warnings_, not_whole.message, &Warning::message) == 0) {
    warnings_.push_back(not_whole);
  }
}

Matrix Nuisances::design_at(std::span<const std::size_t> points) const {
  Matrix design(points.size(), 1 + given_.covariates.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    design(i, 0) = roots_.empty() ? 1 : roots_[points[i]];
    for (std::size_t c = 1; c < design.columns; ++c) {  // From the first value, which may be huge.
      const std::vector<double>& own = given_.covariates[c - 1].values;
      design(i, c) = design(i, 0) * (own[points[i]] - own[points[0]]);
    }
  }
  return design;
}

std::vector<std::string> Nuisances::warn_of_unused(const std::vector<bool>& used) const {
  std::array<std::vector<std::string>, 2> names;
  for (std::size_t c = 0; c < used.size(); ++c) {
    names[used[c] ? 1 : 0].push_back(given_.covariates[c].name);
  }
  if (!names[0].empty()) {
    warnings_.push_back(
        {Warning::Kind::unused_covariates,
         fmt::format(
             "nothing was adjusted for {}: such a covariate is constant in every group, or a "
             "combination of those before it",
             fmt::join(names[0], ", "))});
  }
  return names[1];
}

/// Gram and Schmidt's method, twice over so that nearly collinear columns come out orthogonal.
Projection Projection::of(Matrix design, std::span<const std::size_t> starts) {
  const std::size_t width = design.columns;
  const std::size_t groups = starts.size() - 1;
  for (std::size_t c = 1; c < width; ++c) {
    const double before = inner_product(design, c, c, 0, design.rows);
    for (std::size_t pass = 0; pass < 2; ++pass) {
      for (std::size_t g = 0; g < groups; ++g) {
        remove_part(design, c, 0, starts[g], starts[g + 1]);
      }
      for (std::size_t earlier = 1; earlier < c; ++earlier) {
        remove_part(design, c, earlier, 0, design.rows);
      }
    }
    const double left = inner_product(design, c, c, 0, design.rows);
    for (std::size_t i = 0; i < design.rows; ++i) {
      design(i, c) = left > 1e-14 * before ? design(i, c) / std::sqrt(left) : 0;
    }
  }
  Matrix moments(groups, width * (width + 1));
  for (std::size_t g = 0; g < groups; ++g) {
    for (std::size_t c = 0; c < width; ++c) {
      for (std::size_t other = 0; other < width; ++other) {
        moments(g, c * width + other) = inner_product(design, c, other, starts[g], starts[g + 1]);
      }
      for (std::size_t i = starts[g]; i < starts[g + 1]; ++i) {
        moments(g, width * width + c) += design(i, c) / real(starts[g + 1] - starts[g]);
      }
    }
  }
  return {std::move(design), std::move(moments)};
}

void Projection::flag_used(std::vector<bool>& used) const {
  for (std::size_t j = 0; j < moments.rows * used.size(); ++j) {
    const std::size_t c = 1 + j % used.size();
    used[c - 1] = used[c - 1] || moments(j / used.size(), c * width() + c) > 0;
  }
}

Matrix Projection::coefficients(std::span<const std::size_t> groups, Matrix products) const {
  // The normal equations of the covariates, with their right-hand sides in column 0.
  Matrix system(width(), width());
  for (std::size_t r = 0; r < groups.size(); ++r) {
    for (std::size_t j = width(); j < system.values.size(); ++j) {
      system.values[j] += j % width() == 0 ? products(r, j / width()) : moments(groups[r], j);
    }
  }
  for (std::size_t c = 1; c < width(); ++c) {  // By Gauss and Jordan. An idle column gets 0.
    const double unit = system(c, c) > 1e-12 ? 1 / system(c, c) : 0;
    std::ranges::for_each(std::span(&system(c, 0), width()), [unit](double& x) { x *= unit; });
    for (std::size_t row = 1; row < width(); ++row) {
      const double factor = row == c ? 0 : system(row, c);
      for (std::size_t k = 0; k < width(); ++k) {
        system(row, k) -= factor * system(c, k);
      }
    }
  }
  for (std::size_t r = 0; r < groups.size(); ++r) {
    products(r, 0) /= moments(groups[r], 0);
    for (std::size_t c = 1; c < width(); ++c) {
      products(r, c) = system(c, 0);
    }
  }
  return products;
}

}  // namespace cornerstat::detail
