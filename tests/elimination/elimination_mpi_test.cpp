#include "elimination/elimination.hpp"

#include <gtest/gtest.h>

#include <map>
#include <utility>

#include "cluster/memory_storage.hpp"
#include "elimination/null_space.hpp"
#include "elimination/quotient.hpp"
#include "helpers/world.hpp"
#include "support/tuning.hpp"

namespace dhom::detail {
namespace {

using testing::world;

/// Textbook column reduction.
class PlainEchelon {
 public:
  explicit PlainEchelon(Scalar p) : field_(p) {}

  /// Whether the column is independent of the earlier ones.
  bool add(const Columns& columns, std::size_t index) {
    std::vector<Scalar> column(1500);
    for (std::size_t at = columns.indptr[index]; at < columns.indptr[index + 1]; ++at)
      column[columns.indices[at] >> 33] = columns.coefficient(at);
    for (std::size_t row = 0; row < column.size(); ++row) {
      if (column[row] == 0) continue;
      const auto [pivot, is_new] = pivots_.try_emplace(row);
      if (is_new) {
        for (std::size_t i = row; i < column.size(); ++i) {
          if (column[i] != 0) pivot->second.emplace_back(i, field_.multiply(column[i], field_.invert(column[row])));
        }
        return true;
      }
      const Scalar factor = field_.negate(column[row]);
      for (const auto& [i, value] : pivot->second) column[i] = field_.add(column[i], field_.multiply(factor, value));
    }
    return false;
  }
  void add_all(const Columns& columns) {
    for (std::size_t i = 0; i < columns.size(); ++i) add(columns, i);
  }
  [[nodiscard]] std::size_t rank() const { return pivots_.size(); }

 private:
  PrimeField field_;
  std::map<std::size_t, std::vector<std::pair<std::size_t, Scalar>>> pivots_;
};

/// Blocks of random columns, many of them sums of earlier ones. The rows' names need 64 bits.
Columns random_matrix(std::uint64_t seed, std::uint64_t rows, Scalar p) {
  Random random(seed);
  const std::uint64_t blocks = 1 + random.below(3);
  const std::uint64_t length = 2 + random.below(12);
  Columns columns;
  for (std::uint64_t left = rows / 2 + random.below(3 * rows); left > 0; --left) {
    std::vector<Term> terms;
    if (columns.size() > 0 && random.below(3) == 0) {
      for (const std::size_t other : {random.below(columns.size()), columns.size() - 1}) {
        for (std::size_t at = columns.indptr[other]; at < columns.indptr[other + 1]; ++at)
          terms.push_back({columns.indices[at], columns.coefficient(at)});
      }
    } else {
      const std::uint64_t block = random.below(blocks);
      for (std::uint64_t i = 0; i < length; ++i) {
        terms.push_back({(random.below(rows / blocks + 1) * blocks + block) << 33,
                         static_cast<std::int64_t>(random.below(8) == 0 ? random.below(p) : 1)});
      }
    }
    columns.add_column(terms, p);
  }
  return columns;
}

/// Columns too long for the sparse phase.
Columns heavy_matrix(std::uint64_t rows, std::size_t count, std::size_t length, Scalar p) {
  Random random(p);
  Columns columns;
  while (columns.size() < count) {
    std::vector<Term> terms;
    while (terms.size() < length) terms.push_back({random.below(rows) << 33, 1});
    columns.add_column(terms, p);
  }
  return columns;
}

Columns own_share(const Columns& columns) {
  Columns own;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (world().is_dealt(i)) own.append(columns, i);
  }
  return own;
}

template <class Field, class ValueOf>
bool vanishes(const Field& field, const Columns& columns, ValueOf&& value_of_row) {
  for (std::size_t i = 0; i < columns.size(); ++i) {
    typename Field::Lanes sum;
    for (std::size_t at = columns.indptr[i]; at < columns.indptr[i + 1]; ++at)
      sum = field.add(sum, field.scale(value_of_row(columns.indices[at]), columns.coefficient(at)));
    if (!sum.is_zero()) return false;
  }
  return true;
}

template <class Field>
void check_elimination(const Field& field, const Columns& columns, const EliminationOptions& options) {
  MatrixBuilder<Field> builder;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (world().is_dealt(i)) builder.add_column(columns, i, i);
  }
  const Elimination<Field> elimination(world(), field, std::move(builder), options);
  PlainEchelon all(field.characteristic());
  all.add_all(columns);
  EXPECT_EQ(elimination.matrix_rank(), all.rank());
  EXPECT_EQ(world().sum(elimination.own_pivots()), all.rank());

