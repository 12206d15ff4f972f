#include "verify/solids/solids.hpp"

#include <algorithm>

#include "graph/report.hpp"
#include "shapes/four_shapes.hpp"
#include "verify/cochains.hpp"
#include "verify/solids/solid_cocycles.hpp"
#include "verify/sparse_vector.hpp"

namespace dhom::detail::verify {
namespace {

bool is_copy_of_a_shape(const Solid& cell, const Graph& graph) {
  const std::span vertices = corners(cell);
  if (vertices.size() < 4 || std::ranges::count(cell, no_vertex) + std::ssize(vertices) != std::ssize(cell))
    return false;
  if (std::ranges::any_of(vertices, [&](Vertex v) { return std::ranges::count(vertices, v) > 1; })) return false;
  return std::ranges::all_of(faces_of(cell), [&](const Polygon& face) {
    const std::span walk = corners(face);
    bool is_closed_walk = true;
    for (std::size_t i = 0; i < walk.size(); ++i)
      is_closed_walk &= graph.adjacent(walk[i], walk[(i + 1) % walk.size()]);
    return is_closed_walk;
  });
}

void check_solids(const Subject& subject, std::string_view kind, const std::vector<Chain>& chains) {
  for (std::size_t i = 0; i < chains.size(); ++i) {
    for (const ChainTerm& term : chains[i]) {
      if (is_copy_of_a_shape(padded<Solid>(term.cell), subject.graph)) continue;
      subject.refute(fmt::format("{} {} of degree 3 has the cell {}, which is no copy of a basic shape in the graph",
                                 kind, i, subject.text(term.cell)));
    }
  }
}

void check_solid_cycles(const Subject& subject, const std::vector<Chain>& cycles) {
  for (std::size_t i = 0; i < cycles.size(); ++i) {
    Vector<Polygon> boundary;
    for (const auto& [cell, coefficient] : cycles[i]) {
      for (const Polygon& walk : faces_of(padded<Solid>(cell))) {
        const auto [face, is_reversed] = standard_form(walk);
        add(boundary, face, is_reversed ? subject.field - coefficient : coefficient, subject.field);
      }
    }
    if (boundary.empty()) continue;
    subject.refute(fmt::format("cycle {} of degree 3 is not a cycle: its boundary has the coefficient {} on {}", i,
                               boundary.begin()->second, subject.text(corners(boundary.begin()->first))));
  }
}

}  // namespace

Finding check_solid_certificate(Cluster& cluster, const Subject& subject, const DualBases& bases) {
  if (subject.field == the_integers || !basic_four_shapes_are_universal(subject.field))
    subject.refute("cycles of degree 3 need a field over which the basic 4-shapes are universal");
  if (bases.cycles.size() != bases.cocycles.size())
    subject.refute(fmt::format("degree 3 has {} cycles but {} cocycles", bases.cycles.size(), bases.cocycles.size()));
  check_solids(subject, "cycle", bases.cycles);
  check_solids(subject, "cocycle", bases.cocycles);
  check_solid_cycles(subject, bases.cycles);

  const SolidCochains cocycles(bases.cocycles, subject.field);
  const bool is_dual = check_pairing(subject, 3, bases.cycles.size(), [&](std::size_t cycle) {
    Vector<std::size_t> row;
    for (const ChainTerm& term : bases.cycles[cycle]) {
      cocycles.for_each_value(padded<Solid>(term.cell), [&](std::size_t cocycle, std::uint64_t value) {
        add(row, cocycle, value * term.coefficient, subject.field);
      });
    }
    return row;
  });
  check_solid_cocycles(cluster, subject, cocycles);
  return {bases.cycles.size(), cocycles.support().size(), is_dual};
}

}  // namespace dhom::detail::verify
