#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "cellular/waves/corner_table.hpp"
#include "cellular/waves/pair_covers.hpp"

namespace dhom::detail {

/// A prism, pinched cube or cube at a link's anchor.
struct LinkCube {
  /// A face at the anchor: two spokes of a fan.
  struct Side {
    Slot slot;
    Spoke first;
    Spoke second;
  };

  std::array<Vertex, 8> vertices;  ///< as a singular cube, from the anchor
  std::array<Side, 4> sides;
  std::uint32_t side_count;
};

/// Lists embeddings that span all those of an anchor, modulo those of earlier anchors. They are about as many as the
/// link's wedges, where all the embeddings may be thousands of times more.
///
/// Fix the corner u opposite the anchor, and call two spokes *u-joined* if they share a fan whose far vertex is near u.
/// Modulo diamonds and K₂,₃s, a cube is a triangle of u-joined spokes, and its boundary is additive in the triangle.
/// Two kinds of triangle are left out:
/// - one that is covered, since putting that fan's far vertex in the anchor's place gives an earlier cube;
/// - one that lies on a tetrahedron of u-joined spokes whose other three triangles are covered or come before it.
/// If u is a spoke, every triangle is of one of those kinds. That leaves the pinched cubes whose two triangles meet in
/// the anchor, which have a loop of their own. docs/theory/method.md has the proofs.
template <std::size_t Words>
class CubeListing {
 public:
  CubeListing(const Link& link, CornerTable& corners, std::size_t most_words)
      : link_(link), corners_(corners), most_words_(most_words) {}

  /// Every fan of the link must lie within one of `leading`. Takes its steps from `steps_left`; false if they do not
  /// suffice, or a table would have over `most_words`.
  bool list(std::span<const Link::Fan> leading, std::int64_t& steps_left);

  [[nodiscard]] std::span<const LinkCube> cubes() const { return cubes_; }
  /// They leave out the fans that are not leading.
  [[nodiscard]] auto pole_pairs() const { return covers_.pole_pairs(); }

 private:
  using Sets = SpokeSets<Words>;
  using Table = SpokeSets<0, std::uint32_t>;
  using Block = CornerTable::Block;
  /// The last two spokes of some triangle that is not covered.
  struct Base {
    Spoke last;
    Spoke second;
  };

  static std::size_t pair_index(std::uint32_t later, std::uint32_t earlier) {
    return PairCovers<Words>::pair_index(later, earlier);
  }
  /// Finds the bases, and the fans that hold a side of such a triangle. Returns the work for each block of corners.
  std::uint64_t find_open_triangles();
  /// Keeps in `fans_` those that have a pair of `pairs_`.
  void select_fans(bool with_spokes);
  void join_through(std::size_t block);
  void list_triangles(Base base, std::size_t block);
  void add_cube(std::array<Spoke, 3> spokes, std::size_t corner);
  /// Finds the pairs of spokes that may lie on one side of a pinch.
  bool find_pinch_sides();
  void list_pinched();
  /// For two adjacent fans that have no spoke in common.
  void list_pinched(const Link::Fan& one, const Link::Fan& other);

  const Link& link_;
  CornerTable& corners_;
  std::size_t most_words_;
  PairCovers<Words> covers_;
  Sets pairs_;
  Sets scratch_;
  std::vector<Base> bases_;
  std::vector<Link::Fan> fans_;
  Table fans_with_;  // by spoke: a set of indices into `fans_`
  std::vector<Spoke> members_;
  std::vector<Block> joined_;  // by pair of spokes: the corners u of one block for which they are u-joined
  std::vector<LinkCube> cubes_;
};

}  // namespace dhom::detail
