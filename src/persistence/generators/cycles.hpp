#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "graph/chains.hpp"
#include "persistence/classes/working_column.hpp"
#include "persistence/first_degree.hpp"
#include "persistence/job.hpp"
#include "support/flat_map.hpp"

namespace dhom::detail::barcodes {

/// Builds the cycles of bars, from the cells that pair with an edge or kill a 1-class. Their boundaries are a basis of
/// the image of ∂₂, which is reduced here in the plain way, with a record of each step.
class Cycles {
 public:
  Cycles(const Job& job, std::span<const CriticalCell> cells, std::span<const Role> roles);

  /// For the 1-class of a critical edge: a cycle that ends in that edge, and is a boundary when the class dies.
  Chain loop_of(std::uint32_t cell);
  /// Completes a sum of cells that start 2-classes to a cycle.
  Chain closed_sum(std::span<const Intervals::CycleTerm> terms);

 private:
  /// What is known of a critical edge whose class dies. Cells are numbered by their edges, and critical ones after all
  /// those.
  struct Death {
    std::vector<SymbolTerm> rest;  ///< the edge plus this is the boundary of …
    std::uint32_t killer;
    Scalar coefficient;              ///< … the killer times this, plus …
    std::vector<SymbolTerm> others;  ///< … these, where a killer stands for its own whole sum
  };

  [[nodiscard]] std::uint32_t cell_number(std::uint32_t critical_cell) const;
  [[nodiscard]] Polygon corners(std::uint32_t cell_number) const;
  void add_boundary(std::uint32_t cell_number, Scalar factor);
  /// Adds cells to the chain until its boundary is zero or ends in a class that lives. Takes out and returns that end.
  SymbolTerm reduce();
  Chain shortest_loop(std::uint32_t edge);

  const Job& job_;
  std::span<const CriticalCell> cells_;
  PrimeField field_;
  GrowingGraph graph_;
  FlatMap<std::uint32_t> edge_numbers_;
  std::vector<Path> paths_;  ///< by edge; of `no_vertex` for a critical one
  std::vector<Death> deaths_;
  FlatMap<std::uint32_t> death_of_edge_;
  FlatMap<std::uint32_t> death_by_killer_;
  WorkingColumn boundary_;
  WorkingColumn chain_;
  std::vector<Vertex> parents_;
};

}  // namespace dhom::detail::barcodes
