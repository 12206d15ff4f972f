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

/// The lists of hubs are mostly left unread, so long ones count for less.
std::uint64_t matching_work(const Job& job, Vertex anchor) {
  const std::uint64_t spokes = job.graph.earlier(anchor).size();
  return 200 + 100 * spokes + std::min<std::uint64_t>(job.anchor_counts.paths[anchor], 400 * spokes);
}

std::vector<AnchorRange> plan_waves(const Job& job, Vertex first) {
  const tuning::Waves& tuning = job.context().tuning->waves;
  const Vertex count = job.graph.vertex_count();
  const std::uint64_t most_work = static_cast<std::uint64_t>(job.cluster.size()) * tuning.most_wave_work;
  std::vector<AnchorRange> waves;
  while (job.cluster.is_root() && first < count) {
    const Vertex end =
        first + std::min(count - first, std::max(tuning.least_wave_anchors, first / tuning.wave_divisor));
    Vertex last = first;
    for (std::uint64_t work = 0; last < end && work < most_work;) work += matching_work(job, last++);
    waves.push_back({std::exchange(first, last), last});
  }
  job.cluster.broadcast(waves);
  return waves;
}

template <class Field>
class Waves {
 public:
  Waves(const Job& job, Field field)
      : job_(job),
        cluster_(job.cluster),
        field_(field),
        quotients_(job, field),
        edges_(cluster_, job.graph, field, job.in_forest, job.seed + 3),
        wedges_(cluster_, job.graph, field, job.seed),
        missing_(job, field, wedges_) {}

  Homology<Field> run() {
    const StateReader* const state = job_.checkpoint.earlier("waves");
    const bool is_version_1 = state != nullptr && !state->has("waves/listing");
    if (state != nullptr) restore(*state);
    job_.blocks.remove_from_round(progress_.round);
    const Checkpoint::Part part(&job_.checkpoint, [this](StateWriter& writer) { save(writer); });
    if (state != nullptr) resume(is_version_1);
    match_all_anchors();
    search_unlisted_anchors();
    job_.blocks.write_joined_rounds();
    Homology<Field> result{{job_.component_count(), h1_.dimension(), h2_.dimension()},
                           quotients_.own_pivots,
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
    std::uint64_t columns = 0;  // of ∂₃ᵁ
  };
  enum class Yield { much, little, all_clean };

  [[nodiscard]] bool has_all_anchors() const { return progress_.next_anchor == job_.graph.vertex_count(); }

  void finish_integers(Homology<Field>& result) {
    if (job_.wants_generators)
      result.integers = {{}, quotients_.pivot_cells, quotients_.other_cells, h2_.own_basis(), h2_.own_relations()};
    finish_over_integers(job_, field_.characteristic(),
                         {h1_.own_leftover(), h2_.own_leftover(), h1_.own_stuck(), h1_.late_pivots()}, result.betti,
                         result.integers);
  }

  void match_all_anchors() {
    const std::vector<AnchorRange> waves = plan_waves(job_, static_cast<Vertex>(progress_.next_anchor));
    const std::vector<AnchorRange> ranges = hand_out_ranges(
        cluster_, waves, [&](Vertex anchor) { return matching_work(job_, anchor); }, tuning_.ranges_per_rank,
        ~std::uint64_t{0});
    WaveRunner<Field> runner(job_, field_, wedges_, edges_, findings_, quotients_.pivot_cells);
    auto next = ranges.begin();
    Vertex first_new = waves.empty() ? 0 : waves[0].first;
    for (const AnchorRange wave : waves) {
      job_.context().advance("matching wedges", static_cast<double>(wave.first) / job_.graph.vertex_count());
      const auto first = std::exchange(next, std::ranges::lower_bound(ranges, wave.last, {}, &AnchorRange::first));
      run_wave(runner, wave, std::span(first, next));
      job_.checkpoint.offer();
      if (!has_all_anchors() && !is_elimination_due()) continue;

      const std::uint64_t wedges_before = h2_.fingerprint_count();
      eliminate();
      job_.checkpoint.offer();
      if (!has_all_anchors() && listing_.is_listing == 0) {
        search_briefly();
        const auto paths = job_.anchor_counts.paths.begin();
        listing_.reconsider(tuning_, std::accumulate(paths + first_new, paths + wave.last, std::uint64_t{0}),
                            std::max(h2_.fingerprint_count(), wedges_before) - wedges_before);
      }
      runner.forget_fingerprints();
      first_new = wave.last;
    }
  }

  void run_wave(WaveRunner<Field>& runner, AnchorRange wave, std::span<const AnchorRange> ranges) {
    const std::int64_t steps = listing_.steps_left(tuning_, h2_.fingerprint_count() + backlog_.wedges);
    // Ranks differ in what their anchors cost, so each may spend twice its share.
    const auto outcome = runner.run(wave, ranges, std::min(steps, 2 * steps / cluster_.size()));
    quotients_.own_pivots += outcome.pivots;
    std::array<std::uint64_t, 5> sums = {findings_.edge_rows.size(), findings_.wedge_rows.size(),
                                         findings_.boundaries[3].columns.size(), outcome.listing_steps,
                                         outcome.is_listed ? 0U : 1U};
    cluster_.sum_each(sums);
    const auto [edges, wedges, columns, listing_steps, unlisted] = sums;
    backlog_ = {edges, wedges, columns};
    listing_.add_wave(wave.last, unlisted == 0, listing_steps);
    progress_.next_anchor = wave.last;
  }

  /// Classes that an elimination would kill spread to later anchors until then.
  [[nodiscard]] bool is_elimination_due() const {
    const std::uint64_t settled = h1_.fingerprint_count() + h2_.fingerprint_count();
    const std::uint64_t growth = listing_.is_listing != 0 ? tuning_.listing_growth : 2;
    return backlog_.edges + std::max(backlog_.wedges, backlog_.columns) >=
           tuning_.least_new_rows + (growth - 1) * settled;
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
    const std::size_t forest_columns = findings.boundaries[2].columns.size();
    findings.boundaries.append(std::exchange(findings.candidates, {}));
    Boundaries block = job_.blocks.pass_through(progress_.round++, findings.anchors, std::move(findings.boundaries));
    quotients_.extend(std::move(findings.edge_rows), std::move(findings.wedge_rows), std::move(block), forest_columns,
                      draws());
    fill_tables();
  }

  [[nodiscard]] bool needs_wedges() const { return !has_all_anchors() || listing_.first_listed > 0; }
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
  Backlog backlog_;
};

}  // namespace

template <class Field>
Homology<Field> solve_in_waves(const Job& job, Field field) {
  return Waves<Field>(job, field).run();
}

template Homology<BinaryField> solve_in_waves(const Job&, BinaryField);
template Homology<PrimeField> solve_in_waves(const Job&, PrimeField);

}  // namespace dhom::detail
