#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "cellular/generators/cell_values.hpp"
#include "cellular/generators/link_forests.hpp"
#include "graph/vertex_map.hpp"

namespace dhom::detail {

/// Rebuilds a 2-cycle from fewer cells.
///
/// The cycle is one cell on which the cocycles may be anything, and cells on which they vanish. Any other cycle of that
/// form, with the same first cell, has the same values. So the task is to fill the first cell's boundary with few such
/// cells, and a pass tries all of them among the cycle's own vertices.
///
/// It grows a tree through the cycle from the first cell. The tree's edges are *known*, with area 0. A cell with three
/// known sides makes its fourth known, with an area of one more than theirs together: that many cells move the edge
/// onto the tree. The smallest areas are extended first, as in Knuth's generalisation of Dijkstra's algorithm. If the
/// cycle is not a sphere this stalls, and one of its edges is then *set aside*: known, but a loop of its own. In the
/// end every edge of the cycle is known. A cell whose boundary moves onto no such loop can be left out, and the rest,
/// with the cells that move their boundaries, are the new cycle.
class Shortener {
 public:
  Shortener(const AnchoredGraph& graph, const PrimeField& field, const CellValues& values);

  /// Keeps the cycle unless the new one is as short, or if it has over `most_vertices`. `turn` varies the tree. Up to
  /// `guests` other vertices take part: those with the most neighbours in the cycle. The first `kept` cells stay: there
  /// may be several on which the cocycles do not vanish.
  void pass(std::vector<WalkTerm>& cycle, std::size_t kept, unsigned turn, std::size_t guests,
            std::size_t most_vertices);

 private:
  /// A vertex of the pass.
  using Place = std::uint32_t;
  static constexpr std::uint32_t none = ~std::uint32_t{0};

  /// The step from the first vertex of `way` to its last, and the cell that goes round `way`.
  struct KnownEdge {
    Walk way;
    std::uint32_t area = 0;
    std::uint32_t next = none;  // of the same area
    std::uint64_t loops = 0;    // a linear hash of the loops that it moves onto
    Scalar coefficient = 0;
  };
  struct Mark {
    Place place = none;
    std::uint32_t neighbours_in_cycle = 0;
  };
  /// A symmetric matrix of bits.
  struct EdgeSet {
    void reset(std::size_t count);
    [[nodiscard]] const std::uint64_t* of(Place a) const { return &bits[a * words]; }
    [[nodiscard]] bool has(Place a, Place b) const { return ((of(a)[b / 64] >> (b % 64)) & 1U) != 0; }
    void flip(Place a, Place b);

    std::size_t words = 0;
    std::vector<std::uint64_t> bits;
  };

  void admit(Vertex vertex);
  void invite_guests(std::size_t count);
  void list_edges(const std::vector<WalkTerm>& cycle);
  void grow_tree(const Walk& first_cell, std::size_t own_count);
  /// Returns true if it stopped early, because the first cell's boundary moves onto no loop.
  bool settle_edges(const Walk& first_cell, bool may_stop_early);
  bool set_aside();
  void extend(Place a, Place b);
  void offer(const Walk& way);
  void make_known(const KnownEdge& edge);
  /// Empty if the hashes deceived.
  std::vector<WalkTerm> rebuild(const std::vector<WalkTerm>& cycle, std::size_t kept, bool first_cell_suffices);

  KnownEdge& known(Place a, Place b) { return known_[index_[a * vertices_.size() + b]]; }
  [[nodiscard]] std::uint64_t loops_of(Place from, Place to);
  void add_step(Place from, Place to, Scalar coefficient);
  [[nodiscard]] Walk local(const Walk& cell);
  [[nodiscard]] Walk in_graph(const Walk& cell) const;

  const AnchoredGraph& graph_;
  PrimeField field_;
  const CellValues& values_;
  VertexMap<Mark> marks_;  // as new between passes
  std::vector<Vertex> vertices_;
  EdgeSet in_cycle_;
  EdgeSet open_;
  EdgeSet extended_;
  std::vector<KnownEdge> known_;      // each rests on earlier ones; the first stands for staying put
  std::vector<std::uint32_t> index_;  // by pair of places, into `known_`
  std::vector<Place> reached_;        // in the order of the tree
  std::vector<std::uint8_t> is_reached_;
  std::size_t closed_count_ = 0;  // so many of `reached_` have no open edge in the cycle
  struct Queue {
    std::uint32_t first = none;
    std::uint32_t last = none;
  };
  std::array<Queue, 64> by_area_;  // the last takes all larger areas
};

}  // namespace dhom::detail
