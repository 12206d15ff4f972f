#include "cli/topology/expression.hpp"

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <span>
#include <unordered_map>
#include <utility>

#include "cli/read_options.hpp"
#include "cli/topology/vertex_map.hpp"
#include "formats/vertex_tables.hpp"
#include "graph/families.hpp"
#include "support/escape.hpp"
#include "support/words.hpp"
#include "system/numbers.hpp"
#include "topology/constructions/labels.hpp"
#include "topology/constructions/operations.hpp"

namespace dhom::detail::cli {
namespace {

using families::Names;
using families::Object;

template <class T>
std::optional<T> number_in(const std::string& word) {
  T value{};
  const auto [end, error] = system::from_chars(word.data(), word.data() + word.size(), value);
  return error == std::errc{} && end == word.data() + word.size() ? std::optional(value) : std::nullopt;
}

[[noreturn]] void refuse_description(const std::string& cause) {
  fail(ExitStatus::bad_input, "{} (see dhom-mpi generate --help)", cause);
}

bool brings_labels(const std::string& word) {
  return is_one_of(word, {"kneser", "johnson", "folded-cube", "cayley", "permutahedron", "associahedron",
                          "grid-boundary", "face-poset", "strong", "join", "cone", "cylinder", "quotient", "power"});
}

std::string with_blanks_for_commas(std::string text) {
  std::replace_if(
      text.begin(), text.end(), [](char c) { return c == ',' || c == ';'; }, ' ');
  return text;
}

/// Disjoint cycles of letters from 1, such as "(1,2)(3,4,5)".
Object permutation_in(const std::string& word) {
  constexpr std::uint64_t most_letters = 1 << 20;
  const auto refuse = [&] {
    refuse_description(cited(word) + " is no product of disjoint cycles, such as (1,2)(3,4,5)");
  };
  const std::string text = with_blanks_for_commas(word);
  Object images;
  for (std::string_view rest = text; !rest.empty(); rest = trimmed(rest.substr(rest.find(')') + 1))) {
    if (rest[0] != '(' || rest.find(')') == std::string_view::npos) refuse();
    Object cycle;
    for (const std::string_view digits : words_of(rest.substr(1, rest.find(')') - 1))) {
      const std::uint64_t letter = count_in(digits).value_or(0);
      if (letter == 0 || letter > most_letters) refuse();
      cycle.push_back(static_cast<Vertex>(letter - 1));
      if (images.size() < letter) images.resize(letter, no_vertex);
    }
    for (std::size_t i = 0; i < cycle.size(); ++i) {
      if (std::exchange(images[cycle[i]], cycle[(i + 1) % cycle.size()]) != no_vertex) refuse();
    }
  }
  for (Vertex letter = 0; letter < images.size(); ++letter)
    images[letter] = images[letter] == no_vertex ? letter : images[letter];
  return images;
}

/// A facet on each line. `names` gets the complex's vertices, as they are met.
std::vector<Object> read_facets(const std::string& path, Names& names) {
  std::ifstream file{std::filesystem::path(path)};
  std::unordered_map<std::string, Vertex> numbers;
  std::vector<Object> facets;
  for (std::string line; std::getline(file, line);) {
    line = with_blanks_for_commas(std::string(trimmed(line)).substr(0, trimmed(line).find('#')));
    Object& facet = facets.emplace_back();
    if (!is_utf8(line) || line.find_first_of(std::string_view("[]{}()\"\0", 8)) != std::string::npos) {
      fail(ExitStatus::bad_input, "{}: line {}: a facet is plain text, with blanks or commas between its vertices",
           terminal_text(path), facets.size());
    }
    for (const std::string_view name : words_of(line)) {
      facet.push_back(numbers.try_emplace(std::string(name), static_cast<Vertex>(names.size())).first->second);
      if (facet.back() == names.size()) names.emplace_back(name);
    }
  }
  if (!file.eof() || names.empty())
    fail(ExitStatus::bad_input, "{}: no facets can be read from it", terminal_text(path));
  return facets;
}

class Expression {
 public:
  Expression(Context& context, const GraphDescription& description)
      : context_(context),
        description_(description),
        words_(description.words),
        seed_(description.seed),
        has_labels_(std::any_of(words_.begin(), words_.end(), brings_labels) ||
                    description.keeps_labels.value_or(false)) {}

