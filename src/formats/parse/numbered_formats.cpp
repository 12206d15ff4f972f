// Formats that declare their counts, and number their vertices: Matrix Market, DIMACS, METIS, Julia's LG and flagser's.
#include <cmath>

#include "formats/limits.hpp"
#include "formats/readers.hpp"

namespace dhom::detail::formats {
namespace {

/// Empty unless all the words are counts.
std::vector<std::uint64_t> counts_in(std::string_view line) {
  std::vector<std::uint64_t> counts;
  for (const std::string_view word : words_of(line.substr(0, 200))) {
    if (!is_count(word)) return {};
    counts.push_back(count_in(word).value_or(0));
  }
  return counts;
}

[[noreturn]] void refuse_edge_count(std::string_view header, std::uint64_t given, std::uint64_t found,
                                    const Place& place) {
  place.refuse("the {} gives {}, but there are {}{}", header, counted(given, "edge"), found,
               found < given ? ": the file is cut short" : "");
}

/// The Matrix Market exchange format (Boisvert, Pozo and Remington). An entry that is not zero is an edge.
struct MatrixBanner {
  bool is_array = false;
  std::size_t values = 0;  ///< for each entry
  std::string symmetry = "general";

  /// Its weight, which for a complex number is its modulus.
  double take_value(std::string_view& line, const Place& place) const {
    double weight = 1;
    for (std::size_t i = 0; i < values; ++i) {
      const std::string_view word = take_word(line);
      const std::optional<double> value = numeric_value(word);
      if (word.empty()) place.refuse("the line is cut short: its value is missing");
      if (!value) place.refuse("{} is not a number", cited(word));
      weight = i == 0 ? *value : std::hypot(weight, *value);
    }
    return weight;
  }
};

/// Among the comments at the top. Network Repository often drops one of its two percent signs.
std::optional<MatrixBanner> matrix_banner_of(Source& source) {
  std::string_view head = source.head();
  for (Place place = source.at(1); !head.empty(); ++place.line) {
    const std::string_view line = trimmed(take_line(head));
    if (!line.empty() && !is_comment_mark(line[0])) break;
    const std::string text = lower_case(line.substr(std::min(line.find_first_not_of("% "), line.size())));
    if (!text.starts_with("matrixmarket")) continue;
    const auto words = words_of(text);
    if (words.size() < 4 || words[1] != "matrix" || !is_one_of(words[2], {"coordinate", "array"}) ||
        !is_one_of(words[3], {"pattern", "real", "double", "integer", "unsigned-integer", "complex"}) ||
        (words.size() > 4 && !is_one_of(words[4], {"general", "symmetric", "skew-symmetric", "hermitian"})) ||
        (words[2] == "array" && words[3] == "pattern")) {
      place.refuse("{} is not the banner of a Matrix Market matrix", cited(line));
    }
    const std::size_t values = (words[3] == "pattern" ? 0U : 1U) + (words[3] == "complex" ? 1U : 0U);
    return MatrixBanner{words[2] == "array", values, std::string(words.size() > 4 ? words[4] : "general")};
  }
  return std::nullopt;
}

/// An array goes down each column. It stores only the lower triangle of a symmetric matrix, from `skip` below the
/// diagonal.
void place_array_entries(const std::vector<std::uint64_t>& positions, bool is_whole_square, std::uint64_t skip,
                         Draft& draft) {
  const auto first_row = [&](std::uint64_t column) { return is_whole_square ? 0 : column + skip; };
  for (std::uint64_t at = 0, column = 0, start = 0; at < positions.size(); ++at) {
    while (positions[at] >= start + draft.vertex_count - first_row(column))
      start += draft.vertex_count - first_row(column++);
    draft.edges[at] = {static_cast<Vertex>(first_row(column) + positions[at] - start), static_cast<Vertex>(column)};
  }
}

/// The text formats of the DIMACS challenges: "p KIND n m", then "e u v" for an edge or "a u v weight" for an arc.
/// The PACE challenges use the same problem line, and leave out the letter before an edge.
struct Problem {
  std::uint64_t vertices;
  std::uint64_t edges;
  bool lists_an_order = false;  ///< of the vertices, one on each line
};

std::optional<Problem> problem_in(std::string_view line) {
  const auto words = words_of(line.substr(0, 200));
  // PACE 2024 gives the sizes of two sides, and perhaps a cutwidth.
  if (words.size() >= 5 && words[0] == "p" && words[1] == "ocr" && count_in(words[2]) && count_in(words[3])) {
    const auto side = [&](std::size_t at) { return std::min(count_in(words[at]).value_or(0), limits::vertices + 1); };
    return Problem{side(2) + side(3), count_in(words[4]).value_or(0), words.size() > 5};
  }
  if (words.size() != 4 || words[0] != "p" || real_number(words[1])) return std::nullopt;
  const auto vertices = count_in(words[2]);
  const auto edges = count_in(words[3]);
  if (!vertices || !edges || words[1] == "cnf") return std::nullopt;
  return Problem{*vertices, *edges};
}

bool is_dimacs_comment(std::string_view kind) { return kind.empty() || kind[0] == 'c' || is_comment_mark(kind[0]); }

/// The graph file of the METIS manual: "n m [format [weights per vertex]]", and then a line for each vertex.
struct MetisLines {
  std::optional<std::string_view> next() {
    while (!text.empty()) {
      ++place.line;
      const std::string_view line = trimmed(take_line(text));
      if (line.empty() || !is_comment_mark(line[0])) return line;
    }
    return std::nullopt;
  }

