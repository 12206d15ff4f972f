#include <algorithm>
#include <utility>

#include "formats/table/table.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {
namespace {

std::vector<std::uint64_t> possible_sizes(const Table& table, const Layout& layout) {
  if (table.options().header || table.is_ours() || layout.header != nullptr || layout.body.size() < 2) return {};
  std::vector<std::uint64_t> sizes;
  for (const std::string_view field : layout.body[0].filled()) {
    const auto number = count_in(field);
    if (!number || sizes.size() == 3) return {};
    sizes.push_back(*number);
  }
  return sizes;
}

void read_konect_comment(const Table& table, Layout& layout) {
  for (const std::string_view comment : table.preamble()) {
    const auto words = words_of(comment.substr(0, 100));
    const bool konect = words.size() == 1 || (words.size() == 2 && (words[1].find("weighted") != std::string::npos ||
                                                                    words[1].find("signed") != std::string::npos ||
                                                                    is_one_of(words[1], {"positive", "dynamic"})));
    if (konect && words[0] == "bip") layout.bipartite = true;
    if ((konect && words[0] == "asym") || comment.starts_with("Directed graph")) layout.account.directed = true;
  }
  layout.bipartite = table.options().bipartite.value_or(layout.bipartite);
}

/// pandas calls unnamed columns 0, 1, …, and that is also how most lists of edges start.
void doubt_default_header(const Table& table, Layout& layout) {
  const Row& first = layout.body[0];
  if (!table.is_spreadsheet() || table.options().header || &first != table.sample().data() ||
      !table.preamble().empty()) {
    return;
  }
  for (std::size_t column = 0; column < std::max<std::size_t>(first.fields.size(), 2); ++column) {
    if (first[column] != std::to_string(column)) return;
  }
  const auto is_that_edge = [](const Row& row) {
    return (row[0] == "0" && row[1] == "1") || (row[0] == "1" && row[1] == "0");
  };
  if (std::ranges::any_of(layout.body.subspan(1), is_that_edge) && layout.source == 0) return;
  layout.account.doubts.emplace_back(
      "the first row was read as an edge from 0 to 1, but pandas writes such a header; say which with --header or "
      "--no-header");
}

}  // namespace

Layout layout_of(const Table& table) {
  const Heading heading = heading_of(table);
  Layout layout{.account = table.account(), .body = table.sample().subspan(heading.rows())};
  if (layout.body.empty()) table.source().file().refuse("there is no vertex in it, only a header");
  if (heading.titles > 0) layout.account.dropped.push_back(counted(heading.titles, "title line"));
  if (heading.has_header) {
    layout.header = &table.sample()[heading.titles];
    const auto filled = layout.header->filled();
    layout.account.dropped.push_back(
        fmt::format("the header ({}{})", cited(filled[0]), filled.size() > 1 ? ", ..." : ""));
  }
  refuse_printout(table, layout.body);
  layout.sizes = possible_sizes(table, layout);
  read_konect_comment(table, layout);
  choose_columns(table, layout);
  doubt_default_header(table, layout);
  return layout;
}

void remark_on_stale_sizes(std::span<const std::uint64_t> sizes, std::span<const std::int64_t> labels,
                           std::uint64_t edge_lines, Account& account) {
  if (sizes.size() != 2 || labels.size() < 5 || sizes[1] <= edge_lines || sizes[1] <= sizes[0] + 1) return;
  if (std::cmp_equal(labels.back(), sizes[1]) && std::cmp_less_equal(labels[labels.size() - 2], sizes[0])) {
    account.doubts.push_back(fmt::format(
        "the first row was read as an edge; if it gives sizes, the file is cut short of its {} edges, and --header "
        "skips the row",
        sizes[1]));
  }
}

bool sizes_match(std::span<const std::uint64_t> sizes, std::uint64_t edge_lines, std::uint64_t labels) {
  const auto is = [&](std::initializer_list<std::uint64_t> form) { return std::ranges::equal(sizes, form); };
  return is({labels, edge_lines}) || is({edge_lines, labels, labels}) || is({labels, labels, edge_lines}) ||
         is({labels}) || is({edge_lines});
}

}  // namespace dhom::detail::formats
