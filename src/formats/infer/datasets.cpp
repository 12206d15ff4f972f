// Finds the graph, the batch of graphs or the table of numbers among the named arrays of a file.
#include <fmt/ranges.h>

#include <array>
#include <map>

#include "formats/infer/names.hpp"
#include "formats/parse/arrays.hpp"
#include "formats/readers.hpp"

namespace dhom::detail::formats {
namespace {

std::unique_ptr<ArrayCatalogue> open_catalogue(Source& source) {
  if (source.content() == Content::text)
    source.refuse("this is not an HDF5, NumPy or MATLAB file: it lacks the signature");
  if (source.content() == Content::hdf5) return open_hdf5(source);
  return source.content() == Content::matlab ? open_matlab(source) : open_numpy(source);
}

std::optional<Candidate> dataset_candidate(const Dataset& dataset, bool chosen) {
  const auto& shape = dataset.shape;
  const bool named = chosen || names_edges(dataset.path);
  if (dataset.kind == Dataset::Kind::record && dataset.is_list() && dataset.fields.size() >= 2) {
    const auto ends = end_columns_among(Fields(dataset.fields.begin(), dataset.fields.end()));
    // x and y are positions, or features and classes.
    if (named || (ends && dataset.fields[ends->source] != "x"))
      return Candidate{Candidate::Form::records, dataset.path, &dataset};
  }
  if (!dataset.is_numeric() && dataset.kind != Dataset::Kind::text) return std::nullopt;
  const bool fits = shape.size() == 2 &&
                    (named || shape[0] == 2 || shape[1] == 2 ||
                     (shape[0] == shape[1] && dataset.is_numeric() && (shape[0] > 1 || names_adjacency(dataset.path))));
  if (fits || (named && dataset.size() == 0)) return Candidate{Candidate::Form::array, dataset.path, &dataset};
  return std::nullopt;
}

std::optional<Candidate> group_candidate(const ArrayCatalogue& catalogue, const std::string& group,
                                         const std::vector<const Dataset*>& lists, const ReadOptions& options) {
  const auto member = [&](std::string_view name) { return catalogue.find(group + '/' + std::string(name)); };
  // SciPy's names, Julia's and MATLAB's. MATLAB leaves out the indices of a matrix of zeros.
  for (const auto& [pointers, indices] : {std::pair("indptr", "indices"), {"colptr", "rowval"}, {"jc", "ir"}}) {
    if (member(pointers) != nullptr &&
        (member(indices) != nullptr || catalogue.has_attribute(group, "MATLAB_sparse"))) {
      return Candidate{Candidate::Form::compressed, group, member(pointers), member(indices)};
    }
  }
  if (!options.source.empty() && member(options.source) != nullptr && member(options.target) != nullptr) {
    return Candidate{Candidate::Form::two_lists, group, member(options.source), member(options.target)};
  }
  Fields names(lists.size());
  for (std::size_t at = 0; at < lists.size(); ++at)
    names[at] = std::string_view(lists[at]->path).substr(group.size() + 1);
  const auto ends = end_columns_among(names);
  if (!ends || (ends->is_weak() && !is_one_of(lower_case(names[ends->source]), {"u", "i", "s"}))) return std::nullopt;
  return Candidate{Candidate::Form::two_lists, group, lists[ends->source], lists[ends->target]};
}

std::vector<Candidate> all_candidates(const ArrayCatalogue& catalogue, const ReadOptions& options) {
  std::map<std::string, std::vector<const Dataset*>> lists_by_group;
  for (const auto& [path, dataset] : catalogue.datasets()) {
    if (dataset.is_list()) lists_by_group[parent_of(path)].push_back(&dataset);
  }
  // The one array of a .npy file has no name to go by.
  const bool is_alone = catalogue.datasets().size() == 1 && catalogue.format() != "HDF5";
  std::vector<Candidate> candidates;
  for (const auto& [group, lists] : lists_by_group) {
    if (const auto candidate = group_candidate(catalogue, group, lists, options)) {
      candidates.push_back(*candidate);
    } else {
      lists_by_group[group].clear();
    }
  }
  for (const auto& [path, dataset] : catalogue.datasets()) {
    const bool is_part = dataset.is_list() && !lists_by_group[parent_of(path)].empty();
    if (is_part || path.starts_with("/#") || (dataset.is_alias && path != "/edges")) continue;
    if (const auto candidate = dataset_candidate(dataset, is_alone)) candidates.push_back(*candidate);
  }
  return candidates;
}

/// Beside a graph, files hold positions and features of the same shapes.
void drop_features(std::vector<Candidate>& candidates) {
  const auto has_graph_name = [](const Candidate& candidate) {
    return candidate.form != Candidate::Form::array || names_edges(candidate.path) || names_adjacency(candidate.path);
  };
  const bool any_named = any_of(candidates, has_graph_name);
  std::erase_if(candidates, [&](const Candidate& candidate) {
    return !has_graph_name(candidate) && any_named &&
           is_one_of(last_name_of(candidate.path),
                     {"x", "y", "pos", "positions", "coord", "coords", "coordinates", "xy", "layout", "features",
                      "node_features", "edge_attr", "edge_features", "shape"});
  });
}

[[noreturn]] void refuse_no_graph(const ArrayCatalogue& catalogue, const std::string& where) {
  std::vector<std::string> seen;
  for (const auto& [path, dataset] : catalogue.datasets()) {
    if (!dataset.why_unread.empty()) catalogue.refuse(path, "{}", dataset.why_unread);
    seen.push_back(dataset.shape.empty() ? path : fmt::format("{} ({})", path, fmt::join(dataset.shape, " x ")));
  }
  catalogue.place().refuse(
      "there is no graph {}: expected an m x 2 or 2 x m array, a square matrix or a CSR group, which --dataset can "
      "name{}{}",
      where, seen.empty() ? "" : "; it has ", listing_of(seen));
}

/// The absolute path that --dataset names.
std::string wanted_path(const Source& source) {
  std::string path = source.options().dataset;
  if (!path.empty() && !path.starts_with('/')) path.insert(0, 1, '/');
  if (path.ends_with('/')) path.pop_back();
  return path;
}

/// Of the dataset or group that --dataset names, or of the only one that may hold a graph.
Draft read_chosen(const ArrayCatalogue& catalogue, const Source& source) {
  const std::string wanted = wanted_path(source);
  const bool told = !source.options().dataset.empty();
  const Dataset* const dataset = catalogue.find(told ? wanted : "/edges");
  if (const auto chosen = told && dataset != nullptr ? dataset_candidate(*dataset, true) : std::nullopt)
    return read_candidate(catalogue, *chosen, source);
  std::vector<Candidate> candidates = all_candidates(catalogue, source.options());
  std::erase_if(candidates,
                [&](const Candidate& candidate) { return !(candidate.path + '/').starts_with(wanted + '/'); });
  drop_features(candidates);
  if (candidates.empty()) refuse_no_graph(catalogue, told ? "at " + terminal_text(wanted.substr(0, 80)) : "in it");
  const auto standard = std::ranges::find(candidates, told ? wanted : "/edges", &Candidate::path);
  if (standard == candidates.end() && !told && dataset != nullptr && !dataset->shape.empty())
    refuse_no_graph(catalogue, "at /edges");
  if (standard == candidates.end() && candidates.size() > 1) {
    std::vector<std::string> paths(candidates.size());
    for (std::size_t at = 0; at < paths.size(); ++at)
      paths[at] = candidates[at].path.empty() ? "/" : candidates[at].path;
    source.refuse("several datasets may be the graph ({}); choose one with --dataset", listing_of(paths));
  }
  Draft draft = read_candidate(catalogue, standard == candidates.end() ? candidates[0] : *standard, source);
  if (!told && candidates.size() > 1)
    draft.account.remarks.push_back(counted(candidates.size() - 1, "other candidate") + " (see --dataset)");
  return draft;
}

/// The one that --dataset names; or the only matrix, or else the only batch, or else the only list.
const Dataset& choose_numbers(const ArrayCatalogue& catalogue, const std::string& wanted) {
  std::array<std::vector<std::string>, 3> by_standing;
  for (const auto& [path, dataset] : catalogue.datasets()) {
    const bool fits = dataset.is_numeric() && !dataset.shape.empty() && dataset.shape.size() <= 3;
    if (path == wanted && !fits) catalogue.refuse(path, "is not a list or a matrix of numbers");
    if (path == wanted) return dataset;
    if (fits && !dataset.is_alias && !path.starts_with("/#"))
      by_standing[!wanted.empty() ? 0 : dataset.is_list() ? 2 : dataset.shape.size() - 2].push_back(path);
    if (is_one_of(last_name_of(path), {"indptr", "jc", "colptr"}) && wanted.empty())
      catalogue.refuse(parent_of(path), "is a sparse matrix, and not a table of numbers");
  }
  for (const std::vector<std::string>& paths : by_standing) {
    if (paths.size() == 1 && wanted.empty()) return *catalogue.find(paths[0]);
    if (!paths.empty()) catalogue.place().refuse("choose one of its arrays ({}) with --dataset", listing_of(paths));
  }
  catalogue.place().refuse("there is no list or matrix of numbers in it");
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
std::vector<InputGraph> read_runs_of_edges(const ArrayCatalogue& catalogue, const Source& source) {
  const std::vector<std::int64_t> ends = catalogue.integers(*catalogue.find("/edge_index"));
  const std::vector<std::int64_t> vertex_counts = catalogue.integers(*catalogue.find("/num_nodes_list"));
  const std::vector<std::int64_t> edge_counts = catalogue.integers(*catalogue.find("/num_edges_list"));
  std::vector<Draft> graphs;
  std::size_t at = 0;
  for (std::size_t member = 0; member < std::min(vertex_counts.size(), edge_counts.size()); ++member) {
    Draft& draft =
        graphs.emplace_back(source, Account{"OGB data set"},
                            checked_vertex_count(static_cast<std::uint64_t>(vertex_counts[member]), source.file()));
    for (; std::ssize(draft.edges) < edge_counts[member] && at < ends.size() / 2; ++at) {
      const auto [least, most] = std::minmax(ends[at], ends[ends.size() / 2 + at]);
      if (least < 0 || most >= vertex_counts[member])
        catalogue.refuse("/edge_index", "has an end that is not in graph {}", member + 1);
      draft.edges.push_back({static_cast<Vertex>(least), static_cast<Vertex>(most)});
    }
    if (std::ssize(draft.edges) != edge_counts[member]) catalogue.refuse("/edge_index", "is cut short");
  }
  if (graphs.empty() || graphs.size() != vertex_counts.size() || 2 * at != ends.size())
    catalogue.refuse("/edge_index", "does not fit the counts beside it");
  return finish_all(std::move(graphs));
}

std::vector<InputGraph> read_batch(const ArrayCatalogue& catalogue, const Dataset& batch, const Source& source) {
  NumberTable all = numbers_of_dataset(catalogue, batch);
  cut_into_layers(batch, catalogue.format() == "MATLAB", all);
  const std::size_t size = all.row(0).size();
  if (all.row_count() != all.layers * size)
    catalogue.refuse(batch.path, "has three axes, but is no batch of square matrices");
  std::vector<Draft> graphs;
  for (std::size_t layer = 0; layer < all.layers; ++layer) {
    const double* const first = all.row(layer * size).data();
    NumberTable matrix{.values = {first, first + size * size}, .account = all.account};
    matrix.set_width(size);
    graphs.push_back(read_adjacency(matrix, source));
  }
  return finish_all(std::move(graphs));
}

}  // namespace

std::vector<InputGraph> graphs_in(const ArrayCatalogue& catalogue, const Source& source) {
  const std::string wanted = wanted_path(source);
  if (wanted.empty() && catalogue.find("/edge_index") != nullptr && catalogue.find("/num_nodes_list") != nullptr &&
      catalogue.find("/num_edges_list") != nullptr)
    return read_runs_of_edges(catalogue, source);
  for (const auto& [path, dataset] : catalogue.datasets()) {
    const bool is_likely =
        catalogue.datasets().size() == 1 || (names_adjacency(path) && catalogue.find("/edges") == nullptr);
    const auto& shape = dataset.shape;
    if ((wanted.empty() ? is_likely : path == wanted) && shape.size() == 3 && dataset.is_numeric() &&
        dataset.size() > 0 && (shape[0] == shape[1] || shape[1] == shape[2]))
      return read_batch(catalogue, dataset, source);
  }
  std::vector<InputGraph> graphs;
  graphs.push_back(read_chosen(catalogue, source).finish());
  return graphs;
}

std::vector<InputGraph> read_arrays(Source& source) { return graphs_in(*open_catalogue(source), source); }

NumberTable read_array_numbers(Source& source) {
  const auto catalogue = open_catalogue(source);
  const Dataset& dataset = choose_numbers(*catalogue, wanted_path(source));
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
