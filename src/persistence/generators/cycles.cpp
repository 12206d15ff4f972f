#include "persistence/generators/cycles.hpp"

#include <algorithm>

#include "support/narrow.hpp"

namespace dhom::detail::barcodes {

Cycles::Cycles(const BarcodeJob& job, std::span<const CriticalCell> cells, std::span<const Role> roles,
               std::uint32_t edge_count)
    : job_(job),
      cells_(cells),
      roles_(roles),
      edge_count_(edge_count),
      field_(job.options.field),
      history_(job, cells, edge_count),
      boundary_(field_),
      chain_(field_) {
  boundary_.make_room(edge_count);
  chain_.make_room(narrow<std::uint32_t>(edge_count + cells.size()));
}

void Cycles::find_deaths(std::uint32_t edge_count) {
  for (; next_cell_ < cells_.size() && cells_[next_cell_].edge < edge_count; ++next_cell_) {
    if (roles_[next_cell_] != Role::kills_loop) continue;
    if (deaths_.size() % 16 == 0) job_.context().poll();
    add_boundary(edge_count_ + next_cell_, 1);
    const SymbolTerm end = reduce();
    Killing death{{}, edge_count_ + next_cell_, field_.invert(end.coefficient), {}};
    boundary_.move_to(death.rest, death.coefficient);
    chain_.move_to(death.others, death.coefficient);
    death_of_edge_[end.symbol] = death_by_killer_[death.killer] = narrow<std::uint32_t>(deaths_.size());
    deaths_.push_back(std::move(death));
  }
}

const EdgeSum* Cycles::rest_of(std::uint32_t edge, std::uint32_t edge_count) {
  find_deaths(edge_count);
  const std::uint32_t* death = death_of_edge_.find(edge);
  return death != nullptr && edge_of(deaths_[*death].killer) < edge_count ? &deaths_[*death].rest : nullptr;
}

std::uint32_t Cycles::edge_of(std::uint32_t cell_number) const {
  return cell_number < edge_count_ ? cell_number : cells_[cell_number - edge_count_].edge;
}

EdgeHistory::Detour Cycles::detour_of(std::uint32_t cell_number) {
  if (cell_number < edge_count_) return history_.detour_of(cell_number);
  return history_.detour_along(edge_of(cell_number), cells_[cell_number - edge_count_].path);
}

Polygon Cycles::corners(std::uint32_t cell_number) {
  const ValuedEdge& edge = job_.edges[edge_of(cell_number)];
  const Path path = detour_of(cell_number).path;
  Polygon cell = {edge.first, path.x, path.y, edge.second};
  std::fill(std::unique(cell.begin(), cell.end()), cell.end(), no_vertex);
  return cell;
}

/// A cell runs along its detour, and so against its own edge.
void Cycles::add_boundary(std::uint32_t cell_number, Scalar factor) {
  for (const auto& [side, is_along] : detour_of(cell_number).sides) {
    if (side != never) boundary_.add(side, is_along ? factor : field_.negate(factor));
  }
  boundary_.add(edge_of(cell_number), field_.negate(factor));
}

SymbolTerm Cycles::reduce() {
  while (!boundary_.is_empty()) {
    const auto [edge, coefficient] = boundary_.pop();
    if (history_.detour_of(edge).path.x != no_vertex) {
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

Chain Cycles::closed_sum(std::span<const Intervals::CycleTerm> terms) {
  for (const Intervals::CycleTerm& term : terms) find_deaths(cells_[term.cell].edge + 1);
  Chain cycle;
  for (const Intervals::CycleTerm& term : terms) {
    cycle.add(corners(edge_count_ + term.cell), term.coefficient);
    add_boundary(edge_count_ + term.cell, term.coefficient);
  }
  if (reduce().coefficient != 0)
    fail(ExitStatus::failure, "internal error: a cell that starts a class closes no cycle");
  while (!chain_.is_empty()) {
    auto [cell, coefficient] = chain_.pop();
    if (cell >= edge_count_) {
      const Killing& death = deaths_[*death_by_killer_.find(cell)];
      chain_.add(death.others, coefficient);
      coefficient = field_.multiply(coefficient, death.coefficient);
    }
    cycle.add(corners(cell), coefficient);
  }
  return cycle;
}

}  // namespace dhom::detail::barcodes
