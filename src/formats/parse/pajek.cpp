// Pajek's .net files, and .paj projects, which may hold several networks (Batagelj and Mrvar's reference manual).
#include <map>

#include "formats/readers.hpp"

namespace dhom::detail::formats {
namespace {

/// One network's lines, given in order.
class Network {
 public:
  explicit Network(Draft& draft) : draft_(draft) {}

  /// Whether a line with this keyword opens the next network.
  [[nodiscard]] bool ends_at(const std::string& keyword) const {
    return top_.line != 0 && (keyword == "*network" || (keyword == "*vertices" && !in_appendix_));
  }

  void start_section(const std::string& keyword, std::string_view rest, const Place& place) {
    check_matrix();
    last_place_ = place;
    if (keyword == "*network") in_appendix_ = false;
    if (is_one_of(keyword, {"*partition", "*vector", "*permutation", "*cluster", "*hierarchy"})) in_appendix_ = true;
    if (in_appendix_ || keyword == "*description") {
      section_ = "*other";
    } else if (keyword == "*network") {
      draft_.name = trimmed(rest);
    } else if (keyword == "*vertices") {
      const auto count = count_in(take_word(rest));
      if (!count) place.refuse("*Vertices needs the number of vertices");
      draft_.vertex_count = checked_vertex_count(*count, place);
      first_mode_ = count_in(take_word(rest)).value_or(0);
      if (first_mode_ > *count) place.refuse("the first mode has more vertices than the network");
      top_ = place;
      section_ = keyword;
    } else {
      if (!is_one_of(keyword, {"*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix"}))
        place.refuse("{} is not a section of a Pajek network", cited(keyword));
      if (top_.line == 0) place.refuse("*Vertices must come first");
      section_ = keyword;
      has_links_ = true;
      cells_ = 0;
    }
  }

  void add_line(std::string_view line, const Place& place) {
    last_place_ = place;
    if (section_ == "*other") return draft_.account.drop_quietly("the partitions and vectors");
    if (section_ == "*vertices") return add_vertex(line, place);
    if (section_ == "*matrix") return add_cells(line, place);
    if (!section_.empty()) return add_links(line, place);
    if (is_number(take_word(line)) || ++titles_ > 20) place.refuse("expected *Vertices");
  }

  void finish() {
    if (top_.line == 0) draft_.source->here().refuse("*Vertices is missing");
    check_matrix();
    if (titles_ > 0) draft_.account.drop(counted(titles_, "title line"));
    if (!has_links_ && !captions_.empty() && captions_.size() < draft_.vertex_count) {
      last_place_.refuse("the file is cut short: it ends among its vertices");
    }
    draft_.number_from_one(top_);
    if (captions_.empty()) return;
    std::vector<std::string> captions;
    for (Vertex v = 0; v < draft_.vertex_count && v < 2 * captions_.size() + 1000; ++v) {
      captions.push_back(captions_.contains(v) ? captions_[v] : draft_.labels[v]);
    }
    if (!draft_.prefer_captions(std::move(captions))) draft_.account.drop(indistinct_labels);
  }

 private:
  void add_vertex(std::string_view line, const Place& place) {
    const Vertex v = vertex_from_one(take_word(line), draft_.vertex_count, place);
    line = trimmed(line);
    const std::size_t close = line.starts_with('"') ? line.find('"', 1) : 0;
    if (close == std::string_view::npos) place.refuse("a quote opens and never closes");
    const std::string_view label =
        close == 0 ? take_word(line) : std::exchange(line, line.substr(close + 1)).substr(1, close - 1);
    if (!trimmed(line).empty()) draft_.account.drop_quietly("how to draw it");
    captions_[v] = label.empty() ? std::to_string(v + 1) : std::string(label);
  }

  void add_link(Edge edge, double weight, const Place& place) {
    const bool is_weighted = draft_.account.weighted || weight != 1;
    draft_.add_edge(edge, weight, place.line);
    draft_.account.weighted = is_weighted;
  }

