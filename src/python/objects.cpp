// Hands arrays and frames to the rules that judge files. Python then does as they say, with its own labels.
#include <algorithm>
#include <array>

#include "formats/distances/reading.hpp"
#include "python/files.hpp"

namespace dhom::detail::python {
namespace {

using formats::Account, formats::Draft, formats::Grid, formats::Source;
using Cells = std::vector<std::vector<std::string>>;

/// It stands for the object, where the readers expect a file.
constexpr const char* object_name = "the input";

Source source_for(const ReadOptions& options) {
  constexpr std::uint64_t no_packing = std::uint64_t{1} << 50;
  return {{object_name}, formats::held_bytes(object_name, "", no_packing), options};
}

py::list worded_doubts(std::vector<std::string> doubts, const FiltrationOptions& options) {
  for (std::string& doubt : doubts) doubt = formats::worded(doubt, options.read.audience);
  return texts_of(doubts);
}

/// The function for Python, which gives the options last, as a dict. What `step` throws is worded.
template <class... Args>
auto judged(py::object (*step)(FiltrationOptions&, Args...)) {
  return [step](Args... args, const py::dict& given) {
    FiltrationOptions options = options_of(given);
    const auto verdict = [&] { return step(options, std::forward<Args>(args)...); };
    return formats::with_errors_worded(options.read.audience, verdict);
  };
}

py::object finished(Draft draft) {
  const ReadOptions& options = draft.options();
  InputGraph graph = std::move(draft).finish();
  formats::settle_warnings(graph.warnings, "", options);
  return member_of(std::move(graph));
}

/// "edges", "edge_index", "matrix" or "biadjacency", and the doubts. `kind` is NumPy's letter.
py::object form_of_array(FiltrationOptions& options, std::uint64_t rows, std::uint64_t columns, char kind,
                         const py::function& values) {
  Account account;
  formats::ArrayCase array{{{object_name}, account}, options.read, "", rows, columns, kind == 'u' ? 'i' : kind};
  array.values = [&] { return copy_of<double>(values()); };
  formats::array_rules.apply(array);
  constexpr std::array<const char*, 5> forms = {"edges", "edge_index", "matrix", "biadjacency", "incidence"};
  return py::make_tuple(forms[static_cast<std::size_t>(array.form)], worded_doubts(account.close(), options));
}

py::object doubts_about_pairs(FiltrationOptions& options, std::vector<std::string> labels, std::vector<bool> is_text,
                              const py::buffer& ends, bool are_lists, bool are_columns) {
  const py::buffer_info view = ends.request();
  Account account;
  formats::PairsCase pairs{{{object_name}, account},           std::move(labels), std::move(is_text),
                           items_of<const std::int64_t>(view), are_lists,         are_columns};
  formats::pair_rules.apply(pairs);
  return worded_doubts(account.close(), options);
}

/// `form` is "table", in which a weight of 0 may mean no edge, "graph" or "sparse".
py::object graph_of_weights(FiltrationOptions& options, std::uint64_t vertex_count, const py::buffer& end_array,
                            const py::buffer& weights, const std::string& form) {
  const Source source = source_for(options.read);
  Draft draft(source, {.form = form == "sparse" ? Account::Form::sparse_matrix : Account::Form::list},
              checked_count(vertex_count));
  draft.zero_may_mean_no_edge = form == "table";
  const std::vector<Vertex> ends = copy_of<Vertex>(end_array);
  std::vector<double> values = copy_of<double>(weights);
  values.resize(ends.size() / 2, formats::no_weight);
  for (std::size_t at = 0; at < values.size(); ++at) {
    const Edge edge{ends[2 * at], ends[2 * at + 1]};
    if (std::max(edge.first, edge.second) >= vertex_count) throw py::index_error();
    form == "sparse" ? draft.add_entry(edge, values[at], source.file()) : draft.add_edge(edge, values[at]);
  }
  draft.account.weighted =
      std::ranges::any_of(values, [](double weight) { return weight != 1 && !std::isnan(weight); });
  return finished(std::move(draft));
}

/// `blocks` yields the rows some at a time. Under the option bipartite, the columns' vertices follow the rows'.
py::object graph_of_matrix(FiltrationOptions& options, std::uint64_t rows, std::uint64_t columns,
                           const py::iterable& blocks) {
  const Source source = source_for(options.read);
  const bool has_two_sides = options.read.bipartite.value_or(false);
  Draft draft(source, {}, checked_count(has_two_sides ? rows + columns : rows));
  draft.has_two_sides = has_two_sides;
  formats::MatrixCells cells;
  for (const py::handle block : blocks) {
    const py::buffer_info view = block.cast<py::buffer>().request();
    for (auto values = items_of<const double>(view); !values.empty() && values.size() >= columns;
         values = values.subspan(columns))
      cells.add_row(values.first(columns), has_two_sides ? rows : 0);
  }
  std::move(cells).move_to(draft);
  return finished(std::move(draft));
}

/// The first row has the names.
Grid grid_of_cells(const Cells& cells, bool is_cross_table, const Source& source) {
  Grid grid("data frame", source);
  grid.header = true;
  grid.is_cross_table = is_cross_table;
  for (const std::vector<std::string>& row : cells) {
    grid.start_row();
    for (const std::string& cell : row) grid.add_cell(cell);
  }
  return grid;
}

/// For a list of edges: its columns, whether its ends are two sets, whether 0 may be no edge, and the doubts. For any
/// other form: its name, and the graph.
py::object reading_of_table(FiltrationOptions& options, const Cells& cells, bool is_cross_table, bool wants_weights) {
  options.read.keeps_entries = wants_weights;
  const Source source = source_for(options.read);
  const Grid grid = grid_of_cells(cells, is_cross_table, source);
  const std::string text = grid.text();
  const formats::Table table(text, grid, source);
  formats::Inference guess(table);
  if (!wants_weights && guess.find_other_form() && guess.draft)
    return py::make_tuple(guess.form == formats::Reading::Form::biadjacency ? "biadjacency" : "other",
                          finished(std::move(*guess.draft)));
  guess.find_edges();
  Draft draft(source, guess.account);
  draft.has_two_sides = guess.bipartite;
  try {
    draft = read_edge_rows(guess);
  } catch (const Error&) {  // NOLINT(bugprone-empty-catch): Python meets the same cell, and knows what is in it
  }
  if (guess.ends_are_joined) return py::make_tuple("other", finished(std::move(draft)));
  return py::make_tuple("edges",
                        py::make_tuple(guess.source, guess.target, guess.weight, draft.has_two_sides,
                                       guess.zero_may_mean_no_edge, worded_doubts(draft.account.close(), options)));
}

/// The format; the values that count; the rows and the columns that they are from, or a triangle's side; the names of
/// both; and the doubts.
py::object settled(NumberTable& table, const FiltrationOptions& options) {
  table.file = object_name;
  formats::NumberCase open{table, options};
  formats::kind_rules.apply(open);
  if (open.format.ends_with("distance")) {
    formats::distance_rules.apply(open);
  } else if (open.format != "edgelist") {
    settle_measurements(open);
  }
  const std::vector<std::string> doubts = open.format == "edgelist" ? std::vector<std::string>() : open.account.close();
  const std::string format = !open.side                      ? open.format
                             : *open.side == Triangle::lower ? "lower-distance"
                                                             : "upper-distance";
  return py::make_tuple(format, bytes_of(table.values), open.rows, open.columns, texts_of(table.row_names),
                        texts_of(table.column_names), open.has_one_half, worded_doubts(doubts, options));
}

py::object settle_numbers(FiltrationOptions& options, const py::buffer& values, std::vector<std::size_t> row_starts,
                          std::vector<std::string> column_names) {
  NumberTable table{
      .values = copy_of<double>(values), .row_starts = std::move(row_starts), .column_names = std::move(column_names)};
  if (table.row_starts.size() < 2 || table.row_starts.back() != table.values.size() ||
      !std::ranges::is_sorted(table.row_starts))
    throw py::index_error();
  return settled(table, options);
}

py::object settle_cells(FiltrationOptions& options, const Cells& cells) {
  const Source source = source_for(options.read);
  const Grid grid = grid_of_cells(cells, false, source);
  NumberTable table = numbers_of_table(formats::Table(grid.text(), grid, source));
  return settled(table, options);
}

/// Those of a table of edges.
py::object weights_in_cells(FiltrationOptions& options, const Cells& cells) {
  options.read.keeps_entries = true;
  const Source source = source_for(options.read);
  const Grid grid = grid_of_cells(cells, false, source);
  Draft draft = draft_of_table(formats::Table(grid.text(), grid, source));
  draft.weights.resize(draft.edges.size(), formats::no_weight);
  return bytes_of(draft.weights);
}

py::object refuse_births(FiltrationOptions& options, const py::buffer& diagonal) {
  formats::refuse_unused_births(copy_of<double>(diagonal), options);
  return py::none();
}

/// The doubts, and whether they have settled that the weights are distances.
py::tuple doubts_about_weights(const std::string& name, const py::buffer& weights, ValueRules rules) {
  std::vector<ValuedEdge> edges;
  for (const double weight : copy_of<double>(weights)) edges.push_back({0, 0, weight});
  const bool was_open = !rules.weights;
  const std::vector<std::string> doubts = formats::doubts_about_weights(name, edges, rules);
  return py::make_tuple(texts_of(doubts), was_open && rules.weights);
}

}  // namespace

void bind_objects(py::module_& module) {
  module.def("form_of_array", judged(form_of_array));
  module.def("doubts_about_pairs", judged(doubts_about_pairs));
  module.def("graph_of_weights", judged(graph_of_weights));
  module.def("graph_of_matrix", judged(graph_of_matrix));
  module.def("reading_of_table", judged(reading_of_table));
  module.def("settle_numbers", judged(settle_numbers));
  module.def("settle_cells", judged(settle_cells));
  module.def("weights_in_cells", judged(weights_in_cells));
  module.def("doubts_about_weights", doubts_about_weights);
  module.def("names_ends", [](const formats::Fields& names) { return formats::name_the_ends(names); });
  module.def("refuse_unused_births", judged(refuse_births));
}

}  // namespace dhom::detail::python
