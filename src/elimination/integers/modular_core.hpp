#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "elimination/integers/word_kernels.hpp"

namespace dhom::detail {

/// The LU factorisation of a dense core modulo a word, which need not be prime. Its variables are the dense rows.
///
/// Equations are taken in order, a batch at a time, and each pivots on the first variable where it is a unit. When too
/// many in a row have none, the rest are written in the variables that are still free, and only those with a unit stay
/// in the queue. So in the end no equation has a unit left, and modulo a prime they all vanish. Nothing is random.
class ModularCore {
 public:
  /// Which equations to try first, and the order in which to try the variables.
  struct Minor {
    std::vector<std::uint32_t> equations;
    std::vector<Row> variables;  ///< all of them, those of the minor first
  };

  /// `preferred` may be empty. `poll` is called often, and may throw.
  ModularCore(const TriangularForm& form, std::uint32_t modulus, const Minor& preferred,
              const std::function<void()>& poll);

  [[nodiscard]] const WordModulus& modulus() const { return modulus_; }
  [[nodiscard]] std::size_t rank() const { return minor_.equations.size(); }
  [[nodiscard]] const Minor& pivot_minor() const { return minor_; }
  [[nodiscard]] std::span<const Row> free_variables() const { return std::span(minor_.variables).subspan(rank()); }
  /// Whether the pivots fell on just the preferred minor. If so, `determinant` is that of it, in its own order.
  [[nodiscard]] bool has_preferred_minor() const { return has_preferred_minor_; }
  [[nodiscard]] std::uint32_t determinant() const { return is_odd_ ? modulus_.negate(product_) : product_; }
  /// The determinant of the minor that was found, in the order of `pivot_minor()`.
  [[nodiscard]] std::uint32_t product_of_pivots() const { return product_; }

  /// From a value for each equation of the minor, to the values of its variables that give them. Both are in the
  /// minor's order.
  void solve(std::span<std::uint32_t> values) const;
  /// From a coefficient for each variable, to the multiples of the equations that add up to them.
  void solve_transposed(std::span<std::uint32_t> values) const;

  /// By row, a batch of forms that vanish on the rules and the minor's equations. Form i is 1 on the free variable
  /// `first + i`, and 0 on the others.
  [[nodiscard]] std::vector<Batch<std::int32_t>> dual_forms(std::size_t first) const;
  /// What is left of the equations. Row i is the free variable i.
  [[nodiscard]] IntegerMatrix remainder() const;

 private:
  [[nodiscard]] const std::uint32_t* line(std::size_t pivot) const {
    return &lines_[pivot / batch_size][pivot % batch_size * stride_];
  }
  /// Returns the equations that found no pivot.
  std::vector<std::uint32_t> eliminate_batch(std::span<const std::uint32_t> equations);
  void form_batch(std::span<const std::uint32_t> equations);
  /// Takes the pivots from `first` to `last` out of a sum, up to the place `end`, and leaves their multipliers in it.
  void reduce_by(std::uint64_t* sum, std::size_t first, std::size_t last, std::size_t end) const;
  bool take_pivot(std::uint64_t* sum, std::uint32_t equation);
  void swap_variables(std::size_t a, std::size_t b);
  /// Calls `use` with each entry of the remainder that is not zero.
  void for_each_remaining(std::span<const std::uint32_t> equations,
                          const std::function<void(std::size_t, Row, std::uint32_t)>& use) const;
  [[nodiscard]] std::vector<std::uint32_t> those_with_a_unit(std::span<const std::uint32_t> equations) const;

  const TriangularForm& form_;
  WordModulus modulus_;
  const std::function<void()>& poll_;
  std::size_t stride_;
  Minor minor_;
  std::size_t preferred_rank_;
  bool has_preferred_minor_ = true;
  std::uint32_t product_ = 1;
  bool is_odd_ = false;  // the number of swaps
  /// In batches. Line k holds minus the multipliers of the earlier pivots, the inverse of its own, and then the rest of
  /// its equation divided by that pivot.
  std::vector<std::vector<std::uint32_t>> lines_;
  std::vector<std::uint64_t> sums_;          // the equations of a batch, in the order of the variables
  std::vector<Batch<std::int64_t>> chains_;  // the same by row, while the rules are applied
};

}  // namespace dhom::detail
