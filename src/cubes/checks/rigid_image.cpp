#include "cubes/checks/rigid_image.hpp"

#include <algorithm>
#include <bit>

namespace dhom::detail::cubes {
namespace {

unsigned first_in(Bits set) { return static_cast<unsigned>(std::countr_zero(set)); }

/// Narrows the `choices` of each vertex in `left` to one, so that they make a graph map. Those of `changed` are new.
bool choose_map(const BitGraph& graph, Bits left, Bits changed, std::vector<Bits>& choices) {
  while (changed != 0) {
    const unsigned v = first_in(changed);
    changed ^= bit_of(v);
    Bits near = choices[v];
    for (Bits images = choices[v]; images != 0; images &= images - 1) near |= graph[first_in(images)];
    for (Bits others = graph[v] & left; others != 0; others &= others - 1) {
      Bits& other = choices[first_in(others)];
      if ((other & ~near) != 0) changed |= bit_of(first_in(others));
      other &= near;
      if (other == 0) return false;
    }
  }
  const auto open = std::find_if(choices.begin(), choices.end(), [](Bits set) { return std::popcount(set) > 1; });
  if (open == choices.end()) return true;
  const auto v = static_cast<unsigned>(open - choices.begin());
  for (Bits images = choices[v]; images != 0; images &= images - 1) {
    std::vector<Bits> trial = choices;
    trial[v] = bit_of(first_in(images));
    if (!choose_map(graph, left, bit_of(v), trial)) continue;
    choices = trial;
    return true;
  }
  return false;
}

/// A smaller retract of the subgraph on `left` that is homotopic to it, or `left` if there is none.
Bits shrunk(const BitGraph& graph, Bits left) {
  for (Bits candidates = left; candidates != 0; candidates &= candidates - 1) {
    std::vector<Bits> images(graph.size());
    for (Bits rest = left; rest != 0; rest &= rest - 1)
      images[first_in(rest)] = (graph[first_in(rest)] | bit_of(first_in(rest))) & left & ~bit_of(first_in(candidates));
    if (images[first_in(candidates)] == 0 || !choose_map(graph, left, left, images)) continue;
    // Some power of the map is a retraction, onto the vertices that every power reaches.
    for (Bits before = 0; before != left;) {
      before = left;
      left = 0;
      for (Bits rest = before; rest != 0; rest &= rest - 1) left |= images[first_in(rest)];
    }
    break;
  }
  return left;
}

}  // namespace

bool RigidImage::join(unsigned a, unsigned b) {
  if ((adjacent_[a] & adjacent_[b]) != 0) return false;
  const auto has_two_paths = [&](unsigned from, Bits ends) {
    for (; ends != 0; ends &= ends - 1) {
      const Bits common = adjacent_[from] & adjacent_[first_in(ends)];
      if ((common & (common - 1)) != 0) return true;
    }
    return false;
  };
  if (has_two_paths(a, adjacent_[b]) || has_two_paths(b, adjacent_[a])) return false;
  adjacent_[a] |= bit_of(b);
  adjacent_[b] |= bit_of(a);
  return true;
}

bool RigidImage::push(Bits neighbours, unsigned name) {
  const unsigned vertex = size_++;
  word_[vertex] = static_cast<std::uint8_t>(name);
  class_counts_[size_] = static_cast<std::uint8_t>(std::max<unsigned>(class_counts_[vertex], name + 1));
  source_[vertex] = neighbours;
  joined_[vertex] = 0;
  for (; neighbours != 0; neighbours &= neighbours - 1) {
    const unsigned other = word_[first_in(neighbours)];
    if ((near(vertex) & bit_of(other)) != 0) continue;
    if (!join(name, other)) {
      pop();
      return false;
    }
    joined_[vertex] |= bit_of(other);
  }
  return true;
}

void RigidImage::pop() {
  const unsigned name = word_[--size_];
  adjacent_[name] ^= joined_[size_];
  for (Bits others = joined_[size_]; others != 0; others &= others - 1) adjacent_[first_in(others)] ^= bit_of(name);
}

Bits corners_behind(unsigned corner) {
  Bits behind = 0;
  for (Bits axes = corner; axes != 0; axes &= axes - 1) behind |= bit_of(corner ^ 1U << first_in(axes));
  return behind;
}

BitGraph model_of(const RigidImage& map) {
  // Each part of the source is known by its first vertex.
  BitGraph parts(map.source().begin(), map.source().end());
  std::array<Bits, 64> in_class{};
  Bits left = 0;
  for (unsigned v = 0; v < map.size(); ++v) {
    for (Bits rest = map.source()[v]; rest != 0; rest &= rest - 1) parts[first_in(rest)] |= bit_of(v);
    in_class[map.word()[v]] |= bit_of(v);
    left |= bit_of(v);
  }
  for (Bits before = 0; before != left;) {
    before = left;
    for (Bits rest = left; rest != 0; rest &= rest - 1) {
      const unsigned v = first_in(rest);
      for (Bits twins = in_class[map.word()[v]] & left & (bit_of(v) - 1); twins != 0; twins &= twins - 1) {
        const unsigned twin = first_in(twins);
        if ((parts[v] & (parts[twin] | bit_of(twin))) == 0) continue;
        left ^= bit_of(v);
        for (Bits others = parts[v]; others != 0; others &= others - 1)
          parts[first_in(others)] = (parts[first_in(others)] ^ bit_of(v)) | bit_of(twin);
        parts[twin] = (parts[twin] | parts[v]) & ~bit_of(twin);
        break;
      }
    }
  }
  BitGraph model;
  for (Bits rest = left; rest != 0; rest &= rest - 1) {
    Bits& neighbours = model.emplace_back();
    for (Bits others = parts[first_in(rest)]; others != 0; others &= others - 1)
      neighbours |= bit_of(static_cast<unsigned>(std::popcount(left & (bit_of(first_in(others)) - 1))));
  }
  return model;
}

bool is_contractible(const BitGraph& graph) {
  Bits left = ~Bits{0} >> (64 - graph.size());
  for (Bits before = 0; before != left;) {
    before = left;
    left = shrunk(graph, left);
  }
  return std::has_single_bit(left);
}

}  // namespace dhom::detail::cubes
