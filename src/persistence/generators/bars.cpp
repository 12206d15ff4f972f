#include "persistence/generators/bars.hpp"

#include <algorithm>
#include <utility>

#include "persistence/generators/loops.hpp"
#include "support/narrow.hpp"
#include "support/union_find.hpp"

namespace dhom::detail::barcodes {
namespace {

PolygonTerm vertex_term(Vertex v, Scalar coefficient) { return {{v, no_vertex, no_vertex, no_vertex}, coefficient}; }

/// The bars of one degree in their order, and where each is among the intervals.
struct SortedBars {
  std::vector<Bar> bars;
  std::vector<std::uint32_t> intervals;
  std::vector<std::uint32_t> with_cycles;  ///< places among the bars
};

std::vector<std::uint32_t> bars_with_cycles(const BarcodeOptions& options, const std::vector<Bar>& bars) {
  if (!options.wants_cycles) return {};
  std::vector<double> lengths;
  lengths.reserve(bars.size());
  for (const Bar& bar : bars)
    lengths.push_back(options.length_of != nullptr ? (*options.length_of)(bar.birth, bar.death)
                                                   : bar.death - bar.birth);
  return places_of_longest(lengths, options.longest);
}

SortedBars sorted_bars(const BarcodeJob& job, std::span<const CriticalCell> cells, const Intervals& found) {
  const auto bar_of = [&](std::uint32_t i) {
    const ValuedEdge& birth = job.edges[cells[found.intervals[i].birth].edge];
    Bar bar{.birth = birth.value, .birth_edge = {birth.first, birth.second}};
    if (found.intervals[i].death == never) return bar;
    const ValuedEdge& death = job.edges[found.intervals[i].death];
    bar.death = death.value;
    bar.death_edge = {death.first, death.second};
    return bar;
  };
  std::vector<std::pair<std::pair<double, double>, std::uint32_t>> order;
  order.reserve(found.intervals.size());
  for (std::uint32_t i = 0; i < found.intervals.size(); ++i) {
    const Bar bar = bar_of(i);
    order.push_back({{bar.birth, bar.death}, i});
  }
  std::sort(order.begin(), order.end());
  SortedBars sorted;
  std::vector<std::uint32_t> places(order.size());
  for (const auto& [ends, i] : order) {
    places[i] = narrow<std::uint32_t>(sorted.bars.size());
    sorted.bars.push_back(bar_of(i));
    sorted.intervals.push_back(i);
  }
  for (const auto& [i, term] : found.cocycles) sorted.bars[places[i]].cocycle.add(term.cell, term.coefficient);
  sorted.with_cycles = bars_with_cycles(job.options, sorted.bars);
  return sorted;
}

void add_loops(const BarcodeJob& job, std::span<const CriticalCell> cells, std::span<const Role> roles,
               const Intervals& found, SortedBars& sorted, Cycles& cycles) {
  std::vector<std::uint32_t> chosen;
  chosen.reserve(sorted.with_cycles.size());
  for (const std::uint32_t place : sorted.with_cycles) chosen.push_back(sorted.intervals[place]);
  std::vector<Chain> loops = short_loops(job, cells, roles, found.intervals, chosen, cycles);
  for (std::size_t i = 0; i < loops.size(); ++i) sorted.bars[sorted.with_cycles[i]].cycle = std::move(loops[i]);
}

void add_voids(const BarcodeJob& job, const Intervals& found, SortedBars& sorted, Cycles& cycles) {
  for (const std::uint32_t place : sorted.with_cycles) {
    job.context().advance("cycles", place / static_cast<double>(sorted.bars.size()));
    const std::uint32_t own = sorted.intervals[place];
    const auto interval = &Intervals::CycleTerm::interval;
    sorted.bars[place].cycle = cycles.closed_sum({std::ranges::lower_bound(found.cycles, own, {}, interval),
                                                  std::ranges::upper_bound(found.cycles, own, {}, interval)});
  }
}

}  // namespace

std::vector<std::uint32_t> places_of_longest(std::span<const double> lengths, std::uint64_t most) {
  std::vector<std::uint32_t> places;
  for (std::uint32_t i = 0; i < lengths.size(); ++i) {
    if (lengths[i] >= 0) places.push_back(i);
  }
  if (most == 0 || most >= places.size()) return places;
  std::sort(places.begin(), places.end(),
            [&](std::uint32_t a, std::uint32_t b) { return std::pair(-lengths[a], a) < std::pair(-lengths[b], b); });
  places.resize(most);
  std::sort(places.begin(), places.end());
  return places;
}

std::vector<Bar> bars_of_components(const BarcodeJob& job) {
  std::vector<Bar> bars;
  bars.reserve(job.vertex_count);
  UnionFind components(job.vertex_count);
  Vertex component_count = job.vertex_count;
  for (const auto& [u, v, value] : job.edges) {
    if (component_count == 1) break;
    const Vertex younger = std::max(components.find(u), components.find(v));
    if (!components.unite(u, v)) continue;
    --component_count;
    if (value != 0) bars.push_back({.death = value, .birth_edge = {younger, no_vertex}, .death_edge = {u, v}});
  }
  for (Vertex v = 0; v < job.vertex_count; ++v) {
    if (components.find(v) == v) bars.push_back({.birth_edge = {v, no_vertex}});
  }
  const auto minus_one = narrow<Scalar>(job.options.field - 1);
  for (const std::uint32_t place : bars_with_cycles(job.options, bars)) {
    Bar& bar = bars[place];
    bar.cycle = bar.death_edge == no_edge
                    ? Chain{vertex_term(bar.birth_edge.first, 1)}
                    : Chain{vertex_term(bar.death_edge.first, 1), vertex_term(bar.death_edge.second, minus_one)};
  }
  return bars;
}

std::vector<std::vector<Bar>> diagrams_of(const BarcodeJob& job, std::span<const CriticalCell> cells,
                                          std::span<const Role> roles, std::span<const Intervals> degrees) {
  std::vector<SortedBars> sorted;
  std::uint32_t edges_needed = 0;
  std::uint32_t edges_of_voids = 0;
  for (const Intervals& found : degrees) {
    sorted.push_back(sorted_bars(job, cells, found));
    for (const std::uint32_t place : sorted.back().with_cycles) {
      const auto [birth, death] = found.intervals[sorted.back().intervals[place]];
      const bool needs_death = sorted.size() == 1 && death != never;
      edges_needed = std::max(edges_needed, job.edges_through(needs_death ? death : cells[birth].edge));
      if (sorted.size() == 2) edges_of_voids = std::max(edges_of_voids, cells[birth].edge + 1);
    }
  }
  if (edges_needed > 0) {
    Cycles cycles(job, cells, roles, edges_needed);
    if (edges_of_voids > 0) cycles.history().use_paths_of_sweep(job, edges_of_voids);
    add_loops(job, cells, roles, degrees[0], sorted[0], cycles);
    if (degrees.size() > 1) add_voids(job, degrees[1], sorted[1], cycles);
  }
  std::vector<std::vector<Bar>> diagrams;
  diagrams.reserve(sorted.size());
  for (SortedBars& of_degree : sorted) diagrams.push_back(std::move(of_degree.bars));
  return diagrams;
}

void rename_vertices(Barcode& barcode, std::span<const Vertex> names) {
  for (std::vector<Bar>& bars : barcode.diagrams) {
    for (Bar& bar : bars) {
      bar.cycle.rename(names);
      bar.cocycle.rename(names);
      for (Edge* edge : {&bar.birth_edge, &bar.death_edge}) {
        if (edge->first != no_vertex) edge->first = names[edge->first];
        if (edge->second == no_vertex) continue;
        edge->second = names[edge->second];
        if (edge->first > edge->second) std::swap(edge->first, edge->second);
      }
    }
  }
}

}  // namespace dhom::detail::barcodes
