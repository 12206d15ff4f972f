// Pajek's .net files, and .paj projects, which may hold several networks (Batagelj and Mrvar's reference manual).
#include <algorithm>
#include <cmath>
#include <map>

#include "formats/parse/collection.hpp"
#include "formats/parse/weights.hpp"
#include "formats/readers.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {
namespace {

enum class Section { none, vertices, pairs, lists, matrix, other };

/// One network's lines, given in order.
class Network {
 public:
  explicit Network(const ReadOptions& options) : options_(options) {}

  void start_section(const std::string& keyword, std::string_view rest, const Place& place) {
    check_matrix();
    if (keyword == "*network") in_appendix_ = false;
    if (is_one_of(keyword, {"*partition", "*vector", "*permutation", "*cluster", "*hierarchy"})) in_appendix_ = true;
    if (in_appendix_ || keyword == "*description") {
      section_ = Section::other;
    } else if (keyword == "*network") {
      draft_.name = trimmed(rest);
    } else if (keyword == "*vertices") {
      start_vertices(rest, place);
    } else {
      start_links(keyword, place);
    }
  }

  void add_line(std::string_view line, const Place& place) {
    last_place_ = place;
    if (section_ == Section::none && (real_number(words_of(line)[0]) || ++titles_ > 20))
      place.refuse("expected *Vertices");
    if (section_ == Section::other) draft_.account.drop_quietly("the partitions and vectors");
    if (section_ == Section::vertices) add_vertex(line, place);
    if (section_ == Section::pairs || section_ == Section::lists) add_links(line, place);
    if (section_ == Section::matrix) add_cells(line, place);
  }

  /// Whether a line with this keyword opens the next network.
  [[nodiscard]] bool ends_at(const std::string& keyword) const {
    return has_vertices() && (keyword == "*network" || (keyword == "*vertices" && !in_appendix_));
  }
  [[nodiscard]] bool has_vertices() const { return vertices_place_.line != 0; }

  InputGraph finish(const Source& source) && {
    if (!has_vertices()) source.here().refuse("*Vertices is missing");
    check_matrix();
    if (titles_ > 0) draft_.account.dropped.emplace_back(counted(titles_, "title line"));
    if (!has_links_ && !captions_.empty() && captions_.size() < draft_.vertex_count) {
      last_place_.refuse("the file is cut short: it ends among its vertices");
    }
    draft_.number_from_one(vertices_place_);
    if (!captions_.empty()) {
      std::vector<std::string> captions;
      for (Vertex v = 0; v < draft_.vertex_count && v < 2 * captions_.size() + 1000; ++v) {
        captions.push_back(captions_.contains(v) ? captions_[v] : draft_.labels[v]);
      }
      if (!prefer_captions(draft_, std::move(captions))) draft_.account.dropped.emplace_back(indistinct_labels);
    }
    return std::move(draft_).finish(source);
  }

 private:
  void start_vertices(std::string_view rest, const Place& place) {
    const auto count = count_in(take_word(rest));
    if (!count) place.refuse("*Vertices needs the number of vertices");
    draft_.vertex_count = checked_vertex_count(*count, place);
    first_mode_ = count_in(take_word(rest)).value_or(0);
    if (first_mode_ > *count) place.refuse("the first mode has more vertices than the network");
    vertices_place_ = place;
    section_ = Section::vertices;
  }

  void start_links(const std::string& keyword, const Place& place) {
    if (!is_one_of(keyword, {"*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix"})) {
      place.refuse("{} is not a section of a Pajek network", cited(keyword));
    }
    if (!has_vertices()) place.refuse("*Vertices must come first");
    section_ = keyword.ends_with("list") ? Section::lists : Section::pairs;
    if (keyword == "*matrix") section_ = Section::matrix;
    arcs_ = keyword.starts_with("*arcs");
    has_links_ = true;
    cells_ = 0;
    last_place_ = place;
  }

  static std::string_view take_label(std::string_view& line, const Place& place) {
    line = trimmed(line);
    if (!line.starts_with('"')) return take_word(line);
    const std::size_t close = line.find('"', 1);
    if (close == std::string_view::npos) place.refuse("a quote opens and never closes");
    const std::string_view label = line.substr(1, close - 1);
    line.remove_prefix(close + 1);
    return label;
  }

