#include <algorithm>
#include <cmath>

#include "formats/escape.hpp"
#include "formats/hdf5/candidates.hpp"
#include "formats/hdf5/isolation.hpp"
#include "formats/readers.hpp"
#include "formats/table/column_names.hpp"
#include "formats/words.hpp"
#include "support/flat_map.hpp"

namespace dhom::formats {
namespace {

using Form = Candidate::Form;
using Numbers = std::vector<std::int64_t>;

/// One end of every edge: `count` of `ids`, from `first` in steps of `stride`.
struct Ends {
  const Ids& ids;
  std::size_t count;
  std::size_t first = 0;
  std::size_t stride = 1;

  [[nodiscard]] bool is_text() const { return ids.index() == 1; }
  [[nodiscard]] std::int64_t number(std::size_t edge) const { return std::get<0>(ids)[first + edge * stride]; }
  [[nodiscard]] std::string text(std::size_t edge) const {
    return is_text() ? std::get<1>(ids)[first + edge * stride] : std::to_string(number(edge));
  }
};

class Hdf5Reader {
 public:
  explicit Hdf5Reader(Source& source) : source_(source), catalogue_(source) {}

  InputGraph read() && {
    std::size_t others = 0;
    graph_ = choose_candidate(catalogue_, source_, others);
    if (others > 0) draft_.account.remarks.push_back(counted(others, "other candidate") + " (see --dataset)");
    if (graph_.form == Form::array) read_array(*graph_.first);
    if (graph_.form == Form::records) read_records(*graph_.first);
    if (graph_.form == Form::compressed) read_compressed();
    if (graph_.form == Form::two_lists) read_two_lists();
    if (draft_.labels.names.empty() && draft_.labels.numbers.empty()) read_labels();
    return std::move(draft_).finish(source_);
  }

 private:
  [[noreturn]] void refuse(std::string_view cause) const { catalogue_.refuse(graph_.path, cause); }

  void set_format(std::string_view form) {
    draft_.account.format = fmt::format("HDF5 {} ({})", graph_.path.empty() ? "/" : terminal_text(graph_.path), form);
  }

  /// Beside the graph or, if that is a group, in it.
  [[nodiscard]] const Dataset* companion(std::initializer_list<std::string_view> names) const {
    for (const std::string& group : {graph_.path, parent_of(graph_.path)}) {
      for (const std::string_view name : names) {
        if (const Dataset* dataset = catalogue_.find(group + '/' + std::string(name))) return dataset;
      }
    }
    return nullptr;
  }

  [[nodiscard]] std::uint64_t as_count(double value) const {
    if (!(value >= 0) || value != std::floor(value)) refuse(fmt::format("is declared to have {} vertices", value));
    return checked_vertex_count(static_cast<std::uint64_t>(std::min(value, 1e19)), source_.file());
  }

  [[nodiscard]] std::optional<std::uint64_t> declared_vertex_count() const {
    for (const std::string& path : {graph_.path, parent_of(graph_.path), std::string()}) {
      for (const char* name : {"vertex_count", "num_nodes"}) {
        if (const auto value = catalogue_.attribute(path, name)) return as_count(value->front());
      }
    }
    const Dataset* count = companion({"vertex_count", "num_nodes"});
    if (count != nullptr && count->size() == 1) return as_count(catalogue_.reals(*count)[0]);
    // PyTorch Geometric counts the rows of the features.
    const Dataset* features = last_name_of(graph_.path) == "edge_index" ? companion({"x", "pos"}) : nullptr;
    if (features != nullptr && !features->shape.empty()) return as_count(static_cast<double>(features->shape[0]));
    return std::nullopt;
  }

  /// Of a sparse matrix.
  [[nodiscard]] std::optional<std::uint64_t> declared_size() const {
    std::optional<std::vector<double>> shape;
    for (const char* name : {"shape", "h5sparse_shape", "MATLAB_sparse"}) {
      if (!shape) shape = catalogue_.attribute(graph_.path, name);
    }
    const Dataset* stored = catalogue_.find(graph_.path + "/shape");
    if (!shape && stored != nullptr && stored->size() == 2) shape = catalogue_.reals(*stored);
    if (shape && shape->front() != shape->back()) {
      refuse(fmt::format("is a {} x {} matrix; an adjacency matrix is square", shape->front(), shape->back()));
    }
    return shape ? std::optional(as_count(shape->front())) : std::nullopt;
  }

