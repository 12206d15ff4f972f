#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "shapes/catalogue.hpp"
#include "shapes/four_shapes.hpp"
#include "shapes/shape.hpp"

namespace dhom::detail {

inline constexpr std::int64_t shape_file_version = 1;

/// A reduced list, and how it came about.
struct Derivation {
  ShapeList basic;
  Scalar field = 2;
  std::optional<std::uint64_t> shuffle_seed;  ///< with none, the order was by size
  QuotientCounts counts;
};

/// The text of a shape file: one JSON object, on one line or laid out for reading.
std::string shape_file_text(const Derivation& derivation, bool one_line);

struct ShapeFile {
  ShapeList list;    ///< in dimension 4 its shapes are in `four_shapes`
  Scalar field = 2;  ///< the one that the file names, or 0 for the integers
  std::vector<FourShape> four_shapes;
};

/// Builds each shape from its quotient map, and refuses the file if anything else that it states differs.
ShapeFile read_shape_file(const std::filesystem::path& path);

/// One shape as a JSON object on one line, with the keys of a shape file.
std::string shape_json(const Shape& shape);

/// Throws ExitStatus::refuted, and names the shape that the file's list does not span.
[[noreturn]] void refute_list(const std::filesystem::path& path, Scalar field, const Shape& unspanned);

/// A list of 3-shapes that is universal over the field. Any other is refused.
ShapeList read_universal_list(const std::filesystem::path& path, Scalar field);

}  // namespace dhom::detail
