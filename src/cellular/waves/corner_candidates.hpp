#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "cellular/anchored_graph.hpp"

namespace dhom::detail {

/// The vertices that may stand above one corner of a face in a *least* cube: one in which no vertex can give way to an
/// earlier one. They are near the corner, and not near a rival: an earlier vertex that could take its place in the
/// face.
class CornerCandidates {
 public:
  explicit CornerCandidates(const AnchoredGraph& graph) : graph_(graph), is_member_(graph.vertex_map<std::uint8_t>()) {}

  /// `alternatives` are the common neighbours of the corner's two neighbours in the face. Only vertices before `end`
  /// count.
  void focus(Vertex corner, std::span<const Vertex> alternatives, Vertex end);
  /// Lists the candidates, which makes `append_near` quicker. These two return the steps that they took.
  std::size_t list();
  /// Appends the candidates that are near `vertex`.
  std::size_t append_near(Vertex vertex, std::vector<Vertex>& out) const;

  [[nodiscard]] std::span<const Vertex> members() const { return members_; }

 private:
  /// Removes from the end of `vertices` those that are near a rival.
  std::size_t sift(std::vector<Vertex>& vertices, std::size_t first) const;

  const AnchoredGraph& graph_;
  Vertex corner_ = 0;
  Vertex end_ = 0;
  std::vector<Vertex> rivals_;
  bool is_listed_ = false;
  std::vector<Vertex> members_;
  mutable VertexMap<std::uint8_t> is_member_;
};

}  // namespace dhom::detail
