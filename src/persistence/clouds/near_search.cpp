#include "persistence/clouds/near_search.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <limits>
#include <numeric>

#include "persistence/values/point_distances.hpp"

namespace dhom::detail::barcodes {

/// One leaf's way down the tree.
struct NearSearch::Descent {
  std::size_t leaf;
  const BlockValues& radii;
  Pairs wanted;
  const Visit& visit;
  BlockValues limits{};  ///< the radii, as totals
  BlockValues totals{};
};

NearSearch::NearSearch(Context& context, const AllPairs& pairs) : pairs_(pairs), order_(pairs.size()) {
  std::iota(order_.begin(), order_.end(), 0U);
  const PointDistances* const points = pairs.points();
  if (points == nullptr || order_.empty() || !points->is_plain() || !BlockMetric::suits(points->metric())) return;
  metric_ = {points->metric(), points->points().dimension};
  context.memory.require(group_count() * metric_.dimension * (sizeof(BlockValues) + 32), "the tree of points", 0);
  blocks_.resize(group_count() * metric_.dimension);
  boxes_.resize(4 * group_count() * metric_.dimension);
  build(UnsavedStep(context, "tree of points"), {0, 0, group_count()});
  places_.resize(order_.size());
  for (Vertex place = 0; place < order_.size(); ++place) places_[order_[place]] = place;
}

std::span<const Vertex> NearSearch::group(std::size_t index) const {
  return std::span(order_).subspan(index * block_size, std::min(block_size, order_.size() - index * block_size));
}

/// Splits at the median of the coordinate that varies most in a sample.
void NearSearch::build(const UnsavedStep& step, Subtree tree) {
  const PointDistances& points = *pairs_.points();
  const std::size_t first = tree.first * block_size;
  const std::span members = std::span(order_).subspan(first, std::min(order_.size(), tree.last * block_size) - first);
  double* const ends = &boxes_[2 * tree.node * metric_.dimension];
  if (tree.last - tree.first == 1) {
    for (std::size_t k = 0; k < metric_.dimension; ++k) {
      auto& values = blocks_[tree.first * metric_.dimension + k].of;
      for (std::size_t i = 0; i < block_size; ++i) values[i] = points.coordinate(members[i % members.size()], k);
      ends[2 * k] = *std::min_element(values.begin(), values.end());
      ends[2 * k + 1] = *std::max_element(values.begin(), values.end());
    }
    return;
  }
  if (tree.last - tree.first >= 16) step.advance();
  std::size_t widest = 0;
  double most = -1;
  const std::size_t stride = members.size() / 64 + 1;
  for (std::size_t k = 0; k < metric_.dimension; ++k) {
    double spread = 0;
    for (std::size_t i = 0; i < members.size() / 2; i += stride) {
      const double gap = points.coordinate(members[i], k) - points.coordinate(members[members.size() - 1 - i], k);
      spread += gap * gap;
    }
    if (spread > most) widest = k;
    most = std::max(most, spread);
  }
  std::nth_element(members.begin(), members.begin() + static_cast<std::ptrdiff_t>(tree.middle() * block_size - first),
                   members.end(),
                   [&](Vertex a, Vertex b) { return points.coordinate(a, widest) < points.coordinate(b, widest); });
  build(step, tree.left());
  build(step, tree.right());
  for (std::size_t i = 0; i < 2 * metric_.dimension; i += 2) {
    ends[i] = std::min(box(tree.left())[i], box(tree.right())[i]);
    ends[i + 1] = std::max(box(tree.left())[i + 1], box(tree.right())[i + 1]);
  }
}

void NearSearch::scan_leaf(Descent& descent, std::size_t leaf, std::size_t member) const {
  std::uint32_t found =
      metric_.compare(block(leaf), block(descent.leaf), member, descent.limits.of[member], descent.totals);
  if (found == 0) return;
  const std::span others = group(leaf);
  found &= ~0U >> (block_size - others.size());
  if (leaf == descent.leaf) found &= descent.wanted == Pairs::once ? (1U << member) - 1 : ~(1U << member);
  const double radius = descent.radii.of[member];
  for (; found != 0; found &= found - 1) {
    const auto at = static_cast<std::size_t>(std::countr_zero(found));
    const double distance = distance_of_total(metric_.metric, descent.totals.of[at]);
    if (distance <= descent.radii.of[member]) descent.visit(member, others[at], distance);
  }
  if (descent.radii.of[member] < radius)
    descent.limits.of[member] = total_above(metric_.metric, descent.radii.of[member]);
}

void NearSearch::descend(Descent& descent, Subtree tree, std::uint32_t members) const {
  if (descent.wanted == Pairs::once && tree.first > descent.leaf) return;
  members &= metric_.reach(block(descent.leaf), box(tree), descent.limits, descent.totals);
  if (members == 0) return;
  if (tree.last - tree.first == 1) {
    for (; members != 0; members &= members - 1)
      scan_leaf(descent, tree.first, static_cast<std::size_t>(std::countr_zero(members)));
    return;
  }
  bool is_left_nearer = descent.leaf < tree.middle();
  if ((descent.leaf < tree.first || descent.leaf >= tree.last) && tree.last - tree.first > 16) {
    const auto member = static_cast<std::size_t>(std::countr_zero(members));
    is_left_nearer = metric_.total_to_box(block(descent.leaf), member, box(tree.left())) <
                     metric_.total_to_box(block(descent.leaf), member, box(tree.right()));
  }
  descend(descent, is_left_nearer ? tree.left() : tree.right(), members);
  descend(descent, is_left_nearer ? tree.right() : tree.left(), members);
}

void NearSearch::descend_alone(Descent& descent, Subtree tree, std::size_t member) const {
  if (metric_.total_to_box(block(descent.leaf), member, box(tree)) > descent.limits.of[member]) return;
  if (tree.last - tree.first == 1) return scan_leaf(descent, tree.first, member);
  descend_alone(descent, tree.left(), member);
  descend_alone(descent, tree.right(), member);
}

void NearSearch::around_group(std::size_t index, const BlockValues& radii, Pairs wanted, const Visit& visit) const {
  const std::span members = group(index);
  if (!blocks_.empty()) {
    Descent descent{index, radii, wanted, visit};
    for (std::size_t i = 0; i < members.size(); ++i) descent.limits.of[i] = total_above(metric_.metric, radii.of[i]);
    return descend(descent, {0, 0, group_count()}, ~0U >> (block_size - members.size()));
  }
  std::array<double, 256> band{};
  for (std::size_t first = 0; first < order_.size(); first += band.size()) {
    for (std::size_t i = 0; i < members.size(); ++i) {
      const std::size_t end = std::min(first + band.size(), wanted == Pairs::once ? members[i] : order_.size());
      if (end <= first) continue;
      pairs_.write_row(members[i], static_cast<Vertex>(first), std::span(band).first(end - first));
      for (auto other = static_cast<Vertex>(first); other < end; ++other) {
        if (band[other - first] <= radii.of[i] && other != members[i]) visit(i, other, band[other - first]);
      }
    }
  }
}

void NearSearch::around(Vertex vertex, double radius, const Visit& visit) const {
  if (blocks_.empty()) {
    std::vector<double> row(order_.size());
    pairs_.write_row(vertex, 0, row);
    for (Vertex other = 0; other < row.size(); ++other) {
      if (row[other] <= radius && other != vertex) visit(0, other, row[other]);
    }
    return;
  }
  const std::size_t member = places_[vertex] % block_size;
  BlockValues radii;
  radii.of[member] = radius;
  Descent descent{places_[vertex] / block_size, radii, Pairs::both_ways, visit};
  descent.limits.of[member] = total_above(metric_.metric, radius);
  descend_alone(descent, {0, 0, group_count()}, member);
}

std::vector<ValuedEdge> joined_edges(Context& context, std::vector<std::vector<ValuedEdge>> lists) {
  std::size_t count = 0;
  for (const std::vector<ValuedEdge>& list : lists) count += list.size();
  context.memory.require(count * sizeof(ValuedEdge), "the edges", 0);
  std::vector<ValuedEdge> edges;
  edges.reserve(count);
  for (std::vector<ValuedEdge>& list : lists) {
    edges.insert(edges.end(), list.begin(), list.end());
    list = std::vector<ValuedEdge>();
  }
  return edges;
}

std::vector<ValuedEdge> pairs_within(Context& context, const NearSearch& search, double threshold) {
  BlockValues radii;
  radii.of.fill(std::min(threshold, std::numeric_limits<double>::max()));
  std::vector<std::vector<ValuedEdge>> lists(search.group_count());
  const auto list_group = [&](std::size_t index) {
    const std::span members = search.group(index);
    search.around_group(index, radii, NearSearch::Pairs::once, [&](std::size_t member, Vertex other, double distance) {
      lists[index].push_back({members[member], other, distance});
    });
    lists[index].shrink_to_fit();
  };
  UnsavedStep(context, "near pairs").for_each_piece(lists.size(), search.pairs().seconds_per_pass(), false, list_group);
  return joined_edges(context, std::move(lists));
}

}  // namespace dhom::detail::barcodes
