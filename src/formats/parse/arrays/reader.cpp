#include "formats/parse/arrays/reader.hpp"

#include <algorithm>
#include <cmath>
#include <variant>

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
    const bool fits = dataset.is_numeric() && !dataset.shape.empty() && dataset.shape.size() <= 2;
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
  if (wanted.empty() && !std::ranges::all_of(found, is_list)) std::erase_if(found, is_list);
  if (found.size() == 1 && wanted.empty()) return *found[0];
  if (found.empty()) catalogue.place().refuse("there is no list or matrix of numbers in it");
  std::string paths;
  for (std::size_t i = 0; i < std::min<std::size_t>(found.size(), 8); ++i)
    paths += (i == 0 ? "" : ", ") + terminal_text(found[i]->path.substr(0, 80));
  catalogue.place().refuse("choose one of its arrays ({}{}) with --dataset", paths, found.size() > 8 ? ", ..." : "");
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
  table.how_read = fmt::format("{} {}", catalogue.format(), terminal_text(dataset.path));
  for (std::size_t end = 0; end < table.values.size();) table.row_starts.push_back(end += dataset.shape.back());
  return table;
}

InputGraph read_arrays(Source& source) { return ArrayReader(source, *open_catalogue(source)).read(); }

NumberTable read_array_numbers(Source& source) {
  const auto catalogue = open_catalogue(source);
  const Dataset& dataset = choose_numbers(*catalogue, source.options().dataset);
  NumberTable table = numbers_of_dataset(*catalogue, dataset);
  if (dataset.shape.size() == 2 && catalogue->format() == "HDF5" &&
      catalogue->has_attribute(dataset.path, "MATLAB_class")) {
    // MATLAB stores its columns as HDF5's rows.
    const std::vector<double> stored = table.values;
    const std::size_t rows = dataset.shape[1];
    const std::size_t columns = dataset.shape[0];
    for (std::size_t at = 0; at < stored.size(); ++at) table.values[at % rows * columns + at / rows] = stored[at];
    table.row_starts = {0};
    while (table.row_starts.back() < stored.size()) table.row_starts.push_back(table.row_starts.back() + columns);
  }
  const Dataset* const labels = catalogue->find(parent_of(dataset.path) + "/labels");
  if (labels != nullptr && labels->kind == Dataset::Kind::text && labels->size() == table.row_count()) {
    const Ids names = catalogue->ids(*labels);
    for (const std::string& label : std::get<1>(names)) table.row_names.push_back(as_utf8(label));
  }
  return table;
}

}  // namespace dhom::detail::formats
