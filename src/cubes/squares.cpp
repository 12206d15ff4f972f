#include "cubes/squares.hpp"

#include <utility>

namespace dhom::detail::cubes {
namespace {

// Any other mark is one more than the place through which the vertex was first reached.
constexpr std::uint32_t is_next_to_anchor = ~std::uint32_t{0};
constexpr std::uint32_t closes_a_square = is_next_to_anchor - 1;

}  // namespace

Vertex opposite_corner(const Graph& graph, Vertex middle, Vertex a, Vertex b) {
  if (graph.degree(a) > graph.degree(b)) std::swap(a, b);
  const std::span<const Vertex> longer = graph.neighbours(b);
  const bool leaps = longer.size() > 8 * std::size_t{graph.degree(a)};
  auto at = longer.begin();
  for (const Vertex x : graph.neighbours(a)) {
    if (leaps) at = std::lower_bound(at, longer.end(), x);
    while (at != longer.end() && *at < x) ++at;
    if (at == longer.end()) break;
    if (*at == x && x != middle) return x;
  }
  return no_vertex;
}

std::optional<Obstruction> SquareFinder::search(Vertex anchor) {
  squares_.clear();
  const std::span<const Vertex> around = earlier_neighbours(graph_, anchor);
  if (around.size() < 2) return std::nullopt;
  marked_.assign(around.begin(), around.end());
  for (const Vertex x : around) marks_[x] = is_next_to_anchor;
  std::optional<Obstruction> obstruction = follow_paths(anchor, around);
  for (const Vertex x : marked_) marks_[x] = 0;
  marks_.forget();
  return obstruction;
}

std::size_t SquareFinder::set_hub_aside(Vertex anchor, std::span<const Vertex> around) {
  std::size_t hub = 0;
  std::uint64_t total = 0;
  for (std::size_t place = 0; place < around.size(); ++place) {
    total += graph_.degree(around[place]);
    if (graph_.degree(around[place]) > graph_.degree(around[hub])) hub = place;
  }
  if (graph_.degree(around[hub]) < 16 * (total - graph_.degree(around[hub]))) return around.size();
  hub_list_.clear();
  for (const Vertex x : around) {
    if (x == around[hub]) continue;
    for (const Vertex w : graph_.neighbours(x)) {
      if (w < anchor && graph_.adjacent(w, around[hub])) hub_list_.push_back(w);
    }
  }
  std::sort(hub_list_.begin(), hub_list_.end());
  hub_list_.erase(std::unique(hub_list_.begin(), hub_list_.end()), hub_list_.end());
  return hub;
}

std::optional<Obstruction> SquareFinder::follow_paths(Vertex anchor, std::span<const Vertex> around) {
  const std::size_t hub = set_hub_aside(anchor, around);
  for (std::uint32_t place = 0; place < around.size(); ++place) {
    const Vertex x = around[place];
    const std::size_t first = squares_.size();
    for (const Vertex w : place == hub ? std::span<const Vertex>(hub_list_) : graph_.neighbours(x)) {
      if (w >= anchor) break;
      const std::uint32_t mark = marks_[w];
      if (mark == 0) {
        marks_[w] = place + 1;
        marked_.push_back(w);
      } else if (mark == is_next_to_anchor) {
        return Obstruction{anchor, x, w};
      } else if (mark == closes_a_square) {
        const Square& square = *std::ranges::find(squares_, w, &Square::far);
        return Obstruction{anchor, w, around[square.low], around[square.high], x};
      } else {
        squares_.push_back({place, mark - 1, w});
        marks_[w] = closes_a_square;
      }
    }
    const std::span<Square> found = std::span(squares_).subspan(first);
    std::sort(found.begin(), found.end(), [](const Square& a, const Square& b) { return a.low < b.low; });
    for (std::size_t i = 1; i < found.size(); ++i) {
      if (found[i].low == found[i - 1].low)
        return Obstruction{x, around[found[i].low], anchor, found[i].far, found[i - 1].far};
    }
  }
  return std::nullopt;
}

}  // namespace dhom::detail::cubes
