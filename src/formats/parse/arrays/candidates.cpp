#include "formats/parse/arrays/candidates.hpp"

#include <algorithm>
#include <map>

#include "formats/infer/names.hpp"
#include "support/escape.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {
namespace {

using Form = Candidate::Form;

std::string shown(const std::string& path) { return path.empty() ? "/" : terminal_text(path.substr(0, 80)); }

bool has_named_ends(std::span<const std::string_view> names) {
  const auto ends = end_columns_among(names);
  return ends && names[ends->source] != "x";  // x and y are positions, or features and classes
}

std::optional<Candidate> dataset_candidate(const Dataset& dataset, bool chosen) {
  const auto& shape = dataset.shape;
  const bool named = chosen || names_edges(dataset.path);
  if (dataset.kind == Dataset::Kind::record && dataset.is_list() && dataset.fields.size() >= 2) {
    const std::vector<std::string_view> fields(dataset.fields.begin(), dataset.fields.end());
    if (named || has_named_ends(fields)) return Candidate{Form::records, dataset.path, &dataset};
  }
  if (!dataset.is_numeric() && dataset.kind != Dataset::Kind::text) return std::nullopt;
  const bool fits = shape.size() == 2 &&
                    (named || shape[0] == 2 || shape[1] == 2 ||
                     (shape[0] == shape[1] && dataset.is_numeric() && (shape[0] > 1 || names_adjacency(dataset.path))));
  if (fits || (named && dataset.size() == 0)) return Candidate{Form::array, dataset.path, &dataset};
  return std::nullopt;
}

std::optional<Candidate> group_candidate(const Catalogue& catalogue, const std::string& group,
                                         const std::vector<const Dataset*>& lists, const ReadOptions& options) {
  const auto member = [&](std::string_view name) { return catalogue.find(group + '/' + std::string(name)); };
  // SciPy's names, Julia's and MATLAB's. MATLAB leaves out the indices of a matrix of zeros.
  for (const auto& [pointers, indices] : {std::pair("indptr", "indices"), {"colptr", "rowval"}, {"jc", "ir"}}) {
    if (member(pointers) != nullptr &&
        (member(indices) != nullptr || catalogue.has_attribute(group, "MATLAB_sparse"))) {
      return Candidate{Form::compressed, group, member(pointers), member(indices)};
    }
  }
  if (!options.source.empty() && member(options.source) != nullptr && member(options.target) != nullptr) {
    return Candidate{Form::two_lists, group, member(options.source), member(options.target)};
  }
  std::vector<std::string_view> names;
  names.reserve(lists.size());
  for (const Dataset* list : lists) names.push_back(std::string_view(list->path).substr(group.size() + 1));
  const auto ends = end_columns_among(names);
  if (!ends ||
      (ends->evidence == EndColumns::Evidence::weak && !is_one_of(lower_case(names[ends->source]), {"u", "i", "s"}))) {
    return std::nullopt;
  }
  return Candidate{Form::two_lists, group, lists[ends->source], lists[ends->target]};
}

std::vector<Candidate> all_candidates(const Catalogue& catalogue, const ReadOptions& options) {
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
    return candidate.form != Form::array || names_edges(candidate.path) || names_adjacency(candidate.path);
  };
  const bool any_named = std::ranges::any_of(candidates, has_graph_name);
  std::erase_if(candidates, [&](const Candidate& candidate) {
    return !has_graph_name(candidate) && any_named &&
           is_one_of(last_name_of(candidate.path),
                     {"x", "y", "pos", "positions", "coord", "coords", "coordinates", "xy", "layout", "features",
                      "node_features", "edge_attr", "edge_features", "shape"});
  });
}

[[noreturn]] void refuse_no_graph(const Catalogue& catalogue, const Source& source, const std::string& where) {
  for (const auto& [path, dataset] : catalogue.datasets()) {
    if (!dataset.why_unread.empty()) catalogue.refuse(path, dataset.why_unread);
  }
  std::string seen;
  std::size_t count = 0;
  for (const auto& [path, dataset] : catalogue.datasets()) {
    if (++count > 6) break;
    seen += (count == 1 ? "; it has " : ", ") + shown(path);
    for (std::size_t axis = 0; axis < dataset.shape.size(); ++axis) {
      seen += fmt::format("{}{}{}", axis == 0 ? " (" : " x ", dataset.shape[axis],
                          axis + 1 == dataset.shape.size() ? ")" : "");
    }
  }
  source.file().refuse(
      "there is no graph {}: expected an m x 2 or 2 x m array, a square matrix or a CSR group, which "
      "--dataset can name{}{}",
      where, seen, count > 6 ? ", ..." : "");
}

}  // namespace

Candidate choose_candidate(const Catalogue& catalogue, const Source& source, std::size_t& others) {
  std::vector<Candidate> candidates = all_candidates(catalogue, source.options());
  std::string wanted = source.options().dataset;
  const bool told = !wanted.empty();
  if (told) {
    if (!wanted.starts_with('/')) wanted.insert(0, 1, '/');
    if (wanted.ends_with('/')) wanted.pop_back();
    const Dataset* dataset = catalogue.find(wanted);
    if (const auto chosen = dataset != nullptr ? dataset_candidate(*dataset, true) : std::nullopt) return *chosen;
    std::erase_if(candidates,
                  [&](const Candidate& candidate) { return !(candidate.path + '/').starts_with(wanted + '/'); });
  }
  drop_features(candidates);
  if (candidates.empty()) refuse_no_graph(catalogue, source, told ? "at " + shown(wanted) : "in it");
  const auto standard = std::ranges::find(candidates, told ? wanted : "/edges", &Candidate::path);
  others = told ? 0 : candidates.size() - 1;
  if (standard != candidates.end()) return *standard;
  if (!told && catalogue.find("/edges") != nullptr && !catalogue.find("/edges")->shape.empty()) {
    refuse_no_graph(catalogue, source, "at /edges");
  }
  if (candidates.size() == 1) return candidates[0];
  std::string paths;
  for (std::size_t i = 0; i < std::min<std::size_t>(candidates.size(), 8); ++i) {
    paths += (i == 0 ? "" : ", ") + shown(candidates[i].path);
  }
  source.file().refuse("several datasets may be the graph ({}{}); choose one with --dataset", paths,
                       candidates.size() > 8 ? ", ..." : "");
}

std::string parent_of(const std::string& path) { return path.empty() ? path : path.substr(0, path.rfind('/')); }

std::string last_name_of(const std::string& path) { return lower_case(path.substr(path.rfind('/') + 1)); }

bool names_edges(const std::string& path) {
  return is_one_of(last_name_of(path), {"edges", "edge_index", "edge_list", "edgelist", "links"});
}

bool names_adjacency(const std::string& path) {
  const std::string name = last_name_of(path);
  return name.starts_with("adj") || is_one_of(name, {"a", "matrix"});
}

}  // namespace dhom::detail::formats
