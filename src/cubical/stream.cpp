#include "cubical/stream.hpp"

#include <algorithm>
#include <deque>

#include "cubical/cofaces.hpp"
#include "elimination/fingerprint_filter.hpp"
#include "elimination/quotient.hpp"

namespace dhom::detail::cubical {
namespace {

/// A batch ends after this many cubes for each non-zero row, since an elimination costs about as much.
constexpr std::uint64_t looks_per_row = 64;
constexpr std::uint64_t looks_per_report = 1 << 18;
constexpr std::uint64_t first_patience = 32;
constexpr std::uint64_t unlimited = ~std::uint64_t{0};

/// The search for the columns that the quotient lacks. Only a cube with a non-zero face can be one, so each rank goes
/// through the cofaces of its own non-zero rows: briefly at first, then deeper, and last to the end.
template <class Field, class Source>
class Stream {
  using Lanes = typename Field::Lanes;

 public:
  Stream(CubicalJob& job, const Field& field, const Source& cofaces, unsigned degree)
      : job_(job),
        field_(field),
        cofaces_(cofaces),
        degree_(degree),
        quotient_(job.cluster, field, mix(job.seed + degree)),
        values_(job.cluster, 2 * (std::size_t{cofaces.row_count()} + 1)),
        visits_(own_place(cofaces.row_count()) + 1) {}

  std::uint64_t run(std::vector<PairedCube>& pivots) {
    std::vector<RowId> own_rows;
    for (std::uint32_t row = 1; row <= cofaces_.row_count(); ++row) {
      if (job_.cluster.is_dealt(row)) own_rows.push_back(row);
    }
    // With no relation yet, any random values are fingerprints.
    const Share share = values_.sharers().share_of(cofaces_.row_count());
    for (RowId row = share.first + 1; row <= share.last; ++row)
      set_value(row, field_.random_lanes(Random(~job_.seed, row)));
    job_.cluster.barrier();
    pending_.assign(own_rows.begin(), own_rows.end());
    rows_per_rank_ = own_rows.size();
    visit_pending(unlimited);
    impose_batch(own_rows);

    for (std::uint64_t effort = 1; quotient_.dimension() > 0 && job_.cluster.any(!pending_.empty());) {
      // False classes mostly die at the rows of the basis, so while that pays, the other rows wait.
      visit_basis();
      if (16 * job_.cluster.sum(batch_.size()) < quotient_.dimension()) {
        visit_pending(effort * looks_per_row * (rows_per_rank_ + 64));
        effort = std::min<std::uint64_t>(2 * effort, 16);
      }
      if (job_.cluster.any(batch_.size() > 0)) impose_batch({});
    }

    job_.own_pivots += quotient_.own_pivots();
    pivots = job_.cluster.gather(std::move(own_pivots_)).values;
    return quotient_.dimension();
  }

 private:
  /// In `visits_`: every coface of the row lies in the span of the relations and the batch.
  static constexpr std::uint8_t exhausted = 255;

  [[nodiscard]] std::size_t own_place(RowId row) const { return row / static_cast<unsigned>(job_.cluster.size()); }
  [[nodiscard]] bool needs_pivots() const { return degree_ < job_.max_degree; }
  [[nodiscard]] bool is_open(RowId row) const {
    return visits_[own_place(row)] != exhausted && !values_[2 * row].is_zero();
  }

  void set_value(RowId row, const Lanes& value) {
    values_[2 * row] = value;
    values_[2 * row + 1] = field_.negate(value);
  }

  void impose_batch(const std::vector<RowId>& new_rows) {
    filter_.clear();
    job_.own_columns += batch_.size();
    if (needs_pivots()) {
      for (const std::size_t column : quotient_.extend_and_select(new_rows, {}, std::exchange(batch_, {}))) {
        own_pivots_.push_back(cubes_[column]);
      }
    } else {
      quotient_.extend(new_rows, std::exchange(batch_, {}));
    }
    cubes_.clear();

    const Share to_clear = values_.sharers().share_of(values_.size());
    std::fill(values_.begin() + to_clear.first, values_.begin() + to_clear.last, Lanes{});
    const HostArray<RowValue<Field>> fingerprints = quotient_.fingerprints();
    const Share to_set = values_.sharers().share_of(fingerprints.size());
    for (std::size_t i = to_set.first; i < to_set.last; ++i) set_value(fingerprints[i].row, fingerprints[i].value);
    job_.cluster.barrier();
    rows_per_rank_ = quotient_.fingerprint_count() / static_cast<std::uint64_t>(job_.cluster.size());
    std::erase_if(pending_, [&](std::uint32_t row) { return !is_open(row); });
    job_.cluster.context().log.debug("b{} <= {}, with {} rows not zero", degree_, quotient_.dimension(),
                                     quotient_.fingerprint_count());
    job_.cluster.context().bound_betti(degree_, quotient_.dimension());
  }

