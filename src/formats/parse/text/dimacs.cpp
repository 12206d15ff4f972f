// The text formats of the DIMACS challenges: "p KIND n m", then "e u v" for an edge or "a u v weight" for an arc.
// The PACE challenges use the same problem line, and leave out the letter before an edge.
#include <algorithm>

#include "formats/limits.hpp"
#include "formats/parse/weights.hpp"
#include "formats/readers.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {
namespace {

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

bool is_comment(std::string_view kind) { return kind.empty() || kind[0] == 'c' || kind[0] == '%' || kind[0] == '#'; }

}  // namespace

bool starts_like_dimacs(std::string_view head) {
  while (!head.empty()) {
    const std::string_view line = take_line(head);
    std::string_view rest = line;
    if (!is_comment(take_word(rest))) return problem_in(line).has_value();
  }
  return false;
}

InputGraph read_dimacs(Source& source) {
  Draft draft{{"DIMACS"}};
  std::optional<Problem> problem;
  Place problem_place;
  while (const auto line = source.next_line()) {
    std::string_view rest = *line;
    const std::string_view kind = take_word(rest);
    const Place place = source.here();
    if (is_comment(kind)) continue;
    if (!problem) {
      problem = problem_in(*line);
      if (!problem) place.refuse("expected DIMACS's problem line, \"p edge VERTICES EDGES\"");
      problem_place = place;
      draft.vertex_count = checked_vertex_count(problem->vertices, place);
    } else if (problem->lists_an_order && trimmed(rest).empty()) {
      continue;
    } else if (kind == "e" || kind == "a" || count_in(kind)) {
      const Vertex u = vertex_from_one(count_in(kind) ? kind : take_word(rest), problem->vertices, place);
      draft.edges.push_back({u, vertex_from_one(take_word(rest), problem->vertices, place)});
      draft.account.directed = draft.account.directed || kind == "a";
      const std::string_view weight = take_word(rest);
      draft.account.weighted = draft.account.weighted || !weight.empty();
      draft.weigh_last_edge(weight_in(weight, source.options(), place), place.line, source.options());
    } else if (is_one_of(kind, {"n", "d", "v", "x"})) {
      draft.account.drop_quietly("the data on the vertices, and the parameters");
    } else {
      place.refuse("a line of a DIMACS graph cannot start with {}", cited(kind));
    }
  }
  if (!problem) source.file().refuse("DIMACS's problem line, \"p edge VERTICES EDGES\", is missing");
  const std::uint64_t lines = draft.edges.size();
  draft.number_from_one(problem_place);
  // Published files count an edge once or twice, whether they list it once or twice.
  const std::uint64_t edges =
      problem->edges == lines ? lines
                              : Graph::from_edges(static_cast<Vertex>(draft.vertex_count), draft.edges).edge_count();
  if (problem->edges != lines && problem->edges != edges && problem->edges != 2 * edges) {
    problem_place.refuse("the problem line gives {}, but there are {}{}", counted(problem->edges, "edge"), lines,
                         lines < problem->edges ? ": the file is cut short" : "");
  }
  if (problem->edges > lines)
    draft.account.doubts.emplace_back("the problem line counts each edge twice, or half the file is lost");
  return std::move(draft).finish(source);
}

}  // namespace dhom::detail::formats
