#pragma once

#include "formats/parse/table.hpp"

/// Signs that a table is meant as a matrix, even if it cannot be read as one. `rows` is the sample without its titles.
namespace dhom::detail::formats {

/// Without the empty field that a separator at the end of each line leaves.
std::size_t usual_width(const Table& table);
/// From `first` on, and no further than `enough`.
std::size_t count_rows(const Table& table, const Row& first, std::size_t enough);
/// Whether all its fields from that column on could be entries of a matrix.
bool is_cells(const Row& row, std::size_t first_column);
/// Whether the labels above the columns come again beside the rows, of which there are about as many.
bool header_names_the_rows(const Table& table, Rows rows);

enum class Likeness { none, some, great };
/// Read as edges, a matrix that has lost a row, or that joins two sets of vertices, would give two vertices.
Likeness likeness_to_matrix(const Table& table, Rows rows);
/// Says what keeps it from being an adjacency matrix.
[[noreturn]] void refuse_other_matrix(const Table& table, Rows rows, Likeness likeness);

}  // namespace dhom::detail::formats
