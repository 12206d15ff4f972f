#include "verify/integer_pairing.hpp"

#include <fmt/core.h>

#include <map>

namespace dhom::detail::verify {
namespace {

std::map<Polygon, Integer> integer_boundary(const Chain& chain, const IntegerCodes& codes) {
  std::map<Polygon, Integer> boundary;
  for (const auto& [cycle, code] : chain) {
    const Integer value = codes.decode(code);
    for (std::size_t i = 0; i < cycle.size(); ++i) {
      const StandardCell face = cycle.size() == 2
                                    ? StandardCell{{cycle[i], no_vertex, no_vertex, no_vertex}, i == 0}
                                    : standard_form({cycle[i], cycle[(i + 1) % cycle.size()], no_vertex, no_vertex});
      Integer& sum = boundary[face.cell];
      sum = face.is_reversed ? sum - value : sum + value;
    }
  }
  return boundary;
}

std::map<std::size_t, Integer> integer_pairing(const Chain& cycle, const Cochains& cocycles,
                                               const IntegerCodes& codes) {
  std::map<std::size_t, Integer> row;
  for (const auto& [cell, code] : cycle) {
    const Cochains::Value value = cocycles.on_cell(padded<Polygon>(cell));
    if (value.entries == nullptr) continue;
    const Integer factor = value.is_negated ? -codes.decode(code) : codes.decode(code);
    for (const Cochains::Entry& entry : *value.entries)
      row[entry.cochain] = row[entry.cochain] + factor * codes.decode(entry.coefficient);
  }
  return row;
}

}  // namespace

void check_integer_cycles(const Subject& subject, int degree, const DualBases& bases, const Cochains& cocycles) {
  for (std::size_t i = 0; i < bases.cycles.size(); ++i) {
    for (const auto& [face, value] : integer_boundary(bases.cycles[i], bases.codes)) {
      if (value.is_zero()) continue;
      subject.refute(fmt::format("cycle {} of degree {} is not a cycle: its boundary has the coefficient {} on {}", i,
                                 degree, value.text(), subject.text(corners(face))));
    }
    std::map<std::size_t, Integer> row = integer_pairing(bases.cycles[i], cocycles, bases.codes);
    row.try_emplace(i);
    for (const auto& [cocycle, value] : row) {
      const int wanted = cocycle == i ? 1 : 0;
      if (least_residue(value - wanted, bases.orders[cocycle]).is_zero()) continue;
      subject.refute(fmt::format("cocycle {} of degree {} is {} on cycle {}, and not {}{}", cocycle, degree,
                                 value.text(), i, wanted,
                                 bases.orders[cocycle].is_zero() ? "" : " modulo " + bases.orders[cocycle].text()));
    }
  }
}

}  // namespace dhom::detail::verify
