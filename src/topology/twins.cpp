#include "topology/twins.hpp"

#include <algorithm>
#include <bit>
#include <vector>

#include "support/random.hpp"

namespace dhom::detail {
namespace {

/// Undirected edges, by linear probing. Unlike a FlatMap it can forget them.
class SwappedEdges {
 public:
  explicit SwappedEdges(const std::vector<Edge>& edges) : slots_(std::bit_ceil(3 * edges.size() + 1), vacant) {
    for (const Edge edge : edges) insert(edge);
  }

  [[nodiscard]] bool has(Edge edge) const { return slots_[slot_of(key_of(edge))] != vacant; }
  void insert(Edge edge) { slots_[slot_of(key_of(edge))] = key_of(edge); }
  void erase(Edge edge) {
    std::size_t hole = slot_of(key_of(edge));
    for (std::size_t at = wrapped(hole + 1); slots_[at] != vacant; at = wrapped(at + 1)) {
      if (wrapped(at - mix(slots_[at])) >= wrapped(at - hole)) slots_[std::exchange(hole, at)] = slots_[at];
    }
    slots_[hole] = vacant;
  }

 private:
  static constexpr std::uint64_t vacant = 0;  // a loop

  static std::uint64_t key_of(Edge edge) {
    return std::uint64_t{std::min(edge.first, edge.second)} << 32 | std::max(edge.first, edge.second);
  }
  [[nodiscard]] std::size_t wrapped(std::uint64_t index) const { return index & (slots_.size() - 1); }
  [[nodiscard]] std::size_t slot_of(std::uint64_t key) const {
    std::size_t at = wrapped(mix(key));
    while (slots_[at] != key && slots_[at] != vacant) at = wrapped(at + 1);
    return at;
  }

  std::vector<std::uint64_t> slots_;
};

/// Whether each vertex is on the second side. Empty if there is an odd cycle.
std::vector<bool> two_sides_of(const Graph& graph) {
  std::vector<bool> side(graph.vertex_count());
  std::vector<bool> is_reached(graph.vertex_count());
  std::vector<Vertex> pending;
  for (Vertex root = 0; root < graph.vertex_count(); ++root) {
    if (!is_reached[root]) pending.push_back(root);
    is_reached[root] = true;
    while (!pending.empty()) {
      const Vertex v = pending.back();
      pending.pop_back();
      for (const Vertex w : graph.neighbours(v)) {
        if (is_reached[w] && side[w] == side[v]) return {};
        if (!is_reached[w]) pending.push_back(w);
        is_reached[w] = true;
        side[w] = !side[v];
      }
    }
  }
  return side;
}

/// The pairs that could be edges of a twin: a vertex of `firsts` with one of `seconds`, or with no sides any two.
struct PossibleEdges {
  PossibleEdges(const Graph& graph, const std::vector<bool>& side) : has_sides(!side.empty()) {
    for (Vertex v = 0; v < graph.vertex_count(); ++v) {
      if (graph.degree(v) > 0) (has_sides && side[v] ? seconds : firsts).push_back(v);
    }
  }
  [[nodiscard]] std::uint64_t count() const {
    return has_sides ? firsts.size() * seconds.size() : firsts.size() * (firsts.size() - 1) / 2;
  }
  [[nodiscard]] std::vector<Edge> missing_in(const Graph& graph) const {
    std::vector<Edge> missing;
    for (const Vertex u : firsts) {
      for (const Vertex v : has_sides ? seconds : firsts) {
        if ((has_sides || u < v) && !graph.adjacent(u, v)) missing.push_back({u, v});
      }
    }
    return missing;
  }

  bool has_sides;
  std::vector<Vertex> firsts;
  std::vector<Vertex> seconds;
};

void exchange_ends(Context& context, std::vector<Edge>& edges, bool keeps_sides, Random random) {
  if (edges.size() < 2) return;
  SwappedEdges present(edges);
  // A step picks two edges, so even if most steps fail, one that stays put is rare.
  const std::uint64_t steps = edges.size() * (8 + static_cast<std::uint64_t>(std::bit_width(edges.size())));
  for (std::uint64_t step = 0; step < steps; ++step) {
    if (step % (1U << 18) == 0) context.poll();
    Edge& one = edges[random.below(edges.size())];
    Edge& other = edges[random.below(edges.size())];
    if (!keeps_sides && random.next() % 2 == 0) std::swap(other.first, other.second);
    const Edge first{one.first, other.second};
    const Edge second{other.first, one.second};
    if (first.first == first.second || second.first == second.second || present.has(first) || present.has(second))
      continue;
    present.erase(std::exchange(one, first));
    present.erase(std::exchange(other, second));
    present.insert(first);
    present.insert(second);
  }
}

}  // namespace

Graph twin_with_same_degrees(Context& context, const Graph& graph, std::uint64_t seed) {
  context.memory.require(64 * graph.edge_count(), "a random twin of the graph", 0);
  const std::vector<bool> side = two_sides_of(graph);
  const PossibleEdges possible(graph, side);
  // In a dense graph nearly every step would fail. Its complement's twins are its twins' complements.
  const bool is_dense = 2 * graph.edge_count() > possible.count();
  std::vector<Edge> edges = is_dense ? possible.missing_in(graph) : graph.edges();
  for (Edge& edge : edges) {
    if (possible.has_sides && side[edge.first]) std::swap(edge.first, edge.second);
  }
  exchange_ends(context, edges, possible.has_sides, Random(seed));
  const Graph twin = Graph::from_edges(graph.vertex_count(), edges);
  return is_dense ? Graph::from_edges(graph.vertex_count(), possible.missing_in(twin)) : twin;
}

}  // namespace dhom::detail
