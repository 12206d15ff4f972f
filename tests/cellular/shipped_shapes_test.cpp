#include <gtest/gtest.h>

#include <algorithm>
#include <map>

#include "cellular/embeddings.hpp"
#include "export/shapes/shape_file.hpp"
#include "graph/families.hpp"
#include "helpers/sample_graphs.hpp"
#include "shapes/embedder.hpp"

namespace dhom::detail {
namespace {

/// An odd prime, so that signs count.
constexpr Scalar p = 5;

/// By the shape's name. Each column is taken up to sign.
using ColumnsByShape = std::map<std::string, std::vector<Boundary>>;

void insert(std::vector<Boundary>& columns, const Boundary& column) {
  Boundary opposite = column;
  for (FaceTerm& term : opposite) term.coefficient = p - term.coefficient;
  columns.push_back(std::min(column, opposite));
}

ColumnsByShape sorted(ColumnsByShape all) {
  for (auto& [name, columns] : all) std::ranges::sort(columns);
  return all;
}

ColumnsByShape from_kernels(Link& link, EmbeddingKernels& kernels, Vertex anchor) {
  ColumnsByShape all;
  link.build(anchor);
  kernels.for_each(link, Copies::all, [&](const Embedding& embedding) {
    std::vector<FaceTerm> terms;
    embedding.for_each_face([&](Walk face) {
      if (face[3] == face[2]) face[3] = no_vertex;
      terms.push_back(oriented_cell({face, 1}));
    });
    insert(all[std::string(embedding.layout().name)], reduced(terms, p));
    return true;
  });
  return sorted(all);
}

TEST(Kernels, GiveTheColumnsOfTheShippedShapes) {
  const ShapeList list = read_universal_list(DHOM_SOURCE_DIR "/shapes/dim3-cellular.json", p);
  std::vector<EmbeddingPlan> plans;
  for (const Shape& shape : list.shapes) plans.emplace_back(shape, list.model, p);
  std::map<std::string, std::size_t> seen;

  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    const Graph graph = seed % 10 == 0 ? families::gnp(9, 0.7, seed) : testing::sample_graph(seed, 12 + seed % 12);
    const AnchoredGraph anchored(graph);
    Link link(anchored);
    EmbeddingKernels kernels(anchored);
    Embedder embedder(graph);
    for (Vertex anchor = 0; anchor < graph.vertex_count(); ++anchor) {
      ColumnsByShape expected;
      for (std::size_t i = 0; i < plans.size(); ++i) {
        const Shape& shape = list.shapes[i];
        embedder.for_each_copy(plans[i], anchor, [&](std::span<const Vertex> map) {
          insert(expected[shape.name], image_of(shape.boundary, map, list.model, p));
          ++seen[shape.name];
        });
      }
      ASSERT_TRUE(from_kernels(link, kernels, anchor) == sorted(expected)) << "seed " << seed << ", anchor " << anchor;
    }
  }
  for (const ShapeLayout& layout : basic_shapes) EXPECT_GT(seen[std::string(layout.name)], 1000U) << layout.name;
}

}  // namespace
}  // namespace dhom::detail
