#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/infer/cases.hpp"

/// All guessing about tables and arrays, for graphs, for barcodes and for Python.
namespace dhom::detail::formats {

/// A rule may refuse, raise a doubt, or settle its stage.
template <class Open>
using Rule = void(Open&);

/// Gives a rule the doubts that have none yet, and notes that it has spoken.
void credit_rule(std::string_view name, Case& open);

template <class Open>
struct Stage {
  void apply(Open& open) const {
    open.is_settled = false;
    credit_rule({}, open);
    std::string_view rest = names;
    for (std::size_t at = 0; !rest.empty() && !open.is_settled; ++at) {
      rules[at](open);
      credit_rule(take_field(rest), open);
    }
  }

  std::string_view names;
  std::array<Rule<Open>*, 16> rules;
};

/// Declares the rules of a stage, in the order in which they are asked.
#define DHOM_STAGE(stage, Open, ...)   \
  Rule<Open> __VA_ARGS__;              \
  inline constexpr Stage<Open> stage { \
#__VA_ARGS__, { __VA_ARGS__ }      \
  }

// The one table of rules. First, a graph's table that is no list of edges.
DHOM_STAGE(form_rules, Inference, incidence_as_told, lists_as_told, frame_of_neighbours, lists_by_position,
           lists_in_cells, rows_of_neighbours, edge_in_each_column, triangle_of_entries);
DHOM_STAGE(matrix_rules, Inference, matrix_of_two_sides, cross_table, names_after_the_matrix, square_of_numbers,
           other_matrix);
// A list of edges: what stands above it, its ends, and its weights.
DHOM_STAGE(heading_rules, Inference, transposed_edges, heading_as_told, header_that_names_the_ends,
           header_over_an_index, words_over_numbers, header_unlike_the_rows);
DHOM_STAGE(end_rules, Inference, printout, line_of_sizes, konect_comment, names_of_columns, ends_as_told, ends_by_names,
           ends_in_one_name, ends_without_names, other_text);
DHOM_STAGE(candidate_rules, Candidates, data_columns, item_numbers, arrow_between, rising_index, later_names,
           labels_in_third, first_two_columns, single_line, fractions_as_ends, misplaced_weight, constant_word,
           lists_of_one_side, three_numbers, better_pair, attribute_between);
DHOM_STAGE(weight_rules, Inference, loops_alone, two_kinds_of_vertex, default_header_as_edge, edge_as_header,
           weight_by_name, weight_after_the_ends, column_that_marks_the_edges, only_other_numbers);
// The same list, once all its rows are in; and once it has its labels.
DHOM_STAGE(row_rules, ListedRows, repeated_header, sizes_or_edge, uneven_rows, lone_first_edge, promised_count,
           missing_as_label, stray_row, weight_as_label, table_of_vertices);
DHOM_STAGE(label_rules, ListedRows, stale_sizes, two_spellings, two_sides);
// A table of numbers: where they are, what they are, and which of them count.
DHOM_STAGE(layout_rules, Inference, text_columns, printed_distances, rows_above_the_numbers, second_header_row,
           names_in_a_comment, names_of_rows);
DHOM_STAGE(kind_rules, NumberCase, sizes_or_ids_above, ids_beside_a_matrix, kind_as_told, array_of_points, mere_pairs,
           triangular_rows, uneven_numbers, symmetric_square, names_of_ends, whole_first_columns, flat_list,
           same_names_on_both_sides, coordinates_in_rows, edges_in_any_order, points_or_series);
DHOM_STAGE(distance_rules, NumberCase, triangle_or_square, triangle_of_covariances, diagonal_of_a_triangle,
           columns_by_name, half_filled_matrix, covariances);
DHOM_STAGE(measurement_rules, NumberCase, ignored_columns, index_column, rows_of_totals, empty_columns, odd_columns,
           rows_with_gaps, distances_as_points, points_as_series);
// An array, in a file or in memory; and Python's pairs.
DHOM_STAGE(array_rules, ArrayCase, array_as_told, array_of_two_sides, small_square, narrow_array);
DHOM_STAGE(pair_rules, PairsCase, header_among_pairs, fractions_as_labels, labels_alike, pairs_of_neighbours);

/// ripser.py reads a diagonal as the births of the vertices, so to ignore one would give its callers another answer.
void refuse_unused_births(std::span<const double> diagonal, const FiltrationOptions& options);

/// The separator and its variants, from the first lines that are not comments.
Dialect dialect_of(std::string_view text, const Source& source);
/// Works out the dialect. Refuses a table with no row.
Table table_of(std::string_view text, const Source& source);

/// The notation that fits the sample's values in these columns. Refuses dates that may be read in two ways.
Notation notation_of(const Table& table, Rows rows, const std::vector<std::size_t>& columns, Account& account);

/// Applies `candidate_rules`.
void find_ends_by_values(Inference& guess);
Draft read_edge_rows(const Inference& guess);
NumberTable numbers_of_table(const Table& table);
/// A column of values beside one of times and one of names becomes a column for each name.
std::optional<NumberTable> series_in_long_form(Inference& guess);

/// A column by its name, or by its number from 1.
std::size_t chosen_column(const Inference& guess, const std::string& choice);
/// Whether the sample leaves it open that the table is read or refused as lists of neighbours.
bool may_be_adjacency_lists(const Table& table);
/// Whether `sizes` is "n m", "m n n" or "n n m" for these counts, or is one of the two counts alone.
bool sizes_match(std::span<const std::uint64_t> sizes, std::uint64_t edge_lines, std::uint64_t labels);
/// The line "n m" of a file that has lost some rows is read as an edge. `labels` are all the labels, ascending.
void remark_on_stale_sizes(std::span<const std::uint64_t> sizes, std::span<const std::int64_t> labels,
                           std::uint64_t edge_lines, Account& account);
/// The number of edges that a comment in the style of SNAP, KONECT or dhom-mpi gives, or 0.
std::uint64_t declared_edge_lines(const Table& table);
/// Merges labels that no eye can tell apart.
void merge_invisible_differences(Draft& draft);
/// Square and symmetric from `first_column` on, and with one value all along the diagonal unless it `may_vary`.
bool looks_like_distances(const NumberTable& table, std::size_t first_column = 0, bool may_vary = false);
/// The half of a square table that has only zeros or missing values, if the other has more.
std::optional<Triangle> empty_half_of(const NumberTable& table);
/// Of a square table: the diagonal varies, and bounds the other entries as variances do.
bool looks_like_covariances(const NumberTable& table);
/// Whether the rows grow, or shrink, by one value each.
bool has_triangular_rows(const NumberTable& table);
/// Of a square table. False if its columns do not have the names of its rows in another order.
bool put_columns_in_row_order(NumberTable& table);

}  // namespace dhom::detail::formats
