#include "export/writers.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "export/attributed.hpp"
#include "formats/infer/rules.hpp"
#include "formats/limits.hpp"
#include "support/error.hpp"
#include "support/escape.hpp"
#include "support/words.hpp"

#ifdef DHOM_WITH_HDF5
#include "store/hdf5.hpp"
#endif

namespace dhom::detail::formats {
namespace {

std::string in_quotes(std::string_view label) {
  std::string text = "\"";
  for (const char c : label) text.append(c == '"' ? 2 : 1, c);
  return text + '"';
}

std::string edge_list_field(const std::string& label) {
  const bool plain = !label.empty() && trimmed(label) == label && !label.starts_with("\uFEFF") &&
                     label.find_first_of(" \t\r\n\f\v\x1A\"',;|#%({") == std::string::npos;
  return plain ? label : in_quotes(label);
}

std::string table_field(const std::string& label) {
  const std::string field = csv_field(label);
  return field.starts_with('"') || edge_list_field(field) == field ? field : in_quotes(field);
}

/// A loop at each label in turn, as the reader of tables would see it. Empty if that would refuse the labels.
template <class Field>
Draft read_back(const Labels& labels, char separator, Field field) {
  static const Source nowhere({}, held_bytes("", "", 0), {});
  Draft draft(nowhere, {});
  try {
    for (const std::string& label : labels.names) {
      const std::string spelling = field(label);
      const Vertex v = draft.names.add(split_line(spelling, separator)[0], {});
      draft.edges.push_back({v, v});
    }
    draft.take_names();
  } catch (const Error&) {
    return {nowhere, {}};
  }
  // An edge list has a banner, which vouches for its spellings.
  if (separator != ' ') merge_invisible_differences(draft);
  return draft;
}

void refuse_merged_labels(const Labels& labels, const Draft& read, std::string_view format) {
  std::vector<Vertex> first_label(read.vertex_count, no_vertex);
  for (Vertex v = 0; v < read.edges.size(); ++v) {
    const Vertex earlier = std::exchange(first_label[read.edges[v].first], v);
    if (earlier == no_vertex) continue;
    fail(ExitStatus::bad_input,
         "the labels {} and {} would be read back from {} as one vertex; GraphML (.graphml) and HDF5 (.h5) keep them "
         "apart",
         cited(labels.names[earlier]), cited(labels.names[v]), format);
  }
}

/// An isolated vertex is written as a loop, which declares it and adds no edge.
template <class Field>
void write_pairs(Sink& sink, const Graph& graph, const Labels& labels, char separator, Field field) {
  if (graph.vertex_count() == 0) fail(ExitStatus::bad_input, "an edge list cannot hold the graph with no vertex");
  const auto spelling = [&](Vertex v) { return labels.names.empty() ? labels[v] : field(labels.names[v]); };
  for (Vertex u = 0; u < graph.vertex_count(); ++u) {
    const std::string first = spelling(u);
    if (graph.degree(u) == 0) sink.write(first, separator, first, '\n');
    for (const Vertex v : graph.neighbours(u)) {
      if (u < v) sink.write(first, separator, spelling(v), '\n');
    }
  }
}

/// Packs bits six to a character, as graph6 and sparse6 do.
class SixBits {
 public:
  explicit SixBits(Sink& sink) : sink_(sink) {}

  void put(std::uint64_t value, std::uint64_t width) {
    while (width-- > 0) {
      bits_ = bits_ << 1 | (value >> width & 1U);
      if (++count_ < 6) continue;
      sink_.write(static_cast<char>(63 + bits_));
      bits_ = count_ = 0;
    }
  }
  void put_vertex_count(std::uint64_t n) {
    if (n <= 62) return put(n, 6);
    const std::uint64_t marks = n <= 258'047 ? 1 : 2;
    put(~std::uint64_t{0}, 6 * marks);
    put(n, 18 * marks);
  }
  [[nodiscard]] std::uint64_t padding() const { return (6 - count_) % 6; }

