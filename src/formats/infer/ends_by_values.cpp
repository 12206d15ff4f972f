// Where no name tells the ends, they are the first two columns, unless a rule here finds evidence against that.
// The evidence is that the two ends of an edge are drawn from one set of labels, and that other columns are not.
#include <algorithm>
#include <functional>
#include <tuple>

#include "formats/infer/names.hpp"
#include "formats/infer/rules.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {
namespace {

/// Names such as u and v prove little far to the right, unless their values fit better than those of the first two.
std::optional<std::pair<std::size_t, std::size_t>> later_named_pair(const Candidates& ends) {
  if (ends.columns[1] >= ends.names.size() || ends.options.format == "edgelist" ||
      ends.options.bipartite.value_or(false) ||
      kinds_named_by(ends.names[ends.columns[0]], ends.names[ends.columns[1]]) == VertexKinds::two) {
    return std::nullopt;
  }
  const auto position = [&](std::size_t column) {
    return static_cast<std::size_t>(std::ranges::find(ends.columns, column) - ends.columns.begin());
  };
  for (const EndColumns& pair : paired_columns_among(ends.names)) {
    const std::size_t at = position(std::min(pair.source, pair.target));
    const std::size_t other = position(std::max(pair.source, pair.target));
    if (at >= other || other < 2 || other == ends.columns.size() || !ends.could_be_ends(at, other)) continue;
    if (10 * ends.loops(at, other) > ends.body.size()) continue;  // two attributes with few values agree by chance
    if (ends.could_be_ends(0, 1) && 2 * ends.overlap(0, 1) >= ends.overlap(at, other)) break;
    return std::pair(at, other);
  }
  return std::nullopt;
}

bool may_be_ends_beside_index(const Candidates& ends) {
  const bool times = ends.profile(2).least > 100 * ends.profile(1).most + 1e6;
  return ends.whole(1) && ends.whole(2) && ends.variety(2) > 1 && !times &&
         !ends.profiles.is_path(ends.columns[0], ends.columns[1]);
}

/// Whether the first column's numbers can be ids of the same vertices as the second's.
bool first_fits_second(const Candidates& ends) {
  const Profile& first = ends.profile(0);
  const Profile& second = ends.profile(1);
  const auto is_dense = [](std::size_t count, double least, double most) {
    return 2.0 * static_cast<double>(count) > most - least;
  };
  if (ends.variety(0) == ends.body.size() && ends.body.size() >= 8 &&
      first.most > 1.3 * std::max(second.most, ends.profile(2).most))
    return false;
  // The top of a sorted list has only its first few vertices in the first column.
  return ends.common_range(0, 1) >= 0.5 ||
         (is_dense(ends.variety(0), first.least, first.most) && first.most <= second.most) ||
         (4 * ends.shared(0, 1) >= std::min(ends.variety(0), ends.variety(1)) && first.most <= 2 * second.most) ||
         is_dense(ends.variety(0) + ends.variety(1), std::min(first.least, second.least),
                  std::max(first.most, second.most));
}

}  // namespace

