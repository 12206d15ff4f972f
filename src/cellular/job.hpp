#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "cellular/anchored_graph.hpp"
#include "cellular/forest.hpp"
#include "cluster/block_store.hpp"
#include "cluster/checkpoint.hpp"
#include "elimination/elimination.hpp"
#include "prepare/counting.hpp"

namespace dhom::detail {

/// What either schedule works on.
struct Job {
  Cluster& cluster;
  const AnchoredGraph& graph;
  const AnchorCounts& anchor_counts;  ///< by anchor, it is an upper bound
  const SpanningForest& in_forest;    ///< by edge number
  BlockStore& blocks;
  Checkpoint& checkpoint;
  std::uint64_t seed;
  bool wants_generators;
  /// The field then only carries integers, as its residues of least magnitude, and every pivot is ±1.
  bool over_integers = false;
  unsigned max_degree = 2;  ///< 1 or 2

  [[nodiscard]] Pivots pivots() const { return over_integers ? Pivots::units : Pivots::any; }
  [[nodiscard]] Context& context() const { return cluster.context(); }
  [[nodiscard]] std::uint64_t component_count() const { return graph.vertex_count() - in_forest.edge_count(); }
  /// The rows of this rank's share of the edges outside the forest.
  [[nodiscard]] std::vector<RowId> own_edge_rows() const {
    std::vector<RowId> rows;
    const Share share = cluster.share_of(graph.vertex_count());
    for (auto v = static_cast<Vertex>(share.first); v < share.last; ++v) {
      for (const Vertex x : graph.earlier(v)) {
        if (!in_forest[graph.edge_number(v, x)]) rows.push_back(graph.edge_row(v, x));
      }
    }
    return rows;
  }
};

/// What a job over the integers finds beyond the ranks.
struct IntegerRelations {
  std::vector<std::vector<std::string>> torsion;
  /// Only for generators, this rank's part of: the cells that were dropped as unit pivots of ∂₂; cells that make those
  /// up to a spanning set; and rows and columns whose cokernel is the wedges modulo the dropped cells and ∂₃ᵁ.
  std::vector<Walk> pivot_cells;
  std::vector<Walk> other_cells;
  std::vector<RowId> wedge_rows;
  Columns wedge_columns;
};

/// The homology of a job's graph.
template <class Field>
struct JobHomology {
  std::vector<std::uint64_t> betti;
  std::uint64_t own_pivots = 0;

  /// Only if generators are wanted: edge rows modulo the spanning forest and ∂₂; this rank's part of a set of cells
  /// whose boundaries are a basis of the image of ∂₂; and wedge rows modulo those cells and ∂₃ᵁ.
  std::unique_ptr<Elimination<Field>> edges;
  std::vector<Walk> pivot_cells;
  std::unique_ptr<Elimination<Field>> wedges;

  IntegerRelations integers{};
};

}  // namespace dhom::detail
