#include "elimination/quotient.hpp"

#include <algorithm>
#include <utility>

#include "elimination/held_rows.hpp"

namespace dhom::detail {

template <class Field>
Quotient<Field>::Quotient(Cluster& cluster, Field field, std::uint64_t seed, bool over_integers, std::string name)
    : cluster_(&cluster), field_(field), seed_(seed), name_(std::move(name)), over_integers_(over_integers) {}

template <class Field>
void Quotient<Field>::extend(std::vector<RowId> new_rows, Columns relations, Draw draw) {
  Matrix matrix = start_batch(std::move(new_rows), std::move(relations), std::nullopt, draw);
  finish_batch(std::move(matrix));
}

template <class Field>
std::vector<std::size_t> Quotient<Field>::extend_and_select(std::vector<RowId> new_rows, Columns relations,
                                                            Columns candidates, Draw draw) {
  Matrix matrix = start_batch(std::move(new_rows), std::move(relations), std::move(candidates), draw);
  return finish_batch(std::move(matrix));
}

template <class Field>
auto Quotient<Field>::start_batch(std::vector<RowId> new_rows, Columns relations, std::optional<Columns> candidates,
                                  Draw draw) -> Matrix {
  using Role = RelationBatch::Role;
  const PhaseScope phase(cluster_->context(), Phase::sparse);
  if (std::exchange(is_closed_, draw == Draw::none))
    fail(ExitStatus::failure, "internal error: relations come after the last batch");
  own_fingerprints_ = std::vector<RowValue<Field>>();
  ++generation_;
  std::vector<Role> roles(relation_count_, Role::kept);
  roles.insert(roles.end(), relations.size(), Role::fresh);
  roles.insert(roles.end(), candidates ? candidates->size() : 0, Role::candidate);
  roles.insert(roles.end(), aside_.size(), Role::aside);
  RelationBatch& batch =
      batch_.emplace(*cluster_, RelationBatch::Request{draw, candidates.has_value()}, std::move(roles));

  std::size_t index = 0;
  for (const auto column : columns_of(relations_)) column.set_header(column.size(), batch.tag_of(index++));
  relations_.reserve(relations_.size() + relations.indices.size() + 3 * relations.size());
  MatrixBuilder<Field> builder(std::move(names_), std::move(relations_), new_rows.size());
  const auto add = [&](const Columns& columns) {
    for (std::size_t i = 0; i < columns.size(); ++i) builder.add_column(columns, i, batch.tag_of(index++));
  };
  add(std::exchange(relations, {}));
  if (candidates) add(std::exchange(*candidates, {}));
  add(std::exchange(aside_, {}));
  builder.add_rows(std::exchange(new_rows, {}));
  builder.add_rows(std::exchange(own_basis_, {}));
  names_ = is_closed_ ? std::vector<RowId>() : builder.names();
  relations_ = is_closed_ ? Packed<Field>() : builder.columns();
  Matrix matrix = builder.finish(*cluster_, true);
  if (!is_closed_) batch.row_of = std::move(matrix.row_of);
  return matrix;
}

template <class Field>
std::vector<std::size_t> Quotient<Field>::finish_batch(Matrix matrix) {
  const PhaseScope phase(cluster_->context(), Phase::sparse);
  const RelationBatch& batch = batch_.value();
  const auto [draw, has_candidates] = batch.request();
  const std::uint64_t seed = Random(seed_, generation_).next();
  const Pivots over_integers = has_candidates ? Pivots::units : Pivots::units_then_free;
  const Elimination<Field> elimination(*cluster_, field_, std::move(matrix),
                                       {.keep_rules = draw == Draw::fingerprints,
                                        .exact_pivots = has_candidates,
                                        .pivots = over_integers_ ? over_integers : Pivots::any,
                                        .seed = seed,
                                        .checkpoint = checkpoint_,
                                        .name = name_ + "/elimination " + std::to_string(generation_),
                                        .is_silent = true});
  own_pivots_ += elimination.own_pivots();
  for (std::size_t row = 0; row < elimination.row_names().size(); ++row) {
    if (elimination.is_free(row)) own_basis_.push_back(elimination.row_names()[row]);
  }

  const std::vector<std::uint8_t> is_live =
      draw == Draw::fingerprints ? batch.fetch_flags(elimination.owners(), draw_fingerprints(elimination, seed))
                                 : std::vector<std::uint8_t>();
  const std::vector<bool> is_spanning = batch.marked(elimination.spanning_tags());
  std::vector<bool> is_kept = is_spanning;
  if (over_integers_) set_aside(elimination.leftover(), is_live, is_kept);
  keep_relations(is_kept, is_live);
  count_rows();

  own_new_pivots_ = 0;
  std::vector<std::size_t> selected;
  for (std::size_t index = 0, candidate = 0; index < is_spanning.size(); ++index) {
    const bool is_candidate = batch.roles()[index] == RelationBatch::Role::candidate;
    if (is_spanning[index] && (is_candidate || batch.roles()[index] == RelationBatch::Role::fresh)) ++own_new_pivots_;
    if (is_spanning[index] && is_candidate) selected.push_back(candidate);
    candidate += is_candidate ? 1 : 0;
  }
  batch_.reset();
  return selected;
}

template <class Field>
std::vector<std::uint8_t> Quotient<Field>::draw_fingerprints(const Elimination<Field>& elimination,
                                                             std::uint64_t seed) {
  const std::vector<RowId>& names = elimination.row_names();
  std::vector<typename Field::Lanes> values(names.size());
  for (std::size_t row = 0; row < names.size(); ++row) {
    if (elimination.is_free(row)) values[row] = field_.random_lanes(Random(~seed, names[row]));
  }
  elimination.substitute_back(values);
  std::vector<std::uint8_t> is_live(names.size());
  std::ranges::transform(values, is_live.begin(), [](const auto& value) { return value.is_zero() ? 0 : 1; });
  own_fingerprints_.reserve(static_cast<std::size_t>(std::ranges::count(is_live, 1)));
  for (std::size_t row = 0; row < names.size(); ++row) {
    if (is_live[row] != 0) own_fingerprints_.push_back({names[row], values[row]});
  }
  return is_live;
}

/// The spanning columns, less the rows that are now zero, span all the relations among the other rows.
template <class Field>
void Quotient<Field>::keep_relations(const std::vector<bool>& is_spanning, const std::vector<std::uint8_t>& is_live) {
  using Entry = EntryOf<Field>;
  std::vector<Row> renumbered(names_.size(), no_row);
  std::vector<RowId> kept_names;
  relation_count_ = 0;
  Entry* out = relations_.data();
  for (Entry* in = out; in != relations_.data() + relations_.size();) {
    const PackedColumn column(in);
    in = column.end();
    if (!is_spanning[batch_->index_of(column.tag())]) continue;
    const PackedColumn kept(out);
    Entry* end = kept.begin();
    for (const Entry* entry = column.begin(); entry != in; ++entry) {
      if (is_live[entry->row] == 0) continue;
      Row& row = renumbered[entry->row];
      if (row == no_row) {
        row = static_cast<Row>(kept_names.size());
        kept_names.push_back(names_[entry->row]);
      }
      *end++ = {row, entry->value};
    }
    if (end == kept.begin()) continue;
    kept.set_header(static_cast<std::size_t>(end - kept.begin()), 0);
    ++relation_count_;
    out = end;
  }
  relations_ = Packed<Field>(relations_.data(), out);
  names_ = std::move(kept_names);
}

/// With candidates, a relation that was once imposed stays imposed, so that what was selected stays a direct summand.
/// Without, the pivots may fall differently next time. So while there is torsion no relation is dropped, and a caller
/// that passes on each column whose fingerprint is new comes to an end.
template <class Field>
void Quotient<Field>::set_aside(const Leftover& leftover, const std::vector<std::uint8_t>& is_live,
                                std::vector<bool>& is_kept) {
  const RelationBatch& batch = batch_.value();
  std::uint64_t late_pivots = 0;
  for (std::size_t index = 0; index < is_kept.size(); ++index)
    late_pivots += is_kept[index] && batch.roles()[index] == RelationBatch::Role::aside ? 1U : 0U;
  late_pivots_ += cluster_->sum(late_pivots);
  if (!batch.request().has_candidates && cluster_->any(!leftover.tags.empty())) is_kept.assign(is_kept.size(), true);

  std::vector<bool> is_aside = batch.marked(leftover.tags);
  for (std::size_t index = 0; index < is_kept.size(); ++index) {
    if (!is_aside[index]) continue;
    is_kept[index] = (batch.tag_of(index) & goes_first) != 0;
    is_aside[index] = !is_kept[index];
  }
  stuck_ = {};
  for (std::size_t i = 0; i < leftover.tags.size(); ++i) {
    if ((leftover.tags[i] & goes_first) != 0) stuck_.append(leftover.columns, i);
  }
  leftover_ = leftover.columns;
  std::vector<Term> terms;
  for (const auto column : columns_of(relations_)) {
    if (!is_aside[batch.index_of(column.tag())]) continue;
    terms.clear();
    for (const auto& entry : column) {
      if (is_live[entry.row] != 0) terms.push_back({names_[entry.row], entry.value});
    }
    aside_.add_column(terms, field_.characteristic());
  }
}

template <class Field>
Columns Quotient<Field>::own_relations() const {
  Columns all = aside_;
  std::vector<Term> terms;
  for (const auto column : columns_of(relations_)) {
    terms.clear();
    for (const auto& entry : column) terms.push_back({names_[entry.row], entry.value});
    all.add_column(terms, field_.characteristic());
  }
  return all;
}

template <class Field>
void Quotient<Field>::count_rows() {
  dimension_ = cluster_->sum(own_basis_.size());
  fingerprint_count_ = cluster_->sum(own_fingerprints_.size());
}

template <class Field>
std::unique_ptr<Elimination<Field>> Quotient<Field>::eliminate() const {
  MatrixBuilder<Field> builder(names_, relations_, own_basis_.size());
  builder.add_rows(own_basis_);
  return std::make_unique<Elimination<Field>>(*cluster_, field_, std::move(builder),
                                              EliminationOptions{.keep_rules = true, .seed = seed_});
}

template <class Field>
void Quotient<Field>::save(StateWriter& writer) const {
  writer.put_shared_value(name_, generation_);
  writer.put_own(name_ + "/fingerprints", own_fingerprints_);
  writer.put_own(name_ + "/basis", own_basis_);
  writer.put_own(name_ + "/pivots", std::array{own_pivots_});
  if (batch_) {
    batch_->save(writer, name_ + "/batch");
    writer.put_whole(name_ + "/batch/names", names_);
    writer.put_whole(name_ + "/batch/relations", relations_);
  } else {
    save_relations(writer);
  }
  if (!over_integers_) return;
  writer.put_own(name_ + "/aside", aside_.flattened());
  writer.put_own(name_ + "/leftover", leftover_.flattened());
  writer.put_own(name_ + "/stuck", stuck_.flattened());
  writer.put_shared_value(name_ + "/late", late_pivots_);
}

/// Each relation is its length, then the names and coefficients of its rows in turn.
template <class Field>
void Quotient<Field>::save_relations(StateWriter& writer) const {
  std::vector<std::uint64_t> words;
  for (const auto column : columns_of(relations_)) {
    words.push_back(column.size());
    for (const auto& entry : column) words.insert(words.end(), {names_[entry.row], entry.value});
    if (words.size() < std::max<std::size_t>(relations_.size() / 16, 1024)) continue;
    writer.put_own(name_ + "/relations", words);
    words.clear();
  }
  writer.put_own(name_ + "/relations", words);
}

template <class Field>
void Quotient<Field>::restore(const StateReader& reader) {
  reader.get_shared_value(name_, generation_);
  reader.get_own(name_ + "/fingerprints", own_fingerprints_);
  reader.get_own(name_ + "/basis", own_basis_);
  count_rows();
  own_pivots_ = saved_count(reader, name_ + "/pivots");
  reader.has(name_ + "/batch") ? restore_batch(reader) : restore_relations(reader);
  if (!over_integers_) return;
  for (const auto& [part, columns] : {std::pair("/aside", &aside_), {"/leftover", &leftover_}, {"/stuck", &stuck_}}) {
    *columns = saved_columns(reader, name_ + part, field_.characteristic());
  }
  reader.get_shared_value(name_ + "/late", late_pivots_);
}

template <class Field>
void Quotient<Field>::restore_relations(const StateReader& reader) {
  const Columns relations = saved_columns(reader, name_ + "/relations", field_.characteristic());
  MatrixBuilder<Field> builder;
  for (std::size_t i = 0; i < relations.size(); ++i) builder.add_column(relations, i, 0);
  names_ = builder.names();
  relations_ = builder.columns();
  relation_count_ = relations.size();
}

/// A rank may take over from several, whose lists of names overlap.
template <class Field>
void Quotient<Field>::restore_batch(const StateReader& reader) {
  RelationBatch& batch = batch_.emplace(RelationBatch::restored(*cluster_, reader, name_ + "/batch"));
  const auto pieces_of = [&](const char* part) { return reader.own_pieces(name_ + "/batch/" + part); };
  FlatMap<Row> positions;
  for (std::size_t piece = 0; piece < pieces_of("names").size(); ++piece) {
    const std::vector<RowId> names = reader.get<RowId>(pieces_of("names")[piece]);
    const std::vector<Row> rows = reader.get<Row>(pieces_of("rows")[piece]);
    for (Row i = 0; i < names.size(); ++i) {
      if (!positions.try_emplace(names[i], static_cast<Row>(names_.size())).second) continue;
      names_.push_back(names[i]);
      batch.row_of.push_back(rows.empty() ? i : rows[i]);
    }
    Packed<Field> columns = reader.get<EntryOf<Field>>(pieces_of("relations")[piece]);
    rename_rows(columns, [&](Row row) { return *positions.find(names[row]); });
    relations_.insert(relations_.end(), columns.begin(), columns.end());
  }
}

template class Quotient<BinaryField>;
template class Quotient<PrimeField>;

}  // namespace dhom::detail
