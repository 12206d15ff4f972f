// Makes a graph of a dataset or a group: an array of edges, a list of records, two lists, or a sparse or dense matrix.
#include <array>
#include <numeric>

#include "formats/infer/rules.hpp"
#include "formats/parse/arrays.hpp"
#include "support/flat_map.hpp"

namespace dhom::detail::formats {
namespace {

constexpr std::string_view not_square = "is a {} x {} matrix; an adjacency matrix is square";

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

class ArrayReader {
 public:
  ArrayReader(const ArrayCatalogue& catalogue, const Candidate& graph, const Source& source)
      : source_(source), options_(source.options()), catalogue_(catalogue), graph_(graph), draft_(source, {}) {}

  Draft read() && {
    if (graph_.form == Candidate::Form::array) read_array(*graph_.first);
    if (graph_.form == Candidate::Form::records) read_records(*graph_.first);
    if (graph_.form == Candidate::Form::compressed) read_compressed();
    if (graph_.form == Candidate::Form::two_lists) read_two_lists();
    if (draft_.labels.names.empty() && draft_.labels.numbers.empty()) read_labels();
    if (draft_.account.form != Account::Form::list) return std::move(draft_);
    const Dataset* const list = options_.weight.empty()
                                    ? companion({"weights", "weight", "edge_weight", "edge_weights", "w", "edge_attr"})
                                    : companion({options_.weight});
    if (draft_.weights.empty() && list != nullptr && list->is_numeric() && list->is_list() &&
        list->size() == draft_.edges.size())
      set_weights(catalogue_.reals(*list), as_utf8(last_name_of(list->path)));
    if (options_.bipartite.value_or(false)) draft_.separate_sides();
    return std::move(draft_);
  }

 private:
  using Numbers = std::vector<std::int64_t>;

  template <class... Args>
  [[noreturn]] void refuse(fmt::format_string<Args...> cause, Args&&... args) const {
    catalogue_.refuse(graph_.path, cause, std::forward<Args>(args)...);
  }

  void set_format(std::string_view form) {
    draft_.account.format =
        fmt::format("{} {} ({})", catalogue_.format(), graph_.path.empty() ? "/" : terminal_text(graph_.path), form);
  }

  /// Beside the graph or, if that is a group, in it.
  const Dataset* companion(std::initializer_list<std::string_view> names) const {
    for (const std::string& group : {graph_.path, parent_of(graph_.path)}) {
      for (const std::string_view name : names) {
        if (const Dataset* dataset = catalogue_.find(group + '/' + std::string(name))) return dataset;
      }
    }
    return nullptr;
  }

  std::uint64_t as_count(double value) const {
    if (!(value >= 0) || !is_whole(value)) refuse("is declared to have {} vertices", value);
    return checked_vertex_count(static_cast<std::uint64_t>(std::min(value, 1e19)), source_.file());
  }

