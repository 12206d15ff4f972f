#pragma once

#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "formats/number_table.hpp"
#include "formats/parse/draft.hpp"
#include "formats/parse/grid.hpp"

/// A reader for each format. `open_` gives the graphs of a format that can hold several.
namespace dhom::detail::formats {

enum class Format {
  table,
  adjacency_lists,
  multiline_lists,
  blocks,  ///< lists with colons, or matrices of bits, for one graph after another
  sif,
  lgl,
  tgf,
  flagser,
  julia,
  octave,
  matrix_market,
  metis,
  dimacs,
  gml,
  xml,
  pajek,
  graph6,
  dot,
  json,
  printed,  ///< lists and dictionaries as a program prints them
  arrays,
  workbook,
  data_set
};

/// From --format, or else from the content, with the extension as a hint.
Format recognise(Source& source);
std::unique_ptr<GraphStream> open_as(Format format, Source source);
/// `Format::json` or `Format::printed`, if the text is made of nested brackets.
std::optional<Format> bracketed_format(std::string_view head, std::string_view extension);

/// Edge lists, CSV and matrices.
InputGraph read_table(Source& source);
/// The same without the fast path, for tests to compare it with.
InputGraph read_table_plainly(Source& source);
InputGraph read_grid(const Grid& grid, const Source& source);
/// Each line is a vertex and some of its neighbours.
InputGraph read_adjacency_lists(Source& source);
InputGraph read_multiline_lists(Source& source);
InputGraph read_sif(Source& source);
InputGraph read_lgl(Source& source);
InputGraph read_tgf(Source& source);
InputGraph read_flagser(Source& source);
InputGraph read_octave(Source& source);
InputGraph read_matrix_market(Source& source);
InputGraph read_metis(Source& source);
InputGraph read_dimacs(Source& source);
InputGraph read_printed(Source& source);
std::unique_ptr<GraphStream> open_blocks(Source source);
std::unique_ptr<GraphStream> open_julia(Source source);
std::unique_ptr<GraphStream> open_gml(Source source);
std::unique_ptr<GraphStream> open_xml(Source source);
std::unique_ptr<GraphStream> open_pajek(Source source);
std::unique_ptr<GraphStream> open_graph6(Source source);
std::unique_ptr<GraphStream> open_json(Source source);
std::unique_ptr<GraphStream> open_data_set(Source source);
/// The table that JSON or printed lists hold.
Grid grid_of_brackets(Source& source, Format format);

/// For HDF5, MATLAB and DOT, these call a library that a damaged file can crash: see `read_isolated`.
std::vector<InputGraph> read_arrays(Source& source);
NumberTable read_array_numbers(Source& source);
std::vector<InputGraph> read_dot(Source& source);

/// The evidence for each format, from the top of the file.
bool is_graph6_line(std::string_view line);
bool is_matrix_market_banner(std::string_view line);
bool is_julia_header(std::string_view line);
bool starts_like_blocks(std::string_view head, bool is_told);
bool starts_like_dimacs(std::string_view head);
bool starts_like_dot(std::string_view head);
bool starts_like_gml(std::string_view head);
bool starts_like_lgl(std::string_view head, const Source& source);
bool starts_like_metis(std::string_view head, const Source& source);
bool starts_like_multiline_lists(std::string_view head);
bool starts_like_octave(std::string_view head);
bool starts_like_tgf(std::string_view head, const Source& source);
/// METIS has no signature, but hardly any other text keeps all of its rules.
std::optional<Draft> read_if_metis(std::string_view text, const Source& source);
/// Whether the arcs have no loop or repeat, and each has its reverse.
bool are_symmetric_lists(std::vector<Edge> arcs);

/// The first `most` lines that are neither blank nor comments, trimmed.
std::vector<std::string_view> first_lines(std::string_view head, std::size_t most = 20);
/// The next such line.
std::optional<std::string_view> next_content_line(Source& source);

}  // namespace dhom::detail::formats
