#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "algebra/field.hpp"

namespace dhom::detail::topology {

/// A vector space over F_p, given by generators and by sparse relations that come one at a time. Each new relation
/// eliminates a generator, whose rule is brought up to date only when it is needed.
class SparseQuotient {
 public:
  struct Entry {
    std::uint32_t generator;
    Scalar coefficient;
  };

  explicit SparseQuotient(Scalar p) : field_(p) {}

  /// Starts again with no relation, and keeps the memory.
  void reset(std::size_t generators);
  void add(std::span<const Entry> relation);

  [[nodiscard]] const PrimeField& field() const { return field_; }
  [[nodiscard]] std::size_t dimension() const { return dimension_; }
  /// It may miss a generator that has become zero since the last relation that named it.
  [[nodiscard]] bool is_known_zero(std::uint32_t generator) const {
    return !is_free(generator) && rules_[rule_of_[generator]].empty();
  }

 private:
  static constexpr std::uint32_t no_rule = ~std::uint32_t{0};

  [[nodiscard]] bool is_free(std::uint32_t generator) const { return rule_of_[generator] == no_rule; }
  /// Rewrites the generator's rule in free generators.
  void update_rule(std::uint32_t generator);
  /// Into `sum_`. The rules that it uses must be up to date.
  void expand(std::span<const Entry> entries);

  PrimeField field_;
  std::size_t dimension_ = 0;
  std::vector<std::uint32_t> rule_of_;
  std::vector<std::uint32_t> uses_;  // how many rules have named each generator
  std::vector<std::vector<Entry>> rules_;
  std::uint32_t rule_count_ = 0;
  std::vector<Scalar> dense_;  // all zero between calls
  std::vector<Entry> sum_;
  std::vector<std::uint32_t> stack_;
};

}  // namespace dhom::detail::topology
