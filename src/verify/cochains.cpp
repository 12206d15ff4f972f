#include "verify/cochains.hpp"

#include <bit>
#include <utility>

#include "graph/report.hpp"
#include "support/random.hpp"

namespace dhom::detail::verify {

Cochains::Cochains(std::span<const Chain> cochains, Scalar modulus, unsigned degree)
    : modulus_(modulus), degree_(degree), sums_(cochains.size()) {
  Tables tables{CellTable(degree)};
  for (std::size_t i = 0; i < cochains.size(); ++i) {
    for (const ChainTerm& term : cochains[i]) {
      const auto [cell, is_reversed] = standard_form(term.cell, degree);
      const std::uint32_t number = tables.support.insert(cell);
      if (number == tables.entries.size()) tables.entries.emplace_back();
      tables.entries[number].push_back({i, is_reversed ? modulus - term.coefficient : term.coefficient});
    }
  }
  tables.may_be_in_support.resize(std::bit_ceil(16 * tables.entries.size() + 1));
  for (std::size_t i = 0; i < tables.entries.size(); ++i)
    tables.may_be_in_support[tables.bit_of(tables.support[i])] = true;
  tables_ = std::make_shared<const Tables>(std::move(tables));
}

Cochains::Cochains(const DualBases& bases, Scalar field, unsigned degree)
    : Cochains(bases.cocycles, field == the_integers ? IntegerCodes::modulus : field, degree) {
  if (field != the_integers) return;
  integer_bases_ = &bases;
  integer_sums_.resize(bases.cocycles.size());
}

std::size_t Cochains::Tables::bit_of(Cell cell) const {
  std::uint64_t sum = 0;
  for (const std::uint64_t v : cell) sum += (v + 1) * (v + 0x632BE59BD9B4E019);
  return mix(sum) & (may_be_in_support.size() - 1);
}

Cochains::Value Cochains::on_cell(Cell cell) const {
  if (!tables_->may_be_in_support[tables_->bit_of(cell)]) return {};
  const auto [standard, is_reversed] = standard_form(cell, degree_);
  const std::optional<std::uint32_t> number = tables_->support.find(standard);
  return number ? Value{&tables_->entries[*number], is_reversed} : Value{};
}

Cochains::Value Cochains::on_step(Vertex from, Vertex to) const {
  return from == to ? Value{} : on_cell(std::array{from, to});
}

Cochains::Value Cochains::on_walk(Vertex a, Vertex b, Vertex c, Vertex d) const {
  if (a == c || b == d) return {};
  if (a != b && b != c && c != d && d != a) return on_cell(std::array{a, b, c, d});
  Polygon cell{};
  std::size_t length = 0;
  for (const auto& [from, to] : {std::pair(a, b), std::pair(b, c), std::pair(c, d), std::pair(d, a)}) {
    if (from != to) cell[length++] = from;
  }
  return length < 3 ? Value{} : on_cell(Cell(cell).first(length));
}

std::optional<std::size_t> Cochains::nonzero_in_integer_sum(std::span<const Value> values) {
  for (const auto& [entries, is_negated] : values) {
    if (entries == nullptr) continue;
    for (const auto& [cochain, code] : *entries)
      integer_sums_[cochain] =
          integer_sums_[cochain] + integer_bases_->codes.decode(is_negated ? modulus_ - code : code);
  }
  std::optional<std::size_t> nonzero;
  for (const Value& value : values) {
    if (value.entries == nullptr) continue;
    for (const Entry& entry : *value.entries) {
      const Integer sum = std::exchange(integer_sums_[entry.cochain], 0);
      if (!sum.is_zero() && !least_residue(sum, integer_bases_->orders[entry.cochain]).is_zero())
        nonzero = entry.cochain;
    }
  }
  return nonzero;
}

std::optional<std::size_t> Cochains::nonzero_in_sum(std::span<const Value> values) {
  if (integer_bases_ != nullptr) return nonzero_in_integer_sum(values);
  for (const auto& [entries, is_negated] : values) {
    if (entries == nullptr) continue;
    for (const auto& [cochain, coefficient] : *entries) {
      const Scalar sum = sums_[cochain] + (is_negated ? modulus_ - coefficient : coefficient);
      sums_[cochain] = sum >= modulus_ ? sum - modulus_ : sum;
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
