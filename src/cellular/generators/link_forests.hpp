#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "cellular/anchored_graph.hpp"
#include "cellular/generators/rising_queue.hpp"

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
  /// The boundaries of `pivots` must be independent.
  LinkForests(const AnchoredGraph& graph, const PrimeField& field, std::span<const Walk> pivots);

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

  void order_forests(std::span<const Walk> pivots);
  [[nodiscard]] std::uint32_t place_of(Vertex from, Vertex to) const;
  void add(std::uint32_t place, Scalar coefficient, bool is_backwards);
  void add_boundary(const WalkTerm& term);
  void descend(std::vector<WalkTerm>* chain);

  const AnchoredGraph& graph_;
  PrimeField field_;
  std::vector<Walk> other_pivots_;
  std::vector<Walk> cells_;  // in the order of descent; each starts with the step that it settles
  std::vector<Steps> steps_;
  std::vector<std::uint32_t> place_;  // by edge number: the cell that settles it, or a later place for a root
  std::vector<Scalar> coefficient_;   // by place; zero between descents
  RisingQueue waiting_;               // the places that may not be zero
  std::vector<Term> on_roots_;
};

}  // namespace dhom::detail
