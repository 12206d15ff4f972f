#pragma once

#include <cstdint>
#include <vector>

#include "topology/group/relators.hpp"

/// Tietze transformations. Each returns whether it changed anything. `budget` is a bound on `Relators::spent`.
namespace dhom::detail::topology {

/// Solves relators for generators that they hold once, the cheapest first, while the total length stays within
/// `most_length`. `is_gone` is by generator.
bool eliminate_generators(Relators& relators, std::uint64_t most_length, std::vector<bool>& is_gone);

/// Where a relator holds over half of another, puts in the inverse of the rest. With `takes_halves`, just half will do
/// if the word becomes less. It passes over two relators that are both unchanged since the time `since`.
bool replace_subwords(Relators& relators, std::uint64_t since, bool takes_halves, std::uint64_t budget);

/// Whitehead's automorphisms of the free group, where they shorten the relators. `definitions` has each generator as a
/// word in the first ones, or nothing if it is still itself.
bool change_generators(Relators& relators, std::vector<GroupWord>& definitions, std::uint64_t budget);

}  // namespace dhom::detail::topology
