#include "topology/group/text.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>
#include <utility>

#include "support/error.hpp"
#include "support/union_find.hpp"
#include "support/words.hpp"

namespace dhom::detail::topology {
namespace {

bool is_commutator(const GroupWord& word) {
  return word.size() == 4 && word[0] == -word[2] && word[1] == -word[3] &&
         generator_of(word[0]) != generator_of(word[1]);
}

/// The generators that relators tie together.
struct FreeFactor {
  std::uint64_t generators = 0;
  std::set<std::pair<std::size_t, std::size_t>> commuting;
  std::map<std::size_t, std::uint64_t> orders;

  /// Empty unless every two generators commute.
  [[nodiscard]] std::string name() const {
    if (commuting.size() != generators * (generators - 1) / 2) return {};
    const std::uint64_t rank = generators - orders.size();
    std::string text = rank == 0 ? "" : rank == 1 ? "Z" : fmt::format("Z^{}", rank);
    for (const auto& [generator, order] : orders) text += fmt::format("{}Z/{}", text.empty() ? "" : " x ", order);
    return text;
  }
};

/// Runs of a letter become powers. `name` stands before each generator's number.
std::string product_text(std::span<const Letter> word, std::string_view name, std::string_view times) {
  std::string text;
  for (std::size_t start = 0, end = 0; start < word.size(); start = end) {
    while (end < word.size() && word[end] == word[start]) ++end;
    text += fmt::format("{}{}{}", start == 0 ? "" : times, name, generator_of(word[start]));
    if (end - start > 1 || word[start] < 0) text += fmt::format("^{}{}", word[start] < 0 ? "-" : "", end - start);
  }
  return text;
}

/// One relator on each line: as a product, or as a list of letters.
std::string relator_lines(std::span<const GroupWord> relators, bool are_lists) {
  std::string text;
  for (const GroupWord& word : relators) {
    text += text.empty() ? "\n  " : ",\n  ";
    if (!are_lists) text += product_text(word, "F.", "*");
    for (std::size_t i = 0; are_lists && i < word.size(); ++i)
      text += fmt::format("{}{}{}", i == 0 ? "[" : ", ", word[i], i + 1 == word.size() ? "]" : "");
  }
  return text;
}

}  // namespace

std::string evident_group(std::uint64_t generators, std::span<const GroupWord> relators) {
  if (generators == 0) return "trivial";
  if (relators.empty()) return fmt::format("free of rank {}", generators);
  UnionFind tied(generators + 1);
  const auto index = [](Letter letter) { return static_cast<std::uint32_t>(generator_of(letter)); };
  for (const GroupWord& word : relators) {
    if (is_commutator(word)) {
      tied.unite(index(word[0]), index(word[1]));
    } else if (word.size() < 2 || std::count(word.begin(), word.end(), word[0]) != std::ssize(word)) {
      return {};
    }
  }
  std::map<std::uint32_t, FreeFactor> factors;
  for (const GroupWord& word : relators) {
    FreeFactor& factor = factors[tied.find(index(word[0]))];
    if (is_commutator(word)) {
      factor.commuting.emplace(std::min(index(word[0]), index(word[1])), std::max(index(word[0]), index(word[1])));
    } else {
      std::uint64_t& order = factor.orders[index(word[0])];
      order = std::gcd(order, std::uint64_t{word.size()});
    }
  }
  std::uint64_t free_rank = 0;
  for (std::uint32_t generator = 1; generator <= generators; ++generator) {
    const auto found = factors.find(tied.find(generator));
    ++(found == factors.end() ? free_rank : found->second.generators);
  }
  std::map<std::string, std::uint64_t> copies;
  for (const auto& [first, factor] : factors) ++copies[factor.name()];
  if (copies.contains("")) return {};
  if (free_rank == 0 && factors.size() == 1) return copies.begin()->first;

  std::vector<std::string> parts;
  if (free_rank > 0) parts.push_back(fmt::format("F_{}", free_rank));
  for (const auto& [name, count] : copies)
    parts.push_back(count == 1 ? name : fmt::format("{} copies of {}", count, name));
  std::string text = "the free product of " + parts[0];
  for (std::size_t i = 1; i < parts.size(); ++i) text += (i + 1 == parts.size() ? " and " : ", ") + parts[i];
  return text;
}

std::string relator_text(const GroupWord& word) {
  const std::span<const Letter> letters = word;
  if (is_commutator(word))
    return fmt::format("[{}, {}]", product_text(letters.first(1), "x", ""),
                       product_text(letters.subspan(1, 1), "x", ""));
  for (std::size_t period = 1; period <= word.size() / 2; ++period) {
    if (word.size() % period != 0 || !std::equal(word.data() + period, word.data() + word.size(), word.data()))
      continue;
    if (period == 1) break;
    return fmt::format("({})^{}", product_text(letters.first(period), "x", " "), word.size() / period);
  }
  return product_text(word, "x", " ");
}

std::vector<std::string> algebra_systems() { return {"gap", "magma", "sage", "sympy"}; }

std::string group_program(std::string_view system, std::uint64_t generators, std::span<const GroupWord> relators) {
  if (system == "gap")
    return fmt::format("F := FreeGroup({}, \"x\");;\nG := F / [{}];;\n", generators, relator_lines(relators, false));
  if (system == "magma") {
    return fmt::format("F := FreeGroup({});\nG := {};\n", generators,
                       relators.empty() ? "F" : fmt::format("quo<F |{}>", relator_lines(relators, false)));
  }
  if (system == "sage") {
    return fmt::format("F = FreeGroup(['x%d' % (i + 1) for i in range({})])\nG = F / [F(word) for word in [{}]]\n",
                       generators, relator_lines(relators, true));
  }
  if (system != "sympy") fail(ExitStatus::bad_input, "{} is none of gap, magma, sage and sympy", cited(system));
  return fmt::format(
      "from math import prod\n"
      "from sympy.combinatorics.fp_groups import FpGroup\n"
      "from sympy.combinatorics.free_groups import free_group\n\n"
      "F = free_group(['x%d' % (i + 1) for i in range({})])[0]\n"
      "relators = [{}]\n"
      "G = FpGroup(F, [prod((F.generators[abs(i) - 1] ** (i // abs(i)) for i in word), start=F.identity)\n"
      "                for word in relators])\n",
      generators, relator_lines(relators, true));
}

}  // namespace dhom::detail::topology