  [[nodiscard]] Vertex index(std::int64_t value, std::int64_t base = 0) const {
    if (value < base || static_cast<std::uint64_t>(value - base) >= draft_.vertex_count) {
      refuse(fmt::format("holds {}, which is not an index from {} for its {}", value, base,
                         counted(draft_.vertex_count, "vertex", "vertices")));
    }
    return static_cast<Vertex>(value - base);
  }

  void add_edges(const Ends& from, const Ends& to, std::optional<std::uint64_t> vertex_count) {
    draft_.edges.reserve(from.count);
    if (from.is_text() || to.is_text()) return add_named_edges(from, to, vertex_count);
    if (!vertex_count) return add_labelled_edges(from, to);
    draft_.vertex_count = *vertex_count;
    for (std::size_t i = 0; i < from.count; ++i) draft_.edges.push_back({index(from.number(i)), index(to.number(i))});
  }

  void add_labelled_edges(const Ends& from, const Ends& to) {
    std::vector<std::int64_t> labels;
    FlatMap<Vertex> seen;
    Vertex minus_one = no_vertex;  // the one key that a FlatMap cannot hold
    const auto vertex_of = [&](std::int64_t label) {
      Vertex& v = label == -1 ? minus_one : *seen.try_emplace(static_cast<std::uint64_t>(label), no_vertex).first;
      if (v == no_vertex) {
        labels.push_back(label);
        v = checked_vertex_count(labels.size(), source_.file()) - 1;
      }
      return v;
    };
    for (std::size_t i = 0; i < from.count; ++i)
      draft_.edges.push_back({vertex_of(from.number(i)), vertex_of(to.number(i))});
    number_by_value(draft_, labels);
  }

  void add_named_edges(const Ends& from, const Ends& to, std::optional<std::uint64_t> vertex_count) {
    Names names;
    const auto vertex_of = [&](const std::string& label) {
      if (label.empty()) refuse("holds an empty label");
      return names.add(label, source_.file());
    };
    for (std::size_t i = 0; i < from.count; ++i)
      draft_.edges.push_back({vertex_of(from.text(i)), vertex_of(to.text(i))});
    if (vertex_count && *vertex_count != names.size()) {
      refuse(fmt::format("holds {} and not indices, but {} vertices are declared", counted(names.size(), "label"),
                         *vertex_count));
    }
    std::move(names).move_to(draft_);
    merge_numeric_labels(draft_, source_.file());
  }

  [[nodiscard]] bool is_matrix(const Dataset& array) const {
    const std::string& format = source_.options().format;
    const bool square = array.shape.size() == 2 && array.shape[0] == array.shape[1] && array.is_numeric();
    if (format == "matrix" && !square) refuse("is not a square matrix of numbers");
    if (!square || format == "matrix" || format == "edgelist" || !source_.options().source.empty())
      return format == "matrix";
    const std::uint64_t size = array.shape[0];
    if (names_edges(array.path) ? size == 3 : size == 2 && !names_adjacency(array.path)) {
      refuse(fmt::format("is {0} x {0}; give --format edgelist if each row is an edge, or --format matrix", size));
    }
    return !names_edges(array.path) || size > 2;
  }

  [[nodiscard]] std::size_t position(const std::string& choice, std::size_t fallback, std::size_t width) const {
    const std::uint64_t number = choice.empty() ? fallback : count_in(choice).value_or(0);
    if (number < 1 || number > width)
      refuse(fmt::format("has no column {}", choice.empty() ? std::to_string(number) : cited(choice)));
    return number - 1;
  }