  DescribedGraph whole() {
    DescribedGraph result = graph(true);
    if (!words_.empty())
      refuse_description(fmt::format("'{}' follows a complete graph description", terminal_text(words_[0])));
    if (!description_.keeps_labels.value_or(has_labels_)) result.labels = {};
    return result;
  }

 private:
  const std::string& take(std::string_view wanted) {
    if (words_.empty()) refuse_description(fmt::format("{} is missing", wanted));
    const std::string& word = words_.front();
    words_ = words_.subspan(1);
    return word;
  }

  template <class T = std::uint64_t>
  T number(std::string_view wanted) {
    const std::string& word = take(wanted);
    if (const std::optional<T> value = number_in<T>(word)) return *value;
    refuse_description(fmt::format("{} cannot be '{}'", wanted, terminal_text(word)));
  }

  [[nodiscard]] bool has_number() const { return !words_.empty() && number_in<std::uint64_t>(words_[0]); }

  std::vector<std::uint64_t> sides(std::string_view wanted) {
    std::vector<std::uint64_t> found;
    while (found.size() < 2 || has_number()) found.push_back(number(wanted));
    return found;
  }

  /// Empty if no labels are kept, so that those of what is built from it cost nothing.
  [[nodiscard]] Names names(const DescribedGraph& of) const {
    return has_labels_ ? families::names_of(of.labels, of.graph.vertex_count()) : Names();
  }

  DescribedGraph graph(bool is_outermost = false) {
    const std::string& name = take("a graph");
    if (name == "cycle") return {families::cycle(number("the number of vertices"))};
    if (name == "path") return {families::path(number("the number of vertices"))};
    if (name == "complete") return {families::complete(number("the number of vertices"))};
    if (name == "hypercube") return {families::hypercube(number("the dimension"))};
    if (name == "greene-sphere") return {families::greene_sphere(has_number() ? number("the equator's length") : 8)};
    if (name == "torus") return {families::torus(sides("a side of the torus"))};
    if (name == "gnp") {
      const std::uint64_t vertices = number("the number of vertices");
      return {families::gnp(vertices, number<double>("the probability"), seed_++)};
    }
    if (name == "kneser" || name == "johnson") {
      const std::uint64_t elements = number("the number of elements");
      const auto family = name == "kneser" ? families::kneser : families::johnson;
      const families::ObjectGraph found = family(context_, elements, number("the size of the subsets"));
      return {found.graph, {.names = families::subset_names(found.objects)}};
    }
    if (name == "folded-cube")
      return named(families::folded_cube(context_, number("the dimension")), families::point_names);
    if (name == "cayley") return cayley();
    if (name == "permutahedron")
      return named(families::permutahedron(context_, number("the number of letters")), families::permutation_names);
    if (name == "associahedron")
      return named(families::associahedron(context_, number("the dimension")), families::diagonal_names);
    if (name == "grid-boundary")
      return named(families::grid_boundary(context_, sides("a side of the grid")), families::point_names);
    if (name == "face-poset") return face_poset();
    if (name == "box") return fold(families::box_product, families::pair_names, is_outermost);
    if (name == "strong") return fold(families::strong_product, families::pair_names, is_outermost);
    if (name == "union") return fold(families::disjoint_union, families::side_names, is_outermost);
    if (name == "join") return fold(families::join, families::side_names, is_outermost);
    if (name == "suspension" || name == "cone") return capped(name == "cone");
    if (name == "cylinder") return cylinder();
    if (name == "quotient") return quotient();
    if (name == "power") {
      const std::uint64_t steps = number("the number of steps");
      DescribedGraph base = graph();
      return {families::power(context_, base.graph, steps), std::move(base.labels)};
    }
    return file(name);
  }

