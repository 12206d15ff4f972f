#include "cellular/waves/waves.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "cellular/integers/groups.hpp"
#include "cellular/waves/listing_account.hpp"
#include "cellular/waves/missing_columns.hpp"
#include "cellular/waves/wave.hpp"
#include "cellular/waves/wave_quotients.hpp"

namespace dhom::detail {
namespace {

template <class Field>
class WaveSchedule {
 public:
  WaveSchedule(const Job& job, Field field)
      : job_(job),
        cluster_(job.cluster),
        field_(field),
        quotients_(job, field),
        edges_(cluster_, job.graph, field, job.in_forest, job.seed + 3),
        wedges_(cluster_, job.graph, field, job.seed),
        missing_(job, field, wedges_) {}

  JobHomology<Field> run() {
    const StateReader* const state = job_.checkpoint.earlier("waves");
    const bool is_version_1 = state != nullptr && !state->has("waves/listing");
    if (state != nullptr) restore(*state);
    job_.blocks.remove_from_round(progress_.round);
    const Checkpoint::Part part(&job_.checkpoint, [this](StateWriter& writer) { save(writer); });
    if (state != nullptr) resume(is_version_1);
    match_all_anchors();
    search_unlisted_anchors();
    job_.blocks.write_joined_rounds();
    JobHomology<Field> result{
        {job_.component_count(), h1_.dimension(), quotients_.second_betti()},
        quotients_.own_pivots + (cluster_.is_root() ? h2_.dimension() - quotients_.second_betti() : 0),
        nullptr,
        job_.over_integers ? std::vector<Walk>() : std::move(quotients_.pivot_cells),
        nullptr};
    if (job_.over_integers) {
      finish_integers(result);
    } else if (job_.wants_generators) {
      result.edges = h1_.eliminate();
      result.wedges = h2_.eliminate();
    }
    return result;
  }

 private:
  struct Progress {
    std::uint64_t next_anchor = 0;
    std::uint64_t round = 0;  // of blocks
    std::uint64_t depth = 0;  // of the search
  };
  /// What all ranks have found since the last elimination.
  struct Backlog {
    std::uint64_t edges = 0;
    std::uint64_t wedges = 0;
    std::uint64_t candidates = 0;
  };
  enum class Yield { much, little, all_clean };

  [[nodiscard]] bool has_all_anchors() const { return progress_.next_anchor == job_.graph.vertex_count(); }

  void finish_integers(JobHomology<Field>& result) {
    if (job_.wants_generators)
      result.integers = {{}, quotients_.pivot_cells, quotients_.other_cells, h2_.own_basis(), h2_.own_relations()};
    finish_over_integers(job_, field_.characteristic(),
                         {h1_.own_leftover(), h2_.own_leftover(), h1_.own_stuck(), h1_.late_pivots()}, result.betti,
                         result.integers);
  }

  void match_all_anchors() {
    WavePlanner planner(job_);
    WaveRunner<Field> runner(job_, field_, wedges_, edges_, findings_, quotients_.pivot_cells, planner);
    auto first_new = static_cast<Vertex>(progress_.next_anchor);
    while (!has_all_anchors()) {
      const WavePlanner::NextWaves plan = planner.plan(static_cast<Vertex>(progress_.next_anchor));
      auto next = plan.own_ranges.begin();
      for (const AnchorRange wave : plan.waves) {
        job_.context().advance("matching wedges", static_cast<double>(wave.first) / job_.graph.vertex_count());
        const auto first =
            std::exchange(next, std::ranges::lower_bound(plan.own_ranges, wave.last, {}, &AnchorRange::first));
        run_wave(runner, wave, std::span(first, next));
        if (!has_all_anchors() && !is_elimination_due()) continue;
        eliminate_after({std::exchange(first_new, wave.last), wave.last});
        runner.forget_fingerprints();
      }
    }
  }

