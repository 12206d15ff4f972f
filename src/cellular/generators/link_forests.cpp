#include "cellular/generators/link_forests.hpp"

#include <algorithm>
#include <utility>

#include "cellular/cells.hpp"
#include "cellular/wedges.hpp"
#include "cluster/host_gather.hpp"
#include "prepare/counting.hpp"
#include "support/error.hpp"
#include "support/union_find.hpp"

namespace dhom::detail {
namespace {

/// The cell from its anchor, so that the second and the last vertex are spokes.
Walk between_spokes(const Walk& walk) { return as_walk(standard_cell(walk).cell); }

}  // namespace

LinkForests::LinkForests(Cluster& cluster, const AnchoredGraph& graph, const PrimeField& field,
                         std::span<const Walk> own_pivots)
    : graph_(graph), field_(field) {
  const std::uint64_t edge_count = graph_.graph().edge_count();
  if (edge_count >= nowhere)
    fail(ExitStatus::too_large, "2-cycles can be found only in a graph with fewer than {} edges", nowhere);
  HostArray<Walk> all;
  if (!cluster.is_alone()) all = gather_on_hosts(cluster, own_pivots);
  const std::span<const Walk> pivots = cluster.is_alone() ? own_pivots : all.values();
  static_assert(sizeof(Walk) == 16 && sizeof(Steps) == 16);
  memory_ = HostArray<std::uint32_t>(cluster, 8 * pivots.size() + edge_count);
  cells_ = {reinterpret_cast<Walk*>(memory_.data()), pivots.size()};
  steps_ = {reinterpret_cast<Steps*>(memory_.data() + 4 * pivots.size()), pivots.size()};
  place_ = memory_.values().last(edge_count);
  const std::uint64_t places = cluster.max(memory_.sharers().is_leader() ? order_forests(pivots) : 0);
  cluster.broadcast(other_pivots_);
  cells_ = cells_.first(pivots.size() - other_pivots_.size());
  const Share share = memory_.sharers().share_of(cells_.size());
  for (std::size_t place = share.first; place < share.last; ++place) {
    const auto [v, x, w, y] = cells_[place];
    steps_[place] = {{place_of(x, w), place_of(w, y), place_of(y, v)}, (x > w ? 1U : 0U) | (w > y ? 2U : 0U)};
  }
  cluster.barrier();
  if (hashes_marks(cluster, graph.graph())) return;
  coefficient_.resize(places);
  waiting_ = RisingQueue(places);
}

std::uint32_t LinkForests::order_forests(std::span<const Walk> pivots) {
  const std::size_t edge_count = place_.size();
  const auto number = [&](Vertex anchor, Vertex spoke) {
    return static_cast<std::uint32_t>(graph_.edge_number(anchor, spoke));
  };
  // Under exclusive or, the sum of a leaf's cells is its one cell.
  std::vector<std::uint32_t> cell_count(edge_count);
  const std::span<std::uint32_t> cell_sum = place_;
  UnionFind trees(edge_count);
  for (std::uint32_t index = 0; index < pivots.size(); ++index) {
    const Walk cell = between_spokes(pivots[index]);
    const std::array spokes = {number(cell[0], cell[1]), number(cell[0], cell[3])};
    if (!trees.unite(spokes[0], spokes[1])) {
      other_pivots_.push_back(cell);
      continue;
    }
    for (const std::uint32_t spoke : spokes) {
      ++cell_count[spoke];
      cell_sum[spoke] ^= index;
    }
  }

  // Leaves come off from the last anchor down, so a cell's other edges all have later places.
  std::uint32_t places = 0;
  for (auto start = static_cast<std::uint32_t>(edge_count); start-- > 0;) {
    for (std::uint32_t leaf = start; cell_count[leaf] == 1 && trees.find(leaf) != leaf;) {
      const std::uint32_t index = cell_sum[leaf];
      Walk cell = between_spokes(pivots[index]);
      if (number(cell[0], cell[1]) != leaf) std::swap(cell[1], cell[3]);
      cell_count[leaf] = 0;
      cells_[places] = cell;
      place_[leaf] = places++;
      leaf = number(cell[0], cell[3]);
      --cell_count[leaf];
      cell_sum[leaf] ^= index;
    }
  }
  std::uint32_t edge = 0;
  for (Vertex anchor = 0; anchor < graph_.vertex_count(); ++anchor) {
    for (std::size_t spoke = 0; spoke < graph_.earlier(anchor).size(); ++spoke, ++edge) {
      if (trees.find(edge) == edge) place_[edge] = spoke == 0 ? nowhere : places++;
    }
  }
  return places;
}

std::uint32_t LinkForests::place_of(Vertex from, Vertex to) const {
  return from == to ? nowhere : place_[graph_.edge_number(std::max(from, to), std::min(from, to))];
}

inline void LinkForests::add(std::uint32_t place, Scalar coefficient, bool is_backwards) {
  if (place == nowhere) return;
  __builtin_prefetch(steps_.data() + std::min<std::size_t>(place, steps_.size()));
  if (is_backwards) coefficient = field_.negate(coefficient);
  if (coefficient_.empty()) return heap_.push(std::uint64_t{place} << 32 | coefficient);
  waiting_.insert(place);
  coefficient_[place] = field_.add(coefficient_[place], coefficient);
}

inline std::pair<std::size_t, Scalar> LinkForests::take_first() {
  if (heap_.empty()) {
    const std::size_t place = waiting_.pop();
    return {place, std::exchange(coefficient_[place], 0)};
  }
  const std::size_t place = heap_.top() >> 32;
  Scalar sum = 0;
  for (; !heap_.empty() && heap_.top() >> 32 == place; heap_.pop())
    sum = field_.add(sum, static_cast<Scalar>(heap_.top()));
  return {place, sum};
}

void LinkForests::add_boundary(const WalkTerm& term) {
  for_each_step(term.walk,
                [&](Vertex later, Vertex x, int sign) { add(place_of(later, x), term.coefficient, sign < 0); });
}

void LinkForests::descend(std::vector<WalkTerm>* chain) {
  on_roots_.clear();
  while (!waiting_.empty() || !heap_.empty()) {
    const auto [place, coefficient] = take_first();
    if (coefficient == 0) continue;
    if (place >= cells_.size()) {
      on_roots_.push_back({place - cells_.size(), coefficient});
      continue;
    }
    // An edge points to its anchor, and the cell's first step leaves it, so adding the cell cancels the edge.
    if (chain != nullptr) chain->push_back({cells_[place], coefficient});
    const Steps& steps = steps_[place];
    for (unsigned i = 0; i < 3; ++i) add(steps.places[i], coefficient, ((steps.are_backwards >> i) & 1U) != 0);
  }
}

std::span<const Term> LinkForests::on_roots(std::span<const WalkTerm> chain) {
  for (const WalkTerm& term : chain) add_boundary(term);
  descend(nullptr);
  return on_roots_;
}

bool LinkForests::close(std::vector<WalkTerm>& chain) {
  for (const WalkTerm& term : chain) add_boundary(term);
  descend(&chain);
  return on_roots_.empty();
}

}  // namespace dhom::detail
