#include "verify/cube_check.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/narrow.hpp"

namespace dhom::detail::verify {
namespace {

/// Leaving a rival out only lets more cubes through.
constexpr std::size_t most_rivals = 24;
constexpr unsigned tried_bits = 10;

/// Appends without a branch on the test.
template <class Test>
void append_passing(std::span<const Vertex> from, std::vector<Vertex>& to, Test&& test) {
  std::size_t size = to.size();
  to.resize(size + from.size());
  for (const Vertex vertex : from) {
    to[size] = vertex;
    size += test(vertex) ? 1U : 0U;
  }
  to.resize(size);
}

}  // namespace

CubeCheck::CubeCheck(const Subject& subject, const Neighbourhoods& graph, Cochains& cochains)
    : subject_(subject),
      graph_(graph),
      cochains_(cochains),
      is_g_(graph.count()),
      notes_(graph.count()),
      tried_(std::size_t{1} << tried_bits) {
  for (Corner& corner : corners_) corner.spare_row.resize(graph.count() / 64 + 1);
}

void CubeCheck::check_on(const Polygon& cell) {
  const Vertex a = graph_.number(cell[0]);
  const Vertex b = graph_.number(cell[1]);
  const Vertex c = graph_.number(cell[2]);
  if (cell[3] != no_vertex) return check_on_walk({a, b, c, graph_.number(cell[3])});
  // A triangle is the face of a cube with any one of its corners doubled.
  check_on_walk({a, a, b, c});
  check_on_walk({a, b, b, c});
  check_on_walk({a, b, c, c});
}

void CubeCheck::check_on_walk(Polygon walk) {
  // The work grows with the pairs (e, g), so a and c are the diagonal with the fewest neighbours.
  const auto pairs = [&](std::size_t i) { return graph_.of(walk[i]).size() * graph_.of(walk[i + 2]).size(); };
  if (pairs(0) > pairs(1)) std::rotate(walk.begin(), walk.begin() + 1, walk.end());
  if (walk[0] < walk[2]) std::rotate(walk.begin(), walk.begin() + 2, walk.end());
  bottom_ = walk;
  on_bottom_ = on_walk(walk[0], walk[1], walk[2], walk[3]);
  for (std::size_t i = 0; i < 4; ++i) {
    Corner& corner = corners_[i];
    if (corner.row == corner.spare_row.data()) {
      for (const Vertex x : graph_.of(corner.vertex)) corner.spare_row[x / 64] = 0;
    }
    corner.vertex = walk[i];
    corner.row = graph_.bit_row(walk[i]);
    if (corner.row != nullptr) continue;
    for (const Vertex x : graph_.of(walk[i])) corner.spare_row[x / 64] |= std::uint64_t{1} << (x % 64);
    corner.row = corner.spare_row.data();
  }

  std::vector<Vertex>& middles = above_[0];
  for (std::size_t i = 0; i < 2; ++i) {
    list_common(corners_[i], walk[i + 2], middles);
    check_thetas({walk[i], walk[i + 1], walk[i + 2], walk[(i + 3) % 4]}, middles);
    for (Corner* corner : {&corners_[i + 1], &corners_[(i + 3) % 4]}) {
      const auto end = middles.begin() + narrow<std::ptrdiff_t>(std::min(middles.size(), most_rivals));
      corner->rivals.assign(middles.begin(), std::lower_bound(middles.begin(), end, corner->vertex));
    }
  }
  if (std::ranges::none_of(walk, [&](Vertex v) { return graph_.is_dominated(v); })) check_cubes();
}

void CubeCheck::list_common(const Corner& corner, Vertex other, std::vector<Vertex>& common) const {
  common.clear();
  const std::uint64_t* const other_row = other < corner.vertex ? graph_.bit_row(other) : nullptr;
  const std::uint64_t* const row = other_row != nullptr ? other_row : corner.row;
  append_passing(graph_.of(other_row != nullptr ? corner.vertex : other), common,
                 [row](Vertex x) { return Neighbourhoods::has(row, x); });
}

/// The thetas through the first of the middles span all with the same ends, so only those are checked.
void CubeCheck::check_thetas(const Polygon& walk, std::span<const Vertex> middles) {
  const auto [a, b, c, d] = walk;
  for (const Vertex x : middles.first(middles[0] == b || middles[0] == d ? middles.size() : 1)) {
    if (const auto cocycle = cochains_.nonzero_in_sum({on_bottom_, on_walk(a, d, c, x), on_walk(a, x, c, b)}))
      refute(*cocycle, walk, {a, a, x, a});
  }
}

void CubeCheck::sift(const Corner& corner, std::vector<Vertex>& vertices) const {
  for (const Vertex rival : corner.rivals) {
    if (vertices.empty()) return;
    const std::uint64_t* const row = graph_.bit_row(rival);
    std::size_t size = 0;
    for (const Vertex x : vertices) {
      vertices[size] = x;
      size += (row != nullptr ? Neighbourhoods::has(row, x) : graph_.near(rival, x)) ? 0U : 1U;
    }
    vertices.resize(size);
  }
}

void CubeCheck::check_cubes() {
  for (const std::size_t i : {0U, 2U}) {
    above_[i].assign(graph_.of(bottom_[i]).begin(), graph_.of(bottom_[i]).end());
    sift(corners_[i], above_[i]);
    if (above_[i].empty()) return;
  }
  ++bottom_count_;
  lists_.clear();
  for (const Vertex g : above_[2]) is_g_[g] = 1;
  for (const Vertex e : above_[0]) check_tops(e);
  for (const Vertex g : above_[2]) is_g_[g] = 0;
}

std::span<const Vertex> CubeCheck::gs_near(Vertex vertex) {
  Note& note = notes_[vertex];
  if (note.bottom != bottom_count_) {
    note.bottom = bottom_count_;
    note.first_g = narrow<std::uint32_t>(lists_.size());
    const std::uint64_t* const row = above_[2].size() < graph_.of(vertex).size() ? graph_.bit_row(vertex) : nullptr;
    if (row != nullptr) {
      append_passing(above_[2], lists_, [row](Vertex g) { return Neighbourhoods::has(row, g); });
    } else {
      append_passing(graph_.of(vertex), lists_, [is_g = is_g_.data()](Vertex x) { return is_g[x] != 0; });
    }
    note.last_g = narrow<std::uint32_t>(lists_.size());
  }
  return std::span(lists_).subspan(note.first_g, note.last_g - note.first_g);
}

void CubeCheck::check_tops(Vertex e) {
  for (const std::size_t i : {1U, 3U}) {
    list_common(corners_[i], e, above_[i]);
    sift(corners_[i], above_[i]);
    if (above_[i].empty()) return;
  }
  ++visit_count_;
  for (std::size_t i = above_[1].size(); i-- > 0;) {
    for (const Vertex g : gs_near(above_[1][i])) {
      notes_[g].visit = visit_count_;
      notes_[g].f = above_[1][i];
    }
  }
  for (const Vertex h : above_[3]) {
    for (const Vertex g : gs_near(h)) {
      if (notes_[g].visit != visit_count_) continue;
      notes_[g].visit = 0;
      check_cube({e, notes_[g].f, g, h});
    }
  }
}

void CubeCheck::check_cube(const Polygon& top) {
  const auto [a, b, c, d] = bottom_;
  const auto [e, f, g, h] = top;
  Tried& tried = tried_[(f * 0x9E3779B1U + h * 0x85EBCA6BU) >> (32 - tried_bits)];
  if (tried.bottom == bottom_count_ && tried.f == f && tried.h == h) return;
  tried = {bottom_count_, f, h};
  if (const auto cocycle = cochains_.nonzero_in_sum({-on_bottom_, on_walk(e, f, g, h), on_walk(a, b, f, e),
                                                     on_walk(b, c, g, f), on_walk(c, d, h, g), on_walk(d, a, e, h)}))
    refute(*cocycle, bottom_, top);
}

void CubeCheck::refute(std::size_t cocycle, Polygon bottom, Polygon top) const {
  for (Polygon* face : {&bottom, &top}) {
    for (Vertex& vertex : *face) vertex = graph_.original(vertex);
  }
  subject_.refute(
      fmt::format("cocycle {} of degree 2 is not zero on the boundary of the cube with bottom {} and top {}", cocycle,
                  subject_.text(bottom), subject_.text(top)));
}

}  // namespace dhom::detail::verify
