#include "verify/exact/presented_module.hpp"

#include <algorithm>
#include <queue>
#include <type_traits>

#include "graph/report.hpp"
#include "verify/exact/dense_rank.hpp"
#include "verify/exact/rings.hpp"

namespace dhom::detail::verify {
namespace {

/// Of a diagonal matrix with positive entries.
std::vector<std::string> invariant_factors(std::vector<Integer> diagonal, Budget& budget) {
  std::sort(diagonal.begin(), diagonal.end());
  for (std::size_t next = 1; next < diagonal.size(); ++next) {
    for (std::size_t i = next; i > 0 && !(diagonal[i] % diagonal[i - 1]).is_zero(); --i) {
      budget.spend(10 * WholeNumbers::steps_for(diagonal[i]));
      const Integer divisor = gcd(diagonal[i - 1], diagonal[i]);
      diagonal[i] = diagonal[i] / divisor * diagonal[i - 1];
      diagonal[i - 1] = divisor;
    }
  }
  std::erase(diagonal, 1);
  return texts_of(diagonal);
}

template <class Ring>
class PresentedModuleOver final : public PresentedModule {
 public:
  PresentedModuleOver(Ring ring, std::uint32_t cells, Context& context, Budget& budget, std::uint64_t most_terms)
      : ring_(ring), context_(context), budget_(budget), most_terms_(most_terms), users_(cells), uses_(cells) {
    for (std::uint32_t cell = 0; cell < cells; ++cell) equal_to_.push_back({cell, 1});
  }

  void add(std::span<const Multiple> relation) override {
    const auto id = static_cast<std::uint32_t>(relations_.size());
    Terms& terms = relations_.emplace_back();
    terms.reserve(relation.size());
    for (const auto [cell, coefficient] : relation) {
      if (ring_.of(coefficient) == 0) continue;
      terms.push_back({cell, ring_.of(coefficient)});
      note_use(cell, id);
    }
    budget_.spend(100 * relation.size());
    enqueue(id);
  }

  void simplify(std::span<Multiple> names) override {
    for (std::uint32_t id = take_shortest(2); id != none; id = take_shortest(2)) {
      const Terms& terms = relations_[id];
      const bool are_alike = terms.back().value == terms[0].value;
      if (!ring_.is_unit(terms[0].value) || (!are_alike && terms.back().value != ring_.negated(terms[0].value))) {
        postponed_.push_back(id);
        continue;
      }
      const std::uint32_t gone = lightest_unit(terms);
      const std::uint32_t other = terms[0].cell == gone ? terms.back().cell : terms[0].cell;
      equal_to_[gone] = {other, terms.size() == 1 ? 0 : are_alike ? -1 : 1};
      eliminate(id, gone);
    }
    budget_.spend(4 * names.size());
    for (Multiple& name : names) {
      while (name.coefficient != 0 && equal_to_[name.cell] != Multiple{name.cell, 1})
        name = {equal_to_[name.cell].cell, name.coefficient * equal_to_[name.cell].coefficient};
    }
  }

  RelationSpan finish() override {
    for (const std::uint32_t id : postponed_) enqueue(id);
    for (std::uint32_t id = take_shortest(none); id != none; id = take_shortest(none)) {
      if (relations_[id].size() > 2 && !used_once_.empty()) {
        drop_cells_used_once();
        enqueue(id);
      } else if (is_field && relations_[id].size() > 16 && 40 * terms_ > cells_in_use_ * relations_in_use()) {
        finish_densely();
        break;
      } else if (const std::uint32_t gone = lightest_unit(relations_[id]); gone != none) {
        eliminate(id, gone);
      }
    }
    if constexpr (!is_field) diagonalise();
    return std::move(span_);
  }

 private:
  using Value = typename Ring::Value;
  struct Term {
    std::uint32_t cell;
    Value value;
  };
  using Terms = std::vector<Term>;  ///< by cell
  static constexpr std::uint32_t none = ~std::uint32_t{0};
  static constexpr bool is_field = std::is_same_v<Ring, Residues>;

  [[nodiscard]] std::uint64_t relations_in_use() const { return relations_.size() - empty_relations_; }

