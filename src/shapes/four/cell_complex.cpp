#include "shapes/four/cell_complex.hpp"

#include <algorithm>
#include <utility>

#include "support/error.hpp"

namespace dhom::detail::four {
namespace {

/// No singular 3-cube needs more 3-cells than this.
constexpr unsigned longest_filling = 6;

TinyGraph graph_of(const ShapeLayout& layout) {
  std::vector<Edge> edges;
  for (const auto& face : std::span(layout.faces).first(layout.face_count)) {
    for (std::size_t i = 0; i < face.size(); ++i) edges.push_back({face[i], face[(i + 1) % face.size()]});
  }
  return image_of(edges, identity_map);
}

std::array<std::uint8_t, 4> walk_of(const CellTerm& term, std::size_t face) {
  std::array<std::uint8_t, 4> walk = term.layout().faces[face];
  for (std::uint8_t& vertex : walk) vertex = term.vertices[vertex];
  return walk;
}

}  // namespace

CellComplex::CellComplex(TinyGraph graph) : graph_(std::move(graph)) {
  for (std::size_t shape = 0; shape < basic_shapes.size(); ++shape) {
    graph_of(basic_shapes[shape]).any_embedding(graph_, [&](const TinyMap& map) {
      CellTerm copy{static_cast<BasicShape>(shape), {}, 1};
      std::copy_n(map.begin(), basic_shapes[shape].vertex_count, copy.vertices.begin());
      if (cell_with_edges_.try_emplace(edges_of(copy), cells_.size()).second) add_cell(copy);
      return false;
    });
  }
}

void CellComplex::add_cell(const CellTerm& copy) {
  Cell& cell = cells_.emplace_back(Cell{copy, {}});
  for (std::size_t face = 0; face < copy.layout().face_count; ++face) {
    const Walk walk = walk_of(copy, face);
    const auto entry = face_with_edges_.try_emplace(edges_of(walk), face_with_edges_.size()).first;
    cell.boundary.push_back({entry->second, direction_of(walk)});
  }
}

/// A walk that is neither a triangle nor a square crosses each of its edges as often back as forth, and gives 0.
std::uint32_t CellComplex::edges_of(const Walk& walk) const {
  std::uint32_t edges = 0;
  for (std::size_t i = 0; i < walk.size(); ++i) edges ^= graph_.edge_bit(walk[i], walk[(i + 1) % walk.size()]);
  return edges;
}

std::uint32_t CellComplex::edges_of(const CellTerm& term) const {
  std::uint32_t edges = 0;
  for (std::size_t face = 0; face < term.layout().face_count; ++face) edges |= edges_of(walk_of(term, face));
  return edges;
}

/// A triangle or a square is positive if it crosses its first edge upwards.
int CellComplex::direction_of(const Walk& walk) const {
  const Edge first = graph_.edges()[first_of(edges_of(walk))];
  for (std::size_t i = 0; i < walk.size(); ++i) {
    if (first == Edge{walk[i], walk[(i + 1) % walk.size()]}) return 1;
  }
  return -1;
}

bool CellComplex::has_cell(const CellTerm& term) const {
  VertexSet vertices = 0;
  for (std::size_t i = 0; i < term.layout().vertex_count; ++i) vertices |= 1U << term.vertices[i];
  const auto cell = cell_with_edges_.find(edges_of(term));
  return std::popcount(vertices) == term.layout().vertex_count && cell != cell_with_edges_.end() &&
         cells_[cell->second].copy.shape == term.shape;
}

DenseChain CellComplex::chain_of(std::span<const CellTerm> terms, const TinyMap& map) const {
  DenseChain chain(cells_.size());
  for (const CellTerm& term : terms) {
    const CellTerm image = term.after(map);
    const std::size_t cell = cell_with_edges_.at(edges_of(image));
    // The two boundaries agree up to sign, so one face tells the sign.
    const Walk walk = walk_of(image, 0);
    const auto stored = std::ranges::find(cells_[cell].boundary, face_with_edges_.at(edges_of(walk)), &Incidence::face);
    chain[cell] += std::int64_t{term.coefficient} * direction_of(walk) * stored->sign;
  }
  return chain;
}

std::vector<CellTerm> CellComplex::terms_of(const DenseChain& chain) const {
  std::vector<CellTerm> terms;
  for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
    if (chain[cell] == 0) continue;
    terms.emplace_back(cells_[cell].copy).coefficient = static_cast<std::int32_t>(chain[cell]);
  }
  return terms;
}

std::vector<DenseChain> CellComplex::cycles() const {
  // The span of the pairs (∂c, c), whose members with nothing in the first half are the cycles.
  const std::size_t faces = face_with_edges_.size();
  Submodule pairs(faces + cells_.size(), 0);
  for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
    DenseChain pair(faces + cells_.size());
    for (const auto& [face, sign] : cells_[cell].boundary) pair[face] = sign;
    pair[pair.size() - 1 - cell] = 1;  // in reverse, so that a new cycle begins at its own cell, and stays short
    pairs.insert(std::move(pair));
  }
  std::vector<DenseChain> basis = pairs.basis_from(faces);
  for (DenseChain& cycle : basis) {
    std::ranges::reverse(cycle);
    cycle.resize(cells_.size());
  }
  return basis;
}

bool CellComplex::fill(DenseChain& boundary, unsigned cells_left, DenseChain& chain) const {
  const auto open = std::ranges::find_if(boundary, [](std::int64_t coefficient) { return coefficient != 0; });
  if (open == boundary.end()) return true;
  if (cells_left == 0) return false;
  const auto open_face = static_cast<std::size_t>(open - boundary.begin());
  for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
    const auto meeting = std::ranges::find(cells_[cell].boundary, open_face, &Incidence::face);
    if (meeting == cells_[cell].boundary.end()) continue;
    const std::int64_t times = *open > 0 ? meeting->sign : -meeting->sign;
    for (const auto& [face, sign] : cells_[cell].boundary) boundary[face] -= times * sign;
    chain[cell] += times;
    if (fill(boundary, cells_left - 1, chain)) return true;
    chain[cell] -= times;
    for (const auto& [face, sign] : cells_[cell].boundary) boundary[face] += times * sign;
  }
  return false;
}

std::vector<CellTerm> CellComplex::filling(std::span<const std::uint8_t, 8> cube) const {
  // The six squares, each in the direction that Σ (−1)ⁱ (δᵢ⁻ − δᵢ⁺) gives it.
  constexpr std::array<Walk, 6> squares = {
      {{0, 4, 6, 2}, {1, 3, 7, 5}, {0, 1, 5, 4}, {2, 6, 7, 3}, {0, 2, 3, 1}, {4, 5, 7, 6}}};
  std::unordered_map<std::uint32_t, int> coefficients;
  for (Walk walk : squares) {
    for (std::uint8_t& corner : walk) corner = cube[corner];
    if (edges_of(walk) != 0) coefficients[edges_of(walk)] += direction_of(walk);
  }
  DenseChain boundary(face_with_edges_.size());
  for (const auto& [edges, coefficient] : coefficients) {
    if (coefficient != 0) boundary[face_with_edges_.at(edges)] = coefficient;
  }
  DenseChain chain(cells_.size());
  for (unsigned length = 0; length <= longest_filling; ++length) {
    if (fill(boundary, length, chain)) return terms_of(chain);
  }
  fail(ExitStatus::refuted, "the five shapes do not fill a 3-cube");
}

}  // namespace dhom::detail::four
