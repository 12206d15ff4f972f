#include "topology/local/link_homology.hpp"

#include <algorithm>

#include "support/narrow.hpp"

namespace dhom::detail::topology {

std::array<std::uint64_t, 3> LinkHomology::betti_at(Vertex v, bool wants_second) {
  if (graph_.degree(v) == 0) return {1, 0, 0};
  if (folds(v)) return {0, 0, 0};
  const std::uint64_t first = count_components() - 1;
  if (!wants_second || fans_.size() < 3) return {0, first, 0};

  find_zero_pairs();
  if (live_fans_.empty()) return {0, first, 0};
  number_live_pairs();
  for (const std::uint32_t fan : live_fans_) fill_fan(fans_[fan]);
  if (classes_.dimension() > 0) gather_corners();
  for (std::uint32_t corner = 0; classes_.dimension() > 0 && corner < corners_.size(); ++corner) {
    if (corner % 256 == 255) context_.poll();
    fill_cubes(corners_[corner]);
    fill_pinched_cubes(corner);
  }
  return {0, first, classes_.dimension()};
}

bool LinkHomology::folds(Vertex v) {
  if (graph_.degree(v) <= 1) return graph_.degree(v) == 1;
  vertex_ = v;
  gather_fans();
  return fans_.size() > 0 && fans_[0].size() == spokes_.size();
}

/// A fan has two spokes, so the neighbours of the greatest need not all be looked at.
void LinkHomology::gather_fans() {
  spokes_.assign(graph_.neighbours(vertex_).begin(), graph_.neighbours(vertex_).end());
  std::swap(spokes_.back(), *std::max_element(spokes_.begin(), spokes_.end(),
                                              [&](Vertex x, Vertex y) { return graph_.degree(x) < graph_.degree(y); }));
  fans_.gather(spokes_, spokes_.size() - 1, 2, vertex_);
}

std::uint64_t LinkHomology::count_components() {
  components_.reset(spokes_.size());
  std::uint64_t count = spokes_.size();
  for (std::uint32_t fan = 0; fan < fans_.size() && count > 1; ++fan) {
    for (const std::uint32_t x : fans_[fan]) count -= components_.unite(fans_[fan][0], x) ? 1U : 0U;
  }
  return count;
}

void LinkHomology::find_zero_pairs() {
  constexpr int most_sweeps = 8;  // what they leave is only more work for the algebra
  const std::size_t count = spokes_.size();
  if (count > 2048) context_.memory.require(count * count / 2, "the link of a hub", 0);
  zero_.reset(count, count);
  masks_.reset(mask_count, count);
  for (std::uint32_t x = 0; x < count; ++x) zero_.insert(x, x);
  components_.reset(count);
  live_fans_.clear();
  for (std::uint32_t fan = 0; fan < fans_.size(); ++fan) {
    if (!close_fan(fans_[fan], true)) live_fans_.push_back(fan);
  }
  has_changed_ = true;
  for (int sweep = 0; sweep < most_sweeps && has_changed_; ++sweep) {
    has_changed_ = false;
    std::erase_if(live_fans_, [&](std::uint32_t fan) { return close_fan(fans_[fan], false); });
  }
}

bool LinkHomology::close_fan(Spokes fan, bool grows_forest) {
  if (fan.size() == 2) {
    if (grows_forest && components_.unite(fan[0], fan[1])) {
      zero_.insert(fan[0], fan[1]);
      zero_.insert(fan[1], fan[0]);
    }
    return zero_.has(fan[0], fan[1]);
  }
  masks_.assign(unreached, fan);
  group_.clear();
  reach_from(fan[0]);
  // A pair that joins two components of the link lies on no loop yet, and is taken as zero.
  for (std::size_t i = 1; grows_forest && i < fan.size() && group_.size() < fan.size(); ++i) {
    if (masks_.has(unreached, fan[i]) && components_.unite(fan[0], fan[i])) reach_from(fan[i]);
  }
  const bool is_one_group = group_.size() == fan.size();
  close_group();
  for (std::size_t i = 1; !is_one_group && i < fan.size(); ++i) {
    if (!masks_.has(unreached, fan[i])) continue;
    group_.clear();
    reach_from(fan[i]);
    close_group();
  }
  return is_one_group;
}

void LinkHomology::reach_from(std::uint32_t start) {
  std::uint64_t* const left = masks_[unreached];
  left[start / 64] &= ~(std::uint64_t{1} << (start % 64));
  group_.push_back(start);
  std::uint64_t any_left = 1;
  for (std::size_t next = group_.size() - 1; next < group_.size() && any_left != 0; ++next) {
    const std::uint64_t* const row = zero_[group_[next]];
    any_left = 0;
    for (std::size_t i = 0; i < zero_.width(); ++i) {
      for (std::uint64_t word = row[i] & left[i]; word != 0; word &= word - 1) group_.push_back(first_member(i, word));
      any_left |= left[i] &= ~row[i];
    }
  }
}

void LinkHomology::close_group() {
  if (group_.size() == 1) return;
  masks_.assign(this_group, group_);
  for (const std::uint32_t x : group_) has_changed_ |= zero_.unite(x, masks_[this_group]);
}

void LinkHomology::number_live_pairs() {
  const std::size_t count = spokes_.size();
  const std::size_t width = zero_.width();
  numbered_.reset(count, count);
  for (const std::uint32_t fan : live_fans_) {
    masks_.assign(this_fan, fans_[fan]);
    for (const std::uint32_t x : fans_[fan]) numbered_.unite(x, masks_[this_fan]);
  }
  first_number_.resize(count * width);
  std::uint64_t pairs = 0;
  for (std::uint32_t x = 0; x < count; ++x) {
    std::uint64_t* const row = numbered_[x];
    std::fill_n(row, x / 64, 0);
    row[x / 64] &= ~std::uint64_t{0} << (x % 64);
    for (std::size_t i = x / 64; i < width; ++i) {
      row[i] &= ~zero_[x][i];
      first_number_[x * width + i] = static_cast<std::uint32_t>(pairs);
      pairs += static_cast<std::uint64_t>(std::popcount(row[i]));
    }
  }
  classes_.reset(narrow<std::uint32_t>(pairs));
}

/// x < y.
std::uint32_t LinkHomology::number_of(std::uint32_t x, std::uint32_t y) {
  const std::uint64_t before = numbered_[x][y / 64] & ((std::uint64_t{1} << (y % 64)) - 1);
  return first_number_[x * numbered_.width() + y / 64] + static_cast<std::uint32_t>(std::popcount(before));
}

void LinkHomology::fill(std::initializer_list<std::uint32_t> walk) {
  std::array<SparseQuotient::Entry, 4> entries{};
  std::array<Edge, 4> pairs{};
  std::size_t count = 0;
  std::uint32_t x = *(walk.end() - 1);
  for (const std::uint32_t y : walk) {
    if (!zero_.has(x, y)) {
      pairs[count] = {x, y};
      entries[count++] = {number_of(std::min(x, y), std::max(x, y)), x < y ? 1 : classes_.field().negate(1)};
    }
    x = y;
  }
  if (count == 0) return;
  classes_.add({entries.data(), count});
  for (std::size_t i = 0; i < count; ++i) {
    if (!classes_.is_known_zero(entries[i].generator)) continue;
    zero_.insert(pairs[i].first, pairs[i].second);
    zero_.insert(pairs[i].second, pairs[i].first);
  }
}

/// The triangles through one spoke span those of the fan.
void LinkHomology::fill_fan(Spokes fan) {
  if (fan.size() > 64) context_.poll();
  for (std::size_t i = 2; i < fan.size() && classes_.dimension() > 0; ++i) {
    for (std::size_t j = 1; j < i; ++j) fill({fan[0], fan[j], fan[i]});
  }
}

/// Also notes the spokes of such pairs as live.
bool LinkHomology::has_live_pair(Spokes fan) {
  masks_.assign(this_fan, fan);
  bool is_live = false;
  for (const std::uint32_t x : fan) {
    std::uint64_t live = 0;
    for (std::size_t i = 0; i < zero_.width(); ++i) live |= masks_[this_fan][i] & ~zero_[x][i];
    if (live != 0) masks_.insert(live_spokes, x);
    is_live |= live != 0;
  }
  return is_live;
}

/// A cell that still matters has a live pair. So its corner is near a live fan, and near two more with a live spoke.
void LinkHomology::gather_corners() {
  std::erase_if(live_fans_, [&](std::uint32_t fan) { return !has_live_pair(fans_[fan]); });
  centre_fans_ = live_fans_;
  is_centre_.assign(fans_.size(), false);
  for (const std::uint32_t fan : live_fans_) is_centre_[fan] = true;
  for (std::uint32_t fan = 0; fan < fans_.size(); ++fan) {
    for (const std::uint32_t x : fans_[fan]) {
      if (is_centre_[fan]) break;
      if (!masks_.has(live_spokes, x)) continue;
      is_centre_[fan] = true;
      centre_fans_.push_back(fan);
    }
  }
  is_far_.assign(fans_.size(), true);
  for (const Vertex spoke : spokes_) {
    if (const std::uint32_t fan = fans_.list_of(spoke); fan != NearLists::none) is_far_[fan] = false;
  }
  centres_.clear();
  for (const std::uint32_t fan : centre_fans_) centres_.push_back(fans_.vertex(fan));
  corners_.gather(centres_, live_fans_.size(), 3, vertex_);
  joined_.reset(spokes_.size(), spokes_.size());
  visited_.reset(spokes_.size(), spokes_.size());
}

void LinkHomology::fill_cubes(Spokes centres) {
  group_.clear();
  for (const std::uint32_t centre : centres) {
    const Spokes fan = fans_[centre_fans_[centre]];
    masks_.assign(this_fan, fan);
    for (const std::uint32_t x : fan) {
      if (!masks_.has(live_spokes, x)) continue;
      if (!joined_.has(x, x)) group_.push_back(x);
      joined_.unite(x, masks_[this_fan]);
    }
  }
  for (const std::uint32_t centre : centres) {
    if (centre >= live_fans_.size()) break;
    const Spokes fan = fans_[centre_fans_[centre]];
    masks_.assign(this_fan, fan);
    for (const std::uint32_t x : fan) {
      if (!masks_.has(live_spokes, x)) continue;
      for (std::size_t i = x / 64; i < zero_.width(); ++i) {
        std::uint64_t word = masks_[this_fan][i] & ~zero_[x][i] & ~visited_[x][i];
        visited_[x][i] |= word;
        for (; word != 0; word &= word - 1) {
          if (const std::uint32_t y = first_member(i, word); y > x) fill_triangles_on(x, y);
        }
      }
    }
  }
  for (const std::uint32_t x : group_) {
    joined_.clear(x);
    visited_.clear(x);
  }
}

/// Those within the fan at hand are filled already. Once the pair is zero, the rest are met from their other sides.
void LinkHomology::fill_triangles_on(std::uint32_t x, std::uint32_t y) {
  const auto apexes = [&](std::size_t i) { return joined_[x][i] & joined_[y][i] & ~masks_[this_fan][i]; };
  for (std::size_t i = 0; i < zero_.width(); ++i) {
    if (const std::uint64_t word = apexes(i) & zero_[x][i] & zero_[y][i]; word != 0)
      return fill({x, y, first_member(i, word)});
  }
  for (std::size_t i = 0; i < zero_.width(); ++i) {
    for (std::uint64_t word = apexes(i); word != 0 && !zero_.has(x, y); word &= word - 1)
      fill({x, y, first_member(i, word)});
  }
}

/// If one of the two fans is a spoke's, the cell has a diagonal and is two triangles.
void LinkHomology::fill_pinched_cubes(std::uint32_t corner) {
  const std::uint32_t own = fans_.list_of(corners_.vertex(corner));
  if (own == NearLists::none || !is_far_[own]) return;
  for (const std::uint32_t centre : corners_[corner]) {
    const std::uint32_t other = centre_fans_[centre];
    // Two centres meet each other, and once is enough. The later fan is the smaller.
    if (!is_far_[other] || (is_centre_[own] && other >= own)) continue;
    fill_ladder(fans_[std::max(own, other)], fans_[std::min(own, other)]);
  }
}

/// A rung is an edge of the graph from one fan to the other. Each two rungs are the sides of a quadrilateral.
void LinkHomology::fill_ladder(Spokes one, Spokes other) {
  masks_.assign(this_fan, other);
  Edge first{no_vertex, no_vertex};
  for (const std::uint32_t x : one) {
    const std::uint32_t own = fans_.list_of(spokes_[x]);
    if (own == NearLists::none) continue;
    // The rungs at one spoke differ by triangles.
    const Spokes near = fans_[own];
    const auto end = std::find_if(near.begin(), near.end(), [&](std::uint32_t y) { return masks_.has(this_fan, y); });
    if (end == near.end()) continue;
    if (first.first == no_vertex) first = {x, *end};
    fill({first.first, x, *end, first.second});
  }
}

}  // namespace dhom::detail::topology