/// Any two words make an edge, but some text is plainly something else.
void other_text(Candidates& ends) {
  const Table& table = ends.table;
  const Rows body = ends.guess.body;
  if (table.dialect().separator != ' ' || !table.options().format.empty()) return;
  const Place place = table.place_of(body[0]);
  if (std::ranges::all_of(body, [](const Row& row) { return row[0].ends_with(':'); })) {
    place.refuse("every line starts with a label and a colon; if its neighbours follow, give --format adjlist");
  }
  const auto is_triple = [](const Row& row) { return row[1].starts_with('<') && row.fields.back() == "."; };
  if (std::ranges::all_of(body, is_triple))
    place.refuse("these are RDF triples; give --source 1 --target 3 to join each subject to its object");
  const auto is_phrase = [](const Row& row) {
    const auto is_word = [](std::string_view field) {
      return std::ranges::none_of(field, is_digit) && !field.starts_with('{');
    };
    return row.fields.size() > 2 && std::ranges::all_of(std::span(row.fields).first(3), is_word);
  };
  const auto is_uneven = [&](const Row& row) { return row.fields.size() != body[0].fields.size(); };
  if (2 * std::ranges::count_if(body, is_phrase) <= std::ssize(body) ||
      (body.size() > 1 && std::ranges::none_of(body, is_uneven))) {
    return;
  }
  const bool typed_links = body.size() > 2 && 2 * values_of(body, 1).size() < body.size() &&
                           ends.guess.columns.shared(0, 1) == 0 && ends.guess.columns.shared(0, 2) > 0;
  if (typed_links) place.refuse("if each line is a vertex, a kind of link and its targets, give --format sif");
  place.refuse("this reads like prose; if it lists edges, quote labels that hold spaces, or put tabs between them");
}

/// Columns that are empty, or are called or written like indices, weights or times, hold no vertices.
void data_columns(Candidates& ends) {
  std::vector<std::size_t>& columns = ends.columns;
  const Profiles& profiles = ends.guess.columns;
  for (std::size_t column = 0; column < std::min<std::size_t>(ends.table.dialect().width, 64); ++column) {
    if (std::ranges::any_of(ends.guess.body, [&](const Row& row) { return !row[column].empty(); }))
      columns.push_back(column);
  }
  const bool pandas_index = !ends.names.empty() && ends.names[0].empty() && columns.size() == 2 && columns[0] == 0;
  if (pandas_index && counts_rows(ends.guess.body, 0))
    ends.guess.file().refuse("it has only one column beside its index");
  for (std::size_t i = 0; i < columns.size() && columns.size() > 2;) {
    const bool named = columns[i] < ends.names.size();
    if ((named && (names_row_numbers(ends.names[columns[i]]) || names_edge_data(ends.names[columns[i]]))) ||
        (is_date_or_time(ends.guess.body[0][columns[i]]) && profiles[columns[i]].is_dates &&
         profiles.shared(columns[0], columns[1]) == 0)) {
      columns.erase(columns.begin() + static_cast<std::ptrdiff_t>(i));
    } else {
      ++i;
    }
  }
  ends.is_settled = columns.size() < 2;
}

/// The rules after this one only raise doubts, which an option has answered.
void first_two_columns(Candidates& ends) {
  std::tie(ends.guess.source, ends.guess.target) = std::pair(ends.columns[0], ends.columns[1]);
  ends.is_settled = ends.options.format == "edgelist" || ends.guess.bipartite;
}

/// The two columns of a star or a tree share few labels too, but they do not repeat their pairs.
void later_names(Candidates& ends) {
  const auto pair = later_named_pair(ends);
  if (!pair) return;
  const auto [at, other] = *pair;
  const std::string evidence = fmt::format("{} and {} have the names and the values of two ends",
                                           cited(ends.names[ends.columns[at]]), cited(ends.names[ends.columns[other]]));
  const bool are_plain = is_one_of(lower_case(ends.names[ends.columns[at]]), {"u", "i"});  // as data seldom are
  if (at < 2 || are_plain || 4 * ends.defects(0, 1) > ends.body.size() + 4 * ends.defects(at, other))
    ends.refuse(evidence, at, other);
  ends.doubt(evidence, at, other);
}

/// As in "1. a - b".
void item_numbers(Candidates& ends) {
  const auto is_item = [&](const Row& row) {
    const std::string_view number = row[ends.columns[0]];
    return count_in(number.substr(0, number.find_last_not_of(".):") + 1)) && is_arrow(row[ends.columns[2]]);
  };
  const bool marked = !count_in(ends.body[0][ends.columns[0]]);
  if (ends.variety(0) == ends.body.size() && std::ranges::all_of(ends.body, is_item) &&
      (marked || ends.body[0][ends.columns[2]] != "-"))
    ends.columns.erase(ends.columns.begin());
}

