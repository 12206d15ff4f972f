#include "persistence/wedges/shared_wave.hpp"

#include <algorithm>

namespace dhom::detail::barcodes {
namespace {

/// A late node's words are its vertex, its parent's, the parent's value or place among the late ones, and the values of
/// its two wedges. Bit rows leave room for these flags.
constexpr std::uint32_t on_side_one = 1U << 31;
constexpr std::uint32_t has_late_parent = 1U << 30;
constexpr std::size_t head_words = 4;
constexpr std::size_t late_words = 5;
/// For a wedge that has an edge of the same wave.
constexpr Value not_yet_known = ~Value{0};

}  // namespace

SharedWave::SharedWave(const BarcodeJob& job, GrowingGraph& graph, LivingClasses& classes, WedgeTable& table,
                       EdgeStep& step)
    : job_(job), graph_(graph), classes_(classes), table_(table), step_(step) {
  for (std::vector<std::uint32_t>& places : late_places_) places.assign(graph.vertex_count(), not_late);
}

void SharedWave::run(std::uint32_t first, std::uint32_t last, std::vector<Relation>& relations) {
  Cluster& cluster = job_.cluster;
  drafts_.clear();
  own_edges_.clear();
  paths_.clear();
  cubes_.clear();
  graph_.grow_to(first);
  graph_.make_room_for(last);
  graph_.forget_recent_edges();
  const auto ranks = static_cast<std::uint32_t>(cluster.size());
  for (std::uint32_t edge = first + static_cast<std::uint32_t>(cluster.rank()); edge < last; edge += ranks) {
    graph_.grow_to(edge);
    draft(edge);
  }
  graph_.grow_to(last);
  cluster.all_gather(std::span<const std::uint32_t>(drafts_), all_drafts_);
  std::vector<std::span<const std::uint32_t>> words(ranks);
  for (std::uint32_t rank = 0; rank < ranks; ++rank) words[rank] = all_drafts_.from(static_cast<int>(rank));
  node_count_ = late_count_ = 0;
  for (std::uint32_t edge = first, rank = 0; edge < last; ++edge, rank = rank + 1 == ranks ? 0 : rank + 1)
    commit(edge, words[rank]);
  check_own_edges(relations);
}

void SharedWave::add_late(Node node, Node parent, std::size_t side) {
  if (late_places_[side][node] != not_late) return;
  const std::uint32_t parents_place = late_places_[1 - side][parent];
  const bool is_parent_late = parents_place != not_late;
  const bool is_step_recent = graph_.is_recent(node, parent);
  const auto value_if_old = [&](Vertex end, Vertex centre, Vertex other) {
    return is_step_recent || graph_.is_recent(end, centre) ? not_yet_known : table_.at(end, centre, other);
  };
  drafts_.insert(drafts_.end(), {node | (side == 1 ? on_side_one : 0) | (is_parent_late ? has_late_parent : 0), parent,
                                 is_parent_late ? parents_place : step_.value(1 - side, parent),
                                 value_if_old(step_.link().end(side), node, parent),
                                 value_if_old(step_.link().end(1 - side), parent, node)});
  late_places_[side][node] = static_cast<std::uint32_t>(late_nodes_.size());
  late_nodes_.push_back({static_cast<Node>(side), node});
}

/// Each comes after its parent. The hub of side 0 is the root, whose own value is never late.
void SharedWave::find_late_nodes(bool are_all_late) {
  const EdgeLink& link = step_.link();
  const auto spoils_children = [&](std::size_t side, Node node) {
    return are_all_late || late_places_[side][node] != not_late ||
           (side == 0 && node == link.hub(0) && graph_.is_recent(link.end(0), node));
  };
  for (std::size_t side = 2; side-- > 0;) {
    const Node hub = link.hub(1 - side);
    const auto add_if_inner = [&](Node node) {
      if (has(link.inner(side), node) && (side == 1 || node != link.hub(0))) add_late(node, hub, side);
    };
    const bool are_inner_late = spoils_children(1 - side, hub);
    for (const Vertex w : are_inner_late ? graph_.neighbours(hub) : graph_.recent_neighbours(hub)) add_if_inner(w);
    for (const Vertex w : graph_.recent_neighbours(link.end(side))) add_if_inner(w);
  }
  for (const auto& [node, parent, side] : link.outer_nodes()) {
    if (spoils_children(1 - side, parent) || graph_.is_recent(link.end(side), node) || graph_.is_recent(node, parent))
      add_late(node, parent, side);
  }
}

void SharedWave::draft(std::uint32_t edge) {
  const bool has_values = step_.draft(job_.edges[edge].first, job_.edges[edge].second, paths_, cubes_);
  own_edges_.push_back({edge, paths_.size(), cubes_.size()});
  const EdgeLink& link = step_.link();
  const std::size_t head = drafts_.size();
  drafts_.resize(head + head_words);
  find_late_nodes(!has_values);
  drafts_[head] = static_cast<std::uint32_t>(link.first_component_size());
  drafts_[head + 1] = static_cast<std::uint32_t>(late_nodes_.size());
  for (std::size_t side = 0; side < 2; ++side) {
    for (const Node node : step_.valued_nodes(side)) {
      if (late_places_[side][node] != not_late) continue;
      drafts_.push_back(graph_.position(link.end(side), node));
      drafts_.push_back(step_.value(side, node));
      ++drafts_[head + 2 + side];
    }
  }
  for (const auto& [side, node] : late_nodes_) late_places_[side][node] = not_late;
  late_nodes_.clear();
  step_.forget_values();
}

void SharedWave::commit(std::uint32_t edge, std::span<const std::uint32_t>& words) {
  const std::array ends = {job_.edges[edge].first, job_.edges[edge].second};
  const std::uint32_t late_count = words[1];
  node_count_ += words[0];
  late_count_ += late_count;
  const std::uint32_t* next = words.data() + head_words + late_words * late_count;
  for (std::size_t side = 0; side < 2; ++side) {
    entries_[side].resize(words[2 + side]);
    for (WedgeTable::Entry& entry : entries_[side]) {
      entry = {next[0], next[1]};
      next += 2;
    }
  }
  late_values_.resize(std::max<std::size_t>(late_values_.size(), late_count));
  for (std::uint32_t i = 0; i < late_count; ++i) {
    const std::uint32_t* const late = words.data() + head_words + late_words * i;
    const std::size_t side = (late[0] & on_side_one) != 0 ? 1U : 0U;
    const Vertex here = late[0] % has_late_parent;
    const Value parents = (late[0] & has_late_parent) != 0 ? late_values_[late[2]] : late[2];
    const Value first = late[3] != not_yet_known ? late[3] : table_.at(ends[side], here, late[1]);
    const Value second = late[4] != not_yet_known ? late[4] : table_.at(ends[1 - side], late[1], here);
    late_values_[i] = classes_.negative(classes_.sum(parents, first, second));
    if (late_values_[i] != 0) entries_[side].push_back({graph_.position(ends[side], here), late_values_[i]});
  }
  for (std::size_t side = 0; side < 2; ++side) {
    if (!entries_[side].empty())
      table_.add_row(ends[side], graph_.position(ends[side], ends[1 - side]), ends[1 - side], entries_[side]);
  }
  words = words.subspan(static_cast<std::size_t>(next - words.data()));
}

void SharedWave::check_own_edges(std::vector<Relation>& relations) {
  OwnEdge before{};
  for (const OwnEdge& own : own_edges_) {
    const ValuedEdge& ends = job_.edges[own.edge];
    step_.check_draft(own.edge, ends.first, ends.second,
                      std::span(paths_).subspan(before.paths_end, own.paths_end - before.paths_end),
                      std::span(cubes_).subspan(before.cubes_end, own.cubes_end - before.cubes_end), relations);
    before = own;
  }
}

}  // namespace dhom::detail::barcodes
