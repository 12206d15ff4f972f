#include "formats/parse/numbering.hpp"

#include <algorithm>
#include <bit>

#include "support/flat_map.hpp"

namespace dhom::detail::formats {
namespace {

/// A bit for every possible id costs no more than the list itself.
bool suits_bits(std::uint64_t range, std::size_t count) { return range / 64 <= count; }

template <class Map>
void map_ends(std::span<Edge> pairs, Map map) {
  for (Edge& pair : pairs) pair = {map(pair.first), map(pair.second)};
}

}  // namespace

std::vector<Vertex> distinct_ids(std::span<const Edge> pairs, bool both_ends) {
  const auto for_each_id = [&](auto visit) {
    for (const Edge pair : pairs) {
      visit(pair.first);
      if (both_ends) visit(pair.second);
    }
  };
  std::vector<Vertex> ids;
  if (pairs.empty()) return ids;
  Vertex least = no_vertex;
  Vertex most = 0;
  for_each_id([&](Vertex id) {
    least = std::min(least, id);
    most = std::max(most, id);
  });
  if (!suits_bits(most - least, pairs.size())) {
    FlatMap<bool> seen;
    for_each_id([&](Vertex id) {
      if (seen.try_emplace(id).second) ids.push_back(id);
    });
    std::ranges::sort(ids);
    return ids;
  }
  std::vector<std::uint64_t> present((most - least) / 64 + 1);
  for_each_id([&](Vertex id) { present[(id - least) / 64] |= std::uint64_t{1} << ((id - least) % 64); });
  for (Vertex word = 0; word < present.size(); ++word) {
    for (std::uint64_t bits = present[word]; bits != 0; bits &= bits - 1) {
      ids.push_back(least + 64 * word + static_cast<Vertex>(std::countr_zero(bits)));
    }
  }
  return ids;
}

Numbering::Numbering(std::span<const Vertex> ids) : least_(ids.empty() ? 0 : ids.front()) {
  if (ids.empty() || ids.back() - least_ == ids.size() - 1) return;
  if (!suits_bits(ids.back() - least_, ids.size())) {
    sparse_ = FlatMap<Vertex>(ids.size());
    for (Vertex v = 0; v < ids.size(); ++v) sparse_[ids[v]] = v;
    return;
  }
  blocks_.resize((ids.back() - least_) / 32 + 1);
  for (Vertex v = 0; v < ids.size(); ++v) {
    Block& block = blocks_[(ids[v] - least_) / 32];
    if (block.present == 0) block.before = v;
    block.present |= 1U << ((ids[v] - least_) % 32);
  }
}

void Numbering::apply(std::span<Edge> pairs) const {
  if (sparse_.size() > 0) {
    map_ends(pairs, [&](Vertex id) { return *sparse_.find(id); });
  } else if (!blocks_.empty()) {
    map_ends(pairs, [&](Vertex id) {
      const Block block = blocks_[(id - least_) / 32];
      const Vertex bit = (id - least_) % 32;
      if (block.present == ~std::uint32_t{0}) return block.before + bit;
      return block.before + static_cast<Vertex>(std::popcount(block.present & ((1U << bit) - 1)));
    });
  } else if (least_ > 0) {
    map_ends(pairs, [&](Vertex id) { return id - least_; });
  }
}

}  // namespace dhom::detail::formats
