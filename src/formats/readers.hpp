#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/parse/table.hpp"

namespace dhom::detail::formats {

/// A format is known by the function that opens it.
using Opener = std::unique_ptr<GraphStream>(Source source);
/// From --format, or else from the content, with the extension as a hint.
Opener* recognise(Source& source);
/// `open_json` or `open_printed`, if the text is made of nested brackets; or else null.
Opener* bracketed_format(Source& source);

Opener open_table, open_workbook, open_arrays, open_dot, open_xml, open_graph6, open_json, open_printed, open_data_set,
    open_gml;

/// Of a format that holds one graph.
using Parser = Draft(Source& source);
Parser read_adjacency_lists, read_multiline_lists, read_sif, read_lgl, read_tgf, read_flagser, read_octave,
    read_matrix_market, read_metis, read_dimacs;
std::unique_ptr<GraphStream> stream_of(InputGraph graph);
template <Parser* read>
std::unique_ptr<GraphStream> open_one(Source source) {
  return stream_of(read(source).finish());
}

/// Of a format that holds one graph after another.
using MemberParser = void(Source& source, MemberDraft& member);
MemberParser next_block, next_julia, next_pajek;
template <MemberParser* read>
std::unique_ptr<GraphStream> open_many(Source source) {
  struct Members : Collection {
    using Collection::Collection;
    void parse(MemberDraft& member) override { read(source(), member); }
  };
  return std::make_unique<Members>(std::move(source));
}

/// Whether the top of the file keeps the format's grammar.
using Signature = bool(Source& source);
Signature starts_like_blocks, starts_like_dimacs, starts_like_dot, starts_like_gml, starts_like_graph6,
    starts_like_julia, starts_like_lgl, starts_like_matrix_market, starts_like_metis, starts_like_multiline_lists,
    starts_like_octave, starts_like_pajek, starts_like_tgf, starts_like_xml;

/// Edge lists, CSV and matrices.
InputGraph read_table(Source& source);
/// The same without the fast path, for tests to compare it with.
InputGraph read_table_plainly(Source& source);
Draft draft_of_table(const Table& table);
Draft draft_of_grid(const Grid& grid, const Source& source);
/// Calls `use` with the table of a text, a sheet or JSON. A matrix in a sheet is tried without its margin first, and
/// again with it if `use` returns false.
void with_table_of(Source& source, const std::function<bool(const Table&)>& use, bool tries_margin = false);
/// The sheet of an .xlsx workbook that --dataset names, or the only one that may hold a graph.
Grid sheet_of(Source& source);
/// The table that JSON or printed lists hold.
Grid grid_of_brackets(Source& source);
/// Rows of a vertex and some of its neighbours. `heads` gets the vertex of each.
Draft read_neighbour_rows(RowReader rows, const Source& source, bool skips_header, std::vector<Vertex>& heads);
/// If `is_complete`, the last vertices' lines must be there even when they are empty.
Draft read_metis_text(std::string_view text, const Source& source, bool is_complete);
/// METIS has no signature, but hardly any other text keeps all of its rules.
std::optional<Draft> metis_by_its_rules(std::string_view text, const Source& source);
/// Whether the arcs have no loop or repeat, and each has its reverse.
bool are_symmetric_lists(std::vector<Edge> arcs);

/// Formats that say what their numbers are: points in XYZ, OFF and PLY, and PHYLIP's distances. XYZ and PHYLIP may
/// hold one table after another. False if the file is of none of these.
bool read_stated_tables(const std::string& path, const ReadOptions& options, std::deque<NumberTable>& tables);

/// For HDF5, MATLAB and DOT, these call a library that a damaged file can crash: see `read_isolated`.
std::vector<InputGraph> read_arrays(Source& source);
NumberTable read_array_numbers(Source& source);
std::vector<InputGraph> read_dot(Source& source);

/// Refuses, by its name, a binary format that we know but do not read.
void refuse_foreign_binary(std::string_view head, std::string_view extension, const Place& file);
/// Some formats are archives. `Content::text` stands for an archive of ordinary files.
Content content_of_archive(const Archive& archive, const ReadOptions& options);
/// The member that `wanted` names, which is then cleared; or the only one that is neither notes nor data on the
/// vertices.
std::size_t graph_member_of(const Archive& archive, std::string& wanted, Account& account);

/// TUDataset and OGB keep many graphs in a few files. For each data set among these, what its paths start with, and
/// whether it is OGB's.
std::vector<std::pair<std::string, bool>> data_sets_among(const std::vector<std::string>& paths);
/// For a file that may lie in one. Refuses a file that is no graph at all without the others.
void doubt_part_of_data_set(const std::string& path, const Place& file, Account& account);

}  // namespace dhom::detail::formats
