#include "verify/cochains.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "support/random.hpp"
#include "verify/subject.hpp"

namespace dhom::detail::verify {

StandardCell standard_form(Polygon cell) {
  const std::span cycle(cell.data(), corners(cell).size());
  const bool is_backward_edge = cycle.size() == 2 && cycle[0] > cycle[1];
  std::rotate(cycle.begin(), std::ranges::min_element(cycle), cycle.end());
  if (cycle[1] <= cycle.back()) return {cell, is_backward_edge};
  std::swap(cycle[1], cycle.back());
  return {cell, true};
}

Cochains::Cochains(std::span<const Chain> cochains, Scalar field) : field_(field), sums_(cochains.size()) {
  for (std::size_t i = 0; i < cochains.size(); ++i) {
    for (const ChainTerm& term : cochains[i]) {
      const auto [cell, is_reversed] = standard_form(padded<Polygon>(term.cell));
      const auto [place, is_new] = places_.try_emplace(key_of(cell), support_.size());
      if (is_new) {
        support_.push_back(cell);
        entries_.emplace_back();
      }
      entries_[*place].push_back({i, is_reversed ? field - term.coefficient : term.coefficient});
    }
  }
  may_be_in_support_.resize(std::bit_ceil(16 * support_.size() + 1));
  for (const Polygon& cell : support_) may_be_in_support_[bit_of(cell)] = true;
}

Cochains::Cochains(const DualBases& bases) : Cochains(bases.cocycles, IntegerCodes::modulus) {
  over_integers_ = &bases;
  integer_sums_.resize(bases.cocycles.size());
}

std::uint64_t Cochains::key_of(const Polygon& standard) const {
  const auto [a, b, c, d] = standard;
  for (std::uint64_t key = (mix(std::uint64_t{a} << 32 | b) + (std::uint64_t{c} << 32 | d)) >> 1;; ++key) {
    const std::size_t* place = places_.find(key);
    if (place == nullptr || support_[*place] == standard) return key;
  }
}

std::size_t Cochains::bit_of(const Polygon& cell) const {
  std::uint64_t sum = 0;
  for (const std::uint64_t v : cell) sum += v * (v + 0x632BE59BD9B4E019);
  return mix(sum) & (may_be_in_support_.size() - 1);
}

Cochains::Value Cochains::on_cell(const Polygon& cell) const {
  if (!may_be_in_support_[bit_of(cell)]) return {};
  const auto [standard, is_reversed] = standard_form(cell);
  const std::size_t* place = places_.find(key_of(standard));
  return place == nullptr ? Value{} : Value{&entries_[*place], is_reversed};
}

Cochains::Value Cochains::on_step(Vertex from, Vertex to) const {
  return from == to ? Value{} : on_cell({from, to, no_vertex, no_vertex});
}

Cochains::Value Cochains::on_walk(Vertex a, Vertex b, Vertex c, Vertex d) const {
  if (a == c || b == d) return {};
  if (a != b && b != c && c != d && d != a) return on_cell({a, b, c, d});
  Polygon cell{no_vertex, no_vertex, no_vertex, no_vertex};
  std::size_t length = 0;
  for (const auto& [from, to] : {std::pair(a, b), std::pair(b, c), std::pair(c, d), std::pair(d, a)}) {
    if (from != to) cell[length++] = from;
  }
  return length < 3 ? Value{} : on_cell(cell);
}

std::optional<std::size_t> Cochains::nonzero_in_integer_sum(std::initializer_list<Value> values) {
  for (const auto& [entries, is_negated] : values) {
    if (entries == nullptr) continue;
    for (const auto& [cochain, code] : *entries)
      integer_sums_[cochain] = integer_sums_[cochain] + over_integers_->codes.decode(is_negated ? field_ - code : code);
  }
  std::optional<std::size_t> nonzero;
  for (const Value& value : values) {
    if (value.entries == nullptr) continue;
    for (const Entry& entry : *value.entries) {
      const Integer sum = std::exchange(integer_sums_[entry.cochain], 0);
      if (!sum.is_zero() && !least_residue(sum, over_integers_->orders[entry.cochain]).is_zero())
        nonzero = entry.cochain;
    }
  }
  return nonzero;
}

std::optional<std::size_t> Cochains::nonzero_in_sum(std::initializer_list<Value> values) {
  if (over_integers_ != nullptr) return nonzero_in_integer_sum(values);
  for (const auto& [entries, is_negated] : values) {
    if (entries == nullptr) continue;
    for (const auto& [cochain, coefficient] : *entries) {
      const Scalar sum = sums_[cochain] + (is_negated ? field_ - coefficient : coefficient);
      sums_[cochain] = sum >= field_ ? sum - field_ : sum;
    }
  }
  std::optional<std::size_t> nonzero;
  for (const Value& value : values) {
    if (value.entries == nullptr) continue;
    for (const Entry& entry : *value.entries) {
      if (std::exchange(sums_[entry.cochain], 0) != 0) nonzero = entry.cochain;
    }
  }
  return nonzero;
}

}  // namespace dhom::detail::verify
