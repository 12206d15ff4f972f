#include "elimination/sparse_phase.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

#include "cluster/host_gather.hpp"
#include "support/tuning.hpp"

namespace dhom::detail {
namespace {

constexpr std::uint32_t no_bid = ~std::uint32_t{0};
constexpr std::uint16_t unpivotable = std::numeric_limits<std::uint16_t>::max();
/// A row's weight is counted only this far.
constexpr std::uint16_t weight_cap = unpivotable - 1;

constexpr auto lesser = [](auto first, auto second) { return std::min(first, second); };

}  // namespace

template <class Field>
SparsePhase<Field>::SparsePhase(EliminationContext<Field>& context, Packed<Field> columns)
    : context_(context),
      cluster_(context.cluster),
      policy_(PivotPolicy::of(context.options, context.field.characteristic(), *cluster_.context().tuning)),
      columns_(std::move(columns)),
      held_(cluster_, context.owners, {}),
      rules_(context),
      substitution_(context.field) {
  // A bid names its rank in 16 bits.
  if (cluster_.size() > weight_cap) fail(ExitStatus::bad_input, "at most {} ranks can be used", weight_cap);
}

template <class Field>
void SparsePhase<Field>::run() {
  if (progress_.is_done != 0) return;
  hold_rows_of_columns();
  take_rounds();
  mark_pivots();
  weight_ = IndexedBy<HeldRow, Weight>();
  own_weight_ = IndexedBy<HeldRow, Weight>();
  by_row_ = IndexedBy<HeldRow, std::uint32_t>();
  headers_ = std::vector<Entry*>();
  substitution_ = Substitution<Field>(context_.field);
  list_rows_left();
  progress_.is_done = 1;
}

template <class Field>
void SparsePhase<Field>::hold_rows_of_columns() {
  std::vector<Row> rows;
  if (cluster_.is_alone()) {
    rows.resize(context_.owners.count());
    std::iota(rows.begin(), rows.end(), 0);
  } else {
    RowSet used(cluster_, context_.owners.count());
    used.insert_rows_of(columns_);
    rows = used.finish();
    rename_rows(columns_, [&](Row row) { return used.position(row); });
  }
  held_ = HeldRows(cluster_, context_.owners, std::move(rows));
}

template <class Field>
void SparsePhase<Field>::take_rounds() {
  const std::string& name = context_.options.name;
  Context& run = cluster_.context();
  const tuning::Elimination& tuning = run.tuning->elimination;
  while (true) {
    run.poll();
    DHOM_INVARIANT(are_columns_sound());
    weigh_rows();
    if (unit_columns_ * tuning.rows_per_unit_column > round_.rows && !policy_->has_given_up_first_columns) {
      peel_unit_columns();
      weigh_rows();
    }
    if (!context_.options.is_silent) {
      run.log.debug("{}: round {}, fill {}: {} rows, {} entries", name, progress_.round, progress_.fill, round_.rows,
                    round_.entries);
      context_.report_pivots(0);
      run.advance("eliminating " + name, 1 - static_cast<double>(round_.rows) / (context_.owners.count() + 1.0));
    }
    const bool is_for_one_rank =
        !cluster_.is_alone() && round_.entries <= tuning.small_entries && policy_->has_later_phases();
    if (round_.rows == 0 || (progress_.round > 0 && is_for_one_rank)) return;
    if (cluster_.is_alone() && 4 * round_.rows < 3 * std::uint64_t{held_.size()}) drop_unused_rows();

    freeze_rows();
    const std::size_t before = unmarked_.size();
    std::vector<Proposal> proposals = peel_and_propose();
    keep_compatible(proposals);
    const bool would_save = merge(proposals, unmarked_.size() - before);
    ++progress_.round;
    if (!policy_->adjust_fill(round_, progress_.fill)) return;
    if (would_save || cluster_.is_alone()) mark_pivots();
    if (would_save) context_.offer_checkpoint();
  }
}

template <class Field>
bool SparsePhase<Field>::are_columns_sound() const {
  std::vector<const Entry*> last_column(held_.size());
  for (const auto column : columns_of(columns_)) {
    for (const Entry& entry : column) {
      if (entry.row >= held_.size() || entry.value == 0 ||
          std::exchange(last_column[entry.row], column.header()) == column.header())
        return false;
      const Row row = held_[row_of(entry)];
      if (context_.owners.owns(row) && context_.is_pivot[context_.owners.own(row)] != 0) return false;
    }
  }
  return true;
}

template <class Field>
void SparsePhase<Field>::freeze_rows() {
  for (HeldRow row(0); !context_.must_be_free.empty() && row < held_.size(); ++row) {
    if (context_.must_be_free[held_[row]] != 0) weight_[row] = unpivotable;
  }
  if (!policy_->may_freeze()) return;
  const Scalar p = context_.field.characteristic();
  IndexedBy<HeldRow, Weight> is_frozen(held_.size());
  bool has_frozen = false;
  for (const Column column : columns_of(columns_)) {
    std::uint64_t magnitude = 0;
    for (const Entry& entry : column) magnitude += std::min<Scalar>(+entry.value, p - entry.value);
    if (!policy_->freezes(magnitude, (column.tag() & goes_first) != 0)) continue;
    for (const Entry& entry : column) is_frozen[row_of(entry)] = 1;
    has_frozen = true;
  }
  if (!cluster_.any(has_frozen)) return;
  held_.combine(is_frozen, Weight{0}, std::bit_or());
  for (HeldRow row(0); row < held_.size(); ++row) {
    if (is_frozen[row] != 0) weight_[row] = unpivotable;
  }
}

template <class Field>
void SparsePhase<Field>::list_rows_left() {
  if (cluster_.is_alone()) {
    if (!columns_.empty()) rows_left_ = gather_on_hosts<Row>(cluster_, held_.rows());
  } else if (cluster_.any(!columns_.empty())) {
    IndexedBy<HeldRow, std::uint8_t> is_used(held_.size());
    for (const Column column : columns_of(columns_)) {
      for (const Entry& entry : column) is_used[row_of(entry)] = 1;
    }
    const auto is_left = held_.collect(is_used, std::uint8_t{0}, std::bit_or());
    std::vector<Row> own_left;
    IndexedBy<OwnRow, Row> position(is_left.size());
    for (OwnRow row(0); row < is_left.size(); ++row) {
      position[row] = static_cast<Row>(own_left.size());
      if (is_left[row] != 0) own_left.push_back(context_.owners.first() + row);
    }
    const std::vector<std::uint64_t> starts = starts_of_ranks(cluster_, own_left.size());
    rows_left_ = HostArray<Row>(cluster_, starts.back());
    gather_on_hosts<Row>(cluster_, own_left, starts, rows_left_);
    for (Row& at : position) at += static_cast<Row>(starts[static_cast<std::size_t>(cluster_.rank())]);
    const IndexedBy<HeldRow, Row> of_held = held_.fetch<Row>(position);
    rename_rows(columns_, [&](Row row) { return of_held[HeldRow(row)]; });
  }
  held_ = HeldRows(cluster_, context_.owners, {});
}

template <class Field>
void SparsePhase<Field>::weigh_rows() {
  weight_.assign(held_.size(), 0);
  headers_.clear();
  Tally of_first{};
  Tally of_all{};
  auto& [first_columns, first_units, other_units] = of_first;
  auto& [rows, entries, unused] = of_all;
  for (const Column column : columns_of(columns_)) {
    headers_.push_back(column.header());
    for (const Entry& entry : column)
      weight_[row_of(entry)] = static_cast<Weight>(weight_[row_of(entry)] + (weight_[row_of(entry)] < weight_cap));
    const bool is_first = (column.tag() & goes_first) != 0;
    entries += column.size();
    first_columns += is_first;
    (is_first ? first_units : other_units) += column.size() == 1 && may_pivot(*column.begin());
  }
  const auto count_in_use = [](const std::vector<Weight>& weights) {
    return weights.size() - static_cast<std::size_t>(std::ranges::count(weights, 0));
  };
  if (cluster_.is_alone()) {
    rows = count_in_use(weight_);
  } else {
    const auto add = [](int sum, int more) { return std::min<int>(sum + more, weight_cap); };
    const auto of_own_rows = held_.collect(weight_, Weight{0}, add, &of_first);
    rows = count_in_use(of_own_rows);
    own_weight_ = std::exchange(weight_, held_.fetch<Weight>(of_own_rows, &of_all));
  }
  round_ = {0, rows, entries, first_columns > 0 && !policy_->has_given_up_first_columns};
  unit_columns_ = round_.has_first_columns ? first_units : other_units;
}

template <class Field>
void SparsePhase<Field>::drop_unused_rows() {
  by_row_.resize(held_.size());
  std::vector<Row> rows(held_.size());
  HeldRow count(0);
  for (HeldRow row(0); row < held_.size(); ++row) {
    by_row_[row] = count;
    rows[count] = held_[row];
    weight_[count] = weight_[row];
    count = HeldRow(count + (weight_[row] != 0));
  }
  rows.resize(count);
  weight_.resize(count);
  held_ = HeldRows(cluster_, context_.owners, std::move(rows));
  rename_rows(columns_, [&](Row row) { return by_row_[HeldRow(row)]; });
}

/// A rank uses a zero as soon as it finds it. When several ranks find the same one, the lowest takes the pivot: a
/// column then rests only on earlier sweeps, lower ranks and earlier columns, so the pivots are triangular.
template <class Field>
void SparsePhase<Field>::peel_unit_columns() {
  constexpr Weight open = unpivotable;
  const auto own_claim = static_cast<Weight>(cluster_.rank());
  IndexedBy<HeldRow, Weight> claimant(held_.size(), open);
  const std::size_t before = unmarked_.size();
  for (bool is_last_sweep = false;;) {
    std::vector<HeldRow> claims;
    std::vector<std::uint64_t> tags;
    Entry* out = columns_.data();
    for (Entry* in = out; in != columns_.data() + columns_.size();) {
      const Column column(in);
      const std::uint64_t tag = column.tag();
      const bool may_claim = !is_last_sweep && may_pivot(column);
      in = column.end();
      const Column kept(out);
      Entry* end = kept.begin();
      for (const Entry* entry = column.begin(); entry != in; ++entry) {
        *end = *entry;
        end += claimant[row_of(*end)] == open;
      }
      if (end == kept.begin() + 1 && may_claim && may_pivot(*kept.begin())) {
        claimant[row_of(*kept.begin())] = own_claim;
        claims.push_back(row_of(*kept.begin()));
        tags.push_back(tag);
      } else if (end != kept.begin()) {
        kept.set_header(static_cast<std::size_t>(end - kept.begin()), tag);
        out = end;
      }
    }
    columns_.resize(static_cast<std::size_t>(out - columns_.data()));
    if (is_last_sweep) break;

    Tally swept{claims.size(), columns_.size()};
    held_.combine(claimant, open, lesser, &swept);
    for (std::size_t i = 0; i < claims.size(); ++i) {
      if (claimant[claims[i]] != own_claim) continue;
      unmarked_.push_back(held_[claims[i]]);
      context_.record_pivot(tags[i]);
    }
    is_last_sweep = swept[0] * cluster_.context().tuning->elimination.entries_per_unit_column <= swept[1];
  }
  context_.pivot_count += cluster_.sum(unmarked_.size() - before);
}

template <class Field>
void SparsePhase<Field>::take_pivot(Column column, HeldRow row, Packed<Field>& step) {
  if (context_.options.keep_rules)
    append_rule(context_.field, step, column, row, [&](Row at) { return held_[HeldRow(at)]; });
  context_.record_pivot(column.tag());
  unmarked_.push_back(held_[row]);
  column.set_header(column.size(), discarded);
}

template <class Field>
void SparsePhase<Field>::keep_step(Packed<Field> step) {
  if (!context_.options.keep_rules) return;
  rules_.add_step(std::move(step));
  ++progress_.steps;
}

template <class Field>
auto SparsePhase<Field>::peel_and_propose() -> std::vector<Proposal> {
  // Ties between rows of one weight fall differently in each round, so that a chain contracts in few rounds.
  const auto scramble = static_cast<std::uint32_t>(mix(progress_.round + 1)) | 1U;
  const bool is_alone = cluster_.is_alone();
  std::vector<Proposal> proposals;
  Packed<Field> step;
  // Later columns tend to rest on earlier ones, so a backward sweep peels whole chains.
  for (std::size_t i = headers_.size(); i-- > 0;) {
    const Column column(headers_[i]);
    if (!may_pivot(column)) continue;
    std::uint64_t best = ~std::uint64_t{0};
    HeldRow row(0);
    for (const Entry& entry : column) {
      if (!may_pivot(entry)) continue;
      const std::uint64_t key =
          (std::uint64_t{weight_[row_of(entry)]} << 32) | ((is_alone ? entry.row : held_[row_of(entry)]) * scramble);
      row = key < best ? row_of(entry) : row;
      best = std::min(best, key);
    }
    const auto weight = static_cast<std::int64_t>(best >> 32);
    if (weight >= unpivotable) continue;
    if (weight == 1) {
      // A capped weight is no longer a count, so it must not be counted down to 1.
      for (const Entry& entry : column)
        weight_[row_of(entry)] = static_cast<Weight>(weight_[row_of(entry)] - (weight_[row_of(entry)] < weight_cap));
      take_pivot(column, row, step);
    } else if ((std::int64_t{column.size()} - 2) * (weight - 2) - 2 <= progress_.fill) {
      proposals.push_back({column.header(), row});
    }
  }
  keep_step(std::move(step));
  return proposals;
}

template <class Field>
void SparsePhase<Field>::keep_compatible(std::vector<Proposal>& proposals) {
  // The shortest column wins a row; the ranks take turns to win ties.
  const auto turn = static_cast<std::uint32_t>((static_cast<std::uint64_t>(cluster_.rank()) + progress_.round) %
                                               static_cast<std::uint64_t>(cluster_.size()));
  const auto bid = [&](const Proposal& proposal) {
    return (std::min(Column(proposal.header).size(), 0xFFFEU) << 16) | turn;
  };
  by_row_.assign(held_.size(), no_bid);
  for (const Proposal& proposal : proposals) by_row_[proposal.row] = std::min(by_row_[proposal.row], bid(proposal));
  held_.combine(by_row_, no_bid, lesser);

  // A winner blocks its other rows. Those are heavier than its own, so the lightest winner always goes through.
  IndexedBy<HeldRow, std::uint8_t> is_blocked(held_.size());
  std::size_t room = cluster_.context().tuning->elimination.most_rule_entries;
  std::erase_if(proposals, [&](const Proposal& proposal) {
    if (by_row_[proposal.row] != bid(proposal) || is_blocked[proposal.row] != 0 || room == 0) return true;
    by_row_[proposal.row] = no_bid;
    const Column column(proposal.header);
    for (const Entry& entry : column) is_blocked[row_of(entry)] = 1;
    is_blocked[proposal.row] = 0;
    room -= std::min<std::size_t>(room, column.size() + Column::header_size);
    return false;
  });
  held_.combine(is_blocked, std::uint8_t{0}, std::bit_or());
  std::erase_if(proposals, [&](const Proposal& proposal) { return is_blocked[proposal.row] != 0; });
}

template <class Field>
bool SparsePhase<Field>::merge(const std::vector<Proposal>& pivots, std::size_t peeled) {
  const bool is_alone = cluster_.is_alone();
  std::vector<Packed<Field>> outgoing(static_cast<std::size_t>(cluster_.size()));
  Packed<Field> step;
  for (const auto [header, row] : pivots) {
    append_rule(context_.field, outgoing[context_.owners.owner(held_[row])], Column(header), row,
                [&](Row at) { return is_alone ? at : held_[HeldRow(at)]; });
    take_pivot(Column(header), row, step);
  }
  keep_step(std::move(step));
  const Checkpoint* const checkpoint = context_.options.checkpoint;
  Tally all{pivots.size(), peeled, checkpoint != nullptr && checkpoint->may_be_wanted() ? 1U : 0U};
  Packed<Field> rules = cluster_.exchange(std::move(outgoing), &all).values;
  context_.pivot_count += round_.pivots = all[0] + all[1];
  if (all[0] > 0 && !is_alone) rules = trade_rules(rules);
  substitution_.apply(rules, held_.size(), columns_);
  return all[2] > 0;
}

template <class Field>
Packed<Field> SparsePhase<Field>::trade_rules(const Packed<Field>& of_own_rows) {
  const RowOwners& owners = context_.owners;
  Packed<Field> rules = held_.deliver(of_own_rows);
  RowSet needed(cluster_, owners.count());
  for (HeldRow row(0); row < held_.size(); ++row) {
    if (own_weight_[row] != 0) needed.insert(held_[row]);
  }
  needed.insert_rows_of(rules);
  for (const auto rule : columns_of(rules)) needed.insert(static_cast<Row>(rule.tag()));
  std::vector<Row> rows = needed.finish();
  const auto position = [&](Row row) { return needed.position(row); };
  rename_rows(rules, position);
  for (const auto rule : columns_of(rules)) rule.set_header(rule.size(), position(static_cast<Row>(rule.tag())));
  std::ranges::transform(held_.rows(), by_row_.begin(), position);
  rename_rows(columns_, [&](Row row) { return by_row_[HeldRow(row)]; });
  held_ = HeldRows(cluster_, owners, std::move(rows));
  return rules;
}

template <class Field>
void SparsePhase<Field>::save(StateWriter& writer, const std::string& name) const {
  DHOM_INVARIANT(unmarked_.empty());
  writer.put_shared_value(name + "/progress", progress_);
  if (policy_->has_given_up_first_columns) writer.put_shared_value(name + "/stuck", true);
  // The saved columns index one list of rows. While the ranks hold different ones, it lists them all.
  if (progress_.is_done != 0) {
    writer.put_shared(name + "/rows", rows_left_.values());
    put_columns(writer, name + "/columns", columns_, std::identity());
  } else {
    std::vector<Row> own_rows(context_.owners.own_count());
    std::iota(own_rows.begin(), own_rows.end(), context_.owners.first());
    writer.put_own(name + "/rows", own_rows);
    put_columns(writer, name + "/columns", columns_, [&](Row row) { return held_[HeldRow(row)]; });
  }
  rules_.save(writer, name);
}

template <class Field>
void SparsePhase<Field>::restore(const StateReader& reader, const std::string& name) {
  reader.get_shared_value(name + "/progress", progress_);
  policy_->has_given_up_first_columns = reader.has(name + "/stuck");
  rows_left_ = saved_rows(cluster_, reader, name + "/rows");
  reader.get_own(name + "/columns", columns_);
  if (progress_.is_done == 0) {
    rename_rows(columns_, [&](Row row) { return rows_left_[row]; });
    rows_left_ = {};
  }
  rules_.restore(reader, name, progress_.steps);
}

template class SparsePhase<BinaryField>;
template class SparsePhase<PrimeField>;

}  // namespace dhom::detail
