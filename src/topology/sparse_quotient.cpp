#include "topology/sparse_quotient.hpp"

#include <algorithm>

namespace dhom::detail::topology {

void SparseQuotient::reset(std::size_t generators) {
  dimension_ = generators;
  rule_of_.assign(generators, no_rule);
  uses_.assign(generators, 0);
  dense_.assign(generators, 0);
  rule_count_ = 0;
}

void SparseQuotient::add(std::span<const Entry> relation) {
  for (const Entry& entry : relation) {
    if (!is_free(entry.generator)) update_rule(entry.generator);
  }
  expand(relation);
  if (sum_.empty()) return;

  // The generator that fewest rules name makes fewest of them longer.
  std::swap(sum_.back(), *std::min_element(sum_.begin(), sum_.end(), [&](const Entry& a, const Entry& b) {
              return uses_[a.generator] < uses_[b.generator];
            }));
  const Entry pivot = sum_.back();
  sum_.pop_back();
  const Scalar factor = field_.negate(pivot.coefficient == 1 ? 1 : field_.invert(pivot.coefficient));
  for (Entry& entry : sum_) {
    entry.coefficient = field_.multiply(entry.coefficient, factor);
    uses_[entry.generator] += 1 + uses_[pivot.generator];
  }
  if (rule_count_ == rules_.size()) rules_.emplace_back();
  rules_[rule_count_] = sum_;
  rule_of_[pivot.generator] = rule_count_++;
  --dimension_;
}

void SparseQuotient::update_rule(std::uint32_t generator) {
  const auto is_stale = [&](std::uint32_t eliminated) {
    for (const Entry& entry : rules_[rule_of_[eliminated]]) {
      if (!is_free(entry.generator)) return true;
    }
    return false;
  };
  if (is_stale(generator)) stack_.push_back(generator);
  while (!stack_.empty()) {
    const std::size_t height = stack_.size();
    std::vector<Entry>& rule = rules_[rule_of_[stack_.back()]];
    for (const Entry& entry : rule) {
      if (!is_free(entry.generator) && is_stale(entry.generator)) stack_.push_back(entry.generator);
    }
    if (stack_.size() > height) continue;
    expand(rule);
    rule = sum_;
    stack_.pop_back();
  }
}

void SparseQuotient::expand(std::span<const Entry> entries) {
  sum_.clear();
  const auto add_to = [&](std::uint32_t generator, Scalar value) {
    if (dense_[generator] == 0) sum_.push_back({generator, 0});
    dense_[generator] = field_.add(dense_[generator], value);
  };
  for (const Entry& entry : entries) {
    if (is_free(entry.generator)) {
      add_to(entry.generator, entry.coefficient);
      continue;
    }
    for (const Entry& part : rules_[rule_of_[entry.generator]])
      add_to(part.generator, field_.multiply(part.coefficient, entry.coefficient));
  }
  std::size_t kept = 0;
  for (const Entry& entry : sum_) {
    const std::uint32_t generator = entry.generator;
    if (dense_[generator] != 0) sum_[kept++] = {generator, dense_[generator]};
    dense_[generator] = 0;
  }
  sum_.resize(kept);
}

}  // namespace dhom::detail::topology
