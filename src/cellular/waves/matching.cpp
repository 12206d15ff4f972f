#include "cellular/waves/matching.hpp"

#include <algorithm>

#include "cellular/waves/match_kernel.hpp"

namespace dhom::detail {

struct Matcher::Kernels {
  Kernels(const AnchoredGraph& graph, const ValueTable& table, const tuning::Waves& numbers)
      : tuning(numbers),
        link(graph),
        corners(graph),
        narrow(graph, table, tuning, link, corners),
        medium(graph, table, tuning, link, corners),
        wide(graph, table, tuning, link, corners) {}

  template <class Use>
  void by_width(Use&& use) {
    if (link.words() <= 1) return use(narrow);
    link.words() == 2 ? use(medium) : use(wide);
  }

  const tuning::Waves& tuning;
  Link link;
  CornerTable corners;
  MatchKernel<1> narrow;
  MatchKernel<2> medium;
  MatchKernel<0> wide;
};

Matcher::Matcher(const AnchoredGraph& graph, const ValueTable& table, const tuning::Waves& tuning)
    : graph_(graph), table_(table), kernels_(std::make_unique<Kernels>(graph, table, tuning)) {}

Matcher::~Matcher() = default;

void Matcher::match(Vertex anchor, Vertex first_uncertain, std::int64_t& listing_steps, AnchorMatch& result) {
  if (listing_steps > 0 || !suits_stages(anchor)) return match_whole(anchor, first_uncertain, listing_steps, result);
  result.clear();
  kernels_->link.open(anchor);
  kernels_->by_width(
      [&](auto& kernel) { kernel.match_in_stages(first_uncertain, *table_.few_live_anchors(), result); });
}

void Matcher::match_whole(Vertex anchor, Vertex first_uncertain, AnchorMatch& result) {
  std::int64_t no_listing = 0;
  match_whole(anchor, first_uncertain, no_listing, result);
}

void Matcher::match_whole(Vertex anchor, Vertex first_uncertain, std::int64_t& listing_steps, AnchorMatch& result) {
  result.clear();
  kernels_->link.build(anchor);
  result.is_listed = kernels_->link.fans().empty();
  if (!result.is_listed)
    kernels_->by_width([&](auto& kernel) { kernel.match(first_uncertain, listing_steps, result); });
}

bool Matcher::suits_stages(Vertex anchor) const {
  const tuning::Waves& tuning = kernels_->tuning;
  const std::vector<Vertex>* const live = table_.few_live_anchors();
  if (live == nullptr || live->size() * tuning.anchors_per_live_one_for_stages > anchor) return false;
  std::uint64_t length = 0;
  for (const Vertex spoke : graph_.earlier(anchor)) length += std::min(graph_.degree(spoke), anchor);
  return length > tuning.least_list_for_stages * graph_.earlier(anchor).size();
}

/// The face of a diamond or K₂,₃ that lacks the anchor has two spokes on one diagonal.
bool Matcher::may_have_overlooked(Vertex anchor, Vertex changed) const {
  const bool is_spoke = graph_.near(anchor, changed);
  bool may = false;
  table_.for_each(changed, [&](const std::uint64_t* entry) {
    const Vertex middle = ValueTable::middle_of(*entry);
    const Vertex far = ValueTable::far_of(*entry);
    const auto closes = [&](Vertex spoke) {
      return spoke != middle && graph_.near(spoke, changed) && graph_.near(spoke, far);
    };
    may = may || (is_spoke && graph_.near(anchor, far)) ||
          (graph_.near(anchor, middle) && std::ranges::any_of(graph_.earlier(anchor), closes));
  });
  return may;
}

}  // namespace dhom::detail
