#include "elimination/integers/lattice.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <utility>

#include "elimination/integers/spread_matrix.hpp"
#include "support/narrow.hpp"

namespace dhom::detail {
namespace {

constexpr std::uint64_t every_summand = ~std::uint64_t{0};
/// A sum of two such values still has a small code.
constexpr std::uint64_t most_carried_bits = 22;

/// The columns in a basis of the cokernel of `relations`, which must be free.
IntegerMatrix modulo_relations(IntegerMatrix matrix, std::vector<IntegerColumn> relations,
                               const SmithOptions& options) {
  const std::vector<Summand> basis = summands_of({matrix.row_count, std::move(relations)}, every_summand, options);
  std::vector<IntegerColumn> by_row(matrix.row_count);
  for (Row index = 0; index < basis.size(); ++index) {
    for (const auto& [row, value] : basis[index].form) by_row[row].push_back({index, value});
  }
  for (IntegerColumn& column : matrix.columns) {
    IntegerColumn sum;
    for (const auto& [row, value] : column) add_multiple(sum, value, by_row[row]);
    column = std::move(sum);
  }
  matrix.row_count = static_cast<Row>(basis.size());
  return matrix;
}

/// Combinations of the columns that are a basis of their lattice; or none, after about `most_work` operations.
std::vector<IntegerColumn> basis_chains(IntegerMatrix matrix, std::uint64_t most_work, const SmithOptions& options) {
  const Row first_record = matrix.row_count;
  EuclidElimination euclid = with_records(std::move(matrix), options);
  if (!euclid.finish(most_work)) return {};
  std::vector<IntegerColumn> chains;
  for (const IntegerColumn& column : euclid.echelon()) {
    IntegerColumn& chain = chains.emplace_back();
    for (const auto& [row, value] : column) {
      if (row >= first_record) chain.push_back({row - first_record, value});
    }
  }
  return chains;
}

bool is_carried(const IntegerColumn& column) {
  return std::ranges::all_of(column, [](const IntegerEntry& entry) { return entry.value.bits() <= most_carried_bits; });
}

/// The summands, with their forms on the free rows alone, as `given`: first the free rows that are in no leftover
/// column, and then those of the leftover.
std::optional<SmallSummands> on_free_rows(Cluster& cluster, Scalar p, std::uint64_t seed,
                                          const Elimination<PrimeField>& units, std::uint64_t most,
                                          std::vector<RowCoordinate>& given) {
  NamedMatrix rest = named_matrix(cluster.all_gather(units.leftover().columns.flattened()).values, p);
  const AllRows all = units.all_rows();
  const HostArray<RowId>& names = all.names;
  const auto [plain, plain_count] =
      first_free_rows(cluster, all, most, [&](Row row) { return rest.row_of(row) == no_row; });
  // One more than is wanted shows whether any is left out.
  std::vector<Summand> others =
      summands_of(std::move(rest.matrix), std::max(most, most + 1), smith_options(cluster.context(), seed));
  const std::size_t found = plain_count + others.size();
  std::array<std::uint64_t, 2> counts = {0, plain.size()};
  std::vector<Summand> taken;
  for (Summand& summand : others) {
    if (counts.at(summand.order.is_zero() ? 1 : 0)++ < most) taken.push_back(std::move(summand));
  }

  SmallSummands result{{{}, names, Coordinates(0, 0)}};
  result.are_all = plain.size() + taken.size() == found;
  result.orders.resize(plain.size());
  for (std::uint32_t index = 0; index < plain.size(); ++index) {
    result.forms.free_rows.push_back(names[plain[index]]);
    given.push_back({plain[index], {index, 1}});
  }
  for (const auto& [order, generator, form] : taken) {
    if (!is_carried(generator) || !is_carried(form)) return std::nullopt;
    const auto index = static_cast<std::uint32_t>(result.size());
    std::vector<Term> terms;
    for (const auto& [row, value] : generator) terms.push_back({names[rest.names[row]], residue(value, p)});
    result.forms.free_rows.push_back(terms[0].row);
    if (terms.size() > 1 || terms[0].coefficient != 1) result.combinations[index] = std::move(terms);
    result.orders.push_back(order);
    for (const auto& [row, value] : form)
      given.push_back({static_cast<Row>(rest.names[row]), {index, residue(value, p)}});
  }
  std::ranges::stable_sort(given, {}, &RowCoordinate::row);
  return result;
}

/// The largest sum of the magnitudes in a column.
std::uint64_t heaviest_column(const Columns& columns, Scalar p) {
  std::uint64_t heaviest = 0;
  for (std::size_t column = 0; column < columns.size(); ++column) {
    std::uint64_t sum = 0;
    for (std::size_t at = columns.indptr[column]; at < columns.indptr[column + 1]; ++at)
      sum += static_cast<std::uint64_t>(std::abs(carried(columns.coefficient(at), p)));
    heaviest = std::max(heaviest, sum);
  }
  return heaviest;
}

void reduce_by_orders(SmallSummands& summands, Scalar p) {
  DualForms& forms = summands.forms;
  Coordinates reduced(forms.names.size(), summands.size());
  for (Row row = 0; row < forms.names.size(); ++row) {
    for (const auto [index, value] : forms.values.of(row)) {
      const Integer least = least_residue(carried(value, p), summands.orders[index]);
      if (!least.is_zero()) reduced.add(row, {index, residue(least, p)});
    }
  }
  forms.values = std::move(reduced);
}

}  // namespace

EuclidElimination with_records(IntegerMatrix matrix, const SmithOptions& options) {
  const Row first_record = matrix.row_count;
  matrix.row_count = narrow<Row>(first_record + matrix.columns.size());
  for (Row index = 0; index < matrix.columns.size(); ++index)
    matrix.columns[index].push_back({first_record + index, 1});
  return {std::move(matrix), {.first_record_row = first_record, .poll = options.poll}};
}

Completion complete_basis(Cluster& cluster, Scalar p, std::uint64_t seed, const Columns& basis,
                          const Columns& candidates, std::size_t first, bool may_give_up) {
  MatrixBuilder<PrimeField> matrix;
  for (std::size_t column = 0; column < basis.size(); ++column) matrix.add_column(basis, column, goes_first);
  for (std::size_t column = 0; column < candidates.size(); ++column)
    matrix.add_column(candidates, column, narrow<Row>(first + column));
  std::vector<Row> own_singles;
  Leftover leftover;
  {
    const Elimination<PrimeField> units(cluster, PrimeField(p), std::move(matrix),
                                        {.exact_pivots = true, .pivots = Pivots::units, .seed = seed});
    for (const std::uint64_t tag : units.spanning_tags()) {
      if (tag != goes_first) own_singles.push_back(static_cast<Row>(tag));
    }
    leftover = units.leftover();
  }
  Completion result{cluster.all_gather(std::move(own_singles)).values, {}};
  const std::vector<std::uint64_t> tags = cluster.all_gather(std::move(leftover.tags)).values;
  const std::vector<std::uint64_t> words = cluster.all_gather(leftover.columns.flattened()).values;
  IntegerMatrix all = named_matrix(words, p).matrix;
  cluster.context().log.debug("{} columns on {} rows, with {} entries, have no unit pivot", tags.size(), all.row_count,
                              words.size() / 2);

  IntegerMatrix rest{all.row_count, {}};
  std::vector<IntegerColumn> stuck;
  std::vector<Row> numbers;
  for (std::size_t column = 0; column < tags.size(); ++column) {
    (tags[column] == goes_first ? stuck : rest.columns).push_back(std::move(all.columns[column]));
    if (tags[column] != goes_first) numbers.push_back(static_cast<Row>(tags[column]));
  }
  const SmithOptions options = smith_options(cluster.context(), seed);
  if (!stuck.empty() && !numbers.empty()) rest = modulo_relations(std::move(rest), std::move(stuck), options);
  const std::uint64_t most_work = may_give_up ? 16 * (options.most_euclid_work + words.size()) : ~std::uint64_t{0};
  std::vector<IntegerColumn> chains = basis_chains(std::move(rest), most_work, options);

  // A chain may lose its terms in the candidates that are in the basis by themselves, and so become one of those.
  std::vector<bool> is_single(numbers.size());
  for (IntegerColumn& chain : chains) {
    std::erase_if(chain, [&](const IntegerEntry& entry) { return is_single[entry.row]; });
    if (chain.size() != 1 || !chain[0].value.is_unit()) continue;
    is_single[chain[0].row] = true;
    result.singles.push_back(numbers[chain[0].row]);
  }
  for (IntegerColumn& chain : chains) {
    std::erase_if(chain, [&](const IntegerEntry& entry) { return is_single[entry.row]; });
    for (IntegerEntry& entry : chain) entry.row = numbers[entry.row];
    if (!chain.empty()) result.chains.push_back(collected(std::move(chain)));
  }
  std::ranges::sort(result.singles);
  return result;
}

std::optional<SmallSummands> small_summands(Cluster& cluster, Scalar p, std::uint64_t seed,
                                            std::span<const RowId> own_rows, const Columns& own, std::uint64_t most) {
  MatrixBuilder<PrimeField> matrix;
  matrix.add_rows(own_rows);
  for (std::size_t column = 0; column < own.size(); ++column) matrix.add_column(own, column, 0);
  const Elimination<PrimeField> units(cluster, PrimeField(p), std::move(matrix),
                                      {.keep_rules = true, .pivots = Pivots::units, .seed = seed});
  std::vector<RowCoordinate> given;
  std::optional<SmallSummands> summands = on_free_rows(cluster, p, seed, units, most, given);
  if (!summands || summands->size() == 0) return summands;
  DualForms& forms = summands->forms;
  forms.values = units.extend_forms(given, summands->size());

  // The forms vanish on the pivot columns modulo p. If no sum can reach p, they do so over the integers.
  std::uint64_t largest = 1;
  for (Row row = 0; cluster.is_root() && row < forms.names.size(); ++row) {
    for (const Coordinate coordinate : forms.values.of(row))
      largest = std::max(largest, static_cast<std::uint64_t>(std::abs(carried(coordinate.value, p))));
  }
  largest = cluster.max(largest);
  if (largest >> most_carried_bits != 0 || cluster.max(heaviest_column(own, p)) >= p / largest) return std::nullopt;
  if (cluster.is_root() && !summands->orders.back().is_zero()) reduce_by_orders(*summands, p);
  forms.values.share(cluster);
  return summands;
}

}  // namespace dhom::detail
