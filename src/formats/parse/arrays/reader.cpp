#include "formats/parse/arrays/reader.hpp"

#include <algorithm>
#include <cmath>
#include <variant>

#include "formats/parse/collection.hpp"
#include "formats/parse/matrix_cells.hpp"
#include "formats/readers.hpp"
#include "support/escape.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {
namespace {

std::unique_ptr<Catalogue> open_catalogue(Source& source) {
  if (source.content() == Content::text)
    source.file().refuse("this is not an HDF5, NumPy or MATLAB file: it lacks the signature");
  if (source.content() == Content::hdf5) return open_hdf5(source);
  return source.content() == Content::matlab ? open_matlab(source) : open_numpy(source);
}

/// The one that --dataset names, or the only matrix, or the only list.
const Dataset& choose_numbers(const Catalogue& catalogue, const std::string& wanted) {
  std::vector<const Dataset*> found;
  for (const auto& [path, dataset] : catalogue.datasets()) {
    const bool fits = dataset.is_numeric() && !dataset.shape.empty() && dataset.shape.size() <= 3;
    if (!wanted.empty() && (path == wanted || path == '/' + wanted)) {
      if (!fits) catalogue.refuse(path, "is not a list or a matrix of numbers");
      return dataset;
    }
    if (fits && !dataset.is_alias && !path.starts_with("/#")) found.push_back(&dataset);
    if (is_one_of(last_name_of(path), {"indptr", "jc", "colptr"}) && wanted.empty()) {
      catalogue.refuse(parent_of(path), "is a sparse matrix, and not a table of numbers");
    }
  }
  const auto is_list = [](const Dataset* dataset) { return dataset->is_list(); };
  const auto is_batch = [](const Dataset* dataset) { return dataset->shape.size() == 3; };
  if (wanted.empty() &&
      std::ranges::any_of(found, [&](const Dataset* dataset) { return !is_list(dataset) && !is_batch(dataset); }))
    std::erase_if(found, is_batch);
  if (wanted.empty() && !std::ranges::all_of(found, is_list)) std::erase_if(found, is_list);
  if (found.size() == 1 && wanted.empty()) return *found[0];
  if (found.empty()) catalogue.place().refuse("there is no list or matrix of numbers in it");
  std::string paths;
  for (std::size_t i = 0; i < std::min<std::size_t>(found.size(), 8); ++i)
    paths += (i == 0 ? "" : ", ") + terminal_text(found[i]->path.substr(0, 80));
  catalogue.place().refuse("choose one of its arrays ({}{}) with --dataset", paths, found.size() > 8 ? ", ..." : "");
}

/// The tables of a batch follow each other along its first axis, or along its last if that leaves squares or if it
/// is MATLAB's.
void cut_into_layers(const Dataset& batch, bool is_matlabs, NumberTable& table) {
  const std::vector<std::uint64_t>& shape = batch.shape;
  table.layers = std::max<std::uint64_t>(shape[0], 1);
  if (table.values.empty() || (!is_matlabs && (shape[0] != shape[1] || shape[1] == shape[2]))) return;
  table.transpose();
  table.layers = shape[2];
  table.set_width(shape[1]);
  table.account.remarks.emplace_back("the last axis counts the members");
}

/// OGB keeps the edges of all its graphs in one array, each graph's numbered from 0.
std::vector<InputGraph> read_runs_of_edges(const Catalogue& catalogue, const Source& source) {
  const std::vector<std::int64_t> ends = catalogue.integers(*catalogue.find("/edge_index"));
  const std::vector<std::int64_t> vertex_counts = catalogue.integers(*catalogue.find("/num_nodes_list"));
  const std::vector<std::int64_t> edge_counts = catalogue.integers(*catalogue.find("/num_edges_list"));
  std::vector<InputGraph> graphs;
  std::size_t at = 0;
  for (std::size_t member = 0; member < std::min(vertex_counts.size(), edge_counts.size()); ++member) {
    Draft draft{{"OGB data set"},
                checked_vertex_count(static_cast<std::uint64_t>(vertex_counts[member]), source.file())};
    for (; std::ssize(draft.edges) < edge_counts[member] && at < ends.size() / 2; ++at) {
      const auto [least, most] = std::minmax(ends[at], ends[ends.size() / 2 + at]);
      if (least < 0 || most >= vertex_counts[member])
        catalogue.refuse("/edge_index", fmt::format("has an end that is not in graph {}", member + 1));
      draft.edges.push_back({static_cast<Vertex>(least), static_cast<Vertex>(most)});
    }
    if (std::ssize(draft.edges) != edge_counts[member]) catalogue.refuse("/edge_index", "is cut short");
    if (vertex_counts.size() > 1) draft.name = member_name(source, member + 1);
    graphs.push_back(std::move(draft).finish(source));
  }
  if (graphs.empty() || graphs.size() != vertex_counts.size() || 2 * at != ends.size())
    catalogue.refuse("/edge_index", "does not fit the counts beside it");
  return graphs;
}

std::vector<InputGraph> read_batch(const Catalogue& catalogue, const Dataset& batch, const Source& source) {
  NumberTable all = numbers_of_dataset(catalogue, batch);
  cut_into_layers(batch, catalogue.format() == "MATLAB", all);
  const std::size_t size = all.row(0).size();
  if (all.row_count() != all.layers * size)
    catalogue.refuse(batch.path, "has three axes, but is no batch of square matrices");
  std::vector<InputGraph> graphs;
  for (std::size_t layer = 0; layer < all.layers; ++layer) {
    const double* const first = all.row(layer * size).data();
    NumberTable matrix{.values = {first, first + size * size}, .account = all.account};
    matrix.set_width(size);
    Draft draft = read_adjacency(matrix, source);
    if (all.layers > 1) draft.name = member_name(source, layer + 1);
    graphs.push_back(std::move(draft).finish(source));
  }
  return graphs;
}

}  // namespace

