#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "graph/chains.hpp"
#include "shapes/three_shapes.hpp"

/// The cells of degrees 0 to 3, each as a list of vertices.
namespace dhom::detail::verify {

/// A list of a cell's vertices, padded, and whether its orientation is opposite to that of another list.
struct Laying {
  Solid cell;
  bool is_reversed;
};

/// Calls `use` with each face, and whether it counts negatively in the boundary.
template <class Use>
void for_each_face(Cell cell, unsigned degree, Use&& use) {
  for (std::size_t i = 0; degree < 3 && i < cell.size(); ++i) {
    const std::array side = {cell[i], cell[(i + 1) % cell.size()]};
    use(Cell(side).first(degree), degree == 1 && i == 0);
  }
  if (degree < 3) return;
  const ShapeLayout& layout = basic_shapes.at(cell.size() - 4);
  for (const auto& walk : std::span(layout.faces).first(layout.face_count)) {
    const Polygon face = {cell[walk[0]], cell[walk[1]], cell[walk[2]], cell[walk[3]]};
    use(Cell(face).first(walk[3] == walk[2] ? 3 : 4), false);
  }
}

/// Whether these vertices are distinct, and make a cell of that degree in the graph.
bool is_cell_of(const Graph& graph, Cell cell, unsigned degree);

/// The permutations that keep a small graph's edges. `neighbours` has a mask for each vertex.
std::vector<std::vector<Vertex>> automorphisms_of(std::span<const unsigned> neighbours);
/// Adds the edges of a cell to such masks.
void add_edges_of(Cell cell, unsigned degree, std::span<unsigned> neighbours);

/// Every list of the places 0, 1, … that makes the same cell as they do in their order.
const std::vector<Laying>& symmetries_of(unsigned degree, std::size_t size);

/// The least list that makes the same cell.
Laying standard_form(Cell cell, unsigned degree);

/// Numbers the cells of one degree as they come. It takes them in standard form.
class CellTable {
 public:
  explicit CellTable(unsigned degree) : width_(std::size_t{1} << degree), slots_(16) {}

  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(rows_.size() / width_); }
  Cell operator[](std::size_t number) const { return corners({&rows_[number * width_], width_}); }
  [[nodiscard]] std::optional<std::uint32_t> find(const Solid& cell) const;
  /// Returns its number, whether it is new or not.
  std::uint32_t insert(const Solid& cell);

 private:
  [[nodiscard]] std::size_t slot_of(const Vertex* row) const;

  std::size_t width_;
  std::vector<Vertex> rows_;
  std::vector<std::uint32_t> slots_;  // a number plus 1, or 0
};

}  // namespace dhom::detail::verify
