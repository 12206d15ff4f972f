#include <algorithm>
#include <array>
#include <utility>

#include "topology/group/moves.hpp"

namespace dhom::detail::topology {
namespace {

/// A stretch of half the word holds one of any two letters that are half the word apart. This finds the rarest two.
std::array<std::size_t, 2> rare_positions(const Relators& relators, const GroupWord& word) {
  std::array<std::size_t, 2> best{};
  std::uint64_t least = ~std::uint64_t{0};
  for (std::size_t i = 0; i < word.size(); ++i) {
    const std::size_t j = (i + (word.size() + 1) / 2) % word.size();
    const std::uint64_t count =
        relators.occurrences(generator_of(word[i])) + relators.occurrences(generator_of(word[j]));
    if (count >= least) continue;
    least = count;
    best = {i, j};
  }
  return best;
}

/// Lays the first letter of `rule` on that position of `word`, which is no shorter. True if `result` is then less.
bool rewrite_at(const GroupWord& word, std::size_t position, const GroupWord& rule, bool takes_halves,
                GroupWord& result) {
  const auto at = [&](std::size_t index) { return word[index < word.size() ? index : index - word.size()]; };
  std::size_t after = 1;
  while (after < rule.size() && at(position + after) == rule[after]) ++after;
  std::size_t before = 0;
  while (after + before < rule.size() && at(position + word.size() - 1 - before) == rule[rule.size() - 1 - before])
    ++before;
  const std::size_t matched = after + before;
  if (2 * matched + (takes_halves ? 1 : 0) <= rule.size()) return false;
  result.clear();
  multiply(result, std::span(rule).subspan(after, rule.size() - matched), true);
  for (std::size_t i = after; i < word.size() - before; ++i) result.push_back(at(position + i));
  result.resize(reduce_cyclically(result));
  standardise(result);
  return is_less(result, word);
}

/// `rules` are a relator and its inverse, turned so that they start with a letter and its inverse.
bool rewrite(Relators& relators, std::uint32_t target, const std::array<GroupWord, 2>& rules, bool takes_halves,
             GroupWord& result) {
  const GroupWord& word = relators[target];
  if (word.size() < rules[0].size()) return false;
  relators.spend(word.size());
  for (std::size_t position = 0; position < word.size(); ++position) {
    if (generator_of(word[position]) != generator_of(rules[0][0])) continue;
    relators.spend(takes_halves ? word.size() : 2);
    if (!rewrite_at(word, position, rules[word[position] == rules[0][0] ? 0 : 1], takes_halves, result)) continue;
    relators.replace(target, result);
    return true;
  }
  return false;
}

}  // namespace

bool replace_subwords(Relators& relators, std::uint64_t since, bool takes_halves, std::uint64_t budget) {
  std::vector<std::pair<std::size_t, std::uint32_t>> shortest_first;
  for (std::uint32_t relator = 0; relator < relators.size(); ++relator) {
    if (!relators[relator].empty()) shortest_first.emplace_back(relators[relator].size(), relator);
  }
  std::sort(shortest_first.begin(), shortest_first.end());
  const std::uint64_t start = relators.time();
  std::array<GroupWord, 2> rules;
  GroupWord result;
  for (const auto& entry : shortest_first) {
    const std::uint32_t source = entry.second;
    if (relators.spent() > budget) break;
    if (relators[source].empty()) continue;
    for (const std::size_t position : rare_positions(relators, relators[source])) {
      rules = {relators[source], {}};
      std::rotate(rules[0].data(), rules[0].data() + position, rules[0].data() + rules[0].size());
      multiply(rules[1], rules[0], true);
      std::rotate(rules[1].begin(), rules[1].end() - 1, rules[1].end());
      const std::size_t generator = generator_of(rules[0][0]);
      relators.spend(relators.holders(generator).size() + rules[0].size());
      for (std::size_t i = 0, count = relators.holders(generator).size(); i < count; ++i) {
        const std::uint32_t target = relators.holders(generator)[i];
        if (target == source || std::max(relators.changed_at(source), relators.changed_at(target)) <= since) continue;
        while (rewrite(relators, target, rules, takes_halves, result) && relators.spent() <= budget) continue;
      }
    }
  }
  return relators.time() != start;
}

}  // namespace dhom::detail::topology
