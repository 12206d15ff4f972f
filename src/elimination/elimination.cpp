#include "elimination/elimination.hpp"

#include <algorithm>
#include <utility>

#include "cluster/host_gather.hpp"
#include "elimination/components.hpp"
#include "elimination/dense_phase.hpp"
#include "elimination/integers/spread_matrix.hpp"
#include "elimination/sparse_phase.hpp"
#include "support/tuning.hpp"

namespace dhom::detail {
namespace {

template <class Field>
typename MatrixBuilder<Field>::Numbered numbered(Cluster& cluster, MatrixBuilder<Field>& matrix, bool with_names) {
  const PhaseScope phase(cluster.context(), Phase::sparse);
  return matrix.finish(cluster, with_names);
}

/// This rank's even share of a list that the ranks saved together.
template <class T>
std::vector<T> read_share(const Cluster& cluster, const StateReader& reader, const std::string& name) {
  std::size_t count = 0;
  for (const Piece& piece : reader.pieces(name)) count += piece.bytes / sizeof(T);
  const Share share = cluster.share_of(count);
  std::vector<T> own;
  std::size_t start = 0;
  for (const Piece& piece : reader.pieces(name)) {
    const std::size_t end = start + piece.bytes / sizeof(T);
    if (start < share.last && end > share.first) {
      const std::vector<T> values = reader.get<T>(piece);
      own.insert(own.end(), values.data() + (std::max(start, share.first) - start),
                 values.data() + (std::min(end, share.last) - start));
    }
    start = end;
  }
  return own;
}

}  // namespace

template <class Field>
struct Elimination<Field>::Phases {
  SparsePhase<Field> sparse;
  std::vector<MatrixPart<Field>> waiting{};
  std::vector<DensePhase<Field>> dense{};

