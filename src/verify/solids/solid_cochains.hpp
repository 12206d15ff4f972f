#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "graph/chains.hpp"
#include "shapes/three_shapes.hpp"

namespace dhom::detail::verify {

/// The cell must have at least four vertices.
const ShapeLayout& layout_of(const Solid& cell);
/// The triangles and squares that add up to its boundary.
std::vector<Polygon> faces_of(const Solid& cell);
/// Every list of the cell's vertices that lays the same shape on the same edges.
std::vector<Solid> layings_of(const Solid& cell);

/// Several 3-cochains as one table, in which a cell is found under any of its lists of vertices.
class SolidCochains {
 public:
  SolidCochains(const std::vector<Chain>& cochains, Scalar p);

  /// Calls `use` with the index and the value of each cochain that lists the cell. An index may come more than once.
  template <class Use>
  void for_each_value(const Solid& cell, Use&& use) const {
    const auto found = layings_.find(cell);
    if (found == layings_.end()) return;
    for (const Entry& entry : entries_[found->second.cell])
      use(entry.cochain, found->second.is_reversed ? p_ - entry.coefficient : entry.coefficient);
  }
  /// Each cell once.
  [[nodiscard]] const std::vector<Solid>& support() const { return support_; }

 private:
  struct Entry {
    std::size_t cochain;
    Scalar coefficient;
  };
  struct Laying {
    std::size_t cell;
    bool is_reversed;
  };
  struct Hash {
    std::size_t operator()(const Solid& cell) const;
  };

  Scalar p_;
  std::vector<Solid> support_;
  std::vector<std::vector<Entry>> entries_;  // by cell of the support
  std::unordered_map<Solid, Laying, Hash> layings_;
};

}  // namespace dhom::detail::verify