  void add_vertex(std::string_view line, const Place& place) {
    const Vertex v = vertex_from_one(take_word(line), draft_.vertex_count, place);
    const std::string_view label = take_label(line, place);
    if (!trimmed(line).empty()) draft_.account.drop_quietly("how to draw it");
    captions_[v] = label.empty() ? std::to_string(v + 1) : std::string(label);
  }

  void add_links(std::string_view line, const Place& place) {
    draft_.account.directed = draft_.account.directed || arcs_;
    std::string_view first = take_word(line);
    if (first.ends_with(':')) first = take_word(line);  // the number of a relation
    const Vertex u = vertex_from_one(first, draft_.vertex_count, place);
    if (section_ == Section::pairs) {
      draft_.edges.push_back({u, vertex_from_one(take_word(line), draft_.vertex_count, place)});
      // The manual gives a link without a value the value 1. What follows then says how to draw it.
      const std::string_view value = take_word(line);
      const bool is_drawing =
          value.empty() || (!numeric_value(value) && std::ranges::none_of(value, is_digit) && !trimmed(line).empty());
      if (!trimmed(line).empty()) draft_.account.drop_quietly("how to draw it");
      weigh(is_drawing ? 1 : weight_in(value, options_, place), place);
      return;
    }
    for (auto word = take_word(line); !word.empty(); word = take_word(line)) {
      const bool negative = word.size() > 1 && word[0] == '-';  // a link of value −1
      draft_.edges.push_back({u, vertex_from_one(word.substr(negative ? 1 : 0), draft_.vertex_count, place)});
      weigh(negative ? -1 : 1, place);
    }
  }

  void weigh(double weight, const Place& place) {
    draft_.account.weighted = draft_.account.weighted || weight != 1;
    draft_.weigh_last_edge(weight, place.line, options_);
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
      if (*value == 0 || std::isnan(*value)) continue;
      draft_.edges.push_back({static_cast<Vertex>(cells_ / matrix_columns()),
                              static_cast<Vertex>(first_mode_ + cells_ % matrix_columns())});
      weigh(*value, place);
    }
  }

  void check_matrix() const {
    if (section_ == Section::matrix && cells_ < matrix_cells()) {
      last_place_.refuse("the matrix is cut short: it has {} of its {} entries", cells_, matrix_cells());
    }
  }

  const ReadOptions& options_;
  Draft draft_{{"Pajek"}};
  std::uint64_t titles_ = 0;
  Section section_ = Section::none;
  std::map<Vertex, std::string> captions_;
  Place vertices_place_;
  Place last_place_;
  std::uint64_t first_mode_ = 0;
  std::uint64_t cells_ = 0;
  bool arcs_ = false;
  bool has_links_ = false;
  bool in_appendix_ = false;
};

std::string keyword_of(std::string_view line) { return line.starts_with('*') ? lower_case(take_word(line)) : ""; }

class PajekStream : public Collection {
 public:
  using Collection::Collection;

 private:
  std::optional<InputGraph> read_member() override {
    if (!pending_ && !advance()) return std::nullopt;
    Network network(source().options());
    std::optional<Error> fault;
    do {
      const std::string keyword = keyword_of(line_);
      if (network.ends_at(keyword) || (fault && keyword == "*network")) break;
      try {
        const std::string_view rest = std::string_view(line_).substr(keyword.size());
        if (!fault) {
          keyword.empty() ? network.add_line(rest, source().here())
                          : network.start_section(keyword, rest, source().here());
        }
      } catch (const Error& error) {
        fault = error;
      }
    } while (advance());
    return member([&] {
      if (fault) throw Error(*fault);
      return std::move(network).finish(source());
    });
  }

  bool has_more() override { return pending_; }

  bool advance() {
    while (const auto line = source().next_line()) {
      line_ = trimmed(*line);
      if (!line_.empty() && !line_.starts_with('%') && !line_.starts_with('#')) return pending_ = true;
    }
    return pending_ = false;
  }

  std::string line_;
  bool pending_ = false;
};

}  // namespace

std::unique_ptr<GraphStream> open_pajek(Source source) { return std::make_unique<PajekStream>(std::move(source)); }

}  // namespace dhom::detail::formats