  std::optional<std::uint64_t> declared_vertex_count() const {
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

  Vertex index(std::int64_t value, std::int64_t base = 0) const {
    if (value < base || static_cast<std::uint64_t>(value - base) >= draft_.vertex_count) {
      refuse("holds {}, which is not an index from {} for its {}", value, base,
             counted(draft_.vertex_count, "vertex", "vertices"));
    }
    return static_cast<Vertex>(value - base);
  }

  /// In machine learning, "labels" are classes, and so repeat.
  void read_labels() {
    const Dataset* labels = companion({"labels", "node_labels", "node_names", "names"});
    if (labels == nullptr || !labels->is_list() || labels->size() != draft_.vertex_count ||
        (labels->kind != Dataset::Kind::integer && labels->kind != Dataset::Kind::text))
      return;
    Ids ids = catalogue_.ids(*labels);
    if (ids.index() == 1 && draft_.prefer_captions(std::get<1>(ids))) return;
    if (ids.index() == 0 && are_distinct(std::get<0>(ids))) draft_.labels.numbers = std::get<0>(std::move(ids));
    if (draft_.labels.numbers.size() != draft_.vertex_count) draft_.account.drop(indistinct_labels);
  }

  void set_weights(std::vector<double> weights, std::string name) {
    draft_.account.weighted = true;
    draft_.zero_may_mean_no_edge = true;
    draft_.weights = std::move(weights);
    draft_.weight_name = std::move(name);
  }

  void add_edges(const Ends& from, const Ends& to, std::optional<std::uint64_t> vertex_count) {
    draft_.edges.reserve(from.count);
    if (from.is_text() || to.is_text()) return add_named_edges(from, to, vertex_count);
    if (!vertex_count) return add_labelled_edges(from, to);
    draft_.vertex_count = *vertex_count;
    for (std::size_t i = 0; i < from.count; ++i) draft_.edges.push_back({index(from.number(i)), index(to.number(i))});
  }

  /// The labels of all the vertices, from a list or a count beside the edges, if that has each of `ends`.
  Numbers listed_vertices(const Numbers& ends) {
    if (ends.empty() || options_.bipartite.value_or(false)) return {};
    const auto [least, most] = std::ranges::minmax(ends);
    for (const auto& [path, dataset] : catalogue_.datasets()) {
      const std::string group = parent_of(path);
      if ((group != graph_.path && group != parent_of(graph_.path)) || !dataset.is_numeric()) continue;
      if (dataset.size() == 1 && names_vertex_count(last_name_of(path))) {
        const double count = catalogue_.reals(dataset)[0];
        const std::int64_t base =
            least > 0 && (static_cast<double>(most) == count || catalogue_.format() == "MATLAB") ? 1 : 0;
        if (least < 0 || !is_whole(count) || count <= static_cast<double>(most - base)) continue;
        Numbers all(checked_vertex_count(as_count(count), draft_.edges.size(), source_.file()));
        std::iota(all.begin(), all.end(), base);
        if (all.size() > ends.size() && last_name_of(path).size() == 1) draft_.account.doubt(doubt_about_n);
        return all;
      }
      if (dataset.kind == Dataset::Kind::integer && dataset.is_list() &&
          is_one_of(last_name_of(path), {"nodes", "vertices", "node_ids"})) {
        Numbers all = catalogue_.integers(dataset);
        std::ranges::sort(all);
        if (all_of(ends, [&](std::int64_t end) { return std::ranges::binary_search(all, end); })) return all;
      }
    }
    return {};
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
    for (const std::int64_t label : listed_vertices(labels)) vertex_of(label);
    draft_.number_by_value(labels);
  }

  void add_named_edges(const Ends& from, const Ends& to, std::optional<std::uint64_t> vertex_count) {
    Names& names = draft_.names;
    const auto vertex_of = [&](const std::string& label) {
      if (label.empty()) refuse("holds an empty label");
      return names.add(label, source_.file());
    };
    for (std::size_t i = 0; i < from.count; ++i)
      draft_.edges.push_back({vertex_of(from.text(i)), vertex_of(to.text(i))});
    const Dataset* const list = companion({"nodes", "vertices", "node_ids"});
    if (list != nullptr && list->kind == Dataset::Kind::text && list->is_list()) {
      const auto all = std::get<1>(catalogue_.ids(*list));
      const auto is_end = [&](const std::string& label) { return names.find(label).has_value(); };
      if (std::cmp_equal(std::ranges::count_if(all, is_end), names.size())) std::ranges::for_each(all, vertex_of);
    }
    if (vertex_count && *vertex_count != names.size()) {
      refuse("holds {} and not indices, but {} vertices are declared", counted(names.size(), "label"), *vertex_count);
    }
    draft_.take_names();
  }

  std::size_t position(const std::string& choice, std::size_t fallback, std::size_t width) const {
    const std::uint64_t number = choice.empty() ? fallback : count_in(choice).value_or(0);
    if (number < 1 || number > width)
      refuse("has no column {}", choice.empty() ? std::to_string(number) : cited(choice));
    return number - 1;
  }

  void read_array(const Dataset& array) {
    using Form = ArrayCase::Form;
    const bool has_axes = array.shape.size() == 2;
    if (!has_axes && array.size() > 0) refuse("does not have two axes");
    const char kind = !array.is_numeric() ? 'U' : array.kind == Dataset::Kind::real ? 'f' : 'i';
    ArrayCase open{{source_.file(), draft_.account}, options_, array.path, has_axes ? array.shape[0] : 0,
                   has_axes ? array.shape[1] : 2,    kind};
    open.values = [&] { return catalogue_.reals(array); };
    open.is_transposed = catalogue_.has_attribute(array.path, "MATLAB_class");
    array_rules.apply(open);
    constexpr std::array formats = {"edgelist", "edge_index", "matrix", "matrix", "incidence"};
    draft_.account.pin("--format", formats[static_cast<std::size_t>(open.form)]);
    if (open.form == Form::matrix) return read_dense(array);
    if (array.size() == 0) {
      set_format("no edges");
      draft_.vertex_count = declared_vertex_count().value_or(0);
    } else if (open.form == Form::incidence || open.form == Form::biadjacency) {
      NumberTable numbers = numbers_of_dataset(catalogue_, array);
      numbers.account.merge(draft_.account);
      draft_ = open.form == Form::incidence ? read_incidence(numbers, source_) : read_biadjacency(numbers, source_);
    } else {
      read_edge_array(array, open.form == Form::edges);
    }
  }

  void read_edge_array(const Dataset& array, bool in_rows) {
    set_format(in_rows ? "an edge in each row" : "an edge in each column");
    const std::size_t count = array.shape[in_rows ? 0 : 1];
    const std::size_t width = array.shape[in_rows ? 1 : 0];
    const std::size_t step = in_rows ? 1 : count;
    const std::size_t stride = in_rows ? width : 1;
    const std::size_t from = step * position(options_.source, 1, width);
    const std::size_t to = step * position(options_.target, 2, width);
    const std::string chosen = is_count(options_.weight) ? options_.weight : "";
    const bool weighted = width > 2 && array.is_numeric() && (!chosen.empty() || (width == 3 && from + to == step));
    // The other columns need not be whole.
    const bool is_mixed = width > 2 && array.kind == Dataset::Kind::real;
    const std::vector<double> values = weighted || is_mixed ? catalogue_.reals(array) : std::vector<double>();
    Ids ids = is_mixed ? Numbers(values.size()) : catalogue_.ids(array);
    for (std::size_t i = 0; is_mixed && i < count; ++i) {
      for (const std::size_t at : {from + i * stride, to + i * stride})
        std::get<0>(ids)[at] = catalogue_.whole(values[at], array);
    }
    add_edges({ids, count, from, stride}, {ids, count, to, stride}, declared_vertex_count());
    if (width > (weighted ? 3U : 2U)) draft_.account.drop(counted(width - (weighted ? 3 : 2), "other column"));
    if (!weighted) return;
    std::vector<double> weights(count);
    for (std::size_t i = 0, first = step * position(chosen, 3, width); i < count; ++i)
      weights[i] = values[first + i * stride];
    set_weights(std::move(weights), chosen);
  }

  void read_records(const Dataset& records) {
    const Fields names(records.fields.begin(), records.fields.end());
    const auto ends = end_columns_among(names).value_or(EndColumns{0, 1, Evidence::weak});
    const auto field = [&](const std::string& choice, std::size_t fallback) {
      return has(names, choice) ? choice : records.fields[position(choice, fallback + 1, names.size())];
    };
    const std::string from = field(options_.source, ends.source);
    const std::string to = field(options_.target, ends.target);
    set_format(fmt::format("fields {} and {}", cited(from), cited(to)));
    if (names.size() > 2) draft_.account.drop(counted(names.size() - 2, "other field"));
    add_edges({catalogue_.ids(records, from), records.size()}, {catalogue_.ids(records, to), records.size()},
              declared_vertex_count());
    const auto standing = [&](const std::string& name) { return standing_as_weight(name, options_); };
    const auto weight = std::ranges::max_element(records.fields, {}, standing);
    if (standing(*weight) > 0 && options_.wants_weights())
      set_weights(catalogue_.reals(records, *weight), as_utf8(*weight));
  }

  void read_two_lists() {
    const Dataset& from = *graph_.first;
    const Dataset& to = *graph_.second;
    if (from.size() != to.size()) refuse("has {} first ends but {} second ends", from.size(), to.size());
    set_format(fmt::format("lists {} and {}", cited(last_name_of(from.path)), cited(last_name_of(to.path))));
    const auto size = declared_size();
    add_edges({catalogue_.ids(from), from.size()}, {catalogue_.ids(to), to.size()},
              size ? size : declared_vertex_count());
    if (size) read_entries();
  }

  /// Of a sparse matrix.
  std::optional<std::uint64_t> declared_size() const {
    std::optional<std::vector<double>> shape;
    for (const char* name : {"shape", "h5sparse_shape", "MATLAB_sparse"}) {
      if (!shape) shape = catalogue_.attribute(graph_.path, name);
    }
    const Dataset* stored = catalogue_.find(graph_.path + "/shape");
    if (!shape && stored != nullptr && stored->size() == 2) shape = catalogue_.reals(*stored);
    if (!shape) return std::nullopt;
    if (shape->front() != shape->back()) refuse(not_square, shape->front(), shape->back());
    return as_count(shape->front());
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
    if (const auto size = declared_size(); size && *size != draft_.vertex_count)
      refuse(not_square, *size, draft_.vertex_count);
    for (Vertex v = 0; v < draft_.vertex_count; ++v) {
      while (std::ssize(draft_.edges) < pointers[v + 1] - base)
        draft_.edges.push_back({v, index(indices[draft_.edges.size()], base)});
    }
    read_entries();
  }

  /// The edges so far are the places of a sparse matrix's values.
  void read_entries() {
    draft_.account.form = Account::Form::sparse_matrix;
    draft_.account.lists_both_ends = true;
    const Dataset* data = catalogue_.find(graph_.path + "/data");
    if (data == nullptr) data = catalogue_.find(graph_.path + "/nzval");
    if (data == nullptr || data->kind == Dataset::Kind::record) return;
    if (data->size() != draft_.edges.size()) refuse("is damaged: its values and its indices differ in number");
    const std::vector<double> values = catalogue_.reals(*data);
    const std::vector<Edge> places = std::exchange(draft_.edges, {});
    draft_.edges.reserve(places.size());
    for (std::size_t i = 0; i < places.size(); ++i) draft_.add_entry(places[i], values[i], source_.file());
  }

  void read_dense(const Dataset& matrix) {
    set_format("an adjacency matrix");
    const std::size_t size = draft_.vertex_count = checked_vertex_count(matrix.shape[0], source_.file());
    MatrixCells cells;
    catalogue_.for_each_block(matrix, [&](std::span<const double> rows) {
      for (; !rows.empty(); rows = rows.subspan(size)) cells.add_row(rows.first(size));
    });
    std::move(cells).move_to(draft_);
  }

  const Source& source_;
  const ReadOptions& options_;
  const ArrayCatalogue& catalogue_;
  const Candidate& graph_;
  Draft draft_;
};

}  // namespace

Draft read_candidate(const ArrayCatalogue& catalogue, const Candidate& graph, const Source& source) {
  return ArrayReader(catalogue, graph, source).read();
}

NumberTable numbers_of_dataset(const ArrayCatalogue& catalogue, const Dataset& dataset) {
  NumberTable table;
  table.values = catalogue.reals(dataset);
  table.account.format = fmt::format("{} {}", catalogue.format(), terminal_text(dataset.path));
  table.set_width(dataset.shape.back());
  return table;
}

}  // namespace dhom::detail::formats
