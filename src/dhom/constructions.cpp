#include "dhom/constructions.hpp"

#include <unordered_set>

#include "dhom/access.hpp"
#include "graph/families.hpp"
#include "topology/constructions/labels.hpp"
#include "topology/constructions/operations.hpp"
#include "topology/maps/induced_map.hpp"

namespace dhom {

LabelledGraph::LabelledGraph(Graph unlabelled, std::vector<std::string> names)
    : graph(std::move(unlabelled)), labels(std::move(names)) {
  if (labels.empty()) labels = detail::families::names_of({}, static_cast<Vertex>(graph.vertex_count()));
  const std::unordered_set<std::string_view> distinct(labels.begin(), labels.end());
  if (labels.size() != graph.vertex_count() || distinct.size() != labels.size())
    throw std::invalid_argument("each vertex needs a label of its own");
}

namespace constructions {
namespace {

namespace families = detail::families;
using detail::Access;
using detail::Context;

Graph built(const std::function<detail::Graph(Context&)>& build) {
  detail::Graph lists;
  detail::run_controlled({}, nullptr, [&](detail::Cluster& alone) { lists = build(alone.context()); });
  return Access::graph_of(std::move(lists));
}

LabelledGraph of_objects(const std::function<families::ObjectGraph(Context&)>& build,
                         const std::function<families::Names(const std::vector<families::Object>&)>& names_of) {
  families::ObjectGraph found;
  const Graph graph = built([&](Context& context) { return (found = build(context)).graph; });
  return {graph, names_of(found.objects)};
}

families::Names numbered_subsets(const std::vector<families::Object>& subsets) {
  return families::subset_names(subsets);
}

const detail::Graph& lists_in(const LabelledGraph& graph) {
  if (graph.labels.size() != graph.graph.vertex_count()) throw std::invalid_argument("each vertex needs one label");
  return Access::lists_of(graph.graph);
}

LabelledGraph combined(const LabelledGraph& left, const LabelledGraph& right,
                       detail::Graph (*combine)(const detail::Graph&, const detail::Graph&),
                       families::Names (*names_of)(const families::Names&, const families::Names&)) {
  const Graph graph = built([&](Context&) { return combine(lists_in(left), lists_in(right)); });
  return {graph, names_of(left.labels, right.labels)};
}

}  // namespace

Graph cycle(std::uint64_t vertices) {
  return built([&](Context&) { return families::cycle(vertices); });
}

Graph path(std::uint64_t vertices) {
  return built([&](Context&) { return families::path(vertices); });
}

Graph complete(std::uint64_t vertices) {
  return built([&](Context&) { return families::complete(vertices); });
}

Graph hypercube(std::uint64_t dimension) {
  return built([&](Context&) { return families::hypercube(dimension); });
}

Graph torus(const std::vector<std::uint64_t>& sides) {
  return built([&](Context&) { return families::torus(sides); });
}

Graph greene_sphere(std::uint64_t equator) {
  return built([&](Context&) { return families::greene_sphere(equator); });
}

LabelledGraph kneser(std::uint64_t elements, std::uint64_t size) {
  return of_objects([&](Context& context) { return families::kneser(context, elements, size); }, numbered_subsets);
}

LabelledGraph johnson(std::uint64_t elements, std::uint64_t size) {
  return of_objects([&](Context& context) { return families::johnson(context, elements, size); }, numbered_subsets);
}

LabelledGraph folded_cube(std::uint64_t dimension) {
  return of_objects([&](Context& context) { return families::folded_cube(context, dimension); }, families::point_names);
}

LabelledGraph cayley(const std::vector<std::vector<Vertex>>& generators) {
  return of_objects([&](Context& context) { return families::cayley(context, generators); },
                    families::permutation_names);
}

LabelledGraph permutahedron(std::uint64_t letters) {
  return of_objects([&](Context& context) { return families::permutahedron(context, letters); },
                    families::permutation_names);
}

LabelledGraph associahedron(std::uint64_t dimension) {
  return of_objects([&](Context& context) { return families::associahedron(context, dimension); },
                    families::diagonal_names);
}

LabelledGraph grid_boundary(const std::vector<std::uint64_t>& sides) {
  return of_objects([&](Context& context) { return families::grid_boundary(context, sides); }, families::point_names);
}

LabelledGraph face_poset(const std::vector<std::vector<Vertex>>& facets) {
  // The complex's vertices keep their own numbers.
  return of_objects([&](Context& context) { return families::face_poset(context, facets); },
                    [](const std::vector<families::Object>& faces) {
                      return families::subset_names(faces, [](Vertex v) { return std::to_string(v); });
                    });
}

LabelledGraph box_product(const LabelledGraph& left, const LabelledGraph& right) {
  return combined(left, right, families::box_product, families::pair_names);
}

LabelledGraph strong_product(const LabelledGraph& left, const LabelledGraph& right) {
  return combined(left, right, families::strong_product, families::pair_names);
}

LabelledGraph disjoint_union(const LabelledGraph& left, const LabelledGraph& right) {
  return combined(left, right, families::disjoint_union, families::side_names);
}

LabelledGraph join(const LabelledGraph& left, const LabelledGraph& right) {
  return combined(left, right, families::join, families::side_names);
}

LabelledGraph cone(const LabelledGraph& graph, std::uint64_t length) {
  const Graph result = built([&](Context&) { return families::cone(lists_in(graph), length); });
  return {result, families::layer_names(graph.labels, length, {"apex"})};
}

LabelledGraph suspension(const LabelledGraph& graph, std::uint64_t length) {
  const Graph result = built([&](Context&) { return families::suspension(lists_in(graph), length); });
  return {result, families::layer_names(graph.labels, length - 1, {"north", "south"})};
}

LabelledGraph mapping_cylinder(const LabelledGraph& source, const LabelledGraph& target, const Images& map,
                               std::uint64_t length) {
  const Graph result = built([&](Context&) {
    detail::topology::check_graph_map(
        lists_in(source), lists_in(target), map, [&](Vertex v) { return source.labels[v]; },
        [&](Vertex v) { return target.labels[v]; });
    return families::mapping_cylinder(lists_in(source), lists_in(target), map, length);
  });
  return {result, families::cylinder_names(source.labels, target.labels, length)};
}

LabelledGraph power(const LabelledGraph& graph, std::uint64_t steps) {
  return {built([&](Context& context) { return families::power(context, lists_in(graph), steps); }), graph.labels};
}

Quotient quotient(const LabelledGraph& graph, const Images& partners) {
  families::Quotient found;
  const Graph result = built([&](Context&) { return (found = families::quotient(lists_in(graph), partners)).graph; });
  families::Names names;
  for (const Vertex v : found.representatives) names.push_back(graph.labels[v]);
  return {{result, std::move(names)}, std::move(found.images)};
}

}  // namespace constructions
}  // namespace dhom
