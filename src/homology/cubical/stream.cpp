#include "homology/cubical/stream.hpp"

#include <algorithm>
#include <deque>

#include "complex/cubical/cofaces.hpp"
#include "elimination/quotient.hpp"
#include "support/flat_map.hpp"
#include "support/log.hpp"
#include "support/meter.hpp"
#include "support/progress.hpp"

namespace dhom::cubical {
namespace {

constexpr std::uint64_t first_looks = 1 << 12;
/// About a second's work, so that progress is seen and a full rank is noticed.
constexpr std::uint64_t most_looks = 1 << 26;

/// A row whose cofaces are not yet all known to lie in the span.
struct Pending {
  std::uint32_t row;
  std::uint32_t visits;
};

template <class Field>
class Stream {
  using Lanes = typename Field::Lanes;

 public:
  Stream(Job& job, const Field& field, const Cofaces& cofaces, unsigned degree)
      : job_(job),
        field_(field),
        cofaces_(cofaces),
        degree_(degree),
        quotient_(job.cluster, field, mix(job.seed + degree)),
        values_(2 * (std::size_t{cofaces.row_count()} + 1)) {}

  std::uint64_t run(std::vector<PairedCube>& pivots) {
    std::vector<RowId> own_rows;
    for (std::uint32_t row = 1; row <= cofaces_.row_count(); ++row) {
      if (!job_.cluster.is_dealt(row)) continue;
      own_rows.push_back(row);
      pending_.push_back({row, 0});
    }
    extend(own_rows, {});
    for (std::uint64_t looks = first_looks; quotient_.dimension() > 0; looks = std::min(2 * looks, most_looks)) {
      const std::uint64_t left = job_.cluster.sum(pending_.size());
      if (left == 0) break;
      job_.advance("streaming", degree_ + 1, 1 - static_cast<double>(left) / cofaces_.row_count());
      if (degree_ == 2) progress::bound_b2(quotient_.dimension());
      const Columns batch = next_batch(std::max<std::uint64_t>(looks, 64 * own_rows.size()));
      if (job_.cluster.any(batch.size() > 0)) extend({}, batch);
      log::debug("b{} <= {}, with {} rows not zero", degree_, quotient_.dimension(), quotient_.fingerprints().size());
    }
    job_.own_pivots += quotient_.own_pivots();
    own_pivots_ = job_.cluster.all_gather(std::move(own_pivots_)).values;
    pivots.insert(pivots.end(), own_pivots_.begin(), own_pivots_.end());
    return quotient_.dimension();
  }

 private:
  [[nodiscard]] bool needs_pivots() const { return degree_ < job_.max_degree; }

  void extend(const std::vector<RowId>& rows, const Columns& batch) {
    if (needs_pivots()) {
      for (const std::size_t column : quotient_.extend_and_select(rows, {}, batch))
        own_pivots_.push_back(cubes_[column]);
    } else {
      quotient_.extend(rows, batch);
    }
    job_.own_columns += batch.size();
    std::ranges::fill(values_, Lanes{});
    for (const auto& [row, value] : quotient_.fingerprints()) {
      values_[2 * row] = value;
      values_[2 * row + 1] = field_.negate(value);
    }
  }

  /// Visits each pending row at most once, and stops after about `looks` cubes.
  Columns next_batch(std::uint64_t looks) {
    Columns batch;
    seen_ = FlatMap<Lanes>();
    cubes_.clear();
    looks_ = 0;
    for (std::size_t turn = pending_.size(); turn > 0 && looks_ < looks; --turn) {
      const Pending next = pending_.front();
      pending_.pop_front();
      if (!values_[2 * next.row].is_zero() && !visit(next, batch)) pending_.push_back({next.row, next.visits + 1});
    }
    return batch;
  }

  /// Takes a few new columns, and more at each visit. Returns whether none was left behind.
  bool visit(Pending pending, Columns& batch) {
    std::uint64_t quota = std::uint64_t{2} << std::min(pending.visits, 32U);
    return cofaces_.for_each(pending.row, [&](PairedCube cube, std::span<const SignedRow> boundary) {
      ++looks_;
      Lanes sum{};
      for (const SignedRow face : boundary) sum = field_.add(sum, values_[face]);
      if (sum.is_zero() || !is_new(sum)) return true;
      take(cube, boundary, batch);
      return --quota > 0;
    });
  }

  /// Whether the batch has no column with this fingerprint or its negative.
  bool is_new(const Lanes& fingerprint) {
    const Lanes negative = field_.negate(fingerprint);
    const auto [earlier, is_first] = seen_.try_emplace(std::min(fingerprint.hash(), negative.hash()), fingerprint);
    return is_first || (*earlier != fingerprint && *earlier != negative);
  }

  void take(PairedCube cube, std::span<const SignedRow> boundary, Columns& batch) {
    terms_.clear();
    for (const SignedRow face : boundary) {
      if (!values_[face].is_zero()) terms_.push_back({face / 2, face % 2 == 0 ? 1 : -1});
    }
    batch.add_column(terms_, field_.characteristic());
    if (needs_pivots()) cubes_.push_back(cube);
  }

  Job& job_;
  Field field_;
  const Cofaces& cofaces_;
  unsigned degree_;
  Quotient<Field> quotient_;
  std::vector<Lanes> values_;  // by signed row
  std::deque<Pending> pending_;
  FlatMap<Lanes> seen_;
  std::uint64_t looks_ = 0;
  std::vector<Term> terms_;
  std::vector<PairedCube> cubes_;  // of the batch
  std::vector<PairedCube> own_pivots_;
};

}  // namespace

std::uint64_t stream_boundaries(Job& job, const CubeTable& table, const ChainGroup& chains,
                                std::vector<PairedCube>& pivots) {
  if (chains.dimension() == 0) return 0;
  const PhaseScope phase(Phase::search);
  const Cofaces cofaces(table, chains);
  return with_field(job.field,
                    [&](const auto& field) { return Stream(job, field, cofaces, table.degree()).run(pivots); });
}

}  // namespace dhom::cubical
