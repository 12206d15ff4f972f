#include "persistence/clouds/late_pairs.hpp"

#include <algorithm>
#include <atomic>
#include <numeric>

#include "persistence/clouds/near_search.hpp"
#include "persistence/links/bit_rows.hpp"
#include "support/union_find.hpp"

namespace dhom::detail::barcodes {
namespace {

DHOM_VECTOR_CLONES void unite_rows_of(Chunk* target, const BitRows& rows, std::span<const Vertex> vertices) {
  const std::size_t chunks = rows.algebra().chunks;
  for (const Vertex v : vertices) {
    const Chunk* const row = rows[v];
    for (std::size_t i = 0; i < chunks; ++i) target[i].bits |= row[i].bits;
  }
}

/// Looks for a path beside each late pair: of three early edges, then by way of a near vertex, then any.
class PathFinder {
 public:
  PathFinder(Context& context, const AllPairs& pairs, std::span<const ValuedEdge> early, double cut, double threshold)
      : pairs_(pairs), cut_(cut), threshold_(threshold), near_(pairs.size()), scans_left_(pairs.size()) {
    UnsavedStep step(context, "late pairs");
    for (const ValuedEdge& edge : early) {
      step.tick();
      near_[edge.first].push_back(edge.second);
      near_[edge.second].push_back(edge.first);
    }
    constexpr double most_bytes = 1 << 27;
    has_steps_ = pairs.pair_count() / 4 <= std::min(most_bytes, static_cast<double>(context.memory.available()) / 4);
    if (!has_steps_) return;
    two_steps_.reset(pairs.size(), chunks_for(pairs.size()));
    for (Vertex u = 0; u < pairs.size(); ++u) {
      if (u % 64 == 0) step.advance();
      for (const Vertex x : near_[u]) {
        insert(two_steps_[u], x);
        for (const Vertex y : first_near(x)) insert(two_steps_[u], y);
      }
    }
  }

  [[nodiscard]] bool has_given_up() const { return scans_left_ < 0; }

  /// Adds the late pairs from `u` to lesser vertices beside which it finds no path.
  void list_lone_pairs(Vertex u, std::vector<ValuedEdge>& lone) {
    std::vector<Vertex> open = beyond_three_steps(u);
    if (open.empty()) return;
    std::vector<double> from_u(pairs_.size());
    std::vector<double> row(pairs_.size());
    const bool has_few_near = near_[u].size() < 8;
    pairs_.write_row(u, 0, std::span(from_u).first(has_few_near ? from_u.size() : u));
    keep_if(open, [&](Vertex v) { return from_u[v] > cut_ && from_u[v] <= threshold_; });
    const std::vector<Vertex> near = has_few_near ? nearest_in(from_u) : std::vector<Vertex>();
    for (const Vertex w : has_few_near ? std::span(near) : first_near(u)) {
      const double to_w = has_few_near ? from_u[w] : cut_;
      if (16 * open.size() > u) {
        pairs_.write_row(w, 0, std::span(row).first(u));
        keep_if(open, [&](Vertex v) { return std::max(to_w, row[v]) >= from_u[v]; });
      } else {
        keep_if(open, [&](Vertex v) { return std::max(to_w, pairs_.between(w, v)) >= from_u[v]; });
      }
    }
    if (!open.empty()) pairs_.write_row(u, 0, from_u);
    for (const Vertex v : open) {
      if (std::any_of(near_[v].begin(), near_[v].end(), [&](Vertex w) { return from_u[w] < from_u[v]; })) continue;
      if (--scans_left_ < 0) return;
      pairs_.write_row(v, 0, row);
      if (!has_any_path(from_u, row, from_u[v])) lone.push_back({u, v, from_u[v]});
    }
  }

 private:
  /// Without a branch, which would be hard to predict.
  template <class Test>
  static void keep_if(std::vector<Vertex>& vertices, const Test& test) {
    std::size_t kept = 0;
    for (const Vertex v : vertices) {
      vertices[kept] = v;
      kept += test(v) ? 1U : 0U;
    }
    vertices.resize(kept);
  }
  static std::vector<Vertex> nearest_in(std::span<const double> row) {
    std::vector<Vertex> order(row.size());
    std::iota(order.begin(), order.end(), 0U);
    const std::size_t count = std::min<std::size_t>(order.size(), 24);
    std::partial_sort(order.begin(), order.begin() + static_cast<std::ptrdiff_t>(count), order.end(),
                      [&](Vertex a, Vertex b) { return row[a] < row[b]; });
    order.resize(count);
    return order;
  }
  [[nodiscard]] std::span<const Vertex> first_near(Vertex v) const {
    return std::span(near_[v]).first(std::min<std::size_t>(near_[v].size(), 256));
  }

  [[nodiscard]] std::vector<Vertex> beyond_three_steps(Vertex u) const {
    std::vector<Chunk> reached(chunks_for(pairs_.size()));
    if (has_steps_) unite_rows_of(reached.data(), two_steps_, near_[u]);
    std::vector<Vertex> open(u);
    std::iota(open.begin(), open.end(), 0U);
    keep_if(open, [&](Vertex v) { return !has(reached.data(), v); });
    return open;
  }

  [[nodiscard]] bool has_any_path(std::span<const double> from_u, std::span<const double> from_v, double value) const {
    for (std::size_t w = 0; w < from_u.size(); ++w) {
      if (std::max(from_u[w], from_v[w]) < value) return true;
    }
    const std::vector<Vertex> ys = nearest_in(from_v);
    for (const Vertex x : nearest_in(from_u)) {
      for (const Vertex y : ys) {
        if (std::max(from_u[x], from_v[y]) < value && pairs_.between(x, y) < value) return true;
      }
    }
    return false;
  }

  const AllPairs& pairs_;
  double cut_;
  double threshold_;
  std::vector<std::vector<Vertex>> near_;
  bool has_steps_ = false;
  BitRows two_steps_;
  std::atomic<std::int64_t> scans_left_;
};

}  // namespace

std::optional<LatePairs> late_pairs(Context& context, const AllPairs& pairs, std::span<const ValuedEdge> early,
                                    double cut, double threshold) {
  PathFinder finder(context, pairs, early, cut, threshold);
  std::vector<std::vector<ValuedEdge>> lists(pairs.size());
  UnsavedStep(context, "late pairs")
      .for_each_piece(lists.size(), 4 * pairs.seconds_per_pass(), false, [&](std::size_t u) {
        if (!finder.has_given_up()) finder.list_lone_pairs(static_cast<Vertex>(u), lists[u]);
      });
  if (finder.has_given_up()) return std::nullopt;
  std::vector<ValuedEdge> lone = joined_edges(context, std::move(lists));
  std::stable_sort(lone.begin(), lone.end(),
                   [](const ValuedEdge& a, const ValuedEdge& b) { return a.value < b.value; });
  UnionFind components(pairs.size());
  for (const ValuedEdge& edge : early) components.unite(edge.first, edge.second);
  LatePairs late;
  for (const ValuedEdge& edge : lone) {
    if (components.unite(edge.first, edge.second)) {
      late.joins.push_back(edge);
    } else {
      late.last_birth = edge.value;
    }
  }
  return late;
}

}  // namespace dhom::detail::barcodes
