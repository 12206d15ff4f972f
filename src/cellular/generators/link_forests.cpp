#include "cellular/generators/link_forests.hpp"

#include <algorithm>
#include <utility>

#include "cellular/cells.hpp"
#include "cellular/wedges.hpp"
#include "support/error.hpp"
#include "support/union_find.hpp"

namespace dhom::detail {
namespace {

/// The cell from its anchor, so that the second and the last vertex are spokes.
Walk between_spokes(const Walk& walk) {
  Walk cell = standard_cell(walk).cell;
  if (cell[3] == no_vertex) cell[3] = cell[2];
  return cell;
}

}  // namespace

LinkForests::LinkForests(const AnchoredGraph& graph, const PrimeField& field, std::span<const Walk> pivots)
    : graph_(graph), field_(field) {
  order_forests(pivots);
  steps_.reserve(cells_.size());
  for (const auto& [v, x, w, y] : cells_)
    steps_.push_back({{place_of(x, w), place_of(w, y), place_of(y, v)}, (x > w ? 1U : 0U) | (w > y ? 2U : 0U)});
  waiting_ = RisingQueue(coefficient_.size());
}

void LinkForests::order_forests(std::span<const Walk> pivots) {
  const std::uint64_t edge_count = graph_.graph().edge_count();
  if (edge_count >= nowhere)
    fail(ExitStatus::too_large, "2-cycles can be found only in a graph with fewer than {} edges", nowhere);
  const auto number = [&](Vertex anchor, Vertex spoke) {
    return static_cast<std::uint32_t>(graph_.edge_number(anchor, spoke));
  };
  // Under exclusive or, the sum of a leaf's cells is its one cell.
  std::vector<std::uint32_t> cell_count(edge_count);
  std::vector<std::uint32_t>& cell_sum = place_;
  cell_sum.resize(edge_count);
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
  cells_.reserve(pivots.size() - other_pivots_.size());
  for (auto start = static_cast<std::uint32_t>(edge_count); start-- > 0;) {
    for (std::uint32_t leaf = start; cell_count[leaf] == 1 && trees.find(leaf) != leaf;) {
      const std::uint32_t index = cell_sum[leaf];
      Walk cell = between_spokes(pivots[index]);
      if (number(cell[0], cell[1]) != leaf) std::swap(cell[1], cell[3]);
      cell_count[leaf] = 0;
      place_[leaf] = static_cast<std::uint32_t>(cells_.size());
      cells_.push_back(cell);
      leaf = number(cell[0], cell[3]);
      --cell_count[leaf];
      cell_sum[leaf] ^= index;
    }
  }
  auto places = static_cast<std::uint32_t>(cells_.size());
  std::uint32_t edge = 0;
  for (Vertex anchor = 0; anchor < graph_.vertex_count(); ++anchor) {
    for (std::size_t spoke = 0; spoke < graph_.earlier(anchor).size(); ++spoke, ++edge) {
      if (trees.find(edge) == edge) place_[edge] = spoke == 0 ? nowhere : places++;
    }
  }
  coefficient_.resize(places);
}

std::uint32_t LinkForests::place_of(Vertex from, Vertex to) const {
  return from == to ? nowhere : place_[graph_.edge_number(std::max(from, to), std::min(from, to))];
}

inline void LinkForests::add(std::uint32_t place, Scalar coefficient, bool is_backwards) {
  if (place == nowhere) return;
  __builtin_prefetch(steps_.data() + std::min<std::size_t>(place, steps_.size()));
  waiting_.insert(place);
  coefficient_[place] = field_.add(coefficient_[place], is_backwards ? field_.negate(coefficient) : coefficient);
}

void LinkForests::add_boundary(const WalkTerm& term) {
  for_each_step(term.walk,
                [&](Vertex later, Vertex x, int sign) { add(place_of(later, x), term.coefficient, sign < 0); });
}

void LinkForests::descend(std::vector<WalkTerm>* chain) {
  on_roots_.clear();
  while (!waiting_.empty()) {
    const std::size_t place = waiting_.pop();
    const Scalar coefficient = std::exchange(coefficient_[place], 0);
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
