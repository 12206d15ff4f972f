#include "formats/infer/foreign.hpp"

#include <algorithm>
#include <array>

#include "support/words.hpp"

namespace dhom::detail::formats {
namespace {

using namespace std::string_view_literals;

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

std::optional<Foreign> foreign_by_shape(std::span<const std::string_view> lines, std::string_view extension) {
  const std::string first = lower_case(lines[0].substr(0, 200));
  const auto words = words_of(first);
  const auto has_line = [&](std::string_view start) {
    return std::ranges::any_of(lines, [&](std::string_view line) { return line.starts_with(start); });
  };
  if (is_one_of(words[0], {"dl", "dl,"}) &&
      (words.size() == 1 || is_one_of(words[1].substr(0, 2), {"n", "n=", "nr"}))) {
    return Foreign{"", "UCINET's DL", from_gephi};
  }
  if (is_harwell_boeing(lines)) {
    return Foreign{"", "a Harwell-Boeing matrix", "read it with scipy.io.hb_read, and save it with mmwrite"};
  }
  if (has_line("EDGE_WEIGHT_TYPE") || has_line("EDGE_DATA_FORMAT")) return Foreign{"", "TSPLIB", "save an edge list"};
  if (is_one_of(first, {"off", "ply"}) || (extension == "obj" && has_line("v "))) {
    return Foreign{
        "", "a mesh",
        "save its edges, such as trimesh's edges_unique, as an edge list; persist takes the points of OFF and PLY"};
  }
  if (words.size() == 2 && is_one_of(lines[0].substr(words[0].size() + 1), {"TD", "TB", "LR", "RL", "BT"}) &&
      is_one_of(words[0], {"graph", "flowchart"})) {
    return Foreign{"", "a Mermaid diagram", "write it as DOT, or as an edge list"};
  }
  if (is_one_of(extension, {"yaml", "yml"})) return Foreign{"", "YAML", "load it, and save it as JSON"};
  return std::nullopt;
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

void refuse_foreign_text(std::span<const std::string_view> lines, std::string_view extension, const Place& file) {
  const std::string first = lower_case(lines[0].substr(0, 40));
  for (const Foreign& foreign : foreign_texts) {
    if (first.starts_with(foreign.start)) refuse_foreign(foreign, file);
  }
  if (const auto foreign = foreign_by_shape(lines, extension)) refuse_foreign(*foreign, file);
}

}  // namespace dhom::detail::formats
