#include "topology/group/simplify.hpp"

#include <algorithm>

#include "topology/group/moves.hpp"

namespace dhom::detail::topology {
namespace {

constexpr std::uint64_t free_work = 4'000'000;  // in letters looked at
constexpr std::uint64_t work_for_each_letter = 100;
/// Fewer generators are worth longer relators, up to so many times their least total length, and so many letters.
constexpr std::uint64_t most_growth = 2;
constexpr std::uint64_t free_growth = 200;

/// Generators are numbered as the relators name them, and the free ones come last.
Simplified renumbered(const Relators& relators, const std::vector<bool>& is_gone, std::vector<GroupWord> definitions) {
  Simplified result;
  for (std::uint32_t relator = 0; relator < relators.size(); ++relator) {
    if (!relators[relator].empty()) result.relators.push_back(relators[relator]);
  }
  std::sort(result.relators.begin(), result.relators.end(), is_less);
  std::vector<Letter> numbers(is_gone.size());
  const auto number_of = [&](std::size_t generator) {
    if (numbers[generator] == 0) {
      if (definitions[generator].empty()) definitions[generator] = {static_cast<Letter>(generator)};
      result.generators.push_back(std::move(definitions[generator]));
      numbers[generator] = static_cast<Letter>(result.generators.size());
    }
    return numbers[generator];
  };
  for (GroupWord& word : result.relators) {
    for (Letter& letter : word) letter = (letter < 0 ? -1 : 1) * number_of(generator_of(letter));
    standardise(word);
  }
  for (std::size_t generator = 1; generator < is_gone.size(); ++generator) {
    if (!is_gone[generator]) number_of(generator);
  }
  return result;
}

}  // namespace

Simplified simplify(Context& context, std::size_t generators, std::vector<GroupWord> words) {
  Relators relators(context, generators, std::move(words));
  std::vector<bool> is_gone(generators + 1);
  std::vector<GroupWord> definitions(generators + 1);
  const std::uint64_t budget = free_work + work_for_each_letter * relators.length();
  std::uint64_t least_length = relators.length();
  std::uint64_t searched_at = 0;
  // The cheap and safe moves come first, and each other is tried only when those before it change nothing.
  for (bool has_changed = true; has_changed && relators.length() > 0;) {
    has_changed = eliminate_generators(relators, 0, is_gone);
    least_length = std::min(least_length, relators.length());
    const std::uint64_t length = relators.length();
    const std::uint64_t most_length = most_growth * least_length + free_growth;
    has_changed |= eliminate_generators(relators, std::min(most_length, length + length / 4 + 20), is_gone);
    relators.tidy();
    const std::uint64_t now = relators.time();
    has_changed |= replace_subwords(relators, searched_at, false, budget);
    searched_at = now;
    has_changed = has_changed || change_generators(relators, definitions, budget) ||
                  replace_subwords(relators, 0, true, budget) || eliminate_generators(relators, most_length, is_gone);
    if (relators.spent() > 2 * budget) break;
  }
  return renumbered(relators, is_gone, std::move(definitions));
}

}  // namespace dhom::detail::topology
