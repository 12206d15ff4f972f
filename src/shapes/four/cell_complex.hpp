#pragma once

#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "shapes/four/submodule.hpp"
#include "shapes/four/tiny_graph.hpp"

namespace dhom::detail::four {

/// The map ∂₃ of a tiny graph, over ℤ: from every copy of the five shapes to the triangles and squares.
/// A cell of either kind is a subgraph, and is known by its set of edges.
class CellComplex {
 public:
  explicit CellComplex(TinyGraph graph);

  [[nodiscard]] const TinyGraph& graph() const { return graph_; }
  [[nodiscard]] std::size_t cell_count() const { return cells_.size(); }
  [[nodiscard]] bool has_cell(const CellTerm& term) const;

  /// The image of a sum of 3-cells under an injective graph map into this graph.
  [[nodiscard]] DenseChain chain_of(std::span<const CellTerm> terms, const TinyMap& map = identity_map) const;
  /// The terms that are not 0, in the order of the cells.
  [[nodiscard]] std::vector<CellTerm> terms_of(const DenseChain& chain) const;
  /// A basis over ℤ of the kernel of ∂₃.
  [[nodiscard]] std::vector<DenseChain> cycles() const;
  /// A shortest sum of 3-cells whose boundary is the cellular boundary of a singular 3-cube in this graph.
  [[nodiscard]] std::vector<CellTerm> filling(std::span<const std::uint8_t, 8> cube) const;

 private:
  using Walk = std::array<std::uint8_t, 4>;

  struct Incidence {
    std::size_t face;
    int sign;
  };
  struct Cell {
    CellTerm copy;  // gives the orientation
    std::vector<Incidence> boundary;
  };

  [[nodiscard]] std::uint32_t edges_of(const Walk& walk) const;
  [[nodiscard]] std::uint32_t edges_of(const CellTerm& term) const;
  [[nodiscard]] int direction_of(const Walk& walk) const;
  void add_cell(const CellTerm& copy);
  bool fill(DenseChain& boundary, unsigned cells_left, DenseChain& chain) const;

  TinyGraph graph_;
  std::vector<Cell> cells_;
  std::unordered_map<std::uint32_t, std::size_t> cell_with_edges_;
  std::unordered_map<std::uint32_t, std::size_t> face_with_edges_;
};

}  // namespace dhom::detail::four
