#pragma once

#include <cstdint>
#include <vector>

#include "support/context.hpp"
#include "support/flat_map.hpp"
#include "topology/group/words.hpp"

namespace dhom::detail::topology {

/// A presentation under simplification. Its relators are standard and distinct, and keep their numbers; one that is
/// dropped becomes empty. It meters the work done on it, so that a search ends at the same point on every machine.
class Relators {
 public:
  Relators(Context& context, std::size_t generators, std::vector<GroupWord> words);

  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(words_.size()); }
  [[nodiscard]] const GroupWord& operator[](std::uint32_t relator) const { return words_[relator]; }
  /// Of all relators together.
  [[nodiscard]] std::uint64_t length() const { return length_; }
  /// With those that were eliminated.
  [[nodiscard]] std::size_t generators() const { return counts_.size() - 1; }
  [[nodiscard]] std::uint64_t occurrences(std::size_t generator) const { return counts_[generator]; }
  /// Every relator that has the generator, and perhaps some that had it, or some twice.
  [[nodiscard]] const std::vector<std::uint32_t>& holders(std::size_t generator) const { return holders_[generator]; }
  /// Rises with every change.
  [[nodiscard]] std::uint64_t time() const { return time_; }
  [[nodiscard]] std::uint64_t changed_at(std::uint32_t relator) const { return changed_at_[relator]; }

  void replace(std::uint32_t relator, GroupWord word);
  /// Makes `holders` exact, and frees what old words took.
  void tidy();

  void spend(std::uint64_t letters);
  [[nodiscard]] std::uint64_t spent() const { return spent_; }

 private:
  Context& context_;
  std::vector<GroupWord> words_;
  std::vector<std::uint64_t> changed_at_;
  std::vector<std::uint64_t> counts_;
  std::vector<std::vector<std::uint32_t>> holders_;
  std::vector<std::uint64_t> listed_at_;  // by generator: when it was last seen to be listed for the relator at hand
  FlatMap<std::uint32_t> by_hash_;
  std::uint64_t length_ = 0;
  std::uint64_t time_ = 0;
  std::uint64_t spent_ = 0;
};

}  // namespace dhom::detail::topology
