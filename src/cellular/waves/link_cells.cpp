#include "cellular/waves/link_cells.hpp"

namespace dhom::detail {

void LinkCells::span(Vertex anchor, AnchorMatch& match) {
  link_.build(anchor);
  components_.reset(link_.spokes().size());
  for (const Link::Fan& fan : link_.fans()) {
    const Spoke root = link_.root(fan);
    for_each_bit(link_.mask(fan), [&](std::uint32_t bit) {
      const Spoke spoke(bit);
      if (components_.unite(spoke, root)) match.forest.push_back({spoke, fan.far, root});
    });
    if (match.forest.size() + 1 == link_.spokes().size()) return;
  }
}

void LinkCells::for_each_suspect(Vertex anchor, const std::function<void(RowId, const Walk&)>& use) {
  if (const std::vector<Vertex>* live = edges_.few_live_anchors(); live != nullptr && live->empty()) return;
  if (link_.anchor() != anchor) link_.build(anchor);
  const auto spokes = link_.spokes();
  is_live_.assign(link_.words(), 0);
  for (std::size_t spoke = 0; spoke < spokes.size(); ++spoke) {
    const bool is_live = edges_.is_live(spokes[spoke]) || edges_.may_have(anchor, spokes[spoke]);
    is_live_[spoke / 64] |= std::uint64_t{is_live} << (spoke % 64);
  }
  for (const Link::Fan& fan : link_.fans()) {
    bool is_suspect = edges_.is_live(fan.far);
    for (std::size_t word = 0; word < is_live_.size(); ++word)
      is_suspect |= (link_.mask(fan)[word] & is_live_[word]) != 0;
    if (!is_suspect) continue;
    const auto may_be_nonzero = [&](Spoke spoke) {
      const auto [earlier, later] = std::minmax(spokes[spoke], fan.far);
      return edges_.may_have(anchor, spokes[spoke]) || edges_.may_have(later, earlier);
    };
    const Spoke root = link_.root(fan);
    const bool by_root = may_be_nonzero(root);
    for_each_bit(link_.mask(fan), [&](std::uint32_t bit) {
      const Spoke spoke(bit);
      // A triangle lies in two fans, and is named in that of its earlier spoke.
      if (spoke > root && (by_root || may_be_nonzero(spoke)))
        use(graph_.wedge_row(graph_.spoke_row(anchor, spoke), fan.far), {anchor, spokes[spoke], fan.far, spokes[root]});
    });
  }
}

}  // namespace dhom::detail
