#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <span>
#include <vector>

#include "cellular/basic_shapes.hpp"
#include "cellular/link.hpp"

namespace dhom::detail {

enum class Copies {
  all,      ///< every copy of every shape, once
  spanning  ///< less the diamonds and K₂,₃s that vanish on wedges or follow from others
};

/// The kernels of the five shapes. Each meets once every copy whose last vertex is a link's anchor.
class EmbeddingKernels {
 public:
  /// Returns false to stop.
  using Visit = std::function<bool(const Embedding&)>;

  explicit EmbeddingKernels(const AnchoredGraph& graph) : graph_(graph), head_(graph.vertex_map<std::uint32_t>()) {}

  /// False if `visit` stopped it, or it took more than about `most_steps`.
  bool for_each(const Link& link, Copies copies, const Visit& visit,
                std::uint64_t most_steps = std::numeric_limits<std::uint64_t>::max());

 private:
  /// The square anchor–spoke–far–other.
  struct Square {
    std::uint32_t other;
    Vertex far;
  };
  struct Mark {
    Square square;
    std::uint32_t next;
  };

  void index_link(const Link& link);
  [[nodiscard]] std::span<const Square> squares(std::size_t spoke, std::size_t first_other,
                                                std::size_t last_other) const {
    const std::size_t row = spoke * spokes_.size();
    return {squares_.data() + starts_[row + first_other], squares_.data() + starts_[row + last_other]};
  }
  [[nodiscard]] std::span<const Square> squares(std::size_t spoke, std::size_t other) const {
    return squares(spoke, other, other + 1);
  }
  [[nodiscard]] std::span<const Square> squares(std::size_t spoke) const { return squares(spoke, 0, spokes_.size()); }
  [[nodiscard]] bool is_stopped() const { return steps_ > most_steps_; }
  void offer(const Embedding& embedding);

  /// Lists of squares, one for each vertex, that `clear_marks` empties at no cost.
  void clear_marks(std::size_t room);
  void mark(Vertex vertex, Square square);
  template <class Use>
  void for_each_mark(Vertex vertex, Use&& use) const;

  void with_anchor_as_pole(const Link& link);
  void with_anchor_between(std::uint32_t first, std::uint32_t second, Copies copies);
  void prisms(std::uint32_t spoke);
  void pinched_at_anchor(std::uint32_t spoke);
  void pinched_beside_anchor(std::uint32_t spoke);
  void pinched_opposite_anchor(std::uint32_t spoke);
  void cubes(std::uint32_t spoke);

  const AnchoredGraph& graph_;
  const Visit* visit_ = nullptr;
  std::uint64_t steps_ = 0;
  std::uint64_t most_steps_ = 0;
  Vertex anchor_ = 0;
  std::span<const Vertex> spokes_;
  std::vector<std::vector<std::uint32_t>> triangles_;  // for each spoke, the adjacent ones
  std::vector<std::uint64_t> starts_;                  // for each ordered pair of spokes
  std::vector<Square> squares_;
  mutable VertexMap<std::uint32_t> head_;  // counted upwards from `floor_`
  std::uint32_t floor_ = 1;
  std::vector<Mark> marks_;
  std::uint32_t mark_count_ = 0;
  std::vector<std::pair<std::uint32_t, Vertex>> meetings_;  // marks that are not the first on their vertex
  std::vector<std::uint32_t> members_;
  std::vector<Vertex> common_;
};

}  // namespace dhom::detail
