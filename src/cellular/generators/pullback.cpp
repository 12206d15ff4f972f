#include "cellular/generators/pullback.hpp"

#include <algorithm>
#include <numeric>

namespace dhom::detail {

Pullback::Pullback(Cluster& cluster, const Graph& source, std::span<const Vertex> image, Vertex target_count)
    : source_(source),
      image_(image),
      memory_(cluster, std::size_t{target_count} + 1 + source.vertex_count()),
      fibre_starts_(memory_.values().first(std::size_t{target_count} + 1)),
      fibres_(memory_.values().last(source.vertex_count())) {
  if (memory_.sharers().is_leader()) {
    for (const Vertex target : image) ++fibre_starts_[target];
    std::partial_sum(fibre_starts_.begin(), fibre_starts_.end(), fibre_starts_.begin());
    for (Vertex v = source.vertex_count(); v-- > 0;) fibres_[--fibre_starts_[image[v]]] = v;
  }
  cluster.barrier();
}

std::span<const Vertex> Pullback::neighbours_over(Vertex vertex, Vertex target) const {
  if (const auto only = fibre(target); only.size() == 1) return only.first(source_.adjacent(vertex, only[0]) ? 1 : 0);
  const auto image_of = [&](Vertex x) { return image_[x]; };
  const auto [number, is_new] = list_numbers_.try_emplace(vertex, by_image_.size());
  std::vector<Vertex>& list = is_new ? by_image_.emplace_back() : by_image_[*number];
  if (is_new) {
    list.assign(source_.neighbours(vertex).begin(), source_.neighbours(vertex).end());
    std::ranges::sort(list, {}, image_of);
  }
  return {std::ranges::lower_bound(list, target, {}, image_of), std::ranges::upper_bound(list, target, {}, image_of)};
}

void Pullback::append_over(Polygon walk, bool with_triangles, Scalar coefficient, Chain& out) const {
  for (const Vertex a : fibre(walk[0])) {
    const auto ds = neighbours_over(a, walk[3]);
    if (ds.empty()) continue;
    for (const Vertex b : neighbours_over(a, walk[1])) {
      for (const Vertex c : neighbours_over(b, walk[2])) {
        for (const Vertex d : ds) {
          if (c == d ? with_triangles : source_.adjacent(c, d)) out.add({a, b, c, c == d ? no_vertex : d}, coefficient);
        }
      }
    }
  }
}

Chain Pullback::operator()(const Chain& cochain) const {
  Chain result;
  for (const auto& [cell, coefficient] : cochain) {
    Polygon polygon = padded<Polygon>(cell);
    const auto [a, b, c, d] = polygon;
    if (std::ranges::all_of(cell, [&](Vertex v) { return fibre(v).size() == 1; })) {
      for (Vertex& v : polygon) v = v == no_vertex ? v : fibre(v)[0];
      result.add(polygon, coefficient);
    } else if (c == no_vertex) {
      for (const Vertex from : fibre(a)) {
        for (const Vertex to : neighbours_over(from, b)) result.add({from, to}, coefficient);
      }
    } else if (d == no_vertex) {
      append_over({a, b, c, c}, true, coefficient, result);
      append_over({b, c, a, a}, false, coefficient, result);
      append_over({c, a, b, b}, false, coefficient, result);
    } else {
      append_over(polygon, false, coefficient, result);
    }
  }
  return result;
}

}  // namespace dhom::detail
