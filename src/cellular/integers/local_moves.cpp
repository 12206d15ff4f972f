#include "cellular/integers/local_moves.hpp"

#include <algorithm>
#include <map>

#include "cellular/cells.hpp"
#include "cellular/embeddings.hpp"
#include "graph/subgraph.hpp"

namespace dhom::detail {
namespace {

using CellSum = std::map<Polygon, Scalar>;

/// Adds the multiple of the embedding's boundary that removes more cells than it brings, if there is one.
void try_move(const PrimeField& field, const Embedding& embedding, CellSum& cycle) {
  struct Face {
    Polygon cell;
    Scalar sign;
    Scalar cancelling_factor;  // 0 if the cycle lacks the face
  };
  std::array<Face, 6> storage{};
  std::size_t count = 0;
  embedding.for_each_face([&](const Walk& walk) {
    const auto [cell, sign] = standard_cell(walk);
    const auto found = cycle.find(cell);
    storage[count++] = {cell, field.from_integer(sign),
                        found == cycle.end() ? 0 : field.multiply(found->second, field.from_integer(-sign))};
  });
  const std::span faces(storage.data(), count);
  const auto count_of = [&](Scalar factor) { return std::ranges::count(faces, factor, &Face::cancelling_factor); };
  const auto best =
      std::ranges::find_if(faces, [&](const Face& face) { return count_of(face.cancelling_factor) > count_of(0); });
  if (best == faces.end()) return;
  for (const Face& face : faces) {
    Scalar& coefficient = cycle[face.cell];
    coefficient = field.add(coefficient, field.multiply(best->cancelling_factor, face.sign));
    if (coefficient == 0) cycle.erase(face.cell);
  }
}

/// Renumbering in order keeps cells in standard form.
template <class Rename>
Polygon renamed(Polygon cell, Rename&& rename) {
  for (Vertex& vertex : cell) vertex = vertex == no_vertex ? no_vertex : rename(vertex);
  return cell;
}

Chain one_pass(const Graph& graph, const PrimeField& field, const Chain& cycle) {
  std::vector<Vertex> vertices;
  for (const ChainTerm& term : cycle) vertices.insert(vertices.end(), term.cell.begin(), term.cell.end());
  std::ranges::sort(vertices);
  vertices.erase(std::unique(vertices.begin(), vertices.end()), vertices.end());
  const Subgraph own = induced(graph, vertices);
  CellSum sum;
  for (const ChainTerm& term : cycle) {
    sum[renamed(padded<Polygon>(term.cell), [&](Vertex v) {
      return static_cast<Vertex>(std::ranges::lower_bound(vertices, v) - vertices.begin());
    })] = term.coefficient;
  }

  const AnchoredGraph anchored(own.graph);
  Link link(anchored);
  EmbeddingKernels kernels(anchored);
  for (Vertex anchor = anchored.vertex_count(); anchor-- > 0;) {
    link.build(anchor);
    kernels.for_each(
        link, Copies::all, [&](const Embedding& embedding) { return try_move(field, embedding, sum), true; }, 20000);
  }
  Chain result;
  for (const auto& [cell, coefficient] : sum)
    result.add(renamed(cell, [&](Vertex v) { return vertices[v]; }), coefficient);
  return result;
}

}  // namespace

Chain shortened(const Graph& graph, const PrimeField& field, const Chain& cycle) {
  Chain best = cycle;
  for (int pass = 0; pass < 16; ++pass) {
    Chain next = one_pass(graph, field, best);
    if (next.size() == best.size()) break;
    best = std::move(next);
  }
  return best;
}

}  // namespace dhom::detail
