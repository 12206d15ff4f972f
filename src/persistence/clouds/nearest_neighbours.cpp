#include "persistence/clouds/nearest_neighbours.hpp"

#include <algorithm>
#include <array>
#include <limits>

namespace dhom::detail::barcodes {
namespace {

/// The least distances so far, as a heap.
class LeastDistances {
 public:
  /// Lowers `radius` to the greatest of them, once there are `count`.
  void add(double distance, std::uint64_t times, std::uint64_t count, double& radius) {
    for (; times > 0 && (heap_.size() < count || distance < heap_.front()); --times) {
      if (heap_.size() == count) {
        std::pop_heap(heap_.begin(), heap_.end());
        heap_.pop_back();
      }
      heap_.push_back(distance);
      std::push_heap(heap_.begin(), heap_.end());
    }
    if (heap_.size() == count) radius = heap_.front();
  }

 private:
  std::vector<double> heap_;
};

}  // namespace

std::vector<ValuedEdge> nearest_pairs(Context& context, const NearSearch& search, std::span<const Vertex> copies,
                                      std::uint64_t count, double threshold) {
  std::vector<std::vector<ValuedEdge>> lists(search.group_count());
  std::vector<double> reach(copies.size());
  const auto list_group = [&](std::size_t index) {
    const std::span members = search.group(index);
    BlockValues radii;
    radii.of.fill(std::min(threshold, std::numeric_limits<double>::max()));
    std::array<LeastDistances, block_size> least;
    for (std::size_t i = 0; i < members.size(); ++i) least[i].add(0, copies[members[i]] - 1, count, radii.of[i]);
    std::vector<ValuedEdge> found;
    const auto note = [&](std::size_t member, Vertex other, double distance) {
      found.push_back({static_cast<Vertex>(member), other, distance});
      least[member].add(distance, copies[other], count, radii.of[member]);
    };
    search.around_group(index, radii, NearSearch::Pairs::both_ways, note);
    std::erase_if(found, [&](const ValuedEdge& edge) { return edge.value > radii.of[edge.first]; });
    for (ValuedEdge& edge : found) edge.first = members[edge.first];
    lists[index].assign(found.begin(), found.end());
    for (std::size_t i = 0; i < members.size(); ++i) reach[members[i]] = radii.of[i];
  };
  const UnsavedStep step(context, "neighbours");
  step.for_each_piece(lists.size(), search.pairs().seconds_per_pass(), false, list_group);
  // A pair that both ends have found stays with the greater.
  step.for_each_piece(lists.size(), 0, false, [&](std::size_t index) {
    std::erase_if(lists[index],
                  [&](const ValuedEdge& edge) { return edge.first < edge.second && edge.value <= reach[edge.second]; });
  });
  return joined_edges(context, std::move(lists));
}

void keep_nearest_edges(Context& context, Filtration& filtration, std::uint64_t count) {
  UnsavedStep step(context, "neighbours");
  std::vector<LeastDistances> least(filtration.vertex_count);
  std::vector<double> reach(filtration.vertex_count, std::numeric_limits<double>::max());
  for (const ValuedEdge& edge : filtration.edges) {
    step.tick();
    for (const Vertex end : {edge.first, edge.second}) least[end].add(edge.value, 1, count, reach[end]);
  }
  std::erase_if(filtration.edges,
                [&](const ValuedEdge& edge) { return edge.value > std::max(reach[edge.first], reach[edge.second]); });
  filtration.retirements.clear();
}

}  // namespace dhom::detail::barcodes
