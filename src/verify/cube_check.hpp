#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "verify/cochains.hpp"
#include "verify/neighbourhoods.hpp"
#include "verify/subject.hpp"

namespace dhom::detail::verify {

/// Checks 2-cochains on the singular cubes with a given bottom face a b c d. The top is e f g h, with e above a.
///
/// A *theta* is three walks of two steps between the same ends: a cube that collapses to a K₂,₃ or a diamond. Those are
/// all checked. Two cubes that differ in one corner differ by a theta, so a corner can give way to any vertex near its
/// three neighbours, and the cochains' values stay the same. If any cube fails, then so does a *least* one, in which no
/// corner can give way to an earlier vertex; and it has a face in the support. So every face of the support is taken
/// as the bottom, and only tops that could belong to a least cube are tried, one for each f and h.
class CubeCheck {
 public:
  CubeCheck(const Subject& subject, const Neighbourhoods& graph, Cochains& cochains);

  /// For a cell in the subject's vertices.
  void check_on(const Polygon& cell);

 private:
  /// A corner of the bottom. Its *rivals* are earlier vertices that are near its two neighbours in the bottom; in a
  /// least cube, none is near the vertex above it.
  struct Corner {
    Vertex vertex = 0;
    std::vector<Vertex> rivals;
    const std::uint64_t* row = nullptr;  // its neighbourhood
    std::vector<std::uint64_t> spare_row;
  };
  /// What is known of a vertex under the current bottom, and the current e.
  struct Note {
    std::uint64_t bottom = 0;
    std::uint32_t first_g = 0;  // in `lists_`: the gs that are near it
    std::uint32_t last_g = 0;
    std::uint64_t visit = 0;
    Vertex f = 0;  // if it is a g: the first f that joins it to e
  };
  struct Tried {
    std::uint64_t bottom = 0;
    Vertex f = 0;
    Vertex h = 0;
  };

  void check_on_walk(Polygon walk);
  void list_common(const Corner& corner, Vertex other, std::vector<Vertex>& common) const;
  void check_thetas(const Polygon& walk, std::span<const Vertex> middles);
  /// Drops the vertices that cannot stand above the corner.
  void sift(const Corner& corner, std::vector<Vertex>& vertices) const;
  void check_cubes();
  std::span<const Vertex> gs_near(Vertex vertex);
  void check_tops(Vertex e);
  void check_cube(const Polygon& top);
  [[nodiscard]] Cochains::Value on_walk(Vertex a, Vertex b, Vertex c, Vertex d) const {
    return cochains_.on_walk(graph_.original(a), graph_.original(b), graph_.original(c), graph_.original(d));
  }
  [[noreturn]] void refute(std::size_t cocycle, Polygon bottom, Polygon top) const;

  const Subject& subject_;
  const Neighbourhoods& graph_;
  Cochains& cochains_;
  std::array<Corner, 4> corners_;
  Polygon bottom_{};
  Cochains::Value on_bottom_;
  std::array<std::vector<Vertex>, 4> above_;  // the candidates for e, f, g and h
  std::vector<std::uint8_t> is_g_;
  std::vector<Note> notes_;
  std::vector<Vertex> lists_;
  std::vector<Tried> tried_;  // a cache: a pair that it forgets is only tried again
  std::uint64_t bottom_count_ = 0;
  std::uint64_t visit_count_ = 0;
};

}  // namespace dhom::detail::verify