void arrow_between(Candidates& ends) {
  const auto& middle = ends.profile(1).values;
  if (!std::ranges::all_of(middle, is_arrow)) return;
  const auto goes_on = [&](const Row& row) {
    return row[ends.columns[2]].ends_with(',') || row[ends.columns[2]].ends_with(';');
  };
  if (std::ranges::any_of(ends.body, goes_on) ||
      (ends.columns.size() > 3 && ends.shared(0, 3) + ends.shared(1, 3) > 0 && ends.words(3))) {
    ends.table.place_of(ends.body[0]).refuse("an arrow must have one label on each side; write one edge on each line");
  }
  ends.columns.erase(ends.columns.begin() + 1);
}

/// An index has a new value in every row.
void rising_index(Candidates& ends) {
  const bool plain = counts_rows(ends.body, ends.columns[0]);
  // Beside an index, the first edge from the first vertex looks like a loop.
  const bool loop = plain && ends.loops(0, 1) > 0 && ends.loops(1, 2) == 0;
  if (ends.body.size() < (plain && (ends.table.is_spreadsheet() || loop) ? 3U : 8U) ||
      !counts_rows(ends.body, ends.columns[0], true))
    return;
  const bool named_id = ends.columns[0] < ends.names.size() && lower_case(ends.names[ends.columns[0]]) == "id";
  if (ends.words(1) ? !ends.words(2) || (!plain && ends.shared(1, 2) == 0) : !may_be_ends_beside_index(ends)) return;
  if (named_id || (ends.words(1) && ends.shared(1, 2) > 0)) {
    ends.columns.erase(ends.columns.begin());
    return;
  }
  const std::string evidence = fmt::format("column {} rises in every row, so it may be an index", ends.columns[0] + 1);
  // Each vertex of a tree may be listed with its parent. Lists of triples are mostly two ends and a weight.
  const bool parents = !loop && 5 * ends.shared(0, 1) >= 4 * ends.variety(1) &&
                       (ends.table.is_exact() || (!plain && ends.common_range(1, 2) < 0.5));
  const auto [at, other] = later_named_pair(ends).value_or(std::pair(1U, 2U));
  if (!parents) ends.refuse(evidence, at, other);
  ends.doubt(evidence, 1, 2);
  ends.columns.resize(2);
}

/// A kind of link may stand between the ends, or a label may hold the separator.
void labels_in_third(Candidates& ends) {
  const bool one_word_between = ends.variety(1) == 1 && ends.words(1);
  if (!one_word_between && !ends.words(2)) return;
  const Place place = ends.table.place_of(ends.body[0]);
  const bool split_labels = ends.table.dialect().separator == ' ' && ends.columns.size() > 3 && ends.shared(1, 3) > 0;
  const bool with_first = ends.shared(0, 2) > 0;
  if (ends.shared(0, 1) == 0 && (with_first || (ends.words(1) && ends.shared(1, 2) > 0))) {
    const std::string evidence =
        fmt::format("column {} shares labels with an earlier one, but the first two share none", ends.columns[2] + 1);
    if (!split_labels) ends.refuse(evidence, with_first ? 0 : 1, 2);
    place.refuse("{}; quote labels that hold spaces, or put tabs between them", evidence);
  }
  const bool even = std::ranges::all_of(ends.body, [&](const Row& row) { return !row[ends.columns[2]].empty(); });
  if (even && ends.names.empty() && ends.options.format.empty() && ends.variety(2) > 1 &&
      2 * std::max(ends.shared(0, 2), ends.shared(1, 2)) > ends.variety(2)) {
    place.refuse(
        "three columns hold the same labels; quote labels that hold spaces, or choose two with --source and "
        "--target");
  }
}

