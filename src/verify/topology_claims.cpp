#include "verify/topology_claims.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "cluster/threads.hpp"
#include "graph/subgraph.hpp"
#include "support/narrow.hpp"

namespace dhom::detail::verify {
namespace {

void require_group(const Subject& subject, const ExactGroup& claimed, const ExactGroup& found, std::string_view name) {
  const auto text = [](const ExactGroup& group) {
    return fmt::format("rank {}{}", group.rank,
                       group.torsion.empty() ? "" : fmt::format(" and torsion [{}]", comma_list(group.torsion)));
  };
  if (claimed.rank != found.rank || claimed.torsion != found.torsion)
    subject.refute(fmt::format("{} has {}, but by the result it has {}", name, text(found), text(claimed)));
}

/// Finds the vertices within some steps of a centre, in a time that does not depend on the rest of the graph.
class BallSearch {
 public:
  explicit BallSearch(const Graph& graph) : graph_(graph), is_found_(graph.vertex_count()) {}

  /// The centre is first. It stops early, once `volume` is above `most_volume`.
  std::vector<Vertex> around(Vertex centre, std::size_t radius, double most_volume = 1e300) {
    std::vector<Vertex> ball = {centre};
    is_found_[centre] = true;
    volume = 1 + graph_.degree(centre);
    for (std::size_t next = 0, step = 0; step < radius && next < ball.size(); ++step) {
      for (const std::size_t end = ball.size(); next < end && volume <= most_volume; ++next) {
        for (const Vertex w : graph_.neighbours(ball[next])) {
          if (is_found_[w]) continue;
          is_found_[w] = true;
          ball.push_back(w);
          volume += graph_.degree(w);
        }
      }
    }
    for (const Vertex v : ball) is_found_[v] = false;
    return ball;
  }

  double volume = 0;  ///< of the last ball: one more than the sum of its degrees

 private:
  const Graph& graph_;
  std::vector<bool> is_found_;
};

/// A cell of degree k through v lies within k steps of it, and the others count as zero.
std::vector<ExactGroup> local_groups(Cluster& alone, const Subject& subject, std::vector<Vertex> vertices,
                                     std::size_t degrees, double effort) {
  const Vertex v = vertices[0];
  std::sort(vertices.begin(), vertices.end());
  const Subgraph ball = induced(subject.graph, std::move(vertices));
  std::vector<Edge> edges = ball.graph.edges();
  std::erase_if(edges, [&](Edge edge) { return ball.original[edge.first] == v || ball.original[edge.second] == v; });
  Part rest{{}, Graph::from_edges(ball.graph.vertex_count(), edges)};
  for (Vertex w = 0; w < ball.graph.vertex_count(); ++w) {
    if (ball.original[w] != v) rest.vertices.push_back(w);
  }
  return exact_homology(alone, ball.graph, &rest, subject.field, static_cast<unsigned>(degrees - 1), effort);
}

/// The free module on `generators` modulo the relations, or nothing if that takes too long.
std::optional<ExactGroup> presented_group(Context& context, Scalar field, std::uint32_t generators,
                                          const std::vector<Relation>& relations, double effort) {
  Budget budget(2e10 * effort);
  try {
    const auto quotient = PresentedModule::over(field, generators, context, budget, 40'000'000);
    for (const Relation& relation : relations) quotient->add(relation);
    RelationSpan span = quotient->finish();
    return ExactGroup{generators - span.rank, std::move(span.torsion)};
  } catch (const OverBudget&) {
    return std::nullopt;
  }
}

/// Some components of a graph, with discs glued along closed walks.
class GluedGraph {
 public:
  GluedGraph(const Graph& graph, const std::vector<bool>& is_kept)
      : edges_(graph.edges()), count_(graph.vertex_count()) {
    std::erase_if(edges_, [&](Edge edge) { return !is_kept[edge.first]; });
  }

  /// Two rings lie between the walk and the centre. With one, a vertex that the walk meets twice would close a square.
  void glue_disc(std::span<const Vertex> walk) {
    const auto length = narrow<Vertex>(walk.size());
    const Vertex outer = count_;
    count_ = narrow<Vertex>(count_ + 2 * std::uint64_t{length} + 1);
    for (Vertex i = 0; i < length; ++i) {
      const Vertex here = outer + i;
      const Vertex next = outer + (i + 1) % length;
      edges_.insert(edges_.end(), {{walk[i], here}, {here, next}, {here, here + length}});
      edges_.insert(edges_.end(), {{here + length, next + length}, {here + length, count_ - 1}});
    }
  }

  [[nodiscard]] std::optional<ExactGroup> first_homology(Cluster& cluster, double effort) const {
    const auto groups = exact_homology(cluster, Graph::from_edges(count_, edges_), nullptr, the_integers, 1, effort);
    if (groups.size() < 2) return std::nullopt;
    return groups[1];
  }

