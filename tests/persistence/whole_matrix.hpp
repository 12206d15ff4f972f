#pragma once

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <utility>
#include <vector>

#include "diagrams.hpp"
#include "graph/chains.hpp"
#include "persistence/filtration.hpp"
#include "shapes/three_shapes.hpp"

namespace dhom::detail::testing {

/// Every vertex, edge, triangle and square of a filtration, and every copy of the five shapes, reduced by the textbook
/// algorithm. It shares nothing with the engine.
class WholeMatrix {
 public:
  /// By the number of a cell, which ascends with its value.
  using Column = std::map<std::size_t, Scalar>;

  WholeMatrix(const Filtration& filtration, Scalar p)
      : field_(p), values_(filtration.vertex_count, std::vector(filtration.vertex_count, infinity)) {
    for (const auto& [u, v, value] : filtration.edges) values_[u][v] = values_[v][u] = value;
    for (Vertex v = 0; v < filtration.vertex_count; ++v) {
      values_[v][v] = 0;
      cells_[0].insert({0, {v}});
    }
    for (const auto& [u, v, value] : filtration.edges) cells_[1].insert({value, {std::min(u, v), std::max(u, v)}});
    for (const Vertex size : {3U, 4U}) {
      for_each_copy(size, {{0, 1, 2, size - 1}}, [&](const Walk& walk, double value) {
        cells_[2].insert({value, oriented(walk).first});
      });
    }
    for (std::size_t degree = 0; degree < 3; ++degree) {
      for (const auto& [value, cell] : cells_[degree]) {
        numbers_[degree][cell] = births_[degree].size();
        births_[degree].push_back(value);
        if (degree > 0) boundaries_[degree - 1].emplace_back(value, column_of(degree - 1, boundary_of(cell)));
      }
    }
    for (const ShapeLayout& shape : basic_shapes) add_copies_of(shape);
    std::ranges::sort(boundaries_[2]);
    boundaries_[2].erase(std::unique(boundaries_[2].begin(), boundaries_[2].end()), boundaries_[2].end());
    for (std::size_t degree = 0; degree < 3; ++degree) reduce_boundaries(degree);
  }

  [[nodiscard]] Diagram diagram(std::size_t degree) const {
    Diagram bars;
    for (std::size_t number = 0; number < births_[degree].size(); ++number) {
      const double birth = births_[degree][number];
      const auto killer = reduced_[degree].find(number);
      const double death = killer == reduced_[degree].end() ? infinity : killer->second.first;
      if (birth < death && (degree == 0 || boundaries_[degree - 1][number].second.empty()))
        bars.emplace_back(birth, death);
    }
    std::ranges::sort(bars);
    return bars;
  }

  [[nodiscard]] Column column_of(std::size_t degree, const Chain& chain) const {
    Column column;
    for (const ChainTerm& term : chain) {
      const auto [cell, is_reversed] = oriented({term.cell.begin(), term.cell.end()});
      add(column, {{numbers_[degree].at(cell), term.coefficient}}, is_reversed ? field_.negate(1) : 1);
    }
    return column;
  }
  [[nodiscard]] bool is_cycle(std::size_t degree, const Chain& chain) const {
    Column boundary;
    for (const ChainTerm& term : degree == 0 ? Chain() : chain) {
      const Walk cell(term.cell.begin(), term.cell.end());
      add(boundary, column_of(degree - 1, boundary_of(cell)), term.coefficient);
    }
    return boundary.empty();
  }
  /// When all its cells are there.
  [[nodiscard]] double birth_of(std::size_t degree, const Column& column) const {
    return births_[degree].at(column.rbegin()->first);
  }
  /// When it becomes a boundary.
  [[nodiscard]] double death_of(std::size_t degree, Column cycle) const {
    const double death = reduce(degree, cycle);
    return cycle.empty() ? death : infinity;
  }
  [[nodiscard]] Scalar pair(const Column& cochain, const Column& chain) const {
    Scalar sum = 0;
    for (const auto& [number, coefficient] : chain) {
      if (cochain.contains(number)) sum = field_.add(sum, field_.multiply(coefficient, cochain.at(number)));
    }
    return sum;
  }
  [[nodiscard]] bool is_cocycle_before(std::size_t degree, const Column& cochain, double value) const {
    return std::ranges::all_of(reduced_[degree], [&](const auto& entry) {
      return entry.second.first >= value || pair(cochain, entry.second.second) == 0;
    });
  }

