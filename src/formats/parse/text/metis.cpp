// The graph file of the METIS manual: "n m [format [weights per vertex]]", and then a line for each vertex.
#include <algorithm>

#include "formats/readers.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {
namespace {

struct MetisHeader {
  std::uint64_t vertices = 0;
  std::uint64_t edges = 0;
  std::uint64_t leading_numbers = 0;  ///< a vertex's size and weights, ahead of its neighbours
  bool edge_weights = false;
};

std::optional<MetisHeader> header_in(std::string_view line) {
  std::vector<std::uint64_t> numbers;
  for (auto word = take_word(line); !word.empty(); word = take_word(line)) {
    const auto number = count_in(word);
    if (!number || numbers.size() == 4) return std::nullopt;
    numbers.push_back(*number);
  }
  if (numbers.size() < 2) return std::nullopt;
  numbers.resize(4);
  const std::uint64_t format = numbers[2];
  if (format > 111 || format % 10 > 1 || format / 10 % 10 > 1) return std::nullopt;
  const std::uint64_t weights = format / 10 % 10 == 1 ? std::max<std::uint64_t>(numbers[3], 1) : 0;
  return MetisHeader{numbers[0], numbers[1], format / 100 + weights, format % 10 == 1};
}

class MetisReader {
 public:
  MetisReader(std::string_view text, const Source& source)
      : text_(text), place_(source.at(0)), options_(source.options()) {}

  std::optional<MetisHeader> read_header() {
    std::optional<std::string_view> line = next_line();
    while (line && line->empty()) line = next_line();
    return line ? header_in(*line) : std::nullopt;
  }

  /// If `strict`, the last vertices' lines must be there even when they are empty.
  Draft read_body(const MetisHeader& header, bool strict) {
    const Place header_place = place_;
    Draft draft{{"METIS"}, checked_vertex_count(header.vertices, place_)};
    draft.account.lists_both_ends = true;
    draft.account.weighted = header.edge_weights || header.leading_numbers > 0;
    if (header.leading_numbers > 0) draft.account.drop_quietly("the weights of the vertices");
    Vertex v = 0;
    while (const auto line = next_line()) {
      if (v == header.vertices && line->empty()) continue;
      if (v == header.vertices) place_.refuse("more lines than the {} vertices of the METIS header", header.vertices);
      read_vertex(*line, v++, header, draft);
    }
    const std::uint64_t ends = draft.edges.size();
    if (v < header.vertices && (strict || ends != 2 * header.edges)) {
      place_.refuse("the file is cut short: it has lines for {} of the {} vertices in its METIS header", v,
                    header.vertices);
    }
    if (ends % 2 != 0 || ends / 2 != header.edges) {
      header_place.refuse("the METIS header gives {}, but the lines name {}, where each edge has two",
                          counted(header.edges, "edge"), counted(ends, "neighbour"));
    }
    draft.number_from_one(header_place);
    check_symmetry(draft.edges);
    return draft;
  }

  [[nodiscard]] const Place& place() const { return place_; }

 private:
  std::optional<std::string_view> next_line() {
    while (!text_.empty()) {
      ++place_.line;
      const std::string_view line = trimmed(take_line(text_));
      if (!line.starts_with('%') && !line.starts_with('#')) return line;
    }
    return std::nullopt;
  }

  double take_weight(std::string_view& line) const {
    const auto weight = real_number(take_word(line));
    if (!weight) place_.refuse("a weight that the METIS header promises is missing");
    return *weight;
  }

  void read_vertex(std::string_view line, Vertex v, const MetisHeader& header, Draft& draft) const {
    for (std::uint64_t i = 0; i < header.leading_numbers; ++i) take_weight(line);
    std::vector<std::pair<Vertex, double>> neighbours;
    for (auto word = take_word(line); !word.empty(); word = take_word(line)) {
      const Vertex w = vertex_from_one(word, header.vertices, place_);
      neighbours.emplace_back(w, header.edge_weights ? take_weight(line) : no_weight);
    }
    std::ranges::sort(neighbours, {}, &std::pair<Vertex, double>::first);
    for (const auto& [w, weight] : neighbours) {
      draft.edges.push_back({v, w});
      draft.weigh_last_edge(weight, place_.line, options_);
    }
  }

  void check_symmetry(const std::vector<Edge>& arcs) const {
    for (const auto [u, v] : arcs) {
      if (std::ranges::binary_search(arcs, Edge{v, u})) continue;
      Place{place_.file}.refuse("in METIS, vertex {0} lists {1}, but {1} does not list {0}", u + 1, v + 1);
    }
  }

  std::string_view text_;
  Place place_;
  const ReadOptions& options_;
};

}  // namespace

bool starts_like_metis(std::string_view head, const Source& source) {
  return MetisReader(head, source).read_header().has_value();
}

InputGraph read_metis(Source& source) {
  const std::string text = source.rest();
  MetisReader reader(text, source);
  const auto header = reader.read_header();
  if (!header) reader.place().refuse("a METIS file starts with the numbers of vertices and edges");
  try {
    return reader.read_body(*header, false).finish(source);
  } catch (const Error& error) {
    if (!source.options().format.empty()) throw;
    fail(error.status(), "{} (for an edge list, give --format edgelist)", error.what());
  }
}

std::optional<Draft> read_if_metis(std::string_view text, const Source& source) {
  const ReadOptions& options = source.options();
  MetisReader reader(text, source);
  const auto header = reader.read_header();
  if (!header || header->edges == 0 || !options.format.empty() || !options.source.empty() || options.header ||
      header->vertices > static_cast<std::uint64_t>(std::ranges::count(text, '\n'))) {
    return std::nullopt;
  }
  const Place header_place = reader.place();
  std::optional<Draft> draft;
  try {
    draft = reader.read_body(*header, true);
  } catch (const Error&) {
    return std::nullopt;
  }
  const std::vector<Edge>& arcs = draft->edges;
  const auto is_loop = [](Edge arc) { return arc.first == arc.second; };
  if (std::ranges::any_of(arcs, is_loop) || std::ranges::adjacent_find(arcs) != arcs.end()) return std::nullopt;
  bool two_on_each_line = arcs.size() == 2 * header->vertices && !draft->account.weighted;
  for (std::size_t i = 0; two_on_each_line && i < arcs.size(); ++i) two_on_each_line = arcs[i].first == i / 2;
  if (!two_on_each_line) return draft;
  if (header->vertices == 3) return std::nullopt;  // a triangle either way
  header_place.refuse("this is valid both as METIS and as an edge list; give --format metis or --format edgelist");
}

}  // namespace dhom::detail::formats
