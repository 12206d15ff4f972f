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
  listed_.resize(graph_.vertex_count());
  throw_if_any(cloned_sift(*this, cubes));
  return std::exchange(work_, 0);
}

void CubeSieve::list_rows(const Chunk* members) {
  const Chunk** next = listed_.data();
  const Chunk* const rows = link_.row(0);
  const SetAlgebra sets = link_.algebra();
  sets.for_each([&](Node node) { *next++ = rows + node * sets.chunks; }, members);
  listed_count_ = static_cast<std::size_t>(next - listed_.data());
}

/// Four chunks at a time, in registers. Close vertices have close numbers, so much of `within` is often empty.
bool CubeSieve::cover(Chunk* target, const Chunk* within, bool inverts) {
  const std::span<const Chunk* const> rows(listed_.data(), listed_count_);
  const std::size_t chunks = link_.algebra().chunks;
  const Chunk::Bits flip = Chunk::Bits{} - (inverts ? 1 : 0);
  work_ += 2 + rows.size() / 2;
  std::size_t i = 0;
  for (; i + 4 <= chunks; i += 4) {
    std::array<Chunk, 4> seen{};
    for (const Chunk* const row : SetAlgebra{4}.any(within + i) ? rows : rows.first(0)) {
      for (std::size_t j = 0; j < 4; ++j) seen[j].bits |= row[i + j].bits;
    }
    for (std::size_t j = 0; j < 4; ++j) target[i + j].bits = within[i + j].bits & (seen[j].bits ^ flip);
  }
  for (; i < chunks; ++i) {
    Chunk seen;
    for (const Chunk* const row : rows) seen.bits |= row[i].bits;
    target[i].bits = within[i].bits & (seen.bits ^ flip);
  }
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
    sets.assign(sets_[scratch + 1], between, near);
    list_rows(sets_[scratch + 1]);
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
  for (std::size_t i = 0; i < outer_[side].size(); ++i) {
    const Node node = outer_[side][i];
    std::size_t count = 0;
    for (std::size_t j = 0; j < outer_[1 - side].size(); ++j) {
      const Node other = outer_[1 - side][j];
      const Chunk* const beside = own(1 - side, j, beside_partners);
      const bool is_adjacent = has(link_.row(node), other);
      listed_[count] = is_adjacent ? beside : link_.row(other);
      count += static_cast<std::size_t>(is_adjacent) | static_cast<std::size_t>(has(beside, node));
    }
    listed_count_ = count;
    cover(own(side, i, partners), own(side, i, partners));
  }
}

/// Only here are the partners checked, of which few are left.
bool CubeSieve::find_corners(std::size_t side) {
  const SetAlgebra sets = link_.algebra();
  sets.clear(sets_[corners + side]);
  for (std::size_t i = 0; i < outer_[side].size(); ++i) {
    Chunk* const far = own(side, i, partners);
    const Chunk* const between = own(side, i, betweens);
    std::size_t count = 0;
    const auto list_if_far = [&](Node other) {
      if (sets.any(link_.row(other), between)) return erase(far, other);
      listed_[count++] = link_.row(other);
    };
    sets.for_each(list_if_far, far);
    work_ += count;
    listed_count_ = count;
    if (count > 0 && cover(sets_[scratch], link_.row(outer_[side][i])))
      sets.unite(sets_[corners + side], sets_[scratch]);
  }
  erase(sets_[corners + side], link_.end(side));
  return sets.any(sets_[corners + side]);
}

void CubeSieve::sift(std::vector<EdgeCube>& cubes) {
  for (std::size_t side = 0; side < 2; ++side) {
    if (!find_partners(side)) return;
  }
  for (std::size_t side = 0; side < 2; ++side) {
    for (std::size_t i = 0; i < outer_[side].size(); ++i) {
      list_rows(own(side, i, partners));
      cover(own(side, i, beside_partners), sets_[far_ends + 1 - side]);
    }
  }
  for (std::size_t side = 0; side < 2; ++side) {
    keep_viable_partners(side);
    if (!find_corners(side)) return;
  }
  for (std::size_t side = 0; side < 2; ++side) {
    list_rows(sets_[corners + 1 - side]);
    if (!cover(sets_[corners + side], sets_[corners + side])) return;
  }
  const SetAlgebra sets = link_.algebra();
  for (std::size_t i = 0; i < outer_[1].size(); ++i) {
    const Node y = outer_[1][i];
    if (!sets.any(link_.row(y), sets_[corners + 1])) continue;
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
