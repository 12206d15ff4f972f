// Chooses the columns of the ends and of the weight, by their names, and accounts for the others.
#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "formats/parse/weights.hpp"
#include "formats/table/column_names.hpp"
#include "formats/table/column_values.hpp"
#include "formats/table/table.hpp"
#include "support/escape.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {
namespace {

/// Under a header that is one name short, the column without a name is the first or the last.
bool has_row_names(const Row& header, Rows rows) {
  if (values_of(rows, 0).size() != rows.size()) return false;
  if (header.indented && !rows[0].indented) return true;
  if (holds_words(rows, 2)) return share_a_value(rows, 1, 2) && !share_a_value(rows, 0, 1);
  return counts_rows(rows, 0, true) && holds_whole_numbers(rows, 2) && !is_path(rows, 0, 1);
}

/// From the header, or from a comment right above the rows, as numpy.savetxt writes one.
ColumnNames column_names(const Table& table, const Layout& layout) {
  const std::size_t width = table.dialect().width;
  if (layout.header != nullptr) {
    ColumnNames names = layout.header->fields;
    // R, and pandas between spaces, write no name above the row names.
    const bool numbered = names[0] == "0" && layout.header->indented;
    if (names.size() + 1 == width && names.size() >= 2 &&
        (numbered || (!real_number(names[0]) && has_row_names(*layout.header, layout.body)))) {
      names.insert(names.begin(), "");
    }
    return names;
  }
  // Comments may follow the names, or rule them off.
  const auto& comments = table.preamble();
  for (std::size_t back = 1; back <= std::min<std::size_t>(comments.size(), 3); ++back) {
    const Row row = split_line(comments[comments.size() - back], table.dialect().separator);
    if (row.fields.size() != width || !row.unescaped.empty()) continue;
    const auto ends = end_columns_among(row.fields);
    const auto is_known = [&](std::string_view name) {
      return names_edge_data(name) || names_row_numbers(name) || name == table.options().source ||
             name == table.options().weight;
    };
    // Between blanks, "# links from A to B" is a sentence.
    const bool is_delimited = table.dialect().separator != ' ';
    const bool strong = ends && ends->evidence != EndColumns::Evidence::weak;
    if (is_delimited ? strong || std::ranges::any_of(row.fields, is_known)
                     : ends && std::ranges::any_of(row.fields, is_known)) {
      return row.fields;
    }
  }
  return {};
}

std::size_t chosen_column(const Table& table, const ColumnNames& names, const std::string& choice) {
  for (const bool any_case : {false, true}) {
    const auto named = std::ranges::find_if(names, [&](std::string_view name) {
      return any_case ? lower_case(as_utf8(name)) == lower_case(choice) : as_utf8(name) == choice;
    });
    // A number is a position, even where pandas has called the columns 0, 1, …
    if (named != names.end() && !count_in(choice)) return static_cast<std::size_t>(named - names.begin());
  }
  const std::size_t width = std::max(table.dialect().width, names.size());
  const std::uint64_t number = count_in(choice).value_or(0);
  if (number >= 1 && number <= width) return number - 1;
  std::string known;
  for (std::size_t i = 0; i < std::min<std::size_t>(names.size(), 12); ++i) known += cited(names[i]) + ", ";
  table.source().file().refuse("there is no column {}; --source, --target and --weight take {}{}a number from 1 to {}",
                               cited(choice), known, known.empty() ? "" : "or ", width);
}

/// Cytoscape's table of edges has no columns for the ends, but a name that joins them.
std::optional<std::size_t> column_of_joined_ends(const ColumnNames& names, Rows body) {
  for (std::size_t column = 0; column < names.size(); ++column) {
    const auto joins = [&](const Row& row) { return joined_ends(row[column]).has_value(); };
    if (is_one_of(names[column], {"name", "shared name"}) && std::ranges::all_of(body, joins)) return column;
  }
  return std::nullopt;
}

/// Under "name,friend1,friend2", the numbered columns are not the ends, but hold neighbours of the first.
void refuse_wide_lists(const Table& table, const ColumnNames& names, Rows body, EndColumns ends) {
  const std::string_view stem = names[1].substr(0, names[1].find_last_not_of("0123456789") + 1);
  if (ends.source != 1 || ends.target != 2 || stem == names[1] || names_row_numbers(names[0])) return;
  const auto heads = values_of(body, 0);
  const auto has_row = [&](const Row& row) { return heads.contains(row[1]); };
  const bool goes_on = names.size() > 3 && names[3].starts_with(stem) && count_in(names[3].substr(stem.size())) &&
                       share_a_value(body, 0, 3) && stem.size() > 1;
  if (heads.size() < body.size() || 2 * std::ranges::count_if(body, has_row) <= std::ssize(body) ||
      !(goes_on || holds_words(body, 0))) {
    return;
  }
  table.place_of(body[0]).refuse(
      "the labels under {} are those under {}; give --format adjlist --header if a row is a vertex and its neighbours, "
      "or --source 2 --target 3 if it is an edge",
      cited(names[1]), cited(names[0]));
}

/// Whether labels recur in `pair`, and always stand beside the same label of `other`, as people beside their towns.
bool determines(Rows body, EndColumns pair, EndColumns other) {
  std::map<std::string_view, std::string_view> beside;
  const auto agrees = [&](std::string_view label, std::string_view value) {
    return beside.emplace(label, value).first->second == value;
  };
  const auto fits = [&](const Row& row) {
    return agrees(row[pair.source], row[other.source]) && agrees(row[pair.target], row[other.target]);
  };
  return std::ranges::all_of(body, fits) &&
         (2 * beside.size() <= 3 * body.size() || share_a_value(body, pair.source, pair.target));
}

/// "start" and "end", or "from" and "to", may say when an edge was there.
bool may_be_interval(const ColumnNames& names, Rows body, EndColumns pair) {
  const auto is_ordered = [&](const Row& row) {
    const auto start = real_number(row[pair.source]);
    return start && *start <= real_number(row[pair.target]).value_or(*start);
  };
  return is_one_of(lower_case(names[pair.source]), {"start", "from"}) &&
         (holds_dates(body, pair.source) || std::ranges::all_of(body, is_ordered));
}

/// The pair with the best names, unless its values show it to be data on the edges of another pair.
std::optional<EndColumns> named_ends(const ColumnNames& names, Layout& layout) {
  constexpr std::size_t most_rivals = 8;
  const Rows body = layout.body;
  std::vector<EndColumns> pairs = paired_columns_among(names);
  if (pairs.empty()) return std::nullopt;
  const EndColumns best = pairs[0];
  const bool interval = may_be_interval(names, body, best);
  pairs.resize(std::min(pairs.size(), most_rivals));
  const std::size_t first = names_row_numbers(names[0]) ? 1 : 0;
  const auto leads = [&](EndColumns pair) { return pair.source == first && pair.target == first + 1; };
  const bool are_leaders_named = std::ranges::any_of(pairs, leads);
  if (!are_leaders_named && best.evidence != EndColumns::Evidence::weak && first + 1 < names.size())
    pairs.push_back({first, first + 1, EndColumns::Evidence::weak});
  // "pre" and "post" may be scores.
  const bool scores = best.evidence == EndColumns::Evidence::roles && holds_whole_numbers(body, best.source);
  for (EndColumns rival : pairs) {
    const auto is_taken = [&](std::size_t column) { return column == best.source || column == best.target; };
    if (is_taken(rival.source) || is_taken(rival.target) || !look_like_ends(body, rival.source, rival.target) ||
        determines(body, best, rival)) {
      continue;
    }
    const bool earlier = rival.source < best.source;
    const std::size_t loops = count_loops(body, best.source, best.target);
    const bool groups =
        (earlier || (best.evidence == EndColumns::Evidence::weak && loops > 0)) && determines(body, rival, best);
    const bool is_plausible = !leads(rival) || are_leaders_named || holds_words(body, first);
    if (!groups && !(is_plausible && earlier && (interval || (scores && leads(rival))))) continue;
    if (loops < body.size() && !holds_dates(body, best.source) && !holds_fractions(body, best.source)) {
      layout.account.doubts.push_back(fmt::format(
          "{} and {} were read as the ends, and {} and {} as data on them; say which with --source {} --target {} or "
          "--source {} --target {}",
          cited(names[rival.source]), cited(names[rival.target]), cited(names[best.source]), cited(names[best.target]),
          rival.source + 1, rival.target + 1, best.source + 1, best.target + 1));
    }
    rival.evidence = std::min(rival.evidence, EndColumns::Evidence::qualified);  // the values vouch for it
    return rival;
  }
  return best;
}

void choose_ends(const Table& table, const ColumnNames& names, Layout& layout) {
  const ReadOptions& options = table.options();
  if (options.source.empty() != options.target.empty()) table.source().file().refuse("give both --source and --target");
  const auto ends = options.source.empty() ? named_ends(names, layout) : std::nullopt;
  const bool weak = ends && ends->evidence == EndColumns::Evidence::weak;
  const bool measures =
      weak && holds_fractions(layout.body, ends->source) && holds_fractions(layout.body, ends->target);
  layout.ends_are_named = true;
  if (!options.source.empty()) {
    layout.source = chosen_column(table, names, options.source);
    layout.target = chosen_column(table, names, options.target);
    if (layout.source == layout.target) table.source().file().refuse("--source and --target name the same column");
  } else if (ends && !measures && (!weak || ends->source + ends->target <= 3)) {
    refuse_wide_lists(table, names, layout.body, *ends);
    std::tie(layout.source, layout.target) = std::minmax(ends->source, ends->target);
  } else if (const auto joined = column_of_joined_ends(names, layout.body)) {
    layout.source = layout.target = *joined;
    layout.ends_are_joined = true;
  } else if (names.size() == 3 && names[0].empty() && names[1].empty() && !layout.body[0][0].empty()) {
    return;  // pandas' stack() leaves the two levels of its index without names
  } else if (!table.is_ours()) {
    layout.ends_are_named = false;
    choose_ends_by_values(table, names, layout);
  }
}

/// As "chrom1" and "chrom2" are, beside the positions that are the true ends.
void doubt_loops_alone(const Table& table, const ColumnNames& names, Layout& layout) {
  const Rows body = layout.body;
  if (!table.options().source.empty() || names.size() < 4 || layout.ends_are_joined ||
      count_loops(body, layout.source, layout.target) < body.size() ||
      2 * values_of(body, layout.source).size() > body.size()) {
    return;
  }
  layout.account.doubts.push_back(
      fmt::format("columns {} and {} were read as the ends, but agree in each of the first {} rows; --source and "
                  "--target choose the ends",
                  layout.source + 1, layout.target + 1, body.size()));
}

/// Where two kinds of thing are numbered apart, user 1 is not movie 1.
void weigh_two_kinds(const Table& table, const ColumnNames& names, Layout& layout) {
  if (table.options().bipartite || layout.bipartite || std::max(layout.source, layout.target) >= names.size() ||
      !holds_whole_numbers(layout.body, layout.source) || !holds_whole_numbers(layout.body, layout.target)) {
    return;
  }
  const VertexKinds kinds = kinds_named_by(names[layout.source], names[layout.target]);
  const std::string both = fmt::format("{} and {}", cited(names[layout.source]), cited(names[layout.target]));
  if (kinds == VertexKinds::two) {
    layout.two_kinds_warning = both +
                               " were read as two sets of vertices, though they share ids; say which with "
                               "--bipartite or --no-bipartite";
  } else if (kinds == VertexKinds::unknown && !lie_apart(layout.body, layout.source, layout.target)) {
    layout.account.doubts.push_back(both +
                                    " were read as one set of vertices, but may be two; say which with "
                                    "--no-bipartite or --bipartite");
  }
}

/// Such as "2", "V3" or "X3", which a program made up.
bool is_made_up_name(std::string_view name) {
  return name.empty() || count_in(name) || (count_in(name.substr(1)) && (name[0] == 'V' || name[0] == 'X'));
}

std::optional<std::size_t> column_named_weight(const Table& table, const ColumnNames& names, const Layout& layout) {
  std::vector<std::size_t> best;
  int best_standing = 1;
  for (std::size_t column = 0; column < names.size(); ++column) {
    const int standing = standing_as_weight(names[column], table.options());
    if (column == layout.source || column == layout.target || standing < best_standing) continue;
    if (standing > best_standing) best.clear();
    best_standing = standing;
    best.push_back(column);
  }
  if (best.size() > 1 && table.options().wants_weights()) {
    table.source().file().refuse("the weight may be {} or {}; choose with --weight", cited(names[best[0]]),
                                 cited(names[best[1]]));
  }
  return best.empty() ? std::nullopt : std::optional(best[0]);
}

/// A melted matrix pairs each label of one end with most of the other's, and a column says which pairs are edges.
bool marks_the_edges(const Layout& layout, std::size_t column) {
  const Rows body = layout.body;
  const auto is_zero = [&](const Row& row) { return numeric_value(row[column]) == 0; };
  return body.size() >= 6 && std::ranges::any_of(body, is_zero) && !rises(body, column) &&
         2 * body.size() >= values_of(body, layout.source).size() * values_of(body, layout.target).size();
}

void doubt_yes_and_no(const ColumnNames& names, std::size_t column, Layout& layout) {
  std::set<std::string> answers;
  for (const std::string_view value : values_of(layout.body, column)) answers.insert(lower_case(value));
  if (answers != std::set<std::string>{"no", "yes"} && answers != std::set<std::string>{"n", "y"}) return;
  layout.account.doubts.push_back(
      fmt::format("every row was read as an edge, whatever {} says; if only some are edges, delete the others",
                  cited(names[column])));
}

/// The column that is named so, or the one after the ends, or the only other one of numbers.
void choose_weight(const Table& table, const ColumnNames& names, Layout& layout) {
  const ReadOptions& options = table.options();
  const std::size_t next = std::max(layout.source, layout.target) + 1;
  const auto has_attributes = [&](const Row& row) { return row[next].starts_with('{'); };
  if (std::ranges::any_of(layout.body, has_attributes)) {
    layout.weight = next;
    return;
  }
  if (!options.weight.empty()) {
    layout.weight = chosen_column(table, names, options.weight);
    if (layout.weight == layout.source || layout.weight == layout.target) {
      table.source().file().refuse("--weight names a column of vertices");
    }
  } else {
    layout.weight = column_named_weight(table, names, layout);
  }
  layout.zero_may_mean_no_edge = layout.weight.has_value();
  if (!layout.weight && (next >= names.size() || is_made_up_name(names[next])) && holds_weights(layout.body, next)) {
    layout.weight = next;
    layout.zero_may_mean_no_edge = !rises(layout.body, next);  // times do, and often from 0
  }
  if (!layout.weight && next + 1 == names.size() && !names_edge_data(names[next]) && !names_row_numbers(names[next]) &&
      lower_case(names[next]) != "id") {
    if (holds_weights(layout.body, next)) {
      layout.zero_may_mean_no_edge = marks_the_edges(layout, next);
      if (layout.zero_may_mean_no_edge || options.wants_weights()) layout.weight = next;
    } else {
      doubt_yes_and_no(names, next, layout);
    }
  }
  if (!layout.weight) return;
  const bool named = *layout.weight < names.size() && !is_made_up_name(names[*layout.weight]);
  if (named || !options.weight.empty()) layout.weight_name = as_utf8(named ? names[*layout.weight] : options.weight);
}

void describe(const Table& table, const ColumnNames& names, Layout& layout) {
  Account& account = layout.account;
  const auto name_of = [&](std::size_t column) {
    return column < names.size() && !names[column].empty() ? cited(names[column]) : std::to_string(column + 1);
  };
  std::size_t width = 0;
  for (const Row& row : layout.body) width = std::max(width, row.fields.size());
  std::size_t others = 0;
  for (std::size_t column = 0; column < width; ++column) {
    const auto has_content = [&](const Row& row) { return !row[column].empty() && row[column] != "{}"; };
    if (column == layout.source || column == layout.target || std::ranges::none_of(layout.body, has_content)) continue;
    const auto lacks_weight = [&](const Row& row) { return row[column].find("'weight'") == std::string_view::npos; };
    if (column == 0 && (names.empty() || names_row_numbers(names[0])) && counts_rows(layout.body, 0, true)) {
      account.dropped.emplace_back("an index column");
    } else if (column == layout.weight &&
               (!layout.body.back()[column].starts_with('{') || !std::ranges::all_of(layout.body, lacks_weight))) {
      account.weighted = true;
    } else {
      ++others;
    }
  }
  if (others > 0) account.dropped.push_back(counted(others, "other column"));
  if (layout.ends_are_joined) {
    account.remarks.push_back(fmt::format("edges are named in column {}", name_of(layout.source)));
  } else if (table.dialect().width > 2 && (!names.empty() || layout.source != 0 || layout.target != 1)) {
    account.remarks.push_back(
        fmt::format("edges are columns {} and {}", name_of(layout.source), name_of(layout.target)));
  }
  if (layout.weight && table.options().wants_weights()) {
    account.remarks.push_back(fmt::format("weights are column {}", name_of(*layout.weight)));
  }
}

}  // namespace

void choose_columns(const Table& table, Layout& layout) {
  const ColumnNames names = column_names(table, layout);
  choose_ends(table, names, layout);
  doubt_loops_alone(table, names, layout);
  weigh_two_kinds(table, names, layout);
  choose_weight(table, names, layout);
  describe(table, names, layout);
}

}  // namespace dhom::detail::formats