  void note_use(std::uint32_t cell, std::uint32_t id) {
    if (++terms_ > most_terms_) throw OverBudget();
    users_[cell].push_back(id);
    if (++uses_[cell] > 1) return;
    ++cells_in_use_;
    used_once_.push_back(cell);
  }
  void forget_use(std::uint32_t cell) {
    --terms_;
    if (--uses_[cell] == 1) used_once_.push_back(cell);
    if (uses_[cell] == 0) --cells_in_use_;
  }
  void enqueue(std::uint32_t id) {
    if (!relations_[id].empty()) return queue_.push(std::uint64_t{relations_[id].size()} << 32 | id);
    relations_[id].shrink_to_fit();
    ++empty_relations_;
  }
  void discard(std::uint32_t id) {
    for (const Term& term : std::exchange(relations_[id], {})) forget_use(term.cell);
    ++empty_relations_;
  }

  std::uint32_t take_shortest(std::uint64_t most_length) {
    while (!queue_.empty() && queue_.top() >> 32 <= most_length) {
      const std::uint64_t key = queue_.top();
      queue_.pop();
      if (relations_[key & none].size() == key >> 32) return key & none;
    }
    return none;
  }

  /// The cell with a unit for its coefficient that the fewest relations use, if there is one.
  [[nodiscard]] std::uint32_t lightest_unit(const Terms& terms) const {
    std::uint32_t best = none;
    for (const Term& term : terms) {
      if (ring_.is_unit(term.value) && (best == none || uses_[term.cell] <= uses_[best])) best = term.cell;
    }
    return best;
  }

  [[nodiscard]] Value coefficient_in(std::uint32_t id, std::uint32_t cell) const {
    const Terms& terms = relations_[id];
    const auto found = std::partition_point(terms.begin(), terms.end(), [&](const Term& t) { return t.cell < cell; });
    return found != terms.end() && found->cell == cell ? found->value : Value(0);
  }

  void add_multiple(std::uint32_t target, const Value& factor, std::uint32_t source) {
    Terms& old = relations_[target];
    std::uint64_t steps = 250 + 4 * old.size();
    auto next = old.begin();
    merged_.clear();
    for (const Term& term : relations_[source]) {
      while (next != old.end() && next->cell < term.cell) merged_.push_back(std::move(*next++));
      const bool is_old = next != old.end() && next->cell == term.cell;
      Value sum = ring_.plus_product(is_old ? std::move(next++->value) : Value(0), factor, term.value);
      steps += ring_.steps_for(sum);
      if (!is_old) note_use(term.cell, target);
      sum == 0 ? forget_use(term.cell) : merged_.push_back({term.cell, std::move(sum)});
    }
    std::move(next, old.end(), std::back_inserter(merged_));
    old.assign(std::make_move_iterator(merged_.begin()), std::make_move_iterator(merged_.end()));
    enqueue(target);
    budget_.spend(steps);
    if (++merges_ % 1024 == 0) context_.poll();
  }

  void eliminate(std::uint32_t id, std::uint32_t cell) {
    const Value factor = ring_.negated(ring_.inverse_of_unit(coefficient_in(id, cell)));
    for (const std::uint32_t user : std::exchange(users_[cell], {})) {
      const Value value = coefficient_in(user, cell);
      if (user != id && value != 0) add_multiple(user, ring_.plus_product(Value(0), value, factor), id);
    }
    discard(id);
    ++span_.rank;
    span_.pivots.push_back(id);
  }

  /// Such a pivot changes no other relation.
  void drop_cells_used_once() {
    while (!used_once_.empty()) {
      const std::uint32_t cell = used_once_.back();
      used_once_.pop_back();
      for (std::size_t i = 0; uses_[cell] == 1 && i < users_[cell].size(); ++i) {
        if (ring_.is_unit(coefficient_in(users_[cell][i], cell))) eliminate(users_[cell][i], cell);
      }
    }
  }

