#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "persistence/job.hpp"

namespace dhom::detail::barcodes {

/// The first edges of a job, in which every earlier graph can be searched. An edge leads from its first end.
class EdgeHistory {
 public:
  struct Arc {
    Vertex to;
    std::uint32_t edge;
  };
  struct Side {
    std::uint32_t edge = never;  ///< for a pause
    bool is_along = false;
  };
  /// The way u–x–y–v beside an edge uv.
  struct Detour {
    Path path;
    std::array<Side, 3> sides{};
  };

  EdgeHistory(const BarcodeJob& job, std::span<const CriticalCell> cells, std::uint32_t edge_count);

  /// The second sweep takes certain cells for those that pair with the edges, and cycles of degree 2 must be made of
  /// the same. This finds them for the first edges. Call it before all else.
  void use_paths_of_sweep(const BarcodeJob& job, std::uint32_t edge_count);

  /// In the order of their edges.
  [[nodiscard]] std::span<const Arc> arcs(Vertex v) const {
    return {arcs_.data() + starts_[v], arcs_.data() + starts_[v + 1]};
  }
  [[nodiscard]] Detour detour_along(std::uint32_t edge, Path path) const;
  /// That of the cell with which an edge pairs, found when first asked for. A critical edge has `no_vertex`.
  Detour detour_of(std::uint32_t edge);
  /// The first critical cell of this edge or a later one.
  [[nodiscard]] std::size_t first_cell_from(std::uint32_t edge) const;

 private:
  [[nodiscard]] std::uint32_t number_of(Vertex a, Vertex b) const;
  [[nodiscard]] Detour detour_by(std::uint32_t edge, Path path, const std::array<std::uint32_t, 3>& sides) const;
  Detour earliest_detour(std::uint32_t edge);

  struct Mark {
    std::uint32_t search = never;
    std::uint32_t edge = 0;
  };

  std::span<const ValuedEdge> edges_;
  std::span<const CriticalCell> cells_;
  std::vector<std::size_t> starts_;
  std::vector<Arc> arcs_;
  std::vector<std::uint32_t> detour_numbers_;  ///< by edge
  std::vector<Detour> detours_;
  std::vector<Path> sweep_paths_;           ///< by edge, for those that are not critical
  std::array<std::vector<Mark>, 2> marks_;  ///< of the neighbours of an edge's two ends
};

}  // namespace dhom::detail::barcodes
