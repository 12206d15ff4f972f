#include "shapes/four/tiny_graph.hpp"

#include <algorithm>
#include <utility>

namespace dhom::detail::four {

TinyGraph::TinyGraph(std::vector<Edge> edges) : edges_(std::move(edges)) {
  for (std::size_t i = 0; i < edges_.size(); ++i) {
    const auto [u, v] = edges_[i];
    vertex_count_ = std::max(vertex_count_, v + 1);
    neighbours_[u] |= 1U << v;
    neighbours_[v] |= 1U << u;
    edge_bits_[u][v] = edge_bits_[v][u] = 1U << i;
  }
  for (Vertex v = 0; v < vertex_count_; ++v) {
    degrees_[v] = static_cast<std::uint8_t>(std::popcount(neighbours_[v]));
    for (std::size_t least = 0; least <= degrees_[v]; ++least) of_degree_at_least_[least] |= 1U << v;
  }
  // The vertex with the most placed neighbours has the fewest choices, so it goes next.
  VertexSet placed = 0;
  for (Vertex depth = 0; depth < vertex_count_; ++depth) {
    std::pair best(-1, 0);
    for (Vertex v = 0; v < vertex_count_; ++v) {
      const std::pair<int, int> constraints(std::popcount(neighbours_[v] & placed), degrees_[v]);
      if ((placed >> v & 1U) != 0 || constraints <= best) continue;
      best = constraints;
      steps_[depth] = {static_cast<std::uint8_t>(v), degrees_[v], neighbours_[v] & placed};
    }
    placed |= 1U << steps_[depth].vertex;
  }
  std::ranges::sort(degrees_, std::greater{});
}

bool TinyGraph::any_embedding(const TinyGraph& host, const std::function<bool(const TinyMap&)>& visit) const {
  if (!std::ranges::equal(degrees_, host.degrees_, std::less_equal{})) return false;
  TinyMap map{};
  return extend(host, 0, 0, map, visit);
}

bool TinyGraph::extend(const TinyGraph& host, std::size_t depth, VertexSet used, TinyMap& map,
                       const std::function<bool(const TinyMap&)>& visit) const {
  if (depth == vertex_count_) return visit(map);
  const Step& step = steps_[depth];
  VertexSet choices = host.of_degree_at_least_[step.degree] & ~used;
  for (VertexSet rest = step.placed_neighbours; rest != 0; rest &= rest - 1)
    choices &= host.neighbours_[map[first_of(rest)]];
  for (; choices != 0; choices &= choices - 1) {
    map[step.vertex] = first_of(choices);
    if (extend(host, depth + 1, used | 1U << first_of(choices), map, visit)) return true;
  }
  return false;
}

/// Looks for a graph map from `domain` into `target` that moves each vertex by at most one edge.
bool TinyGraph::slide(VertexSet domain, VertexSet target, VertexSet unplaced, TinyMap& map) const {
  if (unplaced == 0) return true;
  const std::uint8_t v = first_of(unplaced);
  VertexSet choices = closed_neighbourhood(v) & target;
  for (VertexSet rest = neighbours_[v] & domain & ~unplaced; rest != 0; rest &= rest - 1)
    choices &= closed_neighbourhood(map[first_of(rest)]);
  for (; choices != 0; choices &= choices - 1) {
    map[v] = first_of(choices);
    if (slide(domain, target, unplaced & (unplaced - 1), map)) return true;
  }
  return false;
}

bool TinyGraph::contracts() const {
  VertexSet left = (1U << vertex_count_) - 1;
  VertexSet untried = left;
  while (untried != 0 && !std::has_single_bit(left)) {
    TinyMap map{};
    if (!slide(left, left & ~(1U << first_of(untried)), left, map)) {
      untried &= untried - 1;
      continue;
    }
    VertexSet image = 0;
    for (; left != 0; left &= left - 1) image |= 1U << map[first_of(left)];
    untried = left = image;
  }
  return std::has_single_bit(left);
}

TinyGraph image_of(std::span<const Edge> edges, std::span<const std::uint8_t> map) {
  std::vector<Edge> images;
  for (const auto& [u, v] : edges) {
    if (map[u] != map[v]) images.push_back({std::min(map[u], map[v]), std::max(map[u], map[v])});
  }
  std::ranges::sort(images);
  images.erase(std::unique(images.begin(), images.end()), images.end());
  return TinyGraph(std::move(images));
}

std::vector<Edge> cube_edges(unsigned dimension) {
  std::vector<Edge> edges;
  for (Vertex corner = 0; corner < 1U << dimension; ++corner) {
    for (Vertex step = 1; step < 1U << dimension; step *= 2) {
      if ((corner & step) == 0) edges.push_back({corner, corner | step});
    }
  }
  return edges;
}

TinyGraph image_of_cube(std::span<const std::uint8_t> corners) {
  return image_of(cube_edges(static_cast<unsigned>(std::countr_zero(corners.size()))), corners);
}

TinyMap number_in_order(std::span<std::uint8_t> values) {
  TinyMap names{};
  VertexSet seen = 0;
  std::uint8_t count = 0;
  for (std::uint8_t& value : values) {
    if ((seen >> value & 1U) == 0) names[value] = count++;
    seen |= 1U << value;
    value = names[value];
  }
  return names;
}

bool differ_by_automorphism(FourCube first, FourCube second) {
  const bool have_one_image = image_of_cube(first).edges() == image_of_cube(second).edges();
  number_in_order(first);
  number_in_order(second);
  return have_one_image && first == second;
}

}  // namespace dhom::detail::four