 private:
  Sink& sink_;
  std::uint64_t bits_ = 0;
  std::uint64_t count_ = 0;
};

}  // namespace

#ifdef DHOM_WITH_HDF5
void write_hdf5(const std::string& path, const Graph& graph, const Labels& labels) {
  std::vector<Vertex> ends;
  ends.reserve(2 * graph.edge_count());
  for (const auto [u, v] : graph.edges()) ends.insert(ends.end(), {u, v});
  auto file = hdf5::File::create(path);
  file.set_attribute<std::int64_t>("vertex_count", graph.vertex_count());
  file.write("edges", ends, "Each edge once, as the indices of its two vertices, from 0 to vertex_count - 1", 2);
  if (!labels.names.empty()) {
    file.write_strings("labels", labels.names, "The label of each vertex");
  } else if (!labels.numbers.empty()) {
    file.write("labels", labels.numbers, "The label of each vertex");
  }
  file.close();
}
#else
void write_hdf5(const std::string& path, const Graph& /*graph*/, const Labels& /*labels*/) {
  fail(ExitStatus::bad_input, "{}: this build of dhom leaves out HDF5; choose another format", path);
}
#endif

void write_edge_list(Sink& sink, const Graph& graph, const Labels& labels) {
  refuse_merged_labels(labels, read_back(labels, ' ', edge_list_field), "an edge list");
  sink.write(fmt::format("{}: {}, {}\n", edge_list_banner, counted(graph.vertex_count(), "vertex", "vertices"),
                         counted(graph.edge_count(), "edge")));
  write_pairs(sink, graph, labels, ' ', edge_list_field);
}

void write_csv(Sink& sink, const Graph& graph, const Labels& labels) {
  refuse_merged_labels(labels, read_back(labels, ',', table_field), "CSV");
  sink.write("source,target\n");
  write_pairs(sink, graph, labels, ',', table_field);
}

void write_graph6(Sink& sink, const Graph& graph, const Labels& /*labels*/) {
  const std::uint64_t n = graph.vertex_count();
  if (n * (n - 1) / 12 + 16 > limits::line_bytes) {
    fail(ExitStatus::too_large, "graph6 takes {} MiB for {} vertices; write sparse6 (.s6)", n * n / 12 >> 20, n);
  }
  SixBits bits(sink);
  bits.put_vertex_count(n);
  for (Vertex j = 1; j < n; ++j) {
    auto next = graph.neighbours(j).begin();
    for (Vertex i = 0; i < j; ++i) {
      const bool adjacent = next != graph.neighbours(j).end() && *next == i;
      bits.put(adjacent ? 1 : 0, 1);
      if (adjacent) ++next;
    }
  }
  bits.put(0, bits.padding());
  sink.write('\n');
}

void write_sparse6(Sink& sink, const Graph& graph, const Labels& /*labels*/) {
  const std::uint64_t n = graph.vertex_count();
  const std::uint64_t width = n == 0 ? 0 : static_cast<unsigned>(std::bit_width(n - 1));
  const std::uint64_t step = std::uint64_t{1} << width;  // the bit that moves on to the next vertex
  sink.write(':');
  SixBits bits(sink);
  bits.put_vertex_count(n);
  Vertex current = 0;
  for (Vertex v = 0; v < n; ++v) {
    for (const Vertex u : graph.neighbours(v)) {
      if (u > v) break;
      if (v > current + 1) bits.put(step | v, width + 1);
      bits.put(v == current + 1 ? step | u : u, width + 1);
      current = v;
    }
  }
  // Padding with ones alone would then read as a loop at the last vertex.
  if (n == step && current + 2 == n && bits.padding() > width) bits.put(0, 1);
  bits.put(~std::uint64_t{0}, bits.padding());
  sink.write('\n');
}

void write_matrix_market(Sink& sink, const Graph& graph, const Labels& /*labels*/) {
  sink.write("%%MatrixMarket matrix coordinate pattern symmetric\n");
  sink.write(fmt::format("{0} {0} {1}\n", graph.vertex_count(), graph.edge_count()));
  for (const auto [u, v] : graph.edges()) sink.write(std::to_string(v + 1), ' ', std::to_string(u + 1), '\n');
}

void write_graphml(Sink& sink, const Graph& graph, const Labels& labels) {
  sink.write(graphml_head, "  <graph edgedefault=\"undirected\">\n");
  for (Vertex v = 0; v < graph.vertex_count(); ++v) sink.write("    <node id=\"", xml_text(labels[v]), "\"/>\n");
  for (const auto [u, v] : graph.edges()) {
    sink.write("    <edge source=\"", xml_text(labels[u]), "\" target=\"", xml_text(labels[v]), "\"/>\n");
  }
  sink.write("  </graph>\n</graphml>\n");
}

}  // namespace dhom::detail::formats
