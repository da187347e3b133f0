#include "null/polygon/crossings.hpp"

#include <algorithm>
#include <cmath>

#include "null/polygon/edge_moments.hpp"
#include "support/gauss.hpp"

// A segment tree. With z the line's coordinate and w the height along it, a crossing adds a
// polynomial in z and w, which depends only on whether the edge is above or below. The edges that
// span a node's range of z are in order of height, so each gap between them has one polynomial.
//
// To integrate over the polygon, the polynomial's antiderivative in w is taken where the line
// leaves and enters. That is a sum over pairs of edges, of degree 5 in z, and any two parts of
// edges that share a z are in one node or in a node and its ancestor.

namespace cornerstat::detail {

using Quad = std::array<double, 4>;

/// Of a crossing at one z. It adds `either` plus `signed_part` if it is above, and less it if
/// below: three powers of w, and the constant that keeps their antiderivative continuous.
struct CrossingTerms {
  Quad either;
  Quad signed_part;
  Quad boundary;  ///< What those multiply in the antiderivative here, negated on entering.
  double height;
};

namespace {

CrossingTerms terms_of(const PathStep& step, std::size_t axis, double low, double offset) {
  const double run = step.to[axis] - step.from[axis];
  const double share = (low - step.from[axis]) / run + offset / run;
  const Polygon::Vertex at{step.from[0] + share * (step.to[0] - step.from[0]),
                           step.from[1] + share * (step.to[1] - step.from[1])};
  auto m = edge_moments<double>({step.from, at, step.weight});
  for (std::size_t j = 0; j < 6; ++j) {
    m[j / 2][j % 2] = (run > 0 ? -1 : 1) * (m[j / 2][j % 2] + step.before[j / 2][j % 2]);
  }
  const double z = at[axis];
  const double w = at[1 - axis];
  const auto squared = [&](std::size_t j) { return m[2][j] - z * (2 * m[1][j] - z * m[0][j]); };
  const auto shifted = [&](std::size_t i) { return m[i][1] - z * m[i][0]; };
  const Quad either = axis == 0 ? Quad{-squared(0)} : Quad{-2 * shifted(1), 2 * shifted(0)};
  Quad own =
      axis == 0 ? Quad{squared(1), -squared(0)} : Quad{shifted(2), -2 * shifted(1), shifted(0)};
  own[3] = -w * (own[0] + w * (own[1] / 2 + w * own[2] / 3));
  const double leaving = (run > 0) == (axis == 1) ? 1 : -1;
  return {either, own, {leaving * w, leaving * w * w / 2, leaving * w * w * w / 3, leaving}, w};
}

/// Gauss's four nodes, and the two ends. Polynomials are kept in Newton's form on these.
const std::array<GaussNode, 6> tree_nodes = [] {
  std::array<GaussNode, 6> nodes{{{}, {}, {}, {}, {0, 0}, {1, 0}}};
  std::ranges::copy(gauss_nodes<4>(0, 1), nodes.begin());
  return nodes;
}();

template <class Values>
Values newton_value(const std::array<Values, 6>& coefficients, double share) {
  Values values = coefficients[5];
  for (std::size_t j = 5; j-- > 0;) {
    for (std::size_t k = 0; k < values.size(); ++k) {
      values[k] = values[k] * (share - tree_nodes[j].at) + coefficients[j][k];
    }
  }
  return values;
}

template <class Values>
void to_newton_form(std::array<Values, 6>& values) {
  for (std::size_t order = 1; order < 6; ++order) {
    for (std::size_t j = 5; j >= order; --j) {
      const double factor = 1 / (tree_nodes[j].at - tree_nodes[j - order].at);
      for (std::size_t k = 0; k < values[j].size(); ++k) {
        values[j][k] = (values[j][k] - values[j - 1][k]) * factor;
      }
    }
  }
}

}  // namespace

/// A node while its descendants are built.
struct CrossingTree::Level {
  const Level* parent;
  std::size_t node;
  double low;
  double width;
  /// By gap: the sum of the crossings, and that of `boundary` below.
  std::vector<Polynomials<8>> gaps{};
  std::vector<std::array<CrossingTerms, 6>> terms{};
};

CrossingTree::CrossingTree(const std::vector<PathStep>& steps, std::size_t axis, Work work)
    : axis_(axis) {
  std::vector<const PathStep*> edges;
  std::vector<PathStep> jumps{{{steps.back().from, {-1, -1}, 0}, steps.back().before}};
  for (const PathStep& step : steps) {
    lines_.push_back(step.from[axis]);
    if (step.from[axis] != step.to[axis]) {
      step.is_boundary() ? edges.push_back(&step) : jumps.push_back(step);
    }
  }
  std::ranges::sort(lines_);
  lines_.erase(std::unique(lines_.begin(), lines_.end()), lines_.end());
  build(0, lines_.size() - 1, edges, nullptr, work);
  for (const PathStep& jump : jumps) {
    std::ranges::for_each(edges, [&](const PathStep* edge) { add_jump(jump, *edge); });
    work.advance(0);
  }
}

void CrossingTree::build(std::size_t low, std::size_t high,
                         const std::vector<const PathStep*>& steps, const Level* parent,
                         Work work) {
  Level level{parent, starts_.size() - 1, lines_[low], lines_[high] - lines_[low]};
  const std::size_t middle = (low + high) / 2;
  std::array<std::vector<const PathStep*>, 2> halves;
  std::vector<std::pair<double, const PathStep*>> spanning;
  for (const PathStep* step : steps) {
    const auto [least, most] = std::minmax(step->from[axis_], step->to[axis_]);
    if (least <= lines_[low] && most >= lines_[high]) {
      spanning.emplace_back(terms_of(*step, axis_, level.low, level.width / 2).height, step);
      continue;
    }
    if (least < lines_[middle]) {
      halves[0].push_back(step);
    }
    if (most > lines_[middle]) {
      halves[1].push_back(step);
    }
  }
  std::ranges::sort(spanning);
  level.gaps.resize(spanning.size() + 1);
  level.terms.resize(spanning.size());
  for (std::size_t j = 0; j < 6; ++j) {
    for (std::size_t e = 0; e < spanning.size(); ++e) {
      const CrossingTerms& own = level.terms[e][j] =
          terms_of(*spanning[e].second, axis_, level.low, level.width * tree_nodes[j].at);
      for (std::size_t k = 0; k < 4; ++k) {
        level.gaps[0][j][k] += own.either[k] + own.signed_part[k];
      }
    }
    for (std::size_t e = 0; e < spanning.size(); ++e) {
      for (std::size_t k = 0; k < 4; ++k) {
        const CrossingTerms& own = level.terms[e][j];
        level.gaps[e + 1][j][k] = level.gaps[e][j][k] - 2 * own.signed_part[k];
        level.gaps[e + 1][j][4 + k] = level.gaps[e][j][4 + k] + own.boundary[k];
      }
    }
  }
  add_pairs(level);
  for (const auto& own : level.terms) {
    heights_.push_back({own[4].height, own[5].height});
  }
  starts_.push_back(heights_.size());
  for (Polynomials<8>& gap : level.gaps) {
    to_newton_form(gap);
    std::ranges::transform(gap, sums_.emplace_back().begin(), [](const auto& all) {
      return std::array{all[0], all[1], all[2]};
    });
  }
  work.advance(0);
  if (high - low > 1) {
    build(low, middle, halves[0], &level, work);
    build(middle, high, halves[1], &level, work);
  }
}

/// Adds to the integral every pair of an edge of this node with one of it or of an ancestor.
///
/// `terms[e][j]` is edge e at Gauss's node j, with the edges rising. `gaps[g][j]` has eight numbers
/// for the gap above g edges: four for what all the node's crossings add to a place in it, and four
/// for the total of `boundary` over the edges below. So an edge meets all those of another node at
/// once, through the gap that it lies in. It does so in two ways: it bounds their crossings (`sums`
/// times `boundary`), and they bound its own (`reversed`), with a sign for being above or below.
///
/// An ancestor's gaps are in Newton's form by now. The node's own still hold values.
void CrossingTree::add_pairs(const Level& level) {
  for (const Level* other = &level; other != nullptr && !level.terms.empty();
       other = other->parent) {
    const auto share_at = [&](double own) {
      return (level.low - other->low + own * level.width) / other->width;
    };
    const bool is_own = other == &level;
    std::vector<std::size_t> gaps(other->terms.empty() ? 0 : level.terms.size());
    for (std::size_t e = 0; e < gaps.size(); ++e) {
      gaps[e] =
          is_own ? e : gap_of(other->node, share_at(tree_nodes[0].at), level.terms[e][0].height);
    }
    for (std::size_t j = 0; j < 4 && !gaps.empty(); ++j) {
      const double share = share_at(tree_nodes[j].at);
      // Within a node each pair is met from both sides, and so counts only one way.
      const auto all = newton_value(other->gaps.back(), share);
      const double reversed = is_own ? 0 : 1;
      double total = 0;
      std::array<double, 8> sums{};
      for (std::size_t e = 0; e < gaps.size(); ++e) {
        const auto& [either, signed_part, boundary, height] = level.terms[e][j];
        if (e == 0 || gaps[e] != gaps[e - 1]) {
          sums = is_own ? level.gaps[e][j] : newton_value(other->gaps[gaps[e]], share);
        }
        for (std::size_t k = 0; k < 4; ++k) {
          total +=
              sums[k] * boundary[k] +
              reversed * (either[k] * all[4 + k] + signed_part[k] * (2 * sums[4 + k] - all[4 + k]));
        }
      }
      integral_ += total * tree_nodes[j].weight * level.width;
    }
  }
}

/// The same for a jump's crossings, bounded by one edge. A jump may cross that edge, where its sign
/// changes, so their shared range of z is integrated in two parts.
void CrossingTree::add_jump(const PathStep& jump, const PathStep& edge) {
  const double low = std::max(std::min(jump.from[axis_], jump.to[axis_]),
                              std::min(edge.from[axis_], edge.to[axis_]));
  const double width = std::min(std::max(jump.from[axis_], jump.to[axis_]),
                                std::max(edge.from[axis_], edge.to[axis_])) -
                       low;
  if (width <= 0) {
    return;
  }
  const auto lead = [&](double offset) {
    return terms_of(jump, axis_, low, offset).height - terms_of(edge, axis_, low, offset).height;
  };
  const double meeting = lead(0) * lead(width) < 0 ? width * lead(0) / (lead(0) - lead(width)) : 0;
  for (const auto& [start, end] : {std::pair{0.0, meeting}, std::pair{meeting, width}}) {
    for (const auto [offset, weight] : gauss_nodes<4>(start, end)) {
      const CrossingTerms a = terms_of(jump, axis_, low, offset);
      const CrossingTerms b = terms_of(edge, axis_, low, offset);
      for (std::size_t k = 0; k < 4; ++k) {
        integral_ += weight * b.boundary[k] *
                     (a.either[k] + (a.height > b.height ? 1 : -1) * a.signed_part[k]);
      }
    }
  }
}

std::size_t CrossingTree::gap_of(std::size_t node, double share, double height) const {
  const std::span own(&heights_[starts_[node]], starts_[node + 1] - starts_[node]);
  const auto is_below = [=](const auto& ends) {
    return ends[0] + share * (ends[1] - ends[0]) < height;
  };
  return std::ranges::partition_point(own, is_below) - own.begin();
}

/// The nodes are searched in step, so that their waits for memory overlap.
std::optional<double> CrossingTree::at(Polygon::Vertex place) const {
  const double z = place[axis_];
  const double w = place[1 - axis_];
  struct Search {
    std::size_t node;
    std::size_t found;
    std::size_t left;
    double share;
  };
  std::array<Search, 32> searches;
  std::size_t count = 0;
  std::size_t longest = 0;
  for (std::size_t node = 0, low = 0, high = lines_.size() - 1; z > lines_[0];) {
    const std::size_t left = starts_[node + 1] - starts_[node];
    searches[count] = {node, starts_[node], left, (z - lines_[low]) / (lines_[high] - lines_[low])};
    count += left > 0 ? 1 : 0;
    longest = std::max(longest, left);
    const std::size_t middle = (low + high) / 2;
    if (middle == low) {
      break;
    }
    const std::size_t is_above = z > lines_[middle] ? 1 : 0;
    node += 1 + is_above * (2 * (middle - low) - 1);
    low += is_above * (middle - low);
    high = middle + is_above * (high - middle);
  }
  const std::span all(searches.data(), count);
  const auto lead = [&](const Search& search, std::size_t edge) {
    return w - (heights_[edge][0] + search.share * (heights_[edge][1] - heights_[edge][0]));
  };
  for (; longest > 1; longest -= longest / 2) {
    for (Search& search : all) {
      const std::size_t half = search.left / 2;
      search.found += half * (lead(search, search.found + half) > 0 ? 1 : 0);
      search.left -= half;
    }
  }
  double nearest = 1;
  for (Search& search : all) {
    const std::size_t next = std::min(search.found + 1, starts_[search.node + 1] - 1);
    nearest =
        std::min({nearest, std::abs(lead(search, search.found)), std::abs(lead(search, next))});
    search.found += search.node + (lead(search, search.found) > 0 ? 1 : 0);
    for (const std::size_t row : {0, 3, 5}) {
      __builtin_prefetch(&sums_[search.found][row][row / 2]);
    }
  }
  double total = 0;
  for (const Search& search : all) {
    const auto powers = newton_value(sums_[search.found], search.share);
    total += powers[0] + w * (powers[1] + w * powers[2]);
  }
  return nearest < 1e-12 ? std::nullopt : std::optional(total);
}

}  // namespace cornerstat::detail
