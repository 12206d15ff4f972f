#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <span>
#include <vector>

#include "graph/chains.hpp"
#include "support/flat_map.hpp"

namespace dhom::detail::verify {

/// A cell, from its least vertex towards the lesser of that vertex's two neighbours.
struct StandardCell {
  Polygon cell;
  bool is_reversed;
};
StandardCell standard_form(Polygon cell);

/// Several cochains of one degree, evaluated together.
class Cochains {
 public:
  struct Entry {
    std::size_t cochain;
    Scalar coefficient;
  };
  /// The values of all the cochains on one oriented cell. With no entries, they are all zero.
  struct Value {
    const std::vector<Entry>* entries = nullptr;
    bool is_negated = false;

    Value operator-() const { return {entries, !is_negated}; }
  };

  Cochains(std::span<const Chain> cochains, Scalar field);
  /// The cocycles of bases over the integers, each modulo its order. `bases` must outlive this.
  explicit Cochains(const DualBases& bases);

  /// The cells on which some cochain has a term, in the same order on every rank.
  [[nodiscard]] const std::vector<Polygon>& support() const { return support_; }
  [[nodiscard]] Value on_cell(const Polygon& cell) const;
  /// On a step along an edge, or one that stays put.
  [[nodiscard]] Value on_step(Vertex from, Vertex to) const;
  /// On a closed walk of four such steps. With repeats dropped it is a triangle, a 4-cycle, or nothing.
  [[nodiscard]] Value on_walk(Vertex a, Vertex b, Vertex c, Vertex d) const;
  /// A cochain whose values do not add up to zero, if there is one.
  [[nodiscard]] std::optional<std::size_t> nonzero_in_sum(std::initializer_list<Value> values);

 private:
  /// The key under which a cell in standard form is in `places_`, or would be.
  [[nodiscard]] std::uint64_t key_of(const Polygon& standard) const;
  /// It does not depend on the order of the corners.
  [[nodiscard]] std::size_t bit_of(const Polygon& cell) const;
  [[nodiscard]] std::optional<std::size_t> nonzero_in_integer_sum(std::initializer_list<Value> values);

  Scalar field_;
  std::vector<Polygon> support_;
  std::vector<std::vector<Entry>> entries_;  // for each of those
  FlatMap<std::size_t> places_;              // in both
  std::vector<bool> may_be_in_support_;
  std::vector<Scalar> sums_;  // zero between calls
  const DualBases* over_integers_ = nullptr;
  std::vector<Integer> integer_sums_;  // likewise
};

}  // namespace dhom::detail::verify
