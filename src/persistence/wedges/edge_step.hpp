#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "persistence/classes/classes.hpp"
#include "persistence/links/cube_search.hpp"
#include "persistence/links/edge_link.hpp"
#include "persistence/wedges/wedge_table.hpp"

namespace dhom::detail::barcodes {

/// What a new edge uv does in degree 2.
///
/// Each node of its link is a new wedge, x–u–v or y–v–u. Each edge of the link is a cell whose two diagonals must give
/// the same value: g(x, u, v) + g(v, y, x) + g(y, v, u) + g(u, x, y) = 0. Along the spanning forest these equations fix
/// the new values, up to a constant in each component. The other edges, and the cubes, are the relations.
///
/// The values do not depend on which relations have been found, so the ranks can share the search for those.
class EdgeStep {
 public:
  /// A component of the link at which a class is born.
  struct Birth {
    std::uint32_t component;
    std::uint32_t time;
  };

  /// With `fixes_roots`, a cell's value is zero if it pairs with an edge or kills a 1-class, and is the new class if it
  /// starts one, as cycles need. Otherwise the constants make most values zero.
  EdgeStep(const GrowingGraph& graph, LivingClasses& classes, WedgeTable& table, std::size_t hub_candidates,
           bool fixes_roots);

  /// The graph must not have the edge yet. With `relations`, adds those that are news.
  void run(std::uint32_t edge, Vertex u, Vertex v, std::span<const Birth> births, std::vector<Relation>* relations);
  /// For an edge that enters when nothing lives: whether the classes that it starts all die with it too.
  bool is_passing(Vertex u, Vertex v, std::size_t birth_count) {
    link_.open(u, v);
    return cube_search_.finds_joins(birth_count);
  }

  /// For a SharedWave. Opens the link of an edge that is not critical, works out the values from the table as it is,
  /// and lists the relations. Returns false, with no values, if those need a new symbol.
  bool draft(Vertex u, Vertex v, std::vector<Path>& paths, std::vector<EdgeCube>& cubes);
  [[nodiscard]] const EdgeLink& link() const { return link_; }
  [[nodiscard]] std::span<const EdgeLink::Node> valued_nodes(std::size_t side) const { return valued_[side]; }
  [[nodiscard]] Value value(std::size_t side, EdgeLink::Node node) const { return values_[side][node]; }
  void forget_values();
  /// Evaluates the relations of a draft, once the table has the edge's rows.
  void check_draft(std::uint32_t edge, Vertex u, Vertex v, std::span<const Path> paths, std::span<const EdgeCube> cubes,
                   std::vector<Relation>& relations);

  /// Since the last call.
  std::uint64_t take_work() { return std::exchange(work_, 0); }

 private:
  friend struct EdgeStepKernel;
  using Node = EdgeLink::Node;

  void open(Vertex u, Vertex v, bool shuns_recent);
  std::span<const EdgeCube> find_cubes(bool knows_live_pairs);
  /// Lists in `paths` the link's edges between outer nodes.
  inline void list_outer_paths(std::vector<Path>& paths) const;
  [[nodiscard]] inline bool has_live_partner(Vertex of, Vertex beside) const;
  [[nodiscard]] bool is_near_live_vertex(Vertex v, Vertex other) const;
  inline void extend(std::span<const Birth> births);
  inline void extend_to_inner(std::size_t side);
  inline void extend_to(Node node, Node parent, std::size_t side);
  inline Value constant_of_first_component();
  inline Value most_common_value() const;
  inline void shift(Value constant);
  inline void store();
  /// `new_value` gives that of the new wedge at a side and a node.
  template <class NewValue>
  void check(std::uint32_t edge, std::array<Vertex, 2> ends, std::span<const Path> paths,
             std::span<const EdgeCube> cubes, const NewValue& new_value, std::vector<Relation>& relations);

  const GrowingGraph& graph_;
  LivingClasses& classes_;
  WedgeTable& table_;
  bool fixes_roots_;
  EdgeLink link_;
  CubeSearch cube_search_;
  std::array<std::vector<Value>, 2> values_;  ///< of the new wedges, by side and node
  std::array<std::vector<Node>, 2> valued_;   ///< the nodes whose value is not zero
  std::vector<WedgeTable::Entry> entries_;
  std::vector<Path> paths_;  ///< of nodes
  std::uint64_t work_ = 0;
};

}  // namespace dhom::detail::barcodes
