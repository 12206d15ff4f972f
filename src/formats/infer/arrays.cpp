// What an array with two axes is, whether it lies in a file or in memory; and the doubts about pairs in memory.
#include <cmath>
#include <map>

#include "formats/infer/rules.hpp"
#include "formats/parse/arrays.hpp"

namespace dhom::detail::formats {
namespace {

using ArrayForm = ArrayCase::Form;

bool holds_numbers(const ArrayCase& array) { return holds("bif", array.kind); }

bool are_bits(const std::vector<double>& values) {
  return all_of(values, [](double value) { return value == 0 || value == 1; });
}

/// Whether so many of the first columns hold whole numbers.
bool starts_whole(const ArrayCase& array, const std::vector<double>& values, std::size_t columns) {
  for (std::size_t at = 0; at < values.size(); ++at) {
    if (at % array.columns < columns && !(std::isfinite(values[at]) && is_whole(values[at]))) return false;
  }
  return true;
}

/// h5py shows the arrays of Julia and MATLAB transposed, so either axis may be the short one.
ArrayForm form_of_list(const ArrayCase& array) {
  const bool in_rows =
      array.rows == array.columns
          ? array.options.format == "edgelist" || (last_name_of(array.name) != "edge_index" && !array.is_transposed)
          : array.columns == 2 || (array.rows != 2 && array.columns < array.rows) ||
                (array.rows == 1 && array.columns == 3);
  return in_rows ? ArrayForm::edges : ArrayForm::edge_index;
}

bool is_in_memory(const ArrayCase& array) { return array.options.audience.kind == Audience::Kind::python_graph; }

[[noreturn]] void refuse_shape(const ArrayCase& array, std::string_view rest) {
  array.refuse("{} is {} x {}{}", array.name.empty() ? "the array" : terminal_text(array.name), array.rows,
               array.columns, rest);
}

}  // namespace

void array_as_told(ArrayCase& array) {
  const std::string& format = array.options.format;
  if (format == "edge_index") return array.settle(ArrayForm::edge_index);
  if (format == "edgelist" || !array.options.source.empty())
    return array.settle(is_in_memory(array) ? ArrayForm::edges : form_of_list(array));
  if (format == "incidence" && holds_numbers(array)) return array.settle(ArrayForm::incidence);
  if (format != "matrix") return;
  if (array.options.bipartite.value_or(false) && array.kind != 'U') return array.settle(ArrayForm::biadjacency);
  if (array.rows != array.columns || (!holds_numbers(array) && !is_in_memory(array)))
    refuse_shape(
        array,
        ", and so not a square matrix of numbers; if its rows and columns are two sets of vertices, give --bipartite");
  array.settle(ArrayForm::matrix);
}

/// Such a matrix can have any shape, that of a list of edges too.
void array_of_two_sides(ArrayCase& array) {
  const std::uint64_t narrowest = std::min(array.rows, array.columns);
  if (!array.options.bipartite.value_or(false) || !holds_numbers(array) || narrowest == 0) return;
  constexpr std::uint64_t widest_list = 8;
  if (array.kind == 'b' || (narrowest > 3 && array.columns > widest_list)) return array.settle(ArrayForm::biadjacency);
  const std::vector<double> values = array.values();
  const bool is_matrix = narrowest != 2 || !starts_whole(array, values, 2);
  const bool is_open = narrowest > 3 ? !all_of(values, is_whole) : are_bits(values) == (narrowest == 2);
  if (starts_whole(array, values, 2) && narrowest > 1 && is_open) {
    array.doubt(
        "this {} x {} array was read as {}; say --format {} if it lists edges, or --format matrix if it is one between "
        "the two sets of vertices",
        array.rows, array.columns, is_matrix ? "a matrix" : "edges",
        form_of_list(array) == ArrayForm::edges ? "edgelist" : "edge_index");
  }
  if (is_matrix) array.settle(ArrayForm::biadjacency);
}

void small_square(ArrayCase& array) {
  const std::uint64_t size = array.rows;
  if (array.kind == 'b' && size != array.columns && is_in_memory(array))
    refuse_shape(
        array,
        ", but an adjacency matrix is square; if its rows and columns are two sets of vertices, give --bipartite");
  if (size != array.columns || (!holds_numbers(array) && (!is_in_memory(array) || size == 3))) return;
  if (names_edges(array.name) ? size == 3 : size == 2 && !names_adjacency(array.name))
    refuse_shape(
        array,
        "; give --format edgelist if each row is an edge, --format edge_index if each column is, or --format matrix");
  if (names_edges(array.name) && size <= 2) return;
  array.settle(ArrayForm::matrix);
  if (size != 3 || names_adjacency(array.name)) return;
  const std::vector<double> cells = array.values();
  const bool is_plain = cells[0] == 0 && cells[4] == 0 && cells[8] == 0 && cells[1] == cells[3] &&
                        cells[2] == cells[6] && cells[5] == cells[7];
  if (!is_plain && !are_bits(cells) && starts_whole(array, cells, 2))
    array.doubt(
        "this 3 x 3 array was read as a matrix; if each row is an edge, give --format edgelist, or confirm with "
        "--format matrix");
}

void narrow_array(ArrayCase& array) {
  array.settle(form_of_list(array));
  const bool may_have_weights = array.kind == 'f' || array.kind == 'O';
  if (array.rows == 2 && array.columns == 3 && array.kind == 'f' && last_name_of(array.name) != "edge_index") {
    if (!starts_whole(array, array.values(), 3)) return array.settle(ArrayForm::edges);
    array.doubt(
        "this 2 x 3 array was read as three edges; say --format edge_index if each column is one, or --format edgelist "
        "if each row is, with its weight");
  }
  if (array.rows == 3 && array.columns > 3 && may_have_weights && array.options.weight != "3" &&
      (array.kind == 'O' || all_of(array.values(), is_whole)))
    array.doubt(
        "this 3 x {} array was read with an edge in each column; say --format edge_index if so, or --source 1 --target "
        "2 if each row is one",
        array.columns);
  const std::uint64_t width = array.form == ArrayForm::edges ? array.columns : array.rows;
  if (width == 2 || array.rows * array.columns == 0 || (width == 3 && may_have_weights) || array.options.weight == "3")
    return;
  if (width < 2) refuse_shape(array, ", neither m x 2 nor square");
  refuse_shape(array,
               ", neither m x 2 nor square; choose the columns of the ends with --source and --target, or the first "
               "two with --format edgelist, or give --bipartite for a matrix between two sets of vertices");
}

void refuse_unused_births(std::span<const double> diagonal, const FiltrationOptions& options) {
  for (const double value : options.weights.empty() && !options.read.keeps_attributes ? diagonal : diagonal.first(0)) {
    if (std::isfinite(value) && std::abs(value) > 1e-6)
      fail(ExitStatus::bad_input,
           "the diagonal holds {}. If those are the births of the vertices, give --vertex-values diagonal; for "
           "correlations or other similarities, --weights complement or --weights inverse; to ignore the diagonal, "
           "--weights distance",
           value);
  }
}

/// As csv.reader leaves it.
void header_among_pairs(PairsCase& pairs) {
  const std::vector<std::string>& labels = pairs.labels;
  if (labels.size() <= 3 || !pairs.is_text[0] || !pairs.is_text[1] || labels[0].empty()) return;
  const bool is_plain = !is_digit(labels[0].back()) || count_in(labels[2]);  // "v1" and "v2" are a pair among "v7"
  if (is_plain && name_the_ends(Fields{labels[0], labels[1]}) && std::ranges::min(pairs.ends.subspan(2)) > 1)
    pairs.doubt("the first row, {} and {}, was read as an edge; leave it out if it is a header", cited(labels[0]),
                cited(labels[1]));
}

void fractions_as_labels(PairsCase& pairs) {
  const auto has_point = [](const std::string& label) { return is_fraction(label) && holds(label, '.'); };
  if (!has(pairs.is_text, true) && all_of(pairs.labels, is_number) && any_of(pairs.labels, has_point))
    pairs.doubt(
        "the ends of the edges are not whole numbers, and were read as labels; say --format edgelist, or give points "
        "to dhom.persistence");
}

/// Two labels that a file could not keep apart. The columns of a table do not mix 2 and "2" on purpose.
void labels_alike(PairsCase& pairs) {
  const auto shown = [&](std::size_t at) { return pairs.is_text[at] ? cited(pairs.labels[at]) : pairs.labels[at]; };
  std::map<std::string_view, std::size_t> seen;
  for (std::size_t at = 0; at < pairs.labels.size(); ++at) {
    const std::size_t first = seen.emplace(trimmed(pairs.labels[at]), at).first->second;
    if (first == at) continue;
    if (pairs.are_columns && pairs.is_text[first] != pairs.is_text[at] && pairs.labels[first] == pairs.labels[at] &&
        is_number(pairs.labels[at]))
      pairs.refuse("the labels {} and {} could be one vertex or two: give all labels one type, or say --bipartite",
                   shown(first), shown(at));
    if (seen.size() == at && has(pairs.is_text, true))
      pairs.doubt("the labels {} and {} were read as two vertices; if they are one, write them alike", shown(first),
                  shown(at));
  }
}

/// In a union of cycles, every vertex has two neighbours.
void pairs_of_neighbours(PairsCase& pairs) {
  const std::size_t rows = pairs.ends.size() / 2;
  if (!pairs.are_lists || rows <= 3 || pairs.labels.size() != rows) return;
  std::vector<Edge> arcs;
  for (const std::int64_t end : pairs.ends) {
    const std::uint64_t other = count_in(pairs.labels[static_cast<std::size_t>(end)]).value_or(rows);
    arcs.push_back({static_cast<Vertex>(arcs.size() / 2), static_cast<Vertex>(std::min<std::uint64_t>(other, rows))});
  }
  if (are_symmetric_lists(std::move(arcs)))
    pairs.doubt(
        "each row was read as an edge, though it could list the neighbours of a vertex; say --format edgelist, or pass "
        "dict(enumerate(rows))");
}

}  // namespace dhom::detail::formats
