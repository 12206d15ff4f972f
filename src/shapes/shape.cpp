#include "shapes/shape.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <optional>

#include "support/checksum.hpp"

namespace dhom::detail {
namespace {

Face padded(const std::vector<Vertex>& vertices) {
  Face face;
  face.fill(no_vertex);
  std::ranges::copy(vertices, face.begin());
  return face;
}

/// Walks round a square, drops consecutive repeats, and keeps what is left if it is a simple cycle.
std::optional<FaceTerm> cellular_term(const CubeMap& face, std::int64_t sign) {
  if (face.size() < 4) return oriented_cell({padded(face), sign});
  std::vector<Vertex> walk{face[0], face[1], face[3], face[2]};
  walk.erase(std::unique(walk.begin(), walk.end()), walk.end());
  if (walk.back() == walk.front()) walk.pop_back();
  if (walk.size() < 3 || (walk.size() == 4 && (walk[0] == walk[2] || walk[1] == walk[3]))) return std::nullopt;
  return oriented_cell({padded(walk), sign});
}

Boundary collected(std::vector<FaceTerm> terms) {
  std::ranges::sort(terms);
  Boundary sum;
  for (const FaceTerm& term : terms) {
    if (sum.empty() || sum.back().face != term.face) sum.push_back({term.face, 0});
    sum.back().coefficient += term.coefficient;
  }
  std::erase_if(sum, [](const FaceTerm& term) { return term.coefficient == 0; });
  return sum;
}

/// The paper's Σ (−1)ⁱ (δᵢ⁻ − δᵢ⁺), with i from 1.
Boundary boundary_of(const CubeMap& cube, Model model) {
  std::vector<FaceTerm> terms;
  for (unsigned axis = 0; axis < dimension_of(cube); ++axis) {
    for (const unsigned side : {0U, 1U}) {
      const CubeMap face = face_of(cube, axis, side);
      const std::int64_t sign = (axis + side) % 2 == 0 ? -1 : 1;
      if (is_degenerate(face)) continue;
      const std::optional term = model == Model::singular ? FaceTerm{padded(face), sign} : cellular_term(face, sign);
      if (term) terms.push_back(*term);
    }
  }
  return collected(std::move(terms));
}

}  // namespace

std::string_view name_of(Model model) { return model == Model::cellular ? "cellular" : "singular"; }

Shape make_shape(const CubeMap& quotient_map, Model model) {
  return {{},
          std::ranges::max(quotient_map) + 1,
          image_edges(quotient_map),
          quotient_map,
          boundary_of(quotient_map, model)};
}

std::span<const Vertex> vertices_of(const Face& face) { return {face.begin(), std::ranges::find(face, no_vertex)}; }

FaceTerm oriented_cell(FaceTerm term) {
  const std::span cell(term.face.data(), vertices_of(term.face).size());
  if (cell.size() == 2 && cell[0] < cell[1]) term.coefficient = -term.coefficient;
  std::rotate(cell.begin(), std::ranges::max_element(cell), cell.end());
  if (cell.size() > 2 && cell[1] < cell.back()) {
    std::swap(cell[1], cell.back());
    term.coefficient = -term.coefficient;
  }
  return term;
}

FaceTerm image_of(FaceTerm term, std::span<const Vertex> map, Model model) {
  for (Vertex& v : term.face) {
    if (v != no_vertex) v = map[v];
  }
  return model == Model::cellular ? oriented_cell(term) : term;
}

Boundary reduced(std::vector<FaceTerm> terms, Scalar p) {
  Boundary sum = collected(std::move(terms));
  for (FaceTerm& term : sum) term.coefficient = (term.coefficient % p + p) % p;
  std::erase_if(sum, [](const FaceTerm& term) { return term.coefficient == 0; });
  return sum;
}

Boundary image_of(const Boundary& boundary, std::span<const Vertex> map, Model model, Scalar p) {
  std::vector<FaceTerm> terms = boundary;
  for (FaceTerm& term : terms) term = image_of(term, map, model);
  return reduced(std::move(terms), p);
}

std::string term_text(const FaceTerm& term) {
  const std::int64_t size = std::abs(term.coefficient);
  return fmt::format("{}{}({})", term.coefficient < 0 ? '-' : '+', size == 1 ? "" : std::to_string(size),
                     fmt::join(vertices_of(term.face), " "));
}

std::uint64_t hash_of(const ShapeList& list) {
  std::uint64_t hash = checksum_of(name_of(list.model));
  for (const Shape& shape : list.shapes) hash = checksum_of(shape.quotient_map, hash);
  return hash;
}

}  // namespace dhom::detail