/// All the edges may be on one line.
void single_line(Candidates& ends) {
  if (ends.body.size() > 1 || ends.guess.header != nullptr || ends.columns.size() == 2) return;
  // "1,2 2,3 3,1" passes for fractions with a decimal comma.
  if (!ends.fractions(0) &&
      (ends.columns.size() == 3 || ends.fractions(2) || (ends.columns.size() == 4 && ends.whole(0) && ends.whole(2))))
    return;
  ends.table.place_of(ends.body[0])
      .refuse("its one line has {} fields; write one edge on each line", ends.body[0].fields.size());
}

/// A keyword, or the one kind of link, is the same in every row.
void constant_word(Candidates& ends) {
  std::vector<std::size_t> varied;
  for (std::size_t at = 0; at < ends.columns.size() && varied.size() < 2; ++at) {
    if (ends.variety(at) > 1 || !ends.words(at)) varied.push_back(at);
  }
  if (ends.body.size() < 3 || varied.size() < 2 || varied[1] == 1 || ends.variety(varied[1]) < 3) return;
  if (ends.whole(varied[0])
          ? !ends.whole(varied[1])
          : !ends.words(varied[0]) || !ends.words(varied[1]) || ends.body[0][ends.columns[varied[1]]].starts_with('{'))
    return;
  ends.refuse("one of the first two columns has the same word in every row", varied[0], varied[1]);
}

void fractions_as_ends(Candidates& ends) {
  const auto is_pair = [&](const Row& row) { return row[ends.columns[0]].starts_with('('); };
  if (ends.columns.size() == 2 && ends.body.size() > 2 && ends.words(0) &&
      (ends.fractions(1) || (!ends.words(1) && std::ranges::all_of(ends.body, is_pair)))) {
    ends.table.place_of(ends.body[0])
        .refuse("column {} looks like the weights of pairs; each end needs a column of its own", ends.columns[1] + 1);
  }
  if (ends.body.size() < 3 || !ends.fractions(0) || !ends.fractions(1)) return;
  const std::string evidence = fmt::format(
      "columns {} and {} hold fractions, as points or measurements do, which `dhom-mpi persist` takes; if they are "
      "labels, give {}",
      ends.columns[0] + 1, ends.columns[1] + 1, ends.flags(0, 1));
  if (2 * ends.shared(0, 1) < std::min(ends.variety(0), ends.variety(1)))
    ends.table.place_of(ends.body[0]).refuse_with(evidence);
  ends.account.doubts.emplace_back(evidence);
}

void misplaced_weight(Candidates& ends) {
  for (const std::size_t at : {0U, 1U}) {
    if (!ends.fractions(at) || ends.fractions(1 - at) || !(ends.whole(1 - at) ? ends.whole(2) : ends.words(2)))
      continue;
    ends.refuse(fmt::format("column {} holds fractions, as a weight or a time would", ends.columns[at] + 1), 1 - at, 2);
  }
}

/// Each row may be a vertex of one side, and its neighbours on the other, which have no rows.
void lists_of_one_side(Candidates& ends) {
  if (!ends.whole(0) || !ends.whole(1) || !ends.whole(2)) return;
  if (!ends.options.format.empty() || !ends.names.empty() || ends.body.size() < 3 || ends.variety(0) < ends.body.size())
    return;
  const auto is_above = [&](const Row& row) {
    return std::ranges::adjacent_find(row.fields, std::greater_equal(), whole_number) == row.fields.end();
  };
  const bool ascend = std::ranges::all_of(ends.body, is_above);
  const double span = ends.profile(ends.columns.size() - 1).most - ends.profile(0).least;
  const bool fill_a_range =
      ascend && span < static_cast<double>(2 * (ends.body.size() + ends.variety(1) + ends.variety(2)));
  if (ends.shared(0, 1) + ends.shared(0, 2) + ends.loops(1, 2) > 0 ||
      (2 * ends.shared(1, 2) <= ends.variety(2) && !fill_a_range))
    return;
  ends.account.doubts.emplace_back(
      "each line was read as one edge, but may be a vertex and its neighbours; say which with --format edgelist or "
      "--format adjlist");
  ends.may_be_lists = true;
}

