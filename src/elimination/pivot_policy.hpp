#pragma once

#include <cstdint>
#include <memory>

#include "elimination/context.hpp"

namespace dhom::detail {

/// Where a sparse phase stands after a round.
struct SparseRound {
  std::uint64_t pivots = 0;  ///< that the round took
  std::uint64_t rows = 0;    ///< in use before it
  std::uint64_t entries = 0;
  bool has_first_columns = false;  ///< that may still take a pivot
};

/// Which pivots a sparse phase may take, and when it gives up. This one is for a field, where any will do.
class PivotPolicy {
 public:
  /// For the pivots that the options ask for, modulo p.
  static std::unique_ptr<PivotPolicy> of(const EliminationOptions& options, Scalar p, const Tuning& tuning);

  explicit PivotPolicy(const Tuning& tuning) : tuning_(tuning) {}
  virtual ~PivotPolicy() = default;

  [[nodiscard]] bool may_pivot_on(Scalar value) const { return minus_one_ == 0 || value == 1 || value == minus_one_; }
  /// Whether some columns may *freeze* their rows, which then take no pivot in that round.
  [[nodiscard]] virtual bool may_freeze() const { return false; }
  /// Given the sum of the magnitudes of the column's entries.
  [[nodiscard]] virtual bool freezes(std::uint64_t /*magnitude*/, bool /*is_first*/) const { return false; }
  /// Whether later phases finish what is left, so that a small matrix can be left to them.
  [[nodiscard]] virtual bool has_later_phases() const { return true; }
  /// Sets the most entries that a pivot of the next round may add. False if there is to be no next round.
  virtual bool adjust_fill(const SparseRound& round, std::int64_t& fill);

  bool has_given_up_first_columns = false;

 protected:
  static constexpr std::int64_t any_fill = std::int64_t{1} << 50;

  /// Whether rounds go on although they take few pivots.
  [[nodiscard]] virtual bool is_patient(const SparseRound& /*round*/) const { return false; }

  [[nodiscard]] const Tuning& tuning() const { return tuning_; }
  void keep_to_units(Scalar p) { minus_one_ = p - 1; }

 private:
  const Tuning& tuning_;
  Scalar minus_one_ = 0;
};

}  // namespace dhom::detail
