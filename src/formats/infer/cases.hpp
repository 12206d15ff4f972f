#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/distances/filtration_input.hpp"
#include "formats/infer/names.hpp"
#include "formats/readers.hpp"
#include "persistence/values/matrices.hpp"

namespace dhom::detail::formats {

/// What the values in a column say about it. The rules judge a table by these, and by its names.
struct Profile {
  std::set<std::string_view> values;  ///< without the empty field
  bool has_words = false;             ///< some value is neither a number nor missing
  bool is_whole = true;
  bool has_fractions = false;  ///< most values other than zero are numbers that are not whole, and none is a word
  bool is_dates = true;        ///< or times of day
  bool is_numbers = false;     ///< there are some, in any notation, and nothing else but missing values
  bool rises = false;          ///< the numbers are whole, never fall, and take more than a few values
  double least = std::numeric_limits<double>::infinity();
  double most = -std::numeric_limits<double>::infinity();
};

/// Those of a column, without the empty field.
std::set<std::string_view> values_of(Rows rows, std::size_t column);
template <class Labels>
std::size_t how_many_in(const std::set<std::string_view>& known, const Labels& labels) {
  return how_many(labels, [&](std::string_view label) { return known.contains(label); });
}

/// The profiles of some rows, each made when it is first asked for, and what two columns have in common.
class Profiles {
 public:
  explicit Profiles(Rows rows = {}) : rows_(rows) {}

  const Profile& operator[](std::size_t column) const;
  [[nodiscard]] std::size_t variety(std::size_t column) const { return (*this)[column].values.size(); }
  /// The number of values that both have.
  [[nodiscard]] std::size_t shared(std::size_t column, std::size_t other) const;
  /// The number of rows in which they agree.
  [[nodiscard]] std::size_t loops(std::size_t column, std::size_t other) const;
  /// Loops, and pairs that came before.
  [[nodiscard]] std::size_t defects(std::size_t column, std::size_t other) const;
  /// Whether they draw on one set of labels, and seldom agree in a row.
  [[nodiscard]] bool look_like_ends(std::size_t column, std::size_t other) const;
  /// Whether all rows but one join a number to the next, as in a path or a cycle.
  [[nodiscard]] bool is_path(std::size_t column, std::size_t next) const;

 private:
  Rows rows_;
  mutable std::map<std::size_t, Profile> made_;
};

/// What the rules work on. Each case starts as an input with nothing decided, and ends as a reading with its doubts.
struct Case {
  template <class... Args>
  void doubt(fmt::format_string<Args...> text, Args&&... args) {
    account.doubt(text, std::forward<Args>(args)...);
  }
  template <class... Args>
  [[noreturn]] void refuse(fmt::format_string<Args...> cause, Args&&... args) const {
    file.refuse(cause, std::forward<Args>(args)...);
  }

  Place file;
  Account& account;
  bool is_settled = false;  ///< a rule has decided, which ends its stage
};

/// A table on its way to a `Reading`.
struct Inference : Case, Reading {
  explicit Inference(const Table& of) : Case{of.source().file(), ledger}, table(of) {}
  Inference(Inference&&) = delete;

  /// True if it is no list of edges, and then `draft` holds its graph.
  bool find_other_form();
  /// Completes the reading and the ledger of a list of edges.
  void find_edges();

  [[nodiscard]] bool is_end(std::size_t column) const { return column == source || column == target; }
  [[nodiscard]] bool is_text_column(std::size_t column) const { return column < is_text.size() && is_text[column]; }
  void set_heading(std::size_t title_count, std::size_t header_count);
  void set_ends(std::size_t first, std::size_t second);
  void settle(Form found, Draft read, std::size_t header_count = 0);
  /// For a graph that was made of the table's numbers, which have kept their own ledger.
  void settle_by_numbers(Form found, Draft read, std::string_view format = {});

  const Table& table;
  const ReadOptions& options = table.options();
  const Rows sample = table.sample();
  const std::size_t width = table.dialect().width;
  const bool is_told_edges = options.format == "edgelist";
  const bool by_blanks = table.dialect().separator == ' ';
  Account ledger = table.account();
  const Row* header = nullptr;
  Rows body = sample;  ///< the sample's share of the data
  Profiles columns{body};
  std::optional<Draft> draft;
  bool ends_are_named = false;  ///< by the header, or by the user
  /// If not empty, the header names two kinds of vertex, and this is the doubt for the case that their ids overlap.
  std::string two_kinds_warning;
  std::vector<std::uint64_t> sizes;  ///< the numbers of the body's first row, if that may be a line of sizes
  std::vector<bool> is_text;         ///< for each column of a table of numbers
};

/// The columns of a table that may hold the ends, where no name tells; and a list of edges once all its rows are in.
struct Candidates;
struct ListedRows;

/// A table of numbers on its way to a filtration. The rules leave in it just the values that count.
struct NumberCase : Case {
  NumberCase(NumberTable& of, const FiltrationOptions& with) : Case{{of.file}, of.account}, table(of), options(with) {}

  /// An object in Python's memory is points unless something speaks against that, as in ripser.py.
  [[nodiscard]] bool assumes_points() const { return options.read.audience.kind == Audience::Kind::python_filtration; }
  [[nodiscard]] bool wants_measurements() const { return !options.metric.empty() || !options.ignore.empty(); }
  void settle(std::string_view found) {
    format = found;
    is_settled = true;
  }

  NumberTable& table;
  const FiltrationOptions& options;
  std::string format;  ///< one of `filtration_formats`, or "edgelist"

  // Of points and series.
  std::vector<std::size_t> rows;
  std::vector<std::size_t> columns;

  // Of distances.
  std::optional<Triangle> side;  ///< if the values are one triangle
  bool has_diagonal = false;
  std::vector<double> diagonal;                      ///< of that triangle
  bool has_one_half = false;                         ///< of a square, which was mirrored
  std::function<std::string(std::size_t)> place_of;  ///< the triangle's value with that index
};

/// An array with two axes on its way to a graph.
struct ArrayCase : Case {
  enum class Form { edges, edge_index, matrix, biadjacency, incidence };

  void settle(Form found) {
    form = found;
    is_settled = true;
  }

  const ReadOptions& options;
  std::string name;  ///< its path in a file
  std::uint64_t rows = 0;
  std::uint64_t columns = 0;
  char kind = 'U';  ///< as in NumPy: b for truths, i for integers, f for reals, O for a mixture, and U for labels
  std::function<std::vector<double>()> values;  ///< row by row; asked only of numbers, in a small or narrow array
  bool is_transposed = false;                   ///< as MATLAB's are in HDF5
  Form form = Form::edges;
};

/// Pairs of Python's own objects, of which only the spellings are known.
struct PairsCase : Case {
  std::vector<std::string> labels;
  std::vector<bool> is_text;
  std::span<const std::int64_t> ends;  ///< indices into `labels`, two for each edge
  bool are_lists = false;              ///< and not tuples
  bool are_columns = false;            ///< of a table or an array
};

}  // namespace dhom::detail::formats
