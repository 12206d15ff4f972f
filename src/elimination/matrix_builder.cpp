#include "elimination/matrix_builder.hpp"

#include <utility>

#include "elimination/held_rows.hpp"

namespace dhom::detail {

template <class Field>
MatrixBuilder<Field>::MatrixBuilder(std::vector<RowId> names, Packed<Field> columns, std::size_t more_rows)
    : numbers_((names.size() + more_rows) * 3 / 4), names_(std::move(names)), columns_(std::move(columns)) {
  for (std::size_t row = 0; row < names_.size(); ++row) {
    if (row + 16 < names_.size()) numbers_.prefetch(names_[row + 16]);
    numbers_[names_[row]] = static_cast<Row>(row);
  }
}

template <class Field>
std::vector<Row> MatrixBuilder<Field>::agree_on_numbers(Cluster& cluster) {
  numbers_ = FlatMap<Row>();
  const auto ranks = static_cast<std::size_t>(cluster.size());
  // Neighbouring names share an owner, and so get neighbouring numbers.
  const auto owner = [&](RowId name) { return ((mix(name >> 12) >> 32) * ranks) >> 32; };
  std::vector<std::vector<RowId>> questions(ranks);
  for (const RowId name : names_) questions[owner(name)].push_back(name);
  const Gathered<RowId> asked = cluster.exchange(std::move(questions));

  const std::vector<RowId> own_names = std::exchange(names_, {});
  numbers_ = FlatMap<Row>(asked.values.size() / 2);
  std::vector<std::vector<Row>> answers(ranks);
  for (int peer = 0; peer < cluster.size(); ++peer) {
    const auto names = asked.from(peer);
    for (std::size_t i = 0; i < names.size(); ++i) {
      if (i + 16 < names.size()) numbers_.prefetch(names[i + 16]);
      answers[static_cast<std::size_t>(peer)].push_back(number(names[i]));
    }
  }
  numbers_ = FlatMap<Row>();
  const RowOwners owners(cluster, names_.size());

  Gathered<Row> answered = cluster.exchange(std::move(answers));
  std::vector<Row> rows;
  rows.reserve(own_names.size());
  for (const RowId name : own_names)
    rows.push_back(owners.first_of(owner(name)) + answered.values[answered.offsets[owner(name)]++]);
  return rows;
}

template <class Field>
typename MatrixBuilder<Field>::Numbered MatrixBuilder<Field>::finish(Cluster& cluster, bool with_names) {
  require_row_count(names_.size());
  Numbered result;
  if (!cluster.is_alone()) {
    result.row_of = agree_on_numbers(cluster);
    rename_rows(columns_, [&](Row row) { return result.row_of[row]; });
    for (Row& row : free_rows_) row = result.row_of[row];
  }
  result.columns = std::move(columns_);
  result.own_count = names_.size();
  if (with_names) {
    result.own_names = std::move(names_);
    const std::vector<Row> free_rows = cluster.all_gather(std::move(free_rows_)).values;
    if (!free_rows.empty()) result.must_be_free.resize(cluster.sum(result.own_count));
    for (const Row row : free_rows) result.must_be_free[row] = 1;
  }
  *this = {};
  return result;
}

template class MatrixBuilder<BinaryField>;
template class MatrixBuilder<PrimeField>;

}  // namespace dhom::detail
