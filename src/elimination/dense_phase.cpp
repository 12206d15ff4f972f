#include "elimination/dense_phase.hpp"

#include <algorithm>
#include <utility>

#include "cluster/host_gather.hpp"
#include "elimination/fingerprint_filter.hpp"
#include "elimination/transposition.hpp"
#include "elimination/triangulation.hpp"
#include "support/tuning.hpp"

namespace dhom::detail {
namespace {

/// Of a column of a transposed part, which is none of the matrix's.
constexpr std::uint64_t no_tag = ~std::uint64_t{0};

}  // namespace

template <class Field>
DensePhase<Field>::DensePhase(EliminationContext<Field>& context, Packed<Field> columns, std::span<const Row> rows)
    : context_(&context), cluster_(&context.cluster), rules_(*cluster_), equations_(*cluster_) {
  std::vector<std::uint64_t> rule_tags = order(std::move(columns), rows);
  if (gains_by_transposing()) {
    cluster_->context().log.debug("transposing a core of {} by {}", progress_.equation_count, progress_.dense_count);
    // Only spanning columns are left, and which of them get pivots will not be known.
    context.spanning_tags.insert(context.spanning_tags.end(), rule_tags.begin(), rule_tags.end());
    context.spanning_tags.insert(context.spanning_tags.end(), equation_tags_.begin(), equation_tags_.end());
    const std::size_t column_count = rows_.size() - progress_.dense_count + progress_.equation_count;
    rule_tags = order(transposed_system(), rows.first(column_count));
  }
  for (const Row row : rows_.values().subspan(progress_.dense_count)) context.mark_pivot(row);
  for (const std::uint64_t tag : rule_tags) context.record_pivot(tag);
  plan_core();
}

template <class Field>
std::vector<std::uint64_t> DensePhase<Field>::order(Packed<Field> columns, std::span<const Row> rows) {
  std::vector<Row> free_rows;
  for (Row row = 0; row < rows.size() && !context_->must_be_free.empty(); ++row) {
    if (context_->must_be_free[rows[row]] != 0) free_rows.push_back(row);
  }
  const Triangulation triangulation = triangulate(*cluster_, columns, static_cast<Row>(rows.size()), free_rows);
  progress_.dense_count = triangulation.dense_count;
  const HostArray<Row> position(*cluster_, rows.size());
  const Share share = position.sharers().share_of(rows.size());
  for (std::size_t i = share.first; i < share.last; ++i) position[triangulation.order[i]] = static_cast<Row>(i);
  rows_ = host_array_of<Row>(*cluster_, rows.size(), [&](std::size_t i) { return rows[triangulation.order[i]]; });

  Packed<Field> rules;
  Packed<Field> others;
  std::vector<std::uint64_t> rule_tags;
  std::size_t index = 0;
  for (const auto column : columns_of(columns)) {
    for (auto& entry : column) entry.row = position[entry.row];
    if (const Row settled = triangulation.settles[index++]; settled != no_row) {
      append_rule(context_->field, rules, column, position[settled], std::identity());
      rule_tags.push_back(column.tag());
    } else {
      append_column(others, column, column.tag());
    }
  }
  columns = Packed<Field>();
  rules_.assign(rules, progress_.dense_count, rows_.size() - progress_.dense_count);
  rules = Packed<Field>();
  share_if_affordable(rules_);
  keep_equations(others);
  return rule_tags;
}

/// Spare rows all become dense, while spare columns only give a triangulation more choice.
template <class Field>
bool DensePhase<Field>::gains_by_transposing() const {
  return context_->wants_only_rank() && 4 * progress_.dense_count > 5 * progress_.equation_count &&
         progress_.equation_count >= cluster_->context().tuning->elimination.least_equations_to_transpose;
}

template <class Field>
Packed<Field> DensePhase<Field>::transposed_system() {
  const std::size_t rule_count = rows_.size() - progress_.dense_count;
  Packed<Field> columns;
  for (const Packed<Field>& chunk : rules_.own_chunks()) {
    for (const auto rule : columns_of(chunk)) {
      const std::size_t start = columns.size();
      append_column(columns, rule, 0);
      columns.emplace_back(static_cast<Row>(rule.tag()), context_->field.negate(1));
      PackedColumn(&columns[start]).set_header(rule.size() + 1, rule.tag() - progress_.dense_count);
    }
  }
  for (const Packed<Field>& chunk : equations_.own_chunks()) {
    for (const auto equation : columns_of(chunk)) append_column(columns, equation, rule_count + equation.tag());
  }
  rules_ = equations_ = ColumnStream<Field>(*cluster_);
  equation_tags_.clear();
  return transposed(*cluster_, std::move(columns), static_cast<Row>(rows_.size()), no_tag);
}

template <class Field>
void DensePhase<Field>::share_if_affordable(ColumnStream<Field>& stream) const {
  if (cluster_->is_alone() || stream.is_on_hosts()) return;
  const auto sharers = static_cast<std::uint64_t>(cluster_->may_share_memory ? cluster_->host().size : 1);
  const std::uint64_t room = sharers * rows_.size() * cluster_->context().tuning->elimination.shared_bytes_per_row;
  if (!cluster_->any(stream.bytes() > room)) stream.keep_on_hosts();
}

template <class Field>
auto DensePhase<Field>::random_dense_values(std::uint64_t stream) const -> std::vector<Lanes> {
  std::vector<Lanes> values(progress_.dense_count);
  const std::uint64_t seed = Random(context_->options.seed, stream).next();
  for (std::size_t i = 0; i < progress_.dense_count; ++i)
    values[i] = context_->field.random_lanes(Random(seed, rows_[i]));
  return values;
}

template <class Field>
auto DensePhase<Field>::apply_rules(std::span<const Lanes> dense_values) const -> HostArray<Lanes> {
  HostArray<Lanes> on_host(*cluster_, rows_.size());
  const std::span<Lanes> values = on_host.values();
  const bool is_leader = on_host.sharers().is_leader();
  if (is_leader) std::ranges::copy(dense_values, values.begin());
  rules_.read_all([&](auto rules) {
    if (!is_leader) return;
    for (const auto rule : columns_of(rules)) values[rule.tag()] = value_of(context_->field, rule, values);
  });
  cluster_->barrier();
  return on_host;
}

template <class Field>
void DensePhase<Field>::keep_equations(const Packed<Field>& columns) {
  const HostArray<Lanes> on_host = apply_rules(random_dense_values(0));
  const std::span<Lanes> values = on_host.values();
  FingerprintFilter filter(context_->field);
  Packed<Field> kept;
  for (const auto column : columns_of(columns)) {
    if (!filter.passes(value_of(context_->field, column, values))) continue;
    append_column(kept, column, 0);
    equation_tags_.push_back(column.tag());
  }
  const std::vector<std::uint64_t> starts = starts_of_ranks(*cluster_, equation_tags_.size());
  std::uint64_t number = starts[static_cast<std::size_t>(cluster_->rank())];
  for (const auto column : columns_of(kept)) column.set_header(column.size(), number++);
  progress_.equation_count = starts.back();
  equations_.assign(kept, 0, progress_.equation_count);
}

template <class Field>
void DensePhase<Field>::plan_core() {
  const tuning::Elimination& tuning = cluster_->context().tuning->elimination;
  const std::uint64_t enough =
      progress_.dense_count + progress_.dense_count / tuning.variables_per_spare_line + tuning.spare_lines;
  const bool compresses = !context_->options.exact_pivots && progress_.equation_count > enough + enough / 4 &&
                          progress_.compression.places < tuning.places * tuning.compressions;
  progress_.compression = {compresses ? progress_.compression.places + tuning.places : 0,
                           Random(context_->options.seed, progress_.compression.places + 1).next()};
  const std::uint64_t lines = compresses ? enough : progress_.equation_count;
  if (lines >= no_row)
    fail(ExitStatus::too_large, "the dense core has {} equations, and the limit is {}", lines, no_row - 1);
  core_ = DenseCore<Field>::make(*cluster_, context_->field, lines, lines == 0 ? 0 : progress_.dense_count);
}

template <class Field>
void DensePhase<Field>::run() {
  Context& run = cluster_->context();
  const PhaseScope phase(run, Phase::dense);
  if (progress_.is_done != 0) return;
  if (!context_->options.is_silent || progress_.dense_count > 1000) {
    run.log.debug("{}: {} rows follow from {} dense ones, which {} columns relate", context_->options.name,
                  rows_.size() - progress_.dense_count, progress_.dense_count, progress_.equation_count);
  }
  while (true) {
    if (core_->eliminated_strips() == 0) form_core();
    eliminate_core();
    if (progress_.compression.places == 0 || core_has_full_span()) break;
    run.log.debug("the compressed core lost rank, so it is formed again");
    plan_core();
  }
  record_core_pivots();
  rules_.release();
  progress_.is_done = 1;
}

template <class Field>
void DensePhase<Field>::form_core() {
  share_if_affordable(rules_);
  share_if_affordable(equations_);
  const auto after_pass = [&](double share_done) {
    cluster_->context().poll();
    if (!context_->options.is_silent) cluster_->context().advance("forming the dense core", share_done);
    context_->offer_checkpoint();
  };
  core_->form({rules_, equations_, progress_.dense_count, rows_.size(), progress_.compression}, after_pass);
  equations_.release();
}

template <class Field>
void DensePhase<Field>::eliminate_core() {
  while (core_->eliminated_strips() < core_->strip_count()) {
    cluster_->context().poll();
    if (!context_->options.is_silent) {
      const double left =
          1 - static_cast<double>(core_->eliminated_strips()) / static_cast<double>(core_->strip_count());
      cluster_->context().advance("eliminating the dense core", 1 - left * left * left);
      context_->report_pivots(core_->pivots().size());
    }
    core_->eliminate_next_strip();
    context_->offer_checkpoint();
  }
}

template <class Field>
bool DensePhase<Field>::core_has_full_span() const {
  std::vector<Lanes> solution = random_dense_values(progress_.compression.seed);
  for (const auto& pivot : core_->pivots()) solution[pivot.variable] = {};
  core_->solve(solution);
  const HostArray<Lanes> on_host = apply_rules(solution);
  const std::span<Lanes> values = on_host.values();
  bool fails = false;
  for (const Packed<Field>& chunk : equations_.own_chunks()) {
    for (const auto column : columns_of(chunk)) fails = fails || !value_of(context_->field, column, values).is_zero();
  }
  return !cluster_->any(fails);
}

template <class Field>
void DensePhase<Field>::record_core_pivots() {
  const bool is_compressed = progress_.compression.places != 0;
  const std::uint64_t start =
      starts_of_ranks(*cluster_, equation_tags_.size())[static_cast<std::size_t>(cluster_->rank())];
  auto& spanning = context_->spanning_tags;
  for (const auto& pivot : core_->pivots()) {
    context_->mark_pivot(rows_[pivot.variable]);
    if (core_->owner(pivot.variable / core_->strip_width()) == cluster_->rank()) ++context_->own_pivots;
    if (!is_compressed && pivot.equation >= start && pivot.equation - start < equation_tags_.size())
      spanning.push_back(equation_tags_[pivot.equation - start]);
  }
  if (is_compressed) spanning.insert(spanning.end(), equation_tags_.begin(), equation_tags_.end());
  std::erase(spanning, no_tag);
  equation_tags_ = std::vector<std::uint64_t>();
  equations_ = ColumnStream<Field>(*cluster_);
}

template <class Field>
void DensePhase<Field>::substitute_back(std::span<Lanes> own_values) const {
  const RowOwners& owners = context_->owners;
  std::vector<Lanes> solution =
      owners.gather<Lanes>(*cluster_, rows_.values().first(progress_.dense_count), own_values);
  core_->solve(solution);
  const HostArray<Lanes> values = apply_rules(solution);
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    if (owners.owns(rows_[i])) own_values[owners.own(rows_[i])] = values[i];
  }
}

