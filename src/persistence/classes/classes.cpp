#include "persistence/classes/classes.hpp"

#include <algorithm>
#include <bit>

#include "support/narrow.hpp"
#include "support/random.hpp"
#include "support/tuning.hpp"

namespace dhom::detail::barcodes {

LivingClasses::LivingClasses(Cluster& cluster, const PrimeField& field, bool keeps_history)
    : cluster_(cluster),
      field_(field),
      keeps_history_(keeps_history),
      sign_(field.characteristic() == 2 ? 0 : 1),
      filter_(field),
      column_(field) {
  clear();
}

void LivingClasses::clear() {
  definitions_.entries.resize(1);
  definitions_.terms.clear();
  fingerprints_.resize(1);
  in_use_.clear();
  lives_.clear();
  rebuild_slots(0);
  alive_ = 0;
  accounts_ = {.sparse_credit = cluster_.context().tuning->barcodes.sparse_credit};
  filter_.clear();
  dense_.reset();
}

[[gnu::noinline]] Value LivingClasses::follow_alias(Value value) {
  Value& alias = definitions_.entries[value / 2].alias;
  for (Value next = definitions_.entries[alias / 2].alias; next != (alias & ~Value{1});) {
    alias = alias % 2 == 0 ? next : negative(next);
    next = definitions_.entries[alias / 2].alias;
  }
  return value % 2 == 0 ? alias : negative(alias);
}

LivingClasses::Lanes LivingClasses::fingerprint_of(std::span<const Value> values) const {
  Lanes total;
  for (const Value value : values) {
    if (value == 0) continue;
    const Lanes& lanes = fingerprints_[value / 2];
    if (sign_ == 0) {
      for (std::size_t i = 0; i < total.words.size(); ++i) total.words[i] ^= lanes.words[i];
    } else {
      total = value % 2 == 0 ? field_.add(total, lanes) : field_.subtract(total, lanes);
    }
  }
  return total;
}

std::size_t LivingClasses::find_slot(const Lanes& fingerprint, Value& found) const {
  const Lanes opposite = sign_ == 0 ? fingerprint : field_.negate(fingerprint);
  const auto same = [](const Lanes& a, const Lanes& b) { return a.words[0] == b.words[0] && a == b; };
  const std::size_t mask = slots_.size() - 1;
  std::size_t at = mix(std::min(fingerprint.words[0], opposite.words[0])) & mask;
  for (found = 0; slots_[at] != 0; at = (at + 1) & mask) {
    const Lanes& other = fingerprints_[slots_[at]];
    if (same(other, fingerprint)) return found = 2 * slots_[at], at;
    if (same(other, opposite)) return found = 2 * slots_[at] + 1, at;
  }
  return at;
}

/// Room for `count` symbols, and those in use.
void LivingClasses::rebuild_slots(std::size_t count) {
  slots_.assign(std::bit_ceil(3 * count + 16), 0);
  Value found = 0;
  for (const Symbol symbol : in_use_) slots_[find_slot(fingerprints_[symbol], found)] = symbol;
}

Value LivingClasses::add_symbol(const Lanes& fingerprint, std::uint32_t length) {
  const auto value = narrow<Value>(2 * fingerprints_.size() + 1) - 1;
  definitions_.entries.push_back({definitions_.terms.size(), length, value});
  fingerprints_.push_back(fingerprint);
  if (2 * in_use_.size() >= slots_.size()) rebuild_slots(in_use_.size());
  in_use_.push_back(value / 2);
  Value found = 0;
  slots_[find_slot(fingerprint, found)] = value / 2;
  return value;
}

[[gnu::noinline]] Value LivingClasses::create(std::uint32_t time) {
  const Value value = add_symbol(field_.random_lanes(Random(1, time)), Definitions::free_length);
  lives_.push_back({value / 2, time});
  ++alive_;
  return value;
}

[[gnu::noinline]] Value LivingClasses::intern(const std::array<Value, 3>& values) {
  const Lanes fingerprint = fingerprint_of(values);
  if (fingerprint.is_zero()) return 0;
  Value found = 0;
  find_slot(fingerprint, found);
  if (found != 0) return found;
  if (frost_ != Frost::none) {
    frost_ = Frost::has_refused;
    return 0;
  }
  found = add_symbol(fingerprint, 0);
  for (const Value value : values) {
    if (value == 0) continue;
    definitions_.terms.push_back(term_of(value, field_.characteristic()));
    ++definitions_.entries.back().length;
  }
  return found;
}

bool LivingClasses::is_news(std::span<const Value> values) { return filter_.passes(fingerprint_of(values)); }

std::size_t LivingClasses::life_of(Symbol symbol) const {
  const auto life = std::ranges::lower_bound(lives_, symbol, {}, &Life::symbol);
  return life != lives_.end() && life->symbol == symbol ? narrow<std::size_t>(life - lives_.begin()) : lives_.size();
}

void LivingClasses::kill(Symbol symbol, std::uint32_t time) {
  lives_[life_of(symbol)].death = time;
  --alive_;
  accounts_.is_stale = 1;
}

void LivingClasses::relate(const Relation& relation) {
  const tuning::Barcodes& tuning = cluster_.context().tuning->barcodes;
  // A relation may cost about what it would in the dense reduction, and what others have saved.
  const auto alive = narrow<std::int64_t>(alive_);
  const std::int64_t allowance = tuning.sparse_allowance + alive * alive / tuning.dense_speed;
  std::int64_t& credit = accounts_.sparse_credit;
  credit = std::min(credit, tuning.sparse_credit) + allowance;
  const std::int64_t opening_credit = credit;
  const Symbol dense_top = dense_ ? dense_->top() : 0;

  column_.make_room(fingerprints_.size());
  for (const Value value : relation.values) {
    if (value != 0) column_.add(value / 2, term_of(value, field_.characteristic()).coefficient);
  }
  while (!column_.is_empty()) {
    const SymbolTerm last = column_.pop();
    if (last.symbol <= dense_top || (credit < 0 && !keeps_history_)) {
      column_.clear();
      if (!dense_) dense_ = make_dense_reduction(cluster_, field_);
      return dense_->defer(relation, last.symbol);
    }
    if (definitions_.is_free(last.symbol)) {
      // Every strip of the dense reduction will pass through this definition.
      credit -= narrow<std::int64_t>(column_.size()) * (1 + alive / 2048);
      Definitions::Entry& entry = definitions_.entries[last.symbol];
      entry.first = definitions_.terms.size();
      entry.length = narrow<std::uint32_t>(column_.size());
      column_.move_to(definitions_.terms, field_.negate(field_.invert(last.coefficient)));
      return kill(last.symbol, relation.time);
    }
    const std::span terms = definitions_.of(last.symbol);
    column_.add(terms, last.coefficient);
    credit -= narrow<std::int64_t>(terms.size()) + 2;
    own_work_ += terms.size();
  }
  // Fresh fingerprints would have saved this work.
  accounts_.since_refresh += narrow<std::uint64_t>(opening_credit - credit);
}

void LivingClasses::flush() {
  const std::size_t offered = dense_->waiting();
  const std::vector<DenseReduction::Death> deaths = dense_->flush(definitions_);
  for (const auto& [symbol, time] : deaths) kill(symbol, time);
  accounts_.since_refresh += (offered - deaths.size()) * dense_->work_per_relation();
  accounts_.since_flush = 0;
  own_work_ += dense_->work_per_pass() + offered * dense_->work_per_relation();
}

void LivingClasses::finish() {
  if (dense_ && dense_->waiting() > 0) flush();
}

bool LivingClasses::settle(std::uint64_t work) {
  const tuning::Barcodes& tuning = cluster_.context().tuning->barcodes;
  const std::uint64_t pass_work = dense_ ? dense_->work_per_pass() + fingerprints_.size() : 0;
  if (accounts_.is_stale != 0) accounts_.since_refresh += work;
  if (dense_ && dense_->waiting() > 0) {
    accounts_.since_flush += work;
    if (!dense_->has_batch(alive_) && accounts_.since_flush < tuning.refresh_patience * pass_work) return false;
    flush();
  }
  // Most of a pass is skipped when the fingerprints are redrawn, since most of them are zero.
  const std::uint64_t refresh_work = 4 * in_use_.size() + pass_work / 8;
  return accounts_.is_stale != 0 && alive_ != 0 && accounts_.since_refresh >= tuning.refresh_patience * refresh_work &&
         refresh();
}

void LivingClasses::recompute_fingerprint(Symbol symbol) {
  Definitions::Entry& entry = definitions_.entries[symbol];
  const std::span terms(definitions_.terms.data() + entry.first, entry.length);
  Lanes total;
  std::uint32_t kept = 0;
  for (const SymbolTerm term : terms) {
    const Value value = current(2 * term.symbol);
    if (value == 0) continue;
    const Scalar coefficient = value % 2 == 0 ? term.coefficient : field_.negate(term.coefficient);
    const Lanes& lanes = fingerprints_[value / 2];
    total = field_.add(total, coefficient == 1 ? lanes : field_.scale(lanes, coefficient));
    if (!keeps_history_) terms[kept++] = {value / 2, coefficient};
  }
  if (!keeps_history_) entry.length = kept;
  fingerprints_[symbol] = total;
}

bool LivingClasses::refresh() {
  if (dense_) dense_->substitute(fingerprints_);
  std::vector<Symbol> earlier;
  earlier.swap(in_use_);
  rebuild_slots(earlier.size());
  bool has_zeros = false;
  for (const Symbol symbol : earlier) {
    if (!definitions_.is_free(symbol)) recompute_fingerprint(symbol);
    Value& alias = definitions_.entries[symbol].alias;
    if (fingerprints_[symbol].is_zero()) {
      alias = 0;
      has_zeros = true;
    } else if (const std::size_t slot = find_slot(fingerprints_[symbol], alias); alias == 0) {
      alias = 2 * symbol;
      slots_[slot] = symbol;
      in_use_.push_back(symbol);
    }
  }
  filter_.clear();
  accounts_.since_refresh = 0;
  accounts_.is_stale = 0;
  return has_zeros;
}

std::vector<SymbolTerm> LivingClasses::dying_sum(const Life& life) {
  std::vector<SymbolTerm> sum = {{life.birth, 1}};
  if (definitions_.is_free(life.symbol)) return sum;
  column_.add(definitions_.of(life.symbol), field_.negate(1));
  while (!column_.is_empty()) {
    const SymbolTerm last = column_.pop();
    if (const std::size_t older = life_of(last.symbol); older < lives_.size()) {
      sum.push_back({lives_[older].birth, last.coefficient});
    } else {
      column_.add(definitions_.of(last.symbol), last.coefficient);
    }
  }
  return sum;
}

std::vector<Scalar> LivingClasses::linear_form(const Life& life,
                                               const std::function<bool(std::uint32_t)>& early) const {
  std::vector<Scalar> form(fingerprints_.size(), 0);
  form[life.symbol] = 1;
  std::size_t next_life = life_of(life.symbol) + 1;
  for (Symbol symbol = life.symbol + 1; symbol < form.size(); ++symbol) {
    if (next_life < lives_.size() && lives_[next_life].symbol == symbol) {
      const std::uint32_t death = lives_[next_life++].death;
      if (definitions_.is_free(symbol) || !early(death)) continue;
    }
    for (const SymbolTerm& term : definitions_.of(symbol)) {
      form[symbol] = field_.add(form[symbol], field_.multiply(term.coefficient, form[term.symbol]));
    }
  }
  return form;
}

void LivingClasses::save(StateWriter& writer) const {
  writer.put_shared("symbols", definitions_.entries);
  writer.put_shared("definitions", definitions_.terms);
  writer.put_shared("fingerprints", fingerprints_);
  writer.put_shared("symbols in use", in_use_);
  writer.put_shared("lives", lives_);
  writer.put_shared_value("alive", alive_);
  writer.put_shared_value("accounts", accounts_);
  writer.put_shared_value("is dense", dense_ != nullptr);
  if (dense_) dense_->save(writer);
}

void LivingClasses::restore(const StateReader& reader) {
  reader.get_shared("symbols", definitions_.entries);
  reader.get_shared("definitions", definitions_.terms);
  reader.get_shared("fingerprints", fingerprints_);
  reader.get_shared("symbols in use", in_use_);
  reader.get_shared("lives", lives_);
  reader.get_shared_value("alive", alive_);
  reader.get_shared_value("accounts", accounts_);
  rebuild_slots(in_use_.size());
  std::uint8_t is_dense = 0;
  reader.get_shared_value("is dense", is_dense);
  if (is_dense == 0) return;
  dense_ = make_dense_reduction(cluster_, field_);
  dense_->restore(reader);
}

}  // namespace dhom::detail::barcodes