  /// h5py shows the arrays of Julia and MATLAB transposed, so either axis may be the short one.
  [[nodiscard]] bool has_edges_in_rows(const Dataset& array) const {
    const std::uint64_t rows = array.shape[0];
    const std::uint64_t columns = array.shape[1];
    if (rows != columns) return columns == 2 || (rows != 2 && columns < rows) || (rows == 1 && columns == 3);
    return source_.options().format == "edgelist" ||
           (last_name_of(array.path) != "edge_index" && !catalogue_.has_attribute(array.path, "MATLAB_class"));
  }

  void read_array(const Dataset& array) {
    if (is_matrix(array)) return read_dense(array);
    const ReadOptions& options = source_.options();
    if (array.size() == 0) {
      set_format("no edges");
      draft_.vertex_count = declared_vertex_count().value_or(0);
      return;
    }
    const bool in_rows = has_edges_in_rows(array);
    const std::size_t count = array.shape[in_rows ? 0 : 1];
    const std::size_t width = array.shape[in_rows ? 1 : 0];
    if (width != 2 && options.source.empty() && !(width == 3 && array.kind == Dataset::Kind::real) &&
        options.format != "edgelist") {
      refuse(fmt::format("is {} x {}, not m x 2{}", array.shape[0], array.shape[1],
                         width > 2 ? "; choose the columns with --source and --target" : ""));
    }
    set_format(in_rows ? "an edge in each row" : "an edge in each column");
    if (width > 2) draft_.account.dropped.push_back(counted(width - 2, "other column"));
    const std::size_t step = in_rows ? 1 : count;
    const std::size_t stride = in_rows ? width : 1;
    const std::size_t from = step * position(options.source, 1, width);
    const std::size_t to = step * position(options.target, 2, width);
    const Ids ids = width > 2 && array.kind == Dataset::Kind::real ? whole_ends(array, count, {from, to}, stride)
                                                                   : catalogue_.ids(array);
    add_edges({ids, count, from, stride}, {ids, count, to, stride}, declared_vertex_count());
  }

  /// The other columns are weights, which need not be whole.
  [[nodiscard]] Numbers whole_ends(const Dataset& array, std::size_t count, std::initializer_list<std::size_t> firsts,
                                   std::size_t stride) const {
    const std::vector<double> values = catalogue_.reals(array);
    Numbers numbers(values.size());
    for (const std::size_t first : firsts) {
      for (std::size_t i = 0; i < count; ++i)
        numbers[first + i * stride] = catalogue_.whole(values[first + i * stride], array);
    }
    return numbers;
  }

  void read_records(const Dataset& records) {
    const std::vector<std::string_view> names(records.fields.begin(), records.fields.end());
    const auto ends = end_columns_among(names).value_or(EndColumns{0, 1, EndColumns::Evidence::weak});
    const auto field = [&](const std::string& choice, std::size_t fallback) {
      return std::ranges::count(names, choice) > 0 ? choice
                                                   : records.fields[position(choice, fallback + 1, names.size())];
    };
    const std::string from = field(source_.options().source, ends.source);
    const std::string to = field(source_.options().target, ends.target);
    set_format(fmt::format("fields {} and {}", cited(from), cited(to)));
    if (names.size() > 2) draft_.account.dropped.push_back(counted(names.size() - 2, "other field"));
    add_edges({catalogue_.ids(records, from), records.size()}, {catalogue_.ids(records, to), records.size()},
              declared_vertex_count());
  }

  void read_two_lists() {
    const Dataset& from = *graph_.first;
    const Dataset& to = *graph_.second;
    if (from.size() != to.size()) refuse(fmt::format("has {} first ends but {} second ends", from.size(), to.size()));
    set_format(fmt::format("lists {} and {}", cited(last_name_of(from.path)), cited(last_name_of(to.path))));
    const auto size = declared_size();
    add_edges({catalogue_.ids(from), from.size()}, {catalogue_.ids(to), to.size()},
              size ? size : declared_vertex_count());
    if (size) drop_stored_zeros();
  }

