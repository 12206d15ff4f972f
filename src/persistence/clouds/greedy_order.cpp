#include "persistence/clouds/greedy_order.hpp"

#include <limits>
#include <queue>
#include <utility>

namespace dhom::detail::barcodes {
namespace {

using SearchAround = std::function<void(Vertex, double radius, const NearSearch::Visit&)>;

/// Gonzalez's method. A new vertex can be the nearest only to those within its own radius.
GreedyOrder choose_farthest(Context& context, Vertex vertex_count, const SearchAround& around, std::size_t count,
                            std::vector<ValuedEdge>* moves) {
  std::vector<double> nearest(vertex_count, std::numeric_limits<double>::infinity());
  // A vertex stays in the queue under its old distance until it comes up. Its number is inverted to break ties.
  std::priority_queue<std::pair<double, Vertex>> queue;
  for (Vertex v = 0; v < vertex_count; ++v) queue.emplace(nearest[v], ~v);
  UnsavedStep step(context, "farthest points");
  GreedyOrder order;
  while (!queue.empty()) {
    step.tick();
    const double radius = queue.top().first;
    const Vertex vertex = ~queue.top().second;
    queue.pop();
    if (nearest[vertex] < radius) {
      queue.emplace(nearest[vertex], ~vertex);
      continue;
    }
    if (order.vertices.size() == count) {
      order.cover_radius = radius;
      break;
    }
    step.advance();
    order.vertices.push_back(vertex);
    order.radii.push_back(radius);
    nearest[vertex] = -1;
    around(vertex, radius, [&](std::size_t /*member*/, Vertex other, double distance) {
      if (distance >= nearest[other]) return;
      nearest[other] = distance;
      if (moves != nullptr) moves->push_back({vertex, other, distance});
    });
  }
  return order;
}

}  // namespace

GreedyOrder greedy_order(Context& context, const NearSearch& search, std::size_t count,
                         std::vector<ValuedEdge>* moves) {
  const auto around = [&](Vertex v, double radius, const NearSearch::Visit& visit) { search.around(v, radius, visit); };
  return choose_farthest(context, search.pairs().size(), around, count, moves);
}

GreedyOrder greedy_order(Context& context, Vertex vertex_count, const DistanceRows& write_row, std::size_t count) {
  std::vector<double> row(vertex_count);
  const auto around = [&](Vertex v, double radius, const NearSearch::Visit& visit) {
    write_row(v, row);
    for (Vertex other = 0; other < vertex_count; ++other) {
      if (row[other] <= radius && other != v) visit(0, other, std::max(row[other], 0.0));
    }
  };
  return choose_farthest(context, vertex_count, around, count, nullptr);
}

}  // namespace dhom::detail::barcodes