 private:
  std::vector<Edge> edges_;
  Vertex count_;
};

/// Returns whether each vertex lies in a component that is presented.
std::vector<bool> check_components(const Subject& subject, const std::vector<GroupClaims>& groups) {
  const Graph& graph = subject.graph;
  std::vector<bool> is_presented(graph.vertex_count());
  BallSearch search(graph);
  for (const GroupClaims& group : groups) {
    const std::string name = "the component of " + subject.text(std::array{group.base});
    if (is_presented[group.base]) subject.refute(name + " is presented twice");
    const std::vector<Vertex> component = search.around(group.base, graph.vertex_count());
    if (component.size() != group.vertices)
      subject.refute(fmt::format("{} has {} vertices, not {}", name, component.size(), group.vertices));
    for (const Vertex v : component) is_presented[v] = true;
    for (const std::vector<Vertex>& loop : group.loops) {
      if (loop.front() != group.base || loop.back() != group.base)
        subject.refute(fmt::format("a loop in {} does not start and end at that base", name));
      for (std::size_t i = 1; i < loop.size(); ++i) {
        if (loop[i - 1] != loop[i] && !graph.adjacent(loop[i - 1], loop[i]))
          subject.refute(fmt::format("a loop has the step {}, which is no edge", subject.text({&loop[i - 1], 2})));
      }
    }
  }
  if (groups.size() != 1 && std::count(is_presented.begin(), is_presented.end(), false) > 0)
    subject.refute("a component has no presentation");
  return is_presented;
}

/// The closed walk that a word stands for, without its last vertex.
std::vector<Vertex> walk_of_word(const GroupClaims& group, const std::vector<std::int32_t>& word) {
  std::vector<Vertex> walk;
  for (const std::int32_t letter : word) {
    const std::vector<Vertex>& loop = group.loops[static_cast<std::size_t>(std::abs(letter)) - 1];
    letter > 0 ? walk.insert(walk.end(), loop.begin(), loop.end() - 1)
               : walk.insert(walk.end(), loop.rbegin(), loop.rend() - 1);
  }
  return walk;
}

/// Each vertex of the source is joined to its image. The graph retracts onto the target in one step, and the source's
/// inclusion then becomes the map.
Graph short_cylinder(const Graph& source, const Graph& target, std::span<const Vertex> images) {
  const Vertex shift = source.vertex_count();
  std::vector<Edge> edges = source.edges();
  for (const auto [u, v] : target.edges()) edges.push_back({shift + u, shift + v});
  for (Vertex v = 0; v < shift; ++v) edges.push_back({v, shift + images[v]});
  return Graph::from_edges(narrow<Vertex>(std::uint64_t{shift} + target.vertex_count()), edges);
}

}  // namespace

Verdict judge_local(Cluster& cluster, const Subject& subject, std::size_t degrees,
                    const std::function<std::vector<ExactGroup>(Vertex)>& claimed, double effort) {
  // The balls share the effort by their volumes, and none may take so much that the others go without.
  const Vertex count = subject.graph.vertex_count();
  const double most_volume = 1e7 * effort;
  const double most_each = most_volume / std::min<Vertex>(std::max<Vertex>(count, 1), 1000);
  std::vector<Vertex> chosen;
  double volume = 0;
  BallSearch sizes(subject.graph);
  for (Vertex v = 0; v < count && volume < most_volume; ++v) {
    cluster.context().poll();
    sizes.around(v, degrees, most_each);
    if (sizes.volume > most_each) continue;
    chosen.push_back(v);
    volume += sizes.volume;
  }
  const std::vector<std::uint64_t> proved = on_threads(cluster, 1e-5 * volume, [&](Cluster& workers) {
    std::vector<std::uint64_t> by_degree(degrees);
    Context silent(&workers.context());
    silent.threads = 1;
    Cluster alone(silent);
    BallSearch search(subject.graph);
    for (std::size_t i = 0; i < chosen.size(); ++i) {
      if (!workers.is_dealt(i)) continue;
      workers.context().advance("vertices", static_cast<double>(i) / static_cast<double>(chosen.size()));
      std::vector<Vertex> ball = search.around(chosen[i], degrees);
      const auto found = local_groups(alone, subject, std::move(ball), degrees, 2 * effort * search.volume / volume);
      const std::vector<ExactGroup> groups = claimed(chosen[i]);
      for (std::size_t degree = 0; degree < found.size(); ++by_degree[degree++]) {
        require_group(subject, groups[degree], found[degree],
                      fmt::format("the local H{} at {}", degree, subject.text({&chosen[i], 1})));
      }
    }
    workers.sum_each(by_degree);
    return by_degree;
  });
  Verdict verdict;
  for (std::size_t degree = 0; degree < degrees; ++degree) {
    const auto at = [&](std::uint64_t some) {
      return fmt::format("local/{}{}", degree, some == count ? "" : fmt::format(" at {} vertices", some));
    };
    if (proved[degree] > 0 || count == 0) verdict.note(at(proved[degree]), true);
    if (proved[degree] < count) verdict.note(at(count - proved[degree]), false);
    if (proved[degree] == count) ++verdict.exact_degrees;
  }
  return verdict;
}

// A disc divides H₁ by its rim's class. So the loops span H₁ if their discs leave nothing; and the relators bound if
// theirs leave a group of the same kind, since no finitely generated abelian group is a proper quotient of itself.
Verdict judge_groups(Cluster& cluster, const Subject& subject, const std::vector<GroupClaims>& groups, double effort) {
  const GluedGraph plain(subject.graph, check_components(subject, groups));
  Verdict verdict{.checked = {"components", "loops are closed walks"}};
  GluedGraph on_loops = plain;
  GluedGraph on_relators = plain;
  std::vector<Relation> relations;
  std::uint32_t generators = 0;
  double rims_left = 4e5 * effort;
  for (const GroupClaims& group : groups) {
    for (const std::vector<Vertex>& loop : group.loops) on_loops.glue_disc(std::span(loop).subspan(1));
    for (const std::vector<std::int32_t>& word : group.relators) {
      Relation& relation = relations.emplace_back();
      for (const std::int32_t letter : word) {
        const auto generator = static_cast<std::uint32_t>(std::abs(letter)) - 1;
        relation.push_back({generators + generator, letter > 0 ? 1 : -1});
        rims_left -= static_cast<double>(group.loops[generator].size());
      }
      collect_terms(relation);
      if (rims_left > 0) on_relators.glue_disc(walk_of_word(group, word));
    }
    generators += narrow<std::uint32_t>(group.loops.size());
  }
  const std::optional<ExactGroup> first = plain.first_homology(cluster, effort);
  std::optional<ExactGroup> abelianised;
  std::optional<ExactGroup> beyond_loops;
  std::optional<ExactGroup> beyond_relators;
  if (first) {
    abelianised = presented_group(cluster.context(), the_integers, generators, relations, effort);
    if (abelianised) require_group(subject, *abelianised, *first, "H1, which the abelianised group must be,");
    beyond_loops = on_loops.first_homology(cluster, effort);
    if (beyond_loops) require_group(subject, {}, *beyond_loops, "H1 modulo the loops");
    if (rims_left > 0) beyond_relators = relations.empty() ? first : on_relators.first_homology(cluster, effort);
    if (beyond_relators) require_group(subject, *first, *beyond_relators, "H1 modulo the relators");
  }
  verdict.note("the abelianised group is H1", abelianised.has_value());
  verdict.note("loops span H1", beyond_loops.has_value());
  verdict.note("relators bound", beyond_relators.has_value());
  verdict.exact_degrees = verdict.unchecked.empty() ? 2 : 1;
  verdict.note("the group beyond its abelianisation", false);
  return verdict;
}

// In the long exact sequence of the cylinder and the source, Hₖ of the pair has the rank of the map's cokernel in
// degree k, and that of its kernel in degree k − 1.
Verdict judge_map(Cluster& cluster, const Subject& subject, const Graph& target, std::span<const Vertex> images,
                  const std::vector<MapClaims>& by_degree, double effort) {
  const Graph& source = subject.graph;
  const auto last = static_cast<unsigned>(by_degree.size() - 1);
  const auto from = exact_homology(cluster, source, nullptr, subject.field, last, effort);
  const auto to = exact_homology(cluster, target, nullptr, subject.field, last, effort);
  const Graph cylinder = short_cylinder(source, target, images);
  Part end{std::vector<Vertex>(source.vertex_count()), Graph::from_edges(cylinder.vertex_count(), source.edges())};
  std::iota(end.vertices.begin(), end.vertices.end(), 0U);
  const auto known = static_cast<unsigned>(std::min(from.size(), to.size()) - 1);
  const auto of_pair = exact_homology(cluster, cylinder, &end, subject.field, known, effort);
  Verdict verdict{.exact_degrees = of_pair.size()};
  std::uint64_t kernel = 0;
  for (std::size_t degree = 0; degree <= last; ++degree) {
    const MapClaims& claims = by_degree[degree];
    if (degree <= known) {
      require_group(subject, claims.source, from[degree], fmt::format("the source's H{}", degree));
      require_group(subject, claims.target, to[degree], fmt::format("the target's H{}", degree));
    }
    verdict.note(fmt::format("shapes/{}", degree), degree <= known);
    if (subject.field == the_integers) verdict.note(fmt::format("orders/{}", degree), degree <= known);
    if (degree < of_pair.size()) {
      const std::uint64_t rank = to[degree].rank + kernel - of_pair[degree].rank;
      if (rank != claims.rank)
        subject.refute(
            fmt::format("it claims the rank {} in degree {}, but the map has {}", claims.rank, degree, rank));
      kernel = from[degree].rank - rank;
    }
    verdict.note(fmt::format("map_ranks/{}", degree), degree < of_pair.size());
    std::optional<ExactGroup> cokernel;
    if (claims.columns)
      cokernel = presented_group(cluster.context(), subject.field, claims.rows, *claims.columns, effort);
    if (cokernel && claims.rows - cokernel->rank != claims.rank)
      subject.refute(fmt::format("its matrix of degree {} does not have the rank {}", degree, claims.rank));
    verdict.note(fmt::format("the rank of matrices/{}", degree), cokernel.has_value());
  }
  verdict.note("the matrices' entries, whose bases the file does not hold", false);
  return verdict;
}

}  // namespace dhom::detail::verify
