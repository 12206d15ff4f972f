#include "persistence/generators/loops.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <numeric>
#include <utility>

#include "persistence/generators/loop_search.hpp"

namespace dhom::detail::barcodes {
namespace {

/// Triangles and squares are filled.
constexpr std::size_t least_loop_length = 5;

class LoopMaker {
 public:
  LoopMaker(const BarcodeJob& job, std::span<const CriticalCell> cells, std::span<const Role> roles, Cycles& cycles,
            std::size_t count)
      : job_(job),
        cells_(cells),
        cycles_(cycles),
        field_(job.options.field),
        search_(job, roles, cycles),
        column_(field_),
        sum_(field_),
        allowance_(4096 + 4 * job.edges.size() / count) {}

  /// `is_outlived` if an older class dies later. If none does, every cycle that ends in the edge of birth is valid.
  EdgeSum loop_of(Intervals::Interval interval, bool is_outlived) {
    const std::uint32_t edge = cells_[interval.birth].edge;
    const std::uint32_t tied_edges = job_.edges_through(edge);
    column_.make_room(tied_edges);
    sum_.make_room(tied_edges);
    EdgeSum best = search_.shortest(edge);
    const std::uint64_t work = allowance_ + 4 * search_.work();
    if (is_outlived) {
      const std::uint32_t edges_at_death = job_.edges_through(interval.death);
      if (correct(best, edges_at_death)) {
        EdgeSum killed = *cycles_.rest_of(edge, edges_at_death);
        killed.push_back({edge, 1});
        keep_shorter(best, killed);
        keep_shorter(best, search_.shortest_like(edge, {}, edges_at_death, {edge, best.size(), 4 * work}));
      }
    }
    if (tied_edges > edge + 1 && best.size() > least_loop_length) {
      const std::uint32_t class_edges = interval.death == never ? tied_edges : job_.edges_below(interval.death);
      keep_shorter(best, search_.shortest_like(edge, best, class_edges, {tied_edges, best.size(), work}));
    }
    return best;
  }

  /// A cycle stays valid if one that is born with it, and dies no later, is added. `loops` are born together.
  void shorten_by_each_other(std::span<EdgeSum*> loops, std::span<const double> deaths) {
    constexpr std::size_t most_partners = 8;
    std::map<std::uint32_t, std::vector<std::uint32_t>> loops_through;
    for (std::uint32_t i = 0; i < loops.size(); ++i) {
      for (const SymbolTerm& term : *loops[i]) {
        std::vector<std::uint32_t>& partners = loops_through[term.symbol];
        if (partners.size() < most_partners) partners.push_back(i);
      }
    }
    for (std::uint32_t i = 0; i < loops.size(); ++i) {
      if (i % 256 == 0) job_.context().poll();
      for (bool has_shrunk = true; has_shrunk && loops[i]->size() > least_loop_length;) {
        std::map<std::uint32_t, std::size_t> overlaps;
        for (const SymbolTerm& term : *loops[i]) {
          for (const std::uint32_t j : loops_through[term.symbol]) ++overlaps[j];
        }
        has_shrunk = false;
        for (const auto& [j, overlap] : overlaps) {
          if (j != i && deaths[j] <= deaths[i] && 2 * overlap > loops[j]->size())
            has_shrunk = subtract_if_shorter(*loops[i], *loops[j]) || has_shrunk;
        }
      }
    }
  }

 private:
  bool subtract_if_shorter(EdgeSum& loop, const EdgeSum& other) {
    const std::size_t length = loop.size();
    for (const Scalar factor : {Scalar{1}, field_.negate(1)}) {
      sum_.add(loop, 1);
      sum_.add(other, factor);
      if (sum_.size() < loop.size()) {
        loop.clear();
        sum_.move_to(loop, 1);
      }
      sum_.clear();
    }
    return loop.size() < length;
  }

  /// A walk that goes along an edge and back loses both steps.
  void keep_shorter(EdgeSum& best, const EdgeSum& walk) {
    sum_.add(walk, 1);
    if (!sum_.is_empty() && sum_.size() < best.size()) {
      best.clear();
      sum_.move_to(best, 1);
    }
    sum_.clear();
  }

  /// Makes a cycle a boundary among the first `edge_count` edges, by taking away the shortest loops of the classes
  /// that it has there. False if it was one already.
  bool correct(EdgeSum& cycle, std::uint32_t edge_count) {
    bool has_changed = false;
    column_.add(cycle, 1);
    sum_.add(cycle, 1);
    while (!column_.is_empty()) {
      const auto [edge, coefficient] = column_.pop();
      const Scalar minus = field_.negate(coefficient);
      const EdgeHistory::Detour detour = cycles_.history().detour_of(edge);
      if (detour.path.x != no_vertex) {
        for (const auto& [side, is_along] : detour.sides) {
          if (side != never) column_.add(side, is_along ? coefficient : minus);
        }
      } else if (const EdgeSum* rest = cycles_.rest_of(edge, edge_count)) {
        column_.add(*rest, minus);
      } else {
        const auto [loop, is_new] = plain_loops_.try_emplace(edge);
        if (is_new) *loop = search_.shortest(edge);
        column_.add(edge, coefficient);
        column_.add(*loop, minus);
        sum_.add(*loop, minus);
        has_changed = true;
      }
    }
    cycle.clear();
    sum_.move_to(cycle, 1);
    return has_changed;
  }

