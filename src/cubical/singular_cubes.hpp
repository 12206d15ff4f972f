#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "cluster/host_array.hpp"
#include "graph/graph.hpp"

namespace dhom::detail::cubical {

/// A singular cube, by its place in the table of its degree. A 0-cube is a vertex.
using Cube = std::uint32_t;

/// No table is longer, so a cube and a sign fit in 32 bits.
inline constexpr std::uint64_t most_cubes = (std::uint64_t{1} << 31) - 1;
/// One edge already has 2³² cubes of degree 5.
inline constexpr unsigned highest_stored_degree = 4;

/// Face number 2i + s of a cube is where its coordinate i, counted from 0, is s. This is its sign in the boundary.
constexpr int face_sign(unsigned face) { return (face / 2 + face) % 2 == 0 ? -1 : 1; }
/// Whether the turn that brings this face of a cube to the front has the determinant −1.
constexpr bool is_odd_turn(unsigned face, unsigned degree) { return face_sign(face) != face_sign(2 * degree - 2); }

/// The place of `cube` among the ascending `cubes` from `first` up to `last`, which have it.
inline std::uint32_t place_among(const HostArray<Cube>& cubes, std::uint32_t first, std::uint32_t last, Cube cube) {
  for (std::uint32_t count = last - first; count > 1; count -= count / 2)
    first += cubes[first + count / 2] <= cube ? count / 2 : 0;
  return first;
}

/// Every singular cube of one degree k ≥ 1, degenerate or not. A k-cube is a pair of (k−1)-cubes that are adjacent at
/// each corner: its front and its back, which are its last two faces. Cubes are sorted by front, then by back.
class SingularCubes {
 public:
  /// The cubes of degree 1.
  explicit SingularCubes(const Graph& graph);
  /// `faces` has the 2k faces of each cube, in the table's order.
  SingularCubes(unsigned degree, std::size_t cubes_below, std::vector<Cube> faces);
  /// Collective. Every host gets rank 0's table.
  void share(Cluster& cluster) { share_from_root(cluster, faces_, backs_, first_); }

  static constexpr std::uint64_t bytes_per_cube(unsigned degree) { return (2 * degree + 1) * sizeof(Cube); }

  [[nodiscard]] unsigned degree() const { return degree_; }
  [[nodiscard]] unsigned face_count() const { return 2 * degree_; }
  [[nodiscard]] Cube size() const { return static_cast<Cube>(backs_.size()); }
  [[nodiscard]] Cube face(Cube cube, unsigned face) const { return faces_[std::size_t{cube} * face_count() + face]; }
  [[nodiscard]] Cube front(Cube cube) const { return face(cube, face_count() - 2); }
  [[nodiscard]] Cube back(Cube cube) const { return backs_[cube]; }
  [[nodiscard]] bool is_degenerate(Cube cube) const;

  /// The cube with this front and back, which must be adjacent.
  [[nodiscard]] Cube pair(Cube front, Cube back) const {
    return place_among(backs_, first_[front], first_[front + 1], back);
  }
  /// The cube, turned so that the given face is its front. The other coordinates keep their order.
  [[nodiscard]] Cube turned(Cube cube, unsigned to_front) const {
    return pair(face(cube, to_front), face(cube, to_front ^ 1U));
  }

  /// The pairing, which makes the cubes of degree k + 1: calls `visit` on each cube that is adjacent to `bottom`, in
  /// ascending order, for as long as it returns true. Returns whether it came to the end.
  template <class Visit>
  bool for_each_top(Cube bottom, Visit&& visit) const {
    // The top's back is adjacent both to the top's front and to the bottom's back.
    for (Cube step = first_[front(bottom)]; step < first_[front(bottom) + 1]; ++step) {
      if (!for_each_meeting(backs_[step], back(bottom), visit)) return false;
    }
    return true;
  }
  /// Likewise, for the cubes that are adjacent to both `one` and `other`.
  template <class Visit>
  bool for_each_common_top(Cube one, Cube other, Visit&& visit) const {
    return for_each_meeting(front(one), front(other), [&](Cube step) {
      Cube side = first_[back(other)];
      const Cube last_side = first_[back(other) + 1];
      return for_each_meeting(backs_[step], back(one), [&](Cube top) {
        while (side < last_side && backs_[side] < backs_[top]) ++side;
        return side == last_side || backs_[side] != backs_[top] || visit(top);
      });
    });
  }
  /// One of the first 2k faces of the (k+1)-cube that pairs `bottom` with `top`.
  [[nodiscard]] Cube side(Cube bottom, Cube top, unsigned which) const {
    return pair(face(bottom, which), face(top, which));
  }

  [[nodiscard]] Cube count_tops(Cube bottom) const;
  /// Appends the faces of each (k+1)-cube whose front is `bottom`.
  void append_pairs(Cube bottom, std::vector<Cube>& faces) const;

 private:
  /// Visits the cubes with the front `one` whose back is also that of a cube with the front `other`.
  template <class Visit>
  bool for_each_meeting(Cube one, Cube other, Visit&& visit) const {
    const Cube last = first_[one + 1];
    const Cube last_other = first_[other + 1];
    for (Cube at = first_[one], at_other = first_[other]; at < last && at_other < last_other;) {
      const Cube back = backs_[at];
      const Cube other_back = backs_[at_other];
      if (back == other_back && !visit(at)) return false;
      at += back <= other_back ? 1 : 0;
      at_other += other_back <= back ? 1 : 0;
    }
    return true;
  }

  unsigned degree_;
  HostArray<Cube> faces_;
  HostArray<Cube> backs_;  // apart from the faces, since every search runs through them
  HostArray<Cube> first_;  // the first cube with each front
};

/// A (k+1)-cube that is in no table: it has `bottom` as the face number `face`, and `top` opposite.
struct PairedCube {
  Cube bottom;
  Cube top;
  std::uint32_t face;
};

/// Its place in the last of `tables`, which are those of degrees 1 to k + 1.
Cube locate(std::span<const SingularCubes> tables, PairedCube cube);

}  // namespace dhom::detail::cubical
