#include "cellular/exhaustive/exhaustive.hpp"

#include <algorithm>
#include <array>

#include "cellular/exhaustive/d2_columns.hpp"
#include "cellular/integers/groups.hpp"
#include "cellular/wedges.hpp"
#include "support/tuning.hpp"

namespace dhom::detail {
namespace {

void write_blocks(const Job& job, BoundarySource& source) {
  const PhaseScope phase(job.context(), Phase::enumerate);
  const auto work_at = [&](Vertex anchor) {
    return 1 + job.anchor_counts.paths[anchor] +
           (std::uint64_t{20} + 2 * job.graph.earlier(anchor).size()) * job.anchor_counts.cells[anchor];
  };
  const std::vector<AnchorRange> gaps = job.blocks.adopt_earlier_blocks(job.graph.vertex_count());
  const tuning::Exhaustive& tuning = job.context().tuning->exhaustive;
  const std::vector<AnchorRange> ranges =
      job.cluster.is_alone()
          ? hand_out_ranges(job.cluster, gaps, work_at, tuning.ranges_alone, tuning.most_range_work_alone)
          : hand_out_ranges(job.cluster, gaps, work_at, tuning.ranges_per_rank, tuning.most_range_work);
  // Each block is a checkpoint of its own, so a rank that is asked to stop just takes no further range.
  std::size_t done = 0;
  for (; done < ranges.size() && !job.checkpoint.is_asked_to_stop(); ++done) {
    job.context().advance("enumerating embeddings", static_cast<double>(done) / static_cast<double>(ranges.size()));
    Boundaries block;
    for (Vertex anchor = ranges[done].first; anchor < ranges[done].last; ++anchor) {
      if (job.anchor_counts.cells[anchor] > 0 || !source.needs_cells())
        source.add_anchor(anchor, job.blocks.wants_tables(), block);
    }
    job.blocks.put(0, ranges[done].first, ranges[done], std::move(block));
  }
  if (job.cluster.any(done < ranges.size())) job.checkpoint.offer();
}

template <class Field>
class Eliminations {
 public:
  Eliminations(const Job& job, Field field, const BoundarySource& source) : job_(job), field_(field), source_(source) {}

  JobHomology<Field> run() {
    const PhaseScope phase(job_.context(), Phase::sparse);
    const std::uint64_t cell_count = job_.cluster.sum(job_.blocks.own_counts()[0]);
    JobHomology<Field> result{{job_.component_count()}};

    // The finished ∂₂ stays in later checkpoints, since the saved ∂₃ᵁ rests on its choice of pivots.
    const bool keeps_d2 = job_.wants_generators && !is_saved("d2");
    auto finished = std::make_unique<Elimination<Field>>(job_.cluster, field_,
                                                         is_saved("d2") ? MatrixBuilder<Field>() : d2_matrix(),
                                                         EliminationOptions{.keep_rules = keeps_d2,
                                                                            .exact_pivots = true,
                                                                            .pivots = job_.pivots(),
                                                                            .seed = job_.seed,
                                                                            .checkpoint = &job_.checkpoint,
                                                                            .name = "d2"});
    const Elimination<Field>& d2 = *finished;
    const Checkpoint::Part finished_d2(&job_.checkpoint, [&](StateWriter& writer) { d2.save(writer); });
    const std::vector<RowId>& pivot_rows = d2.spanning_tags();
    result.betti.push_back(source_.edge_row_count() - job_.in_forest.edge_count() - d2.matrix_rank());

    EliminationOptions d3_options{.keep_rules = job_.wants_generators,
                                  .pivots = job_.pivots(),
                                  .seed = job_.seed,
                                  .checkpoint = &job_.checkpoint,
                                  .name = "d3"};
    d3_options.on_progress = [&](std::uint64_t pivots) {
      job_.context().bound_betti(2, cell_count - std::max(pivots, d2.matrix_rank()));
    };
    result.wedges = std::make_unique<Elimination<Field>>(
        job_.cluster, field_, is_saved("d3") ? MatrixBuilder<Field>() : d3_matrix(pivot_rows), d3_options);
    result.betti.push_back(cell_count - result.wedges->matrix_rank());
    // The pivots of ∂₂ were taken a second time, as the columns that drop their rows.
    result.own_pivots = std::max(result.wedges->own_pivots(), d2.own_pivots());

    if (job_.over_integers) finish_integers(d2, *result.wedges, result);
    if (!job_.wants_generators || job_.over_integers) return result;
    for (const RowId row : pivot_rows) result.pivot_cells.push_back(cell_of(job_.graph, row));
    // A checkpoint does not have all the rules of ∂₂, so a resumed run finds them again.
    result.edges =
        keeps_d2 ? std::move(finished)
                 : std::make_unique<Elimination<Field>>(job_.cluster, field_, d2_matrix(),
                                                        EliminationOptions{.keep_rules = true, .seed = job_.seed});
    return result;
  }

