#include "verify/verify.hpp"

#include <algorithm>

#include "graph/report.hpp"
#include "verify/cochains.hpp"
#include "verify/cocycles.hpp"
#include "verify/integer_pairing.hpp"
#include "verify/sparse_vector.hpp"

namespace dhom::detail::verify {
namespace {

bool lies_in(Cell cycle, int degree, const Graph& graph) {
  if (degree == 1 ? cycle.size() != 2 : cycle.size() < 3 || cycle.size() > 4) return false;
  for (std::size_t i = 0; i < cycle.size(); ++i) {
    if (std::ranges::count(cycle, cycle[i]) > 1 || !graph.adjacent(cycle[i], cycle[(i + 1) % cycle.size()]))
      return false;
  }
  return true;
}

void check_cells(const Subject& subject, int degree, std::string_view kind, const std::vector<Chain>& chains) {
  for (std::size_t i = 0; i < chains.size(); ++i) {
    for (const ChainTerm& term : chains[i]) {
      if (lies_in(term.cell, degree, subject.graph)) continue;
      subject.refute(fmt::format("{} {} of degree {} has the cell {}, which is not {} of the graph", kind, i, degree,
                                 subject.text(term.cell), degree == 1 ? "an edge" : "a triangle or a 4-cycle"));
    }
  }
}

/// The vertex or edge on which the chain's boundary is not zero, if there is one.
std::optional<PolygonTerm> term_of_boundary(const Chain& chain, Scalar p) {
  FlatMap<std::uint64_t> boundary(chain.size());
  const auto add_face = [&](Vertex first, Vertex second, Scalar coefficient) {
    std::uint64_t& sum = boundary[std::uint64_t{first} << 32 | second];
    sum += coefficient;
    sum -= sum >= p ? p : 0;
  };
  for (const auto& [cycle, coefficient] : chain) {
    if (cycle.size() == 2) {
      add_face(cycle[1], no_vertex, coefficient);
      add_face(cycle[0], no_vertex, p - coefficient);
      continue;
    }
    Vertex from = cycle.back();
    for (const Vertex to : cycle) {
      add_face(std::min(from, to), std::max(from, to), from < to ? coefficient : p - coefficient);
      from = to;
    }
  }
  std::optional<PolygonTerm> first;
  boundary.for_each([&](std::uint64_t key, std::uint64_t sum) {
    const Polygon face = {static_cast<Vertex>(key >> 32), static_cast<Vertex>(key), no_vertex, no_vertex};
    if (sum != 0 && (!first || face < first->cell)) first = {face, static_cast<Scalar>(sum)};
  });
  return first;
}

void check_cycles(const Subject& subject, int degree, const std::vector<Chain>& cycles) {
  for (std::size_t i = 0; i < cycles.size(); ++i) {
    if (const std::optional<PolygonTerm> term = term_of_boundary(cycles[i], subject.field)) {
      subject.refute(fmt::format("cycle {} of degree {} is not a cycle: its boundary has the coefficient {} on {}", i,
                                 degree, term->coefficient, subject.text(corners(term->cell))));
    }
  }
}

/// The value of each cocycle on the cycle.
Vector<std::size_t> pairing_row(const Chain& cycle, const Cochains& cocycles, Scalar p) {
  Vector<std::size_t> row;
  for (const auto& [cell, coefficient] : cycle) {
    const Cochains::Value value = cocycles.on_cell(padded<Polygon>(cell));
    if (value.entries == nullptr) continue;
    const std::uint64_t factor = value.is_negated ? p - coefficient : coefficient;
    for (const Cochains::Entry& entry : *value.entries) add(row, entry.cochain, factor * entry.coefficient, p);
  }
  return row;
}

}  // namespace

// Gaussian elimination, with no division.
bool check_pairing(const Subject& subject, int degree, std::size_t cycle_count,
                   const std::function<Vector<std::size_t>(std::size_t)>& row_of) {
  const Scalar p = subject.field;
  bool is_identity = true;
  std::vector<Vector<std::size_t>> starting_at(cycle_count);
  for (std::size_t i = 0; i < cycle_count; ++i) {
    Vector<std::size_t> row = row_of(i);
    is_identity = is_identity && row == Vector<std::size_t>{{i, 1}};
    while (!row.empty() && !starting_at[row.begin()->first].empty()) {
      const Vector<std::size_t>& pivot = starting_at[row.begin()->first];
      const std::uint64_t factor = p - row.begin()->second;
      for (auto& entry : row) entry.second = entry.second * pivot.begin()->second % p;
      for (const auto& [column, value] : pivot) add(row, column, factor * value, p);
    }
    if (row.empty()) {
      subject.refute(fmt::format("the pairing of degree {} is not invertible: no cocycle tells cycle {} from {}",
                                 degree, i, i == 0 ? "zero" : "a combination of the earlier ones"));
    }
    const std::size_t start = row.begin()->first;
    starting_at[start] = std::move(row);
  }
  return is_identity;
}

Finding check_certificate(Cluster& cluster, const Subject& subject, int degree, const DualBases& bases) {
  if (bases.cycles.size() != bases.cocycles.size()) {
    subject.refute(
        fmt::format("degree {} has {} cycles but {} cocycles", degree, bases.cycles.size(), bases.cocycles.size()));
  }
  check_cells(subject, degree, "cycle", bases.cycles);
  check_cells(subject, degree, "cocycle", bases.cocycles);
  if (subject.field == the_integers) {
    Cochains cocycles(bases);
    check_integer_cycles(subject, degree, bases, cocycles);
    check_cocycles(cluster, subject, degree, cocycles);
    std::vector<Integer> finite = bases.orders;
    const std::uint64_t free_count = std::erase(finite, 0);
    return {free_count, cocycles.support().size(), true, texts_of(finite)};
  }
  check_cycles(subject, degree, bases.cycles);
  Cochains cocycles(bases.cocycles, subject.field);
  const bool is_dual = check_pairing(subject, degree, bases.cycles.size(), [&](std::size_t cycle) {
    return pairing_row(bases.cycles[cycle], cocycles, subject.field);
  });
  check_cocycles(cluster, subject, degree, cocycles);
  return {bases.cycles.size(), cocycles.support().size(), is_dual};
}

std::uint64_t count_components(const Graph& graph) {
  std::uint64_t components = 0;
  std::vector<bool> is_reached(graph.vertex_count());
  for (Vertex root = 0; root < graph.vertex_count(); ++root) {
    if (is_reached[root]) continue;
    ++components;
    is_reached[root] = true;
    for (std::vector<Vertex> pending{root}; !pending.empty();) {
      const Vertex v = pending.back();
      pending.pop_back();
      for (const Vertex w : graph.neighbours(v)) {
        if (!is_reached[w]) pending.push_back(w);
        is_reached[w] = true;
      }
    }
  }
  return components;
}

}  // namespace dhom::detail::verify
