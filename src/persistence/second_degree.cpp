#include "persistence/second_degree.hpp"

#include <algorithm>

#include "persistence/classes/classes.hpp"
#include "persistence/generators/cocycles.hpp"
#include "persistence/wedges/edge_step.hpp"
#include "persistence/wedges/wedge_table.hpp"
#include "support/narrow.hpp"
#include "support/tuning.hpp"

namespace dhom::detail::barcodes {
namespace {

/// A birth's time is the number of its critical cell, and a relation's that of its edge.
class SecondSweep {
 public:
  SecondSweep(const Job& job, std::span<const CriticalCell> cells, std::span<const Role> roles)
      : job_(job),
        tuning_(job.context().tuning->barcodes),
        cells_(cells),
        roles_(roles),
        graph_(job, GrowingGraph::Detail::positions),
        classes_(job.cluster, PrimeField(job.options.field), job.wants_generators()),
        table_(graph_, classes_),
        step_(graph_, classes_, table_, tuning_.hub_candidates, job.wants_generators()) {}

  Intervals run() {
    if (const StateReader* reader = job_.checkpoint.earlier("next wave")) restore(*reader);
    const Checkpoint::Part part(&job_.checkpoint, [&](StateWriter& writer) { save(writer); });
    Pauses pauses(job_, "degree 2");
    while (next_.edge < job_.edges.size() && (classes_.alive() > 0 || skip_to_birth())) {
      const std::uint64_t work = run_wave();
      settle(work);
      pauses.after(work + classes_.take_work(), next_.edge);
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
      job_.context().poll();
      graph_.grow_to(next_.edge);
      if (step_.is_passing(job_.edges[next_.edge].first, job_.edges[next_.edge].second, births_.size())) continue;
      next_.cell = first_cell;
      return true;
    }
    return false;
  }

  /// Returns the work of all ranks.
  std::uint64_t run_wave() {
    Cluster& cluster = job_.cluster;
    const auto ranks = narrow<std::size_t>(cluster.size());
    const std::size_t end = std::min(job_.edges.size(), next_.edge + edges_per_rank_ * ranks);
    relations_.clear();
    for (; next_.edge < end; ++next_.edge) {
      take_births();
      const ValuedEdge& edge = job_.edges[next_.edge];
      graph_.grow_to(next_.edge);
      step_.run(next_.edge, edge.first, edge.second, births_, cluster.is_dealt(next_.edge) ? &relations_ : nullptr);
    }
    graph_.grow_to(end);
    std::uint64_t work = step_.take_work();
    if (!cluster.is_alone()) {
      work = cluster.sum(work);
      relations_ = cluster.all_gather(std::move(relations_)).values;
      std::ranges::stable_sort(relations_, {}, &Relation::time);
      // The longer classes have lived, the less is lost by a long wave, which evens out the ranks' shares.
      epoch_work_ += work / ranks;
      const std::uint64_t target = std::max(tuning_.wave_work, std::min(epoch_work_ / 64, 4 * tuning_.pause_work));
      edges_per_rank_ = std::clamp<std::size_t>(edges_per_rank_ * ranks * target / work, 1, 2 * edges_per_rank_);
    }
    for (const Relation& relation : relations_) classes_.relate(relation);
    return work;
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
    for (const Classes::Life& life : classes_.lives()) {
      if (!job_.is_positive(cells_[life.birth].edge, life.death)) continue;
      result_.intervals.push_back({life.birth, life.death});
      if (job_.wants_generators() && job_.cluster.is_root()) add_generators(life);
    }
    classes_.clear();
    table_.clear();
    next_.work_since_zeros = 0;
  }

  void add_generators(const Classes::Life& life) {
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

  const Job& job_;
  const tuning::Barcodes& tuning_;
  std::span<const CriticalCell> cells_;
  std::span<const Role> roles_;
  GrowingGraph graph_;
  Classes classes_;
  WedgeTable table_;
  EdgeStep step_;
  Position next_;
  std::size_t edges_per_rank_ = 1;  ///< in a wave
  std::uint64_t epoch_work_ = 0;    ///< of each rank, since nothing lived
  std::vector<EdgeStep::Birth> births_;
  std::vector<Relation> relations_;
  Intervals result_;
};

}  // namespace

Intervals sweep_second_degree(const Job& job, std::span<const CriticalCell> cells, std::span<const Role> roles) {
  if (std::ranges::find(roles, Role::starts_void) == roles.end()) return {};
  const PhaseScope phase(job.context(), Phase::search);
  return SecondSweep(job, cells, roles).run();
}

}  // namespace dhom::detail::barcodes
