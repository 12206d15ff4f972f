#include <algorithm>
#include <set>

#include "formats/parse/weights.hpp"
#include "formats/table/column_values.hpp"
#include "formats/table/table.hpp"
#include "support/escape.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {
namespace {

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

class EdgeListReader {
 public:
  EdgeListReader(const Table& table, Layout layout)
      : table_(table), layout_(std::move(layout)), draft_{layout_.account} {
    draft_.weight_name = layout_.weight_name;
    draft_.zero_may_mean_no_edge = layout_.zero_may_mean_no_edge;
  }

  Draft read() && {
    const ReadOptions& options = table_.options();
    const bool watch = (table_.dialect().separator == ' ' || layout_.header == nullptr) && options.source.empty() &&
                       options.format != "edgelist" && layout_.source == 0 && layout_.target == 1;
    UnevenRows uneven;
    std::uint64_t copies_of_header = 0;
    Row row;
    for (RowReader rows = table_.rows_from(layout_.body[layout_.sizes.empty() ? 0 : 1]); rows.next(row);) {
      if (layout_.header != nullptr && !real_number(row[layout_.source]) && row.fields == layout_.header->fields) {
        ++copies_of_header;
        continue;
      }
      if (is_end_mark(row, rows)) {
        draft_.account.doubts.push_back(fmt::format(
            "line {} was taken to mark the end of the list; if -1 is a vertex, give --format edgelist", row.line));
        break;
      }
      add(row);
      if (watch) uneven.see(row, table_.place_of(row));
    }
    if (copies_of_header > 0) settle_copies_of_header(copies_of_header);
    const std::size_t below_sizes = draft_.edges.size();
    if (!layout_.sizes.empty()) settle_sizes();
    if (watch && draft_.edges.size() > below_sizes) uneven.see(layout_.body[0], table_.place_of(layout_.body[0]));
    if (watch)
      uneven.check(names_, table_.source().file(), distinct(&Edge::first) == draft_.edges.size(), draft_.account);
    if (draft_.edges.empty()) table_.source().file().refuse("there is no vertex in it");
    remark_on_lone_first_edge();
    check_declared_count();
    check_missing_values();
    check_stray_row();
    doubt_table_of_vertices();
    if (draft_.weight_name.empty()) draft_.weight_name = attributes_.name();
    std::move(names_).move_to(draft_);
    merge_numeric_labels(draft_, table_.source().file());
    remark_on_stale_sizes(layout_.sizes, draft_.labels.numbers, draft_.edges.size(), draft_.account);
    if (!draft_.labels.names.empty() && !table_.is_exact()) reconcile_spellings(draft_);
    settle_sides();
    return std::move(draft_);
  }

 private:
  /// Programs that read until "-1 -1" have it as the last row.
  [[nodiscard]] bool is_end_mark(const Row& row, const RowReader& below) const {
    if (row[layout_.source] != "-1" || row[layout_.target] != "-1" || draft_.edges.empty() || names_.find("-1"))
      return false;
    Row next;
    return layout_.header == nullptr && !table_.is_exact() && table_.options().format != "edgelist" &&
           !RowReader(below).next(next);
  }

  void add(const Row& row) {
    const Place place = table_.place_of(row);
    for (const std::size_t column : {layout_.source, layout_.target}) {
      if (!row[column].empty()) continue;
      const bool first = row.fields.size() == 1 && row.offset == table_.sample()[0].offset;
      place.refuse("the {} is cut short: column {} has no vertex{}", place.unit, column + 1,
                   first ? " (--header skips a first line)" : "");
    }
    check_width(row);
    const auto ends = layout_.ends_are_joined ? joined_ends(row[layout_.source])
                                              : std::pair(row[layout_.source], row[layout_.target]);
    if (!ends) place.refuse("{} does not name an edge as \"A (kind) B\" does", cited(row[layout_.source]));
    const std::size_t known = names_.size();
    draft_.edges.push_back({names_.add(ends->first, place), names_.add(ends->second, place)});
    if (layout_.weight) draft_.weigh_last_edge(weight_of(row[*layout_.weight], place), row.line, table_.options());
    for (auto v = static_cast<Vertex>(known); v < names_.size(); ++v) {
      if (real_number(names_[v])) continue;
      if (words_++ == 0 || is_one_of(lower_case(names_[v]), {"total", "sum", "grand total"})) stray_ = {place, v};
      if ((is_missing_value(names_[v]) || names_[v] == "-") && missing_words_++ == 0) first_missing_ = {place, v};
    }
  }

