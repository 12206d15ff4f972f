#include "verify/bars/bars.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <set>
#include <utility>

#include "cluster/threads.hpp"
#include "support/error.hpp"
#include "verify/bars/replay.hpp"
#include "verify/subject.hpp"

namespace dhom::detail::verify {
namespace {

/// Follows the claims of one degree through the replay.
///
/// Cycles that die together are shown independent just before, and each a boundary just after. That makes all that
/// are alive independent at any time: a relation among them would outlive all but the last of them to die.
class BarCheck {
 public:
  BarCheck(const BarClaims& claims, int degree, Replay& replay, const std::vector<double>& births)
      : claims_(claims),
        births_(births),
        bars_(claims.diagrams[static_cast<std::size_t>(degree)]),
        degree_(degree),
        replay_(replay) {
    for (std::size_t i = 0; i < bars_.size(); ++i) {
      if (!(bars_[i].birth < bars_[i].death)) refute(i, "is no interval");
      if (bars_[i].cycle.empty()) continue;
      unborn_[bars_[i].birth].push_back(i);
      undying_[bars_[i].death].push_back(i);
    }
  }

  /// The graph has all the edges of a value below `next`, and no others.
  void before(double next) {
    for (; !unborn_.empty() && unborn_.begin()->first < next; unborn_.erase(unborn_.begin())) {
      for (const std::size_t i : unborn_.begin()->second) check_is_cycle(i);
    }
    for (const std::size_t i : std::exchange(just_dead_, {})) {
      if (!replay_.class_of(bars_[i].cycle, degree_).empty()) refute(i, "has a cycle that is no boundary at its death");
    }
    if (undying_.empty() || undying_.begin()->first > next) return;
    if (undying_.begin()->first < next) refute(undying_.begin()->second[0], "ends where no edge enters");
    just_dead_ = std::move(undying_.begin()->second);
    undying_.erase(undying_.begin());
    check_independent(just_dead_);
  }

  void compare_with_replay() const {
    std::map<std::pair<double, double>, std::int64_t> surplus;
    for (const ClaimedBar& bar : bars_) ++surplus[{bar.birth, bar.death}];
    for (const Lifetime& life : replay_.lifetimes(degree_)) {
      if (shown(life.death) != shown(life.birth) && life.death > claims_.ratio * life.birth)
        --surplus[{life.birth, life.death}];
    }
    for (const auto& [ends, count] : surplus) {
      if (count == 0) continue;
      fail(ExitStatus::refuted, "{}: in degree {} it {} the bar [{}, {}), which the input {}", claims_.file_name,
           degree_, count > 0 ? "has" : "lacks", shown(ends.first), shown(ends.second), count > 0 ? "lacks" : "has");
    }
  }

 private:
  [[nodiscard]] double shown(double end) const { return claims_.value_at ? claims_.value_at(end) : end; }

  [[noreturn]] void refute(std::size_t i, std::string_view cause) const {
    fail(ExitStatus::refuted, "{}: bar {} of degree {}, [{}, {}), {}", claims_.file_name, i, degree_,
         shown(bars_[i].birth), shown(bars_[i].death), cause);
  }

  void check_is_cycle(std::size_t i) const {
    const Scalar p = claims_.field;
    std::map<std::vector<Vertex>, std::uint64_t> boundary;
    for (const auto& [ring, coefficient] : bars_[i].cycle) {
      if (degree_ < 2 ? std::ssize(ring) != degree_ + 1 : ring.size() < 3) refute(i, "has a cell of another degree");
      if (!births_.empty() && births_[ring[0]] > bars_[i].birth)
        refute(i, fmt::format("has the cell {}, which is not in the graph at its birth",
                              labels_text(claims_.labels, ring)));
      for (std::size_t k = 0; degree_ > 0 && k < ring.size(); ++k) {
        const Vertex from = ring[k];
        const Vertex to = ring[(k + 1) % ring.size()];
        if (!replay_.has_edge(from, to) || std::count(ring.begin(), ring.end(), from) > 1)
          refute(i, fmt::format("has the cell {}, which is not in the graph at its birth",
                                labels_text(claims_.labels, ring)));
        if (degree_ == 1) boundary[{from}] += k == 1 ? coefficient : p - coefficient;
        if (degree_ == 2)
          boundary[{std::min(from, to), std::max(from, to)}] += from < to ? coefficient : p - coefficient;
      }
    }
    for (const auto& [face, sum] : boundary) {
      if (sum % p != 0)
        refute(i,
               fmt::format("has a chain that is no cycle: its boundary holds {}", labels_text(claims_.labels, face)));
    }
  }

