#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "formats/infer/listed_rows.hpp"

namespace dhom::detail::formats {

/// All guessing about tables and arrays, for graphs, for barcodes and for Python. rules.cpp has the one table of the
/// rules, in the order in which they are asked. A rule may refuse, raise a doubt, or settle its stage.

enum class Stage {
  form,
  matrix,
  heading,
  printout,
  ends,
  candidates,
  weight,
  rows,
  labels,
  numbers,
  kind,
  distances,
  measurements,
  array,
  pairs
};

template <class Case>
void apply_rules(Stage stage, Case& open);

template <class Case>
using Rule = void(Case&);

Rule<Inference> incidence_as_told, lists_as_told, frame_of_neighbours, lists_by_position, lists_in_cells,
    rows_of_neighbours, edge_in_each_column, triangle_of_entries;
Rule<Inference> matrix_of_two_sides, cross_table, names_after_the_matrix, square_of_numbers, other_matrix;
Rule<Inference> transposed_edges, heading_as_told, header_that_names_the_ends, header_over_an_index, words_over_numbers,
    header_unlike_the_rows;
Rule<Inference> printed_elided_rows, printed_omitted_repeats, printed_vector, printed_terms;
Rule<Inference> line_of_sizes, konect_comment, names_of_columns, ends_as_told, ends_by_names, ends_in_one_name,
    ends_without_names;
Rule<Candidates> other_text, data_columns, item_numbers, arrow_between, rising_index, later_names, labels_in_third,
    first_two_columns, single_line, fractions_as_ends, misplaced_weight, constant_word, lists_of_one_side,
    three_numbers, better_pair, attribute_between;
Rule<Inference> loops_alone, two_kinds_of_vertex, default_header_as_edge, edge_as_header, weight_by_name,
    weight_after_the_ends, column_that_marks_the_edges, only_other_numbers;
Rule<ListedRows> repeated_header, sizes_or_edge, uneven_rows, lone_first_edge, promised_count, missing_as_label,
    stray_row, weight_as_label, table_of_vertices;
Rule<ListedRows> stale_sizes, two_spellings, two_sides;
Rule<Inference> text_columns, printed_distances, rows_above_the_numbers, second_header_row, names_in_a_comment,
    names_of_rows;
Rule<NumberCase> ids_beside_a_matrix, sizes_or_ids_above, kind_as_told, array_of_points, mere_pairs, triangular_rows,
    uneven_numbers, symmetric_square, names_of_ends, whole_first_columns, flat_list, same_names_on_both_sides,
    coordinates_in_rows, edges_in_any_order, points_or_series;
Rule<NumberCase> diagonal_of_a_triangle, columns_by_name, half_filled_matrix, covariances;
Rule<NumberCase> ignored_columns, index_column, rows_of_totals, empty_columns, odd_columns, rows_with_gaps,
    distances_as_points, points_as_series;
Rule<ArrayCase> array_as_told, array_of_two_sides, small_square, narrow_array;
Rule<PairsCase> header_among_pairs, fractions_as_labels, labels_alike, pairs_of_neighbours;

/// The separator and its variants, from the first lines that are not comments.
Dialect dialect_of(std::string_view text, const Source& source);
/// Works out the dialect. Refuses a table with no row.
Table table_of(std::string_view text, const Source& source);

/// The graph of a table, in whichever form it has one.
Draft draft_of_table(const Table& table);
Draft read_edge_rows(const Inference& guess);
NumberTable numbers_of_table(const Table& table);
/// A column of values beside one of times and one of names becomes a column for each name.
std::optional<NumberTable> series_in_long_form(Inference& guess);

/// A column by its name, or by its number from 1.
std::size_t chosen_column(const Table& table, const ColumnNames& names, const std::string& choice);
/// Whether the sample leaves it open that the table is read or refused as lists of neighbours.
bool may_be_adjacency_lists(const Table& table);
/// Whether `sizes` is "n m", "m n n" or "n n m" for these counts, or is one of the two counts alone.
bool sizes_match(std::span<const std::uint64_t> sizes, std::uint64_t edge_lines, std::uint64_t labels);
/// The line "n m" of a file that has lost some rows is read as an edge. `labels` are all the labels, ascending.
void remark_on_stale_sizes(std::span<const std::uint64_t> sizes, std::span<const std::int64_t> labels,
                           std::uint64_t edge_lines, Account& account);
/// The number of edges that a comment in the style of SNAP, KONECT or dhom-mpi gives, or 0.
std::uint64_t declared_edge_lines(const Table& table);
/// Merges labels that no eye can tell apart, and remarks on a pair that differ only in case, spaces or a full stop.
void reconcile_spellings(Draft& draft);
/// Square and symmetric from `first_column` on, and perhaps with one value all along the diagonal.
bool is_symmetric(const NumberTable& table, std::size_t first_column, bool has_one_diagonal);
inline bool looks_like_distances(const NumberTable& table, std::size_t first_column = 0) {
  return is_symmetric(table, first_column, true);
}
/// The half of a square table that has only zeros or missing values, if the other has more.
std::optional<Triangle> empty_half_of(const NumberTable& table);
/// Of a square table: the diagonal varies, and bounds the other entries as variances do.
bool looks_like_covariances(const NumberTable& table);
/// Whether the rows grow, or shrink, by one value each.
bool has_triangular_rows(const NumberTable& table);
/// Of a square table. False if its columns do not have the names of its rows in another order.
bool put_columns_in_row_order(NumberTable& table);

}  // namespace dhom::detail::formats
