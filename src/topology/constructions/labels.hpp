#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "graph/labels.hpp"
#include "topology/constructions/objects.hpp"

/// Labels that say what each vertex of a construction is. They have no blank or comma of their own, so that every
/// format holds them. Should two come out alike, the later gets a prime.
namespace dhom::detail::families {

using Names = std::vector<std::string>;

Names names_of(const Labels& labels, Vertex count);

/// a*b, for a product.
Names pair_names(const Names& left, const Names& right);
/// L*a and then R*b, for a union or a join.
Names side_names(const Names& left, const Names& right);
/// v and then v*1, v*2, …, for so many copies; and then `ends`.
Names layer_names(const Names& names, std::uint64_t layers, const Names& ends);
/// As `layer_names`, with w*length for the target's w.
Names cylinder_names(const Names& source, const Names& target, std::uint64_t length);
/// Points as 0*4*1.
Names point_names(const std::vector<Object>& points);
/// Subsets as 1+2+5, counted from 1 unless the elements have names.
Names subset_names(const std::vector<Object>& subsets, const std::function<std::string(Vertex)>& element_name = {});
/// From 1, as 2413; or as 2_4_1_… beyond nine letters.
Names permutation_names(const std::vector<Object>& permutations);
/// Triangulations as 1_3+1_4, with the corners counted from 1.
Names diagonal_names(const std::vector<Object>& triangulations);

}  // namespace dhom::detail::families
