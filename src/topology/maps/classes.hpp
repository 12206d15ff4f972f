#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "elimination/integers/integer_matrix.hpp"
#include "graph/report.hpp"
#include "topology/maps/cells.hpp"

namespace dhom::detail::topology {

/// What a message calls a vertex.
using VertexNames = std::function<std::string(Vertex)>;

/// The classes of some cycles of one degree above 0, as the values of a basis's cocycles on them. The cycles come
/// first. They are held and the cocycles are not, since those are far longer.
class CycleClasses {
 public:
  /// `field` may be `the_integers`.
  CycleClasses(unsigned degree, Scalar field, std::size_t cycles) : degree_(degree), field_(field), classes_(cycles) {}

  void add_to_cycle(std::size_t cycle, Cell cell, const Integer& coefficient);
  void add_to_cocycle(Cell cell, const Integer& value);
  /// The next term is of the next cocycle. `order` is its generator's over the integers, or 0.
  void end_cocycle(const Integer& order);

  /// For each cycle, its coordinates: residues from 0, or integers for the generators of infinite order.
  std::vector<IntegerColumn> take() { return std::move(classes_); }

 private:
  unsigned degree_;
  Scalar field_;
  CellReader reader_;
  std::map<Solid, std::vector<IntegerEntry>> cycles_through_;
  std::vector<bool> is_on_cycle_;   // by vertex
  std::vector<IntegerEntry> sums_;  // of the cocycle at hand, with a row for each cycle
  Row cocycle_ = 0;
  std::vector<IntegerColumn> classes_;
};

/// For each vertex, the number of its component. They are in the order of their first vertices, as a basis of H₀.
std::vector<Row> component_numbers(const Graph& graph);

struct WrittenTerm {
  std::vector<Vertex> cell;
  Integer coefficient;
};

/// Refuses, with the cell at fault, a chain that is not a cycle of that degree in the graph.
void check_cycle(const Graph& graph, unsigned degree, Scalar field, const std::vector<WrittenTerm>& chain,
                 const VertexNames& names);
/// The class of a chain of degree 0.
IntegerColumn class_of_vertices(const Graph& graph, Scalar field, const std::vector<WrittenTerm>& chain);

}  // namespace dhom::detail::topology
