// Fundamental groups, maps, local homology and constructions.
#include "dhom/method.hpp"
#include "dhom/topology_on.hpp"
#include "graph/families.hpp"
#include "python/watch.hpp"
#include "topology/constructions/objects.hpp"
#include "topology/constructions/operations.hpp"
#include "topology/group/text.hpp"
#include "topology/local/local.hpp"
#include "topology/maps/induced_map.hpp"

namespace dhom::detail::python {
namespace {

/// Cells with their coefficients in decimal.
using DecimalTerms = std::vector<std::pair<std::vector<Vertex>, std::string>>;
using VertexList = std::vector<Vertex>;

/// `name_of` is a function of Python's, so this needs the interpreter's lock.
topology::VertexNames names_from(const py::function& name_of) {
  return [&name_of](Vertex v) { return name_of(v).cast<std::string>(); };
}

dhom::Chain chain_from(const DecimalTerms& terms) {
  dhom::Chain chain;
  for (const auto& [cell, coefficient] : terms) chain.push_back({cell, 0, coefficient});
  return chain;
}

py::list coordinates_of(const HomologyClass& found) {
  py::list coordinates;
  for (const auto& [generator, word, decimal] : found)
    coordinates.append(py::make_tuple(generator, decimal.empty() ? py::cast(word) : py::cast(decimal)));
  return coordinates;
}

py::list groups_of_graph(const Graph& graph, std::optional<Vertex> base, const Watch& watch) {
  py::list groups;
  const auto present = [graph, base](Cluster& alone) {
    return public_groups(topology::fundamental_group(alone, graph, base));
  };
  for (const FundamentalGroup& group : watched(watch, present))
    groups.append(py::make_tuple(group.base, group.loops, group.relators, group.evidently));
  return groups;
}

py::tuple local_table_of(const Graph& graph, const Options& options, const Watch& watch) {
  const auto table = watched(watch, [graph, options, only_root_has_it = watch.communicator](Cluster& cluster) {
    Graph own = graph;
    if (only_root_has_it) broadcast_graph(cluster, own);
    return topology::local_homology(cluster, own, engine_of(options));
  });
  py::list torsion;
  for (const topology::LocalFactor& factor : table.torsion)
    torsion.append(py::make_tuple(factor.vertex, factor.degree, factor.order));
  return py::make_tuple(bytes_of(table.betti), torsion);
}

py::tuple map_of_graphs(const Graph& source, const Graph& target, const VertexList& images, const Options& options,
                        const Watch& watch) {
  const InducedMap map =
      watched(watch, [=](Cluster& cluster) { return induced_map_on(cluster, source, target, images, options); });
  py::list degrees;
  for (const std::vector<HomologyClass>& columns : map.columns) {
    py::list matrix;
    for (const HomologyClass& column : columns) matrix.append(coordinates_of(column));
    degrees.append(matrix);
  }
  return py::make_tuple(map.ranks, degrees, tuple_of_homology(map.source), tuple_of_homology(map.target));
}

py::list class_of_cycle(const Graph& graph, std::uint64_t field, unsigned degree,
                        const std::vector<std::pair<DecimalTerms, std::string>>& cocycles, const DecimalTerms& cycle,
                        const py::function& name_of) {
  std::vector<Generator> basis;
  basis.reserve(cocycles.size());
  for (const auto& [terms, order] : cocycles) basis.push_back({{}, chain_from(terms), order});
  return coordinates_of(class_in_basis(graph, field, degree, basis, chain_from(cycle), names_from(name_of)));
}

/// `build` takes a context and the arguments, and may be long.
template <class... Arguments>
void bind_family(py::module_& module, const char* name, families::ObjectGraph (*build)(Context&, Arguments...)) {
  module.def(name, [build](Arguments... arguments, const Watch& watch) {
    families::ObjectGraph found = watched(watch, [=](Cluster& alone) { return build(alone.context(), arguments...); });
    return std::pair(std::move(found.graph), std::move(found.objects));
  });
}

families::ObjectGraph boundary_of_grid(Context& context, std::vector<std::uint64_t> sides) {  // NOLINT(performance-*)
  return families::grid_boundary(context, sides);
}

void bind_constructions(py::module_& module) {
  module.def("cycle", families::cycle);
  module.def("path", families::path);
  module.def("complete", families::complete);
  module.def("hypercube", families::hypercube);
  module.def("greene_sphere", families::greene_sphere);
  module.def("box_product", families::box_product);
  module.def("strong_product", families::strong_product);
  module.def("disjoint_union", families::disjoint_union);
  module.def("join", families::join);
  module.def("cone", families::cone);
  module.def("suspension", families::suspension);
  module.def("mapping_cylinder",
             [](const Graph& source, const Graph& target, const VertexList& images, std::uint64_t length) {
               return families::mapping_cylinder(source, target, images, length);
             });
  module.def("power", [](const Graph& graph, std::uint64_t steps, const Watch& watch) {
    return watched(watch, [=](Cluster& alone) { return families::power(alone.context(), graph, steps); });
  });
  module.def("quotient", [](const Graph& graph, const VertexList& partners) {
    families::Quotient found = families::quotient(graph, partners);
    return py::make_tuple(std::move(found.graph), found.images, found.representatives);
  });
  bind_family(module, "kneser", families::kneser);
  bind_family(module, "johnson", families::johnson);
  bind_family(module, "folded_cube", families::folded_cube);
  bind_family(module, "cayley", families::cayley);
  bind_family(module, "permutahedron", families::permutahedron);
  bind_family(module, "associahedron", families::associahedron);
  bind_family(module, "grid_boundary", boundary_of_grid);
  bind_family(module, "face_poset", families::face_poset);
}

}  // namespace

void bind_topology(py::module_& module) {
  module.def("fundamental_groups", groups_of_graph);
  module.def("group_program",
             [](const std::string& name, std::uint64_t generators, const std::vector<topology::GroupWord>& relators) {
               return topology::group_program(name, generators, relators);
             });
  module.def("relator_text", topology::relator_text);
  module.def("local_homology", local_table_of);
  module.def("check_graph_map", [](const Graph& source, const Graph& target, const VertexList& images,
                                   const py::function& source_name, const py::function& target_name) {
    topology::check_graph_map(source, target, images, names_from(source_name), names_from(target_name));
  });
  module.def("induced_map", map_of_graphs);
  module.def("class_of", class_of_cycle);
  bind_constructions(module);
}

}  // namespace dhom::detail::python