 private:
  using Walk = std::vector<Vertex>;
  using Face = std::array<Vertex, 4>;

  /// A closed walk without its pauses, from its least vertex to the lesser neighbour, and whether that reverses it.
  static std::pair<Walk, bool> oriented(Walk walk) {
    walk.erase(std::unique(walk.begin(), walk.end()), walk.end());
    if (walk.size() > 1 && walk.front() == walk.back()) walk.pop_back();
    const bool is_reversed_edge = walk.size() == 2 && walk[0] > walk[1];
    std::rotate(walk.begin(), std::ranges::min_element(walk), walk.end());
    if (walk.size() < 3 || walk[1] < walk.back()) return {walk, is_reversed_edge};
    std::reverse(walk.begin() + 1, walk.end());
    return {walk, true};
  }
  [[nodiscard]] Chain boundary_of(const Walk& cell) const {
    constexpr Vertex no = no_vertex;
    if (cell.size() == 2) return {{{cell[1], no, no, no}, 1}, {{cell[0], no, no, no}, field_.negate(1)}};
    Chain chain;
    for (std::size_t i = 0; i < cell.size(); ++i) chain.add({cell[i], cell[(i + 1) % cell.size()]}, 1);
    return chain;
  }
  void add(Column& column, const Column& other, Scalar factor) const {
    for (const auto& [number, coefficient] : other) {
      Scalar& sum = column[number];
      sum = field_.add(sum, field_.multiply(factor, coefficient));
      if (sum == 0) column.erase(number);
    }
  }

  /// The injective maps of the graph that these closed walks make, with their values.
  template <class Visit>
  void for_each_copy(std::size_t size, const std::vector<Face>& faces, Visit&& visit) const {
    std::vector<std::set<Vertex>> earlier(size);
    for (const Face& face : faces) {
      for (std::size_t i = 0; i < 4; ++i) {
        const auto [a, b] = std::minmax(face[i], face[(i + 1) % 4]);
        if (a != b) earlier[b].insert(a);
      }
    }
    Walk map;
    const auto extend = [&](auto&& self, double value) -> void {
      if (map.size() == size) return visit(map, value);
      for (Vertex v = 0; v < values_.size(); ++v) {
        double next = value;
        for (const Vertex a : earlier[map.size()]) next = std::max(next, values_[map[a]][v]);
        if (next == infinity || std::ranges::find(map, v) != map.end()) continue;
        map.push_back(v);
        self(self, next);
        map.pop_back();
      }
    };
    extend(extend, 0);
  }
  void add_copies_of(const ShapeLayout& shape) {
    std::vector<Face> faces(shape.face_count);
    for (std::size_t i = 0; i < faces.size(); ++i) std::ranges::copy(shape.faces[i], faces[i].begin());
    for_each_copy(shape.vertex_count, faces, [&](const Walk& map, double value) {
      Chain chain;
      for (const Face& face : faces) chain.add({map[face[0]], map[face[1]], map[face[2]], map[face[3]]}, 1);
      boundaries_[2].emplace_back(value, column_of(2, chain));
    });
  }

  /// Returns the greatest value of a column that it used.
  double reduce(std::size_t degree, Column& column) const {
    double latest = 0;
    while (!column.empty() && reduced_[degree].contains(column.rbegin()->first)) {
      const auto& [value, other] = reduced_[degree].at(column.rbegin()->first);
      latest = std::max(latest, value);
      add(column, other,
          field_.negate(field_.multiply(column.rbegin()->second, field_.invert(other.rbegin()->second))));
    }
    return latest;
  }
  void reduce_boundaries(std::size_t degree) {
    for (auto& [value, column] : boundaries_[degree]) {
      reduce(degree, column);
      if (!column.empty()) reduced_[degree][column.rbegin()->first] = {value, column};
    }
  }

  PrimeField field_;
  std::vector<std::vector<double>> values_;
  std::array<std::set<std::pair<double, Walk>>, 3> cells_;
  std::array<std::map<Walk, std::size_t>, 3> numbers_;
  std::array<std::vector<double>, 3> births_;
  /// By the degree of their rows.
  std::array<std::vector<std::pair<double, Column>>, 3> boundaries_;
  std::array<std::map<std::size_t, std::pair<double, Column>>, 3> reduced_;  ///< by last row
};

}  // namespace dhom::detail::testing
