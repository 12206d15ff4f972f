#include "persistence/analysis/levels.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

#include "persistence/generators/bars.hpp"
#include "persistence/values/pairs.hpp"
#include "support/narrow.hpp"
#include "support/union_find.hpp"

namespace dhom::detail::barcodes {
namespace {

constexpr double no_time = std::numeric_limits<double>::infinity();

}  // namespace

Levels::Levels(Context& context, const Sample& sample, const AnalysisOptions& options)
    : options_(options), vertex_count_(sample.filtration.vertex_count), sign_(options.superlevel ? -1 : 1) {
  const double last = std::isinf(options.barcode.threshold) ? no_time : sign_ * options.barcode.threshold;
  births_.reserve(vertex_count_);
  for (const double value : sample.vertex_values) {
    births_.push_back(sign_ * value);
    if (births_.back() <= last) heights_.push_back(births_.back());
  }
  if (!sample.is_graph() && last == no_time) {
    context.memory.require(std::uint64_t{vertex_count_} * vertex_count_ / 2 * (sizeof(ValuedEdge) + sizeof(double)),
                           "all pairs with their vertices' values (a threshold keeps fewer)", 0);
  }
  std::vector<ValuedEdge>& edges = timed_.edges;
  edges.reserve(sample.filtration.edges.size());
  std::uint64_t seen = 0;
  for_each_edge(sample.filtration, [&](const ValuedEdge& edge) {
    if (++seen % 65536 == 0) context.poll();
    const double of_ends = std::max(births_[edge.first], births_[edge.second]);
    const double height = sample.has_weights ? std::max(of_ends, sign_ * edge.value) : of_ends;
    if (height > last) return;
    edges.push_back({edge.first, edge.second, height});
    if (height > of_ends) heights_.push_back(height);
  });
  std::sort(heights_.begin(), heights_.end());
  heights_.erase(std::unique(heights_.begin(), heights_.end()), heights_.end());
  for (double& birth : births_) birth = birth <= last ? time_of(birth) : no_time;
  for (ValuedEdge& edge : edges) {
    if (++seen % 65536 == 0) context.poll();
    edge.value = sample.has_weights ? time_of(edge.value) : std::max(births_[edge.first], births_[edge.second]);
  }
  edge_count_ = edges.size();
  timed_.vertex_count = vertex_count_;
  if (options.extended) add_cone();
}

double Levels::time_of(double height) const {
  return static_cast<double>(std::lower_bound(heights_.begin(), heights_.end(), height) - heights_.begin() + 1);
}

double Levels::height_at(double time) const {
  if (time == no_time) return no_time;
  const auto level = static_cast<std::size_t>(time);
  return heights_[is_on_way_down(time) ? 2 * heights_.size() - level : level - 1];
}

/// Vertex v has the copy n + v, and the apex comes last. An apex that was joined straight to the graph would fill
/// squares with its own triangles, and give another answer.
void Levels::add_cone() {
  const Vertex n = vertex_count_;
  const auto apex = static_cast<Vertex>(narrow<std::int32_t>(2 * std::uint64_t{n}));
  for (Vertex v = 0; v < n; ++v) births_.push_back(2 * static_cast<double>(heights_.size()) + 1 - births_[v]);
  births_.push_back(0);
  std::vector<ValuedEdge>& edges = timed_.edges;
  edges.reserve(2 * edge_count_ + apex);
  for (std::size_t i = 0; i < edge_count_; ++i) {
    const Edge copy = {n + edges[i].first, n + edges[i].second};
    edges.push_back({copy.first, copy.second, std::max(births_[copy.first], births_[copy.second])});
  }
  for (Vertex v = 0; v < n; ++v) edges.insert(edges.end(), {{v, n + v, births_[n + v]}, {n + v, apex, births_[n + v]}});
  timed_.vertex_count = apex + 1;
}

double Levels::length_of(double birth, double death) const {
  if (birth == 0) return -1;  // the engine's bars of degree 0, which the elder rule replaces
  const double length = std::abs(height_at(death) - height_at(birth));
  return is_on_way_down(birth) || length == 0 ? -1 : length;
}

/// `merges` are the engine's bars of degree 0, in the order of their deaths. Their edges are a spanning forest.
std::vector<Bar> Levels::by_elder_rule(const std::vector<Bar>& merges) const {
  UnionFind components(births_.size());
  std::vector<Vertex> eldest(births_.size());
  std::iota(eldest.begin(), eldest.end(), 0U);
  struct ComponentLife {
    double birth;
    double death;
    Vertex first;
    Vertex elder;
    Edge death_edge;
  };
  std::vector<ComponentLife> lives;
  for (const Bar& merge : merges) {
    if (merge.death_edge == no_edge) continue;
    Vertex elder = eldest[components.find(merge.death_edge.first)];
    Vertex younger = eldest[components.find(merge.death_edge.second)];
    if (std::pair(births_[younger], younger) < std::pair(births_[elder], elder)) std::swap(elder, younger);
    components.unite(elder, younger);
    eldest[components.find(elder)] = elder;
    if (births_[younger] < merge.death)
      lives.push_back({births_[younger], merge.death, younger, elder, merge.death_edge});
  }
  for (Vertex v = 0; v < vertex_count_; ++v) {
    if (eldest[components.find(v)] == v && births_[v] != no_time)
      lives.push_back({births_[v], no_time, v, no_vertex, no_edge});
  }
  std::sort(lives.begin(), lives.end(), [](const ComponentLife& a, const ComponentLife& b) {
    return std::tie(a.birth, a.death, a.first) < std::tie(b.birth, b.death, b.first);
  });
  std::vector<Bar> bars;
  std::vector<double> lengths;
  for (const ComponentLife& life : lives) {
    bars.push_back({.birth = life.birth,
                    .death = life.death,
                    .birth_edge = {life.first, no_vertex},
                    .death_edge = life.death_edge});
    if (options_.barcode.wants_cycles) lengths.push_back(length_of(life.birth, life.death));
  }
  for (const std::uint32_t i : places_of_longest(lengths, options_.barcode.longest)) {
    bars[i].cycle.add({lives[i].first}, 1);
    if (lives[i].elder < vertex_count_) bars[i].cycle.add({lives[i].elder}, narrow<Scalar>(options_.barcode.field - 1));
  }
  return bars;
}

/// An edge of the cone stands for the edge or the vertex that it copies.
Edge Levels::in_graph(Edge edge) const {
  if (edge.second == no_vertex || edge.second < vertex_count_) return edge;
  const Edge original = {edge.first % vertex_count_, edge.second - vertex_count_};
  return original.second == vertex_count_ || original.second == original.first ? Edge{original.first, no_vertex}
                                                                               : original;
}

void Levels::restore(Bar& bar) const {
  const double birth = height_at(bar.birth);
  const double death = height_at(bar.death);
  if (options_.extended && is_on_way_down(bar.death)) {
    bar.kind = is_on_way_down(bar.birth) ? BarKind::relative
               : birth < death           ? BarKind::extended_plus
                                         : BarKind::extended_minus;
    bar.birth_edge = in_graph(bar.birth_edge);
    bar.death_edge = in_graph(bar.death_edge);
  }
  // Adding 0 takes the sign from a zero.
  bar.birth = sign_ * birth + 0.0;
  bar.death = sign_ * death + 0.0;
}

void Levels::restore(Barcode& barcode) const {
  barcode.diagrams[0] = by_elder_rule(barcode.diagrams[0]);
  for (std::vector<Bar>& bars : barcode.diagrams) {
    for (Bar& bar : bars) restore(bar);
    if (!options_.extended) continue;
    std::erase_if(bars, [](const Bar& bar) { return bar.birth == bar.death; });
    std::stable_sort(bars.begin(), bars.end(), [](const Bar& a, const Bar& b) { return a.kind < b.kind; });
  }
  if (options_.extended) {
    barcode.edges_used = edge_count_;
    barcode.last_value = static_cast<double>(heights_.size());
  }
  if (barcode.last_value > 0) barcode.last_value = sign_ * height_at(barcode.last_value) + 0.0;
}

}  // namespace dhom::detail::barcodes
