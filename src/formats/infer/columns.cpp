// Chooses the columns of the ends and of the weight, by their names.
#include "formats/infer/rules.hpp"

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

/// Under "name,friend1,friend2", the numbered columns are not the ends, but hold neighbours of the first.
void refuse_wide_lists(const Inference& guess, EndColumns ends) {
  const Fields& names = guess.names;
  const Rows body = guess.body;
  const std::string_view stem = names[1].substr(0, names[1].find_last_not_of("0123456789") + 1);
  if (ends.source != 1 || ends.target != 2 || stem == names[1] || names_row_numbers(names[0])) return;
  const auto heads = values_of(body, 0);
  const auto has_row = [&](const Row& row) { return heads.contains(row[1]); };
  const bool goes_on = names.size() > 3 && names[3].starts_with(stem) && count_in(names[3].substr(stem.size())) &&
                       guess.columns.shared(0, 3) > 0 && stem.size() > 1;
  if (heads.size() < body.size() || !most_of(body, has_row) || !(goes_on || guess.columns[0].has_words)) return;
  guess.table.refuse(body[0],
                     "the labels under {} are those under {}; give --format adjlist --header if a row is a vertex and "
                     "its neighbours, or --source 2 --target 3 if it is an edge",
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
  return all_of(body, fits) &&
         (2 * beside.size() <= 3 * body.size() || Profiles(body).shared(pair.source, pair.target) > 0);
}

/// "start" and "end", or "from" and "to", may say when an edge was there.
bool may_be_interval(const Inference& guess, EndColumns pair) {
  const auto is_ordered = [&](const Row& row) {
    const auto start = real_number(row[pair.source]);
    return start && *start <= real_number(row[pair.target]).value_or(*start);
  };
  return is_one_of(lower_case(guess.names[pair.source]), {"start", "from"}) &&
         (guess.columns[pair.source].is_dates || all_of(guess.body, is_ordered));
}

/// The pair with the best names, unless its values show it to be data on the edges of another pair.
std::optional<EndColumns> named_ends(Inference& guess) {
  const Fields& names = guess.names;
  constexpr std::size_t most_rivals = 8;
  const Rows body = guess.body;
  std::vector<EndColumns> pairs = paired_columns_among(names);
  if (pairs.empty()) return std::nullopt;
  const EndColumns best = pairs[0];
  const bool interval = may_be_interval(guess, best);
  pairs.resize(std::min(pairs.size(), most_rivals));
  const std::size_t first = names_row_numbers(names[0]) ? 1 : 0;
  const auto leads = [&](EndColumns pair) { return pair.source == first && pair.target == first + 1; };
  const bool are_leaders_named = any_of(pairs, leads);
  if (!are_leaders_named && !best.is_weak() && first + 1 < names.size())
    pairs.push_back({first, first + 1, Evidence::weak});
  // "pre" and "post" may be scores.
  const bool scores = best.evidence == Evidence::roles && guess.columns[best.source].is_whole;
  for (EndColumns rival : pairs) {
    const auto is_taken = [&](std::size_t column) { return column == best.source || column == best.target; };
    if (is_taken(rival.source) || is_taken(rival.target) || !guess.columns.look_like_ends(rival.source, rival.target) ||
        determines(body, best, rival)) {
      continue;
    }
    const bool earlier = rival.source < best.source;
    const std::size_t loops = guess.columns.loops(best.source, best.target);
    const bool groups = (earlier || (best.is_weak() && loops > 0)) && determines(body, rival, best);
    const bool is_plausible = !leads(rival) || are_leaders_named || guess.columns[first].has_words;
    if (!groups && !(is_plausible && earlier && (interval || (scores && leads(rival))))) continue;
    if (loops < body.size() && !guess.columns[best.source].is_dates && !guess.columns[best.source].has_fractions) {
      guess.doubt(
          "{} and {} were read as the ends, and {} and {} as data on them; say which with --source {} --target {} or "
          "--source {} --target {}",
          cited(names[rival.source]), cited(names[rival.target]), cited(names[best.source]), cited(names[best.target]),
          rival.source + 1, rival.target + 1, best.source + 1, best.target + 1);
    }
    rival.evidence = std::min(rival.evidence, Evidence::qualified);  // the values vouch for it
    return rival;
  }
  return best;
}

std::size_t column_after_the_ends(const Inference& guess) { return std::max(guess.source, guess.target) + 1; }

void set_weight(Inference& guess, std::size_t column, bool zero_may_mean_no_edge) {
  if (guess.is_end(column)) guess.refuse("--weight names a column of vertices");
  guess.weight = column;
  guess.zero_may_mean_no_edge = zero_may_mean_no_edge;
  guess.is_settled = true;
}

}  // namespace