  void run_wave(WaveRunner<Field>& runner, AnchorRange wave, std::span<const AnchorRange> ranges) {
    const std::int64_t steps = listing_.steps_left(tuning_, h2_.fingerprint_count() + backlog_.wedges);
    // Ranks differ in what their anchors cost, so each may spend twice its share.
    const auto totals = runner.run(wave, ranges, std::min(steps, 2 * steps / cluster_.size()));
    ranges_.insert(ranges_.end(), ranges.begin(), ranges.end());
    quotients_.own_pivots += totals.pivots;
    std::array<std::uint64_t, 6> sums = {findings_.edge_rows.size() + findings_.defined_edges.size(),
                                         findings_.wedge_rows.size() + findings_.defined_wedges.size(),
                                         findings_.candidates[2].columns.size(),
                                         totals.listing_steps,
                                         totals.is_listed ? 0U : 1U,
                                         job_.checkpoint.may_be_wanted() ? 1U : 0U};
    cluster_.sum_each(sums);
    const auto [edges, wedges, candidates, listing_steps, unlisted, would_save] = sums;
    backlog_ = {edges, wedges, candidates};
    listing_.add_wave(wave.last, unlisted == 0, listing_steps);
    progress_.next_anchor = wave.last;
    if (would_save > 0) job_.checkpoint.offer();
  }

  /// Classes that an elimination would kill spread to later anchors until then.
  [[nodiscard]] bool is_elimination_due() const {
    const std::uint64_t settled = h1_.fingerprint_count() + h2_.fingerprint_count();
    const std::uint64_t growth = listing_.is_listing != 0 && job_.max_degree > 1 ? tuning_.listing_growth : 2;
    return backlog_.edges + backlog_.wedges + backlog_.candidates >= tuning_.least_new_rows + (growth - 1) * settled;
  }

  void eliminate_after(AnchorRange new_anchors) {
    const std::uint64_t wedges_before = h2_.fingerprint_count();
    eliminate();
    job_.checkpoint.offer();
    if (has_all_anchors() || listing_.is_listing != 0) return;
    search_briefly();
    const Vertex* const paths = job_.anchor_counts.paths.data();
    listing_.reconsider(tuning_, std::accumulate(paths + new_anchors.first, paths + new_anchors.last, std::uint64_t{0}),
                        std::max(h2_.fingerprint_count(), wedges_before) - wedges_before);
  }

  void search_briefly() {
    while (h2_.fingerprint_count() > tuning_.least_wedges_for_early_search &&
           search(tuning_.search_efforts[0]) == Yield::much)
      continue;
  }

  void search_unlisted_anchors() {
    const std::size_t depths = tuning_.search_efforts.size();
    while (listing_.first_listed > 0) {
      job_.context().advance("searching for missing columns",
                             static_cast<double>(progress_.depth) / static_cast<double>(depths));
      job_.context().bound_betti(2, h2_.dimension());
      const Yield yield = search(tuning_.search_efforts.at(progress_.depth));
      if (yield == Yield::all_clean) return;
      if (yield == Yield::little && progress_.depth + 1 < depths) ++progress_.depth;
    }
  }

  Yield search(std::int64_t effort) {
    using Verdict = typename MissingColumns<Field>::Verdict;
    const std::uint64_t before = h2_.dimension();
    const Verdict own =
        missing_.search({static_cast<Vertex>(listing_.first_listed), has_all_anchors(), effort, before}, findings_);
    const auto verdict = static_cast<Verdict>(cluster_.max(static_cast<std::uint64_t>(own)));
    if (verdict == Verdict::clean) return Yield::all_clean;
    job_.context().log.debug("searched with an effort of {}", effort);
    job_.checkpoint.offer();
    if (cluster_.any(findings_.boundaries[3].columns.size() > 0)) {
      eliminate();
      job_.checkpoint.offer();
    }
    const bool was_cut_short = verdict == Verdict::paused && has_all_anchors();
    return was_cut_short || (before - h2_.dimension()) * 4 > before ? Yield::much : Yield::little;
  }