  void check_independent(const std::vector<std::size_t>& bars) const {
    std::map<std::uint32_t, ClassSum> ending_in;
    for (const std::size_t i : bars) {
      ClassSum sum = replay_.class_of(bars_[i].cycle, degree_);
      if (sum.empty()) refute(i, "has a cycle that is a boundary before its death");
      while (ending_in.contains(sum.back().first)) {
        const ClassSum& earlier = ending_in[sum.back().first];
        add_multiple(sum, earlier, cancelling_factor(sum.back().second, earlier, claims_.field), claims_.field);
        if (sum.empty()) refute(i, "has a cycle that depends on those of other bars before its death");
      }
      ending_in[sum.back().first] = sum;
    }
  }

  const BarClaims& claims_;
  const std::vector<double>& births_;
  const std::vector<ClaimedBar>& bars_;
  int degree_;
  Replay& replay_;
  std::map<double, std::vector<std::size_t>> unborn_;
  std::map<double, std::vector<std::size_t>> undying_;
  std::vector<std::size_t> just_dead_;
};

/// Once a vertex is adjacent to all others, the graph stays a cone.
void drop_edges_after_star(Vertex vertex_count, std::vector<TimedEdge>& edges) {
  std::vector<Vertex> degrees(vertex_count, 0);
  for (const auto& [edge, value] : edges) {
    if (std::max(++degrees[edge.first], ++degrees[edge.second]) + 1 < vertex_count) continue;
    std::erase_if(edges, [last = value](const TimedEdge& other) { return other.value > last; });
    return;
  }
}

/// Nearly all the work is the search for deaths in degree 2. Each worker replays everything, but where no death is
/// claimed it searches only at the edges that are dealt to it. Up to the first death that is not claimed, all replays
/// are thus exact, and the one that meets it refutes the claims.
void replay_share(Cluster& workers, Vertex vertex_count, const std::vector<TimedEdge>& edges,
                  const std::vector<double>& births, const BarClaims& claims) {
  const auto degrees = static_cast<int>(claims.diagrams.size());
  Replay replay(vertex_count, degrees - 1, claims.field, births);
  std::vector<BarCheck> checks;
  checks.reserve(claims.diagrams.size());
  for (int degree = 0; degree < degrees; ++degree) checks.emplace_back(claims, degree, replay, births);
  std::set<double> deaths;
  for (const ClaimedBar& bar : claims.diagrams.back()) deaths.insert(bar.death);

  for (std::size_t i = 0; i < edges.size(); ++i) {
    const auto& [edge, value] = edges[i];
    if (i == 0 || value > edges[i - 1].value) {
      for (BarCheck& check : checks) check.before(value);
    }
    replay.add_edge(edge.first, edge.second, value, workers.is_dealt(i) || deaths.contains(value));
    if (i % 64 == 0)
      workers.context().advance("checking the bars", static_cast<double>(i) / static_cast<double>(edges.size()));
  }
  for (BarCheck& check : checks) {
    check.before(std::numeric_limits<double>::infinity());
    check.compare_with_replay();
  }
}

}  // namespace

void replay_bars(Context& context, Vertex vertex_count, std::vector<TimedEdge> edges, const std::vector<double>& births,
                 const BarClaims& claims) {
  std::stable_sort(edges.begin(), edges.end(),
                   [](const TimedEdge& a, const TimedEdge& b) { return a.value < b.value; });
  drop_edges_after_star(vertex_count, edges);
  Cluster alone(context);
  // Deaths that the claims leave out on purpose must be seen by every worker.
  const bool lists_all_deaths = claims.ratio <= 1 && !claims.is_extended;
  const bool is_shared = claims.diagrams.size() == 3 && !claims.diagrams[2].empty() && lists_all_deaths;
  bool had_threads = false;
  try {
    with_threads(alone, is_shared ? 1e-5 * static_cast<double>(edges.size()) : 0, [&](Cluster& workers) {
      if (workers.is_root()) had_threads = !workers.is_alone();
      replay_share(workers, vertex_count, edges, births, claims);
    });
  } catch (const Error& error) {
    // A worker that has missed a death may name a fault that is none.
    if (had_threads && error.status() == ExitStatus::refuted) replay_share(alone, vertex_count, edges, births, claims);
    throw;
  }
}

}  // namespace dhom::detail::verify
