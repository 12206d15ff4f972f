#include "verify/solids/solid_cochains.hpp"

#include <algorithm>

#include "support/random.hpp"
#include "verify/cochains.hpp"

namespace dhom::detail::verify {
namespace {

using LayoutEdges = std::array<std::array<bool, 8>, 8>;

/// `order` lists, so far, which vertex of the layout takes the place of each.
void add_layings(const Solid& cell, const LayoutEdges& is_edge, std::vector<std::size_t>& order,
                 std::vector<Solid>& out) {
  const std::size_t count = corners(cell).size();
  if (order.size() == count) {
    out.push_back(cell);
    for (std::size_t i = 0; i < count; ++i) out.back()[i] = cell[order[i]];
    return;
  }
  for (std::size_t next = 0; next < count; ++next) {
    bool fits = true;
    for (std::size_t i = 0; i < order.size(); ++i)
      fits = fits && order[i] != next && is_edge[i][order.size()] == is_edge[order[i]][next];
    if (!fits) continue;
    order.push_back(next);
    add_layings(cell, is_edge, order, out);
    order.pop_back();
  }
}

/// Of two layings of one cell: whether their boundaries are opposite.
bool are_opposite(const Solid& one, const Solid& other) {
  const auto [first, is_first_reversed] = standard_form(faces_of(one)[0]);
  bool differ = false;
  for (const Polygon& face : faces_of(other)) {
    if (const auto [same, is_reversed] = standard_form(face); same == first) differ = is_reversed != is_first_reversed;
  }
  return differ;
}

}  // namespace

const ShapeLayout& layout_of(const Solid& cell) { return basic_shapes.at(corners(cell).size() - 4); }

std::vector<Polygon> faces_of(const Solid& cell) {
  const ShapeLayout& layout = layout_of(cell);
  std::vector<Polygon> faces;
  for (const auto& walk : std::span(layout.faces).first(layout.face_count))
    faces.push_back({cell[walk[0]], cell[walk[1]], cell[walk[2]], walk[3] == walk[2] ? no_vertex : cell[walk[3]]});
  return faces;
}

std::vector<Solid> layings_of(const Solid& cell) {
  const ShapeLayout& layout = layout_of(cell);
  LayoutEdges is_edge{};
  for (const auto& walk : std::span(layout.faces).first(layout.face_count)) {
    for (std::size_t i = 0; i < 4; ++i) is_edge[walk[i]][walk[(i + 1) % 4]] = walk[i] != walk[(i + 1) % 4];
  }
  std::vector<std::size_t> order;
  std::vector<Solid> layings;
  add_layings(cell, is_edge, order, layings);
  return layings;
}

std::size_t SolidCochains::Hash::operator()(const Solid& cell) const {
  std::uint64_t sum = 0;
  for (const Vertex v : cell) sum = sum * 0x9E3779B97F4A7C15 + v;
  return mix(sum);
}

SolidCochains::SolidCochains(const std::vector<Chain>& cochains, Scalar p) : p_(p) {
  for (std::size_t index = 0; index < cochains.size(); ++index) {
    for (const auto& [vertices, coefficient] : cochains[index]) {
      const auto cell = padded<Solid>(vertices);
      if (!layings_.contains(cell)) {
        for (const Solid& laying : layings_of(cell)) layings_[laying] = {support_.size(), are_opposite(cell, laying)};
        support_.push_back(cell);
        entries_.emplace_back();
      }
      const Laying laying = layings_[cell];
      entries_[laying.cell].push_back({index, laying.is_reversed ? p - coefficient : coefficient});
    }
  }
}

}  // namespace dhom::detail::verify