  void finish_densely() {
    if constexpr (is_field) {
      std::vector<std::uint32_t> place(uses_.size());
      std::uint32_t count = 0;
      for (std::size_t cell = 0; cell < uses_.size(); ++cell) place[cell] = uses_[cell] > 0 ? count++ : none;
      DenseRank dense(ring_.field.characteristic(), count, budget_);
      for (std::uint32_t id = 0; id < relations_.size() && dense.rank() < count; ++id) {
        if (relations_[id].empty()) continue;
        context_.poll();
        for (const Term& term : std::exchange(relations_[id], {})) dense.set(place[term.cell], term.value);
        if (dense.take_vector()) span_.pivots.push_back(id);
      }
      span_.rank += dense.rank();
    }
  }

  /// Euclid's algorithm on what has no unit left, until each relation is a multiple of a generator of its own.
  void diagonalise() {
    std::vector<Integer> diagonal;
    for (std::uint32_t first = 0; first < relations_.size(); ++first) {
      while (!relations_[first].empty()) {
        diagonal.push_back(isolate(first));
        ++span_.rank;
        queue_ = {};
      }
    }
    span_.torsion = invariant_factors(std::move(diagonal), budget_);
  }

  /// Takes one summand off, and returns its order. Each round makes the pivot smaller.
  Integer isolate(std::uint32_t id) {
    while (true) {
      const auto is_smaller = [](const Term& a, const Term& b) { return abs(a.value) < abs(b.value); };
      const Term pivot = *std::min_element(relations_[id].begin(), relations_[id].end(), is_smaller);
      std::uint32_t next = id;
      for (const std::uint32_t user : std::vector(users_[pivot.cell])) {
        if (user == id) continue;
        const Integer times = nearest_quotient(coefficient_in(user, pivot.cell), pivot.value);
        if (!times.is_zero()) add_multiple(user, -times, id);
        const Integer rest = abs(coefficient_in(user, pivot.cell));
        if (!rest.is_zero() && rest < abs(coefficient_in(next, pivot.cell))) next = user;
      }
      if (std::exchange(id, next) != next) continue;
      // No other relation has the pivot's cell, so a change of that generator changes only this one.
      for (Term& term : relations_[id]) {
        budget_.spend(ring_.steps_for(term.value));
        if (term.cell != pivot.cell) term.value = least_residue(term.value, abs(pivot.value));
        if (term.value.is_zero()) forget_use(term.cell);
      }
      std::erase_if(relations_[id], [](const Term& term) { return term.value.is_zero(); });
      if (relations_[id].size() > 1) continue;
      discard(id);
      return abs(pivot.value);
    }
  }

  Ring ring_;
  Context& context_;
  Budget& budget_;
  std::uint64_t most_terms_;
  std::vector<Terms> relations_;
  std::vector<std::vector<std::uint32_t>> users_;  // by cell: the relations that have it, and some that once had
  std::vector<std::uint32_t> uses_;                // by cell, exactly
  std::vector<Multiple> equal_to_;
  std::vector<std::uint32_t> used_once_;  // and some that once were
  std::vector<std::uint32_t> postponed_;
  /// Each relation's length and then its place, perhaps out of date.
  std::priority_queue<std::uint64_t, std::vector<std::uint64_t>, std::greater<>> queue_;
  Terms merged_;
  std::uint64_t terms_ = 0;
  std::uint64_t cells_in_use_ = 0;
  std::uint64_t empty_relations_ = 0;
  std::uint64_t merges_ = 0;
  RelationSpan span_;
};

}  // namespace

void collect_terms(Relation& relation) {
  std::sort(relation.begin(), relation.end());
  for (std::size_t i = 1; i < relation.size(); ++i) {
    if (relation[i].cell == relation[i - 1].cell)
      relation[i].coefficient += std::exchange(relation[i - 1].coefficient, 0);
  }
  std::erase_if(relation, [](const Multiple& term) { return term.coefficient == 0; });
}

std::unique_ptr<PresentedModule> PresentedModule::over(Scalar field, std::uint32_t cells, Context& context,
                                                       Budget& budget, std::uint64_t most_terms) {
  if (field == the_integers)
    return std::make_unique<PresentedModuleOver<WholeNumbers>>(WholeNumbers{}, cells, context, budget, most_terms / 2);
  return std::make_unique<PresentedModuleOver<Residues>>(Residues{PrimeField(field)}, cells, context, budget,
                                                         most_terms);
}

}  // namespace dhom::detail::verify