/// Contacts are often listed with the time first.
void three_numbers(Candidates& ends) {
  if (!ends.whole(0) || !ends.whole(1) || !ends.whole(2) || ends.may_be_lists) return;
  const double second = ends.profile(1).most;
  const double third = ends.profile(2).most;
  const bool alike = ends.common_range(1, 2) >= 0.5 || (third >= second && ends.loops(1, 2) == 0 &&
                                                        third <= second + 2 * static_cast<double>(ends.variety(2)));
  if (ends.variety(2) < 3 || !alike || 4 * ends.loops(1, 2) > ends.body.size()) return;
  const std::string evidence = fmt::format("columns {} and {} are alike, and column {} may be a time or an index",
                                           ends.columns[1] + 1, ends.columns[2] + 1, ends.columns[0] + 1);
  if (!first_fits_second(ends)) ends.refuse(evidence, 1, 2);
  // Weights in the range of the ids would make loops by chance, and so would times; the true ends seldom do.
  if (ends.loops(1, 2) > 0) return;
  const bool has_loops = ends.loops(0, 1) > 0 && ends.defects(0, 1) > ends.defects(1, 2) &&
                         (ends.variety(2) >= ends.variety(0) || ends.variety(0) == ends.body.size());
  const auto ascends = [&](const Row& row) {
    return whole_number(row[ends.columns[1]]) < whole_number(row[ends.columns[2]]);
  };
  const bool has_times = ends.body.size() >= 8 && ends.profile(0).rises && 2 * ends.shared(1, 2) > ends.variety(2) &&
                         (ends.defects(0, 1) > 0 || std::ranges::all_of(ends.body, ascends));
  if (has_loops || has_times) ends.doubt(evidence, 1, 2);
}

void better_pair(Candidates& ends) {
  if ((!ends.words(0) && !ends.words(1)) || ends.shared(0, 1) > 0) return;
  const std::size_t count = std::min<std::size_t>(ends.columns.size(), 12);
  for (std::size_t other = 2; other < count; ++other) {
    for (std::size_t at = 0; at < other; ++at) {
      const bool numbers = ends.whole(at) && ends.whole(other);
      if (numbers ? at > 1 && !ends.names.empty() : !ends.words(at) || !ends.words(other)) continue;
      const std::size_t common = ends.shared(at, other);
      const bool alike = 3 * common >= ends.variety(at) + ends.variety(other) - common ||
                         (numbers && ends.common_range(at, other) > 0.9);
      if (!alike || std::min(ends.variety(at), ends.variety(other)) < 4 || 4 * ends.loops(at, other) > ends.body.size())
        continue;
      ends.refuse(fmt::format("columns {} and {} are alike, but the first two share no label", ends.columns[at] + 1,
                              ends.columns[other] + 1),
                  at, other);
    }
  }
}

/// As in "pupil,grade,friend", all in numbers.
void attribute_between(Candidates& ends) {
  if (ends.columns[2] >= ends.names.size() || !ends.account.doubts.empty() ||
      kinds_named_by(ends.names[ends.columns[0]], ends.names[ends.columns[1]]) == VertexKinds::two) {
    return;
  }
  if (ends.whole(0) && ends.whole(1) && ends.whole(2) && ends.shared(0, 1) == 0 && ends.could_be_ends(0, 2) &&
      ends.loops(0, 2) == 0 && 3 * ends.overlap(0, 2) >= 1 && ends.defects(0, 2) < ends.defects(0, 1)) {
    ends.doubt(
        fmt::format("they share no label, and column {} is like column {}", ends.columns[2] + 1, ends.columns[0] + 1),
        0, 2);
  }
}

}  // namespace dhom::detail::formats