InputGraph ArrayReader::read() && {
  std::size_t others = 0;
  graph_ = choose_candidate(catalogue_, source_, others);
  if (others > 0) draft_.account.remarks.push_back(counted(others, "other candidate") + " (see --dataset)");
  if (graph_.form == Candidate::Form::array) read_array(*graph_.first);
  if (graph_.form == Candidate::Form::records) read_records(*graph_.first);
  if (graph_.form == Candidate::Form::compressed) read_compressed();
  if (graph_.form == Candidate::Form::two_lists) read_two_lists();
  if (draft_.labels.names.empty() && draft_.labels.numbers.empty()) read_labels();
  if (draft_.account.form == Account::Form::list) {
    if (draft_.weights.empty()) read_weights();
    if (source_.options().bipartite.value_or(false)) draft_.separate_sides(source_.file());
  }
  return std::move(draft_).finish(source_);
}

void ArrayReader::refuse(std::string_view cause) const { catalogue_.refuse(graph_.path, cause); }

void ArrayReader::set_format(std::string_view form) {
  draft_.account.format =
      fmt::format("{} {} ({})", catalogue_.format(), graph_.path.empty() ? "/" : terminal_text(graph_.path), form);
}

const Dataset* ArrayReader::companion(std::initializer_list<std::string_view> names) const {
  for (const std::string& group : {graph_.path, parent_of(graph_.path)}) {
    for (const std::string_view name : names) {
      if (const Dataset* dataset = catalogue_.find(group + '/' + std::string(name))) return dataset;
    }
  }
  return nullptr;
}

std::uint64_t ArrayReader::as_count(double value) const {
  if (!(value >= 0) || value != std::floor(value)) refuse(fmt::format("is declared to have {} vertices", value));
  return checked_vertex_count(static_cast<std::uint64_t>(std::min(value, 1e19)), source_.file());
}

std::optional<std::uint64_t> ArrayReader::declared_vertex_count() const {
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

Vertex ArrayReader::index(std::int64_t value, std::int64_t base) const {
  if (value < base || static_cast<std::uint64_t>(value - base) >= draft_.vertex_count) {
    refuse(fmt::format("holds {}, which is not an index from {} for its {}", value, base,
                       counted(draft_.vertex_count, "vertex", "vertices")));
  }
  return static_cast<Vertex>(value - base);
}

void ArrayReader::read_labels() {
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

NumberTable numbers_of_dataset(const Catalogue& catalogue, const Dataset& dataset) {
  NumberTable table;
  table.values = catalogue.reals(dataset);
  table.account.format = fmt::format("{} {}", catalogue.format(), terminal_text(dataset.path));
  table.set_width(dataset.shape.back());
  return table;
}

std::vector<InputGraph> graphs_in(const Catalogue& catalogue, const Source& source) {
  const std::string& wanted = source.options().dataset;
  if (wanted.empty() && catalogue.find("/edge_index") != nullptr && catalogue.find("/num_nodes_list") != nullptr &&
      catalogue.find("/num_edges_list") != nullptr)
    return read_runs_of_edges(catalogue, source);
  for (const auto& [path, dataset] : catalogue.datasets()) {
    const bool is_chosen = wanted.empty() ? catalogue.datasets().size() == 1 ||
                                                (names_adjacency(path) && catalogue.find("/edges") == nullptr)
                                          : path == wanted || path == '/' + wanted;
    const auto& shape = dataset.shape;
    if (is_chosen && shape.size() == 3 && dataset.is_numeric() && dataset.size() > 0 &&
        (shape[0] == shape[1] || shape[1] == shape[2]))
      return read_batch(catalogue, dataset, source);
  }
  std::vector<InputGraph> graphs;
  graphs.push_back(ArrayReader(source, catalogue).read());
  return graphs;
}

std::vector<InputGraph> read_arrays(Source& source) { return graphs_in(*open_catalogue(source), source); }

NumberTable read_array_numbers(Source& source) {
  const auto catalogue = open_catalogue(source);
  const Dataset& dataset = choose_numbers(*catalogue, source.options().dataset);
  NumberTable table = numbers_of_dataset(*catalogue, dataset);
  const bool is_matlabs = catalogue->format() == "HDF5" && catalogue->has_attribute(dataset.path, "MATLAB_class");
  if (dataset.shape.size() == 2 && is_matlabs && !table.values.empty())
    table.transpose();  // MATLAB stores its columns as HDF5's rows
  if (dataset.shape.size() == 3) cut_into_layers(dataset, catalogue->format() == "MATLAB", table);
  const Dataset* const labels = catalogue->find(parent_of(dataset.path) + "/labels");
  if (labels != nullptr && labels->kind == Dataset::Kind::text && labels->size() == table.row_count()) {
    const Ids names = catalogue->ids(*labels);
    for (const std::string& label : std::get<1>(names)) table.row_names.push_back(as_utf8(label));
  }
  return table;
}

}  // namespace dhom::detail::formats
