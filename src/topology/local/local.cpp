#include "topology/local/local.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_set>

#include "cluster/host_gather.hpp"
#include "cluster/threads.hpp"
#include "graph/subgraph.hpp"
#include "prepare/counting.hpp"
#include "support/words.hpp"
#include "topology/cone.hpp"
#include "topology/local/link_homology.hpp"

namespace dhom::detail::topology {
namespace {

/// The bit rows of a link grow with the square of this.
constexpr Vertex most_spokes_in_bits = 1 << 14;

std::vector<Vertex> ball_around(const Graph& graph, Vertex centre, unsigned radius) {
  std::vector<Vertex> ball = {centre};
  std::unordered_set<Vertex> seen = {centre};
  std::size_t next = 0;
  for (unsigned step = 0; step < radius; ++step) {
    for (const std::size_t end = ball.size(); next < end; ++next) {
      for (const Vertex w : graph.neighbours(ball[next])) {
        if (seen.insert(w).second) ball.push_back(w);
      }
    }
  }
  std::sort(ball.begin(), ball.end());
  return ball;
}

/// Each worker's factors come as lines of text, since they have any size.
std::vector<LocalFactor> gather_factors(Cluster& workers, const std::string& own) {
  const std::vector<char> all = workers.all_gather(std::vector<char>(own.begin(), own.end())).values;
  std::vector<LocalFactor> factors;
  for (std::string_view text(all.data(), all.size()); !text.empty();) {
    const std::vector<std::string_view> words = words_of(take_line(text));
    factors.push_back({static_cast<Vertex>(count_in(words[0]).value_or(0)),
                       static_cast<unsigned>(count_in(words[1]).value_or(0)), std::string(words[2])});
  }
  std::stable_sort(factors.begin(), factors.end(),
                   [](const LocalFactor& a, const LocalFactor& b) { return a.vertex < b.vertex; });
  return factors;
}

/// Dealt in turn by falling degree, the vertices give each worker about the same work.
std::vector<Vertex> own_vertices(Cluster& workers, const Graph& graph) {
  const auto order = host_array_by_leader<Vertex>(workers, graph.vertex_count(), [&](std::span<Vertex> all) {
    std::iota(all.begin(), all.end(), 0);
    if (!workers.is_alone()) std::ranges::stable_sort(all, std::greater(), [&](Vertex v) { return graph.degree(v); });
  });
  std::vector<Vertex> own;
  for (std::size_t i = 0; i < order.size(); ++i) {
    if (workers.is_dealt(i)) own.push_back(order[i]);
  }
  std::sort(own.begin(), own.end());
  return own;
}

/// Collective. The workers' rows by vertex, for those that want them.
std::vector<std::uint64_t> gather_rows(Cluster& workers, std::span<const Vertex> own, std::vector<std::uint64_t> rows,
                                       std::size_t width, bool wants_rows) {
  if (workers.is_alone()) return rows;
  const HostArray<Vertex> vertices = gather_on_hosts(workers, own);
  const HostArray<std::uint64_t> all = gather_on_hosts<std::uint64_t>(workers, rows);
  rows.assign(wants_rows ? all.size() : 0, 0);
  for (std::size_t at = 0; at < rows.size(); ++at) rows[vertices[at / width] * width + at % width] = all[at];
  return rows;
}

bool links_suffice(const Engine& engine) {
  return engine.max_degree < 2 || (engine.max_degree == 2 && engine.field != the_integers);
}

LocalTable fill_table(Cluster& workers, const Graph& graph, const Engine& engine, bool is_caller) {
  Context& context = workers.context();
  const PhaseScope phase(context, Phase::enumerate);
  LocalTable table{.degrees = std::size_t{engine.max_degree} + 1};
  std::string factors;
  LinkHomology links(context, graph, engine.field == the_integers ? 2 : engine.field, hashes_marks(workers, graph));
  const std::vector<Vertex> own = own_vertices(workers, graph);
  std::vector<std::uint64_t> rows(own.size() * table.degrees);
  for (std::size_t done = 0; done < own.size(); ++done) {
    const Vertex v = own[done];
    const bool is_link = links_suffice(engine) && (engine.max_degree < 2 || graph.degree(v) <= most_spokes_in_bits);
    if (done % 64 == 0 || graph.degree(v) > 64 || !is_link)
      context.advance("local homology", static_cast<double>(done) / static_cast<double>(own.size()));
    std::uint64_t* const row = &rows[done * table.degrees];
    if (is_link) {
      std::copy_n(links.betti_at(v, engine.max_degree == 2).begin(), table.degrees, row);
    } else if (engine.max_degree > 3 || !links.folds(v)) {
      const Answer answer = local_homology_by_cone(context, graph, v, engine);
      std::copy_n(answer.betti.begin(), table.degrees, row);
      for (std::size_t degree = 0; degree < std::min(table.degrees, answer.torsion.size()); ++degree) {
        for (const std::string& order : answer.torsion[degree]) factors += fmt::format("{} {} {}\n", v, degree, order);
      }
    }
  }
  table.betti = gather_rows(workers, own, std::move(rows), table.degrees, is_caller);
  table.torsion = gather_factors(workers, factors);
  return table;
}

}  // namespace

Answer local_homology_by_cone(Context& context, const Graph& graph, Vertex v, const Engine& engine) {
  // A cube of dimension k through v lies within k steps of it.
  const Subgraph ball = induced(graph, ball_around(graph, v, engine.max_degree + 1));
  const auto centre =
      static_cast<Vertex>(std::lower_bound(ball.original.begin(), ball.original.end(), v) - ball.original.begin());
  GraphPart rest{.edges = ball.graph.edges()};
  std::erase_if(rest.edges, [&](const Edge& edge) { return edge.first == centre || edge.second == centre; });
  for (Vertex w = 0; w < ball.graph.vertex_count(); ++w) {
    if (w != centre) rest.vertices.push_back(w);
  }
  Context silent(&context);
  silent.threads = 1;
  silent.is_cancelled = context.is_cancelled;
  Cluster alone(silent);
  Answer answer = engine.solve(alone, with_long_cone(ball.graph, rest), false).answer();
  --answer.betti[0];
  return answer;
}

LocalTable local_homology(Cluster& cluster, const Graph& graph, const Engine& engine) {
  double paths = 0;
  for (Vertex v = 0; v < graph.vertex_count(); ++v) paths += static_cast<double>(graph.degree(v)) * graph.degree(v);
  const double seconds = links_suffice(engine) ? 4e-8 * paths : 1e-3 * graph.vertex_count() + 1e-5 * paths;
  return on_threads(cluster, seconds, [&](Cluster& workers) {
    return fill_table(workers, graph, engine, &workers.context() == &cluster.context());
  });
}

}  // namespace dhom::detail::topology
