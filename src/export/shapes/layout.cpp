#include "export/shapes/layout.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <span>
#include <tuple>
#include <utility>

namespace dhom::detail {
namespace {

/// A graph with more vertices has too many orders to try, and is drawn on a circle.
constexpr Vertex most_to_permute = 8;

/// Tutte's drawing: `outer` on a regular polygon, and every other vertex at the mean of its neighbours.
std::vector<Point> tutte_layout(const Graph& graph, std::span<const Vertex> outer, std::int64_t radius) {
  constexpr std::int64_t fine = 1000;
  constexpr int rounds = 40;
  std::vector<Point> points(graph.vertex_count());
  for (std::size_t i = 0; i < outer.size(); ++i) {
    const double angle = std::numbers::pi * static_cast<double>(2 * i + 1) / static_cast<double>(outer.size());
    const auto length = static_cast<double>(radius * fine);
    points[outer[i]] = {std::llround(-length * std::sin(angle)), std::llround(length * std::cos(angle))};
  }
  for (int round = 0; round < rounds; ++round) {
    for (Vertex v = 0; v < graph.vertex_count(); ++v) {
      if (std::ranges::count(outer, v) != 0) continue;
      Point sum;
      for (const Vertex w : graph.neighbours(v)) sum = {sum.x + points[w].x, sum.y + points[w].y};
      const auto degree = static_cast<std::int64_t>(graph.degree(v));
      points[v] = {sum.x / degree, sum.y / degree};
    }
  }
  for (Point& point : points) point = {point.x / fine, point.y / fine};
  return points;
}

std::int64_t turn(Point a, Point b, Point c) { return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x); }
std::int64_t dot(Point origin, Point a, Point b) {
  return (a.x - origin.x) * (b.x - origin.x) + (a.y - origin.y) * (b.y - origin.y);
}

std::int64_t squared_distance(Point point, Point from, Point to) {
  if (dot(from, point, to) <= 0) return dot(from, point, point);
  if (dot(to, point, from) <= 0) return dot(to, point, point);
  return turn(from, to, point) * turn(from, to, point) / dot(from, to, to);
}

/// Less is better: whether a vertex touches another's edge, then the crossings, then the lack of clearance.
std::tuple<bool, int, std::int64_t> clutter(const std::vector<Point>& points, const std::vector<Edge>& edges,
                                            std::int64_t radius) {
  int crossings = 0;
  std::int64_t clearance = radius * radius;
  for (const auto& [u, v] : edges) {
    const Point a = points[u];
    const Point b = points[v];
    for (Vertex w = 0; w < points.size(); ++w) {
      if (w != u && w != v) clearance = std::min(clearance, squared_distance(points[w], a, b));
    }
    for (const Edge& other : edges) {
      const Point c = points[other.first];
      const Point d = points[other.second];
      if (turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0) ++crossings;
    }
  }
  return {clearance * 36 < radius * radius, crossings, -clearance};
}

/// Swaps the places of two vertices for as long as that lessens the clutter.
std::vector<Point> untangled(std::vector<Point> points, const std::vector<Edge>& edges, std::int64_t radius) {
  auto least = clutter(points, edges, radius);
  for (bool has_improved = true; std::exchange(has_improved, false);) {
    for (std::size_t u = 0; u < points.size(); ++u) {
      for (std::size_t v = 0; v < u; ++v) {
        std::swap(points[u], points[v]);
        if (const auto now = clutter(points, edges, radius); now < least) {
          least = now;
          has_improved = true;
        } else {
          std::swap(points[u], points[v]);
        }
      }
    }
  }
  return points;
}

}  // namespace

std::vector<Point> lay_out(Vertex vertex_count, const std::vector<Edge>& edges, std::int64_t radius) {
  const Graph graph = Graph::from_edges(vertex_count, edges);
  std::vector<Vertex> order(vertex_count);
  std::iota(order.begin(), order.end(), 0U);
  std::vector<Point> best = tutte_layout(graph, order, radius);
  if (vertex_count > most_to_permute) return untangled(std::move(best), edges, radius);
  for (const std::size_t corners : {std::min<std::size_t>(4, order.size()), order.size()}) {
    do {
      if (!std::ranges::is_sorted(std::span(order).subspan(corners))) continue;
      const std::vector<Point> points = tutte_layout(graph, std::span(order).first(corners), radius);
      if (clutter(points, edges, radius) < clutter(best, edges, radius)) best = points;
    } while (std::ranges::next_permutation(order).found);
    const auto [crowded, crossings, closeness] = clutter(best, edges, radius);
    if (!crowded && crossings == 0) break;
  }
  return best;
}

}  // namespace dhom::detail