 private:
  void finish_integers(const Elimination<Field>& d2, const Elimination<Field>& d3, JobHomology<Field>& result) const {
    IntegerRelations& found = result.integers;
    if (job_.wants_generators) {
      for (const RowId row : d2.leftover().tags) found.other_cells.push_back(cell_of(job_.graph, row));
      for (const RowId row : d2.spanning_tags()) {
        found.pivot_cells.push_back(cell_of(job_.graph, row));
        std::array unit = {Term{row, 1}};
        found.wedge_columns.add_column(unit, field_.characteristic());
      }
      for (std::size_t index = 0; index < job_.blocks.size(); ++index) {
        const Boundaries block = job_.blocks.read(index);
        found.wedge_columns.append(block[3].columns);
        found.wedge_rows.insert(found.wedge_rows.end(), block[2].next_rows.begin(), block[2].next_rows.end());
      }
    }
    const Checkpoint::Part finished_d3(&job_.checkpoint, [&](StateWriter& writer) { d3.save(writer); });
    finish_over_integers(job_, field_.characteristic(), {d2.leftover().columns, d3.leftover().columns}, result.betti,
                         found);
  }

  [[nodiscard]] bool is_saved(const std::string& name) const { return job_.checkpoint.earlier(name) != nullptr; }

  /// For generators, every edge outside the forest is a row, so that the free rows are a basis of H₁.
  [[nodiscard]] MatrixBuilder<Field> d2_matrix() const {
    MatrixBuilder<Field> matrix = spanning_d2_columns(job_, field_, source_);
    if (job_.wants_generators) matrix.add_rows(job_.own_edge_rows());
    return matrix;
  }

  /// The rows that were pivots of ∂₂ are dropped, by unit columns; so the rank is that of both maps.
  [[nodiscard]] MatrixBuilder<Field> d3_matrix(const std::vector<RowId>& pivot_rows) const {
    MatrixBuilder<Field> matrix;
    for (const RowId row : pivot_rows) matrix.add_unit_column(row, 0);
    for (std::size_t index = 0; index < job_.blocks.size(); ++index) {
      const Boundaries block = job_.blocks.read(index, job_.wants_generators ? std::nullopt : std::optional(3U));
      for (std::size_t column = 0; column < block[3].columns.size(); ++column)
        matrix.add_column(block[3].columns, column, 0);
      for (std::size_t i = 0; job_.wants_generators && i < block[2].next_rows.size(); ++i)
        matrix.add_row(block[2].next_rows[i]);
    }
    return matrix;
  }

  const Job& job_;
  Field field_;
  const BoundarySource& source_;
};

}  // namespace

template <class Field>
JobHomology<Field> solve_exhaustively(const Job& job, Field field, BoundarySource& source) {
  write_blocks(job, source);
  return Eliminations<Field>(job, field, source).run();
}

template JobHomology<BinaryField> solve_exhaustively(const Job&, BinaryField, BoundarySource&);
template JobHomology<PrimeField> solve_exhaustively(const Job&, PrimeField, BoundarySource&);

}  // namespace dhom::detail
