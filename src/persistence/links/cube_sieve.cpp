#include "persistence/links/cube_sieve.hpp"

#include <algorithm>
#include <utility>

namespace dhom::detail::barcodes {

struct CubeSieveKernel {
  static void sift(CubeSieve& sieve, std::vector<EdgeCube>& cubes) { sieve.sift(cubes); }
};

namespace {

DHOM_SET_KERNEL std::exception_ptr cloned_sift(CubeSieve& sieve, std::vector<EdgeCube>& cubes) {
  return exception_of([&] { CubeSieveKernel::sift(sieve, cubes); });
}

[[gnu::noinline]] void add_cube(std::vector<EdgeCube>& cubes, const EdgeCube& cube) { cubes.push_back(cube); }

}  // namespace

bool CubeSieve::suits_link() const {
  return graph_.has_rows() && link_.first_component_size() >= 4 * link_.outer_nodes().size();
}

std::uint64_t CubeSieve::add_cubes(std::vector<EdgeCube>& cubes) {
  const std::size_t chunks = link_.algebra().chunks;
  for (std::vector<Node>& nodes : outer_) nodes.clear();
  for (const EdgeLink::OuterNode& outer : link_.outer_nodes()) outer_[outer.side].push_back(outer.node);
  if (outer_[0].empty() || outer_[1].empty()) return 0;
  for (std::size_t side = 0; side < 2; ++side) own_sets_[side].reshape(own_set_count * outer_[side].size(), chunks);
  sets_.reshape(set_count, chunks);
  listed_.resize(graph_.vertex_count() + 3);
  throw_if_any(cloned_sift(*this, cubes));
  return std::exchange(work_, 0);
}

template <class... Sets>
void CubeSieve::list_rows(const Sets*... members) {
  listed_count_ = static_cast<std::size_t>(link_.algebra().list(listed_.data(), members...) - listed_.data());
}

/// In registers.
template <std::size_t width>
void CubeSieve::cover_part(std::size_t first, Chunk* target, const Chunk* within, bool inverts) {
  const std::size_t chunks = link_.algebra().chunks;
  const Chunk* const rows = link_.row(0) + first;
  const Chunk::Bits flip = Chunk::Bits{} - (inverts ? 1 : 0);
  // Close vertices have close numbers, so in a large graph much of `within` is empty.
  const std::size_t count = chunks <= 8 || SetAlgebra{width}.any(within + first) ? listed_count_ : 0;
  std::array<Chunk, width> seen{};
  for (const Node node : std::span(listed_.data(), count)) {
    for (std::size_t j = 0; j < width; ++j) seen[j].bits |= rows[node * chunks + j].bits;
  }
  for (std::size_t j = 0; j < width; ++j) target[first + j].bits = within[first + j].bits & (seen[j].bits ^ flip);
}

bool CubeSieve::cover(Chunk* target, const Chunk* within, bool inverts) {
  const std::size_t chunks = link_.algebra().chunks;
  work_ += 2 + listed_count_ / 2;
  std::size_t i = 0;
  for (; i + 8 <= chunks; i += 8) cover_part<8>(i, target, within, inverts);
  for (; i + 4 <= chunks; i += 4) cover_part<4>(i, target, within, inverts);
  for (; i < chunks; ++i) cover_part<1>(i, target, within, inverts);
  return link_.algebra().any(target);
}

/// The neighbours that are nearest to the side's end leave few nodes beyond the far ones, so at first only they count.
bool CubeSieve::find_partners(std::size_t side) {
  constexpr std::size_t near_count = 40;
  constexpr std::size_t enough_witnesses = 3;
  const SetAlgebra sets = link_.algebra();
  Chunk* const near = sets_[scratch];
  sets.clear(near);
  const std::span neighbours = graph_.neighbours(link_.end(side));
  for (const Vertex w : neighbours.first(std::min(neighbours.size(), near_count))) insert(near, w);
  sets.clear(sets_[far_ends + side]);
  std::size_t kept = 0;
  for (const Node node : outer_[side]) {
    Chunk* const between = own(side, kept, betweens);
    Chunk* const far = own(side, kept, partners);
    sets.assign(between, link_.row(node), link_.nodes(1 - side));
    list_rows(between, near);
    if (!cover(far, link_.nodes(side), true)) continue;
    if (listed_count_ < enough_witnesses || sets.count(far) > 2 * sets.count(between)) {
      list_rows(between);
      if (!cover(far, far, true)) continue;
    }
    sets.unite(sets_[far_ends + side], far);
    insert(sets_[far_ends + side], node);
    outer_[side][kept++] = node;
  }
  outer_[side].resize(kept);
  return kept > 0;
}

/// A cube's far pair of the other side has an outer node too, which is adjacent to this node or to its partner.
void CubeSieve::keep_viable_partners(std::size_t side) {
  const SetAlgebra sets = link_.algebra();
  for (std::size_t i = 0; i < outer_[side].size(); ++i) {
    const Node node = outer_[side][i];
    Chunk* const viable = sets_[scratch];
    sets.clear(viable);
    listed_count_ = 0;
    for (std::size_t j = 0; j < outer_[1 - side].size(); ++j) {
      const Node other = outer_[1 - side][j];
      const Chunk* const beside = own(1 - side, j, beside_partners);
      if (has(link_.row(node), other)) {
        sets.unite(viable, beside);
      } else {
        listed_[listed_count_] = other;
        listed_count_ += has(beside, node) ? 1U : 0U;
      }
    }
    Chunk* const far = own(side, i, partners);
    sets.assign(viable, viable, far);
    cover(far, far);
    sets.unite(far, viable);
  }
}

/// Only here are the partners checked, of which few are left.
bool CubeSieve::find_corners(std::size_t side) {
  const SetAlgebra sets = link_.algebra();
  sets.clear(sets_[corners + side]);
  std::size_t kept = 0;
  for (std::size_t i = 0; i < outer_[side].size(); ++i) {
    Chunk* const far = own(side, i, partners);
    const Chunk* const between = own(side, i, betweens);
    list_rows(far);
    std::size_t count = 0;
    for (const Node other : std::span(listed_.data(), listed_count_)) {
      const bool is_far = !sets.any(link_.row(other), between);
      if (!is_far) erase(far, other);
      listed_[count] = other;
      count += is_far ? 1U : 0U;
    }
    work_ += count;
    listed_count_ = count;
    if (count == 0) continue;
    Chunk* const beside = own(side, kept, beside_partners);
    sets.assign(beside, link_.row(outer_[side][i]));
    sets.unite(beside, sets_[far_ends + 1 - side]);
    cover(beside, beside);
    sets.assign(sets_[scratch], beside, link_.row(outer_[side][i]));
    sets.unite(sets_[corners + side], sets_[scratch]);
    sets.assign(own(side, kept, partners), far);
    outer_[side][kept++] = outer_[side][i];
  }
  outer_[side].resize(kept);
  erase(sets_[corners + side], link_.end(side));
  return sets.any(sets_[corners + side]);
}

/// Both nodes of a pair are adjacent to its corner.
bool CubeSieve::keep_pairs_at_corners(std::size_t side) {
  const SetAlgebra sets = link_.algebra();
  Chunk* const ends = sets_[far_ends + side];
  list_rows(sets_[corners + side]);
  cover(ends, ends);
  std::size_t kept = 0;
  for (std::size_t i = 0; i < outer_[side].size(); ++i) {
    if (has(ends, outer_[side][i]) && sets.assign(own(side, kept, partners), own(side, i, partners), ends))
      outer_[side][kept++] = outer_[side][i];
  }
  outer_[side].resize(kept);
  return kept > 0;
}

void CubeSieve::sift(std::vector<EdgeCube>& cubes) {
  for (std::size_t side = 0; side < 2; ++side) {
    if (!find_partners(side)) return;
  }
  // Side 0 gets these sets with its corners, when few of its partners are left.
  for (std::size_t i = 0; i < outer_[1].size(); ++i) {
    list_rows(own(1, i, partners));
    cover(own(1, i, beside_partners), sets_[far_ends]);
  }
  for (std::size_t side = 0; side < 2; ++side) {
    keep_viable_partners(side);
    if (!find_corners(side)) return;
  }
  for (std::size_t side = 0; side < 2; ++side) {
    list_rows(sets_[corners + 1 - side]);
    if (!cover(sets_[corners + side], sets_[corners + side])) return;
  }
  if (!keep_pairs_at_corners(0) || !keep_pairs_at_corners(1)) return;
  const SetAlgebra sets = link_.algebra();
  for (std::size_t i = 0; i < outer_[1].size(); ++i) {
    const Node y = outer_[1][i];
    const auto close_once = [&](Node other_y) {
      if (other_y > y || !has(link_.outer(1), other_y)) close(y, other_y, cubes);
    };
    sets.for_each(close_once, own(1, i, partners));
  }
}

void CubeSieve::close(Node y, Node other_y, std::vector<EdgeCube>& cubes) {
  const SetAlgebra sets = link_.algebra();
  Chunk* const qs = sets_[scratch];
  Chunk* const open_ps = sets_[scratch + 1];
  ++work_;
  if (!sets.assign(qs, link_.row(y), link_.row(other_y), sets_[corners + 1])) return;
  list_rows(qs);
  cover(open_ps, sets_[corners]);
  for (std::size_t i = 0; i < outer_[0].size(); ++i) {
    const Node x = outer_[0][i];
    const std::array ys = has(link_.row(x), y) ? std::array{y, other_y} : std::array{other_y, y};
    if (!has(link_.row(x), ys[0]) || !sets.any(link_.row(x), open_ps)) continue;
    const auto try_other_x = [&](Node other_x) {
      ++work_;
      if (!sets.any(link_.row(x), link_.row(other_x), open_ps)) return;
      const Vertex p = sets.first(link_.row(x), link_.row(other_x), open_ps);
      add_cube(cubes, {{x, other_x}, ys, p, sets.first(link_.row(p), qs)});
      sets.remove(open_ps, link_.row(x), link_.row(other_x));
    };
    sets.for_each(try_other_x, own(0, i, partners), link_.row(ys[1]));
  }
}

}  // namespace dhom::detail::barcodes
