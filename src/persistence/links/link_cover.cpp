#include "persistence/links/link_cover.hpp"

#include <algorithm>

namespace dhom::detail::barcodes {

struct LinkCoverKernel {
  static bool cover(LinkCover& cover, Vertex u, Vertex v) { return cover.cover_in_rows(u, v); }
};

namespace {

DHOM_SET_KERNEL bool cloned_cover(LinkCover& cover, Vertex u, Vertex v) { return LinkCoverKernel::cover(cover, u, v); }

}  // namespace

LinkCover::LinkCover(const GrowingGraph& graph) : graph_(graph), marks_(graph.vertex_map<std::uint8_t>()) {
  if (graph.has_rows()) {
    rest_.reset(3, graph.rows().algebra().chunks);
    deputies_.resize(graph.vertex_count());
    for (Vertex v = 0; v < graph.vertex_count(); ++v) deputies_[v].vertices.fill(v);
  }
}

bool LinkCover::is_connected(Vertex u, Vertex v) {
  if (graph_.has_rows()) return cloned_cover(*this, u, v);
  bool is_connected = false;
  marks_.with([&](auto marks) { is_connected = cover_in_lists(u, v, marks); });
  marks_.forget();
  return is_connected;
}

/// Among the near neighbours, the present deputies, and theirs. So they move towards the middle of the data.
void LinkCover::choose_deputies(Vertex v) {
  const BitRows& rows = graph_.rows();
  const SetAlgebra sets = rows.algebra();
  const auto present = deputies_[v].vertices;
  auto& chosen = deputies_[v].vertices;
  std::array<std::uint32_t, std::tuple_size_v<decltype(present)>> counts{};
  chosen.fill(v);
  const auto consider = [&](Vertex w) {
    if (w == v || !has(rows[v], w) || std::ranges::find(chosen, w) != chosen.end()) return;
    std::uint32_t count = sets.count(rows[v], rows[w]);
    for (std::size_t i = 0; i < chosen.size(); ++i) {
      if (count <= counts[i]) continue;
      std::swap(count, counts[i]);
      std::swap(w, chosen[i]);
    }
  };
  for (const Vertex w : deputies_[present[0]].vertices) consider(w);
  for (const Vertex w : present) consider(w);
  for (const Vertex w : graph_.near_neighbours(v)) consider(w);
  deputies_[v].uses_left = 24 + sets.count(rows[v]) / 2;
}

Vertex LinkCover::common_neighbour_near(Vertex v, Vertex other) {
  const BitRows& rows = graph_.rows();
  if (deputies_[v].uses_left-- == 0) choose_deputies(v);
  for (const Vertex w : deputies_[v].vertices) {
    if (has(rows[other], w)) return w;
  }
  for (const Vertex w : graph_.near_neighbours(v)) {
    if (has(rows[other], w)) return w;
  }
  return rows.algebra().first(rows[v], rows[other]);
}

bool LinkCover::cover_in_rows(Vertex u, Vertex v) {
  const BitRows& rows = graph_.rows();
  const SetAlgebra sets = rows.algebra();
  Chunk* const left = rest_[0];
  Chunk* const right = rest_[1];
  const Vertex near_u = common_neighbour_near(u, v);
  if (near_u == no_member) {
    const Vertex x = sets.find([&](Vertex w) { return sets.any(rows[w], rows[v]); }, rows[u]);
    if (x == no_member) return false;
    sets.assign_without(left, rows[u], rows[sets.first(rows[x], rows[v])]);
    sets.assign_without(right, rows[v], rows[x]);
    return spreads_to_rest(u, v);
  }
  const Vertex near_v = common_neighbour_near(v, u);
  if (!sets.assign_without(left, rows[u], rows[near_u], rows[near_v])) return true;
  if (!sets.assign_without(right, rows[v], rows[near_u], rows[near_v])) return true;
  bool is_connected = true;
  const auto settles_it = [&](Vertex x) {
    if (!has(left, x) || !sets.any(rows[x], right)) return false;
    const Vertex w = sets.first(rows[x], rows[u], rows[v]);
    is_connected = w != no_member;
    return !is_connected || !sets.remove(right, rows[w]) || !sets.remove(left, rows[w]);
  };
  sets.find(settles_it, left);
  return is_connected || spreads_to_rest(u, v);
}

/// All the link's nodes but those of the two rests are in the first component. A node of the left rest that has no
/// neighbour in the right one can be in no other.
bool LinkCover::spreads_to_rest(Vertex u, Vertex v) {
  const BitRows& rows = graph_.rows();
  const SetAlgebra sets = rows.algebra();
  Chunk* left = rest_[0];
  Chunk* right = rest_[1];
  if (sets.count(right) < sets.count(left)) {
    std::swap(left, right);
    std::swap(u, v);
  }
  Chunk* const reached = rest_[2];
  sets.assign_without(reached, rows[u], left);
  for (bool has_spread = true; has_spread;) {
    has_spread = false;
    bool has_doubt = false;
    const auto try_node = [&](Vertex x) {
      if (!sets.any(rows[x], right)) return;
      const auto is_reached = [&](Vertex y) { return sets.any(rows[y], reached); };
      if (!sets.any_outside(right, rows[x], rows[v]) && sets.find(is_reached, rows[x], right) == no_member) {
        has_doubt = true;
        return;
      }
      sets.remove(right, rows[x]);
      erase(left, x);
      insert(reached, x);
      has_spread = true;
    };
    sets.for_each(try_node, left);
    if (!has_doubt) return true;
  }
  return false;
}

template <class Marks>
bool LinkCover::cover_in_lists(Vertex u, Vertex v, Marks marks) {
  constexpr std::size_t longest_list = 512;
  enum : std::uint8_t { near_u = 1, near_v = 2, common = 3, covered = 4 };
  const std::span left = graph_.neighbours(u);
  const std::span right = graph_.neighbours(v);
  if (std::max(left.size(), right.size()) > longest_list) return false;
  for (const Vertex x : left) {
    marks[x] = near_u;
    __builtin_prefetch(graph_.neighbours(x).data());
  }
  for (const Vertex y : right) marks[y] |= near_v;
  const auto cover_from_near_neighbour = [&](std::span<const Vertex> list) {
    const auto w = std::ranges::find_if(list, [&](Vertex z) { return (marks[z] & common) == common; });
    if (w == list.end() || graph_.neighbours(*w).size() > longest_list) return false;
    for (const Vertex z : graph_.neighbours(*w))
      marks[z] = static_cast<std::uint8_t>(marks[z] != 0 ? marks[z] | covered : 0);
    return true;
  };
  const auto is_harmless = [&](Vertex x) {
    if (marks[x] != near_u) return true;
    if (graph_.neighbours(x).size() > longest_list) return false;
    unsigned seen = 0;
    for (const Vertex z : graph_.neighbours(x)) seen |= 1U << marks[z];
    return (seen & 1U << near_v) == 0 || (seen & (1U << common | 1U << (common | covered))) != 0;
  };
  const bool is_connected =
      cover_from_near_neighbour(left) && cover_from_near_neighbour(right) && std::ranges::all_of(left, is_harmless);
  for (const Vertex x : left) marks[x] = 0;
  for (const Vertex y : right) marks[y] = 0;
  return is_connected;
}

}  // namespace dhom::detail::barcodes
