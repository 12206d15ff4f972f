#include "cellular/waves/cube_listing.hpp"

#include <algorithm>
#include <utility>

namespace dhom::detail {
namespace {

bool has_no_corner(const CornerTable::Block& block) { return (block[0] | block[1] | block[2] | block[3]) == 0; }

/// Written in vectors, since GCC would else try to vectorise the loop around it.
void add_corners(CornerTable::Block& to, const CornerTable::Block& from) {
  using Half = std::uint64_t __attribute__((vector_size(16), may_alias));
  for (std::size_t half = 0; half < 2; ++half)
    reinterpret_cast<Half*>(to.data())[half] |= reinterpret_cast<const Half*>(from.data())[half];
}

CornerTable::Block common_corners(CornerTable::Block a, const CornerTable::Block& b, const CornerTable::Block& c) {
  for (std::size_t word = 0; word < a.size(); ++word) a[word] &= b[word] & c[word];
  return a;
}

}  // namespace

template <std::size_t Words>
bool CubeListing<Words>::list(std::span<const Link::Fan> leading, std::int64_t& steps_left) {
  const auto afford = [&](std::uint64_t steps) {
    const bool can = std::cmp_less_equal(steps, steps_left);
    steps_left -= can ? static_cast<std::int64_t>(steps) : 0;
    return can;
  };
  const auto count = static_cast<std::uint32_t>(link_.spokes().size());
  std::uint64_t pairs = pair_index(count, 0);
  if (pairs * std::max(link_.words(), CornerTable::block_words) > most_words_) return false;
  for (const Link::Fan& fan : leading) pairs += pair_index(fan.size, 0);
  if (!afford(pairs * link_.words())) return false;
  cubes_.clear();
  covers_.build(link_, leading);
  if (link_.fans()[0].size == count) return true;

  if (const std::uint64_t work = find_open_triangles(); work > 0) {
    if (!corners_.build(link_, fans_, steps_left, most_words_) || !afford(work * corners_.block_count())) return false;
    for (std::size_t block = 0; block < corners_.block_count(); ++block) {
      join_through(block);
      for (const Base base : bases_) list_triangles(base, block);
      if (cubes_.size() * sizeof(LinkCube) / 8 > most_words_) return false;
    }
  }
  if (find_pinch_sides()) list_pinched();
  return afford(16 * cubes_.size());
}

template <std::size_t Words>
std::uint64_t CubeListing<Words>::find_open_triangles() {
  const auto count = static_cast<std::uint32_t>(link_.spokes().size());
  pairs_.reset(count, link_.words());
  bases_.clear();
  std::uint64_t work = 0;
  for (Spoke last(1); last < count; ++last) {
    const auto partners = covers_.partners(last);
    const auto earlier = [&](std::size_t word) { return partners[word] & Sets::before(last, word); };
    pairs_.each(earlier, [&](Spoke second) {
      const auto thirds = covers_.thirds(pair_index(last, second));
      const auto open = [&](std::size_t word) {
        return partners[word] & covers_.partners(second)[word] & ~thirds[word];
      };
      Sets::insert(pairs_[last], second, !pairs_.is_empty(open));
      const std::uint32_t triangles =
          pairs_.count([&](std::size_t word) { return open(word) & Sets::before(second, word); });
      if (triangles > 0) bases_.push_back({last, second});
      work += triangles;
    });
  }
  if (work == 0) return 0;
  select_fans(true);
  fans_with_.reset(count, (fans_.size() + 63) / 64);
  for (std::uint32_t index = 0; index < fans_.size(); ++index) {
    work += pair_index(fans_[index].size, 0);
    pairs_.each(Sets::all_of(pairs_.mask(link_, fans_[index].slot)),
                [&](Spoke spoke) { Table::insert(fans_with_[spoke], index); });
  }
  return work;
}

template <std::size_t Words>
void CubeListing<Words>::select_fans(bool with_spokes) {
  fans_.clear();
  for (const Link::Fan& fan : link_.fans()) {
    const auto mask = pairs_.mask(link_, fan.slot);
    const auto has_pair = [&](Spoke spoke) { return !pairs_.is_empty(Sets::both(mask, pairs_[spoke])); };
    if ((with_spokes || !link_.is_spoke(fan)) && pairs_.any(Sets::all_of(mask), has_pair)) fans_.push_back(fan);
  }
}

template <std::size_t Words>
void CubeListing<Words>::join_through(std::size_t block) {
  joined_.assign(pair_index(static_cast<std::uint32_t>(link_.spokes().size()), 0), {});
  members_.resize(link_.spokes().size());
  const Block* const near = corners_.block(block);
  for (std::size_t index = 0; index < fans_.size(); ++index) {
    const Block corners = near[index];
    if (has_no_corner(corners)) continue;
    std::size_t count = 0;
    pairs_.each(Sets::all_of(pairs_.mask(link_, fans_[index].slot)), [&](Spoke later) {
      Block* const row = joined_.data() + pair_index(later, 0);
      for (const Spoke earlier : std::span(members_).first(count)) add_corners(row[earlier], corners);
      members_[count++] = later;
    });
  }
}

/// Triangles come in the order of their last spokes, then their second ones, then their first.
template <std::size_t Words>
void CubeListing<Words>::list_triangles(Base base, std::size_t block) {
  const Block* const with_last = joined_.data() + pair_index(base.last, 0);
  const Block* const with_second = joined_.data() + pair_index(base.second, 0);
  const Block with_both = with_last[base.second];
  if (has_no_corner(with_both)) return;
  const auto thirds = covers_.thirds(pair_index(base.last, base.second));
  const auto common = [&](std::size_t word) {
    return covers_.partners(base.last)[word] & covers_.partners(base.second)[word] & Sets::before(base.second, word);
  };
  pairs_.each([&](std::size_t word) { return common(word) & ~thirds[word]; },
              [&](Spoke first) {
                Block left = common_corners(with_both, with_last[first], with_second[first]);
                const auto apexes = [&](std::size_t word) {
                  return common(word) & (thirds[word] | Sets::before(first, word));
                };
                const auto implies_all = [&](Spoke apex) {
                  const Block& with_first = joined_[pair_index(std::max(first, apex), std::min(first, apex))];
                  const Block implied = common_corners(with_first, with_last[apex], with_second[apex]);
                  for (std::size_t word = 0; word < left.size(); ++word) left[word] &= ~implied[word];
                  return has_no_corner(left);
                };
                if (has_no_corner(left) || pairs_.any(apexes, implies_all)) return;
                for_each_bit(left, [&](std::uint32_t corner) {
                  add_cube({first, base.second, base.last}, 64 * CornerTable::block_words * block + corner);
                });
              });
}

/// No fan has all three spokes, so the vertices coincide only as those of a prism or a pinched cube do.
template <std::size_t Words>
void CubeListing<Words>::add_cube(std::array<Spoke, 3> spokes, std::size_t corner) {
  const auto [x, y, z] = spokes;
  const Block* const near = corners_.block(corner / (64 * CornerTable::block_words));
  const std::size_t word = corner / 64 % CornerTable::block_words;
  const auto first_fan = [&](Spoke one, Spoke other) {
    const std::size_t index =
        fans_with_.first_of(Table::both(fans_with_[one], fans_with_[other]),
                            [&](std::uint32_t fan) { return ((near[fan][word] >> (corner % 64)) & 1U) != 0; });
    return fans_[index].slot;
  };
  const Slot xy = first_fan(x, y);
  const Slot xz = first_fan(x, z);
  const Slot yz = first_fan(y, z);
  const auto at = link_.spokes();
  cubes_.push_back(
      {{link_.anchor(), at[x], link_.far(xy), at[y], at[z], link_.far(xz), corners_.corner(corner), link_.far(yz)},
       {{{xy, x, y}, {xz, x, z}, {yz, y, z}}},
       3});
}

/// The pinched cube has the triangles anchor–x–y and anchor–x′–y′, a fan with x and x′, and an adjacent one with y and
/// y′. It is a sum of cubes of the other kind if x is adjacent to y′ or x′ to y, and earlier if all four are covered.
template <std::size_t Words>
bool CubeListing<Words>::find_pinch_sides() {
  const auto count = static_cast<std::uint32_t>(link_.spokes().size());
  pairs_.reset(count, link_.words());
  bool has_any = false;
  for (Spoke later(1); later < count; ++later) {
    const auto beside_later = pairs_.mask(link_, slot_of(later));
    if (!pairs_.has_two(Sets::all_of(beside_later))) continue;
    const auto partners = [&](std::size_t word) { return covers_.partners(later)[word] & Sets::before(later, word); };
    pairs_.each(partners, [&](Spoke earlier) {
      const auto beside_earlier = pairs_.mask(link_, slot_of(earlier));
      const auto cover = pairs_.mask(link_, covers_.first_fan(pair_index(later, earlier)));
      const bool is_side = pairs_.any(Sets::outside(beside_later, beside_earlier), [&](Spoke y) {
        const std::uint64_t counts_covered = Sets::has(cover, y) ? 0 : ~std::uint64_t{0};
        return y != later && pairs_.any(
                                 [&](std::size_t word) {
                                   return beside_earlier[word] & ~beside_later[word] & covers_.partners(y)[word] &
                                          (~cover[word] | counts_covered);
                                 },
                                 [&](Spoke other) { return other != earlier; });
      });
      Sets::insert(pairs_[later], earlier, is_side);
      has_any |= is_side;
    });
  }
  return has_any;
}

template <std::size_t Words>
void CubeListing<Words>::list_pinched() {
  select_fans(false);
  corners_.mark(fans_);
  scratch_.reset(2, link_.words());
  const auto beside = scratch_[1];
  for (const Link::Fan& fan : fans_) {
    const auto adjacent = corners_.adjacent_fans(fan.far);
    if (adjacent.empty()) continue;
    const auto xs = pairs_.mask(link_, fan.slot);
    pairs_.clear(beside);
    pairs_.each(Sets::all_of(xs), [&](Spoke x) { pairs_.add(beside, Sets::all_of(pairs_.mask(link_, slot_of(x)))); });
    for (const std::uint32_t index : adjacent) {
      const auto ys = pairs_.mask(link_, fans_[index].slot);
      const bool are_apart = pairs_.is_empty(Sets::both(xs, ys));
      const bool has_two_beside = pairs_.has_two(Sets::both(beside, ys));
      if (are_apart & has_two_beside) list_pinched(fan, fans_[index]);
    }
  }
}

/// The triangles between the two fans are the edges of a bipartite graph on their spokes. Two that are connected in
/// it, or any two if the fans share a spoke, differ by cubes of the other kind. So one stands for each component.
template <std::size_t Words>
void CubeListing<Words>::list_pinched(const Link::Fan& one, const Link::Fan& other) {
  const auto xs = pairs_.mask(link_, one.slot);
  const auto ys = pairs_.mask(link_, other.slot);
  const auto reached = scratch_[0];
  pairs_.clear(reached);
  Spoke first_x = no_spoke;
  Spoke first_y = no_spoke;
  pairs_.each(Sets::all_of(xs), [&](Spoke x) {
    const auto beside = Sets::both(pairs_.mask(link_, slot_of(x)), ys);
    const Spoke y = pairs_.first(beside);
    if (y == no_spoke) return;
    const bool is_connected = !pairs_.is_empty([&](std::size_t word) { return beside(word) & reached[word]; });
    pairs_.add(reached, beside);
    if (first_x == no_spoke) {
      first_x = x;
      first_y = y;
    } else if (!is_connected) {
      const auto at = link_.spokes();
      const Vertex anchor = link_.anchor();
      cubes_.push_back({{anchor, at[first_x], one.far, at[x], anchor, at[first_y], other.far, at[y]},
                        {{{one.slot, first_x, x},
                          {other.slot, first_y, y},
                          {slot_of(first_y), first_x, first_y},
                          {slot_of(y), x, y}}},
                        4});
    }
  });
}

template class CubeListing<1>;
template class CubeListing<2>;
template class CubeListing<0>;

}  // namespace dhom::detail
