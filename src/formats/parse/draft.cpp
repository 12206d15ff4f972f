#include "formats/parse/draft.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "formats/limits.hpp"
#include "formats/parse/weights.hpp"
#include "support/escape.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {
namespace {

/// 007 is a name: as a number it would lose its zeros.
bool is_padded(std::string_view label) { return label.size() > 1 && label[0] == '0' && is_digit(label[1]); }

/// Programs write 1e+05 or 1.0e5, whereas 12E5 and 9606.E1 are identifiers.
bool has_bare_exponent(std::string_view label) {
  const std::size_t at = label.find_first_of("eE");
  if (at == 0 || at == std::string_view::npos || label.find_first_of("+-", at) != std::string_view::npos) return false;
  return label.find('.') == std::string_view::npos || label[at - 1] == '.';
}

/// Whether the spelling shows that the id went through a format with too few digits for it.
bool was_rounded(std::string_view label, std::int64_t value) {
  const std::size_t exponent = label.find_first_of("eE");
  if (exponent == std::string_view::npos && label.find_first_of(".,") == std::string_view::npos) return false;
  constexpr std::int64_t exact_in_a_double = std::int64_t{1} << 53;
  if (value > exact_in_a_double || value < -exact_in_a_double) return true;
  // Excel and printf's %g keep six digits. R writes round numbers, such as 1.2e+07, with fewer.
  const auto digits = std::ranges::count_if(label.substr(0, exponent), is_digit);
  return digits >= 5 && digits < std::ranges::count_if(std::to_string(value), is_digit);
}

/// Distances and correlations are given for every pair, and so say nothing until a threshold is chosen.
std::optional<std::string> doubt_about_completeness(const Account& account, const Graph& graph) {
  const std::uint64_t n = graph.vertex_count();
  if (n < 2 || graph.edge_count() != n * (n - 1) / 2) return std::nullopt;
  const bool matrix = account.form != Account::Form::list;
  constexpr std::uint64_t fewest_for_a_list = 5;
  if (!account.weighted || n < (matrix ? 3 : fewest_for_a_list)) return std::nullopt;
  return fmt::format("{}, so this is the complete graph; --threshold T with --above or --below keeps some of the edges",
                     matrix ? "the matrix has no zero off its diagonal: every pair is an edge"
                            : "every pair of vertices has a weight");
}

}  // namespace

void report(Account account, const Source& source, std::uint64_t entries, std::uint64_t loops, InputGraph& input) {
  const Graph& graph = input.graph;
  const ReadOptions& options = source.options();
  const Origin& origin = source.origin();
  account.dropped.insert(account.dropped.begin(), origin.dropped.begin(), origin.dropped.end());
  account.doubts.insert(account.doubts.begin(), origin.warnings.begin(), origin.warnings.end());
  if (loops > 0) account.drop(counted(loops, "loop"));
  const std::uint64_t repeats = entries - loops - graph.edge_count();
  if (repeats > 0) {
    account.drop(counted(repeats, "repeated or reversed edge")).is_minor =
        account.lists_both_ends && repeats == graph.edge_count();
  }
  if (account.weighted && !options.keeps_entries) {
    Dropped& weights = account.drop("weights", options.threshold ? Ground::user : Ground::format);
    weights.is_minor = options.threshold.has_value();
    const auto column = std::ranges::find(account.columns, "weight", &ColumnRole::role);
    if (column != account.columns.end())
      weights.column = static_cast<std::size_t>(column - account.columns.begin()) + 1;
  }
  if (account.directed) account.drop("directions");
  if (auto doubt = options.threshold || options.keeps_entries ? std::nullopt : doubt_about_completeness(account, graph))
    account.doubts.emplace_back(std::move(*doubt)).rule = "complete-graph";
  input.warnings = account.close();
  input.how_read = fmt::format(
      "{}{}, {}, {}{}", account.format, origin.wrapping.empty() ? "" : " (" + origin.wrapping + ')',
      counted(graph.vertex_count(), "vertex", "vertices"), counted(graph.edge_count(), "edge"), account.entries());
  if (options.keeps_account) input.account = std::make_shared<Account>(std::move(account));
}