  PlainEchelon spanning(field.characteristic());
  const auto tags = world().all_gather(elimination.spanning_tags()).values;
  for (const std::uint64_t tag : tags) spanning.add(columns, tag);
  EXPECT_EQ(spanning.rank(), all.rank());
  EXPECT_TRUE(!options.exact_pivots || tags.size() == all.rank());
  if (!options.keep_rules) return;

  std::vector<typename Field::Lanes> values(elimination.row_names().size());
  for (std::size_t row = 0; row < values.size(); ++row) {
    if (elimination.is_free(row)) values[row] = field.random_lanes(Random(elimination.row_names()[row]));
  }
  elimination.substitute_back(values);
  values = world().all_gather(std::move(values)).values;
  std::map<RowId, std::size_t> row_of;
  const AllRows rows = elimination.all_rows();
  for (const RowId name : rows.names) row_of.emplace(name, row_of.size());
  EXPECT_TRUE(vanishes(field, columns, [&](RowId name) { return values[row_of.at(name)]; }));

  // The dual forms, weighted by the values on the free rows, add up to those values on every row.
  const DualForms forms = dual_forms(elimination, values.size());
  ASSERT_EQ(forms.free_rows.size(), values.size() - all.rank());
  for (Row row = 0; row < values.size(); ++row) {
    typename Field::Lanes sum;
    for (const auto [index, value] : forms.values.of(row))
      sum = field.add(sum, field.scale(values[row_of.at(forms.free_rows[index])], value));
    ASSERT_TRUE(sum == values[row]);
  }
}

/// Collectives are slow where ranks share cores, so more than two ranks try fewer matrices.
std::uint64_t seed_step() { return world().size() > 2 ? 3 : 1; }

/// It tunes the world for one test, and counts how often a dense core is formed again, or transposed.
class EliminationOver : public ::testing::TestWithParam<Scalar> {
 protected:
  void SetUp() override {
    context.tuning = &all_tuning;
    context.log = {[this](LogLevel /*level*/, std::string_view text) {
                     retries += text.ends_with("again") ? 1 : 0;
                     transpositions += text.starts_with("transposing") ? 1 : 0;
                   },
                   LogLevel::debug};
  }
  void TearDown() override {
    context.tuning = &default_tuning;
    context.log = {};
  }

  Context& context = world().context();
  Tuning all_tuning;
  tuning::Elimination& tuning = all_tuning.elimination;
  int retries = 0;
  int transpositions = 0;
};

TEST_P(EliminationOver, AgreesWithTextbookReduction) {
  for (std::uint64_t seed = 0; seed < 40; seed += seed_step()) {
    SCOPED_TRACE(seed);
    const std::uint64_t rows = seed < 38 ? 3 + seed * 5 : (GetParam() == 2 ? 1100 : 400);
    tuning.small_entries = seed % 9 < 3 ? 300 : 0;
    tuning.most_fill = seed % 5 < 2 ? 16 : -2;
    tuning.most_rule_entries = seed % 7 == 0 ? 30 : 1 << 20;
    tuning.columns_per_gathering = 64;
    all_tuning.waves.most_vertices_for_arrays = seed % 8 < 4 ? 0 : 1 << 20;
    tuning.shared_bytes_per_row = seed % 4 < 2 ? 0 : 1 << 20;
    const EliminationOptions options{.keep_rules = true, .exact_pivots = seed % 2 == 0, .seed = seed};
    with_field(GetParam(),
               [&](const auto& field) { check_elimination(field, random_matrix(seed, rows, GetParam()), options); });
  }
}

TEST_P(EliminationOver, AWideMatrixHasTheRankOfItsTranspose) {
  const Scalar p = GetParam();
  tuning = {.most_fill = -2, .small_entries = 0, .least_equations_to_transpose = 1};
  for (std::uint64_t seed = 0; seed < 12; seed += seed_step()) {
    SCOPED_TRACE(seed);
    Columns columns = heavy_matrix(120 + 30 * seed, 60 + 12 * seed, 9 + 2 * seed, p);
    const Columns dependent = random_matrix(seed, 40, p);
    for (std::size_t i = 0; i < dependent.size(); ++i) columns.append(dependent, i);
    transpositions = 0;
    with_field(p, [&](const auto& field) { check_elimination(field, columns, {.seed = seed}); });
    EXPECT_TRUE(seed < 3 || transpositions > 0);
  }
}

