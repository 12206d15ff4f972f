/// Graphs and chains, and what all computations share. Part of dhom/dhom.hpp.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace dhom {

namespace detail {
class Graph;
struct Access;
}  // namespace detail

/// The computation needs more memory than the limit or the machine allows. The message says how much, if it is known.
struct TooLarge : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// `Control::is_cancelled` returned true.
struct Cancelled : std::runtime_error {
  using std::runtime_error::runtime_error;
};

using Vertex = std::uint32_t;
using Edge = std::pair<Vertex, Vertex>;

/// An undirected graph on the vertices 0, 1, …. Loops, repeats and directions are dropped. Copies are cheap.
class Graph {
 public:
  Graph() : Graph(0, {}) {}
  Graph(std::size_t vertex_count, const std::vector<Edge>& edges);

  [[nodiscard]] std::size_t vertex_count() const;
  [[nodiscard]] std::size_t edge_count() const;
  /// Each edge once, with first < second, in ascending order.
  [[nodiscard]] std::vector<Edge> edges() const;

 private:
  friend struct detail::Access;
  std::shared_ptr<const detail::Graph> lists_;
};

/// How a caller watches and limits a computation. The functions may be empty, and are called on the caller's thread.
struct Control {
  /// `share_done` runs from 0 to 1 within each task, or is NaN.
  std::function<void(std::string_view task, double share_done)> progress{};
  std::function<void(std::string_view message)> log{};
  /// Is asked several times a second.
  std::function<bool()> is_cancelled{};
  /// The bytes by which the process may grow, or 0 for no limit. It is looked at often, but not at every allocation.
  std::uint64_t memory_limit = 0;
};

/// A multiple of an oriented cell. An edge runs from its first vertex, and a triangle or square is in cyclic order.
struct Term {
  std::vector<Vertex> cell;
  std::int64_t coefficient = 0;
  /// An integer coefficient beyond 63 bits is here in decimal, and `coefficient` is 0.
  std::string large_coefficient{};
};
using Chain = std::vector<Term>;

/// As in "1.0.0".
const char* version();

}  // namespace dhom
