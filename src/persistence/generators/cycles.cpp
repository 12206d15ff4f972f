#include "persistence/generators/cycles.hpp"

#include <algorithm>

#include "support/narrow.hpp"

namespace dhom::detail::barcodes {
namespace {

std::uint64_t edge_key(Vertex a, Vertex b) { return std::uint64_t{std::max(a, b)} << 32 | std::min(a, b); }

}  // namespace

Cycles::Cycles(const Job& job, std::span<const CriticalCell> cells, std::span<const Role> roles)
    : job_(job),
      cells_(cells),
      field_(job.options.field),
      graph_(job.context(), job.vertex_count, job.edges, GrowingGraph::Detail::positions),
      boundary_(field_),
      chain_(field_),
      parents_(job.vertex_count, no_vertex) {
  for (std::size_t cell = 0; cell < cells.size();) {
    const auto edge = narrow<std::uint32_t>(paths_.size());
    const auto [u, v, value] = job.edges[edge];
    if (edge % 4096 == 0) job.context().poll();
    paths_.push_back(cells[cell].edge == edge ? cells[cell].path : graph_.early_path(u, v));
    edge_numbers_[edge_key(u, v)] = edge;
    graph_.grow_to(paths_.size());
    while (cell < cells.size() && cells[cell].edge == edge) ++cell;
  }
  boundary_.make_room(paths_.size());
  chain_.make_room(paths_.size() + cells.size());
  for (std::uint32_t cell = 0; cell < cells.size(); ++cell) {
    if (roles[cell] != Role::kills_loop) continue;
    job.context().poll();
    add_boundary(cell_number(cell), 1);
    const SymbolTerm end = reduce();
    Death death{{}, cell_number(cell), field_.invert(end.coefficient), {}};
    boundary_.move_to(death.rest, death.coefficient);
    chain_.move_to(death.others, death.coefficient);
    death_of_edge_[end.symbol] = death_by_killer_[death.killer] = narrow<std::uint32_t>(deaths_.size());
    deaths_.push_back(std::move(death));
  }
}

std::uint32_t Cycles::cell_number(std::uint32_t critical_cell) const {
  return narrow<std::uint32_t>(paths_.size() + critical_cell);
}

Polygon Cycles::corners(std::uint32_t cell_number) const {
  const bool is_critical = cell_number >= paths_.size();
  const ValuedEdge& edge = job_.edges[is_critical ? cells_[cell_number - paths_.size()].edge : cell_number];
  const Path path = is_critical ? cells_[cell_number - paths_.size()].path : paths_[cell_number];
  Polygon cell = {edge.first, path.x, path.y, edge.second};
  std::fill(std::unique(cell.begin(), cell.end()), cell.end(), no_vertex);
  return cell;
}

/// An edge leads from its greater end to its lesser.
void Cycles::add_boundary(std::uint32_t cell_number, Scalar factor) {
  const Polygon cell = corners(cell_number);
  const std::size_t size = cell[3] == no_vertex ? 3 : 4;
  for (std::size_t i = 0; i < size; ++i) {
    const Vertex from = cell[i];
    const Vertex to = cell[(i + 1) % size];
    boundary_.add(*edge_numbers_.find(edge_key(from, to)), from > to ? factor : field_.negate(factor));
  }
}

SymbolTerm Cycles::reduce() {
  while (!boundary_.is_empty()) {
    const auto [edge, coefficient] = boundary_.pop();
    if (paths_[edge].x != no_vertex) {
      // The cell runs against its own edge.
      boundary_.add(edge, coefficient);
      add_boundary(edge, coefficient);
      chain_.add(edge, coefficient);
    } else if (const std::uint32_t* death = death_of_edge_.find(edge)) {
      boundary_.add(deaths_[*death].rest, field_.negate(coefficient));
      chain_.add(deaths_[*death].killer, field_.negate(coefficient));
    } else {
      return {edge, coefficient};
    }
  }
  return {0, 0};
}

Chain Cycles::loop_of(std::uint32_t cell) {
  const std::uint32_t edge = cells_[cell].edge;
  const std::uint32_t* death = death_of_edge_.find(edge);
  if (death == nullptr) return shortest_loop(edge);
  Chain loop;
  loop.add({job_.edges[edge].first, job_.edges[edge].second}, 1);
  for (const auto& [number, coefficient] : deaths_[*death].rest)
    loop.add({job_.edges[number].first, job_.edges[number].second}, coefficient);
  return loop;
}

/// A breadth-first search among the earlier edges.
Chain Cycles::shortest_loop(std::uint32_t edge) {
  const Vertex u = job_.edges[edge].first;
  const Vertex v = job_.edges[edge].second;
  std::vector<Vertex> reached = {u};
  parents_[u] = u;
  for (std::size_t next = 0; parents_[v] == no_vertex; ++next) {
    const Vertex from = reached.at(next);
    for (const Vertex to : graph_.neighbours(from)) {
      if (parents_[to] != no_vertex) continue;
      if (*edge_numbers_.find(edge_key(from, to)) >= edge) break;
      parents_[to] = from;
      reached.push_back(to);
    }
  }
  Chain loop = {{{u, v, no_vertex, no_vertex}, 1}};
  for (Vertex at = v; at != u; at = parents_[at]) loop.add({at, parents_[at]}, 1);
  for (const Vertex w : reached) parents_[w] = no_vertex;
  return loop;
}

Chain Cycles::closed_sum(std::span<const Intervals::CycleTerm> terms) {
  Chain cycle;
  for (const Intervals::CycleTerm& term : terms) {
    cycle.add(corners(cell_number(term.cell)), term.coefficient);
    add_boundary(cell_number(term.cell), term.coefficient);
  }
  if (reduce().coefficient != 0)
    fail(ExitStatus::failure, "internal error: a cell that starts a class closes no cycle");
  while (!chain_.is_empty()) {
    auto [cell, coefficient] = chain_.pop();
    if (cell >= paths_.size()) {
      const Death& death = deaths_[*death_by_killer_.find(cell)];
      chain_.add(death.others, coefficient);
      coefficient = field_.multiply(coefficient, death.coefficient);
    }
    cycle.add(corners(cell), coefficient);
  }
  return cycle;
}

}  // namespace dhom::detail::barcodes
