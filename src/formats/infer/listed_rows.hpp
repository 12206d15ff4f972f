#pragma once

#include <algorithm>
#include <cstdint>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "formats/infer/cases.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {

/// Watches rows of uneven length for signs that they are not edges with extra columns.
class UnevenRows {
 public:
  void see(const Row& row, const Place& place) {
    widths_.insert(row.fields.size() - static_cast<std::size_t>(std::ranges::count(row.fields, std::string_view())));
    const bool numeric = row.fields.size() > 2 && real_number(row[0]) && real_number(row[1]);
    for (const std::string_view extra : std::span(row.fields).subspan(std::min<std::size_t>(row.fields.size(), 2))) {
      if (extra.empty()) continue;
      all_counts_ = all_counts_ && count_in(extra);
      if (numeric || real_number(extra) || extra.starts_with('{') || is_missing_value(extra)) continue;
      if (first_with_words_.line == 0) first_with_words_ = place;
      if (words_.size() < enough_words) words_.emplace(extra);
    }
  }

  void check(const Names& names, const Place& file, bool starts_differ, Account& account) const {
    if (widths_.size() < 2) return;
    const auto is_label = [&](const std::string& word) { return names.find(word).has_value(); };
    if (std::ranges::any_of(words_, is_label)) {
      first_with_words_.refuse(
          "the lines differ in length and their extra words are labels elsewhere; quote labels that hold the "
          "separator{}",
          starts_differ ? ", or give --format adjlist if each line is a vertex and its neighbours" : "");
    }
    if (all_counts_ && widths_.size() > 2 && (*widths_.rbegin() > 4 || starts_differ)) {
      file.refuse("its lines hold from {} to {} integers; give {}--format edgelist if all but two are data on an edge",
                  *widths_.begin(), *widths_.rbegin(),
                  starts_differ ? "--format adjlist if each is a vertex and its neighbours, or " : "");
    }
    if (all_counts_ && starts_differ) {
      account.doubts.emplace_back(
          "each line was read as one edge, but the lines differ in length and start with different vertices; say which "
          "with --format edgelist or --format adjlist");
    }
  }

 private:
  static constexpr std::size_t enough_words = 10'000;
  std::set<std::size_t> widths_;
  std::set<std::string> words_;
  Place first_with_words_;
  bool all_counts_ = true;
};

/// A list of edges as it is read, with what the rules need to know about all its rows.
struct ListedRows : EdgeRows {
  explicit ListedRows(const Inference& inferred)
      : EdgeRows(inferred.table, inferred, inferred.account), guess(inferred), table(inferred.table) {}

  void add(const Row& row) {
    // Under a header, a field too many is a separator inside a label, which shifts the columns.
    const std::size_t width =
        guess.header == nullptr ? row.fields.size() : std::max(guess.header->fields.size(), table.dialect().width);
    if (!row[width].empty() && table.dialect().separator != ' ' && guess.options.source.empty() &&
        !real_number(row[width]) && !real_number(row[guess.target])) {
      table.place_of(row).refuse(
          "{} fields under a header of {}; quote a label that holds the separator, or choose the columns with --source "
          "and --target",
          row.fields.size(), width);
    }
    const std::size_t known = names.size();
    EdgeRows::add(row);
    for (auto v = static_cast<Vertex>(known); v < names.size(); ++v) {
      const Sighting here{table.place_of(row), v};
      if (real_number(names[v])) {
        if (guess.weight && row[*guess.weight].empty() && names[v] == row[guess.target] && short_row.first.line == 0)
          short_row = here;
        continue;
      }
      if (words++ == 0 || is_one_of(lower_case(names[v]), {"total", "sum", "grand total"})) stray = here;
      if ((is_missing_value(names[v]) || names[v] == "-") && missing_words++ == 0) first_missing = here;
    }
    if (watches_widths) uneven.see(row, table.place_of(row));
  }

  using Sighting = std::pair<Place, Vertex>;

  const Inference& guess;
  const Table& table;
  Account& account = draft.account;
  bool is_settled = false;
  bool watches_widths = (table.dialect().separator == ' ' || guess.header == nullptr) && guess.options.source.empty() &&
                        guess.options.format != "edgelist" && guess.source == 0 && guess.target == 1;
  UnevenRows uneven;
  std::uint64_t copies_of_header = 0;
  std::size_t words = 0;
  std::size_t missing_words = 0;
  Sighting first_missing;
  Sighting stray;      ///< the first word, or a later "Total"
  Sighting short_row;  ///< the first that ends in a new number, where others have a weight
};

}  // namespace dhom::detail::formats
