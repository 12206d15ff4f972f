#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "graph/chains.hpp"
#include "persistence/classes/working_column.hpp"
#include "persistence/first_degree.hpp"
#include "persistence/generators/edge_history.hpp"
#include "persistence/job.hpp"
#include "support/flat_map.hpp"

namespace dhom::detail::barcodes {

/// A chain of degree 1, whose symbols are the numbers of edges.
using EdgeSum = std::vector<SymbolTerm>;

/// Builds the cycles of bars, from the cells that pair with an edge or kill a 1-class. Their boundaries are a basis of
/// the image of ∂₂, which is reduced here in the plain way, as far as it is asked for, with a record of each step.
class Cycles {
 public:
  /// Nothing may be asked about edges from `edge_count` on.
  Cycles(const BarcodeJob& job, std::span<const CriticalCell> cells, std::span<const Role> roles,
         std::uint32_t edge_count);

  EdgeHistory& history() { return history_; }
  /// If the class of a critical edge dies within the first `edge_count` edges: earlier edges that, with it, make a
  /// boundary then. Otherwise null. Good until the next call.
  const EdgeSum* rest_of(std::uint32_t edge, std::uint32_t edge_count);
  /// Completes a sum of cells that start 2-classes to a cycle.
  Chain closed_sum(std::span<const Intervals::CycleTerm> terms);

 private:
  /// What is known of a critical edge whose class dies. Cells are numbered by their edges, and critical ones after all
  /// those.
  struct Killing {
    EdgeSum rest;  ///< the edge plus this is the boundary of …
    std::uint32_t killer;
    Scalar coefficient;              ///< … the killer times this, plus …
    std::vector<SymbolTerm> others;  ///< … these, where a killer stands for its own whole sum
  };

  void find_deaths(std::uint32_t edge_count);
  [[nodiscard]] std::uint32_t edge_of(std::uint32_t cell_number) const;
  EdgeHistory::Detour detour_of(std::uint32_t cell_number);
  Polygon corners(std::uint32_t cell_number);
  void add_boundary(std::uint32_t cell_number, Scalar factor);
  /// Adds cells to the chain until its boundary is zero or ends in a class that lives. Takes out and returns that end.
  SymbolTerm reduce();

  const BarcodeJob& job_;
  std::span<const CriticalCell> cells_;
  std::span<const Role> roles_;
  std::uint32_t edge_count_;
  PrimeField field_;
  EdgeHistory history_;
  std::uint32_t next_cell_ = 0;  ///< the killers before it have their deaths
  std::vector<Killing> deaths_;
  FlatMap<std::uint32_t> death_of_edge_;
  FlatMap<std::uint32_t> death_by_killer_;
  WorkingColumn boundary_;
  WorkingColumn chain_;
};

}  // namespace dhom::detail::barcodes
