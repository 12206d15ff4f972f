#include "dhom/homology_on.hpp"
#include "dhom/method.hpp"
#include "dhom/topology_on.hpp"
#include "support/words.hpp"
#include "topology/group/text.hpp"
#include "topology/local/local.hpp"
#include "topology/maps/induced_map.hpp"

namespace dhom {
namespace detail {
namespace {

std::string vertex_number(Vertex v) { return std::to_string(v); }

Integer whole_of(std::int64_t word, const std::string& decimal) {
  if (decimal.empty()) return word == INT64_MIN ? Integer(word + 1) - 1 : Integer(word);
  const std::optional<Integer> value = Integer::parse(decimal);
  if (!value) fail(ExitStatus::bad_input, "{} is no integer", cited(decimal));
  return *value;
}

HomologyClass public_class(const IntegerColumn& column) {
  HomologyClass coordinates;
  for (const auto& [row, value] : column)
    coordinates.push_back({row, value.is_word() ? value.word() : 0, value.is_word() ? "" : value.text()});
  return coordinates;
}

dhom::Homology end_of_map(Report& report, unsigned max_degree, bool with_chains) {
  dhom::Homology end = public_homology(report);
  end.betti.resize(std::size_t{max_degree} + 1);
  if (report.field == the_integers) end.torsion.resize(end.betti.size());
  for (unsigned degree = 0; with_chains && report.generators && degree <= max_degree; ++degree)
    end.generators.push_back(public_generators(report.generators->at(degree)));
  return end;
}

std::vector<dhom::FundamentalGroup> groups_at(const dhom::Graph& graph, std::optional<Vertex> base,
                                              const Control& control) {
  std::vector<dhom::FundamentalGroup> groups;
  run_controlled(control, nullptr, [&](Cluster& alone) {
    groups = public_groups(topology::fundamental_group(alone, Access::lists_of(graph), base));
  });
  return groups;
}

}  // namespace

topology::Engine engine_of(const Options& options) {
  if (options.max_degree > 3)
    fail(ExitStatus::bad_input, "maps and local homology go up to degree 3, not {}", options.max_degree);
  if (options.method != dhom::Method::shapes || options.relative || options.null != 0)
    fail(ExitStatus::bad_input, "maps and local homology take no other method, no subgraph and no null model");
  Method method{.max_degree = options.max_degree};
  method.pipeline.field = checked_ring(options.field);
  method.pipeline.seed = options.seed;
  return {method.pipeline.field, options.max_degree, [method](Cluster& cluster, const Graph& graph, bool has_bases) {
            Method own = method;
            if (has_bases) own.pipeline.generators = every_generator;
            return own.apply(cluster, graph);
          }};
}

std::vector<dhom::FundamentalGroup> public_groups(const topology::Presentation& presentation) {
  std::vector<dhom::FundamentalGroup> groups;
  for (topology::Presentation& part : presentation.split()) {
    std::string evidently = topology::evident_group(part.loops.size(), part.relators);
    groups.push_back({part.components[0].base, std::move(part.loops), std::move(part.relators), std::move(evidently)});
  }
  return groups;
}

dhom::LocalHomology local_homology_on(Cluster& cluster, const Graph& graph, const Options& options) {
  if (options.generators) fail(ExitStatus::bad_input, "local homology has no generators");
  const topology::LocalTable table = topology::local_homology(cluster, graph, engine_of(options));
  dhom::LocalHomology result;
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    result.betti.emplace_back(table.at(v).begin(), table.at(v).end());
    if (options.field == the_integers) result.torsion.emplace_back(table.degrees);
  }
  for (const topology::LocalFactor& factor : table.torsion)
    result.torsion[factor.vertex][factor.degree].push_back(factor.order);
  return result;
}

dhom::InducedMap induced_map_on(Cluster& cluster, const Graph& source, const Graph& target,
                                std::span<const Vertex> images, const Options& options) {
  const topology::Engine engine = engine_of(options);
  if (cluster.is_root()) topology::check_graph_map(source, target, images, vertex_number, vertex_number);
  topology::MapMatrices map = topology::induced_map(cluster, source, target, images, engine);
  dhom::InducedMap result{.ranks = map.ranks,
                          .source = end_of_map(map.source, options.max_degree, options.generators),
                          .target = end_of_map(map.target, options.max_degree, options.generators)};
  for (const IntegerMatrix& matrix : map.matrices) {
    std::vector<HomologyClass>& columns = result.columns.emplace_back();
    for (const IntegerColumn& column : matrix.columns) columns.push_back(public_class(column));
  }
  return result;
}

HomologyClass class_in_basis(const Graph& graph, std::uint64_t field, unsigned degree,
                             const std::vector<Generator>& basis, const dhom::Chain& cycle,
                             const topology::VertexNames& names) {
  const Scalar ring = checked_ring(field);
  std::vector<topology::WrittenTerm> terms;
  for (const dhom::Term& term : cycle) terms.push_back({term.cell, whole_of(term.coefficient, term.large_coefficient)});
  topology::check_cycle(graph, degree, ring, terms, names);
  if (degree == 0) return public_class(topology::class_of_vertices(graph, ring, terms));

  topology::CycleClasses classes(degree, ring, 1);
  for (const topology::WrittenTerm& term : terms) classes.add_to_cycle(0, term.cell, term.coefficient);
  for (const Generator& generator : basis) {
    for (const dhom::Term& term : generator.cocycle) {
      if (!topology::is_cell_size(degree, term.cell.size()))
        fail(ExitStatus::bad_input, "a cocycle of degree {} has a cell of {} vertices", degree, term.cell.size());
      classes.add_to_cocycle(term.cell, whole_of(term.coefficient, term.large_coefficient));
    }
    classes.end_cocycle(whole_of(0, generator.order));
  }
  return public_class(classes.take()[0]);
}

}  // namespace detail

