#include "cellular/waves/edge_values.hpp"

#include <numeric>

#include "support/invariant.hpp"

namespace dhom::detail {

template <class Field>
EdgeValues<Field>::EdgeValues(Cluster& cluster, const AnchoredGraph& graph, Field field,
                              const SpanningForest& in_forest, std::uint64_t seed)
    : cluster_(cluster),
      graph_(graph),
      field_(field),
      in_forest_(in_forest),
      seed_(seed),
      table_(cluster, graph.vertex_count(), 1) {}

template <class Field>
void EdgeValues<Field>::assign(std::span<const RowValue<Field>> own) {
  table_.assign(cluster_, [&](auto&& put) {
    for (const auto& [row, value] : own) {
      const Edge edge = graph_.edge_of(row);
      put(edge.first, edge.second, static_cast<Vertex>(row - graph_.spoke_row(edge.first, 0)), value);
    }
  });
}

template <class Field>
auto EdgeValues<Field>::boundary_of(const Walk& cell) const -> Lanes {
  Lanes sum;
  for (std::size_t i = 0; i < 4; ++i) sum = field_.add(sum, step(cell[i], cell[(i + 1) % 4]));
  return sum;
}

template <class Field>
void EdgeValues<Field>::append_boundary(const Walk& cell, Columns& columns) const {
  Terms terms;
  for_each_step(cell, [&](Vertex later, Vertex x, int sign) {
    if (const std::uint64_t* entry = table_.find(later, x)) terms.add(row_of(later, entry), sign);
  });
  terms.append_to(columns, field_.characteristic());
}

template <class Field>
auto EdgeValues<Field>::from_first(std::uint32_t spoke) -> std::pair<std::uint32_t, Lanes> {
  Lanes sum;
  for (; parent_[spoke] != spoke; spoke = parent_[spoke]) {
    outward_[spoke] = field_.add(outward_[spoke], outward_[parent_[spoke]]);
    parent_[spoke] = parent_[parent_[spoke]];
    sum = field_.add(sum, outward_[spoke]);
  }
  return {spoke, sum};
}

template <class Field>
bool EdgeValues<Field>::update(Vertex anchor, std::span<const AnchorMatch::ForestCell> forest) {
  const auto spokes = graph_.earlier(anchor);
  if (spokes.empty()) return false;
  prefetch(anchor, forest);
  parent_.resize(spokes.size());
  std::iota(parent_.begin(), parent_.end(), 0);
  outward_.assign(spokes.size(), {});
  for (const auto& [spoke, far, root] : forest) {
    const auto [one, to_spoke] = from_first(spoke);
    const auto [other, to_root] = from_first(root);
    const Lanes across = field_.add(step(spokes[spoke], far), step(far, spokes[root]));
    const Lanes gap = field_.subtract(field_.add(to_spoke, across), to_root);
    parent_[std::max(one, other)] = std::min(one, other);
    outward_[std::max(one, other)] = one < other ? gap : field_.negate(gap);
  }
  entries_.clear();
  const RowId first_row = graph_.spoke_row(anchor, 0);
  for (std::uint32_t spoke = 0; spoke < spokes.size(); ++spoke) {
    if (parent_[spoke] != spoke) {
      outward_[spoke] = field_.add(outward_[spoke], outward_[parent_[spoke]]);
    } else if (!in_forest_[graph_.edge_number(first_row + spoke)]) {
      outward_[spoke] = field_.random_lanes(Random(seed_, first_row + spoke));
    }
    if (!outward_[spoke].is_zero())
      entries_.push_back({ValueTable::key(spokes[spoke], spoke), field_.negate(outward_[spoke])});
  }
  return table_.draft_entries(anchor, entries_);
}

/// The forest loses its leaves one by one, down to the first spoke of each component. A leaf follows from its last
/// cell.
template <class Field>
void EdgeValues<Field>::for_each_row(Vertex anchor, std::span<const AnchorMatch::ForestCell> forest,
                                     const std::function<void(RowId)>& start,
                                     const std::function<void(RowId, const AnchorMatch::ForestCell&)>& define) {
  if (!table_.is_live(anchor)) return;
  const auto count = static_cast<std::uint32_t>(graph_.earlier(anchor).size());
  components_.reset(count);
  branches_.assign(count, {});
  table_.for_each(anchor, [&](const std::uint64_t* entry) { branches_[ValueTable::middle_of(*entry)].is_live = true; });
  for (std::uint32_t cell = 0; cell < forest.size(); ++cell) {
    components_.unite(forest[cell].spoke, forest[cell].root);
    for (const std::uint32_t end : {forest[cell].spoke, forest[cell].root}) {
      ++branches_[end].count;
      branches_[end].cells ^= cell;
    }
  }
  leaves_.clear();
  for (std::uint32_t spoke = 0; spoke < count; ++spoke) {
    if (components_.find(spoke) == spoke && branches_[spoke].is_live) start(graph_.spoke_row(anchor, spoke));
    for (std::uint32_t leaf = spoke; branches_[leaf].count == 1 && components_.find(leaf) != leaf;) {
      leaves_.push_back(leaf);
      branches_[leaf].count = 0;
      const std::uint32_t cell = branches_[leaf].cells;
      leaf ^= forest[cell].spoke ^ forest[cell].root;
      --branches_[leaf].count;
      branches_[leaf].cells ^= cell;
    }
  }
  DHOM_INVARIANT(leaves_.size() == forest.size());
  for (std::size_t i = leaves_.size(); i-- > 0;) {
    const Branches& leaf = branches_[leaves_[i]];
    if (leaf.is_live) define(graph_.spoke_row(anchor, leaves_[i]), forest[leaf.cells]);
  }
}

template class EdgeValues<BinaryField>;
template class EdgeValues<PrimeField>;

}  // namespace dhom::detail
