#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "cluster/cluster.hpp"
#include "cluster/saved_state.hpp"
#include "elimination/fingerprint_filter.hpp"
#include "persistence/classes/dense_reduction.hpp"
#include "persistence/classes/symbols.hpp"
#include "persistence/classes/working_column.hpp"

namespace dhom::detail::barcodes {

/// The homology of one degree as time goes on: classes are born, and each independent relation kills the youngest
/// class in it. Births and relations come in order of time, and all ranks make the same calls, but for `is_news`.
///
/// A sum of classes is never written out. It gets a symbol, defined by the few values that were added, and a
/// *fingerprint*: its values under random linear forms that vanish on the relations known at the last refresh. Sums
/// with one fingerprint share a symbol, and a relation whose fingerprint is zero is dropped. Both only add earlier
/// relations to later ones, so the pairing is the same however seldom the fingerprints are refreshed.
///
/// A relation is reduced by the definitions until its last symbol is free. That class dies, and the rest becomes its
/// definition. If this fills in, all classes up to that point pass to the dense reduction.
class LivingClasses {
 public:
  struct Life {
    Symbol symbol;
    std::uint32_t birth;
    std::uint32_t death = ~std::uint32_t{0};
  };

  /// With `keeps_history`, every definition stays as it was made, and the reduction stays sparse.
  LivingClasses(Cluster& cluster, const PrimeField& field, bool keeps_history);

  Value create(std::uint32_t time);
  /// The value that stands for this one since the last refresh. The other operations take only such values.
  Value current(Value value) {
    const Value alias = definitions_.entries[value / 2].alias;
    return alias == (value & ~Value{1}) ? value : follow_alias(value);
  }
  [[nodiscard]] Value negative(Value value) const { return value == 0 ? 0 : value ^ sign_; }
  Value sum(Value a, Value b, Value c = 0) {
    if (a == negative(b)) return c;
    if (a == negative(c)) return b;
    return b == negative(c) ? a : intern({a, b, c});
  }
  /// Local. Until `thaw`, a sum that needs a new symbol is given as zero.
  void freeze() { frost_ = Frost::frozen; }
  /// Whether all sums since `freeze` were right.
  bool thaw() { return std::exchange(frost_, Frost::none) == Frost::frozen; }
  /// Whether four values add up to zero because they are opposite in pairs.
  [[nodiscard]] bool cancel(Value a, Value b, Value c, Value d) const {
    const Value opposite = negative(a);
    return (opposite == b && c == negative(d)) || (opposite == c && b == negative(d)) ||
           (opposite == d && b == negative(c));
  }

  /// Local. False if these values add up to zero by the relations known, or by one that was news here before.
  bool is_news(std::span<const Value> values);
  void relate(const Relation& relation);
  /// Collective. Reduces waiting relations and refreshes the fingerprints, if that costs little beside the `work` done
  /// in the meantime. Returns whether some values have turned out to be zero.
  bool settle(std::uint64_t work);
  /// Collective. Reduces all waiting relations.
  void finish();
  /// The work of the reductions since the last call.
  std::uint64_t take_work() { return std::exchange(own_work_, 0); }
  /// Too many while relations wait.
  [[nodiscard]] std::size_t alive() const { return alive_; }
  [[nodiscard]] std::span<const Life> lives() const { return lives_; }
  void clear();

  /// With history. This class plus older ones, as times of birth with coefficients: a sum that is zero at its death.
  std::vector<SymbolTerm> dying_sum(const Life& life);
  /// With history. By symbol, a linear form that is 1 on this class, 0 on older ones, and 0 on the relations whose
  /// times are `early`. Those must not include its death.
  [[nodiscard]] std::vector<Scalar> linear_form(const Life& life,
                                                const std::function<bool(std::uint32_t)>& early) const;

  void save(StateWriter& writer) const;
  void restore(const StateReader& reader);

 private:
  using Lanes = PrimeField::Lanes;
  enum class Frost { none, frozen, has_refused };
  /// All in units of work, which take a few nanoseconds.
  struct Accounts {
    std::int64_t sparse_credit = 0;
    std::uint64_t since_refresh = 0;  ///< counted from the first death after it
    std::uint64_t since_flush = 0;
    std::uint64_t is_stale = 0;
  };

  Value follow_alias(Value value);
  Value intern(const std::array<Value, 3>& values);
  Value add_symbol(const Lanes& fingerprint, std::uint32_t length);
  [[nodiscard]] Lanes fingerprint_of(std::span<const Value> values) const;
  /// The slot of the symbol with this fingerprint or its negative, or a vacant one. Sets `found` to its value, or 0.
  std::size_t find_slot(const Lanes& fingerprint, Value& found) const;
  void rebuild_slots(std::size_t count);
  [[nodiscard]] std::size_t life_of(Symbol symbol) const;
  void kill(Symbol symbol, std::uint32_t time);
  void flush();
  bool refresh();
  void recompute_fingerprint(Symbol symbol);

  Cluster& cluster_;
  PrimeField field_;
  bool keeps_history_;
  Value sign_;
  Frost frost_ = Frost::none;
  Definitions definitions_;
  std::vector<Lanes> fingerprints_;
  std::vector<Symbol> in_use_;
  std::vector<Symbol> slots_;  ///< a hash table of those, by fingerprint
  std::vector<Life> lives_;
  std::size_t alive_ = 0;
  Accounts accounts_;
  std::uint64_t own_work_ = 0;
  FingerprintFilter<PrimeField> filter_;
  WorkingColumn column_;
  std::unique_ptr<DenseReduction> dense_;
};

}  // namespace dhom::detail::barcodes
