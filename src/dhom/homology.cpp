#include <algorithm>

#include "cellular/small_graph.hpp"
#include "dhom/homology_on.hpp"
#include "dhom/method.hpp"
#include "support/version.hpp"

namespace dhom {
namespace detail {
namespace {

Method method_of(const Options& options) {
  Method method{.cubical = options.method == dhom::Method::cubical, .max_degree = options.max_degree};
  method.pipeline.field = options.field == the_integers ? the_integers : PrimeField(options.field).characteristic();
  method.pipeline.seed = options.seed;
  if (options.generators) method.pipeline.generators = ~std::uint64_t{0};
  if (method.cubical && options.field == the_integers) fail(ExitStatus::bad_input, "{}", why_cubical_needs_a_field);
  if (method.cubical && options.generators) fail(ExitStatus::bad_input, "the cubical method finds no generators");
  if (!method.cubical && options.max_degree > 3) {
    fail(ExitStatus::bad_input, "the basic shapes stop short of degree {}; the cubical method goes further",
         options.max_degree);
  }
  if (!method.cubical) method.max_degree = std::max(options.max_degree, 2U);
  return method;
}

dhom::Homology public_homology(const Answer& answer, unsigned max_degree) {
  dhom::Homology result{
      .betti = answer.betti, .field = answer.field, .triangles = answer.triangles, .squares = answer.squares};
  result.betti.resize(std::size_t{max_degree} + 1);
  result.torsion = answer.torsion;
  if (answer.field == the_integers) result.torsion.resize(result.betti.size());
  return result;
}

std::vector<Generator> public_generators(const DualBases& bases) {
  std::vector<Generator> generators;
  const IntegerCodes* const codes = bases.orders.empty() ? nullptr : &bases.codes;
  for (std::size_t i = 0; i < bases.cycles.size(); ++i) {
    generators.push_back({public_chain(bases.cycles[i], codes), public_chain(bases.cocycles[i], codes),
                          codes != nullptr ? bases.orders[i].text() : ""});
  }
  return generators;
}

}  // namespace

dhom::Homology homology_on(Cluster& cluster, const Graph& graph, const Options& options, KeptSolver* kept) {
  const Method method = method_of(options);
  if (graph.vertex_count() <= 64 && !options.generators) {
    KeptSolver own = kept != nullptr ? std::exchange(*kept, {}) : KeptSolver();  // one that throws is not kept
    if (!own.solver || own.method_hash != method.hash()) own = {method.hash(), method.small_solver()};
    const std::optional<Answer> answer = own.solver ? own.solver->solve(graph) : std::nullopt;
    if (kept != nullptr) *kept = std::move(own);
    if (answer) return public_homology(*answer, options.max_degree);
  }
  const Report report = method.apply(cluster, graph);
  dhom::Homology result = public_homology(report, options.max_degree);
  for (unsigned degree = 0; report.generators && degree <= options.max_degree; ++degree)
    result.generators.push_back(public_generators(report.generators->at(degree)));
  return result;
}

}  // namespace detail

Homology homology(const Graph& graph, const Options& options) {
  Homology result;
  detail::run_controlled(
      options.control, nullptr,
      [&](detail::Cluster& cluster) {
        result = detail::homology_on(cluster, detail::Access::lists_of(graph), options);
      },
      options.threads);
  return result;
}

const char* version() { return detail::version(); }

}  // namespace dhom