std::size_t chosen_column(const Inference& guess, const std::string& choice) {
  const Fields& names = guess.names;
  // A number is a position, even where pandas has called the columns 0, 1, …
  for (const bool any_case : {false, true}) {
    for (std::size_t column = 0; column < names.size() && !is_count(choice); ++column) {
      if (any_case ? lower_case(as_utf8(names[column])) == lower_case(choice) : as_utf8(names[column]) == choice)
        return column;
    }
  }
  const std::size_t width = std::max(guess.width, names.size());
  const std::uint64_t number = count_in(choice).value_or(0);
  if (number >= 1 && number <= width) return number - 1;
  std::string known;
  for (std::size_t i = 0; i < std::min<std::size_t>(names.size(), 12); ++i) known += cited(names[i]) + ", ";
  guess.refuse("there is no column {}; --source, --target and --weight take {}{}a number from 1 to {}", cited(choice),
               known, known.empty() ? "" : "or ", width);
}

/// From the header, or from a comment right above the rows, as numpy.savetxt writes one.
void names_of_columns(Inference& guess) {
  Fields& names = guess.names;
  if (guess.header != nullptr) {
    names = guess.header->fields;
    // R, and pandas between spaces, write no name above the row names.
    const bool numbered = names[0] == "0" && guess.header->indented;
    if (names.size() + 1 == guess.width && names.size() >= 2 &&
        (numbered || (!is_number(names[0]) && has_row_names(guess))))
      names.insert(names.begin(), "");
    return;
  }
  const auto is_known = [&](std::string_view name) {
    return names_edge_data(name) || names_row_numbers(name) || name == guess.options.source ||
           name == guess.options.weight;
  };
  // Comments may follow the names, or rule them off. Between blanks, "# links from A to B" is a sentence.
  const Fields& comments = guess.table.preamble();
  for (std::size_t back = 1; back <= std::min<std::size_t>(comments.size(), 3) && names.empty(); ++back) {
    const Row row = split_line(comments[comments.size() - back], guess.table.dialect().separator);
    if (row.fields.size() != guess.width || !row.unescaped.empty()) continue;
    if (any_of(row.fields, is_known) ? !guess.by_blanks || end_columns_among(row.fields)
                                     : !guess.by_blanks && name_the_ends(row.fields))
      names = row.fields;
  }
}

void ends_as_told(Inference& guess) {
  const ReadOptions& options = guess.options;
  if (options.source.empty() != options.target.empty()) guess.refuse("give both --source and --target");
  if (options.source.empty()) return;
  guess.set_ends(chosen_column(guess, options.source), chosen_column(guess, options.target));
  if (guess.source == guess.target) guess.refuse("--source and --target name the same column");
}

void ends_by_names(Inference& guess) {
  const auto ends = named_ends(guess);
  if (!ends) return;
  const bool measures = guess.columns[ends->source].has_fractions && guess.columns[ends->target].has_fractions;
  if (ends->is_weak() && (measures || ends->source + ends->target > 3)) return;
  refuse_wide_lists(guess, *ends);
  guess.set_ends(std::min(ends->source, ends->target), std::max(ends->source, ends->target));
}

/// Cytoscape's table of edges has no columns for the ends, but a name that joins them.
void ends_in_one_name(Inference& guess) {
  for (std::size_t column = 0; column < guess.names.size(); ++column) {
    const auto joins = [&](const Row& row) { return joined_ends(row[column]).has_value(); };
    guess.ends_are_joined = is_one_of(guess.names[column], {"name", "shared name"}) && all_of(guess.body, joins);
    if (guess.ends_are_joined) return guess.set_ends(column, column);
  }
}

/// pandas' stack() leaves the two levels of its index without names, and our own lists have no header.
void ends_without_names(Inference& guess) {
  const Fields& names = guess.names;
  if (guess.table.is_ours() || (names.size() == 3 && names[0].empty() && names[1].empty() && !guess.body[0][0].empty()))
    guess.set_ends(0, 1);
}

/// As "chrom1" and "chrom2" are, beside the positions that are the true ends.
void loops_alone(Inference& guess) {
  const std::size_t rows = guess.body.size();
  if (guess.options.source.empty() && guess.names.size() >= 4 && !guess.ends_are_joined &&
      guess.columns.loops(guess.source, guess.target) == rows && 2 * guess.columns.variety(guess.source) <= rows)
    guess.doubt(
        "columns {} and {} were read as the ends, but agree in each of the first {} rows; --source and --target choose "
        "the ends",
        guess.source + 1, guess.target + 1, rows);
}

