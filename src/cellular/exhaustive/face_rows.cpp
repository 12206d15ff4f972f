#include "cellular/exhaustive/face_rows.hpp"

#include <algorithm>
#include <tuple>

#include "cluster/host_gather.hpp"
#include "support/error.hpp"

namespace dhom::detail {
namespace {

std::size_t anchor_position(const Walk& walk) {
  return static_cast<std::size_t>(std::ranges::max_element(walk) - walk.begin());
}

bool is_degenerate(const Walk& walk) {
  const auto [a, b, c, d] = walk;
  return (a == b && c == d) || (a == d && b == c);
}

}  // namespace

FaceRows::FaceRows(const AnchoredGraph& graph, Model model) : graph_(graph), model_(model) {
  for (Vertex v = 0; v < graph.vertex_count(); ++v)
    slots_ = std::max<std::uint64_t>(slots_, graph.earlier(v).size() + 1);
  const auto steps = static_cast<double>(graph.graph().edge_count() + graph.vertex_count());
  if (4 * steps * static_cast<double>(slots_) * graph.vertex_count() >= 0x1p62)
    fail(ExitStatus::too_large, "the cells of a graph with {} vertices cannot be named in 62 bits",
         graph.vertex_count());
}

/// In mixed radix: the step from the anchor to x, the slot of y, the far vertex, and the anchor's place in the walk.
/// The anchor's own slot follows those of its earlier neighbours.
RowId FaceRows::code_of(const Walk& walk) const {
  const std::size_t at = anchor_position(walk);
  const Vertex anchor = walk[at];
  const std::uint64_t step = graph_.edge_number(anchor, walk[(at + 1) % 4]) + anchor;
  const std::uint64_t slot = graph_.edge_number(anchor, walk[(at + 3) % 4]) - graph_.edge_number(anchor, 0);
  return ((step * slots_ + slot) * graph_.vertex_count() + walk[(at + 2) % 4]) * 4 + at;
}

void FaceRows::add_elements(const Walk& from_anchor, std::vector<Walk>& walks) const {
  const auto [v, x, w, y] = from_anchor;
  if (model_ == Model::cellular) {
    if (y < x && x < v && w < v && w != x) walks.push_back(from_anchor);
    return;
  }
  if (is_degenerate(from_anchor)) return;
  const std::array<Walk, 4> turns = {{{v, x, w, y}, {y, v, x, w}, {w, y, v, x}, {x, w, y, v}}};
  for (std::size_t at = 0; at < turns.size(); ++at) {
    if (anchor_position(turns[at]) == at) walks.push_back(turns[at]);
  }
}

std::vector<Walk> FaceRows::ending_in(Vertex anchor) const {
  std::vector<std::pair<Vertex, Vertex>> paths;  // from the anchor, as (far, middle)
  const auto add_paths = [&](Vertex middle) {
    paths.emplace_back(middle, middle);
    for (const Vertex far : graph_.neighbours(middle)) {
      if (far > anchor) break;
      paths.emplace_back(far, middle);
    }
  };
  add_paths(anchor);
  std::ranges::for_each(graph_.earlier(anchor), add_paths);
  std::ranges::sort(paths);

  std::vector<Walk> walks;
  for (std::size_t first = 0, last = 0; first < paths.size(); first = last) {
    const Vertex far = paths[first].first;
    while (last < paths.size() && paths[last].first == far) ++last;
    for (std::size_t i = first; i < last; ++i) {
      for (std::size_t j = first; j < last; ++j) add_elements({anchor, paths[i].second, far, paths[j].second}, walks);
    }
  }
  std::ranges::sort(walks, {}, [](const Walk& walk) {
    const std::size_t at = anchor_position(walk);
    return std::tuple(walk[(at + 1) % 4], walk[(at + 3) % 4], walk[(at + 2) % 4], at);
  });
  return walks;
}

void FaceRows::number_consecutively(Cluster& cluster) {
  first_row_ = prefix_sums_on_hosts(cluster, graph_.vertex_count(),
                                    [&](std::size_t anchor) { return ending_in(static_cast<Vertex>(anchor)).size(); });
}

RowId FaceRows::row_of(const Walk& walk) {
  if (first_row_.empty()) return code_of(walk);
  const Vertex anchor = std::ranges::max(walk);
  std::vector<RowId>& codes = codes_[anchor];
  if (codes.empty()) {
    for (const Walk& element : ending_in(anchor)) codes.push_back(code_of(element));
  }
  return first_row_[anchor] + static_cast<RowId>(std::ranges::lower_bound(codes, code_of(walk)) - codes.begin());
}

}  // namespace dhom::detail
