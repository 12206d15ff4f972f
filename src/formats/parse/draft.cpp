#include "formats/parse/draft.hpp"

#include <cmath>
#include <numeric>

#include "formats/limits.hpp"

namespace dhom::detail::formats {
namespace {

/// 007 is a name: as a number it would lose its zeros.
bool is_padded(std::string_view label) { return label.size() > 1 && label[0] == '0' && is_digit(label[1]); }

/// Programs write 1e+05 or 1.0e5, whereas 12E5 and 9606.E1 are identifiers.
bool has_bare_exponent(std::string_view label) {
  const std::size_t at = label.find_first_of("eE");
  if (at == 0 || at == std::string_view::npos || label.find_first_of("+-", at) != std::string_view::npos) return false;
  return !holds(label, '.') || label[at - 1] == '.';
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

void merge_numeric_labels(Draft& draft) {
  const std::vector<std::string>& names = draft.labels.names;
  const auto is_plain = [](const std::string& name) {
    return !is_padded(name) && !has_bare_exponent(name) && real_number(name);
  };
  if (!all_of(names, is_plain)) return;
  const auto is_bare = [](const std::string& name) { return name.size() <= 3 && count_in(name); };
  // Beside 999, the id 1,000 or 1.000 is a thousand, and not 1.
  const auto has_thousands = [](const std::string& name) { return name.ends_with(",000") || name.ends_with(".000"); };
  if (any_of(names, is_bare) && any_of(names, has_thousands)) return;
  std::vector<std::int64_t> numbers;
  for (const std::string& name : names) {
    const auto number = whole_number(name);
    const bool huge = !number && !count_in(name) && holds(name, "e+") && real_number(name) > 0x1p62;
    if (huge || (number && was_rounded(name, *number))) {
      draft.source->refuse(
          "the id {} was rounded when it was saved, so different vertices may have merged; save ids as integers or as "
          "text",
          cited(name));
    }
    if (number) numbers.push_back(*number);
  }
  if (numbers.size() == names.size()) return draft.number_by_value(numbers);
  draft.account.remarks.emplace_back("not every label is a 64-bit integer, so they were compared as text");
}

}  // namespace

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
  if (holds(name, '\0')) place.refuse("the label {} holds a zero byte", cited(name));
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

void Draft::add_edge(Edge edge, double weight, std::uint64_t line) {
  edges.push_back(edge);
  account.weighted = account.weighted || !std::isnan(weight);
  if (!std::isnan(weight) && (options().wants_weights() || zero_may_mean_no_edge)) {
    weights.resize(edges.size(), no_weight);
    weights.back() = weight;
  }
  if (line != 0 && options().wants_weights()) {
    lines.resize(edges.size());
    lines.back() = line;
  }
}

void Draft::add_edge(Edge edge, std::string_view field, const Place& place) {
  add_edge(edge, field.empty() ? no_weight : weight_in(field, options(), place), place.line);
}

void Draft::add_entry(Edge edge, double value, const Place& place) {
  if (std::isnan(value) && !options().keeps_missing_weights)
    place.refuse("the matrix holds NaN, which is not a number, and so neither an edge nor its absence");
  if (std::isinf(value) && edge.first != edge.second && !options().wants_weights() &&
      !std::exchange(has_infinity, true))
    account.doubt(
        "the sparse matrix holds infinity, which was read as an edge; if it means its absence, give --threshold T "
        "--below, with T the greatest finite entry");
  const bool is_weighted = account.weighted || (value != 0 && value != 1);
  value == 0 && !options().keeps_entries ? static_cast<void>(++stored_zeros) : add_edge(edge, value, place.line);
  account.weighted = is_weighted;
}

Edge Draft::take_ends(std::string_view& line, const Place& place) const {
  return {vertex_from_one(take_word(line), vertex_count, place), vertex_from_one(take_word(line), vertex_count, place)};
}

void Draft::take_names(bool verbatim) {
  if (names.guessed_code_page_)
    account.remarks.emplace_back("labels are not UTF-8, and were read as Windows-1252 (see --encoding)");
  vertex_count = names.size();
  labels = {{}, std::exchange(names, {}).names_};
  if (!verbatim) merge_numeric_labels(*this);
}

void Draft::number_by_value(const std::vector<std::int64_t>& numbers) {
  std::vector<std::int64_t> distinct = numbers;
  std::ranges::sort(distinct);
  distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
  std::vector<Vertex> vertex_of(numbers.size());
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    vertex_of[i] = static_cast<Vertex>(std::ranges::lower_bound(distinct, numbers[i]) - distinct.begin());
  }
  for (Edge& edge : edges) edge = {vertex_of[edge.first], vertex_of[edge.second]};
  vertex_count = distinct.size();
  labels = {std::move(distinct), {}};
}

void Draft::number_from_one(const Place& place) {
  labels.numbers.resize(checked_vertex_count(vertex_count, edges.size(), place));
  std::iota(labels.numbers.begin(), labels.numbers.end(), 1);
}

bool Draft::prefer_captions(std::vector<std::string> captions) {
  if (captions.size() != vertex_count) return false;
  Names distinct;
  for (std::string& caption : captions) {
    if (caption.empty() || caption.size() > limits::label_bytes || holds(caption, '\0')) return false;
    caption = distinct[distinct.add(caption, {})];
  }
  if (distinct.size() != captions.size()) return false;
  labels = {{}, std::move(captions)};
  return true;
}

void Draft::number_sides(std::uint64_t rows) {
  labels = {};
  for (std::uint64_t v = 0; v < vertex_count; ++v)
    labels.names.push_back(v < rows ? fmt::format("L{}", v + 1) : fmt::format("R{}", v + 1 - rows));
  has_two_sides = true;
}

void Draft::separate_sides() {
  for (Edge& edge : edges) edge.first = names.add('L' + labels[edge.first], source->file());
  for (Edge& edge : edges) edge.second = names.add('R' + labels[edge.second], source->file());
  take_names(true);
  has_two_sides = true;
  account.remarks.emplace_back("bipartite: the labels are L and R followed by the ids");
}

InputGraph Draft::finish() && {
  if (names.size() > 0) take_names();
  InputGraph result{name.empty() ? input_name(source->path()) : as_utf8(name)};
  const Vertex count = checked_vertex_count(vertex_count, edges.size(), source->file());
  if (options().bipartite.value_or(false) && !has_two_sides)
    source->refuse("--bipartite is for tables and arrays, and this is {}", account.format);
  if (stored_zeros > 0) account.drop(counted(stored_zeros, "entry of zero", "entries of zero"));
  if (weight_name.empty()) weight_name = offered.name();
  apply_weights(*this);
  result.graph = Graph::from_edges(count, edges);
  result.labels = std::move(labels);
  result.graph_class = std::move(graph_class);
  if (!attributes.empty() && !options().keeps_attributes) account.drop_quietly("the attributes of the vertices");
  if (options().keeps_attributes) result.attributes = std::move(attributes);
  const bool is_matrix = account.form != Account::Form::list;
  report(std::move(account), *source, edges.size(),
         how_many(edges, [](Edge edge) { return edge.first == edge.second; }), result);
  if (!options().keeps_entries) return result;
  lines.resize(edges.size());
  result.entries = std::make_shared<ListedEdges>(
      ListedEdges{std::move(edges), std::move(weights), std::move(lines), weight_name, is_matrix});
  return result;
}

void report(Account account, const Source& source, std::uint64_t entries, std::uint64_t loops, InputGraph& input) {
  const Graph& graph = input.graph;
  const ReadOptions& options = source.options();
  const Origin& origin = source.origin();
  account.merge(origin.account);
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
  // Distances and correlations are given for every pair, and so say nothing until a threshold is chosen.
  const std::uint64_t n = graph.vertex_count();
  const bool is_matrix = account.form != Account::Form::list;
  if (account.weighted && !options.threshold && !options.keeps_entries && n >= (is_matrix ? 3 : 5) &&
      graph.edge_count() == n * (n - 1) / 2) {
    const char* const evidence = is_matrix ? "the matrix has no zero off its diagonal: every pair is an edge"
                                           : "every pair of vertices has a weight";
    account
        .doubt("{}, so this is the complete graph; --threshold T with --above or --below keeps some of the edges",
               evidence)
        .rule = "complete-graph";
  }
  input.warnings = account.close();
  input.how_read = fmt::format(
      "{}{}, {}, {}{}", account.format, origin.wrapping.empty() ? "" : " (" + origin.wrapping + ')',
      counted(graph.vertex_count(), "vertex", "vertices"), counted(graph.edge_count(), "edge"), account.entries());
  if (options.keeps_account) input.account = std::make_shared<Account>(std::move(account));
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
  if (const std::uint64_t plain = count_in(word).value_or(0); plain >= 1 && plain <= count)
    return static_cast<Vertex>(plain - 1);
  if (word.empty()) place.refuse("the line is cut short: a vertex is missing");
  const auto number = whole_number(word);
  if (!number || *number < 1 || static_cast<std::uint64_t>(*number) > count) {
    place.refuse("{} is not a vertex from 1 to {}", cited(word), count);
  }
  return static_cast<Vertex>(*number - 1);
}

std::optional<InputGraph> Collection::next() {
  if (damage_) throw Error(*damage_);
  MemberDraft member = std::exchange(second_, {});
  if (position_ != 1) parse(member);
  if (!member.draft && !member.fault && position_ == 0) source_.refuse("there is no graph in it");
  if (!member.draft && !member.fault) return std::nullopt;
  try {
    if (++position_ == 1) parse(second_);
  } catch (const Error& error) {
    damage_ = error;
  }
  const bool is_alone = position_ == 1 && !damage_ && !second_.draft && !second_.fault;
  try {
    if (member.fault || !member.draft) throw member.fault.value_or(Error(ExitStatus::failure, {}));
    // The name inside a file of one graph is mostly a program's default, such as "G".
    std::string& name = member.draft->name;
    if (is_alone || name.empty() || name == input_name(source_.path()))
      name = is_alone ? "" : member_name(source_, position_);
    return std::move(*member.draft).finish();
  } catch (const Error& error) {
    if (is_alone) throw;
    return bad_member(error, source_, position_);
  }
}

std::string member_name(const Source& source, std::uint64_t position) {
  return fmt::format("{}#{}", input_name(source.path()), position);
}

InputGraph bad_member(const Error& error, const Source& source, std::uint64_t position) {
  std::string message = error.what();
  message.insert(std::min(source.file().file.size(), message.size()), fmt::format(": graph {}", position));
  return {.name = member_name(source, position), .error = std::move(message)};
}

std::vector<InputGraph> finish_all(std::vector<Draft> members) {
  std::vector<InputGraph> graphs;
  for (Draft& draft : members) {
    if (members.size() == 1 || draft.name.empty())
      draft.name = members.size() == 1 ? "" : member_name(*draft.source, graphs.size() + 1);
    graphs.push_back(std::move(draft).finish());
  }
  return graphs;
}

}  // namespace dhom::detail::formats