void Draft::weigh_last_edge(double weight, std::uint64_t line, const ReadOptions& options) {
  if (!std::isnan(weight) && (options.wants_weights() || zero_may_mean_no_edge)) {
    weights.resize(edges.size(), no_weight);
    weights.back() = weight;
  }
  if (line != 0 && options.wants_weights()) {
    lines.resize(edges.size());
    lines.back() = line;
  }
}

void Draft::separate_sides(const Place& place) {
  Names sides;
  for (Edge& edge : edges) edge.first = sides.add('L' + labels[edge.first], place);
  for (Edge& edge : edges) edge.second = sides.add('R' + labels[edge.second], place);
  std::move(sides).move_to(*this);
  has_two_sides = true;
  account.remarks.emplace_back("bipartite: the labels are L and R followed by the ids");
}

void Draft::number_from_one(const Place& place) {
  labels.numbers.resize(checked_vertex_count(vertex_count, edges.size(), place));
  std::iota(labels.numbers.begin(), labels.numbers.end(), 1);
}

InputGraph Draft::finish(const Source& source) && {
  InputGraph result{name.empty() ? input_name(source.path()) : as_utf8(name)};
  const Vertex count = checked_vertex_count(vertex_count, edges.size(), source.file());
  if (source.options().bipartite.value_or(false) && !has_two_sides) {
    source.file().refuse("--bipartite is for tables and arrays, and this is {}", account.format);
  }
  apply_weights(*this, source);
  result.graph = Graph::from_edges(count, edges);
  result.labels = std::move(labels);
  const auto loops = std::ranges::count_if(edges, [](Edge edge) { return edge.first == edge.second; });
  const bool is_matrix = account.form != Account::Form::list;
  if (source.options().keeps_attributes) {
    result.attributes = std::move(attributes);
  } else if (!attributes.empty()) {
    account.drop_quietly("the attributes of the vertices");
  }
  report(std::move(account), source, edges.size(), static_cast<std::uint64_t>(loops), result);
  if (source.options().keeps_entries) {
    lines.resize(edges.size());
    result.entries = std::make_shared<ListedEdges>(
        ListedEdges{std::move(edges), std::move(weights), std::move(lines), weight_name, is_matrix});
  }
  return result;
}

Vertex checked_vertex_count(std::uint64_t count, const Place& place) {
  if (count > limits::vertices) place.refuse("{} vertices are more than the limit of {}", count, limits::vertices);
  return static_cast<Vertex>(count);
}

Vertex checked_vertex_count(std::uint64_t count, std::uint64_t edge_count, const Place& place) {
  if (checked_vertex_count(count, place) > 2 * edge_count + limits::unmentioned_vertices) {
    place.refuse("{} vertices are declared for {}; the limit is {} more than the edges can touch", count,
                 counted(edge_count, "edge"), limits::unmentioned_vertices);
  }
  return static_cast<Vertex>(count);
}

Vertex vertex_from_one(std::string_view word, std::uint64_t count, const Place& place) {
  if (word.empty()) place.refuse("the line is cut short: a vertex is missing");
  const auto number = whole_number(word);
  if (!number || *number < 1 || static_cast<std::uint64_t>(*number) > count) {
    place.refuse("{} is not a vertex from 1 to {}", cited(word), count);
  }
  return static_cast<Vertex>(*number - 1);
}

std::size_t Names::slot_of(std::string_view name) const {
  const std::size_t mask = slots_.size() - 1;
  std::size_t at = std::hash<std::string_view>()(name) & mask;
  while (slots_[at] != no_vertex && names_[slots_[at]] != name) at = (at + 1) & mask;
  return at;
}

