#pragma once

#include <initializer_list>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "verify/cells.hpp"

namespace dhom::detail::verify {

/// Several cochains of one degree, evaluated together. Copies share the tables, so each thread can have one.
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

  Cochains(std::span<const Chain> cochains, Scalar modulus, unsigned degree);
  /// The cocycles of `bases`, which must outlive this. Over the integers, each is taken modulo its order.
  Cochains(const DualBases& bases, Scalar field, unsigned degree);

  /// The cells on which some cochain has a term, in the same order on every rank.
  [[nodiscard]] const CellTable& support() const { return tables_->support; }
  [[nodiscard]] Value on_cell(Cell cell) const;
  /// On a step along an edge, or one that stays put.
  [[nodiscard]] Value on_step(Vertex from, Vertex to) const;
  /// On a closed walk of four such steps. With repeats dropped it is a triangle, a 4-cycle, or nothing.
  [[nodiscard]] Value on_walk(Vertex a, Vertex b, Vertex c, Vertex d) const;
  /// A cochain whose values do not add up to zero, if there is one.
  [[nodiscard]] std::optional<std::size_t> nonzero_in_sum(std::span<const Value> values);
  [[nodiscard]] std::optional<std::size_t> nonzero_in_sum(std::initializer_list<Value> values) {
    return nonzero_in_sum(std::span(values));
  }

 private:
  struct Tables {
    CellTable support;
    std::vector<std::vector<Entry>> entries{};  ///< for each of those
    std::vector<bool> may_be_in_support{};

    /// It does not depend on the order of the corners.
    [[nodiscard]] std::size_t bit_of(Cell cell) const;
  };

  [[nodiscard]] std::optional<std::size_t> nonzero_in_integer_sum(std::span<const Value> values);

  Scalar modulus_;
  unsigned degree_;
  std::shared_ptr<const Tables> tables_;
  std::vector<Scalar> sums_;  // zero between calls
  const DualBases* integer_bases_ = nullptr;
  std::vector<Integer> integer_sums_;  // likewise
};

}  // namespace dhom::detail::verify