  void visit_basis() {
    for (const RowId row : quotient_.basis()) {
      if (job_.cluster.is_dealt(row) && is_open(row)) visit(static_cast<std::uint32_t>(row), 2, unlimited);
    }
  }

  /// Visits each pending row at most once, and stops after about `looks` cubes. Each visit goes deeper than the last.
  void visit_pending(std::uint64_t looks) {
    const std::uint64_t start = looks_;
    for (std::size_t turn = pending_.size(); turn > 0 && looks_ - start < looks; --turn) {
      const std::uint32_t row = pending_.front();
      pending_.pop_front();
      if (!is_open(row)) continue;
      const unsigned earlier = visits_[own_place(row)];
      visits_[own_place(row)] = static_cast<std::uint8_t>(std::min(earlier + 1, 16U));
      visit(row, std::uint64_t{1} << earlier, first_patience << (3 * earlier));
      if (is_open(row)) pending_.push_back(row);
    }
  }

  /// Looks at up to `patience` cofaces of the row, and takes up to `quota` of them.
  void visit(std::uint32_t row, std::uint64_t quota, std::uint64_t patience) {
    const bool saw_all = cofaces_.for_each(row, [&](PairedCube cube, const auto& boundary) {
      if (offer(cube, boundary)) --quota;
      return quota > 0 && --patience > 0;
    });
    if (saw_all) visits_[own_place(row)] = exhausted;
    if (looks_ >= next_report_) report_progress(row);
  }

  void report_progress(std::uint32_t row) {
    next_report_ = looks_ + looks_per_report;
    // The quotient gets its rows with the first batch.
    if (quotient_.dimension() == 0) {
      job_.advance("sampling", degree_ + 1, static_cast<double>(row) / cofaces_.row_count());
      return;
    }
    const double share_open = static_cast<double>(pending_.size()) / static_cast<double>(rows_per_rank_ + 1);
    job_.advance("streaming", degree_ + 1, std::max(0.0, 1 - share_open));
  }

  /// Takes the cube into the batch if it adds something.
  template <class Faces>
  bool offer(PairedCube cube, const Faces& boundary) {
    ++looks_;
    Lanes sum{};
    for (const SignedRow face : boundary) sum = field_.add(sum, values_[face]);
    if (!filter_.passes(sum)) return false;
    take(cube, boundary);
    return true;
  }

  void take(PairedCube cube, std::span<const SignedRow> boundary) {
    terms_.clear();
    for (const SignedRow face : boundary) {
      if (!values_[face].is_zero()) terms_.push_back({face / 2, face % 2 == 0 ? 1 : -1});
    }
    batch_.add_column(terms_, field_.characteristic());
    if (needs_pivots()) cubes_.push_back(cube);
  }

  CubicalJob& job_;
  Field field_;
  const Source& cofaces_;
  unsigned degree_;
  Quotient<Field> quotient_;
  HostArray<Lanes> values_;            // by signed row
  std::vector<std::uint8_t> visits_;   // of this rank's rows
  std::deque<std::uint32_t> pending_;  // this rank's open rows
  std::uint64_t rows_per_rank_ = 0;    // that are not zero
  std::uint64_t looks_ = 0;
  std::uint64_t next_report_ = 0;

  Columns batch_;
  std::vector<PairedCube> cubes_;  // those of the batch
  FingerprintFilter<Field> filter_{field_};
  std::vector<Term> terms_;
  std::vector<PairedCube> own_pivots_;
};

}  // namespace

std::uint64_t stream_boundaries(CubicalJob& job, const Cofaces& cofaces, unsigned degree,
                                std::vector<PairedCube>& pivots) {
  pivots.clear();
  if (cofaces.row_count() == 0) return 0;
  const PhaseScope phase(job.cluster.context(), Phase::search);
  return with_field(job.field, [&](const auto& field) { return Stream(job, field, cofaces, degree).run(pivots); });
}

std::uint64_t stream_boundaries(CubicalJob& job, const OrbitTable& orbits) {
  if (orbits.row_count() == 0) return 0;
  const PhaseScope phase(job.cluster.context(), Phase::search);
  std::vector<PairedCube> no_pivots;
  return Stream(job, PrimeField(job.field), orbits, job.max_degree).run(no_pivots);
}

}  // namespace dhom::detail::cubical
