#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <queue>
#include <span>
#include <vector>

#include "cellular/anchored_graph.hpp"
#include "cellular/generators/rising_queue.hpp"
#include "cluster/host_array.hpp"

namespace dhom::detail {

/// A multiple of the cell that a walk goes round.
struct WalkTerm {
  Walk walk;
  Scalar coefficient;
};

/// Fills boundaries with the pivots of ∂₂, by substitution alone.
///
/// A cell joins two spokes of its anchor, and nearly all the pivots form a forest on each anchor's spokes. The cell
/// between a spoke and its parent gives that spoke in terms of the parent and of edges with earlier anchors. So these
/// cells are triangular, and with them any 1-chain *descends* to one on the forests' roots. An anchor's first spoke is
/// always a root. The first spokes form no loop, so a 1-cycle that is zero on the other roots is zero.
class LinkForests {
 public:
  /// Collective. The boundaries of all ranks' pivots must be independent.
  LinkForests(Cluster& cluster, const AnchoredGraph& graph, const PrimeField& field, std::span<const Walk> own_pivots);

  /// The pivots that close a loop of spokes, and so are in no forest.
  [[nodiscard]] const std::vector<Walk>& other_pivots() const { return other_pivots_; }
  /// What the chain's boundary descends to, less the first spokes. It is good until the next call.
  std::span<const Term> on_roots(std::span<const WalkTerm> chain);
  /// Appends the cells that the chain's boundary descends through, in time proportional to their number. Returns
  /// whether the chain is then a cycle.
  bool close(std::vector<WalkTerm>& chain);

 private:
  static constexpr std::uint32_t nowhere = ~std::uint32_t{0};
  /// The places of a cell's last three steps, and a bit for each that runs against its edge.
  struct Steps {
    std::array<std::uint32_t, 3> places;
    std::uint32_t are_backwards;
  };

  /// Returns the number of places.
  std::uint32_t order_forests(std::span<const Walk> pivots);
  [[nodiscard]] std::uint32_t place_of(Vertex from, Vertex to) const;
  void add(std::uint32_t place, Scalar coefficient, bool is_backwards);
  void add_boundary(const WalkTerm& term);
  /// Takes off the first place that waits.
  std::pair<std::size_t, Scalar> take_first();
  void descend(std::vector<WalkTerm>* chain);

  const AnchoredGraph& graph_;
  PrimeField field_;
  std::vector<Walk> other_pivots_;
  HostArray<std::uint32_t> memory_;  // has the next three
  std::span<Walk> cells_;            // in the order of descent; each starts with the step that it settles
  std::span<Steps> steps_;
  std::span<std::uint32_t> place_;  // by edge number: the cell that settles it, or a later place for a root
  // A descent's chain is in the next two, or for the workers of a large graph in the heap, as places and coefficients.
  std::vector<Scalar> coefficient_;  // by place; zero between descents
  RisingQueue waiting_;              // the places that may not be zero
  std::priority_queue<std::uint64_t, std::vector<std::uint64_t>, std::greater<>> heap_;
  std::vector<Term> on_roots_;
};

}  // namespace dhom::detail