std::optional<Vertex> Names::find(std::string_view name) const {
  Vertex v = slots_[slot_of(name)];
  if (v == no_vertex && !is_utf8(name)) v = slots_[slot_of(as_utf8(name))];
  return v == no_vertex ? std::nullopt : std::optional(v);
}

Vertex Names::add(std::string_view name, const Place& place) {
  if (const auto known = find(name)) return *known;
  if (name.size() > limits::label_bytes) {
    place.refuse("the label {} is longer than the limit of {} bytes", cited(name), limits::label_bytes);
  }
  if (name.find('\0') != std::string_view::npos) place.refuse("the label {} holds a zero byte", cited(name));
  const Vertex v = checked_vertex_count(names_.size() + 1, place) - 1;
  names_.push_back(as_utf8(name));
  guessed_code_page_ = guessed_code_page_ || names_.back() != name;
  if (2 * names_.size() > slots_.size()) {
    slots_.assign(4 * slots_.size(), no_vertex);
    for (Vertex earlier = 0; earlier < v; ++earlier) slots_[slot_of(names_[earlier])] = earlier;
  }
  slots_[slot_of(names_.back())] = v;
  return v;
}

void Names::move_to(Draft& draft) && {
  if (guessed_code_page_) {
    draft.account.remarks.emplace_back("labels are not UTF-8, and were read as Windows-1252 (see --encoding)");
  }
  draft.vertex_count = names_.size();
  draft.labels = {{}, std::move(names_)};
}

void number_by_value(Draft& draft, const std::vector<std::int64_t>& numbers) {
  std::vector<std::int64_t> distinct = numbers;
  std::ranges::sort(distinct);
  distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
  std::vector<Vertex> vertex_of(numbers.size());
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    vertex_of[i] = static_cast<Vertex>(std::ranges::lower_bound(distinct, numbers[i]) - distinct.begin());
  }
  for (Edge& edge : draft.edges) edge = {vertex_of[edge.first], vertex_of[edge.second]};
  draft.vertex_count = distinct.size();
  draft.labels = {std::move(distinct), {}};
}

void merge_numeric_labels(Draft& draft, const Place& place) {
  const std::vector<std::string>& names = draft.labels.names;
  const auto is_number = [](const std::string& name) {
    return !is_padded(name) && !has_bare_exponent(name) && real_number(name);
  };
  if (!std::ranges::all_of(names, is_number)) return;
  const auto is_bare = [](const std::string& name) { return name.size() <= 3 && count_in(name); };
  // Beside 999, the id 1,000 or 1.000 is a thousand, and not 1.
  const auto has_thousands = [](const std::string& name) { return name.ends_with(",000") || name.ends_with(".000"); };
  if (std::ranges::any_of(names, is_bare) && std::ranges::any_of(names, has_thousands)) return;
  std::vector<std::int64_t> numbers;
  for (const std::string& name : names) {
    const auto number = whole_number(name);
    const bool huge = !number && !count_in(name) && name.find("e+") != std::string::npos && real_number(name) > 0x1p62;
    if (huge || (number && was_rounded(name, *number))) {
      place.refuse(
          "the id {} was rounded when it was saved, so different vertices may have merged; save ids as "
          "integers or as text",
          cited(name));
    }
    if (number) numbers.push_back(*number);
  }
  if (numbers.size() == names.size()) return number_by_value(draft, numbers);
  draft.account.remarks.emplace_back("not every label is a 64-bit integer, so they were compared as text");
}

bool prefer_captions(Draft& draft, std::vector<std::string> captions) {
  if (captions.size() != draft.vertex_count) return false;
  Names distinct;
  for (std::string& caption : captions) {
    if (caption.empty() || caption.size() > limits::label_bytes || caption.find('\0') != std::string::npos)
      return false;
    caption = distinct[distinct.add(caption, {})];
  }
  if (distinct.size() != captions.size()) return false;
  draft.labels = {{}, std::move(captions)};
  return true;
}

}  // namespace dhom::detail::formats
