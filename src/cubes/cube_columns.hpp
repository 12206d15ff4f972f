#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "cluster/boundaries.hpp"
#include "cubes/cube_names.hpp"
#include "cubes/frames.hpp"

namespace dhom::detail::cubes {

/// What a column stands for. In a block, its degree and its kind make its shape.
enum class Kind : std::uint8_t {
  matched,    ///< a cube that is a pivot on its last face
  unmatched,  ///< a cube in no pair, or twice a 5-cube that is its own negative
  unit,       ///< drops the row of a matched cube
};

constexpr std::uint16_t shape_of(unsigned degree, Kind kind) {
  return static_cast<std::uint16_t>(3 * (degree - 2) + static_cast<unsigned>(kind));
}
std::vector<std::string> column_shape_names();

/// Writes the boundary maps ∂₂ to ∂ₖ₊₁, for k = `max_degree`, in a form that keeps their images' ranks and torsion.
/// The lower cube of a matched pair gets no column. The upper cube's row is dropped: left out where its name shows that
/// it is matched, and otherwise by a unit column.
class CubeColumns {
 public:
  /// What to tell about each column, besides its kind.
  enum class Detail { nothing, name, corners };

  /// The graph must be square-rigid.
  CubeColumns(const Graph& graph, const CubeNames& names, unsigned max_degree, Scalar p, Detail detail,
              bool hashes_marks = false)
      : names_(names), frames_(graph, max_degree + 1, hashes_marks), max_degree_(max_degree), p_(p), detail_(detail) {}

  void add_anchor(Vertex anchor, Boundaries& block);

 private:
  void add_frame(Frames::Index index, unsigned degree, Boundaries& block);
  void list_faces(std::span<const Vertex> corners);
  /// Appends `terms_`. A column that is no cube has no `corners`.
  void append(unsigned degree, Kind kind, std::span<const Vertex> corners, Boundaries& block);

  const CubeNames& names_;
  Frames frames_;
  unsigned max_degree_;
  Scalar p_;
  Detail detail_;
  std::vector<Term> terms_;
};

}  // namespace dhom::detail::cubes
