// One graph after another, as House of Graphs and nauty's showg write them: lists such as "1: 2 5", or matrices of
// zeros and ones, with or without blanks between them.
#include <algorithm>
#include <set>

#include "formats/parse/collection.hpp"
#include "formats/parse/matrix_cells.hpp"
#include "formats/readers.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {
namespace {

/// As in "Graph 1, order 5."
bool is_block_title(std::string_view line) {
  return line.starts_with("Graph ") && line.find(", order ") != std::string_view::npos;
}

struct ColonList {
  std::string_view head;
  Row neighbours;
};

std::optional<ColonList> colon_list_in(std::string_view line) {
  const std::size_t colon = line.find(':');
  if (colon == 0 || colon == std::string_view::npos) return std::nullopt;
  std::string_view head = trimmed(line.substr(0, colon));
  std::string_view rest = line.substr(colon + 1);
  // A label may hold a colon, as HP:0001 does, and a time has two digits after it.
  const bool tight = !rest.empty() && !is_blank(rest[0]);
  if (head.empty() || (tight && (!count_in(head) || rest.find(':') != std::string_view::npos))) return std::nullopt;
  if (head.find_first_of(",;\t") != std::string_view::npos && !head.starts_with('(')) return std::nullopt;
  if (head.size() > 2 && head.starts_with('"') && head.ends_with('"')) head = head.substr(1, head.size() - 2);
  rest = trimmed(rest);
  if (rest.ends_with(';')) rest.remove_suffix(1);
  if ((rest.starts_with('[') && rest.ends_with(']')) || (rest.starts_with('{') && rest.ends_with('}')))
    rest = rest.substr(1, rest.size() - 2);
  Row neighbours = split_line(rest, ',');
  if (neighbours.fields.size() < 2 && (head.find(' ') == std::string_view::npos || head.starts_with('(')))
    neighbours = split_line(rest, ' ');
  for (std::string_view& label : neighbours.fields) {
    if (label.size() > 2 && label.starts_with('\'') && label.ends_with('\'')) label = label.substr(1, label.size() - 2);
  }
  return ColonList{head, std::move(neighbours)};
}

/// Nothing unless the line is only zeros, ones and blanks.
std::optional<std::string> bits_in(std::string_view line) {
  if (line.empty() || line.find_first_not_of("01 \t") != std::string_view::npos) return std::nullopt;
  std::string bits(line);
  std::erase_if(bits, is_blank);
  const std::size_t words = words_of(line).size();
  return words == 1 || words == bits.size() ? std::optional(bits) : std::nullopt;
}

/// Whether some neighbour has a line of its own, before the lines start again with the first vertex.
bool starts_like_colon_lists(std::span<const std::string_view> lines, bool is_told) {
  std::set<std::string, std::less<>> heads;
  std::set<std::string, std::less<>> neighbours;
  std::string first;
  for (const std::string_view line : lines) {
    const auto list = colon_list_in(line);
    if (!list) return false;
    if (list->head == first && heads.size() > 1) break;
    if (heads.empty()) first = list->head;
    if (!heads.emplace(list->head).second && !is_told) return false;
    for (const std::string_view label : list->neighbours.fields) neighbours.emplace(label);
  }
  return is_told || std::ranges::any_of(neighbours, [&](const std::string& label) { return heads.contains(label); }) ||
         (neighbours.empty() && count_in(first));
}

/// A single matrix with blanks is a table like any other.
bool starts_like_bit_matrices(std::string_view head, std::span<const std::string_view> lines) {
  const std::size_t size = bits_in(lines[0]).value_or("").size();
  const auto is_row = [&](std::string_view line) { return bits_in(line).value_or("").size() == size; };
  if (size < 2 || !std::ranges::all_of(lines.first(std::min(lines.size(), size)), is_row)) return false;
  if (lines[0].size() == size) return size > 2 && lines.size() > 1;
  if (lines.size() <= size || !bits_in(lines[size])) return false;
  const auto between = [&](std::size_t at) {
    const char* const end = lines[at].data() + lines[at].size();
    return std::ranges::count(
        head.substr(static_cast<std::size_t>(end - head.data()), static_cast<std::size_t>(lines[at + 1].data() - end)),
        '\n');
  };
  const auto has_zero_diagonal = [&](const std::string_view& line) {
    return bits_in(line).value_or("")[static_cast<std::size_t>(&line - lines.data())] == '0';
  };
  return between(size - 1) > between(0) && std::ranges::all_of(lines.first(size), has_zero_diagonal);
}

class BlockStream : public Collection {
 public:
  explicit BlockStream(Source input) : Collection(std::move(input)) { advance(); }

