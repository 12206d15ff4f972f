// Chooses the columns of the ends and of the weight, by their names, and accounts for the others.
#include <algorithm>
#include <map>
#include <set>

#include "formats/infer/names.hpp"
#include "formats/infer/rules.hpp"
#include "support/escape.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {
namespace {

/// Under a header that is one name short, the column without a name is the first or the last.
bool has_row_names(const Inference& guess) {
  const Profiles& columns = guess.columns;
  if (columns[0].values.size() != guess.body.size()) return false;
  if (guess.header->indented && !guess.body[0].indented) return true;
  if (columns[2].has_words) return columns.shared(1, 2) > 0 && columns.shared(0, 1) == 0;
  return counts_rows(guess.body, 0, true) && columns[2].is_whole && !columns.is_path(0, 1);
}

/// From the header, or from a comment right above the rows, as numpy.savetxt writes one.
ColumnNames column_names(const Inference& guess) {
  const Table& table = guess.table;
  const std::size_t width = table.dialect().width;
  if (guess.header != nullptr) {
    ColumnNames names = guess.header->fields;
    // R, and pandas between spaces, write no name above the row names.
    const bool numbered = names[0] == "0" && guess.header->indented;
    if (names.size() + 1 == width && names.size() >= 2 &&
        (numbered || (!real_number(names[0]) && has_row_names(guess)))) {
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
                       Profiles(body).shared(0, 3) > 0 && stem.size() > 1;
  if (heads.size() < body.size() || 2 * std::ranges::count_if(body, has_row) <= std::ssize(body) ||
      !(goes_on || profile_of(body, 0).has_words)) {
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
         (2 * beside.size() <= 3 * body.size() || Profiles(body).shared(pair.source, pair.target) > 0);
}

/// "start" and "end", or "from" and "to", may say when an edge was there.
bool may_be_interval(const Inference& guess, EndColumns pair) {
  const ColumnNames& names = guess.names;
  const Rows body = guess.body;
  const auto is_ordered = [&](const Row& row) {
    const auto start = real_number(row[pair.source]);
    return start && *start <= real_number(row[pair.target]).value_or(*start);
  };
  return is_one_of(lower_case(names[pair.source]), {"start", "from"}) &&
         (guess.columns[pair.source].is_dates || std::ranges::all_of(body, is_ordered));
}

/// The pair with the best names, unless its values show it to be data on the edges of another pair.
std::optional<EndColumns> named_ends(const ColumnNames& names, Inference& guess) {
  constexpr std::size_t most_rivals = 8;
  const Rows body = guess.body;
  std::vector<EndColumns> pairs = paired_columns_among(names);
  if (pairs.empty()) return std::nullopt;
  const EndColumns best = pairs[0];
  const bool interval = may_be_interval(guess, best);
  pairs.resize(std::min(pairs.size(), most_rivals));
  const std::size_t first = names_row_numbers(names[0]) ? 1 : 0;
  const auto leads = [&](EndColumns pair) { return pair.source == first && pair.target == first + 1; };
  const bool are_leaders_named = std::ranges::any_of(pairs, leads);
  if (!are_leaders_named && best.evidence != EndColumns::Evidence::weak && first + 1 < names.size())
    pairs.push_back({first, first + 1, EndColumns::Evidence::weak});
  // "pre" and "post" may be scores.
  const bool scores = best.evidence == EndColumns::Evidence::roles && guess.columns[best.source].is_whole;
  for (EndColumns rival : pairs) {
    const auto is_taken = [&](std::size_t column) { return column == best.source || column == best.target; };
    if (is_taken(rival.source) || is_taken(rival.target) || !guess.columns.look_like_ends(rival.source, rival.target) ||
        determines(body, best, rival)) {
      continue;
    }
    const bool earlier = rival.source < best.source;
    const std::size_t loops = guess.columns.loops(best.source, best.target);
    const bool groups =
        (earlier || (best.evidence == EndColumns::Evidence::weak && loops > 0)) && determines(body, rival, best);
    const bool is_plausible = !leads(rival) || are_leaders_named || guess.columns[first].has_words;
    if (!groups && !(is_plausible && earlier && (interval || (scores && leads(rival))))) continue;
    if (loops < body.size() && !guess.columns[best.source].is_dates && !guess.columns[best.source].has_fractions) {
      guess.account.doubts.emplace_back(fmt::format(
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

std::optional<std::size_t> column_named_weight(const Inference& guess) {
  const ColumnNames& names = guess.names;
  const Table& table = guess.table;
  std::vector<std::size_t> best;
  int best_standing = 1;
  for (std::size_t column = 0; column < names.size(); ++column) {
    const int standing = standing_as_weight(names[column], table.options());
    if (column == guess.source || column == guess.target || standing < best_standing) continue;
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
bool marks_the_edges(const Inference& guess, std::size_t column) {
  const Rows body = guess.body;
  const auto is_zero = [&](const Row& row) { return numeric_value(row[column]) == 0; };
  return body.size() >= 6 && std::ranges::any_of(body, is_zero) && !guess.columns[column].rises &&
         2 * body.size() >= values_of(body, guess.source).size() * values_of(body, guess.target).size();
}

void doubt_yes_and_no(const ColumnNames& names, std::size_t column, Inference& guess) {
  std::set<std::string> answers;
  for (const std::string_view value : values_of(guess.body, column)) answers.insert(lower_case(value));
  const std::string no = answers.contains("false") ? "False" : "no";
  const auto are = [&](const char* one, const char* other) { return answers == std::set<std::string>{one, other}; };
  if (!guess.options.source.empty() || !(are("no", "yes") || are("n", "y") || are("false", "true"))) return;
  guess.doubt(fmt::format("every row was read as an edge, whatever {} says; if {} means none, delete those rows",
                          cited(names[column]), no));
}

}  // namespace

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

void names_of_columns(Inference& guess) { guess.names = column_names(guess); }

void ends_as_told(Inference& guess) {
  const ReadOptions& options = guess.options;
  if (options.source.empty() != options.target.empty()) guess.file().refuse("give both --source and --target");
  if (options.source.empty()) return;
  guess.set_ends(chosen_column(guess.table, guess.names, options.source),
                 chosen_column(guess.table, guess.names, options.target));
  if (guess.source == guess.target) guess.file().refuse("--source and --target name the same column");
}

void ends_by_names(Inference& guess) {
  const auto ends = named_ends(guess.names, guess);
  if (!ends) return;
  const bool measures = guess.columns[ends->source].has_fractions && guess.columns[ends->target].has_fractions;
  if (ends->evidence == EndColumns::Evidence::weak && (measures || ends->source + ends->target > 3)) return;
  refuse_wide_lists(guess.table, guess.names, guess.body, *ends);
  guess.set_ends(std::min(ends->source, ends->target), std::max(ends->source, ends->target));
}

void ends_in_one_name(Inference& guess) {
  const auto joined = column_of_joined_ends(guess.names, guess.body);
  guess.ends_are_joined = joined.has_value();
  if (joined) guess.set_ends(*joined, *joined);
}

/// pandas' stack() leaves the two levels of its index without names, and our own lists have no header.
void ends_without_names(Inference& guess) {
  const ColumnNames& names = guess.names;
  if (guess.table.is_ours() || (names.size() == 3 && names[0].empty() && names[1].empty() && !guess.body[0][0].empty()))
    guess.set_ends(0, 1);
}

/// As "chrom1" and "chrom2" are, beside the positions that are the true ends.
void loops_alone(Inference& guess) {
  const ColumnNames& names = guess.names;
  const Rows body = guess.body;
  if (!guess.options.source.empty() || names.size() < 4 || guess.ends_are_joined ||
      guess.columns.loops(guess.source, guess.target) < body.size() ||
      2 * values_of(body, guess.source).size() > body.size()) {
    return;
  }
  guess.account.doubts.emplace_back(
      fmt::format("columns {} and {} were read as the ends, but agree in each of the first {} rows; --source and "
                  "--target choose the ends",
                  guess.source + 1, guess.target + 1, body.size()));
}

/// Where two kinds of thing are numbered apart, user 1 is not movie 1.
void two_kinds_of_vertex(Inference& guess) {
  const ColumnNames& names = guess.names;
  if (guess.options.bipartite || guess.bipartite || std::max(guess.source, guess.target) >= names.size() ||
      !guess.columns[guess.source].is_whole || !guess.columns[guess.target].is_whole) {
    return;
  }
  const VertexKinds kinds = kinds_named_by(names[guess.source], names[guess.target]);
  const std::string both = fmt::format("{} and {}", cited(names[guess.source]), cited(names[guess.target]));
  if (kinds == VertexKinds::two) {
    guess.two_kinds_warning = both +
                              " were read as two sets of vertices, though they share ids; say which with "
                              "--bipartite or --no-bipartite";
  } else if (kinds == VertexKinds::unknown && guess.columns[guess.source].most >= guess.columns[guess.target].least &&
             guess.columns[guess.target].most >= guess.columns[guess.source].least) {
    guess.account.doubts.emplace_back(both +
                                      " were read as one set of vertices, but may be two; say which with "
                                      "--no-bipartite or --bipartite");
  }
}

void weight_by_name(Inference& guess) {
  const std::size_t next = std::max(guess.source, guess.target) + 1;
  if (std::ranges::any_of(guess.body, [&](const Row& row) { return row[next].starts_with('{'); })) {
    guess.weight = next;
  } else {
    guess.weight = guess.options.weight.empty() ? column_named_weight(guess)
                                                : chosen_column(guess.table, guess.names, guess.options.weight);
    guess.zero_may_mean_no_edge = guess.weight.has_value();
  }
  if (guess.weight == guess.source || guess.weight == guess.target)
    guess.file().refuse("--weight names a column of vertices");
  guess.is_settled = guess.weight.has_value();
}

void weight_after_the_ends(Inference& guess) {
  const std::size_t next = std::max(guess.source, guess.target) + 1;
  const Profile& column = guess.columns[next];
  if ((next < guess.names.size() && !is_made_up_name(guess.names[next])) || !(column.is_numbers || column.is_dates))
    return;
  guess.weight = next;
  guess.zero_may_mean_no_edge = !column.rises && !column.is_dates;  // times rise, and often from 0
  guess.is_settled = true;
}

void column_that_marks_the_edges(Inference& guess) {
  const std::size_t next = std::max(guess.source, guess.target) + 1;
  if (next + 1 != guess.names.size() || names_edge_data(guess.names[next]) || names_ids(guess.names[next])) return;
  if (!guess.columns[next].is_numbers || !marks_the_edges(guess, next))
    return guess.options.wants_weights() && guess.columns[next].is_numbers ? void()
                                                                           : doubt_yes_and_no(guess.names, next, guess);
  guess.weight = next;
  guess.zero_may_mean_no_edge = guess.is_settled = true;
}

/// A multigraph's frame has a key beside its ends.
void only_other_numbers(Inference& guess) {
  if (!guess.options.wants_weights()) return;
  std::vector<std::size_t> others;
  for (std::size_t column = 0; column < std::min<std::size_t>(guess.names.size(), 64); ++column) {
    const std::string_view name = guess.names[column];
    if (column == guess.source || column == guess.target || names_ids(name) || names_row_numbers(name) ||
        name == "key" || names_classes(name) || name == "type")
      continue;
    if (guess.columns[column].is_numbers || guess.columns[column].is_dates) others.push_back(column);
  }
  guess.is_settled = others.size() == 1;
  if (guess.is_settled) guess.weight = others[0];
}

}  // namespace dhom::detail::formats