  static DescribedGraph named(const families::ObjectGraph& found, Names (*names_of)(const std::vector<Object>&)) {
    return {found.graph, {.names = names_of(found.objects)}};
  }

  DescribedGraph cayley() {
    std::vector<Object> generators = {permutation_in(take("a permutation"))};
    while (!words_.empty() && words_[0].starts_with('(')) generators.push_back(permutation_in(take("a permutation")));
    return named(families::cayley(context_, std::move(generators)), families::permutation_names);
  }

  DescribedGraph face_poset() {
    Names vertices;
    const families::ObjectGraph found =
        families::face_poset(context_, read_facets(input("the file of facets"), vertices));
    return {found.graph, {.names = families::subset_names(found.objects, [&](Vertex v) { return vertices[v]; })}};
  }

  /// Inside another operation it takes just two graphs, so that the rest can follow.
  DescribedGraph fold(Graph (*combine)(const Graph&, const Graph&), Names (*names_of)(const Names&, const Names&),
                      bool takes_the_rest) {
    DescribedGraph result = graph();
    do {
      const DescribedGraph next = graph();
      result = {combine(result.graph, next.graph), {.names = names_of(names(result), names(next))}};
    } while (takes_the_rest && !words_.empty());
    return result;
  }

  DescribedGraph capped(bool is_cone) {
    const std::uint64_t length = number(is_cone ? "the cone's length" : "the suspension's length");
    const DescribedGraph base = graph();
    DescribedGraph result{is_cone ? families::cone(base.graph, length) : families::suspension(base.graph, length)};
    if (!has_labels_) return result;
    result.labels.names = is_cone ? families::layer_names(names(base), length, {"apex"})
                                  : families::layer_names(names(base), length - 1, {"north", "south"});
    return result;
  }

  DescribedGraph cylinder() {
    const std::uint64_t length = number("the cylinder's length");
    const DescribedGraph source = graph();
    const DescribedGraph target = graph();
    const std::vector<Vertex> images =
        read_graph_map(input("the map's file"), source.graph, source.labels, target.graph, target.labels);
    return {families::mapping_cylinder(source.graph, target.graph, images, length),
            {.names = families::cylinder_names(names(source), names(target), length)}};
  }

  DescribedGraph quotient() {
    const DescribedGraph whole = graph();
    const Vertex count = whole.graph.vertex_count();
    std::vector<Vertex> partners =
        read_vertex_map(input("the file of pairs"), whole.labels, count, whole.labels, count);
    for (Vertex v = 0; v < count; ++v) partners[v] = partners[v] == no_vertex ? v : partners[v];
    const families::Quotient found = families::quotient(whole.graph, partners);
    DescribedGraph result{found.graph};
    for (const Vertex v : found.representatives) result.labels.names.push_back(whole.labels[v]);
    return result;
  }

  void refuse_replacing(const std::string& path) const {
    std::error_code missing;
    if (std::filesystem::equivalent(path, description_.output, missing))
      fail(ExitStatus::bad_input, "{}: the output would replace an input", terminal_text(description_.output));
  }

  const std::string& input(std::string_view wanted) {
    const std::string& path = take(wanted);
    if (path.empty()) refuse_description(fmt::format("the name of {} is empty", wanted));
    refuse_replacing(path);
    return path;
  }

  [[nodiscard]] DescribedGraph file(const std::string& path) const {
    std::error_code missing;
    if (path != "-" && !std::filesystem::exists(path, missing))
      refuse_description(fmt::format("'{}' is neither a family of graphs nor a file", terminal_text(path)));
    refuse_replacing(path);
    InputGraph found = read_graph(path, description_.read);
    log_reading(path, found);
    return {std::move(found.graph), std::move(found.labels)};
  }

  Context& context_;
  const GraphDescription& description_;
  std::span<const std::string> words_;
  std::uint64_t seed_;
  bool has_labels_;
};

}  // namespace

DescribedGraph build_described(Context& context, const GraphDescription& description) {
  return Expression(context, description).whole();
}

}  // namespace dhom::detail::cli