  void add_links(std::string_view line, const Place& place) {
    draft_.account.directed = draft_.account.directed || section_.starts_with("*arcs");
    if (std::string_view rest = line; take_word(rest).ends_with(':')) line = rest;  // the number of a relation
    if (!section_.ends_with("list")) {
      const Edge edge = draft_.take_ends(line, place);
      // The manual gives a link without a value the value 1. What follows then says how to draw it.
      const std::string_view value = take_word(line);
      const bool is_drawing =
          value.empty() || (!numeric_value(value) && none_of(value, is_digit) && !trimmed(line).empty());
      if (!trimmed(line).empty()) draft_.account.drop_quietly("how to draw it");
      return add_link(edge, is_drawing ? 1 : weight_in(value, draft_.options(), place), place);
    }
    const Vertex u = vertex_from_one(take_word(line), draft_.vertex_count, place);
    for (const std::string_view word : words_of(line)) {
      const bool negative = word.size() > 1 && word[0] == '-';  // a link of value −1
      add_link({u, vertex_from_one(word.substr(negative ? 1 : 0), draft_.vertex_count, place)}, negative ? -1 : 1,
               place);
    }
  }

  /// A two-mode matrix has a row for each vertex of the first mode, and a column for each of the second.
  [[nodiscard]] std::uint64_t matrix_columns() const { return draft_.vertex_count - first_mode_; }
  [[nodiscard]] std::uint64_t matrix_cells() const {
    return (first_mode_ == 0 ? draft_.vertex_count : first_mode_) * matrix_columns();
  }

  void add_cells(std::string_view line, const Place& place) {
    draft_.account.lists_both_ends = true;
    draft_.account.form = Account::Form::dense_matrix;
    for (auto word = take_word(line); !word.empty(); word = take_word(line), ++cells_) {
      const auto value = numeric_value(word);
      if (!value) place.refuse("{} is not a number", cited(word));
      if (cells_ == matrix_cells()) place.refuse("the matrix has more than its {} entries", matrix_cells());
      const Edge cell{static_cast<Vertex>(cells_ / matrix_columns()),
                      static_cast<Vertex>(first_mode_ + cells_ % matrix_columns())};
      if (is_entry(*value)) add_link(cell, *value, place);
    }
  }

  void check_matrix() const {
    if (section_ == "*matrix" && cells_ < matrix_cells()) {
      last_place_.refuse("the matrix is cut short: it has {} of its {} entries", cells_, matrix_cells());
    }
  }

  Draft& draft_;
  std::string section_;  ///< its keyword
  std::map<Vertex, std::string> captions_;
  Place top_;  ///< of *Vertices
  Place last_place_;
  std::uint64_t titles_ = 0;
  std::uint64_t first_mode_ = 0;
  std::uint64_t cells_ = 0;
  bool has_links_ = false;
  bool in_appendix_ = false;
};

}  // namespace

/// Titles may stand above the first section.
bool starts_like_pajek(Source& source) {
  const Fields lines = first_lines(source.head(), 5);
  return any_of(lines, [&](const std::string_view& line) {
    const std::string start = lower_case(line.substr(0, 12));
    const bool opens = start.starts_with("*vertices") || start.starts_with("*network");
    return opens && (&line == lines.data() || start.starts_with("*vertices ") || start.starts_with("*network "));
  });
}

void next_pajek(Source& source, MemberDraft& member) {
  std::optional<std::string_view> line = source.next_content();
  if (!line) return;
  Network network(member.draft.emplace(source, Account{"Pajek"}));
  for (; line; line = source.next_content()) {
    std::string_view rest = *line;
    const std::string keyword = rest.starts_with('*') ? lower_case(take_word(rest)) : "";
    if (network.ends_at(keyword) || (member.fault && keyword == "*network")) break;
    member.attempt([&] {
      keyword.empty() ? network.add_line(rest, source.here()) : network.start_section(keyword, rest, source.here());
    });
  }
  if (line) source.put_back();
  member.attempt([&] { network.finish(); });
}

}  // namespace dhom::detail::formats