  const BarcodeJob& job_;
  std::span<const CriticalCell> cells_;
  Cycles& cycles_;
  PrimeField field_;
  TaggedLoopSearch search_;
  WorkingColumn column_;
  WorkingColumn sum_;
  FlatMap<EdgeSum> plain_loops_;
  std::uint64_t allowance_;  ///< of work for one search, so that all together take about a pass over the edges
};

/// Each edge starts where the one before it ends, until a loop closes with no edge left to take.
Chain in_walking_order(const BarcodeJob& job, const PrimeField& field, EdgeSum cycle, std::uint32_t first_edge) {
  std::sort(cycle.begin(), cycle.end(), [&](const SymbolTerm& a, const SymbolTerm& b) {
    return std::pair(a.symbol != first_edge, a.symbol) < std::pair(b.symbol != first_edge, b.symbol);
  });
  std::vector<std::pair<Vertex, std::size_t>> ends;
  for (std::size_t i = 0; i < cycle.size(); ++i)
    ends.insert(ends.end(), {{job.edges[cycle[i].symbol].first, i}, {job.edges[cycle[i].symbol].second, i}});
  std::sort(ends.begin(), ends.end());
  const auto outwards = [&](std::size_t i, Vertex from) {
    return job.edges[cycle[i].symbol].first == from ? cycle[i].coefficient : field.negate(cycle[i].coefficient);
  };
  Chain walk;
  for (std::size_t start = 0; start < cycle.size(); ++start) {
    const ValuedEdge& opening = job.edges[cycle[start].symbol];
    Vertex at = 2 * std::uint64_t{cycle[start].coefficient} <= field.characteristic() ? opening.first : opening.second;
    for (std::size_t next = start; next < cycle.size() && cycle[next].coefficient != 0;) {
      const Scalar coefficient = outwards(next, at);
      const Vertex to = job.edges[cycle[next].symbol].first ^ job.edges[cycle[next].symbol].second ^ at;
      walk.add({at, to}, coefficient);
      cycle[next].coefficient = 0;
      at = to;
      next = cycle.size();
      for (auto end = std::lower_bound(ends.begin(), ends.end(), std::pair(at, std::size_t{0}));
           end != ends.end() && end->first == at; ++end) {
        if (cycle[end->second].coefficient == 0) continue;
        if (next == cycle.size() || outwards(end->second, at) == coefficient) next = end->second;
      }
    }
  }
  return walk;
}

}  // namespace

std::vector<Chain> short_loops(const BarcodeJob& job, std::span<const CriticalCell> cells, std::span<const Role> roles,
                               std::span<const Intervals::Interval> intervals, std::span<const std::uint32_t> chosen,
                               Cycles& cycles) {
  if (chosen.empty()) return {};
  const auto birth_of = [&](std::uint32_t i) { return job.edges[cells[intervals[i].birth].edge].value; };
  const auto death_of = [&](std::uint32_t i) {
    return intervals[i].death == never ? std::numeric_limits<double>::infinity() : job.edges[intervals[i].death].value;
  };
  std::vector<std::uint32_t> order(intervals.size());
  std::iota(order.begin(), order.end(), 0U);
  std::sort(order.begin(), order.end(), [&](auto a, auto b) { return intervals[a].birth < intervals[b].birth; });
  std::vector<bool> is_chosen(intervals.size());
  for (const std::uint32_t i : chosen) is_chosen[i] = true;

  LoopMaker maker(job, cells, roles, cycles, chosen.size());
  std::vector<EdgeSum> loops(intervals.size());
  std::vector<EdgeSum*> tied;
  std::vector<double> tied_deaths;
  double last_death = -std::numeric_limits<double>::infinity();
  for (std::size_t at = 0; at < order.size(); ++at) {
    const std::uint32_t i = order[at];
    if (is_chosen[i]) {
      job.context().advance("cycles", static_cast<double>(at) / static_cast<double>(order.size()));
      loops[i] = maker.loop_of(intervals[i], last_death > death_of(i));
      tied.push_back(&loops[i]);
      tied_deaths.push_back(death_of(i));
    }
    last_death = std::max(last_death, death_of(i));
    if (at + 1 < order.size() && birth_of(order[at + 1]) == birth_of(i)) continue;
    // A cocycle is 1 only on the cycles that have its edge of birth.
    if (tied.size() > 1 && !job.options.wants_cocycles) maker.shorten_by_each_other(tied, tied_deaths);
    tied.clear();
    tied_deaths.clear();
  }
  const PrimeField field(job.options.field);
  std::vector<Chain> walks;
  walks.reserve(chosen.size());
  for (const std::uint32_t i : chosen)
    walks.push_back(in_walking_order(job, field, std::move(loops[i]), cells[intervals[i].birth].edge));
  return walks;
}

}  // namespace dhom::detail::barcodes