  /// Its four numbers, or none if it is no header.
  std::vector<std::uint64_t> header() {
    std::optional<std::string_view> line = next();
    while (line && line->empty()) line = next();
    std::vector<std::uint64_t> numbers = counts_in(line.value_or(""));
    if (numbers.size() < 2 || numbers.size() > 4) return {};
    numbers.resize(4);
    return numbers[2] > 111 || numbers[2] % 10 > 1 || numbers[2] / 10 % 10 > 1 ? std::vector<std::uint64_t>() : numbers;
  }

  double take_weight(std::string_view& line) const {
    const auto weight = real_number(take_word(line));
    if (!weight) place.refuse("a weight that the METIS header promises is missing");
    return *weight;
  }

  std::string_view text;
  Place place;
};

/// The LG format of Graphs.jl and LightGraphs.jl: for each graph, the line "VERTICES,EDGES,u,NAME,…" (d if it is
/// directed), and then a line for each edge. SimpleWeightedGraphs.jl puts its type first, and a weight after an edge.
struct JuliaHeader {
  std::uint64_t vertices;
  std::uint64_t edges;
  bool directed;
  std::string name;
};

std::optional<JuliaHeader> julia_header_in(std::string_view line) {
  if (line.find_first_of("ud") == std::string_view::npos) return std::nullopt;
  const Row row = split_line(line.substr(0, 1000), ',');
  const std::size_t first = row[0].ends_with("Graph") ? 1 : 0;
  const auto vertices = count_in(row[first]);
  const auto edges = count_in(row[first + 1]);
  if (!vertices || !edges || !is_one_of(row[first + 2], {"u", "d"})) return std::nullopt;
  return JuliaHeader{*vertices, *edges, row[first + 2] == "d", std::string(row[first + 3])};
}

}  // namespace

bool starts_like_matrix_market(Source& source) { return matrix_banner_of(source).has_value(); }

Draft read_matrix_market(Source& source) {
  const MatrixBanner banner = matrix_banner_of(source).value_or(MatrixBanner{});
  const std::vector<std::uint64_t> sizes = counts_in(source.next_content().value_or(""));
  const Place top = source.here();
  if (sizes.size() != (banner.is_array ? 2 : 3))
    top.refuse("expected the numbers of rows{}", banner.is_array ? " and columns" : ", columns and entries");
  const std::uint64_t rows = checked_vertex_count(sizes[0], top);
  const std::uint64_t columns = checked_vertex_count(sizes[1], top);
  const bool is_general = banner.symmetry == "general";
  if (rows != columns && (!is_general || banner.is_array))
    top.refuse("a {} x {} matrix is not square, so it is no adjacency matrix", rows, columns);
  const std::uint64_t first_column = rows == columns ? 0 : rows;
  Draft draft(source, {"Matrix Market"}, checked_vertex_count(first_column + columns, top));
  draft.account.lists_both_ends = is_general;
  draft.account.form = banner.is_array ? Account::Form::dense_matrix : Account::Form::sparse_matrix;
  // A skew-symmetric array has no diagonal, but some versions of SciPy store one.
  const std::uint64_t most = !banner.is_array ? sizes[2] : is_general ? rows * rows : rows * (rows + 1) / 2;
  const std::uint64_t entries = most - (banner.is_array && banner.symmetry == "skew-symmetric" ? rows : 0);

  std::uint64_t count = 0;
  std::vector<std::uint64_t> positions;  // of an array's edges among its entries
  for (; auto line = source.next_content(); ++count) {
    const Place place = source.here();
    if (count == most) place.refuse("more entries than the {} that the header gives", entries);
    Edge edge{};
    if (!banner.is_array)
      edge = {vertex_from_one(take_word(*line), rows, place),
              static_cast<Vertex>(first_column + vertex_from_one(take_word(*line), columns, place))};
    const double value = banner.take_value(*line, place);
    const std::string_view extra = take_word(*line);  // a weight, in spite of the banner
    if (banner.is_array && !extra.empty()) place.refuse("an array has one entry on each line");
    if (banner.is_array && value == 0) continue;
    if (banner.is_array) positions.push_back(count);
    banner.values > 0 ? draft.add_entry(edge, value, place)
                      : draft.add_edge(edge, numeric_value(extra).value_or(no_weight), place.line);
    if (banner.values > 0 && !extra.empty()) draft.account.drop_quietly("what follows the values");
  }
  if (count > entries && count < most) source.here().refuse("more entries than the {} that the header gives", entries);
  if (count < entries)
    source.here().refuse("the file is cut short: it has {} of the {} entries that its header gives", count, entries);
  place_array_entries(positions, is_general, count < most ? 1 : 0, draft);
  draft.number_from_one(top);
  if (rows == columns) return draft;
  draft.account.remarks.emplace_back("not square, so bipartite: the labels are L for rows and R for columns");
  draft.number_sides(rows);
  return draft;
}

bool starts_like_dimacs(Source& source) {
  for (std::string_view head = source.head(); !head.empty();) {
    const std::string_view line = trimmed(take_line(head));
    if (!is_dimacs_comment(line)) return problem_in(line).has_value();
  }
  return false;
}

Draft read_dimacs(Source& source) {
  auto line = source.next_content();
  while (line && is_dimacs_comment(*line)) line = source.next_content();
  if (!line) source.refuse("DIMACS's problem line, \"p edge VERTICES EDGES\", is missing");
  const Place top = source.here();
  const std::optional<Problem> problem = problem_in(*line);
  if (!problem) top.refuse("expected DIMACS's problem line, \"p edge VERTICES EDGES\"");
  Draft draft(source, {"DIMACS"}, checked_vertex_count(problem->vertices, top));
  while ((line = source.next_content())) {
    std::string_view rest = *line;
    const std::string_view kind = take_word(rest);
    if (is_dimacs_comment(kind) || (problem->lists_an_order && rest.empty())) continue;
    if (kind == "e" || kind == "a" || is_count(kind)) {
      if (is_count(kind)) rest = *line;
      const Edge edge = draft.take_ends(rest, source.here());
      draft.add_edge(edge, take_word(rest), source.here());
      draft.account.directed = draft.account.directed || kind == "a";
    } else if (is_one_of(kind, {"n", "d", "v", "x"})) {
      draft.account.drop_quietly("the data on the vertices, and the parameters");
    } else {
      source.here().refuse("a line of a DIMACS graph cannot start with {}", cited(kind));
    }
  }
  draft.number_from_one(top);
  const std::uint64_t lines = draft.edges.size();
  if (problem->edges == lines) return draft;
  // Published files count an edge once or twice, whether they list it once or twice.
  const std::uint64_t edges = Graph::from_edges(static_cast<Vertex>(draft.vertex_count), draft.edges).edge_count();
  if (problem->edges != edges && problem->edges != 2 * edges)
    refuse_edge_count("problem line", problem->edges, lines, top);
  if (problem->edges > lines) draft.account.doubt("the problem line counts each edge twice, or half the file is lost");
  return draft;
}

bool starts_like_metis(Source& source) { return !MetisLines{source.head()}.header().empty(); }

Draft read_metis_text(std::string_view text, const Source& source, bool is_complete) {
  MetisLines lines{text, source.at(0)};
  const Place& place = lines.place;
  const std::vector<std::uint64_t> header = lines.header();
  if (header.empty()) place.refuse("a METIS file starts with the numbers of vertices and edges");
  const Place top = place;
  // A vertex's size and weights are ahead of its neighbours.
  const std::uint64_t leading =
      header[2] / 100 + (header[2] / 10 % 10 == 1 ? std::max<std::uint64_t>(header[3], 1) : 0);
  Draft draft(source, {.format = "METIS", .weighted = header[2] > 0, .lists_both_ends = true},
              checked_vertex_count(header[0], top));
  if (leading > 0) draft.account.drop_quietly("the weights of the vertices");
  Vertex v = 0;
  while (auto line = lines.next()) {
    if (v == header[0] && line->empty()) continue;
    if (v == header[0]) place.refuse("more lines than the {} vertices of the METIS header", v);
    for (std::uint64_t i = 0; i < leading; ++i) lines.take_weight(*line);
    std::vector<std::pair<Vertex, double>> neighbours;
    for (auto word = take_word(*line); !word.empty(); word = take_word(*line)) {
      const Vertex w = vertex_from_one(word, header[0], place);
      neighbours.emplace_back(w, header[2] % 10 == 1 ? lines.take_weight(*line) : no_weight);
    }
    std::ranges::sort(neighbours, {}, &std::pair<Vertex, double>::first);
    for (const auto& [w, weight] : neighbours) draft.add_edge({v, w}, weight, place.line);
    ++v;
  }
  const std::uint64_t ends = draft.edges.size();
  if (v < header[0] && (is_complete || ends != 2 * header[1]))
    place.refuse("the file is cut short: it has lines for {} of the {} vertices in its METIS header", v, header[0]);
  if (ends % 2 != 0 || ends / 2 != header[1])
    top.refuse("the METIS header gives {}, but the lines name {}, where each edge has two", counted(header[1], "edge"),
               counted(ends, "neighbour"));
  draft.number_from_one(top);
  for (const auto [u, w] : draft.edges) {
    if (!std::ranges::binary_search(draft.edges, Edge{w, u}))
      source.refuse("in METIS, vertex {0} lists {1}, but {1} does not list {0}", u + 1, w + 1);
  }
  return draft;
}

Draft read_metis(Source& source) {
  const std::string text = source.rest();
  try {
    return read_metis_text(text, source, false);
  } catch (const Error& error) {
    if (!source.options().format.empty()) throw;
    fail(error.status(), "{} (for an edge list, give --format edgelist)", error.what());
  }
}

bool starts_like_julia(Source& source) {
  return any_of(first_lines(source.head(), 1), [](std::string_view line) { return julia_header_in(line).has_value(); });
}

void next_julia(Source& source, MemberDraft& member) {
  auto line = source.next_content();
  if (!line) return;
  const Place top = source.here();
  const std::optional<JuliaHeader> header = julia_header_in(*line);
  if (!header) top.refuse("expected the header of an LG file, as in \"5,4,u,graph\"");
  Draft& draft =
      member.draft.emplace(source, Account{.format = "Julia's LG", .directed = header->directed}, header->vertices);
  draft.name = header->name;
  const auto take_end = [&] {
    return vertex_from_one(take_field(*line), checked_vertex_count(draft.vertex_count, top), source.here());
  };
  while ((line = source.next_content()) && !julia_header_in(*line)) {
    member.attempt([&] {
      const Edge edge{take_end(), take_end()};
      draft.add_edge(edge, take_field(*line), source.here());
    });
  }
  if (line) source.put_back();
  member.attempt([&] {
    if (draft.edges.size() != header->edges) refuse_edge_count("header", header->edges, draft.edges.size(), top);
    draft.number_from_one(top);
  });
}

Draft read_flagser(Source& source) {
  Draft draft(source, {.format = "flagser", .directed = true});
  source.next_content();
  std::vector<double>& births = draft.attributes.emplace_back(VertexAttribute{"weight", {}}).values;
  for (const std::string_view word : words_of(source.next_content().value_or("")))
    births.push_back(weight_in(word, source.options(), source.here()));
  draft.vertex_count = births.size();
  if (std::ranges::count(births, 0.0) < std::ssize(births) && source.options().keeps_entries &&
      !source.options().keeps_attributes)
    draft.account.doubt(
        "its vertices have weights, but all were read as there from 0; --vertex-values weight makes them their births");
  if (!source.next_content().value_or("dim 1").starts_with("dim 1")) source.here().refuse("expected \"dim 1\"");
  while (auto line = source.next_content()) {
    const std::uint64_t u = count_in(take_word(*line)).value_or(no_vertex);
    const std::uint64_t v = count_in(take_word(*line)).value_or(no_vertex);
    if (std::max(u, v) >= births.size())
      source.here().refuse("expected two of the {} vertices, numbered from 0", births.size());
    draft.add_edge({static_cast<Vertex>(u), static_cast<Vertex>(v)}, take_word(*line), source.here());
  }
  return draft;
}

}  // namespace dhom::detail::formats
