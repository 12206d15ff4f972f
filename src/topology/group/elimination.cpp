#include <algorithm>
#include <functional>
#include <queue>
#include <utility>

#include "topology/group/moves.hpp"

namespace dhom::detail::topology {
namespace {

class GeneratorElimination {
 public:
  explicit GeneratorElimination(Relators& relators) : relators_(relators), times_(relators.generators() + 1) {
    for (std::uint32_t relator = 0; relator < relators.size(); ++relator) offer(relator);
  }

  bool run(std::uint64_t most_length, std::vector<bool>& is_gone) {
    bool has_changed = false;
    while (!queue_.empty()) {
      const auto [offered, relator] = queue_.top();
      queue_.pop();
      const Choice choice = choose(relator);
      if (choice.generator == 0) continue;
      if (choice.growth > offered) {
        queue_.emplace(choice.growth, relator);
        continue;
      }
      if (choice.growth > 0 && relators_.length() + static_cast<std::uint64_t>(choice.growth) > most_length) break;
      eliminate(relator, choice.generator);
      is_gone[choice.generator] = has_changed = true;
    }
    return has_changed;
  }

 private:
  struct Choice {
    std::size_t generator = 0;
    std::int64_t growth = 0;  // of the total length, before anything cancels
  };
  using Offer = std::pair<std::int64_t, std::uint32_t>;

  Choice choose(std::uint32_t relator) {
    const GroupWord& word = relators_[relator];
    relators_.spend(word.size());
    for (const Letter letter : word) ++times_[generator_of(letter)];
    std::size_t best = 0;
    for (const Letter letter : word) {
      const std::size_t generator = generator_of(letter);
      if (std::exchange(times_[generator], 0) != 1) continue;
      // Of two that are as rare, the earlier stays: it lies nearer the core, and has the shorter loop.
      if (best == 0 ||
          std::pair(relators_.occurrences(generator), best) < std::pair(relators_.occurrences(best), generator))
        best = generator;
    }
    const auto others = static_cast<std::int64_t>(relators_.occurrences(best)) - 1;
    return {best, others * (std::ssize(word) - 2) - std::ssize(word)};
  }

  void offer(std::uint32_t relator) {
    if (const Choice choice = choose(relator); choice.generator != 0) queue_.emplace(choice.growth, relator);
  }

  void eliminate(std::uint32_t relator, std::size_t generator) {
    const auto is_it = [&](Letter letter) { return generator_of(letter) == generator; };
    GroupWord rest = relators_[relator];
    std::rotate(rest.begin(), std::find_if(rest.begin(), rest.end(), is_it) + 1, rest.end());
    const Letter solved = rest.back();  // it is the inverse of the rest
    rest.pop_back();
    relators_.replace(relator, {});
    // The new words lack the generator, so its list does not change.
    for (const std::uint32_t holder : relators_.holders(generator)) {
      const GroupWord& old = relators_[holder];
      if (std::none_of(old.begin(), old.end(), is_it)) continue;
      GroupWord word;
      word.reserve(old.size() + rest.size());
      for (const Letter letter : old) is_it(letter) ? multiply(word, rest, letter == solved) : word.push_back(letter);
      relators_.replace(holder, std::move(word));
      offer(holder);
    }
  }

  Relators& relators_;
  std::vector<std::uint32_t> times_;  // all zero between calls
  std::priority_queue<Offer, std::vector<Offer>, std::greater<>> queue_;
};

}  // namespace

bool eliminate_generators(Relators& relators, std::uint64_t most_length, std::vector<bool>& is_gone) {
  return GeneratorElimination(relators).run(most_length, is_gone);
}

}  // namespace dhom::detail::topology
