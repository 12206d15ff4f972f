#include "topology/maps/classes.hpp"

#include <utility>

#include "support/error.hpp"
#include "support/union_find.hpp"

namespace dhom::detail::topology {
namespace {

std::string cell_text(Cell cell, const VertexNames& names) {
  std::string text;
  for (const Vertex v : cell) text += (text.empty() ? "" : ", ") + names(v);
  return "(" + text + ")";
}

void check_cell(const Graph& graph, unsigned degree, Cell cell, const VertexNames& names) {
  for (const Vertex v : cell) {
    if (v >= graph.vertex_count())
      fail(ExitStatus::bad_input, "a cell has the vertex {}, but the graph has {} vertices", v, graph.vertex_count());
  }
  if (!is_cell_size(degree, cell.size()))
    fail(ExitStatus::bad_input, "{} has the wrong number of vertices for degree {}", cell_text(cell, names), degree);
  if (degree == 0) return;
  for (const Polygon& padded_face : degree == 1 ? std::vector{padded<Polygon>(cell)} : faces_of_cell(degree, cell)) {
    const Cell face = corners(padded_face);
    for (std::size_t i = 0; i < face.size(); ++i) {
      const Vertex next = face[(i + 1) % face.size()];
      if (face[i] == next || graph.adjacent(face[i], next)) continue;
      fail(ExitStatus::bad_input, "{} is no cell of the graph: {} and {} are not adjacent", cell_text(cell, names),
           names(face[i]), names(next));
    }
  }
}

/// Modulo 0 it is the number itself.
Integer residue_from_zero(const Integer& number, const Integer& modulus) {
  if (modulus.is_zero()) return number;
  const Integer rest = number % modulus;
  return rest.is_negative() ? rest + modulus : rest;
}

}  // namespace

void CycleClasses::add_to_cycle(std::size_t cycle, Cell cell, const Integer& coefficient) {
  for (const Vertex v : cell) {
    if (v >= is_on_cycle_.size()) is_on_cycle_.resize(std::size_t{v} + 1);
    is_on_cycle_[v] = true;
  }
  for (const NamedCell& named : reader_.read(degree_, cell))
    cycles_through_[named.name].push_back(
        {static_cast<Row>(cycle), residue_from_zero(coefficient * named.coefficient, field_)});
}

void CycleClasses::add_to_cocycle(Cell cell, const Integer& value) {
  for (const Vertex v : cell) {
    if (v >= is_on_cycle_.size() || !is_on_cycle_[v]) return;
  }
  for (const NamedCell& named : reader_.read(degree_, cell)) {
    const auto found = cycles_through_.find(named.name);
    if (found == cycles_through_.end()) continue;
    for (const IntegerEntry& entry : found->second)
      sums_.push_back({entry.row, residue_from_zero(entry.value * value * named.coefficient, field_)});
  }
}

void CycleClasses::end_cocycle(const Integer& order) {
  for (const IntegerEntry& sum : collected(std::exchange(sums_, {}))) {
    Integer value = residue_from_zero(sum.value, field_ == the_integers ? order : Integer(field_));
    if (!value.is_zero()) classes_[sum.row].push_back({cocycle_, std::move(value)});
  }
  ++cocycle_;
}

std::vector<Row> component_numbers(const Graph& graph) {
  UnionFind components(graph.vertex_count());
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    for (const Vertex w : graph.neighbours(v)) components.unite(v, w);
  }
  std::vector<Row> numbers(graph.vertex_count());
  Row count = 0;
  for (Vertex v = 0; v < graph.vertex_count(); ++v)
    numbers[v] = components.find(v) == v ? count++ : numbers[components.find(v)];
  return numbers;
}

void check_cycle(const Graph& graph, unsigned degree, Scalar field, const std::vector<WrittenTerm>& chain,
                 const VertexNames& names) {
  CellReader reader;
  std::map<Solid, Integer> boundary;
  const auto add = [&](const Solid& face, const Integer& value) {
    boundary[face] = residue_from_zero(boundary[face] + value, field);
  };
  for (const WrittenTerm& term : chain) {
    check_cell(graph, degree, term.cell, names);
    if (degree == 1) {
      add(padded<Solid>(Cell(term.cell).first(1)), -term.coefficient);
      add(padded<Solid>(Cell(term.cell).last(1)), term.coefficient);
    }
    for (const Polygon& face : faces_of_cell(degree, term.cell)) {
      for (const NamedCell& named : reader.read(degree - 1, corners(face)))
        add(named.name, term.coefficient * named.coefficient);
    }
  }
  for (const auto& [face, value] : boundary) {
    if (value.is_zero()) continue;
    fail(ExitStatus::bad_input, "the chain is no cycle: its boundary has {} with the coefficient {}",
         cell_text(corners(face), names), value.text());
  }
}

IntegerColumn class_of_vertices(const Graph& graph, Scalar field, const std::vector<WrittenTerm>& chain) {
  const std::vector<Row> components = component_numbers(graph);
  std::vector<IntegerEntry> entries;
  entries.reserve(chain.size());
  for (const WrittenTerm& term : chain) entries.push_back({components[term.cell[0]], term.coefficient});
  IntegerColumn column = collected(std::move(entries));
  for (IntegerEntry& entry : column) entry.value = residue_from_zero(entry.value, field);
  std::erase_if(column, [](const IntegerEntry& entry) { return entry.value.is_zero(); });
  return column;
}

}  // namespace dhom::detail::topology
