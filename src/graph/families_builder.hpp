#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "graph/graph.hpp"
#include "support/error.hpp"
#include "support/memory.hpp"

namespace dhom::detail::families {

inline double real(std::uint64_t count) { return static_cast<double>(count); }

/// Collects the edges of a graph. Its sizes come as doubles, so that they cannot overflow before they are checked.
class Builder {
 public:
  Builder(double vertices, double expected_edges) {
    if (vertices >= no_vertex) {
      fail(ExitStatus::too_large, "the graph would have {:.3g} vertices, and the most is {}", vertices, no_vertex - 1);
    }
    const double room = expected_edges + 6 * std::sqrt(expected_edges);
    const double bytes = 8 * vertices + 16 * room;
    MemoryAccount().require(static_cast<std::uint64_t>(std::min(bytes, 0x1p62)), "the generated graph", 0);
    vertices_ = static_cast<Vertex>(vertices);
    edges_.reserve(static_cast<std::size_t>(room));
  }

  void join(std::uint64_t u, std::uint64_t v) { edges_.push_back({static_cast<Vertex>(u), static_cast<Vertex>(v)}); }
  void add_copy(const Graph& graph, std::uint64_t first_vertex) {
    for (Vertex u = 0; u < graph.vertex_count(); ++u) {
      for (const Vertex v : graph.neighbours(u)) {
        if (u < v) join(first_vertex + u, first_vertex + v);
      }
    }
  }
  [[nodiscard]] Graph finish() const { return Graph::from_edges(vertices_, edges_); }

 private:
  Vertex vertices_ = 0;
  std::vector<Edge> edges_;
};

}  // namespace dhom::detail::families
