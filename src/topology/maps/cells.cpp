#include "topology/maps/cells.hpp"

#include <algorithm>

#include "cellular/cells.hpp"
#include "shapes/four/cube_reading.hpp"
#include "third/cells.hpp"

namespace dhom::detail::topology {
namespace {

Embedding embedding_of(Cell cell) { return {shape_with_vertex_count(cell.size()), padded<Solid>(cell)}; }

}  // namespace

struct CellReader::Solids {
  third::CellNames names;
  four::CubeReading reading;
};

CellReader::CellReader() = default;
CellReader::~CellReader() = default;

std::span<const NamedCell> CellReader::read(unsigned degree, Cell cell) {
  cells_.clear();
  if (degree == 1 && cell[0] != cell[1]) {
    const std::array ends = {std::min(cell[0], cell[1]), std::max(cell[0], cell[1])};
    cells_.push_back({padded<Solid>(ends), cell[0] < cell[1] ? 1 : -1});
  } else if (degree == 2) {
    const Walk walk = {cell[0], cell[1], cell[2], cell.back()};
    if (third::is_flat(walk)) return {};
    const SignedCell standard = standard_cell(walk);
    cells_.push_back({padded<Solid>(standard.cell), standard.sign});
  } else if (degree == 3) {
    read_solid(cell);
  }
  return cells_;
}

/// Any 3-chain within the image that has the right boundary will do, since the image of a cube is contractible.
void CellReader::read_solid(Cell cell) {
  if (!solids_) solids_ = std::make_unique<Solids>();
  const auto add = [&](const Embedding& embedding, int coefficient) {
    const third::CellAndSign standard = solids_->names.standard(embedding);
    cells_.push_back({standard.cell.vertices, coefficient * standard.sign});
  };
  const Embedding embedding = embedding_of(cell);
  if (embedding.is_injective()) return add(embedding, 1);
  const third::Cube cube = third::cube_of(embedding);
  four::CubeReading::ThreeCube first_corners{};
  for (std::size_t i = 0; i < cube.size(); ++i)
    first_corners[i] = static_cast<std::uint8_t>(std::find(cube.begin(), cube.end(), cube[i]) - cube.begin());
  // The reading orients a cube against `cube_of`.
  for (const CellTerm& term : solids_->reading.cells_of(first_corners))
    add(third::image_of(term, cube), -term.coefficient);
}

bool is_cell_size(unsigned degree, std::size_t size) {
  if (degree == 3) return size >= 4 && size <= 8;
  return degree < 3 && (size == degree + 1 || (degree == 2 && size == 4));
}

std::vector<Polygon> faces_of_cell(unsigned degree, Cell cell) {
  std::vector<Polygon> faces;
  for (std::size_t i = 0; degree == 2 && i < cell.size(); ++i)
    faces.push_back({cell[i], cell[(i + 1) % cell.size()], no_vertex, no_vertex});
  if (degree == 3) embedding_of(cell).for_each_face([&](const Walk& walk) { faces.push_back(walk); });
  return faces;
}

}  // namespace dhom::detail::topology
