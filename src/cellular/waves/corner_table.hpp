#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "cellular/link.hpp"

namespace dhom::detail {

/// A *corner* is an earlier vertex, other than a spoke, that is near the far vertices of three of the given fans, so
/// that it may lie opposite the anchor in a cube. The table has a bit for each fan and corner: whether they are near.
class CornerTable {
 public:
  /// The bits of this many corners are handled at once.
  static constexpr std::size_t block_words = 4;
  struct alignas(16) Block : std::array<std::uint64_t, block_words> {};

  explicit CornerTable(const AnchoredGraph& graph) : graph_(graph), marks_(graph.vertex_map<std::uint32_t>()) {}

  /// Takes its steps from `steps_left`. False if they do not suffice, or the table would have over `most_words`.
  bool build(const Link& link, std::span<const Link::Fan> fans, std::int64_t& steps_left, std::size_t most_words);

  [[nodiscard]] std::size_t block_count() const { return (corner_count_ + 64 * block_words - 1) / (64 * block_words); }
  /// By fan.
  [[nodiscard]] const Block* block(std::size_t index) const { return &bits_[index * lists_.size()]; }
  [[nodiscard]] Vertex corner(std::size_t index) const { return corners_[index]; }

  /// Call it before `adjacent_fans`, and after the last use of `build`.
  void mark(std::span<const Link::Fan> fans);
  /// The indices of the marked fans whose far vertices are earlier neighbours of this one.
  std::span<const std::uint32_t> adjacent_fans(Vertex far);

 private:
  /// The first of `count` marks that are greater than all before.
  std::uint32_t take_marks(std::size_t count);
  /// Chooses up to two hubs, whose lists are not read. Returns the length of the other lists.
  std::uint64_t choose_hubs(std::span<const Link::Fan> fans);
  void find_corners(const Link& link, std::span<const Link::Fan> fans, std::uint64_t length);
  void set_bits(std::span<const Link::Fan> fans);

  const AnchoredGraph& graph_;
  VertexMap<std::uint32_t> marks_;
  std::uint32_t next_mark_ = 1;
  std::vector<std::span<const Vertex>> lists_;  // by fan: the neighbours of its far vertex that are read
  std::vector<std::size_t> hubs_;
  std::vector<Vertex> corners_;
  std::size_t corner_count_ = 0;
  std::uint32_t first_fan_mark_ = 0;
  std::vector<std::uint32_t> adjacent_;
  std::vector<std::uint8_t> is_near_;  // by corner, and one more for all other vertices
  std::vector<Block> bits_;
};

}  // namespace dhom::detail
