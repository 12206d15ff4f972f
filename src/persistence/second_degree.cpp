#include "persistence/second_degree.hpp"

#include <algorithm>
#include <optional>

#include "persistence/classes/classes.hpp"
#include "persistence/generators/cocycles.hpp"
#include "persistence/wedges/edge_step.hpp"
#include "persistence/wedges/shared_wave.hpp"
#include "persistence/wedges/wedge_table.hpp"
#include "support/narrow.hpp"
#include "support/tuning.hpp"

namespace dhom::detail::barcodes {
namespace {

/// A birth's time is the number of its critical cell, and a relation's that of its edge.
class SecondSweep {
 public:
  SecondSweep(const BarcodeJob& job, std::span<const CriticalCell> cells, std::span<const Role> roles)
      : job_(job),
        tuning_(job.context().tuning->barcodes),
        cells_(cells),
        roles_(roles),
        graph_(job, GrowingGraph::Detail::positions, GrowingGraph::Keeper::host),
        classes_(job.cluster, PrimeField(job.options.field), job.wants_generators()),
        table_(graph_, job.edges, classes_),
        step_(graph_, classes_, table_, tuning_.hub_candidates, job.wants_generators()) {
    if (!job.cluster.is_alone() && graph_.has_rows() && !job.wants_generators())
      shared_wave_.emplace(job, graph_, classes_, table_, step_);
  }

  Intervals run() {
    if (const StateReader* reader = job_.checkpoint.earlier("next wave")) restore(*reader);
    const Checkpoint::Part part(&job_.checkpoint, [&](StateWriter& writer) { save(writer); });
    while (next_.edge < job_.edges.size() && (classes_.alive() > 0 || skip_to_birth())) {
      const std::uint64_t work = run_wave();
      settle(work);
      pauses_.after(work + classes_.take_work(), next_.edge);
    }
    collect();
    return std::move(result_);
  }

 private:
  struct Position {
    std::uint32_t edge = 0;
    std::uint32_t cell = 0;
    std::uint64_t work_since_zeros = 0;  ///< 0 while the table is clean
  };

  /// Passes the cells of the next edge, and lists those that start a class.
  void take_births() {
    births_.clear();
    for (; next_.cell < cells_.size() && cells_[next_.cell].edge == next_.edge; ++next_.cell) {
      if (roles_[next_.cell] == Role::starts_void) births_.push_back({cells_[next_.cell].component, next_.cell});
    }
  }

  /// To the next edge after which a class lives, if there is one.
  bool skip_to_birth() {
    collect();
    edges_per_rank_ = 1;
    epoch_work_ = 0;
    while (next_.cell < cells_.size()) {
      const std::uint32_t first_cell = next_.cell;
      next_.edge = cells_[first_cell].edge;
      take_births();
      if (births_.empty()) continue;
      if (next_.cell / 16 != first_cell / 16) {
        // No checkpoint names an edge whose births it has passed.
        const std::uint32_t passed = std::exchange(next_.cell, first_cell);
        pauses_.after(tuning_.pause_work / 4, next_.edge);
        next_.cell = passed;
      }
      graph_.grow_to(next_.edge);
      if (step_.is_passing(job_.edges[next_.edge].first, job_.edges[next_.edge].second, births_.size())) continue;
      next_.cell = first_cell;
      return true;
    }
    return false;
  }

  /// Runs a SharedWave, if there is room for one before the next critical cell.
  bool run_shared_wave(std::size_t wanted_end) {
    const std::size_t ranks = narrow<std::size_t>(job_.cluster.size());
    const std::size_t next_critical = next_.cell < cells_.size() ? cells_[next_.cell].edge : job_.edges.size();
    // A longer wave has more late nodes, on which all ranks work, and a shorter one more waiting.
    const std::size_t longest = std::max<std::size_t>(job_.vertex_count / 2, 8 * ranks) / ranks * ranks;
    const std::size_t end = std::min({wanted_end, next_critical, next_.edge + longest});
    if (!shared_wave_ || next_.edge < shares_from_ || end < std::min(wanted_end, next_.edge + 4 * ranks)) return false;
    shared_wave_->run(next_.edge, narrow<std::uint32_t>(end), relations_);
    unshared_edges_ = shared_wave_->was_wasteful() ? std::max(2 * unshared_edges_, end - next_.edge) : 0;
    next_.edge = narrow<std::uint32_t>(end);
    shares_from_ = end + unshared_edges_;
    return true;
  }

  /// Every rank gives all the values.
  void run_plain_wave(std::size_t end) {
    for (; next_.edge < end; ++next_.edge) {
      take_births();
      const ValuedEdge& edge = job_.edges[next_.edge];
      graph_.grow_to(next_.edge);
      const bool is_own = job_.cluster.is_dealt(next_.edge);
      step_.run(next_.edge, edge.first, edge.second, births_, is_own ? &relations_ : nullptr);
    }
    graph_.grow_to(end);
  }