/// Where two kinds of thing are numbered apart, user 1 is not movie 1.
void two_kinds_of_vertex(Inference& guess) {
  if (guess.options.bipartite || guess.bipartite || column_after_the_ends(guess) > guess.names.size()) return;
  const Profile& one = guess.columns[guess.source];
  const Profile& other = guess.columns[guess.target];
  if (!one.is_whole || !other.is_whole) return;
  const VertexKinds kinds = kinds_named_by(guess.names[guess.source], guess.names[guess.target]);
  const std::string both =
      fmt::format("{} and {} were read as", cited(guess.names[guess.source]), cited(guess.names[guess.target]));
  if (kinds == VertexKinds::two)
    guess.two_kinds_warning =
        both + " two sets of vertices, though they share ids; say which with --bipartite or --no-bipartite";
  if (kinds == VertexKinds::unknown && one.most >= other.least && other.most >= one.least)
    guess.doubt("{} one set of vertices, but may be two; say which with --no-bipartite or --bipartite", both);
}

void weight_by_name(Inference& guess) {
  const std::size_t next = column_after_the_ends(guess);
  if (any_of(guess.body, [&](const Row& row) { return row[next].starts_with('{'); }))
    return set_weight(guess, next, false);
  if (!guess.options.weight.empty()) return set_weight(guess, chosen_column(guess, guess.options.weight), true);
  std::map<int, std::vector<std::size_t>> by_standing;
  for (std::size_t column = 0; column < guess.names.size(); ++column) {
    if (!guess.is_end(column)) by_standing[standing_as_weight(guess.names[column], guess.options)].push_back(column);
  }
  if (by_standing.empty() || by_standing.rbegin()->first == 0) return;
  const std::vector<std::size_t>& best = by_standing.rbegin()->second;
  if (best.size() > 1 && guess.options.wants_weights())
    guess.refuse("the weight may be {} or {}; choose with --weight", cited(guess.names[best[0]]),
                 cited(guess.names[best[1]]));
  set_weight(guess, best[0], true);
}

void weight_after_the_ends(Inference& guess) {
  const std::size_t next = column_after_the_ends(guess);
  const Profile& column = guess.columns[next];
  // Times rise, and often from 0.
  if (is_made_up_name(guess.name_of(next)) && (column.is_numbers || column.is_dates))
    set_weight(guess, next, !column.rises && !column.is_dates);
}

/// A melted matrix pairs each label of one end with most of the other's, and a column says which pairs are edges.
void column_that_marks_the_edges(Inference& guess) {
  const std::size_t next = column_after_the_ends(guess);
  if (next + 1 != guess.names.size() || names_edge_data(guess.names[next]) || names_ids(guess.names[next])) return;
  const Profile& column = guess.columns[next];
  const std::size_t pairs = guess.columns.variety(guess.source) * guess.columns.variety(guess.target);
  const bool is_melted = guess.body.size() >= 6 && 2 * guess.body.size() >= pairs;
  if (is_melted && column.is_numbers && !column.rises &&
      any_of(column.values, [](std::string_view value) { return numeric_value(value) == 0; }))
    return set_weight(guess, next, true);
  if (!guess.options.source.empty() || (guess.options.wants_weights() && column.is_numbers)) return;
  std::set<std::string> answers;
  for (const std::string_view value : column.values) answers.insert(lower_case(value));
  if (answers.size() == 2 && is_one_of(*answers.begin() + ' ' + *answers.rbegin(), {"no yes", "n y", "false true"}))
    guess.doubt(
        "every row was read as an edge, whatever {} says; if {} means none, delete those rows, and if not, --source {} "
        "--target {} says so",
        cited(guess.names[next]), answers.contains("false") ? "False" : "no", guess.source + 1, guess.target + 1);
}

/// A multigraph's frame has a key beside its ends.
void only_other_numbers(Inference& guess) {
  if (!guess.options.wants_weights()) return;
  std::vector<std::size_t> others;
  for (std::size_t column = 0; column < std::min<std::size_t>(guess.names.size(), 64); ++column) {
    const std::string_view name = guess.names[column];
    if (guess.is_end(column) || names_ids(name) || names_row_numbers(name) || names_classes(name) ||
        is_one_of(name, {"key", "type"}))
      continue;
    if (guess.columns[column].is_numbers || guess.columns[column].is_dates) others.push_back(column);
  }
  if (others.size() == 1) set_weight(guess, others[0], false);
}

}  // namespace dhom::detail::formats