/// With one place for each equation and no spare line, some line stays empty, so a core of full rank loses some.
TEST_P(EliminationOver, ACoreThatLosesRankInCompressionIsFormedAgain) {
  const Scalar p = GetParam();
  tuning = {.most_fill = -2, .small_entries = 0, .places = 1, .variables_per_spare_line = 1 << 20, .spare_lines = 0};
  const Columns columns = heavy_matrix(200, 240, 21, p);
  for (const std::uint64_t compressions : {1U, 8U}) {
    tuning.compressions = compressions;
    retries = 0;
    with_field(p, [&](const auto& field) { check_elimination(field, columns, {.keep_rules = true, .seed = p}); });
    EXPECT_GE(retries, 1);
  }
}

TEST_P(EliminationOver, StoppingAtEveryCheckpointChangesNothing) {
  if (!world().is_alone()) GTEST_SKIP() << "state in memory is for one rank";
  const Columns columns = heavy_matrix(GetParam() == 3 ? 1000 : 700, 690, 41, GetParam());  // the first is transposed
  Context own;
  own.wants_suspension = [] { return true; };
  Cluster alone(own);
  MemoryBlocks blocks;
  MemoryStates states;
  const Workspace workspace{.blocks = &blocks, .states = &states};
  with_field(GetParam(), [&]<class Field>(const Field& field) {
    MatrixBuilder<Field> matrix;
    for (std::size_t i = 0; i < columns.size(); ++i) matrix.add_column(columns, i, i);
    const std::uint64_t rank = Elimination<Field>(alone, field, matrix, {}).matrix_rank();
    for (int stops = 0; stops < 100; ++stops) {
      Checkpoint checkpoint(alone, workspace, 1);
      try {
        const Elimination<Field> done(alone, field, std::exchange(matrix, {}),
                                      {.checkpoint = &checkpoint, .name = "m"});
        EXPECT_EQ(done.matrix_rank(), rank);
        EXPECT_GE(stops, 4);
        return;
      } catch (const Error& error) {
        ASSERT_EQ(error.status(), ExitStatus::suspended);
      }
    }
    ADD_FAILURE() << "it makes no progress";
  });
}

TEST_P(EliminationOver, AQuotientSelectsCandidatesModuloItsRelations) {
  const Scalar p = GetParam();
  for (std::uint64_t seed = 0; seed < 25; seed += seed_step()) {
    SCOPED_TRACE(seed);
    const Columns relations = random_matrix(seed, 10 + 2 * seed, p);
    const Columns candidates = random_matrix(seed + 100, 20 + 4 * seed, p);
    with_field(p, [&](const auto& field) {
      Quotient quotient(world(), field, seed);
      std::vector<RowId> rows;
      for (RowId row = 0; row < 150 && world().is_root(); ++row) rows.push_back(row << 33);
      std::vector<std::size_t> selected = quotient.extend_and_select(rows, own_share(relations), own_share(candidates));
      for (std::size_t& index : selected)
        index = index * static_cast<std::size_t>(world().size()) + static_cast<std::size_t>(world().rank());

      PlainEchelon plain(p);
      plain.add_all(relations);
      for (const std::size_t index : world().all_gather(selected).values) EXPECT_TRUE(plain.add(candidates, index));
      EXPECT_EQ(quotient.dimension(), 150 - plain.rank());
      quotient.extend({}, {});
      plain.add_all(candidates);
      EXPECT_EQ(quotient.dimension(), 150 - plain.rank());
      std::map<RowId, typename std::decay_t<decltype(field)>::Lanes> values;
      for (const auto& [row, value] : quotient.fingerprints()) values[row] = value;
      EXPECT_TRUE(vanishes(field, candidates, [&](RowId name) { return values[name]; }));
      quotient.extend({}, {}, Draw::none);
      EXPECT_EQ(quotient.dimension(), 150 - plain.rank());
      EXPECT_EQ(quotient.fingerprint_count(), 0U);
      EXPECT_THROW(quotient.extend({}, {}), Error);
    });
  }
}

INSTANTIATE_TEST_SUITE_P(Fields, EliminationOver, ::testing::Values(2, 3, 7, 2147483647));

}  // namespace
}  // namespace dhom::detail
