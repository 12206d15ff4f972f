#pragma once

#include <optional>
#include <vector>

#include "graph/chains.hpp"
#include "support/union_find.hpp"
#include "verify/bars/live_classes.hpp"

namespace dhom::detail::verify {

/// The homology of a graph that grows by one edge at a time, with no search that could stop short.
///
/// Invariant: the live classes of each degree are a basis of the homology so far, and their cocycles the dual basis.
/// A 1-cocycle is a value f(a, b) on each edge. A 2-cocycle is a value g(a, x, b) on each walk of two steps, and on the
/// closed walk a b c d it is g(a, b, c) − g(a, d, c). It vanishes on every K₂,₃ and diamond just when the other
/// diagonal gives the same.
///
/// It is complete because every cell and every 3-shape that an edge uv completes goes through uv. The cells are the
/// walks u x y v, which are the edges xy of a bipartite graph between N[u] and N[v]. Two that share an end differ by a
/// K₂,₃ or a diamond. The other shapes are cubes, or images of cubes, in which uv has an opposite edge pq.
class Replay {
 public:
  /// `births` is by vertex, or empty if all are there from 0.
  Replay(Vertex vertex_count, int max_degree, Scalar p, const std::vector<double>& births);

  /// The edge must be new, and `value` no less than those before.
  /// Unless it `seeks_deaths`, it takes for granted that the edge kills no 2-class, where none has been born at its
  /// value.
  void add_edge(Vertex u, Vertex v, double value, bool seeks_deaths);

  [[nodiscard]] bool has_edge(Vertex u, Vertex v) const { return u != v && near_[u].contains(v); }
  /// The class of a cycle of the graph so far. In degree 0, its members are components.
  ClassSum class_of(const Chain& cycle, int degree);
  [[nodiscard]] std::vector<Lifetime> lifetimes(int degree) const;

 private:
  /// One edge of each component of the bipartite graph between `left_` and `right_`, which are used up.
  std::vector<Edge> bridges();
  void remove_component(Vertex start);
  [[nodiscard]] ClassSum along(Edge bridge) const;
  [[nodiscard]] ClassSum mismatch(Vertex x, Vertex y) const;
  void extend_over(Edge bridge, const ClassSum& born);
  void impose_diagonals();
  void impose_cubes();
  void impose_cubes_to(Vertex p, Vertex q);

  /// Where a cube through uv may have a face with a value. This is about p for the end u, and about q for the end v.
  struct Corners {
    explicit Corners(Vertex n) : reached(n), reached_twice(n), by_near_face(n), by_far_face(n), by_side_face(n) {}
    WorkingSet reached;
    WorkingSet reached_twice;
    WorkingSet by_near_face;
    WorkingSet by_far_face;
    WorkingSet by_side_face;
  };
  void find_corners(Vertex end, Vertex other_end, Corners& corners) const;

  int max_degree_;
  Scalar p_;
  std::vector<StoredSet> near_;  ///< closed neighbourhoods, still without the edge that is being added
  UnionFind components_;
  std::vector<Lifetime> component_lifetimes_;
  LiveClasses loops_;
  LiveClasses voids_;

  Vertex u_ = 0;
  Vertex v_ = 0;
  double now_ = 0;
  std::optional<double> last_birth_of_void_;
  WorkingSet near_u_;
  WorkingSet near_v_;
  WorkingSet left_;
  WorkingSet right_;
  std::array<std::vector<VertexWord>, 2> pending_;
  Corners p_corners_;
  Corners q_corners_;
};

}  // namespace dhom::detail::verify
