// What an array with two axes is, whether it lies in a file or in memory; and the doubts about pairs in memory.
#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "formats/infer/names.hpp"
#include "formats/infer/rules.hpp"
#include "formats/parse/arrays/candidates.hpp"
#include "formats/readers.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {

namespace {

using ArrayForm = ArrayCase::Form;
using ArrayKind = ArrayCase::Kind;

bool holds_numbers(const ArrayCase& array) { return array.kind <= ArrayKind::reals; }

bool are_bits(const std::vector<double>& values) {
  return std::ranges::all_of(values, [](double value) { return value == 0 || value == 1; });
}

/// Whether so many of the first columns hold whole numbers.
bool starts_whole(const ArrayCase& array, const std::vector<double>& values, std::size_t columns) {
  for (std::size_t at = 0; at < values.size(); ++at) {
    if (at % array.columns < columns && !(std::isfinite(values[at]) && values[at] == std::floor(values[at])))
      return false;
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

bool is_object(const ArrayCase& array) { return array.options.audience.kind == Audience::Kind::python_graph; }

}  // namespace

void array_as_told(ArrayCase& array) {
  const std::string& format = array.options.format;
  if (format == "edge_index") return array.settle(ArrayForm::edge_index);
  if (format == "edgelist" || !array.options.source.empty())
    return array.settle(is_object(array) ? ArrayForm::edges : form_of_list(array));
  if (format == "incidence" && holds_numbers(array)) return array.settle(ArrayForm::incidence);
  if (format != "matrix") return;
  if (array.options.bipartite.value_or(false) && array.kind != ArrayKind::labels)
    return array.settle(ArrayForm::biadjacency);
  if (array.rows != array.columns || (!holds_numbers(array) && !is_object(array)))
    array.refuse(
        "is not a square matrix of numbers; if its rows and columns are two sets of vertices, give --bipartite");
  array.settle(ArrayForm::matrix);
}

/// Such a matrix can have any shape, that of a list of edges too.
void array_of_two_sides(ArrayCase& array) {
  const std::uint64_t narrowest = std::min(array.rows, array.columns);
  if (!array.options.bipartite.value_or(false) || !holds_numbers(array) || narrowest == 0) return;
  if (narrowest > 3 || array.kind == ArrayKind::truths) return array.settle(ArrayForm::biadjacency);
  const std::vector<double> values = array.values();
  const bool is_matrix = narrowest != 2 || !starts_whole(array, values, 2);
  if (starts_whole(array, values, 2) && narrowest > 1 && are_bits(values) == (narrowest == 2)) {
    array.account.doubts.emplace_back(
        fmt::format("this {} x {} array was read as {}; say --format {} if it lists edges, or --format matrix if it is "
                    "one between the two sets of vertices",
                    array.rows, array.columns, is_matrix ? "a matrix" : "edges",
                    form_of_list(array) == ArrayForm::edges ? "edgelist" : "edge_index"));
  }
  if (is_matrix) array.settle(ArrayForm::biadjacency);
}

void small_square(ArrayCase& array) {
  const std::uint64_t size = array.rows;
  if (array.kind == ArrayKind::truths && size != array.columns && is_object(array))
    array.refuse(
        fmt::format("is {} x {}, but an adjacency matrix is square; if its rows and columns are two sets of vertices, "
                    "give --bipartite",
                    size, array.columns));
  if (size != array.columns || (!holds_numbers(array) && (!is_object(array) || size == 3))) return;
  if (names_edges(array.name) ? size == 3 : size == 2 && !names_adjacency(array.name)) {
    array.refuse(
        fmt::format("is {0} x {0}; give --format edgelist if each row is an edge, --format edge_index if each column "
                    "is, or --format matrix",
                    size));
  }
  if (names_edges(array.name) && size <= 2) return;
  array.settle(ArrayForm::matrix);
  if (size != 3 || names_adjacency(array.name)) return;
  const std::vector<double> cells = array.values();
  const bool is_plain = cells[0] == 0 && cells[4] == 0 && cells[8] == 0 && cells[1] == cells[3] &&
                        cells[2] == cells[6] && cells[5] == cells[7];
  if (!is_plain && !are_bits(cells) && starts_whole(array, cells, 2))
    array.account.doubts.emplace_back(
        "this 3 x 3 array was read as a matrix; if each row is an edge, give --format edgelist, or confirm with "
        "--format matrix");
}

void narrow_array(ArrayCase& array) {
  array.settle(form_of_list(array));
  const bool may_have_weights = array.kind == ArrayKind::reals || array.kind == ArrayKind::mixed;
  if (array.rows == 2 && array.columns == 3 && array.kind == ArrayKind::reals &&
      last_name_of(array.name) != "edge_index") {
    if (!starts_whole(array, array.values(), 3)) return array.settle(ArrayForm::edges);
    array.account.doubts.emplace_back(
        "this 2 x 3 array was read as three edges; say --format edge_index if each column is one, or --format edgelist "
        "if each row is, with its weight");
  }
  const std::uint64_t width = array.form == ArrayForm::edges ? array.columns : array.rows;
  if (width == 2 || array.rows * array.columns == 0 || (width == 3 && may_have_weights) || array.options.weight == "3")
    return;
  array.refuse(fmt::format("is {} x {}, neither m x 2 nor square{}", array.rows, array.columns,
                           width > 2
                               ? "; choose the columns of the ends with --source and --target, or the first two with "
                                 "--format edgelist, or give --bipartite for a matrix between two sets of vertices"
                               : ""));
}

/// As csv.reader leaves it.
void header_among_pairs(PairsCase& pairs) {
  const std::vector<std::string>& labels = pairs.labels;
  if (labels.size() <= 3 || !pairs.is_text[0] || !pairs.is_text[1] || labels[0].empty()) return;
  const bool is_plain = !is_digit(labels[0].back()) || count_in(labels[2]);  // "v1" and "v2" are a pair among "v7"
  const auto ends = is_plain ? end_columns_among(std::array<std::string_view, 2>{labels[0], labels[1]}) : std::nullopt;
  if (ends && ends->evidence != EndColumns::Evidence::weak && std::ranges::min(pairs.ends.subspan(2)) > 1)
    pairs.account.doubts.emplace_back(
        fmt::format("the first row, {} and {}, was read as an edge; leave it out if it is a header", cited(labels[0]),
                    cited(labels[1])));
}

void fractions_as_labels(PairsCase& pairs) {
  const auto is_number = [](const std::string& label) { return real_number(label).has_value(); };
  if (std::ranges::count(pairs.is_text, true) == 0 && std::ranges::all_of(pairs.labels, is_number) &&
      std::ranges::any_of(pairs.labels, [](const std::string& label) {
        return !whole_number(label) && label.find('.') != std::string::npos;
      })) {
    pairs.account.doubts.emplace_back(
        "the ends of the edges are not whole numbers, and were read as labels; say --format edgelist, or give points "
        "to dhom.persistence");
  }
}

/// Two labels that a file could not keep apart.
void labels_alike(PairsCase& pairs) {
  if (std::ranges::count(pairs.is_text, true) == 0) return;
  std::map<std::string_view, std::size_t> seen;
  for (std::size_t at = 0; at < pairs.labels.size(); ++at) {
    const std::size_t first = seen.emplace(trimmed(pairs.labels[at]), at).first->second;
    if (first == at) continue;
    const auto shown = [&](std::size_t label) {
      return pairs.is_text[label] ? cited(pairs.labels[label]) : pairs.labels[label];
    };
    pairs.account.doubts.emplace_back(fmt::format(
        "the labels {} and {} were read as two vertices; if they are one, write them alike", shown(first), shown(at)));
    return;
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
    pairs.account.doubts.emplace_back(
        "each row was read as an edge, though it could list the neighbours of a vertex; say --format edgelist, or pass "
        "dict(enumerate(rows))");
}

}  // namespace dhom::detail::formats