  double weight_of(std::string_view field, const Place& place) {
    const bool wanted = table_.options().wants_weights();
    if (!field.starts_with('{'))
      return wanted || draft_.zero_may_mean_no_edge ? weight_in(field, table_.options(), place) : no_weight;
    if (!wanted) return no_weight;
    attributes_.offer_dictionary(field);
    return attributes_.take(place);
  }

  /// Under a header, a field too many is a separator inside a label, which shifts the columns.
  void check_width(const Row& row) const {
    if (layout_.header == nullptr || table_.dialect().separator == ' ' || !table_.options().source.empty()) return;
    const std::size_t width = std::max(layout_.header->fields.size(), table_.dialect().width);
    if (row.fields.size() > width && !row[width].empty() && !real_number(row[width]) &&
        !real_number(row[layout_.target])) {
      table_.place_of(row).refuse(
          "{} fields under a header of {}; quote a label that holds the separator, or choose the "
          "columns with --source and --target",
          row.fields.size(), width);
    }
  }

  /// Files that were joined end to end repeat their header.
  void settle_copies_of_header(std::uint64_t count) {
    const Row& header = *layout_.header;
    if (names_.find(header[layout_.source]) || names_.find(header[layout_.target])) return add(header);
    draft_.account.dropped.push_back(counted(count, "copy of the header", "copies of the header"));
  }

  [[nodiscard]] std::uint64_t distinct(Vertex Edge::*end) const {
    std::vector<bool> seen(names_.size());
    for (const Edge& edge : draft_.edges) seen[edge.*end] = true;
    return static_cast<std::uint64_t>(std::ranges::count(seen, true));
  }

  [[nodiscard]] bool first_row_is_sizes() const {
    const std::uint64_t lines = draft_.edges.size();
    if (std::ranges::count(layout_.sizes, lines) == 0 && layout_.sizes.size() > 1) return false;
    if (!layout_.bipartite) return sizes_match(layout_.sizes, lines, names_.size());
    const std::uint64_t left = distinct(&Edge::first);
    const std::uint64_t right = distinct(&Edge::second);
    return layout_.sizes == std::vector{lines, left, right} || sizes_match(layout_.sizes, lines, left + right);
  }

  void settle_sizes() {
    const Row& row = layout_.body[0];
    if (first_row_is_sizes()) {
      draft_.account.dropped.emplace_back("a line of sizes");
      return;
    }
    const std::vector<std::uint64_t>& sizes = layout_.sizes;
    const std::string counts =
        fmt::format("{} and {} follow", counted(draft_.edges.size(), "edge line"), counted(names_.size(), "label"));
    const auto is_pair = [](const Row& edge) { return edge.fields.size() == 2; };
    if (sizes.size() == 3 && (sizes[1] == sizes[2] || sizes[0] == sizes[1]) && sizes[1] >= names_.size() &&
        std::ranges::all_of(layout_.body.subspan(1), is_pair)) {
      table_.place_of(row).refuse(
          "this looks like a line of sizes, but {}; if the file is whole, give --header to skip "
          "the line or --no-header to read it as an edge",
          counts);
    }
    const bool near = sizes.size() == 2 && sizes[0] > 0 && sizes[1] > 0 &&
                      std::ranges::count(sizes, draft_.edges.size()) > 0 &&
                      !(names_.find(row[0]) && names_.find(row[1]));
    if (near) {
      draft_.account.doubts.push_back(
          fmt::format("line {} was read as an edge and not as sizes, as {} (--header skips it)", row.line, counts));
    }
    add(row);
  }

  void remark_on_lone_first_edge() {
    const Row& row = layout_.body[0];
    if (layout_.header != nullptr || table_.options().header || table_.is_exact() || !layout_.sizes.empty()) return;
    const auto is_word = [](std::string_view label) { return std::ranges::none_of(label, is_digit); };
    const auto touches = [](Edge edge) { return edge.first < 2 || edge.second < 2; };
    if (draft_.edges.size() > 1 && is_word(row[0]) && std::ranges::count_if(draft_.edges, touches) == 1) {
      draft_.account.doubts.push_back(fmt::format(
          "line {} was read as an edge, though its words never recur; say which it is with --header or --no-header",
          row.line));
    }
  }

  /// Shows a download that stopped early. It is no error, as people do cut files down on purpose.
  void check_declared_count() {
    if (const auto declared = declared_edge_lines(table_); declared > draft_.edges.size()) {
      draft_.account.doubts.push_back(fmt::format("a comment promises {} edges: the file may be cut short", declared));
    }
  }