/// One solution of the core gives its pivots in terms of as many free rows as there are lanes.
template <class Field>
void DensePhase<Field>::extend_forms(std::span<const RowCoordinate> given_values, Coordinates& coordinates) const {
  const Field& field = context_->field;
  std::vector<Row> given;
  for (Row row = 0; row < progress_.dense_count; ++row) {
    if (std::ranges::binary_search(given_values, rows_[row], {}, &RowCoordinate::row)) given.push_back(row);
  }
  const std::vector<DensePivot>& pivots = core_->pivots();
  std::vector<Packed<Field>> core_rules(cluster_->is_root() ? pivots.size() : 0);
  for (std::size_t first = 0; first < given.size() && !pivots.empty(); first += field.lane_count()) {
    cluster_->context().poll();
    const auto lanes = static_cast<unsigned>(std::min<std::size_t>(field.lane_count(), given.size() - first));
    std::vector<Lanes> values(progress_.dense_count);
    for (unsigned lane = 0; lane < lanes; ++lane) field.set_lane(values[given[first + lane]], lane, 1);
    core_->solve(values);
    for (std::size_t i = 0; i < core_rules.size(); ++i) {
      const Lanes& value = values[pivots[i].variable];
      for (unsigned lane = 0; lane < lanes && !value.is_zero(); ++lane) {
        if (field.lane(value, lane) != 0) core_rules[i].emplace_back(given[first + lane], field.lane(value, lane));
      }
    }
  }
  const auto in_matrix = [&](Row row) { return rows_[row]; };
  for (std::size_t i = 0; i < core_rules.size(); ++i)
    coordinates.apply_rule(field, rows_[pivots[i].variable], std::exchange(core_rules[i], {}), in_matrix);
  rules_.read_all([&](auto rules) {
    if (!cluster_->is_root()) return;
    for (const auto rule : columns_of(rules)) coordinates.apply_rule(field, rows_[rule.tag()], rule, in_matrix);
  });
}

template <class Field>
void DensePhase<Field>::save(StateWriter& writer, const std::string& name) const {
  writer.put_shared_value(name, progress_);
  writer.put_shared(name + "/rows", rows_.values());
  writer.put_own(name + "/tags", equation_tags_);
  rules_.save(writer, name + "/rules");
  equations_.save(writer, name + "/equations");
  core_->save(writer, name);
}

template <class Field>
DensePhase<Field>::DensePhase(EliminationContext<Field>& context, const StateReader& reader, const std::string& name)
    : context_(&context), cluster_(&context.cluster), rules_(*cluster_), equations_(*cluster_) {
  reader.get_shared_value(name, progress_);
  rows_ = saved_rows(*cluster_, reader, name + "/rows");
  reader.get_own(name + "/tags", equation_tags_);
  rules_.restore(reader, name + "/rules");
  equations_.restore(reader, name + "/equations");
  core_ = DenseCore<Field>::restore(*cluster_, context.field, reader, name);
}

template class DensePhase<BinaryField>;
template class DensePhase<PrimeField>;

}  // namespace dhom::detail
