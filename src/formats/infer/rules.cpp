#include "formats/infer/rules.hpp"

#include <variant>

namespace dhom::detail::formats {

namespace {

struct NamedRule {
  Stage stage;
  std::string_view name;
  std::variant<Rule<Inference>*, Rule<Candidates>*, Rule<ListedRows>*, Rule<NumberCase>*, Rule<ArrayCase>*,
               Rule<PairsCase>*>
      apply;
  std::size_t fewest_candidates = 0;
};

constexpr NamedRule rules[] = {
    // A graph's table that is no list of edges.
    {Stage::form, "incidence-as-told", incidence_as_told},
    {Stage::form, "lists-as-told", lists_as_told},
    {Stage::form, "frame-of-neighbours", frame_of_neighbours},
    {Stage::form, "lists-by-position", lists_by_position},
    {Stage::form, "lists-in-cells", lists_in_cells},
    {Stage::form, "rows-of-neighbours", rows_of_neighbours},
    {Stage::form, "edge-in-each-column", edge_in_each_column},
    {Stage::form, "triangle-of-entries", triangle_of_entries},
    {Stage::matrix, "matrix-of-two-sides", matrix_of_two_sides},
    {Stage::matrix, "cross-table", cross_table},
    {Stage::matrix, "names-after-the-matrix", names_after_the_matrix},
    {Stage::matrix, "square-of-numbers", square_of_numbers},
    {Stage::matrix, "other-matrix", other_matrix},
    // A list of edges: what stands above it, its ends, and its weights.
    {Stage::heading, "transposed-edges", transposed_edges},
    {Stage::heading, "heading-as-told", heading_as_told},
    {Stage::heading, "header-that-names-the-ends", header_that_names_the_ends},
    {Stage::heading, "header-over-an-index", header_over_an_index},
    {Stage::heading, "words-over-numbers", words_over_numbers},
    {Stage::heading, "header-unlike-the-rows", header_unlike_the_rows},
    {Stage::printout, "printed-elided-rows", printed_elided_rows},
    {Stage::printout, "printed-omitted-repeats", printed_omitted_repeats},
    {Stage::printout, "printed-vector", printed_vector},
    {Stage::printout, "printed-terms", printed_terms},
    {Stage::ends, "line-of-sizes", line_of_sizes},
    {Stage::ends, "konect-comment", konect_comment},
    {Stage::ends, "names-of-columns", names_of_columns},
    {Stage::ends, "ends-as-told", ends_as_told},
    {Stage::ends, "ends-by-names", ends_by_names},
    {Stage::ends, "ends-in-one-name", ends_in_one_name},
    {Stage::ends, "ends-without-names", ends_without_names},
    {Stage::candidates, "other-text", other_text},
    {Stage::candidates, "data-columns", data_columns},
    {Stage::candidates, "item-numbers", item_numbers, 4},
    {Stage::candidates, "arrow-between", arrow_between, 3},
    {Stage::candidates, "rising-index", rising_index, 3},
    {Stage::candidates, "later-names", later_names, 3},
    {Stage::candidates, "labels-in-third", labels_in_third, 3},
    {Stage::candidates, "first-two-columns", first_two_columns},
    {Stage::candidates, "single-line", single_line},
    {Stage::candidates, "fractions-as-ends", fractions_as_ends},
    {Stage::candidates, "misplaced-weight", misplaced_weight, 3},
    {Stage::candidates, "constant-word", constant_word, 3},
    {Stage::candidates, "lists-of-one-side", lists_of_one_side, 3},
    {Stage::candidates, "three-numbers", three_numbers, 3},
    {Stage::candidates, "better-pair", better_pair, 3},
    {Stage::candidates, "attribute-between", attribute_between, 3},
    {Stage::weight, "loops-alone", loops_alone},
    {Stage::weight, "two-kinds-of-vertex", two_kinds_of_vertex},
    {Stage::weight, "default-header-as-edge", default_header_as_edge},
    {Stage::weight, "edge-as-header", edge_as_header},
    {Stage::weight, "weight-by-name", weight_by_name},
    {Stage::weight, "weight-after-the-ends", weight_after_the_ends},
    {Stage::weight, "column-that-marks-the-edges", column_that_marks_the_edges},
    {Stage::weight, "only-other-numbers", only_other_numbers},
    // The same list, once all its rows are in.
    {Stage::rows, "repeated-header", repeated_header},
    {Stage::rows, "sizes-or-edge", sizes_or_edge},
    {Stage::rows, "uneven-rows", uneven_rows},
    {Stage::rows, "lone-first-edge", lone_first_edge},
    {Stage::rows, "promised-count", promised_count},
    {Stage::rows, "missing-as-label", missing_as_label},
    {Stage::rows, "stray-row", stray_row},
    {Stage::rows, "weight-as-label", weight_as_label},
    {Stage::rows, "table-of-vertices", table_of_vertices},
    {Stage::labels, "stale-sizes", stale_sizes},
    {Stage::labels, "two-spellings", two_spellings},
    {Stage::labels, "two-sides", two_sides},
    // A table of numbers: where they are, what they are, and which of them count.
    {Stage::numbers, "text-columns", text_columns},
    {Stage::numbers, "printed-distances", printed_distances},
    {Stage::numbers, "rows-above-the-numbers", rows_above_the_numbers},
    {Stage::numbers, "second-header-row", second_header_row},
    {Stage::numbers, "names-in-a-comment", names_in_a_comment},
    {Stage::numbers, "names-of-rows", names_of_rows},
    {Stage::kind, "sizes-or-ids-above", sizes_or_ids_above},
    {Stage::kind, "ids-beside-a-matrix", ids_beside_a_matrix},
    {Stage::kind, "kind-as-told", kind_as_told},
    {Stage::kind, "array-of-points", array_of_points},
    {Stage::kind, "mere-pairs", mere_pairs},
    {Stage::kind, "triangular-rows", triangular_rows},
    {Stage::kind, "uneven-numbers", uneven_numbers},
    {Stage::kind, "symmetric-square", symmetric_square},
    {Stage::kind, "names-of-ends", names_of_ends},
    {Stage::kind, "whole-first-columns", whole_first_columns},
    {Stage::kind, "flat-list", flat_list},
    {Stage::kind, "same-names-on-both-sides", same_names_on_both_sides},
    {Stage::kind, "coordinates-in-rows", coordinates_in_rows},
    {Stage::kind, "edges-in-any-order", edges_in_any_order},
    {Stage::kind, "points-or-series", points_or_series},
    {Stage::distances, "diagonal-of-a-triangle", diagonal_of_a_triangle},
    {Stage::distances, "columns-by-name", columns_by_name},
    {Stage::distances, "half-filled-matrix", half_filled_matrix},
    {Stage::distances, "covariances", covariances},
    {Stage::measurements, "ignored-columns", ignored_columns},
    {Stage::measurements, "index-column", index_column},
    {Stage::measurements, "rows-of-totals", rows_of_totals},
    {Stage::measurements, "empty-columns", empty_columns},
    {Stage::measurements, "odd-columns", odd_columns},
    {Stage::measurements, "rows-with-gaps", rows_with_gaps},
    {Stage::measurements, "distances-as-points", distances_as_points},
    {Stage::measurements, "points-as-series", points_as_series},
    // An array, in a file or in memory.
    {Stage::array, "array-as-told", array_as_told},
    {Stage::array, "array-of-two-sides", array_of_two_sides},
    {Stage::array, "small-square", small_square},
    {Stage::array, "narrow-array", narrow_array},
    // Python's pairs.
    {Stage::pairs, "header-among-pairs", header_among_pairs},
    {Stage::pairs, "fractions-as-labels", fractions_as_labels},
    {Stage::pairs, "labels-alike", labels_alike},
    {Stage::pairs, "pairs-of-neighbours", pairs_of_neighbours},
};

}  // namespace

template <class Case>
void apply_rules(Stage stage, Case& open) {
  open.is_settled = false;
  for (Doubt& doubt : open.account.doubts) {
    if (doubt.rule.empty()) doubt.rule = "format";
  }
  for (const NamedRule& rule : rules) {
    if (rule.stage != stage || open.is_settled) continue;
    if constexpr (std::is_same_v<Case, Candidates>) {
      if (open.columns.size() < rule.fewest_candidates) continue;
    }
    std::get<Rule<Case>*>(rule.apply)(open);
    bool has_spoken = open.is_settled;
    for (Doubt& doubt : open.account.doubts) {
      has_spoken = has_spoken || doubt.rule.empty();
      if (doubt.rule.empty()) doubt.rule = rule.name;
    }
    if (has_spoken) open.account.rules.emplace_back(rule.name);
  }
}

template void apply_rules(Stage, Inference&);
template void apply_rules(Stage, Candidates&);
template void apply_rules(Stage, ListedRows&);
template void apply_rules(Stage, NumberCase&);
template void apply_rules(Stage, ArrayCase&);
template void apply_rules(Stage, PairsCase&);

}  // namespace dhom::detail::formats
