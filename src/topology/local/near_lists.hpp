#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "graph/graph.hpp"
#include "graph/vertex_map.hpp"

namespace dhom::detail::topology {

/// For some vertices, the centres: the vertices that are near several of them, each with the list of those. The longest
/// lists come first.
class NearLists {
 public:
  static constexpr std::uint32_t none = ~std::uint32_t{0};

  NearLists(const Graph& graph, bool hashes_marks) : graph_(graph), slot_of_(graph.vertex_count(), hashes_marks) {}

  /// Lists each vertex but `excluded` that is near at least `least` centres, one of them among the first `leading`.
  void gather(std::span<const Vertex> centres, std::size_t leading, std::uint32_t least, Vertex excluded);

  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(vertices_.size()); }
  [[nodiscard]] Vertex vertex(std::uint32_t list) const { return vertices_[list]; }
  /// Positions among the centres, ascending.
  [[nodiscard]] std::span<const std::uint32_t> operator[](std::uint32_t list) const {
    return {members_.data() + starts_[list], members_.data() + starts_[list + 1]};
  }
  /// Or `none`.
  [[nodiscard]] std::uint32_t list_of(Vertex v) { return list_of_slot_[slot_of_[v]]; }

 private:
  void meet_all(Vertex centre);
  void meet_known(Vertex centre);
  void make_lists(std::uint32_t least, std::size_t centre_count);

  const Graph& graph_;
  VertexMap<std::uint32_t> slot_of_;  // its place in `met_`, from 1; or 0
  std::vector<Vertex> met_;
  std::vector<std::uint32_t> hits_;  // slots, centre after centre; only the first `hit_count_` are in use
  std::size_t hit_count_ = 0;
  std::vector<std::size_t> ends_;  // of each centre's hits
  std::vector<std::uint32_t> counts_;
  std::vector<std::uint32_t> next_of_size_;
  std::vector<std::uint32_t> list_of_slot_;
  std::vector<Vertex> vertices_;
  std::vector<std::size_t> starts_;
  std::vector<std::uint32_t> members_;
};

}  // namespace dhom::detail::topology
