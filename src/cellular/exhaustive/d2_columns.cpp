#include "cellular/exhaustive/d2_columns.hpp"

#include "cluster/host_gather.hpp"
#include "cluster/host_map.hpp"
#include "elimination/fingerprint_filter.hpp"
#include "support/union_find.hpp"

namespace dhom::detail {
namespace {

/// Tells the preferred columns of one block from the others. It must see them in order.
class Preference {
 public:
  Preference(const Job& job, const BoundarySource& source) : job_(job), source_(source) {}

  /// A cell's last two rows are its edges at the anchor.
  bool prefers(std::span<const RowId> rows) {
    if (rows.size() < 2) return true;
    const std::uint64_t last = source_.edge_number(rows.back());
    const std::uint64_t other = source_.edge_number(rows[rows.size() - 2]);
    if (last == BoundarySource::no_edge) return true;
    if (last - first_edge_ >= spoke_count_) {
      const Vertex anchor = job_.graph.later_end(last);
      const auto spokes = job_.graph.earlier(anchor);
      first_edge_ = job_.graph.edge_number(anchor, spokes[0]);
      spoke_count_ = spokes.size();
      has_few_cells_ = job_.anchor_counts.cells[anchor] <= 3 * spoke_count_;
      link_.reset(spoke_count_);
    }
    return has_few_cells_ || other - first_edge_ >= spoke_count_ ||
           link_.unite(static_cast<std::uint32_t>(last - first_edge_), static_cast<std::uint32_t>(other - first_edge_));
  }

 private:
  const Job& job_;
  const BoundarySource& source_;
  std::uint64_t first_edge_ = 0;
  std::uint64_t spoke_count_ = 0;
  bool has_few_cells_ = false;
  UnionFind link_;
};

/// The values of the edges under random forms that vanish on `matrix`.
template <class Field>
class EdgeFingerprints {
 public:
  using Lanes = typename Field::Lanes;

  EdgeFingerprints(const Job& job, Field field, MatrixBuilder<Field> matrix) : field_(field), seed_(~job.seed) {
    const Elimination<Field> elimination(job.cluster, field, std::move(matrix),
                                         {.keep_rules = true, .pivots = job.pivots(), .seed = job.seed});
    matrix_rank_ = elimination.matrix_rank();
    const std::vector<RowId>& names = elimination.row_names();
    std::vector<Lanes> values(names.size());
    for (std::size_t row = 0; row < names.size(); ++row) {
      if (elimination.is_free(row)) values[row] = of_free(names[row]);
    }
    elimination.substitute_back(values);
    std::vector<RowValue<Field>> own;
    for (std::size_t row = 0; row < names.size(); ++row) {
      if (!elimination.is_free(row)) own.push_back({names[row], values[row]});
    }
    values = std::vector<Lanes>();
    const auto all =
        job.cluster.is_alone() ? HostArray<RowValue<Field>>() : gather_on_hosts<RowValue<Field>>(job.cluster, own);
    pivots_ = HostMap<Lanes>(job.cluster, matrix_rank_, [&](auto insert) {
      for (const auto& [row, value] : job.cluster.is_alone() ? std::span(own) : all.values()) insert(row, value);
    });
  }

  [[nodiscard]] std::uint64_t matrix_rank() const { return matrix_rank_; }
  [[nodiscard]] Lanes of(RowId row) const {
    const Lanes* value = pivots_.find(row);
    return value != nullptr ? *value : of_free(row);
  }

 private:
  [[nodiscard]] Lanes of_free(RowId row) const { return field_.random_lanes(Random(seed_, row)); }

  Field field_;
  std::uint64_t seed_;
  std::uint64_t matrix_rank_ = 0;
  HostMap<Lanes> pivots_;
};

}  // namespace

template <class Field>
MatrixBuilder<Field> spanning_d2_columns(const Job& job, Field field, const BoundarySource& source) {
  // A cycle that vanishes outside a spanning forest is zero, so dropping the forest's rows keeps the rank.
  const auto is_kept = [&](RowId row) {
    const std::uint64_t edge = source.edge_number(row);
    return edge == BoundarySource::no_edge || !job.in_forest[edge];
  };
  const auto for_each_column = [&](auto&& use) {
    for (std::size_t index = 0; index < job.blocks.size(); ++index) {
      const Boundaries block = job.blocks.read(index, 2);
      Preference preference(job, source);
      for (std::size_t column = 0; column < block[2].columns.size(); ++column)
        use(block, column, preference.prefers(block[2].columns.rows(column)));
    }
  };
  MatrixBuilder<Field> matrix;
  bool has_others = false;
  for_each_column([&](const Boundaries& block, std::size_t column, bool is_preferred) {
    if (is_preferred) matrix.add_column(block[2].columns, column, block[2].next_rows[column], is_kept);
    has_others |= !is_preferred;
  });
  if (!job.cluster.any(has_others)) return matrix;
  const EdgeFingerprints<Field> edges(job, field, matrix);
  if (edges.matrix_rank() + job.in_forest.edge_count() == source.edge_row_count()) return matrix;

  FingerprintFilter filter(field);
  for_each_column([&](const Boundaries& block, std::size_t column, bool is_preferred) {
    if (is_preferred) return;
    typename Field::Lanes sum;
    for (std::size_t at = block[2].columns.indptr[column]; at < block[2].columns.indptr[column + 1]; ++at) {
      if (is_kept(block[2].columns.indices[at]))
        sum = field.add(sum, field.scale(edges.of(block[2].columns.indices[at]), block[2].columns.coefficient(at)));
    }
    if (filter.passes(sum)) matrix.add_column(block[2].columns, column, block[2].next_rows[column], is_kept);
  });
  return matrix;
}

template MatrixBuilder<BinaryField> spanning_d2_columns(const Job&, BinaryField, const BoundarySource&);
template MatrixBuilder<PrimeField> spanning_d2_columns(const Job&, PrimeField, const BoundarySource&);

}  // namespace dhom::detail
