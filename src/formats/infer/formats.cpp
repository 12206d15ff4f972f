// Tells a file's format by its signature, its grammar or its extension; and names those that we know but do not read.
#include <array>

#include "formats/infer/rules.hpp"

namespace dhom::detail {
namespace formats {
namespace {

using namespace std::string_view_literals;

struct Format {
  Opener* open;
  std::string_view names;  ///< for --format
  Signature* signature = nullptr;
  std::string_view extensions =
      {};  ///< a file with one of these is damaged if it lacks the signature, unless it is plainly an edge list
};

/// The signatures are tried in this order.
constexpr Format known_formats[] = {
    {open_table, "edgelist csv tsv matrix triangle strict-triangle incidence edge_index"},
    {open_one<read_adjacency_lists>, "adjlist"},
    {open_one<read_matrix_market>, "mtx", starts_like_matrix_market},
    {open_one<read_octave>, "", starts_like_octave},
    {open_one<read_metis>, "metis"},
    {open_dot, "dot", starts_like_dot, "dot gv"},
    {open_gml, "gml", starts_like_gml, "gml"},
    {open_one<read_lgl>, "lgl", starts_like_lgl},
    {open_graph6, "graph6 sparse6", starts_like_graph6, "g6 s6 d6 graph6 sparse6"},
    {open_xml, "graphml gexf", starts_like_xml, "graphml gexf xml"},
    {open_many<next_pajek>, "pajek", starts_like_pajek},
    {open_one<read_dimacs>, "dimacs", starts_like_dimacs, "clq col dimacs"},
    {open_many<next_julia>, "lg", starts_like_julia},
    {open_json, "json", nullptr, "json jsonl"},
    {open_one<read_sif>, "sif"},
    {open_one<read_tgf>, "tgf"},
    {open_workbook, "xlsx"},
    {open_arrays, "hdf5 npy npz mat", nullptr, "h5 hdf5 npy npz"},
};

struct Foreign {
  std::string_view start;
  std::string_view name;
  std::string_view way_out;
};

constexpr std::string_view from_r = "in R, save the edges with write.csv, or the graph with igraph's write_graph";
constexpr std::string_view from_gephi = "open it in Gephi, and export GraphML";
constexpr std::string_view from_pandas = "load it with pandas, and save it with to_csv";
constexpr std::string_view not_a_graph = "it holds no graph";

constexpr std::array foreign_binaries = {
    Foreign{"\xD0\xCF\x11\xE0", "an Excel workbook from before 2007, or a locked one", "save it as .xlsx or CSV"},
    Foreign{"PAR1\x15", "a Parquet table", from_pandas},
    Foreign{"ARROW1\0"sv, "an Arrow or Feather table", from_pandas},
    Foreign{"SQLite format 3\0"sv, "an SQLite database", "export the table of edges with sqlite3 -header -csv"},
    Foreign{"X\n\0\0\0"sv, "an R object (.rds)", from_r},
    Foreign{"RDX2\n", "an R workspace", from_r},
    Foreign{"RDX3\n", "an R workspace", from_r},
    Foreign{"\xE2\x9B\xBE gt", "graph-tool's binary format", "save it with g.save(\"graph.graphml\")"},
    Foreign{"Octave-1-", "Octave's binary format", "save it with save -v7"},
    Foreign{">>planar_code", "planar code", "convert it with nauty's planarg, or run plantri with -g"},
    Foreign{"Rar!\x1A", "a RAR archive", "unpack it"},
    Foreign{"\x1F\x9D", "packed with compress", "pipe it through zcat, and give - as the file"},
    Foreign{"%PDF-", "a PDF document", not_a_graph},
    Foreign{"\x89PNG", "a PNG picture", not_a_graph},
    Foreign{"\xFF\xD8\xFF", "a JPEG picture", not_a_graph},
};

/// The starts are in lower case.
constexpr std::array foreign_texts = {
    Foreign{"nodedef>", "GDF", from_gephi},
    Foreign{"edgedef>", "GDF", from_gephi},
    Foreign{"*node data", "NetDraw's VNA", from_gephi},
    Foreign{"*tie data", "NetDraw's VNA", from_gephi},
    Foreign{"*nodes", "Network Workbench's NWB", "keep only the rows of its edges"},
    Foreign{"(tlp", "Tulip's format", from_gephi},
    Foreign{"leda.graph", "LEDA's format", "read it with NetworkX's read_leda, and save it with write_graphml"},
    Foreign{"p cnf ", "a formula in DIMACS CNF", not_a_graph},
    Foreign{"@relation ", "Weka's ARFF", "save it as CSV"},
    Foreign{"@prefix ", "RDF Turtle", "export the subjects and objects as CSV"},
    Foreign{"33d32945 stp", "SteinLib's STP", "keep its E lines, and give --source 2 --target 3"},
    Foreign{"adjacencygraph", "Ligra's format", "save it as an edge list"},
    Foreign{"t # ", "gSpan's format", "save each graph as an edge list, or all as graph6"},
    Foreign{"version https://git-lfs", "a Git LFS pointer", "run git lfs pull"},
};

[[noreturn]] void refuse_foreign(const Foreign& foreign, const Place& file) {
  file.refuse("this is {}, which dhom does not read: {}", foreign.name, foreign.way_out);
}

/// The third line gives the type, and the fourth Fortran's formats.
bool is_harwell_boeing(std::span<const std::string_view> lines) {
  for (std::size_t at = 1; at + 1 < std::min<std::size_t>(lines.size(), 4); ++at) {
    const auto words = words_of(lines[at].substr(0, 100));
    if (words.size() >= 4 && words[0].size() == 3 && count_in(words[1]) && lines[at + 1].starts_with('(')) return true;
  }
  return false;
}

void refuse_foreign_text(const Fields& lines, const Source& source) {
  const auto refuse_as = [&](std::string_view name, std::string_view way_out) {
    refuse_foreign({"", name, way_out}, source.file());
  };
  const std::string first = lower_case(lines[0].substr(0, 200));
  for (const Foreign& foreign : foreign_texts) {
    if (first.starts_with(foreign.start)) refuse_as(foreign.name, foreign.way_out);
  }
  const Fields words = words_of(first);
  const auto has_line = [&](std::string_view start) {
    return any_of(lines, [&](std::string_view line) { return line.starts_with(start); });
  };
  if (is_one_of(words[0], {"dl", "dl,"}) && (words.size() == 1 || is_one_of(words[1].substr(0, 2), {"n", "n=", "nr"})))
    refuse_as("UCINET's DL", from_gephi);
  if (is_harwell_boeing(lines))
    refuse_as("a Harwell-Boeing matrix", "read it with scipy.io.hb_read, and save it with mmwrite");
  if (has_line("EDGE_WEIGHT_TYPE") || has_line("EDGE_DATA_FORMAT")) refuse_as("TSPLIB", "save an edge list");
  if (is_one_of(first, {"off", "ply"}) || (source.extension() == "obj" && has_line("v ")))
    refuse_as(
        "a mesh",
        "save its edges, such as trimesh's edges_unique, as an edge list; persist takes the points of OFF and PLY");
  if (words.size() == 2 && is_one_of(lines[0].substr(words[0].size() + 1), {"TD", "TB", "LR", "RL", "BT"}) &&
      is_one_of(words[0], {"graph", "flowchart"}))
    refuse_as("a Mermaid diagram", "write it as DOT, or as an edge list");
  if (is_one_of(source.extension(), {"yaml", "yml"})) refuse_as("YAML", "load it, and save it as JSON");
}

/// Null if only the extension can tell.
Opener* format_by_content(const Fields& lines, Source& source) {
  for (const Format& format : known_formats) {
    if (format.signature != nullptr && format.signature(source)) return format.open;
  }
  if (lines.empty()) return nullptr;
  if (is_one_of(lines[0], {"dim 0", "dim 0:"})) return open_one<read_flagser>;
  refuse_foreign_text(lines, source);
  if (starts_like_multiline_lists(source)) return open_one<read_multiline_lists>;
  if (Opener* const open = source.extension() != "adjlist" ? bracketed_format(source) : nullptr) return open;
  if (starts_like_blocks(source)) return open_many<next_block>;
  return starts_like_tgf(source) ? open_one<read_tgf> : nullptr;
}

Opener* format_by_extension(const Fields& lines, Source& source) {
  const std::string& extension = source.extension();
  const Fields words = words_of(lines.empty() ? "" : lines[0].substr(0, 1000));
  if (extension == "adjlist") return open_one<read_adjacency_lists>;
  if (extension == "tgf") return open_one<read_tgf>;
  if (is_one_of(extension, {"graph", "metis", "chaco"}) && starts_like_metis(source)) return open_one<read_metis>;
  if (extension == "mtx" && words.size() == 3 && words[0] == words[1] && is_count(words[0]))
    return open_one<read_matrix_market>;
  const bool has_numbers = !lines.empty() && all_of(lines, [](std::string_view line) { return is_digit(line[0]); });
  for (const Format& format : known_formats) {
    if (!has_numbers && has(words_of(format.extensions), extension)) return format.open;
  }
  // A table with a header, or of two columns, is no SIF whatever it is called.
  const auto is_pair = [](std::string_view line) { return words_of(line.substr(0, 1000)).size() == 2; };
  if (extension == "sif" && !(name_the_ends(words) && none_of(lines[0], is_digit)) && none_of(lines, is_pair))
    return open_one<read_sif>;
  const auto is_section = [](std::string_view line) { return line[0] == '*'; };
  return is_one_of(extension, {"net", "paj"}) && any_of(lines, is_section) ? open_many<next_pajek> : open_table;
}

/// The formats of a table also say how to read a sheet, an array, or lists in brackets.
Opener* format_as_told(Source& source) {
  const std::string& name = source.options().format;
  const auto* const told =
      std::ranges::find_if(known_formats, [&](const Format& format) { return has(words_of(format.names), name); });
  if (told == std::end(known_formats)) source.refuse("{} is not a format", cited(name));
  const bool lists = name == "adjlist";
  const bool is_form = lists || told->open == open_table;
  if (source.content() == Content::workbook && (is_form || name == "xlsx")) return open_workbook;
  if (source.content() == Content::workbook) source.refuse("this is a workbook, not {}", name);
  if (source.content() != Content::text && (told->open == open_table || told->open == open_arrays)) return open_arrays;
  if (source.content() != Content::text) source.refuse("this is a file of arrays, not {}", name);
  if (lists && starts_like_multiline_lists(source)) return open_one<read_multiline_lists>;
  if (Opener* const open = is_form && source.extension() != "adjlist" ? bracketed_format(source) : nullptr) return open;
  return (lists || name == "matrix") && starts_like_blocks(source) ? open_many<next_block> : told->open;
}

}  // namespace

void refuse_foreign_binary(std::string_view head, std::string_view extension, const Place& file) {
  for (const Foreign& foreign : foreign_binaries) {
    if (head.starts_with(foreign.start)) refuse_foreign(foreign, file);
  }
  if ((head.size() > 2 && head[0] == '\x80' && head[1] >= 2 && head[1] <= 5) || head.starts_with("ccopy_reg\n") ||
      is_one_of(extension, {"pkl", "pickle", "gpickle"})) {
    file.refuse(
        "this is a Python pickle, which is never loaded, since that could run any code; load it in Python, and save it "
        "with networkx.write_graphml or numpy.save");
  }
}

Opener* recognise(Source& source) {
  if (source.content() == Content::data_set) return open_data_set;
  if (!source.options().format.empty()) return format_as_told(source);
  if (source.content() != Content::text) return source.content() == Content::workbook ? open_workbook : open_arrays;
  if (source.head().starts_with(edge_list_banner)) return open_table;
  const Fields lines = first_lines(source.head());
  Opener* const open = format_by_content(lines, source);
  return open != nullptr ? open : format_by_extension(lines, source);
}

std::optional<Draft> metis_by_its_rules(std::string_view text, const Source& source) {
  const ReadOptions& options = source.options();
  const Fields top = first_lines(text, 1);
  std::string_view header = top.empty() ? "" : top[0];
  const std::optional<std::uint64_t> size = count_in(take_word(header));
  if (!size || !options.format.empty() || !options.source.empty() || options.header ||
      std::cmp_greater(*size, std::ranges::count(text, '\n')))
    return std::nullopt;
  MemberDraft tried;
  tried.attempt([&] { tried.draft = read_metis_text(text, source, true); });
  if (!tried.draft || tried.draft->edges.empty() || !are_symmetric_lists(tried.draft->edges)) return std::nullopt;
  const Draft& draft = *tried.draft;
  bool two_on_each_line = draft.edges.size() == 2 * draft.vertex_count && !draft.account.weighted;
  for (std::size_t i = 0; two_on_each_line && i < draft.edges.size(); ++i)
    two_on_each_line = draft.edges[i].first == i / 2;
  if (!two_on_each_line) return std::move(tried.draft);
  if (draft.vertex_count == 3) return std::nullopt;  // a triangle either way
  source.refuse("this is valid both as METIS and as an edge list; give --format metis or --format edgelist");
}

}  // namespace formats

std::vector<std::string> input_formats() {
  std::vector<std::string> names;
  for (const formats::Format& format : formats::known_formats) {
    for (const std::string_view name : words_of(format.names)) names.emplace_back(name);
  }
  return names;
}

}  // namespace dhom::detail