  /// Among numbers, NaN is a gap in the data. Among words, NA may be Namibia.
  void check_missing_values() {
    if (missing_words_ == 0 || table_.is_exact()) return;
    const auto& [place, v] = first_missing_;
    if (words_ == missing_words_ && names_.size() > words_) {
      place.refuse("{} is a missing value, where a vertex should be", cited(names_[v]));
    }
    draft_.account.doubts.push_back(fmt::format("{} on line {} was read as a label", cited(names_[v]), place.line));
  }

  /// A row of units under the header, or of totals at the foot, would add an edge.
  void check_stray_row() {
    if (words_ == 0 || table_.is_exact() || table_.options().format == "edgelist") return;
    const Vertex v = stray_.second;
    const auto touches = [&](Edge edge) { return edge.first == v || edge.second == v; };
    const bool among_numbers = words_ <= 2 && names_.size() >= 10;
    const bool total = lower_case(names_[v]).ends_with("total") || lower_case(names_[v]) == "sum";
    const bool at_foot = touches(draft_.edges.back()) || (draft_.edges.size() > 1 && touches(draft_.edges.end()[-2]));
    const bool at_top = layout_.header != nullptr && touches(draft_.edges.front());
    const bool once = std::ranges::count_if(draft_.edges, touches) == 1;
    if (once && table_.is_spreadsheet() && (among_numbers ? at_foot || at_top : total && at_foot)) {
      stray_.first.refuse("the row with {} does not look like an edge; delete it, or give --format edgelist to keep it",
                          cited(names_[v]));
    }
    if (among_numbers) {
      draft_.account.doubts.push_back(
          fmt::format("line {} has the label {} among numbers", stray_.first.line, cited(names_[v])));
    }
  }

  /// Whether some vertex is the first end of one edge and the second end of another.
  [[nodiscard]] bool columns_overlap(std::uint64_t vertex_count) const {
    std::vector<bool> is_first(vertex_count);
    for (const Edge edge : draft_.edges) is_first[edge.first] = true;
    return std::ranges::any_of(draft_.edges, [&](Edge edge) { return is_first[edge.second]; });
  }

  /// A table with a row for each vertex and its attributes would be read as a forest of stars.
  void doubt_table_of_vertices() {
    if (layout_.ends_are_named || !table_.options().format.empty() || layout_.bipartite || draft_.edges.size() < 5 ||
        (words_ == 0 && layout_.header == nullptr && layout_.body[0][layout_.source].find(',') == std::string::npos) ||
        distinct(&Edge::first) < draft_.edges.size() || columns_overlap(names_.size())) {
      return;
    }
    draft_.account.doubts.push_back(fmt::format(
        "no label of column {0} occurs twice, so this may be a table of vertices; if it lists edges, --source {0} "
        "--target {1} says so",
        layout_.source + 1, layout_.target + 1));
  }

  void settle_sides() {
    const bool two_kinds = !layout_.two_kinds_warning.empty() && columns_overlap(draft_.vertex_count);
    if (two_kinds) draft_.account.doubts.push_back(layout_.two_kinds_warning);
    if (layout_.bipartite || two_kinds) draft_.separate_sides(table_.source().file());
  }

  const Table& table_;
  Layout layout_;
  Draft draft_;
  Names names_;
  WeightAttributes attributes_{table_.options()};
  std::size_t words_ = 0;
  std::size_t missing_words_ = 0;
  std::pair<Place, Vertex> first_missing_;
  std::pair<Place, Vertex> stray_;  ///< the first word, or a later "Total"
};

}  // namespace

std::uint64_t declared_edge_lines(const Table& table) {
  const auto& comments = table.preamble();
  for (std::size_t i = 0; i < comments.size(); ++i) {
    const auto words = words_of(comments[i].substr(0, 100));
    if (words.size() == 4 && words[0] == "Nodes:" && words[2] == "Edges:") return count_in(words[3]).value_or(0);
    if (table.is_ours() && words.size() == 7) return count_in(words[5]).value_or(0);
    const bool konect = i == 1 && comments[0].find("weighted") != std::string_view::npos;
    if (konect && words.size() == 3) return count_in(words[0]).value_or(0);
  }
  return 0;
}

Draft read_as_edge_list(const Table& table, Layout layout) { return EdgeListReader(table, std::move(layout)).read(); }

}  // namespace dhom::detail::formats