  std::unique_ptr<Cluster> alone{};
  std::unique_ptr<Elimination> own_share{};  // of the small components
  std::vector<Row> own_share_rows{};         // ascending
};

template <class Field>
Elimination<Field>::Elimination(Cluster& cluster, Field field, MatrixBuilder<Field> matrix, EliminationOptions options)
    : Elimination(cluster, field, numbered(cluster, matrix, options.keep_rules), options) {}

template <class Field>
Elimination<Field>::Elimination(Cluster& cluster, Field field, typename MatrixBuilder<Field>::Numbered matrix,
                                EliminationOptions options)
    : context_{cluster,
               field,
               std::move(options),
               RowOwners(cluster, matrix.own_count),
               std::vector<std::uint8_t>(matrix.own_count),
               std::move(matrix.must_be_free),
               {}},
      names_(std::move(matrix.own_names)),
      phases_(new Phases{SparsePhase<Field>(context_, std::move(matrix.columns))}) {
  const PhaseScope phase(cluster.context(), Phase::sparse);
  matrix.row_of = std::vector<Row>();
  Checkpoint* const checkpoint = context_.options.checkpoint;
  if (const StateReader* state = checkpoint != nullptr ? checkpoint->earlier(context_.options.name) : nullptr)
    restore(*state);
  const Checkpoint::Part part(checkpoint, [this](StateWriter& writer) { save(writer); });
  phases_->sparse.run();
  if (context_.options.pivots == Pivots::any || set_leftover_aside()) finish_components();
}

template <class Field>
Elimination<Field>::~Elimination() = default;

template <class Field>
bool Elimination<Field>::set_leftover_aside() {
  Cluster& cluster = context_.cluster;
  const Scalar p = context_.field.characteristic();
  Packed<Field>& columns = phases_->sparse.columns();
  std::vector<Term> terms;
  for (const auto column : columns_of(columns)) {
    terms.clear();
    for (const auto& entry : column) terms.push_back({phases_->sparse.rows_left()[entry.row], entry.value});
    leftover_.columns.add_column(terms, p);
    leftover_.tags.push_back(column.tag());
  }
  if (context_.options.pivots == Pivots::units || !cluster.any(!columns.empty())) return false;

  const Leftover all = std::exchange(leftover_, {});
  const std::vector<bool> has_torsion = columns_with_torsion(cluster, all.columns, p, context_.options.seed);
  Packed<Field> others;
  std::size_t index = 0;
  for (const auto column : columns_of(columns)) {
    if (has_torsion[index]) {
      leftover_.columns.append(all.columns, index);
      leftover_.tags.push_back(column.tag());
    } else {
      // Columns that span the rest modulo p need not do so over the integers.
      context_.spanning_tags.push_back(column.tag());
      append_column(others, column, column.tag());
    }
    ++index;
  }
  columns = std::move(others);
  context_.options.pivots = Pivots::any;
  has_set_torsion_aside_ = true;
  return true;
}

template <class Field>
void Elimination<Field>::finish_components() {
  Cluster& cluster = context_.cluster;
  const EliminationOptions& options = context_.options;
  const tuning::Elimination& tuning = cluster.context().tuning->elimination;
  auto& [sparse, waiting, dense, alone, own_share, own_share_rows] = *phases_;
  for (DensePhase<Field>& interrupted : dense) interrupted.run();
  const std::uint64_t size = cluster.sum(sparse.columns().size());
  if (size == 0) return;

  // Only the sparse phase honours `goes_first`. It leaves such columns only in a small matrix, which one rank takes.
  const std::uint64_t bundle_entries = std::min(tuning.bundle_entries, tuning.small_entries);
  Packed<Field> columns = std::exchange(sparse.columns(), {});
  MatrixParts<Field> split;
  if (cluster.is_alone() || size > tuning.small_entries) {
    split = split_components<Field>(cluster, std::move(columns), sparse.rows_left(), bundle_entries);
  } else if (columns = cluster.gather(std::move(columns)).values; cluster.is_root()) {
    Cluster root(cluster.context());
    split = split_components<Field>(root, std::move(columns), sparse.rows_left(), bundle_entries);
  }
  waiting = std::move(split.parts);
  std::ranges::stable_sort(waiting, {}, &MatrixPart<Field>::entries);
  while (!waiting.empty() && (cluster.is_alone() || waiting.back().entries > tuning.small_entries)) {
    MatrixPart<Field> part = std::move(waiting.back());
    waiting.pop_back();
    rename_rows(part.columns, [&](Row row) { return split.places[row].position; });
    if (!options.keep_rules) dense.clear();
    dense.emplace_back(context_, std::move(part.columns), part.names).run();
  }
  if (waiting.empty() && (cluster.is_alone() || size > tuning.small_entries)) return;

  std::vector<Packed<Field>> outgoing(static_cast<std::size_t>(cluster.size()));
  for (std::size_t i = 0; i < waiting.size(); ++i) {
    Packed<Field>& to = outgoing[static_cast<std::size_t>(cluster.dealt_to(i + options.seed))];
    to.insert(to.end(), waiting[i].columns.begin(), waiting[i].columns.end());
  }
  waiting.clear();
  finish_alone(cluster.exchange(std::move(outgoing)).values);
}

template <class Field>
void Elimination<Field>::finish_alone(Packed<Field> columns) {
  const std::span<const Row> original = phases_->sparse.rows_left();
  std::vector<Row>& rows = phases_->own_share_rows;
  typename MatrixBuilder<Field>::Numbered matrix;
  RowSet used(context_.cluster, static_cast<Row>(original.size()));
  used.insert_rows_of(columns);
  for (const Row row : used.finish()) {
    rows.push_back(original[row]);
    if (!context_.must_be_free.empty()) matrix.must_be_free.push_back(context_.must_be_free[rows.back()]);
  }
  rename_rows(columns, [&](Row row) { return used.position(row); });
  matrix.own_count = rows.size();
  matrix.columns = std::move(columns);
  EliminationOptions options = context_.options;
  options.checkpoint = nullptr;
  options.is_silent = true;
  phases_->alone = std::make_unique<Cluster>(context_.cluster.context());
  phases_->own_share.reset(new Elimination(*phases_->alone, context_.field, std::move(matrix), options));

  const Elimination& share = *phases_->own_share;
  context_.own_pivots += share.own_pivots();
  context_.spanning_tags.insert(context_.spanning_tags.end(), share.spanning_tags().begin(),
                                share.spanning_tags().end());
  std::vector<Row> pivot_rows;
  for (Row row = 0; row < rows.size(); ++row) {
    if (!share.is_free(row)) pivot_rows.push_back(rows[row]);
  }
  context_.mark_pivots(std::move(pivot_rows));
}

template <class Field>
void Elimination<Field>::substitute_back(std::span<Lanes> values) const {
  const PhaseScope phase(context_.cluster.context(), Phase::sparse);
  if (phases_->own_share) {
    const HeldRows rows(context_.cluster, context_.owners, phases_->own_share_rows);
    std::vector<Lanes> held = rows.fetch<Lanes>(values);
    phases_->own_share->substitute_back(held);
    std::vector<RowValue<Field>> found;
    for (Row i = 0; i < rows.size(); ++i) {
      if (!phases_->own_share->is_free(i) && !held[i].is_zero()) found.push_back({rows[HeldRow(i)], held[i]});
    }
    context_.tell_owners(std::move(found), values);
  }
  for (const DensePhase<Field>& dense : phases_->dense) dense.substitute_back(values);
  phases_->sparse.rules().substitute_back(values);
}

template <class Field>
AllRows Elimination<Field>::all_rows() const {
  return {gather_on_hosts<RowId>(context_.cluster, names_),
          gather_on_hosts<std::uint8_t>(context_.cluster, context_.is_pivot)};
}

template <class Field>
Coordinates Elimination<Field>::extend_forms(std::span<const RowCoordinate> given, std::size_t form_count) const {
  const bool is_root = context_.cluster.is_root();
  Coordinates coordinates(is_root ? context_.owners.count() : 0, form_count);
  for (const auto [row, coordinate] : given.first(is_root ? given.size() : 0)) coordinates.add(row, coordinate);
  if (phases_->own_share) extend_in_own_share(given, coordinates);
  for (const DensePhase<Field>& dense : phases_->dense) dense.extend_forms(given, coordinates);
  phases_->sparse.rules().extend_forms(coordinates);
  return coordinates;
}

template <class Field>
void Elimination<Field>::extend_in_own_share(std::span<const RowCoordinate> given, Coordinates& coordinates) const {
  const Elimination& share = *phases_->own_share;
  const std::vector<Row>& rows = phases_->own_share_rows;
  std::vector<RowCoordinate> own_given;
  auto next = rows.begin();
  for (const auto [row, coordinate] : given) {
    while (next != rows.end() && *next < row) ++next;
    if (next != rows.end() && *next == row) own_given.push_back({static_cast<Row>(next - rows.begin()), coordinate});
  }
  const Coordinates own = share.extend_forms(own_given, coordinates.form_count());
  std::vector<RowCoordinate> found;
  for (Row i = 0; i < rows.size(); ++i) {
    if (share.is_free(i)) continue;
    for (const Coordinate coordinate : own.of(i)) found.push_back({rows[i], coordinate});
  }
  for (const auto [row, coordinate] : context_.cluster.gather(std::move(found)).values)
    coordinates.add(row, coordinate);
}

template <class Field>
void Elimination<Field>::save(StateWriter& writer) const {
  const std::string& name = context_.options.name;
  writer.put_shared_value(name, std::uint64_t{phases_->dense.size()});
  writer.put_own(name + "/names", names_);
  writer.put_own(name + "/is_pivot", context_.is_pivot);
  writer.put_shared(name + "/must_be_free", context_.must_be_free);
  writer.put_own(name + "/spanning", context_.spanning_tags);
  writer.put_own(name + "/pivots", std::array{context_.own_pivots});
  if (has_set_torsion_aside_) {
    writer.put_whole(name + "/leftover", leftover_.columns.flattened());
    writer.put_whole(name + "/leftover tags", leftover_.tags);
  }
  phases_->sparse.save(writer, name + "/sparse");
  // Components that still wait go back among the sparse phase's columns, to be split again on resuming.
  for (const MatrixPart<Field>& part : phases_->waiting)
    put_columns(writer, name + "/sparse/columns", part.columns, std::identity());
  for (std::size_t i = 0; i < phases_->dense.size(); ++i)
    phases_->dense[i].save(writer, name + "/dense" + std::to_string(i));
}

template <class Field>
void Elimination<Field>::restore(const StateReader& reader) {
  Cluster& cluster = context_.cluster;
  const std::string& name = context_.options.name;
  std::uint64_t dense_phases = 0;
  reader.get_shared_value(name, dense_phases);
  names_ = read_share<RowId>(cluster, reader, name + "/names");
  context_.is_pivot = read_share<std::uint8_t>(cluster, reader, name + "/is_pivot");
  context_.owners = RowOwners(cluster, context_.is_pivot.size());
  context_.pivot_count = cluster.sum(static_cast<std::uint64_t>(std::ranges::count(context_.is_pivot, 1)));
  reader.get_shared(name + "/must_be_free", context_.must_be_free);
  reader.get_own(name + "/spanning", context_.spanning_tags);
  context_.own_pivots = saved_count(reader, name + "/pivots");
  if (reader.has(name + "/leftover")) {
    leftover_.columns = saved_columns(reader, name + "/leftover", context_.field.characteristic());
    reader.get_own(name + "/leftover tags", leftover_.tags);
    context_.options.pivots = Pivots::any;
    has_set_torsion_aside_ = true;
  }
  phases_->sparse.restore(reader, name + "/sparse");
  for (std::size_t i = 0; i < dense_phases; ++i)
    phases_->dense.emplace_back(context_, reader, name + "/dense" + std::to_string(i));
}

template class Elimination<BinaryField>;
template class Elimination<PrimeField>;

}  // namespace dhom::detail
