#include "formats/parse/declared.hpp"

#include <algorithm>
#include <cmath>

#include "formats/limits.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {

Vertex DeclaredGraph::mention(std::string_view id, const Place& place) {
  const Vertex v = ids_.add(id, place);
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
  std::vector<VertexAttribute>& attributes = draft_.attributes;
  if (declared_.empty() || (!options_->keeps_attributes && !attributes.empty())) return;
  const double number = numeric_value(trimmed(value)).value_or(no_weight);
  if (std::isnan(number) || (attributes.size() == limits::attributes && !attribute_names_.find(name))) return;
  const Vertex at = attribute_names_.add(name, {});
  if (at == attributes.size()) attributes.push_back({attribute_names_[at], {}});
  attributes[at].values.resize(declared_.size(), no_weight);
  attributes[at].values.back() = number;
}

void DeclaredGraph::offer_attribute(std::string_view name, std::string_view value) {
  if (is_one_of(name, {"source", "target"}) && name != options_->weight) return;
  if (!attributes_.offer(name, value)) pass_over_attribute();
}

void DeclaredGraph::add_edge(std::string_view source, std::string_view target, const Place& place, double weight) {
  draft_.edges.push_back({mention(source, place), mention(target, place)});
  has_weight_.push_back(attributes_.has_offer() || !std::isnan(weight));
  if (attributes_.has_offer()) weight = attributes_.take(place);
  draft_.account.weighted = draft_.account.weighted || !std::isnan(weight);
  draft_.weigh_last_edge(weight, place.line, *options_);
}

InputGraph DeclaredGraph::finish(const Source& source) && {
  const auto unknown = std::ranges::find(entries_, false, &Entry::declared);
  if (!declared_.empty() && unknown != entries_.end()) {
    source.at(unknown->first_line)
        .refuse("an edge ends at {}, which is not among the vertices",
                cited(ids_[static_cast<Vertex>(unknown - entries_.begin())]));
  }
  std::move(ids_).move_to(draft_);
  draft_.weight_name = attributes_.name();
  if (!draft_.weights.empty()) draft_.weights.resize(draft_.edges.size(), no_weight);
  for (std::size_t at = 0; at < draft_.weights.size(); ++at) {
    if (!has_weight_[at]) draft_.weights[at] = default_weight_;
  }
  for (VertexAttribute& attribute : draft_.attributes) attribute.values.resize(declared_.size(), no_weight);
  if (declared_.empty()) {
    merge_numeric_labels(draft_, source.file());
    if (options_->bipartite.value_or(false)) draft_.separate_sides(source.file());
  } else {
    order_as_declared();
  }
  return std::move(draft_).finish(source);
}

void DeclaredGraph::order_as_declared() {
  std::vector<Vertex> position(declared_.size());
  std::vector<std::string> ids;
  std::vector<std::string> captions;
  bool any_caption = false;
  for (const Vertex v : declared_) {
    position[v] = static_cast<Vertex>(ids.size());
    ids.push_back(std::move(draft_.labels.names[v]));
    any_caption = any_caption || !entries_[v].caption.empty();
    captions.push_back(entries_[v].caption.empty() ? ids.back() : std::move(entries_[v].caption));
  }
  for (Edge& edge : draft_.edges) edge = {position[edge.first], position[edge.second]};
  draft_.labels.names = std::move(ids);
  if (any_caption && !prefer_captions(draft_, std::move(captions)))
    draft_.account.dropped.emplace_back(indistinct_labels);
}

}  // namespace dhom::detail::formats
