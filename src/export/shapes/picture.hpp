#pragma once

#include <string>

#include "shapes/four_shapes.hpp"
#include "shapes/shape.hpp"

namespace dhom::detail {

/// An SVG picture: the cube with each corner labelled by its image, the quotient graph, and the boundary.
std::string draw_shape(const Shape& shape);
std::string draw_shape(const FourShape& shape);

}  // namespace dhom::detail