 private:
  std::optional<InputGraph> read_member() override {
    if (!line_) return std::nullopt;
    Draft draft = colon_list_in(*line_) ? take_lists() : take_matrix();
    return member([&] { return std::move(draft).finish(source()); });
  }

  bool has_more() override { return line_.has_value(); }

  void advance() {
    follows_gap_ = false;
    while ((line_ = source().next_line())) {
      line_ = trimmed(*line_);
      if (!line_->empty() && !is_comment_mark((*line_)[0]) && !is_block_title(*line_)) return;
      follows_gap_ = true;
    }
  }

  /// The next graph starts with the first vertex again.
  Draft take_lists() {
    Draft draft{{"adjacency lists"}};
    draft.account.lists_both_ends = true;
    Names names;
    for (; line_; advance()) {
      const Place place = source().here();
      const auto list = colon_list_in(*line_);
      if (!list) place.refuse("expected a vertex, a colon and its neighbours");
      const bool again = names.size() > 0 && names.find(list->head) == Vertex{0};
      if (again && follows_gap_) break;
      const Vertex v = names.add(list->head, place);
      for (const std::string_view label : list->neighbours.filled()) {
        if (label.find_first_of(":=") != std::string_view::npos || (real_number(label) && !whole_number(label))) {
          place.refuse("{} looks like a weight among the neighbours; write one edge and its weight on each line",
                       cited(label));
        }
        draft.edges.push_back({v, names.add(label, place)});
      }
    }
    std::move(names).move_to(draft);
    merge_numeric_labels(draft, source().file());
    return draft;
  }

  Draft take_matrix() {
    Draft draft{{"adjacency matrix"},
                checked_vertex_count(bits_in(line_.value_or("")).value_or("0").size(), source().here())};
    MatrixCells cells;
    for (Vertex i = 0; i < draft.vertex_count; ++i, advance()) {
      const std::string bits = bits_in(line_.value_or("")).value_or("");
      if (bits.size() != draft.vertex_count) {
        source().here().refuse(
            "the matrix is cut short or not square: expected row {0} of {1}, with {1} zeros and ones", i + 1,
            draft.vertex_count);
      }
      cells.add_line(source().here().line);
      for (Vertex j = 0; j < bits.size(); ++j) cells.add({i, j}, bits[j] - '0');
    }
    if (line_ && !follows_gap_)
      source().here().refuse("the matrix has more rows than its {} columns", draft.vertex_count);
    std::move(cells).move_to(draft, source().options());
    return draft;
  }

  std::optional<std::string_view> line_;  ///< the next that is not yet used
  bool follows_gap_ = false;
};

}  // namespace

bool starts_like_blocks(std::string_view head, bool is_told) {
  const auto top = first_lines(head, 2);
  if (top.empty() || (!is_block_title(top[0]) && !bits_in(top[0]) && !colon_list_in(top[0]))) return false;
  std::vector<std::string_view> lines = first_lines(head, 400);
  if (head.size() == head_bytes && lines.size() > 1) lines.pop_back();
  std::erase_if(lines, is_block_title);
  return !lines.empty() &&
         (starts_like_colon_lists(lines, is_told) || (!is_told && starts_like_bit_matrices(head, lines)));
}

std::unique_ptr<GraphStream> open_blocks(Source source) { return std::make_unique<BlockStream>(std::move(source)); }

}  // namespace dhom::detail::formats
