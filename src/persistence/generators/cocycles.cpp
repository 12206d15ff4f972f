#include "persistence/generators/cocycles.hpp"

#include <algorithm>

namespace dhom::detail::barcodes {
namespace {

/// The value of the wedge a–centre–b, where a < b.
struct WedgeScalar {
  Vertex a;
  Vertex b;
  Vertex centre;
  Scalar scalar;
};

/// Adds the cells that belong to the diagonal ab: the squares in which a is least, and the triangles in which b is
/// greatest too. `scalars` is by centre; for a triangle, a itself is the centre of the side ab.
void add_cells_across(const PrimeField& field, Vertex a, Vertex b, std::span<const Vertex> centres,
                      std::span<const Scalar> scalars, std::vector<PolygonTerm>& chain) {
  for (const Vertex x : centres) {
    if (scalars[x] == 0) continue;
    for (const Vertex y : centres) {
      const Scalar scalar = field.add(scalars[x], field.negate(scalars[y]));
      if (scalar == 0 || (scalars[y] != 0 && y < x)) continue;
      if (x != a && y != a) {
        chain.push_back({{a, x, b, y}, scalar});
      } else if (std::max(x, y) < b) {
        chain.push_back({x == a ? Polygon{a, b, y, no_vertex} : Polygon{a, x, b, no_vertex}, scalar});
      }
    }
  }
}

}  // namespace

std::vector<PolygonTerm> cocycle_on_cells(const BarcodeJob& job, const GrowingGraph& graph, const WedgeTable& table,
                                          std::span<const Scalar> form, std::uint32_t edge_count) {
  const PrimeField field(job.options.field);
  std::vector<std::uint32_t> degrees(job.vertex_count, 0);
  for (const ValuedEdge& edge : job.edges.first(edge_count)) {
    ++degrees[edge.first];
    ++degrees[edge.second];
  }
  const auto are_adjacent = [&](Vertex a, Vertex b) { return graph.find_position(a, b) <= degrees[a]; };
  std::vector<WedgeScalar> wedges;
  table.for_each([&](Vertex a, Vertex centre, Vertex b, Value value) {
    const Scalar scalar = evaluate(field, form, value);
    if (scalar == 0 || !are_adjacent(centre, a) || !are_adjacent(centre, b)) return;
    wedges.push_back({std::min(a, b), std::max(a, b), centre, a < b ? scalar : field.negate(scalar)});
  });
  std::ranges::sort(wedges, {}, [](const WedgeScalar& wedge) { return std::uint64_t{wedge.a} << 32 | wedge.b; });

  std::vector<PolygonTerm> chain;
  std::vector<Scalar> scalars(job.vertex_count, 0);
  std::vector<Vertex> centres;
  for (std::size_t first = 0, last = 0; first < wedges.size(); first = last) {
    const Vertex a = wedges[first].a;
    const Vertex b = wedges[first].b;
    for (; last < wedges.size() && wedges[last].a == a && wedges[last].b == b; ++last) {
      scalars[wedges[last].centre] = wedges[last].scalar;
    }
    centres.clear();
    for (const Vertex x : graph.neighbours(a).first(degrees[a] + 1)) {
      if (x >= a && x != b && are_adjacent(b, x)) centres.push_back(x);
    }
    add_cells_across(field, a, b, centres, scalars, chain);
    for (std::size_t i = first; i < last; ++i) scalars[wedges[i].centre] = 0;
  }
  return chain;
}

}  // namespace dhom::detail::barcodes
