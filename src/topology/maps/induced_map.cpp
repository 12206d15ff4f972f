#include "topology/maps/induced_map.hpp"

#include "elimination/integers/cokernel.hpp"
#include "support/narrow.hpp"
#include "topology/sparse_quotient.hpp"

namespace dhom::detail::topology {
namespace {

IntegerMatrix matrix_of_components(const Graph& source, const Graph& target, std::span<const Vertex> images) {
  const std::vector<Row> from = component_numbers(source);
  const std::vector<Row> to = component_numbers(target);
  IntegerMatrix matrix;
  for (const Row row : to) matrix.row_count = std::max(matrix.row_count, row + 1);
  for (Vertex v = 0; v < source.vertex_count(); ++v) {
    if (from[v] == matrix.columns.size()) matrix.columns.push_back({{to[images[v]], 1}});
  }
  return matrix;
}

IntegerMatrix matrix_of_cycles(Context& context, unsigned degree, Scalar field, const DualBases& from,
                               const DualBases& to, std::span<const Vertex> images) {
  const auto value_of = [&](const DualBases& bases, Scalar code) {
    return field == the_integers ? bases.codes.decode(code) : Integer(code);
  };
  CycleClasses classes(degree, field, from.cycles.size());
  for (std::size_t j = 0; j < from.cycles.size(); ++j) {
    context.poll();
    Chain image = from.cycles[j];
    image.rename(images);
    for (const ChainTerm term : image) classes.add_to_cycle(j, term.cell, value_of(from, term.coefficient));
  }
  for (std::size_t i = 0; i < to.cocycles.size(); ++i) {
    context.poll();
    for (const ChainTerm term : to.cocycles[i]) classes.add_to_cocycle(term.cell, value_of(to, term.coefficient));
    classes.end_cocycle(to.orders.empty() ? Integer() : to.orders[i]);
  }
  return {narrow<Row>(to.cocycles.size()), classes.take()};
}

std::uint64_t rank_over_field(Context& context, const IntegerMatrix& matrix, Scalar p) {
  SparseQuotient cokernel(p);
  cokernel.reset(matrix.row_count);
  std::vector<SparseQuotient::Entry> entries;
  for (const IntegerColumn& column : matrix.columns) {
    context.poll();
    entries.clear();
    for (const IntegerEntry& entry : column) entries.push_back({entry.row, residue(entry.value, p)});
    cokernel.add(entries);
  }
  return matrix.row_count - cokernel.dimension();
}

std::uint64_t rank_modulo_torsion(Context& context, IntegerMatrix matrix, const std::vector<Integer>& orders) {
  for (IntegerColumn& column : matrix.columns)
    std::erase_if(column, [&](const IntegerEntry& entry) { return !orders.empty() && !orders[entry.row].is_zero(); });
  std::erase_if(matrix.columns, [](const IntegerColumn& column) { return column.empty(); });
  return smith_form(std::move(matrix), {.poll = [&] { context.poll(); }}).rank;
}

const DualBases& bases_of(const Report& report, unsigned degree) {
  if (!report.generators) fail(ExitStatus::failure, "internal error: a map needs generators");
  return report.generators->at(degree);
}

}  // namespace

void check_graph_map(const Graph& source, const Graph& target, std::span<const Vertex> images,
                     const VertexNames& source_names, const VertexNames& target_names) {
  if (images.size() != source.vertex_count())
    fail(ExitStatus::bad_input, "the map has {} images for {} vertices", images.size(), source.vertex_count());
  for (Vertex v = 0; v < source.vertex_count(); ++v) {
    if (images[v] >= target.vertex_count())
      fail(ExitStatus::bad_input, "the vertex {} has no image in the target", source_names(v));
  }
  for (Vertex v = 0; v < source.vertex_count(); ++v) {
    for (const Vertex w : source.neighbours(v)) {
      if (w < v || images[v] == images[w] || target.adjacent(images[v], images[w])) continue;
      fail(ExitStatus::bad_input,
           "not a graph map: the edge from {} to {} goes to {} and {}, which are neither equal nor adjacent",
           source_names(v), source_names(w), target_names(images[v]), target_names(images[w]));
    }
  }
}

MapMatrices induced_map(Cluster& cluster, const Graph& source, const Graph& target, std::span<const Vertex> images,
                        const Engine& engine) {
  MapMatrices map{.source = engine.solve(cluster, source, true)};
  map.target = source == target ? map.source : engine.solve(cluster, target, true);
  if (!cluster.is_root()) return map;
  Context& context = cluster.context();
  context.advance("the map's matrices", unknown_share);
  const DualBases of_components;
  for (unsigned degree = 0; degree <= engine.max_degree; ++degree) {
    const DualBases& to = degree == 0 ? of_components : bases_of(map.target, degree);
    const IntegerMatrix& matrix = map.matrices.emplace_back(
        degree == 0 ? matrix_of_components(source, target, images)
                    : matrix_of_cycles(context, degree, engine.field, bases_of(map.source, degree), to, images));
    map.ranks.push_back(engine.field == the_integers ? rank_modulo_torsion(context, matrix, to.orders)
                                                     : rank_over_field(context, matrix, engine.field));
  }
  return map;
}

}  // namespace dhom::detail::topology
