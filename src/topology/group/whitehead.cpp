#include <algorithm>
#include <utility>

#include "topology/group/moves.hpp"

namespace dhom::detail::topology {
namespace {

/// Whitehead's graph has the letters as vertices, and joins x to y⁻¹ wherever y follows x in a relator. Take a set of
/// letters that has a and not a⁻¹, and put x·a for every other x in it. The total length changes by the number of edges
/// that leave the set, less the occurrences of a. So the best set is a minimum cut, which a flow finds.
class WhiteheadCut {
 public:
  explicit WhiteheadCut(Relators& relators) : relators_(relators), reached_at_(2 * relators.generators() + 2) {}

  /// Whether some small set shortens the relators. It is then the one that `has` and `apply` speak of.
  bool find(Letter pivot) {
    flows_ = FlatMap<int>();
    for (std::uint64_t flow = 0; flow < relators_.occurrences(generator_of(pivot)); ++flow) {
      if (!search(pivot)) return steps_.size() <= most_letters;
      for (std::size_t at = steps_.size() - 1; at != 0; at = steps_[at].from)
        flows_[steps_[at].edge] += steps_[at].direction;
    }
    return false;
  }

  void apply(Letter pivot, std::vector<GroupWord>& definitions) {
    std::vector<std::size_t> moved;
    std::vector<std::uint32_t> changed;
    for (const Step& step : std::span(steps_).subspan(1)) {
      if (step.letter < 0 && has(-step.letter)) continue;
      moved.push_back(generator_of(step.letter));
      changed.insert(changed.end(), relators_.holders(moved.back()).begin(), relators_.holders(moved.back()).end());
    }
    std::sort(changed.begin(), changed.end());
    changed.erase(std::unique(changed.begin(), changed.end()), changed.end());

    // All old words go first, or a new one could be dropped as the twin of an old one.
    std::vector<GroupWord> words;
    for (const std::uint32_t relator : changed) {
      words.push_back(substituted(relators_[relator], pivot));
      relators_.replace(relator, {});
    }
    for (std::size_t i = 0; i < changed.size(); ++i) relators_.replace(changed[i], std::move(words[i]));

    const auto definition_of = [&](std::size_t generator) {
      return definitions[generator].empty() ? GroupWord{static_cast<Letter>(generator)} : definitions[generator];
    };
    const GroupWord factor = definition_of(generator_of(pivot));
    for (const std::size_t generator : moved) {
      GroupWord word;
      if (has(-static_cast<Letter>(generator))) multiply(word, factor, pivot < 0);
      multiply(word, definition_of(generator));
      if (has(static_cast<Letter>(generator))) multiply(word, factor, pivot > 0);
      relators_.spend(word.size());
      definitions[generator] = std::move(word);
    }
  }

 private:
  static constexpr std::size_t most_letters = 256;

  struct Step {
    Letter letter;
    std::size_t from;
    std::uint64_t edge;  // a relator, and a position in it
    int direction;
  };

  [[nodiscard]] bool has(Letter letter) const { return reached_at_[place_of(letter)] == searches_; }

  /// Breadth first, along edges with room for more flow. True if the last step reaches the pivot's inverse.
  bool search(Letter pivot) {
    reached_at_[place_of(pivot)] = ++searches_;
    steps_.assign(1, {pivot, 0, 0, 0});
    for (std::size_t at = 0; at < steps_.size() && steps_.size() <= most_letters; ++at) {
      const Letter letter = steps_[at].letter;
      for (const std::uint32_t relator : relators_.holders(generator_of(letter))) {
        const GroupWord& word = relators_[relator];
        relators_.spend(word.size() + 4);
        for (std::size_t i = 0; i < word.size(); ++i) {
          if (generator_of(word[i]) != generator_of(letter)) continue;
          const bool is_forward = word[i] == letter;
          const std::size_t first = is_forward ? i : (i + word.size() - 1) % word.size();
          const Step step{is_forward ? -word[(i + 1) % word.size()] : word[first], at,
                          std::uint64_t{relator} << 32 | first, is_forward ? 1 : -1};
          if (take(step) && step.letter == -pivot) return true;
        }
      }
    }
    return false;
  }

  bool take(const Step& step) {
    if (has(step.letter)) return false;
    if (const int* const flow = flows_.find(step.edge); flow != nullptr && *flow == step.direction) return false;
    reached_at_[place_of(step.letter)] = searches_;
    steps_.push_back(step);
    return true;
  }

  [[nodiscard]] GroupWord substituted(const GroupWord& old, Letter pivot) const {
    GroupWord word;
    for (const Letter letter : old) {
      const bool moves = generator_of(letter) != generator_of(pivot);
      if (moves && has(-letter)) word.push_back(-pivot);
      word.push_back(letter);
      if (moves && has(letter)) word.push_back(pivot);
    }
    return word;
  }

  Relators& relators_;
  std::vector<std::uint64_t> reached_at_;  // by letter
  std::uint64_t searches_ = 0;
  std::vector<Step> steps_;
  FlatMap<int> flows_;
};

}  // namespace

bool change_generators(Relators& relators, std::vector<GroupWord>& definitions, std::uint64_t budget) {
  const std::uint64_t start = relators.length();
  WhiteheadCut cut(relators);
  for (Letter generator = 1; generator_of(generator) <= relators.generators(); ++generator) {
    for (const Letter pivot : {generator, -generator}) {
      if (relators.spent() <= budget && relators.occurrences(generator_of(pivot)) > 0 && cut.find(pivot))
        cut.apply(pivot, definitions);
    }
  }
  return relators.length() < start;
}

}  // namespace dhom::detail::topology
