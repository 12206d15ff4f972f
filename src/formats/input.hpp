#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "graph/graph.hpp"
#include "graph/labels.hpp"

namespace dhom::detail {

namespace formats {
class ReadingHelper;
struct Account;
}  // namespace formats

/// Keeps the edges whose weight is at least `value`, or at most.
struct Threshold {
  double value = 0;
  bool above = true;
};

/// Whom a message is for: each face has its own spelling of the options.
struct Audience {
  enum class Kind { program, python_file, python_graph, python_filtration } kind = Kind::program;
  std::vector<std::string> columns;  ///< of an object in memory: how the caller would name each
};

/// The user's answers to what a file may leave ambiguous. Empty means "work it out".
struct ReadOptions {
  std::string format;
  std::optional<bool> header;
  std::string source;  ///< a column's name, or its number from 1
  std::string target;
  std::string dataset;
  std::string encoding;
  std::string weight;  ///< a column, like `source`, or an attribute's name
  std::optional<Threshold> threshold;
  std::optional<bool> bipartite;  ///< whether the two ends, or a matrix's rows and columns, are separate sets

  /// The file's bytes, for a caller that has read them already. The path then only names them.
  std::shared_ptr<const std::string> held;
  /// Without one, a file that must be read in another process is read in a child of this one.
  const formats::ReadingHelper* helper = nullptr;
  bool keeps_entries = false;          ///< asks for `InputGraph::entries`
  bool keeps_missing_weights = false;  ///< as NaN among those entries, for the caller to judge

  bool keeps_attributes = false;             ///< asks for `InputGraph::attributes`
  bool keeps_account = false;                ///< asks for `InputGraph::account`
  bool strict = false;                       ///< a doubt is an error
  std::optional<std::uint64_t> header_rows;  ///< above the data, titles included
  std::optional<std::uint64_t> last_line;    ///< of a table; what follows is left out
  std::string decimal;                       ///< "point" or "comma"; the other one then separates thousands
  std::string dates;                         ///< "day-first" or "month-first"
  Audience audience;

  [[nodiscard]] bool wants_weights() const { return threshold || keeps_entries || !weight.empty(); }
};

/// The edges as a file lists them: loops, repeats and both directions are still there.
///
/// The zeros of a dense matrix are no edges, and are left out. Any other zero is a weight like any other.
struct ListedEdges {
  std::vector<Edge> edges;
  std::vector<double> weights;       ///< of each edge, NaN only on request; empty if the file has none
  std::vector<std::uint64_t> lines;  ///< of each edge, from 1; 0 where the format has no lines
  std::string weight_name;           ///< of the column or attribute, if it has one
  bool is_matrix = false;

  /// Like "line 12", or "entry 7" where the format has no lines.
  [[nodiscard]] std::string place_of(std::size_t edge) const;
};

struct VertexAttribute {
  std::string name;
  std::vector<double> values;  ///< by vertex; NaN where it has none
};

/// One graph of a file, or the reason why a member of a collection could not be read.
struct InputGraph {
  std::string name;
  Graph graph;
  Labels labels;
  std::string how_read;  ///< one line: the format, the counts, and what was dropped
  std::string error;     ///< if not empty, names the file, the member's position and the cause; there is no graph
  std::vector<std::string> warnings;  ///< doubts about the reading, which the caller must pass on to the user
  std::shared_ptr<ListedEdges> entries;
  std::vector<VertexAttribute> attributes;  ///< those that are numbers
  std::string graph_class;                  ///< in a data set for classification
  std::shared_ptr<formats::Account> account;
};

/// The graphs of one file, in order. A collection is read as it is consumed, in memory that does not grow with it.
class GraphStream {
 public:
  virtual ~GraphStream() = default;
  /// Throws an Error if the file is damaged in a way that leaves no further member to read.
  virtual std::optional<InputGraph> next() = 0;
  /// Of the file so far, for showing progress.
  [[nodiscard]] virtual std::uint64_t bytes_read() const = 0;
};

/// The values that `ReadOptions::format` may take.
std::vector<std::string> input_formats();

/// The file's name less its folder, its extension and those of its packing; "stdin" for "-".
std::string input_name(const std::string& path);

/// `path` may be "-" for standard input, or the folder of a data set. The stream yields at least one member, or throws.
std::unique_ptr<GraphStream> open_graphs(const std::string& path, const ReadOptions& options);

/// The graph of a file that must hold exactly one.
InputGraph read_graph(const std::string& path, const ReadOptions& options);

}  // namespace dhom::detail
