// The LG format of Julia's Graphs.jl and LightGraphs.jl: for each graph, the line "VERTICES,EDGES,u,NAME,…" (d if it
// is directed), and then a line for each edge. SimpleWeightedGraphs.jl puts its type first, and a weight after an edge.
#include <algorithm>

#include "formats/parse/collection.hpp"
#include "formats/parse/rows.hpp"
#include "formats/parse/weights.hpp"
#include "formats/readers.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {
namespace {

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

class JuliaStream : public Collection {
 public:
  explicit JuliaStream(Source input) : Collection(std::move(input)) {
    header_ = julia_header_in(next_content_line(source()).value_or(""));
    if (!header_) source().here().refuse("expected the header of an LG file, as in \"5,4,u,graph\"");
  }

 private:
  std::optional<InputGraph> read_member() override {
    if (!header_) return std::nullopt;
    const JuliaHeader header = *std::exchange(header_, std::nullopt);
    const Place start = source().here();
    Draft draft{{"Julia's LG"}, header.vertices};
    draft.name = header.name;
    draft.account.directed = header.directed;
    std::optional<Error> fault;
    while (const auto line = next_content_line(source())) {
      if ((header_ = julia_header_in(*line))) break;
      try {
        if (!fault) add_edge(*line, draft);
      } catch (const Error& error) {
        fault = error;
      }
    }
    return member([&] {
      if (fault) throw Error(*fault);
      if (draft.edges.size() != header.edges) {
        start.refuse("the header gives {}, but there are {}{}", counted(header.edges, "edge"), draft.edges.size(),
                     draft.edges.size() < header.edges ? ": the file is cut short" : "");
      }
      draft.number_from_one(start);
      return std::move(draft).finish(source());
    });
  }

  bool has_more() override { return header_.has_value(); }

  void add_edge(std::string_view line, Draft& draft) {
    const auto take_field = [&] {
      const std::string_view field = line.substr(0, line.find(','));
      line.remove_prefix(std::min(line.size(), field.size() + 1));
      return trimmed(field);
    };
    const Place place = source().here();
    const Vertex count = checked_vertex_count(draft.vertex_count, place);
    draft.edges.push_back({vertex_from_one(take_field(), count, place), vertex_from_one(take_field(), count, place)});
    if (line.empty()) return;
    draft.account.weighted = true;
    draft.weigh_last_edge(weight_in(take_field(), source().options(), place), place.line, source().options());
  }

  std::optional<JuliaHeader> header_;  ///< of the next member
};

}  // namespace

bool is_julia_header(std::string_view line) { return julia_header_in(line).has_value(); }

std::unique_ptr<GraphStream> open_julia(Source source) { return std::make_unique<JuliaStream>(std::move(source)); }

}  // namespace dhom::detail::formats
