#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/distances/filtration_input.hpp"
#include "formats/infer/profiles.hpp"
#include "persistence/values/matrices.hpp"
#include "support/escape.hpp"

namespace dhom::detail::formats {

/// What the rules work on. Each case starts as an input with nothing decided, and ends as a reading with its doubts.

using ColumnNames = std::vector<std::string_view>;

/// A table on its way to a `Reading`.
struct Inference : Reading {
  explicit Inference(const Table& of)
      : table(of), options(of.options()), account(of.account()), body(of.sample()), columns(body) {}

  /// True if it is no list of edges, and then `draft` holds its graph.
  bool find_other_form();
  /// Completes the reading and the ledger of a list of edges.
  void find_edges();

  // A rule calls one of these when it has decided, which ends its stage.
  void set_heading(std::size_t title_count, bool has_header);
  void set_ends(std::size_t first, std::size_t second);
  /// A rule may try a reading, to see whether it convinces. Nothing stands for a failed try.
  void settle(Form found, std::optional<Draft> read, bool has_header = false);
  /// For a graph that was made of the table's numbers, which have kept their own ledger.
  void settle_by_numbers(Form found, Draft read, std::string_view format = {});

  void doubt(std::string text) { account.doubts.emplace_back(std::move(text)); }
  [[nodiscard]] Place file() const { return table.source().file(); }

  const Table& table;
  const ReadOptions& options;
  Account account;
  bool is_settled = false;
  const Row* header = nullptr;
  Rows body;         ///< the sample's share of the data
  Profiles columns;  ///< of the body
  std::optional<Draft> draft;
  bool ends_are_named = false;  ///< by the header, or by the user
  /// If not empty, the header names two kinds of vertex, and this is the doubt for the case that their ids overlap.
  std::string two_kinds_warning;
  std::vector<std::uint64_t> sizes;  ///< the numbers of the body's first row, if that may be a line of sizes
  std::vector<bool> is_text;         ///< for each column of a table of numbers
};

/// The columns that may hold the ends, where no name tells. The rules count within these.
struct Candidates {
  explicit Candidates(Inference& of);

  [[nodiscard]] const Profile& profile(std::size_t at) const { return profiles[columns[at]]; }
  [[nodiscard]] bool words(std::size_t at) const { return profile(at).has_words; }
  [[nodiscard]] bool whole(std::size_t at) const { return profile(at).is_whole; }
  [[nodiscard]] bool fractions(std::size_t at) const { return profile(at).has_fractions; }
  [[nodiscard]] std::size_t variety(std::size_t at) const { return profile(at).values.size(); }
  [[nodiscard]] std::size_t shared(std::size_t at, std::size_t other) const {
    return profiles.shared(columns[at], columns[other]);
  }
  [[nodiscard]] std::size_t loops(std::size_t at, std::size_t other) const {
    return profiles.loops(columns[at], columns[other]);
  }
  [[nodiscard]] std::size_t defects(std::size_t at, std::size_t other) const {
    return profiles.defects(columns[at], columns[other]);
  }
  /// The part of their labels that two columns both have.
  [[nodiscard]] double overlap(std::size_t at, std::size_t other) const;
  [[nodiscard]] bool could_be_ends(std::size_t at, std::size_t other) const;
  /// The part of their joint range that two columns of numbers both cover.
  [[nodiscard]] double common_range(std::size_t at, std::size_t other) const;
  [[nodiscard]] std::string flags(std::size_t at, std::size_t other) const;
  /// Both offer the first two columns, and these two.
  [[noreturn]] void refuse(std::string_view evidence, std::size_t at, std::size_t other) const;
  void doubt(std::string_view evidence, std::size_t at, std::size_t other);

  Inference& guess;
  const Table& table = guess.table;
  const ReadOptions& options = guess.options;
  const ColumnNames& names = guess.names;
  Account& account = guess.account;
  bool is_settled = false;
  Rows body;  ///< without a line of sizes that is not like the rows below it
  Profiles profiles{body};
  std::vector<std::size_t> columns;
  bool may_be_lists = false;
};

/// A table of numbers on its way to a filtration. The rules leave in it just the values that count.
struct NumberCase {
  /// An object in Python's memory is points unless something speaks against that, as in ripser.py.
  [[nodiscard]] bool assumes_points() const { return options.read.audience.kind == Audience::Kind::python_filtration; }
  [[nodiscard]] bool wants_measurements() const { return !options.metric.empty() || !options.ignore.empty(); }
  [[nodiscard]] Place file() const { return {table.file}; }
  void doubt(std::string text) { account.doubts.emplace_back(std::move(text)); }
  void settle(std::string_view found) {
    format = found;
    is_settled = true;
  }

  NumberTable& table;
  const FiltrationOptions& options;
  Account& account = table.account;
  bool is_settled = false;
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
struct ArrayCase {
  enum class Form { edges, edge_index, matrix, biadjacency, incidence };

  [[noreturn]] void refuse(std::string_view cause) const {
    file.refuse("{} {}", name.empty() ? "the array" : terminal_text(name), cause);
  }
  void settle(Form found) {
    form = found;
    is_settled = true;
  }

  const ReadOptions& options;
  Account& account;
  Place file;
  std::string name;  ///< its path in a file
  std::uint64_t rows = 0;
  std::uint64_t columns = 0;
  enum class Kind { truths, integers, reals, labels, mixed } kind = Kind::labels;
  std::function<std::vector<double>()> values;  ///< row by row; asked only of numbers, in a small or narrow array
  bool is_transposed = false;                   ///< as MATLAB's are in HDF5
  bool is_settled = false;
  Form form = Form::edges;
};

/// Pairs of Python's own objects, of which only the spellings are known.
struct PairsCase {
  std::vector<std::string> labels;
  std::vector<bool> is_text;
  std::span<const std::int64_t> ends;  ///< indices into `labels`, two for each edge
  bool are_lists = false;              ///< and not tuples
  Account account;
  bool is_settled = false;
};

}  // namespace dhom::detail::formats
