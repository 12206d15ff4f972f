#include "persistence/analysis/small_barcode.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <tuple>

#include "persistence/edge_order.hpp"
#include "persistence/generators/bars.hpp"
#include "persistence/vertex_order.hpp"
#include "support/union_find.hpp"

namespace dhom::detail::barcodes {
namespace {

/// Carries a basis of the 1-cocycles along. An edge's value has a bit for each class that lives.
class WordSweep {
 public:
  explicit WordSweep(const BarcodeJob& job)
      : job_(job), components_(job.vertex_count), values_(std::size_t{job.vertex_count} * job.vertex_count) {
    for (Vertex v = 0; v < job.vertex_count; ++v) near_[v] = bit(v);
  }

  /// False if too many classes live at once.
  bool run(std::vector<Bar>& bars) {
    for (std::uint32_t edge = 0; edge < job_.edges.size(); ++edge) {
      const Vertex u = job_.edges[edge].first;
      const Vertex v = job_.edges[edge].second;
      if (!components_.unite(u, v) && !follow_link(edge)) {
        if (alive_ == ~std::uint64_t{0}) return false;
        const unsigned place = first(~alive_);
        births_[place] = edge;
        value(u, v) = bit(place);
        alive_ |= bit(place);
      }
      near_[u] |= bit(v);
      near_[v] |= bit(u);
    }
    for (; alive_ != 0; alive_ &= alive_ - 1) lives_.push_back({births_[first(alive_)], never});
    for (const auto [birth, death] : sorted_lives()) {
      const ValuedEdge& start = job_.edges[birth];
      Bar& bar = bars.emplace_back(Bar{.birth = start.value, .birth_edge = {start.first, start.second}});
      if (death == never) continue;
      bar.death = job_.edges[death].value;
      bar.death_edge = {job_.edges[death].first, job_.edges[death].second};
    }
    return true;
  }

 private:
  static std::uint64_t bit(unsigned place) { return std::uint64_t{1} << place; }
  static unsigned first(std::uint64_t set) { return static_cast<unsigned>(std::countr_zero(set)); }
  std::uint64_t& value(Vertex u, Vertex v) { return values_[std::max(u, v) * job_.vertex_count + std::min(u, v)]; }

  [[nodiscard]] std::uint64_t near_any(std::uint64_t set) const {
    std::uint64_t found = 0;
    for (; set != 0; set &= set - 1) found |= near_[first(set)];
    return found;
  }

  /// The link's first component gives the edge its value, and each further one a relation. False if the link is empty.
  bool follow_link(std::uint32_t edge) {
    const Vertex u = job_.edges[edge].first;
    const Vertex v = job_.edges[edge].second;
    bool has_value = false;
    for (std::uint64_t left = near_[u] & near_any(near_[v]); left != 0; has_value = true) {
      if (alive_ == 0) return true;
      const Vertex x = first(left);
      const Vertex y = first(near_[x] & near_[v]);
      const std::uint64_t beside = value(u, x) ^ value(x, y) ^ value(y, v);
      if (!has_value) value(u, v) = beside;
      if (beside != value(u, v)) kill_youngest(beside ^ value(u, v), edge);
      for (std::uint64_t fresh = bit(x); fresh != 0;) {
        left ^= fresh;
        fresh = left == 0 ? 0 : near_any(near_any(fresh) & near_[v]) & left;
      }
    }
    return has_value;
  }

  void kill_youngest(std::uint64_t relation, std::uint32_t edge) {
    unsigned place = first(relation);
    for (std::uint64_t rest = relation; rest != 0; rest &= rest - 1)
      place = births_[first(rest)] > births_[place] ? first(rest) : place;
    for (const ValuedEdge& earlier : job_.edges.first(edge + 1)) {
      std::uint64_t& sum = value(earlier.first, earlier.second);
      sum ^= relation * (sum >> place & 1);
    }
    alive_ ^= bit(place);
    if (job_.is_positive(births_[place], edge)) lives_.push_back({births_[place], edge});
  }

  const std::vector<Intervals::Interval>& sorted_lives() {
    const auto key = [&](Intervals::Interval life) {
      return std::tuple(job_.edges[life.birth].value, life.death == never,
                        life.death == never ? 0 : job_.edges[life.death].value, life.birth);
    };
    std::sort(lives_.begin(), lives_.end(), [&](auto a, auto b) { return key(a) < key(b); });
    return lives_;
  }

  const BarcodeJob& job_;
  UnionFind components_;
  std::array<std::uint64_t, 64> near_{};  // closed neighbourhoods
  std::vector<std::uint64_t> values_;     // by pair
  std::uint64_t alive_ = 0;
  std::array<std::uint32_t, 64> births_{};  // by bit, as edges
  std::vector<Intervals::Interval> lives_;  // likewise
};

}  // namespace

std::optional<Barcode> small_barcode(Cluster& alone, const Filtration& filtration, const BarcodeOptions& options) {
  constexpr std::size_t most_edges = 512;  // each death goes through all earlier edges
  if (filtration.vertex_count > 64 || filtration.edges.empty() || filtration.edges.size() > most_edges ||
      options.field != 2 || options.max_degree > 1 || options.wants_cycles || options.wants_cocycles)
    return std::nullopt;
  std::vector<ValuedEdge> edges = edges_in_order(alone.context(), filtration, options.threshold);
  const std::vector<Vertex> names = renumber_by_proximity(alone.context(), filtration.vertex_count, edges);
  Checkpoint none(alone, {}, 0);
  const BarcodeJob job{alone, none, options, filtration.vertex_count, edges};
  Barcode barcode{.edges_used = edges.size(), .last_value = edges.empty() ? 0 : edges.back().value};
  barcode.diagrams.push_back(bars_of_components(job));
  if (options.max_degree == 1 && !WordSweep(job).run(barcode.diagrams.emplace_back())) return std::nullopt;
  rename_vertices(barcode, names);
  return barcode;
}

}  // namespace dhom::detail::barcodes