  /// Writes the findings as a block, takes the block into the two quotients, and draws new fingerprints.
  void eliminate() {
    const PhaseScope phase(job_.context(), Phase::sparse);
    Findings findings = std::exchange(findings_, {});
    backlog_ = {};
    // The tables are about to be replaced, and the elimination needs the memory.
    edges_.table().clear();
    wedges_.table().clear();
    findings.boundaries.append(std::exchange(findings.candidates, {}));
    findings.boundaries = job_.blocks.pass_through(progress_.round++, findings.anchors, std::move(findings.boundaries));
    quotients_.extend(std::move(findings), std::exchange(ranges_, {}), draws());
    fill_tables();
  }

  [[nodiscard]] bool needs_wedges() const {
    return job_.max_degree > 1 && (!has_all_anchors() || listing_.first_listed > 0);
  }
  /// Generators are found among the rows that are not zero.
  [[nodiscard]] typename WaveQuotients<Field>::Draws draws() const {
    const auto draw_if = [&](bool is_needed) {
      return is_needed || job_.wants_generators ? Draw::fingerprints : Draw::none;
    };
    return {draw_if(!has_all_anchors()), draw_if(needs_wedges())};
  }

  void fill_tables() {
    const PhaseScope phase(job_.context(), Phase::sparse);
    if (!has_all_anchors()) edges_.assign(h1_.own_fingerprints());
    if (needs_wedges()) wedges_.assign(h2_.own_fingerprints());
    if (needs_wedges() && job_.over_integers) wedges_.set_aside(h2_.own_aside());
    job_.context().log.debug("{} anchors, listed from {}: {} classes on {} edges, {} classes on {} wedges",
                             progress_.next_anchor, listing_.first_listed, h1_.dimension(), h1_.fingerprint_count(),
                             h2_.dimension(), h2_.fingerprint_count());
  }

  /// The tables are not saved, but follow from the quotients once those have all the findings.
  void resume(bool needs_new_fingerprints) {
    if (quotients_.are_interrupted()) {
      quotients_.resume(draws());
    } else if (needs_new_fingerprints || cluster_.any(!findings_.is_empty())) {
      return eliminate();
    }
    fill_tables();
  }

  void save(StateWriter& writer) const {
    writer.put_shared_value("waves", progress_);
    writer.put_shared_value("waves/listing", listing_);
    quotients_.save(writer);
    findings_.save(writer);
    missing_.save(writer);
    job_.blocks.save(writer);
  }

  void restore(const StateReader& reader) {
    reader.get_shared_value("waves", progress_);
    // Version 1 listed no anchor, and saved only after an elimination.
    listing_ = {progress_.next_anchor, 0, 0};
    if (reader.has("waves/listing")) reader.get_shared_value("waves/listing", listing_);
    quotients_.restore(reader);
    findings_ = Findings::restored(reader, job_.blocks.wants_tables());
    missing_.restore(reader);
    job_.blocks.restore(reader);
  }

  const Job& job_;
  Cluster& cluster_;
  const tuning::Waves& tuning_ = job_.context().tuning->waves;
  Field field_;
  WaveQuotients<Field> quotients_;
  const Quotient<Field>& h1_ = quotients_.h1;
  const Quotient<Field>& h2_ = quotients_.h2;
  EdgeValues<Field> edges_;
  WedgeValues<Field> wedges_;
  MissingColumns<Field> missing_;
  Progress progress_;
  ListingAccount listing_;
  Findings findings_;
  std::vector<AnchorRange> ranges_;  // in which this run has made them
  Backlog backlog_;
};

}  // namespace

template <class Field>
JobHomology<Field> solve_in_waves(const Job& job, Field field) {
  return WaveSchedule<Field>(job, field).run();
}

template JobHomology<BinaryField> solve_in_waves(const Job&, BinaryField);
template JobHomology<PrimeField> solve_in_waves(const Job&, PrimeField);

}  // namespace dhom::detail
