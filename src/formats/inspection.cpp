#include "formats/inspection.hpp"

#include <array>
#include <bit>
#include <deque>

#include "formats/distances/reading.hpp"
#include "formats/options.hpp"
#include "support/json_writer.hpp"

namespace dhom::detail {
namespace {

using namespace formats;

/// An inspection, and a number that stands for all that was read.
struct TrialReading {
  Inspection found;
  std::uint64_t hash = 0;

  void add(std::uint64_t value) { hash = (hash ^ value) * 0x9E3779B97F4A7C15 + (hash >> 29); }

  template <class Input>
  void take(Input& input, std::uint64_t vertices, std::optional<std::uint64_t> edges) {
    if (!input.error.empty()) throw Error(ExitStatus::bad_input, input.error);
    for (Vertex v = 0; v < vertices; ++v) add(std::hash<std::string>()(input.labels[v]));
    if (found.members++ > 0) return;
    found.name = input.name;
    found.vertices = vertices;
    found.edges = edges;
    found.how_read = input.how_read;
    if (input.account) found.account = *input.account;
    found.attributes = std::move(input.attributes);
    for (const std::string& warning : input.warnings) {
      if (std::ranges::count(found.account.doubts, warning, &Doubt::text) == 0)
        found.account.doubt("{}", warning).rule = "values";
    }
  }
};

TrialReading try_reading(const std::string& path, FiltrationOptions options, bool as_filtration) {
  options.read.keeps_account = true;
  options.read.keeps_attributes = !as_filtration;
  TrialReading trial{{.is_filtration = as_filtration, .members = 0}};
  if (!as_filtration) {
    for (const auto graphs = open_graphs(path, options.read); auto input = graphs->next();) {
      trial.take(*input, input->graph.vertex_count(), input->graph.edge_count());
      trial.add(input->graph.hash());
    }
    return trial;
  }
  for (const auto filtrations = open_filtrations(path, options); auto input = filtrations->next();) {
    const Filtration& values = input->filtration;
    trial.take(*input, values.vertex_count, input->is_graph ? std::optional(values.edges.size()) : std::nullopt);
    // The distances from the last point show a change in any column.
    std::vector<double> distances(values.distances_below && values.vertex_count > 0 ? values.vertex_count - 1 : 0);
    if (!distances.empty()) values.distances_below(values.vertex_count - 1, distances);
    for (const double distance : distances.empty() ? values.distances : distances)
      trial.add(std::bit_cast<std::uint64_t>(distance));
    for (const ValuedEdge& edge : values.edges)
      trial.add(std::bit_cast<std::uint64_t>(edge.value) + edge.first + (std::uint64_t{edge.second} << 32));
  }
  return trial;
}

/// Sets those of `pins` that the user has not, but for the one at `left_out`.
FiltrationOptions pinned(const FiltrationOptions& options, const std::vector<std::string>& pins,
                         std::string_view left_out) {
  FiltrationOptions result = options;
  for (std::size_t at = 0; at < pins.size(); ++at) {
    std::string name = pins[at].substr(2);
    const bool has_value = at + 1 < pins.size() && !pins[at + 1].starts_with("--");
    const std::string value = has_value ? pins[++at] : name.starts_with("no-") ? "false" : "true";
    if (name.starts_with("no-")) name.erase(0, 3);
    if (!holds(left_out, name)) set_option(result, name, value);
  }
  for (const auto& [name, value] : given_options(options)) {
    if (name != "format" || !is_one_of(value, {"xlsx", "json", "hdf5", "npy", "npz", "mat"}))
      set_option(result, name, value);
  }
  return result;
}

std::vector<std::string> words_of_options(const FiltrationOptions& options) {
  std::vector<std::string> words;
  for (const auto& [name, value] : given_options(options)) {
    const bool is_flag = is_one_of(name, {"header", "bipartite", "diagonal"});
    words.push_back((is_flag && value == "false" ? "--no-" : "--") + name);
    if (!is_flag) words.push_back(value);
  }
  if (const auto threshold = options.read.threshold)
    words.insert(words.end(),
                 {"--threshold", fmt::format("{}", threshold->value), threshold->above ? "--above" : "--below"});
  return words;
}

/// Pins are advice, and so are tried before they are given.
FiltrationOptions reading_of(const std::string& path, const FiltrationOptions& options, const TrialReading& trial) {
  const std::vector<std::string>& pins = trial.found.account.pins;
  for (const std::string_view left_out : {"", "header-rows", "format", "format header-rows"}) {
    FiltrationOptions tried = pinned(options, pins, left_out);
    try {
      if (pins.empty() || try_reading(path, tried, trial.found.is_filtration).hash == trial.hash) return tried;
    } catch (const Error& error) {
      if (error.status() != ExitStatus::bad_input) throw;
    }
  }
  return options;
}

std::string_view reason_for(Ground ground) {
  constexpr std::array<std::string_view, 4> reasons = {"the format says what it is", "an option says what it is",
                                                       "it holds no numbers", "a guess"};
  return reasons[static_cast<std::size_t>(ground)];
}

std::size_t shown_width(std::string_view text) {
  return how_many(text, [](char c) { return (c & 0xC0) != 0x80; });
}

/// The first rows, with each column's role above them.
std::string table_text(const Account& account) {
  constexpr std::size_t most_columns = 10;
  std::vector<std::vector<std::string>> rows(2);
  for (const ColumnRole& column : account.columns) {
    rows[0].push_back(std::to_string(rows[0].size() + 1));
    rows[1].push_back(column.role);
  }
  rows.insert(rows.end(), account.first_rows.begin(), account.first_rows.end());
  std::vector<std::size_t> widths(most_columns + 1);
  for (std::vector<std::string>& row : rows) {
    if (row.size() > most_columns) row[most_columns] = "...";
    row.resize(std::min(row.size(), most_columns + 1));
    for (std::size_t at = 0; at < row.size(); ++at) {
      row[at] = row[at].size() > 40 ? cited(row[at]) : terminal_text(row[at]);
      if (row.size() > 1) widths[at] = std::max(widths[at], shown_width(row[at]));
    }
  }
  std::string text;
  for (std::size_t line = 0; line < rows.size() && !rows[0].empty(); ++line) {
    std::string cells = line == 0 ? "column" : line == 1 ? "role  " : "      ";
    for (std::size_t at = 0; at < rows[line].size(); ++at)
      cells += "  " + rows[line][at] + std::string(widths[at] - std::min(widths[at], shown_width(rows[line][at])), ' ');
    text += cells.substr(0, cells.find_last_not_of(' ') + 1) + '\n';
  }
  return text.empty() ? text : '\n' + text;
}

}  // namespace

Inspection inspect_file(const std::string& path, const FiltrationOptions& given, bool as_filtration) {
  FiltrationOptions options = FiltrationReading(path, given).options();  // which holds the bytes of a pipe
  options.read.strict = false;
  options.read.audience = {};
  as_filtration = as_filtration || has(filtration_formats(), options.read.format) || options.diagonal ||
                  !(options.weights + options.metric + options.combine + options.missing + options.ignore).empty();
  TrialReading trial;
  with_errors_worded(given.read.audience, [&] {
    std::deque<NumberTable> tables;
    as_filtration = as_filtration || (options.read.format.empty() && read_stated_tables(path, options.read, tables));
    try {
      trial = try_reading(path, options, as_filtration);
    } catch (const Error& refusal) {
      if (as_filtration || refusal.status() != ExitStatus::bad_input || options.read.threshold) throw;
      try {
        trial = try_reading(path, options, true);
        trial.found.how_read += fmt::format(". It is no graph: {}", refusal.what());
      } catch (const Error& other) {
        if (holds(other.what(), refusal.what())) throw;
        fail(refusal.status(), "{}\nFor persist: {}", refusal.what(), other.what());
      }
    }
  });
  trial.found.options = reading_of(path, options, trial);
  trial.found.reading = words_of_options(trial.found.options);
  return std::move(trial.found);
}

std::string inspection_json(const Inspection& found, const Audience& audience) {
  const Account& account = found.account;
  std::string line;
  JsonWriter json(line);
  json.begin_object()
      .member("name", found.name)
      .member("kind", found.is_filtration ? "filtration" : "graph")
      .member("members", found.members);
  json.member("vertices", found.vertices)
      .member("edges", found.edges)
      .member("how_read", worded(found.how_read, audience))
      .member("reading", found.reading);
  json.key("options").begin_object();
  for (const auto& [name, value] : given_options(found.options))
    is_one_of(name, {"header", "bipartite", "diagonal", "header-rows", "last-line"})
        ? json.key(name).literal(value)
        : json.member(name, as_utf8(value));
  if (const auto threshold = found.options.read.threshold)
    json.member(threshold->above ? "above" : "below", threshold->value);
  json.end_object().key("columns").begin_list();
  for (const ColumnRole& column : account.columns)
    json.begin_object().member("name", column.name).member("role", column.role).end_object();
  json.end_list().member("first_rows", account.first_rows).key("attributes").begin_list();
  for (const VertexAttribute& attribute : found.attributes) json.value(attribute.name);
  json.end_list().key("dropped").begin_list();
  const auto if_any = [](std::uint64_t number) { return number == 0 ? std::nullopt : std::optional(number); };
  for (const Dropped& entry : account.dropped) {
    json.begin_object()
        .member("what", entry.what)
        .member("why", reason_for(entry.ground))
        .member("first_line", if_any(entry.first_line));
    json.member("last_line", if_any(entry.last_line)).member("column", if_any(entry.column)).end_object();
  }
  json.end_list().member("rules", account.rules).key("doubts").begin_list();
  for (const Doubt& doubt : account.doubts) {
    json.begin_object()
        .member("rule", doubt.rule.empty() ? "format" : doubt.rule)
        .member("text", worded(doubt.text, audience));
    json.member("options", advice_in(doubt.text)).end_object();
  }
  json.end_list().key("warnings").begin_list();
  for (const Doubt& doubt : account.doubts) json.value(worded(doubt.text, audience));
  json.end_list().end_object();
  return line + '\n';
}

std::string inspection_text(const Inspection& found, const Audience& audience) {
  const Account& account = found.account;
  std::string text = fmt::format("{}: {}\n", terminal_text(found.name), worded(found.how_read, audience));
  if (found.members > 1) text += fmt::format("That is the first of {} members.\n", found.members);
  text += table_text(account) + '\n';
  for (const VertexAttribute& attribute : found.attributes)
    text += fmt::format("attribute: {}\n", terminal_text(attribute.name));
  for (const Dropped& entry : account.dropped) {
    const std::string lines = entry.first_line == 0  ? ""
                              : entry.last_line == 0 ? fmt::format(" (from line {})", entry.first_line)
                              : entry.last_line == entry.first_line
                                  ? fmt::format(" (line {})", entry.first_line)
                                  : fmt::format(" (lines {} to {})", entry.first_line, entry.last_line);
    text += fmt::format("dropped:   {}{}: {}\n", entry.what, lines, reason_for(entry.ground));
  }
  for (const Doubt& doubt : account.doubts)
    text +=
        fmt::format("doubt:     {} [{}]\n", worded(doubt.text, audience), doubt.rule.empty() ? "format" : doubt.rule);
  std::string words;
  for (const std::string& word : found.reading)
    words += (words.empty() ? "" : " ") + (holds(word, ' ') ? '"' + word + '"' : word);
  return text + fmt::format("reading:   {}{}\n", found.is_filtration ? "for persist, " : "",
                            words.empty() ? "the format leaves no option open" : worded(words, audience));
}

}  // namespace dhom::detail