  void read_compressed() {
    set_format("a sparse matrix");
    const Numbers pointers = catalogue_.integers(*graph_.first);
    const Numbers indices = graph_.second != nullptr ? catalogue_.integers(*graph_.second) : Numbers();
    const std::int64_t base = !pointers.empty() && pointers[0] == 1 ? 1 : 0;  // Julia counts from 1
    if (pointers.empty() || pointers[0] != base || !std::ranges::is_sorted(pointers) ||
        pointers.back() - base != std::ssize(indices)) {
      refuse("is damaged: its pointers do not rise from 0 to the number of its indices");
    }
    draft_.vertex_count = checked_vertex_count(pointers.size() - 1, source_.file());
    if (const auto size = declared_size(); size && *size != draft_.vertex_count) {
      refuse(fmt::format("is a {} x {} matrix; an adjacency matrix is square", *size, draft_.vertex_count));
    }
    for (Vertex v = 0; v < draft_.vertex_count; ++v) {
      while (std::ssize(draft_.edges) < pointers[v + 1] - base)
        draft_.edges.push_back({v, index(indices[draft_.edges.size()], base)});
    }
    drop_stored_zeros();
  }

  bool is_edge(double entry) {
    if (std::isnan(entry)) refuse("holds NaN, which is neither an edge nor its absence");
    draft_.account.weighted = draft_.account.weighted || (entry != 0 && entry != 1);
    draft_.account.lists_both_ends = true;
    return entry != 0;
  }

  void drop_stored_zeros() {
    const Dataset* data = catalogue_.find(graph_.path + "/data");
    if (data == nullptr) data = catalogue_.find(graph_.path + "/nzval");
    if (data == nullptr || data->kind == Dataset::Kind::record) return;
    if (data->size() != draft_.edges.size()) refuse("is damaged: its values and its indices differ in number");
    const std::vector<double> values = catalogue_.reals(*data);
    std::size_t kept = 0;
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (is_edge(values[i])) draft_.edges[kept++] = draft_.edges[i];
    }
    if (kept < values.size())
      draft_.account.dropped.push_back(counted(values.size() - kept, "entry of zero", "entries of zero"));
    draft_.edges.resize(kept);
  }

  void read_dense(const Dataset& matrix) {
    set_format("an adjacency matrix");
    draft_.vertex_count = checked_vertex_count(matrix.shape[0], source_.file());
    Edge cell{0, 0};
    catalogue_.for_each_block(matrix, [&](std::span<const double> entries) {
      for (const double entry : entries) {
        if (is_edge(entry)) draft_.edges.push_back(cell);
        if (++cell.second == draft_.vertex_count) cell = {cell.first + 1, 0};
      }
    });
    draft_.account.directed = std::ranges::any_of(draft_.edges, [&](Edge arc) {
      return !std::ranges::binary_search(draft_.edges, Edge{arc.second, arc.first});
    });
  }

  /// In machine learning, "labels" are classes, and so repeat.
  void read_labels() {
    const Dataset* labels = companion({"labels", "node_labels", "node_names", "names"});
    if (labels == nullptr || !labels->is_list() || labels->size() != draft_.vertex_count ||
        (labels->kind != Dataset::Kind::integer && labels->kind != Dataset::Kind::text)) {
      return;
    }
    Ids ids = catalogue_.ids(*labels);
    if (ids.index() == 1 && prefer_captions(draft_, std::get<1>(std::move(ids)))) return;
    if (const auto* numbers = std::get_if<0>(&ids)) {
      Numbers sorted = *numbers;
      std::ranges::sort(sorted);
      if (std::ranges::adjacent_find(sorted) == sorted.end()) draft_.labels.numbers = *numbers;
    }
    if (draft_.labels.numbers.size() != draft_.vertex_count) draft_.account.dropped.emplace_back(indistinct_labels);
  }

  Source& source_;
  Catalogue catalogue_;
  Candidate graph_{};
  Draft draft_;
};

}  // namespace

InputGraph read_hdf5(Source& source) {
  if (!source.is_hdf5()) source.file().refuse("this is not an HDF5 file: it lacks the signature");
  return read_in_child(source.file(), [&] { return Hdf5Reader(source).read(); });
}

}  // namespace dhom::formats
