#include "shapes/cube.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <string>

#include "support/error.hpp"

namespace dhom::detail {
namespace {

/// By Bell's triangle. Exact up to 2⁵³.
double bell_number(std::size_t elements) {
  std::vector<double> row{1};
  while (row.size() < elements) {
    std::vector<double> next{row.back()};
    for (const double above : row) next.push_back(next.back() + above);
    row = std::move(next);
  }
  return row.back();
}

std::string partition_count_text(unsigned dimension) {
  constexpr unsigned largest_in_a_double = 7;
  const double count = bell_number(std::size_t{1} << std::min(dimension, largest_in_a_double));
  if (count < 0x1p53) return fmt::format("{:.0f}", count);
  return fmt::format("{} {:.1e}", dimension > largest_in_a_double ? "more than" : "about", count);
}

void extend_partition(CubeMap& start, Vertex classes, std::size_t corners, std::vector<CubeMap>& partitions) {
  if (start.size() == corners) return partitions.push_back(start);
  for (Vertex next = 0; next <= classes; ++next) {
    start.push_back(next);
    extend_partition(start, std::max(classes, next + 1), corners, partitions);
    start.pop_back();
  }
}

void number_by_first_corner(CubeMap& cube) {
  std::vector<Vertex> number(cube.size(), no_vertex);
  Vertex classes = 0;
  for (Vertex& image : cube) {
    if (number[image] == no_vertex) number[image] = classes++;
    image = number[image];
  }
}

}  // namespace

unsigned dimension_of(const CubeMap& cube) { return static_cast<unsigned>(std::countr_zero(cube.size())); }

CubeMap face_of(const CubeMap& cube, unsigned axis, unsigned side) {
  CubeMap face;
  for (std::size_t corner = 0; corner < cube.size(); ++corner) {
    if (((corner >> axis) & 1U) == side) face.push_back(cube[corner]);
  }
  return face;
}

bool is_degenerate(const CubeMap& cube) {
  for (unsigned axis = 0; axis < dimension_of(cube); ++axis) {
    if (face_of(cube, axis, 0) == face_of(cube, axis, 1)) return true;
  }
  return false;
}

std::vector<Edge> image_edges(const CubeMap& cube) {
  std::vector<Edge> edges;
  for (std::size_t corner = 0; corner < cube.size(); ++corner) {
    for (std::size_t step = 1; step < cube.size(); step *= 2) {
      if (cube[corner] < cube[corner ^ step]) edges.push_back({cube[corner], cube[corner ^ step]});
    }
  }
  std::ranges::sort(edges);
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  return edges;
}

std::vector<CubeMap> corner_partitions(unsigned dimension) {
  if (dimension > max_shape_dimension) {
    fail(ExitStatus::too_large,
         "the corners of the {}-cube have {} partitions, too many to classify; the 4-cube's have {}", dimension,
         partition_count_text(dimension), partition_count_text(4));
  }
  std::vector<CubeMap> partitions;
  CubeMap start;
  extend_partition(start, 0, std::size_t{1} << dimension, partitions);
  return partitions;
}

CubeMap least_symmetric_partition(const CubeMap& partition) {
  std::vector<unsigned> axes(dimension_of(partition));
  std::iota(axes.begin(), axes.end(), 0U);
  CubeMap least = partition;
  CubeMap image(partition.size());
  do {
    for (std::size_t flips = 0; flips < partition.size(); ++flips) {
      for (std::size_t corner = 0; corner < partition.size(); ++corner) {
        std::size_t moved = flips;
        for (std::size_t axis = 0; axis < axes.size(); ++axis) moved ^= ((corner >> axis) & 1U) << axes[axis];
        image[corner] = partition[moved];
      }
      number_by_first_corner(image);
      if (image < least) least = image;
    }
  } while (std::ranges::next_permutation(axes).found);
  return least;
}

}  // namespace dhom::detail
