#include "verify/neighbourhoods.hpp"

#include <numeric>

namespace dhom::detail::verify {

std::vector<Vertex> hubs_first(const Graph& graph) {
  std::vector<Vertex> order(graph.vertex_count());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](Vertex u, Vertex v) { return graph.degree(u) > graph.degree(v); });
  return order;
}

Neighbourhoods::Neighbourhoods(const Graph& graph)
    : original_(hubs_first(graph)), number_(graph.vertex_count()), domination_(graph.vertex_count()) {
  for (Vertex v = 0; v < count(); ++v) {
    number_[original_[v]] = v;
    starts_.push_back(starts_.back() + graph.degree(original_[v]) + 1);
  }
  lists_.resize(starts_.back());
  std::vector<std::uint64_t> ends = starts_;
  for (Vertex v = 0; v < count(); ++v) {
    lists_[ends[v]++] = v;
    for (const Vertex other : graph.neighbours(original_[v])) lists_[ends[number_[other]]++] = v;
  }
  // The rows may take 32 MB, or four times the memory of the lists.
  const std::uint64_t bits = std::max<std::uint64_t>(std::uint64_t{1} << 28, 128 * lists_.size());
  bit_rows_.resize(std::min<std::uint64_t>(count(), bits / (count() + std::uint64_t{64})));
}

void Neighbourhoods::make_bit_row(Vertex v) const {
  std::vector<std::uint64_t>& row = bit_rows_[v];
  row.resize(count() / 64 + 1);
  for (const Vertex other : of(v)) row[other / 64] |= std::uint64_t{1} << (other % 64);
}

bool Neighbourhoods::is_dominated(Vertex v) const {
  if (domination_[v] == Domination::unknown) {
    const auto list = of(v);
    // The last neighbours have the lowest degrees, and so are the likeliest to tell.
    const auto dominates = [&](Vertex other) {
      return other < v && std::all_of(list.rbegin(), list.rend(), [&](Vertex x) { return near(other, x); });
    };
    domination_[v] = std::ranges::any_of(list, dominates) ? Domination::yes : Domination::no;
  }
  return domination_[v] == Domination::yes;
}

}  // namespace dhom::detail::verify
