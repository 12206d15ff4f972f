#include "topology/group/relators.hpp"

#include <utility>

#include "support/narrow.hpp"

namespace dhom::detail::topology {

Relators::Relators(Context& context, std::size_t generators, std::vector<GroupWord> words)
    : context_(context),
      words_(narrow<std::uint32_t>(words.size())),
      changed_at_(words.size()),
      counts_(generators + 1),
      holders_(generators + 1),
      listed_at_(generators + 1),
      by_hash_(words.size()) {
  for (std::uint32_t relator = 0; relator < size(); ++relator) replace(relator, std::move(words[relator]));
}

void Relators::replace(std::uint32_t relator, GroupWord word) {
  spend(word.size() + 8);
  changed_at_[relator] = ++time_;
  for (const Letter letter : words_[relator]) {
    --counts_[generator_of(letter)];
    listed_at_[generator_of(letter)] = time_;
  }
  length_ -= std::exchange(words_[relator], {}).size();
  word.resize(reduce_cyclically(word));
  if (word.empty()) return;
  standardise(word);
  std::uint32_t& twin = *by_hash_.try_emplace(hash_of_word(word), relator).first;
  if (words_[twin] == word) return;
  twin = relator;
  for (const Letter letter : word) {
    const std::size_t generator = generator_of(letter);
    ++counts_[generator];
    if (std::exchange(listed_at_[generator], time_) != time_) holders_[generator].push_back(relator);
  }
  length_ += word.size();
  words_[relator] = std::move(word);
}

void Relators::tidy() {
  spend(length_ + size() / 4 + generators() / 4);
  by_hash_ = FlatMap<std::uint32_t>();
  for (std::vector<std::uint32_t>& holders : holders_) holders.clear();
  for (std::uint32_t relator = 0; relator < size(); ++relator) {
    if (words_[relator].empty()) continue;
    by_hash_[hash_of_word(words_[relator])] = relator;
    for (const Letter letter : words_[relator]) {
      std::vector<std::uint32_t>& holders = holders_[generator_of(letter)];
      if (holders.empty() || holders.back() != relator) holders.push_back(relator);
    }
  }
}

void Relators::spend(std::uint64_t letters) {
  if ((spent_ + letters) >> 20 != spent_ >> 20) context_.advance("simplifying the presentation", unknown_share);
  spent_ += letters;
}

}  // namespace dhom::detail::topology
