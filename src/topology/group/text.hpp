#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "topology/group/words.hpp"

/// A presentation as text. Its generators are called x1, x2, ….
namespace dhom::detail::topology {

/// What the presentation plainly shows, such as "trivial", "free of rank 3", "Z/2" or a free product of abelian groups.
/// Empty if it shows none of these.
std::string evident_group(std::uint64_t generators, std::span<const GroupWord> relators);

/// Such as "[x1, x2]", which is x1 x2 x1^-1 x2^-1, or "(x1 x2^-2)^3".
std::string relator_text(const GroupWord& word);

/// gap, magma, sage and sympy.
std::vector<std::string> algebra_systems();
/// A program for one of those, which defines the free group F and the group G.
std::string group_program(std::string_view system, std::uint64_t generators, std::span<const GroupWord> relators);

}  // namespace dhom::detail::topology