  /// Returns the work of all ranks.
  std::uint64_t run_wave() {
    Cluster& cluster = job_.cluster;
    const auto ranks = narrow<std::size_t>(cluster.size());
    const std::uint32_t first = next_.edge;
    std::size_t end = std::min(job_.edges.size(), first + edges_per_rank_ * ranks);
    relations_.clear();
    if (!run_shared_wave(end)) {
      // If critical cells are rare, the next wave can be shared again.
      if (shared_wave_ && first >= shares_from_) end = std::min(end, end_of_critical_run(8 * ranks));
      run_plain_wave(end);
    }
    std::uint64_t work = step_.take_work();
    if (!cluster.is_alone()) {
      const Tally sums = cluster.sums({work, relations_.size()});
      work = sums[0];
      if (sums[1] > 0) relations_ = cluster.all_gather(std::move(relations_)).values;
      std::ranges::stable_sort(relations_, {}, &Relation::time);
      // The longer classes have lived, the less is lost by a long wave, which evens out the ranks' shares.
      epoch_work_ += work / ranks;
      const std::uint64_t target = std::max(tuning_.wave_work, std::min(epoch_work_ / 64, 4 * tuning_.pause_work));
      edges_per_rank_ = std::clamp<std::size_t>((next_.edge - first) * target / work, 1,
                                                std::min<std::size_t>(2 * edges_per_rank_, job_.edges.size()));
    }
    for (const Relation& relation : relations_) classes_.relate(relation);
    return work;
  }

  /// The edge after the next critical cell that no other follows closely, looking only as far as a wave goes.
  [[nodiscard]] std::size_t end_of_critical_run(std::size_t least_gap) const {
    const std::size_t horizon = next_.edge + edges_per_rank_ * narrow<std::size_t>(job_.cluster.size());
    for (std::size_t i = next_.cell; i < cells_.size() && cells_[i].edge < horizon; ++i) {
      if (i + 1 == cells_.size() || cells_[i + 1].edge > cells_[i].edge + least_gap + job_.vertex_count / 8)
        return cells_[i].edge + std::size_t{1};
    }
    return horizon;
  }

  /// Stale values cost searches, so the table is cleaned once they may have cost as much as that does.
  void settle(std::uint64_t work) {
    const bool has_new_zeros = classes_.settle(work);
    if (job_.options.wants_cocycles || (!has_new_zeros && next_.work_since_zeros == 0)) return;
    next_.work_since_zeros += work;
    if (next_.work_since_zeros < tuning_.cleaning_patience * table_.size()) return;
    table_.clean();
    next_.work_since_zeros = 0;
  }

  /// Takes the results, and starts afresh.
  void collect() {
    classes_.finish();
    for (const LivingClasses::Life& life : classes_.lives()) {
      if (!job_.is_positive(cells_[life.birth].edge, life.death)) continue;
      result_.intervals.push_back({life.birth, life.death});
      if (job_.wants_generators() && job_.cluster.is_root()) add_generators(life);
    }
    classes_.clear();
    table_.clear();
    next_.work_since_zeros = 0;
  }

  void add_generators(const LivingClasses::Life& life) {
    job_.context().poll();
    if (job_.options.wants_cycles) {
      const auto interval = narrow<std::uint32_t>(result_.intervals.size() - 1);
      for (const auto& [cell, coefficient] : classes_.dying_sum(life))
        result_.cycles.push_back({interval, cell, coefficient});
    }
    if (job_.options.wants_cocycles) {
      const std::uint32_t cut = job_.edges_below(life.death);
      const auto form = classes_.linear_form(life, [&](std::uint32_t edge) { return edge < cut; });
      for (const PolygonTerm& term : cocycle_on_cells(job_, graph_, table_, form, cut)) result_.add_cocycle_term(term);
    }
  }

  void save(StateWriter& writer) const {
    writer.put_shared_value("next wave", next_);
    result_.save(writer, "degree 2 so far");
    classes_.save(writer);
    if (job_.cluster.is_root()) table_.save(writer);
  }
  void restore(const StateReader& reader) {
    reader.get_shared_value("next wave", next_);
    result_.restore(reader, "degree 2 so far");
    classes_.restore(reader);
    graph_.grow_to(next_.edge);
    table_.restore(reader);
  }

  const BarcodeJob& job_;
  const tuning::Barcodes& tuning_;
  std::span<const CriticalCell> cells_;
  std::span<const Role> roles_;
  GrowingGraph graph_;
  LivingClasses classes_;
  WedgeTable table_;
  EdgeStep step_;
  std::optional<SharedWave> shared_wave_;
  Pauses pauses_{job_, "degree 2"};
  Position next_;
  std::size_t edges_per_rank_ = 1;  ///< in a wave
  std::uint64_t epoch_work_ = 0;    ///< of each rank, since nothing lived
  std::size_t shares_from_ = 0;     ///< the edge before which no wave is shared
  std::size_t unshared_edges_ = 0;  ///< after the last wave that was not worth sharing
  std::vector<EdgeStep::Birth> births_;
  std::vector<Relation> relations_;
  Intervals result_;
};

}  // namespace

Intervals sweep_second_degree(const BarcodeJob& job, std::span<const CriticalCell> cells, std::span<const Role> roles) {
  if (std::ranges::find(roles, Role::starts_void) == roles.end()) return {};
  const PhaseScope phase(job.context(), Phase::search);
  return SecondSweep(job, cells, roles).run();
}

}  // namespace dhom::detail::barcodes
