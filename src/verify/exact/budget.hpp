#pragma once

#include <cstdint>
#include <exception>

namespace dhom::detail::verify {

/// The proof would take too long, or too much memory. All ranks throw it at the same point.
struct OverBudget : std::exception {};

/// Counts work in steps of about a nanosecond, so that what gets proved depends on no clock and no count of workers.
class Budget {
 public:
  explicit Budget(double steps) : left_(static_cast<std::uint64_t>(steps)) {}

  [[nodiscard]] std::uint64_t left() const { return left_; }
  void spend(std::uint64_t steps) {
    if (steps > left_) throw OverBudget();
    left_ -= steps;
  }

 private:
  std::uint64_t left_;
};

}  // namespace dhom::detail::verify
