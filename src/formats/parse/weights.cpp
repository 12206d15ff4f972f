// Where an edge's weight is, and what it does to the graph; and graphs whose vertices and edges have attributes.
#include <functional>

#include "formats/infer/names.hpp"
#include "formats/limits.hpp"
#include "formats/parse/draft.hpp"

namespace dhom::detail::formats {
namespace {

bool is_loop_at(const Draft& draft, std::size_t at) { return draft.edges[at].first == draft.edges[at].second; }

/// Returns how many were dropped.
std::uint64_t keep_edges(Draft& draft, const std::function<bool(std::size_t)>& keeps) {
  const std::size_t count = draft.edges.size();
  if (!draft.lines.empty()) draft.lines.resize(count);
  std::size_t kept = 0;
  for (std::size_t at = 0; at < count; ++at) {
    if (!keeps(at)) continue;
    if (!draft.lines.empty()) draft.lines[kept] = draft.lines[at];
    draft.weights[kept] = draft.weights[at];
    draft.edges[kept++] = draft.edges[at];
  }
  draft.edges.resize(kept);
  draft.weights.resize(kept);
  if (!draft.lines.empty()) draft.lines.resize(kept);
  return count - kept;
}

void settle_zero_weights(Draft& draft) {
  bool any = false;
  for (std::size_t at = 0; at < draft.edges.size(); ++at)
    any = any || (draft.weights[at] == 0 && !is_loop_at(draft, at));
  if (!any) return;
  const std::uint64_t n = draft.vertex_count;
  if (n < 4 || !may_list_every_pair(draft.edges.size(), n) ||
      Graph::from_edges(static_cast<Vertex>(n), draft.edges).edge_count() < n * (n - 1) / 2) {
    draft.account.doubt(zero_weights_warning);
    return;
  }
  const double least = *std::ranges::min_element(draft.weights, {}, [](double w) { return std::isnan(w) ? 0 : w; });
  const std::uint64_t zeros = keep_edges(draft, [&](std::size_t at) { return draft.weights[at] != 0; });
  draft.account.drop(counted(zeros, "row") + " of weight 0");
  draft.account.doubt(
      "every pair of vertices is listed, as in a matrix, so a weight of 0 was read as no edge; --threshold {} --above "
      "keeps those too",
      std::isnan(least) ? 0 : least);
}

void require_weights(Draft& draft) {
  const Source& source = *draft.source;
  const ReadOptions& options = source.options();
  if (!options.weight.empty() && draft.weight_name.empty() && (draft.weights.empty() || options.weight != "weight")) {
    source.refuse("no edge has a column or attribute {}, which --weight names", cited(options.weight));
  }
  if (draft.weights.empty() && options.threshold) {
    source.refuse("its edges have no weights for --threshold; --weight names a column or attribute for them");
  }
  if (draft.weights.empty() || options.keeps_missing_weights) return;
  keep_edges(draft, [&](std::size_t at) {
    if (!std::isnan(draft.weights[at]) || is_loop_at(draft, at)) return !std::isnan(draft.weights[at]);
    source.at(at < draft.lines.size() ? draft.lines[at] : 0)
        .refuse("the edge from {} to {} has no weight, though others have", cited(draft.labels[draft.edges[at].first]),
                cited(draft.labels[draft.edges[at].second]));
  });
}

}  // namespace

int standing_as_weight(std::string_view name, const ReadOptions& options) {
  const std::string lower = lower_case(name.substr(0, 200));
  if (!options.weight.empty()) return name == options.weight ? 2 : int{lower == lower_case(options.weight)};
  if (lower == "weight") return 3;
  if (lower == "value" || lower == "weights") return 2;
  return names_weights(name) ? 1 : 0;
}

bool WeightAttributes::offer(std::string_view name, std::string_view value) {
  const int standing = standing_as_weight(name, *options_);
  if (standing == 0 || standing < standing_) return false;
  rival_name_ = standing == standing_ && name != best_name_ ? best_name_ : "";
  standing_ = standing;
  best_name_ = name;
  best_value_ = trimmed(value);
  return true;
}

void WeightAttributes::offer_dictionary(std::string_view text) {
  for (std::size_t colon = text.find(':'); colon != std::string_view::npos; colon = text.find(':')) {
    const std::string_view before = trimmed(text.substr(0, colon));
    text.remove_prefix(colon + 1);
    if (before.size() < 2 || (before.back() != '\'' && before.back() != '"')) continue;
    const std::string_view opened = before.substr(0, before.size() - 1);
    std::string_view value = trimmed(text.substr(0, std::min(text.find_first_of(",})"), std::size_t{100})));
    value.remove_prefix(value.starts_with("np.") ? value.find('(') + 1 : 0);  // as in np.float64(0.5)
    offer(opened.substr(opened.rfind(before.back()) + 1), value);
  }
}

double WeightAttributes::take(const Place& place) {
  if (std::exchange(standing_, 0) == 0) return no_weight;
  if (rival_name_.empty() && options_->weight.empty() && name_ != best_name_) rival_name_ = name_;
  if (!rival_name_.empty() && options_->wants_weights()) {
    place.refuse("the weight may be {} or {}; choose with --weight", cited(rival_name_), cited(best_name_));
  }
  name_ = best_name_;
  return weight_in(best_value_, *options_, place);
}

double weight_in(std::string_view field, const ReadOptions& options, const Place& place) {
  const auto value = numeric_value(field);
  if (!value && options.wants_weights()) place.refuse("the weight {} is not a number", cited(field));
  return value.value_or(no_weight);
}

bool may_list_every_pair(std::uint64_t rows, std::uint64_t vertices) { return 2 * rows >= vertices * (vertices - 1); }

void apply_weights(Draft& draft) {
  const ReadOptions& options = draft.options();
  if (draft.edges.empty()) return;
  if (!draft.weights.empty()) draft.weights.resize(draft.edges.size(), no_weight);
  if (options.wants_weights()) require_weights(draft);
  if (draft.weights.empty()) return;
  if (options.threshold) {
    const Threshold threshold = *options.threshold;
    const std::uint64_t dropped = keep_edges(draft, [&](std::size_t at) {
      return threshold.above ? draft.weights[at] >= threshold.value : draft.weights[at] <= threshold.value;
    });
    draft.account.drop(fmt::format("{} with {} {} {}", counted(dropped, "entry", "entries"),
                                   draft.weight_name.empty() ? "a weight" : cited(draft.weight_name),
                                   threshold.above ? "below" : "above", threshold.value));
  } else if (draft.zero_may_mean_no_edge && !options.keeps_entries) {
    settle_zero_weights(draft);
  }
}

Vertex DeclaredGraph::mention(std::string_view id, const Place& place) {
  const Vertex v = draft.names.add(id, place);
  if (v == entries_.size()) entries_.push_back({{}, place.line});
  return v;
}

bool DeclaredGraph::add_vertex(std::string_view id, std::string_view caption, const Place& place) {
  const Vertex v = mention(id, place);
  if (std::exchange(entries_[v].declared, true)) return false;
  entries_[v].caption = caption;
  declared_.push_back(v);
  return true;
}

void DeclaredGraph::add_new_vertex(std::string_view id, std::string_view caption, const Place& place) {
  if (!add_vertex(id, caption, place)) place.refuse("two vertices have the id {}", cited(id));
}

void DeclaredGraph::offer_vertex_attribute(std::string_view name, std::string_view value) {
  std::vector<VertexAttribute>& attributes = draft.attributes;
  if (declared_.empty() || (!draft.options().keeps_attributes && !attributes.empty())) return;
  const double number = numeric_value(trimmed(value)).value_or(no_weight);
  if (std::isnan(number) || (attributes.size() == limits::attributes && !attribute_names_.find(name))) return;
  const Vertex at = attribute_names_.add(name, {});
  if (at == attributes.size()) attributes.push_back({attribute_names_[at], {}});
  attributes[at].values.resize(declared_.size(), no_weight);
  attributes[at].values.back() = number;
}

void DeclaredGraph::offer_attribute(std::string_view name, std::string_view value) {
  if (is_one_of(name, {"source", "target"}) && name != draft.options().weight) return;
  if (!draft.offered.offer(name, value)) pass_over_attribute();
}

void DeclaredGraph::add_edge(std::string_view source, std::string_view target, const Place& place, double weight) {
  const Edge edge{mention(source, place), mention(target, place)};
  has_weight_.push_back(draft.offered.has_offer() || !std::isnan(weight));
  draft.add_edge(edge, draft.offered.has_offer() ? draft.offered.take(place) : weight, place.line);
}

Draft DeclaredGraph::finish() && {
  if (!draft.weights.empty()) draft.weights.resize(draft.edges.size(), no_weight);
  for (std::size_t at = 0; at < draft.weights.size(); ++at) {
    if (!has_weight_[at]) draft.weights[at] = default_weight;
  }
  for (VertexAttribute& attribute : draft.attributes) attribute.values.resize(declared_.size(), no_weight);
  draft.take_names(!declared_.empty());
  if (declared_.empty() && draft.options().bipartite.value_or(false)) draft.separate_sides();
  if (declared_.empty()) return std::move(draft);

  std::vector<std::string>& ids = draft.labels.names;
  for (Vertex v = 0; v < ids.size(); ++v) {
    if (!entries_[v].declared)
      draft.source->at(entries_[v].first_line)
          .refuse("an edge ends at {}, which is not among the vertices", cited(ids[v]));
  }
  const bool any_caption = any_of(entries_, [](const Entry& entry) { return !entry.caption.empty(); });
  std::vector<Vertex> position(ids.size());
  std::vector<std::string> ordered;
  std::vector<std::string> captions;
  for (const Vertex v : declared_) {
    position[v] = static_cast<Vertex>(ordered.size());
    ordered.push_back(std::move(ids[v]));
    if (any_caption) captions.push_back(entries_[v].caption.empty() ? ordered.back() : std::move(entries_[v].caption));
  }
  for (Edge& edge : draft.edges) edge = {position[edge.first], position[edge.second]};
  ids = std::move(ordered);
  if (any_caption && !draft.prefer_captions(std::move(captions))) draft.account.drop(indistinct_labels);
  return std::move(draft);
}

}  // namespace dhom::detail::formats
