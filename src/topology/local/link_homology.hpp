#pragma once

#include <array>
#include <cstdint>
#include <initializer_list>
#include <vector>

#include "support/context.hpp"
#include "support/union_find.hpp"
#include "topology/local/link_bits.hpp"
#include "topology/local/near_lists.hpp"
#include "topology/sparse_quotient.hpp"

namespace dhom::detail::topology {

/// H(G, G − v) up to degree 2, as the homology of v's link, one degree down. docs/theory/local-homology.md defines the
/// link and the words. The neighbours of v are its spokes, and two spokes of one fan are a pair.
///
/// A pair is zero if it closes no loop but those that bound. Most are found so with bit operations alone, and the
/// others, the live ones, generate H₁ of the link. One object serves many vertices.
class LinkHomology {
 public:
  LinkHomology(Context& context, const Graph& graph, Scalar p, bool hashes_marks)
      : context_(context), graph_(graph), fans_(graph, hashes_marks), classes_(p), corners_(graph, hashes_marks) {}

  /// b₀, b₁ and b₂; the last is 0 unless it `wants_second`. That takes four bits for each two spokes.
  std::array<std::uint64_t, 3> betti_at(Vertex v, bool wants_second);
  /// Whether another vertex is near all the neighbours of v, which has some.
  bool folds(Vertex v);

 private:
  using Spokes = std::span<const std::uint32_t>;
  /// The rows of `masks_`.
  enum Mask : std::size_t { this_fan, unreached, this_group, live_spokes, mask_count };

  void gather_fans();
  std::uint64_t count_components();
  void find_zero_pairs();
  /// Makes every pair zero that a path of zero pairs in the fan joins. False if the fan keeps a live pair.
  bool close_fan(Spokes fan, bool grows_forest);
  /// Moves all that zero pairs join to `start` from `unreached` to the end of `group_`.
  void reach_from(std::uint32_t start);
  void close_group();

  void number_live_pairs();
  [[nodiscard]] std::uint32_t number_of(std::uint32_t x, std::uint32_t y);
  /// The closed walk through these spokes bounds.
  void fill(std::initializer_list<std::uint32_t> walk);
  void fill_fan(Spokes fan);
  bool has_live_pair(Spokes fan);
  void gather_corners();
  void fill_cubes(Spokes centres);
  void fill_triangles_on(std::uint32_t x, std::uint32_t y);
  void fill_pinched_cubes(std::uint32_t corner);
  void fill_ladder(Spokes one, Spokes other);

  Context& context_;
  const Graph& graph_;
  Vertex vertex_ = 0;
  std::vector<Vertex> spokes_;
  NearLists fans_;
  UnionFind components_;

  LinkBits zero_;  // by spoke, with the spoke itself
  LinkBits masks_;
  std::vector<std::uint32_t> group_;
  std::vector<std::uint32_t> live_fans_;
  bool has_changed_ = false;

  LinkBits numbered_;                        // the pairs that were live when `classes_` began
  std::vector<std::uint32_t> first_number_;  // for each word of `numbered_`
  SparseQuotient classes_;

  std::vector<std::uint32_t> centre_fans_;  // those with a live spoke, the live fans first
  std::vector<Vertex> centres_;
  std::vector<bool> is_centre_;
  std::vector<bool> is_far_;  // by fan: whether its vertex is no spoke
  NearLists corners_;
  LinkBits joined_;   // through fans near the corner at hand
  LinkBits visited_;  // likewise
};

}  // namespace dhom::detail::topology
