#include "verify/cells.hpp"

#include <algorithm>
#include <numeric>

#include "support/narrow.hpp"
#include "support/random.hpp"

namespace dhom::detail::verify {
namespace {

/// Of a vertex, an edge or a polygon: from its least vertex towards the lesser of that one's two neighbours.
Laying standard_polygon(Cell cell) {
  Laying laying{padded<Solid>(cell), cell.size() == 2 && cell[0] > cell[1]};
  const std::span cycle(laying.cell.data(), cell.size());
  std::rotate(cycle.begin(), std::min_element(cycle.begin(), cycle.end()), cycle.end());
  if (cycle.size() > 2 && cycle[1] > cycle.back()) {
    std::swap(cycle[1], cycle.back());
    laying.is_reversed = true;
  }
  return laying;
}

/// Each face in standard form, with its sign, in ascending order.
std::vector<std::pair<Solid, int>> signed_faces(Cell cell, unsigned degree) {
  std::vector<std::pair<Solid, int>> faces;
  for_each_face(cell, degree, [&](Cell face, bool is_negative) {
    const Laying standard = standard_polygon(face);
    faces.emplace_back(standard.cell, standard.is_reversed == is_negative ? 1 : -1);
  });
  std::sort(faces.begin(), faces.end());
  return faces;
}

void complete_automorphisms(std::span<const unsigned> neighbours, std::vector<Vertex>& order,
                            std::vector<std::vector<Vertex>>& found) {
  if (order.size() == neighbours.size()) return found.push_back(order);
  unsigned used = 0;
  unsigned wanted = 0;
  for (std::size_t i = 0; i < order.size(); ++i) {
    used |= 1U << order[i];
    wanted |= ((neighbours[order.size()] >> i) & 1U) << order[i];
  }
  for (Vertex next = 0; next < neighbours.size(); ++next) {
    if (((used >> next) & 1U) != 0 || (neighbours[next] & used) != wanted) continue;
    order.push_back(next);
    complete_automorphisms(neighbours, order, found);
    order.pop_back();
  }
}

std::vector<Laying> find_symmetries(unsigned degree, std::size_t size) {
  std::vector<Vertex> places(size);
  std::iota(places.begin(), places.end(), 0);
  std::vector<unsigned> neighbours(size);
  add_edges_of(places, degree, neighbours);
  std::vector<Laying> found;
  for (const std::vector<Vertex>& order : automorphisms_of(neighbours))
    found.push_back({padded<Solid>(order), degree > 0 && signed_faces(order, degree) != signed_faces(places, degree)});
  return found;
}

}  // namespace

bool is_cell_of(const Graph& graph, Cell cell, unsigned degree) {
  if (cell.size() <= degree || cell.size() > 1U << degree) return false;
  if (degree == 1) return graph.adjacent(cell[0], cell[1]);
  bool is_cell = true;
  for (const Vertex v : cell) is_cell = is_cell && std::count(cell.begin(), cell.end(), v) == 1;
  for_each_face(cell, degree,
                [&](Cell face, bool /*sign*/) { is_cell = is_cell && is_cell_of(graph, face, degree - 1); });
  return is_cell;
}

std::vector<std::vector<Vertex>> automorphisms_of(std::span<const unsigned> neighbours) {
  std::vector<Vertex> order;
  std::vector<std::vector<Vertex>> found;
  complete_automorphisms(neighbours, order, found);
  return found;
}

void add_edges_of(Cell cell, unsigned degree, std::span<unsigned> neighbours) {
  if (degree > 1)
    for_each_face(cell, degree, [&](Cell face, bool /*sign*/) { add_edges_of(face, degree - 1, neighbours); });
  if (degree != 1) return;
  neighbours[cell[0]] |= 1U << cell[1];
  neighbours[cell[1]] |= 1U << cell[0];
}

const std::vector<Laying>& symmetries_of(unsigned degree, std::size_t size) {
  static const std::array<std::vector<Laying>, 9> all = {
      find_symmetries(0, 1), find_symmetries(1, 2), find_symmetries(2, 3), find_symmetries(2, 4), find_symmetries(3, 4),
      find_symmetries(3, 5), find_symmetries(3, 6), find_symmetries(3, 7), find_symmetries(3, 8)};
  return all.at(degree == 3 ? size : size - 1);
}

Laying standard_form(Cell cell, unsigned degree) {
  if (degree < 3) return standard_polygon(cell);
  Laying least{padded<Solid>(cell), false};
  for (const Laying& symmetry : symmetries_of(degree, cell.size())) {
    std::size_t at = 0;
    while (at < cell.size() && cell[symmetry.cell[at]] == least.cell[at]) ++at;
    if (at == cell.size() || cell[symmetry.cell[at]] > least.cell[at]) continue;
    for (; at < cell.size(); ++at) least.cell[at] = cell[symmetry.cell[at]];
    least.is_reversed = symmetry.is_reversed;
  }
  return least;
}

std::size_t CellTable::slot_of(const Vertex* row) const {
  std::uint64_t sum = 0;
  for (std::size_t i = 0; i < width_; ++i) sum = sum * 0x9E3779B97F4A7C15 + row[i];
  std::size_t at = mix(sum) & (slots_.size() - 1);
  while (slots_[at] != 0 && !std::equal(row, row + width_, &rows_[(slots_[at] - 1) * width_]))
    at = (at + 1) & (slots_.size() - 1);
  return at;
}

std::optional<std::uint32_t> CellTable::find(const Solid& cell) const {
  const std::uint32_t slot = slots_[slot_of(cell.data())];
  return slot == 0 ? std::nullopt : std::optional(slot - 1);
}

std::uint32_t CellTable::insert(const Solid& cell) {
  if (2 * std::size_t{size()} >= slots_.size()) {
    slots_.assign(2 * slots_.size(), 0);
    for (std::uint32_t number = 0; number < size(); ++number) slots_[slot_of(&rows_[number * width_])] = number + 1;
  }
  std::uint32_t& slot = slots_[slot_of(cell.data())];
  if (slot == 0) {
    rows_.insert(rows_.end(), cell.data(), cell.data() + width_);
    slot = narrow<std::uint32_t>(rows_.size() / width_);
  }
  return slot - 1;
}

}  // namespace dhom::detail::verify
