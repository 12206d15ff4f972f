#include "graph/families.hpp"

#include <array>
#include <cmath>

#include "graph/families_builder.hpp"
#include "support/error.hpp"
#include "support/random.hpp"

namespace dhom::detail::families {

Graph gnp(std::uint64_t vertices, double p, std::uint64_t seed) {
  if (std::isnan(p) || p < 0 || p > 1) fail(ExitStatus::bad_input, "a probability lies from 0 to 1, but p is {}", p);
  if (p == 1) return complete(vertices);
  const double pairs = vertices == 0 ? 0 : real(vertices) * real(vertices - 1) / 2;
  Builder builder(real(vertices), p * pairs);
  if (p == 0) return builder.finish();
  // The gaps between edges, in the list of pairs (0,1), (0,2), (1,2), (0,3), …, are geometric (Batagelj and Brandes).
  Random random(seed);
  const double log_of_miss = std::log1p(-p);
  for (std::uint64_t low = 0, high = 1;; ++low) {
    const double gap = std::log(random.uniform()) / log_of_miss;
    if (gap >= pairs) break;
    for (low += static_cast<std::uint64_t>(gap); low >= high && high < vertices; ++high) low -= high;
    if (high >= vertices) break;
    builder.join(low, high);
  }
  return builder.finish();
}

Graph cycle(std::uint64_t vertices) {
  if (vertices < 3) fail(ExitStatus::bad_input, "a cycle has at least 3 vertices, not {}", vertices);
  Builder builder(real(vertices), real(vertices));
  for (std::uint64_t v = 0; v < vertices; ++v) builder.join(v, (v + 1) % vertices);
  return builder.finish();
}

Graph path(std::uint64_t vertices) {
  Builder builder(real(vertices), real(vertices));
  for (std::uint64_t v = 1; v < vertices; ++v) builder.join(v - 1, v);
  return builder.finish();
}

Graph complete(std::uint64_t vertices) {
  Builder builder(real(vertices), real(vertices) * real(vertices) / 2);
  for (std::uint64_t v = 1; v < vertices; ++v) {
    for (std::uint64_t u = 0; u < v; ++u) builder.join(u, v);
  }
  return builder.finish();
}

Graph hypercube(std::uint64_t dimension) {
  const double vertices = std::exp2(real(dimension));
  Builder builder(vertices, vertices * real(dimension) / 2);
  for (std::uint64_t v = 0; v >> dimension == 0; ++v) {
    for (std::uint64_t bit = 1; bit <= v; bit *= 2) {
      if ((v & bit) != 0) builder.join(v ^ bit, v);
    }
  }
  return builder.finish();
}

Graph torus(std::span<const std::uint64_t> sides) {
  Graph product = path(1);
  for (const std::uint64_t side : sides) product = box_product(product, cycle(side));
  return product;
}

Graph torus(std::uint64_t first_side, std::uint64_t second_side) { return torus(std::array{first_side, second_side}); }

Graph greene_sphere(std::uint64_t equator) {
  if (equator < 6 || equator % 2 != 0)
    fail(ExitStatus::bad_input, "a Greene sphere's equator has an even length from 6, not {}", equator);
  Builder builder(real(equator) + 2, 2 * real(equator));
  builder.add_copy(cycle(equator), 0);
  for (std::uint64_t v = 0; v < equator; ++v) builder.join(v, equator + v % 2);
  return builder.finish();
}

Graph box_product(const Graph& left, const Graph& right) {
  const std::uint64_t width = right.vertex_count();
  Builder builder(real(left.vertex_count()) * real(width),
                  real(left.edge_count()) * real(width) + real(left.vertex_count()) * real(right.edge_count()));
  for (Vertex a = 0; a < left.vertex_count(); ++a) builder.add_copy(right, a * width);
  for (const auto [u, v] : left.edges()) {
    for (std::uint64_t b = 0; b < width; ++b) builder.join(u * width + b, v * width + b);
  }
  return builder.finish();
}

Graph suspension(const Graph& graph, std::uint64_t length) {
  if (length < 2) fail(ExitStatus::bad_input, "a suspension has length at least 2, not {}", length);
  const std::uint64_t width = graph.vertex_count();
  const std::uint64_t layers = width == 0 ? 0 : length - 1;
  Builder builder(real(layers) * real(width) + 2, real(layers) * real(graph.edge_count() + width) + real(width));
  const std::uint64_t north = layers * width;
  for (std::uint64_t layer = 0; layer < layers; ++layer) builder.add_copy(graph, layer * width);
  for (std::uint64_t v = 0; v < width; ++v) builder.join(north, v);
  for (std::uint64_t v = 0; v < north; ++v) builder.join(v, v + width < north ? v + width : north + 1);
  return builder.finish();
}

Graph disjoint_union(const Graph& left, const Graph& right) {
  Builder builder(real(left.vertex_count()) + real(right.vertex_count()), real(left.edge_count() + right.edge_count()));
  builder.add_copy(left, 0);
  builder.add_copy(right, left.vertex_count());
  return builder.finish();
}

}  // namespace dhom::detail::families