std::string FundamentalGroup::program(std::string_view system) const {
  std::string text;
  detail::run_controlled({}, nullptr, [&](detail::Cluster& /*alone*/) {
    text = detail::topology::group_program(system, loops.size(), relators);
  });
  return text;
}

FundamentalGroup fundamental_group(const Graph& graph, Vertex base, const Control& control) {
  return std::move(detail::groups_at(graph, base, control).at(0));
}

std::vector<FundamentalGroup> fundamental_groups(const Graph& graph, const Control& control) {
  return detail::groups_at(graph, std::nullopt, control);
}

LocalHomology local_homology(const Graph& graph, const Options& options) {
  LocalHomology result;
  detail::run_controlled(
      options.control, nullptr,
      [&](detail::Cluster& cluster) {
        result = detail::local_homology_on(cluster, detail::Access::lists_of(graph), options);
      },
      options.threads);
  return result;
}

HomologyClass class_of(const Graph& graph, const Homology& homology, unsigned degree, const Chain& cycle) {
  if (degree > 3 || degree >= homology.generators.size())
    throw std::invalid_argument(fmt::format("the homology has no generators of degree {}", degree));
  HomologyClass result;
  detail::run_controlled({}, nullptr, [&](detail::Cluster& /*alone*/) {
    result = detail::class_in_basis(detail::Access::lists_of(graph), homology.field, degree,
                                    homology.generators[degree], cycle, detail::vertex_number);
  });
  return result;
}

InducedMap induced_map(const Graph& source, const Graph& target, const std::vector<Vertex>& images,
                       const Options& options) {
  InducedMap result;
  detail::run_controlled(
      options.control, nullptr,
      [&](detail::Cluster& cluster) {
        result = detail::induced_map_on(cluster, detail::Access::lists_of(source), detail::Access::lists_of(target),
                                        images, options);
      },
      options.threads);
  return result;
}

}  // namespace dhom
