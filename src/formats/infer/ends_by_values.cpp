// Where no name tells the ends, they are the first two columns, unless a rule here finds evidence against that.
// The evidence is that the two ends of an edge are drawn from one set of labels, and that other columns are not.
#include "formats/infer/rules.hpp"

namespace dhom::detail::formats {

/// The rules count within the columns that may hold the ends. Past the last of these, all is empty.
struct Candidates : Case {
  [[nodiscard]] std::size_t column(std::size_t at) const { return at < columns.size() ? columns[at] : no_vertex; }
  [[nodiscard]] std::string_view name(std::size_t at) const { return guess.name_of(column(at)); }
  const Profile& operator[](std::size_t at) const { return profiles[column(at)]; }
  [[nodiscard]] bool words(std::size_t at) const { return (*this)[at].has_words; }
  [[nodiscard]] bool whole(std::size_t at) const { return (*this)[at].is_whole; }
  [[nodiscard]] bool fractions(std::size_t at) const { return (*this)[at].has_fractions; }
  [[nodiscard]] std::size_t variety(std::size_t at) const { return profiles.variety(column(at)); }
  [[nodiscard]] std::size_t shared(std::size_t at, std::size_t to) const {
    return profiles.shared(column(at), column(to));
  }
  [[nodiscard]] std::size_t loops(std::size_t at, std::size_t to) const {
    return profiles.loops(column(at), column(to));
  }
  [[nodiscard]] std::size_t defects(std::size_t at, std::size_t to) const {
    return profiles.defects(column(at), column(to));
  }
  /// The part of their labels that two columns both have.
  [[nodiscard]] double overlap(std::size_t at, std::size_t to) const {
    return static_cast<double>(shared(at, to)) / static_cast<double>(variety(at) + variety(to) - shared(at, to));
  }
  [[nodiscard]] bool could_be_ends(std::size_t at, std::size_t to) const {
    return std::min(variety(at), variety(to)) >= 4 && profiles.look_like_ends(column(at), column(to));
  }
  /// The part of their joint range that two columns of numbers both cover.
  [[nodiscard]] double common_range(std::size_t at, std::size_t to) const {
    const auto [low, high] = std::minmax((*this)[at].least, (*this)[to].least);
    const auto [near, far] = std::minmax((*this)[at].most, (*this)[to].most);
    return (near - high + 1) / (far - low + 1);
  }
  [[nodiscard]] std::string flags(std::size_t at, std::size_t to) const {
    return fmt::format("--source {} --target {}", column(at) + 1, column(to) + 1);
  }
  /// Offers the first two columns, and these two: in a refusal if the evidence `is_strong`, and else in a doubt.
  void offer(bool is_strong, std::string_view evidence, std::size_t at, std::size_t to) {
    const std::string choice = fmt::format("give {} if those columns hold the vertices, or {} if the first two do",
                                           flags(at, to), flags(0, 1));
    if (is_strong) refuse("{}; {}", evidence, choice);
    doubt("the first two columns were read as the ends, but {}; {}", evidence, choice);
  }

  Inference& guess;
  Rows body;  ///< without a line of sizes that is not like the rows below it
  Profiles profiles{body};
  std::vector<std::size_t> columns;
};

namespace {

/// Names such as u and v prove little far to the right, unless their values fit better than those of the first two.
std::optional<std::pair<std::size_t, std::size_t>> later_named_pair(const Candidates& ends) {
  if (ends.column(1) >= ends.guess.names.size() || ends.guess.is_told_edges || ends.guess.options.bipartite == true ||
      kinds_named_by(ends.name(0), ends.name(1)) == VertexKinds::two)
    return std::nullopt;
  const auto position = [&](std::size_t column) {
    return static_cast<std::size_t>(std::ranges::find(ends.columns, column) - ends.columns.begin());
  };
  for (const EndColumns& pair : paired_columns_among(ends.guess.names)) {
    const std::size_t at = position(std::min(pair.source, pair.target));
    const std::size_t other = position(std::max(pair.source, pair.target));
    if (at >= other || other < 2 || other == ends.columns.size() || !ends.could_be_ends(at, other)) continue;
    if (10 * ends.loops(at, other) > ends.body.size()) continue;  // two attributes with few values agree by chance
    if (ends.could_be_ends(0, 1) && 2 * ends.overlap(0, 1) >= ends.overlap(at, other)) break;
    return std::pair(at, other);
  }
  return std::nullopt;
}

/// Whether the first column's numbers can be ids of the same vertices as the second's.
bool first_fits_second(const Candidates& ends) {
  const Profile& first = ends[0];
  const Profile& second = ends[1];
  const auto is_dense = [](std::size_t count, double least, double most) {
    return 2.0 * static_cast<double>(count) > most - least;
  };
  if (ends.variety(0) == ends.body.size() && ends.body.size() >= 8 &&
      first.most > 1.3 * std::max(second.most, ends[2].most))
    return false;
  // The top of a sorted list has only its first few vertices in the first column.
  return ends.common_range(0, 1) >= 0.5 ||
         (is_dense(ends.variety(0), first.least, first.most) && first.most <= second.most) ||
         (4 * ends.shared(0, 1) >= std::min(ends.variety(0), ends.variety(1)) && first.most <= 2 * second.most) ||
         is_dense(ends.variety(0) + ends.variety(1), std::min(first.least, second.least),
                  std::max(first.most, second.most));
}

}  // namespace

void find_ends_by_values(Inference& guess) {
  const Rows body = guess.body.subspan(!guess.sizes.empty() && guess.body[0].fields.size() != guess.width ? 1 : 0);
  Candidates ends{{guess.table.place_of(body[0]), guess.account}, guess, body};
  candidate_rules.apply(ends);
}

/// Any two words make an edge, but some text is plainly something else.
void other_text(Inference& guess) {
  const Rows body = guess.body;
  if (!guess.by_blanks || !guess.options.format.empty()) return;
  const Place place = guess.table.place_of(body[0]);
  if (all_of(body, [](const Row& row) { return row[0].ends_with(':'); }))
    place.refuse("every line starts with a label and a colon; if its neighbours follow, give --format adjlist");
  if (all_of(body, [](const Row& row) { return row[1].starts_with('<') && row.fields.back() == "."; }))
    place.refuse("these are RDF triples; give --source 1 --target 3 to join each subject to its object");
  const auto is_word = [](std::string_view field) { return none_of(field, is_digit) && !field.starts_with('{'); };
  const auto is_phrase = [&](const Row& row) {
    return row.fields.size() > 2 && all_of(std::span(row.fields).first(3), is_word);
  };
  const auto is_even = [&](const Row& row) { return row.fields.size() == body[0].fields.size(); };
  if (!most_of(body, is_phrase) || (body.size() > 1 && all_of(body, is_even))) return;
  if (body.size() > 2 && 2 * guess.columns.variety(1) < body.size() && guess.columns.shared(0, 1) == 0 &&
      guess.columns.shared(0, 2) > 0)
    place.refuse("if each line is a vertex, a kind of link and its targets, give --format sif");
  place.refuse("this reads like prose; if it lists edges, quote labels that hold spaces, or put tabs between them");
}

/// Columns that are empty, or are called or written like indices, weights or times, hold no vertices.
void data_columns(Candidates& ends) {
  std::vector<std::size_t>& columns = ends.columns;
  const Inference& guess = ends.guess;
  for (std::size_t column = 0; column < std::min<std::size_t>(guess.width, 64); ++column) {
    if (any_of(guess.body, [&](const Row& row) { return !row[column].empty(); })) columns.push_back(column);
  }
  if (!guess.names.empty() && guess.names[0].empty() && columns.size() == 2 && columns[0] == 0 &&
      counts_rows(guess.body, 0))
    guess.refuse("it has only one column beside its index");
  for (auto at = columns.begin(); at != columns.end() && columns.size() > 2;) {
    const bool is_named =
        *at < guess.names.size() && (names_row_numbers(guess.names[*at]) || names_edge_data(guess.names[*at]));
    const bool has_dates = is_date_or_time(guess.body[0][*at]) && guess.columns[*at].is_dates &&
                           guess.columns.shared(columns[0], columns[1]) == 0;
    at = is_named || has_dates ? columns.erase(at) : at + 1;
  }
  ends.is_settled = columns.size() < 2;
}

/// As in "1. a - b".
void item_numbers(Candidates& ends) {
  const auto is_item = [&](const Row& row) {
    const std::string_view number = row[ends.column(0)];
    return is_count(number.substr(0, number.find_last_not_of(".):") + 1)) && is_arrow(row[ends.column(2)]);
  };
  if (ends.columns.size() >= 4 && all_of(ends.body, is_item) && ends.variety(0) == ends.body.size() &&
      (!is_count(ends.body[0][ends.column(0)]) || ends.body[0][ends.column(2)] != "-"))
    ends.columns.erase(ends.columns.begin());
}

void arrow_between(Candidates& ends) {
  if (ends.columns.size() < 3 || !all_of(ends[1].values, is_arrow)) return;
  const auto goes_on = [](std::string_view label) { return label.ends_with(',') || label.ends_with(';'); };
  if (any_of(ends[2].values, goes_on) || (ends.shared(0, 3) + ends.shared(1, 3) > 0 && ends.words(3)))
    ends.refuse("an arrow must have one label on each side; write one edge on each line");
  ends.columns.erase(ends.columns.begin() + 1);
}

/// An index has a new value in every row.
void rising_index(Candidates& ends) {
  if (ends.columns.size() < 3) return;
  const Table& table = ends.guess.table;
  const bool plain = counts_rows(ends.body, ends.column(0));
  // Beside an index, the first edge from the first vertex looks like a loop.
  const bool loop = plain && ends.loops(0, 1) > 0 && ends.loops(1, 2) == 0;
  if (ends.body.size() < (plain && (table.is_spreadsheet() || loop) ? 3U : 8U) ||
      !counts_rows(ends.body, ends.column(0), true))
    return;
  const bool times = ends[2].least > 100 * ends[1].most + 1e6;
  const bool ids = ends.whole(1) && ends.whole(2) && ends.variety(2) > 1 && !times &&
                   !ends.profiles.is_path(ends.column(0), ends.column(1));
  if (ends.words(1) ? !ends.words(2) || (!plain && ends.shared(1, 2) == 0) : !ids) return;
  if (lower_case(ends.name(0)) == "id" || (ends.words(1) && ends.shared(1, 2) > 0))
    return static_cast<void>(ends.columns.erase(ends.columns.begin()));
  // Each vertex of a tree may be listed with its parent. Lists of triples are mostly two ends and a weight.
  const bool parents = !loop && 5 * ends.shared(0, 1) >= 4 * ends.variety(1) &&
                       (table.is_exact() || (!plain && ends.common_range(1, 2) < 0.5));
  const auto [at, other] = (parents ? std::nullopt : later_named_pair(ends)).value_or(std::pair(1U, 2U));
  ends.offer(!parents, fmt::format("column {} rises in every row, so it may be an index", ends.column(0) + 1), at,
             other);
  ends.columns.resize(2);
}

/// The two columns of a star or a tree share few labels too, but they do not repeat their pairs.
void later_names(Candidates& ends) {
  const auto pair = later_named_pair(ends);
  if (!pair) return;
  const auto [at, other] = *pair;
  const bool are_plain = is_one_of(lower_case(ends.name(at)), {"u", "i"});  // as data seldom are
  ends.offer(
      at < 2 || are_plain || 4 * ends.defects(0, 1) > ends.body.size() + 4 * ends.defects(at, other),
      fmt::format("{} and {} have the names and the values of two ends", cited(ends.name(at)), cited(ends.name(other))),
      at, other);
}

/// A kind of link may stand between the ends, or a label may hold the separator.
void labels_in_third(Candidates& ends) {
  if (ends.columns.size() < 3 || (!(ends.variety(1) == 1 && ends.words(1)) && !ends.words(2))) return;
  const bool with_first = ends.shared(0, 2) > 0;
  if (ends.shared(0, 1) == 0 && (with_first || (ends.words(1) && ends.shared(1, 2) > 0))) {
    const std::string evidence =
        fmt::format("column {} shares labels with an earlier one, but the first two share none", ends.column(2) + 1);
    if (ends.guess.by_blanks && ends.shared(1, 3) > 0)
      ends.refuse("{}; quote labels that hold spaces, or put tabs between them", evidence);
    ends.offer(true, evidence, with_first ? 0 : 1, 2);
  }
  const bool even = !has(column_of(ends.body, ends.column(2)), "");
  if (even && ends.guess.names.empty() && ends.guess.options.format.empty() && ends.variety(2) > 1 &&
      2 * std::max(ends.shared(0, 2), ends.shared(1, 2)) > ends.variety(2))
    ends.refuse(
        "three columns hold the same labels; quote labels that hold spaces, or choose two with --source and --target");
}

/// The rules after this one only raise doubts, which an option has answered.
void first_two_columns(Candidates& ends) {
  ends.guess.source = ends.column(0);
  ends.guess.target = ends.column(1);
  ends.is_settled = ends.guess.is_told_edges || ends.guess.bipartite;
}

/// All the edges may be on one line.
void single_line(Candidates& ends) {
  if (ends.body.size() > 1 || ends.guess.header != nullptr || ends.columns.size() == 2) return;
  // "1,2 2,3 3,1" passes for fractions with a decimal comma.
  if (!ends.fractions(0) &&
      (ends.columns.size() == 3 || ends.fractions(2) || (ends.columns.size() == 4 && ends.whole(0) && ends.whole(2))))
    return;
  ends.refuse("its one line has {} fields; write one edge on each line", ends.body[0].fields.size());
}

/// A keyword, or the one kind of link, is the same in every row.
void constant_word(Candidates& ends) {
  std::vector<std::size_t> varied;
  for (std::size_t at = 0; at < ends.columns.size() && varied.size() < 2; ++at) {
    if (ends.variety(at) > 1 || !ends.words(at)) varied.push_back(at);
  }
  if (ends.body.size() < 3 || varied.size() < 2 || varied[1] == 1 || ends.variety(varied[1]) < 3) return;
  const bool has_attributes = ends.body[0][ends.column(varied[1])].starts_with('{');
  if (ends.whole(varied[0]) ? ends.whole(varied[1]) : ends.words(varied[0]) && ends.words(varied[1]) && !has_attributes)
    ends.offer(true, "one of the first two columns has the same word in every row", varied[0], varied[1]);
}

void fractions_as_ends(Candidates& ends) {
  if (ends.body.size() < 3) return;
  const auto is_pair = [&](const Row& row) { return row[ends.column(0)].starts_with('('); };
  if (ends.columns.size() == 2 && ends.words(0) &&
      (ends.fractions(1) || (!ends.words(1) && all_of(ends.body, is_pair))))
    ends.refuse("column {} looks like the weights of pairs; each end needs a column of its own", ends.column(1) + 1);
  if (!ends.fractions(0) || !ends.fractions(1)) return;
  const std::string evidence = fmt::format(
      "columns {} and {} hold fractions, as points or measurements do, which `dhom-mpi persist` takes; if they are "
      "labels, give {}",
      ends.columns[0] + 1, ends.columns[1] + 1, ends.flags(0, 1));
  if (2 * ends.shared(0, 1) < std::min(ends.variety(0), ends.variety(1))) ends.refuse("{}", evidence);
  ends.doubt("{}", evidence);
}

void misplaced_weight(Candidates& ends) {
  for (const std::size_t at : {0U, 1U}) {
    if (ends.fractions(at) && !ends.fractions(1 - at) && (ends.whole(1 - at) ? ends.whole(2) : ends.words(2)))
      ends.offer(true, fmt::format("column {} holds fractions, as a weight or a time would", ends.column(at) + 1),
                 1 - at, 2);
  }
}

/// Each row may be a vertex of one side, and its neighbours on the other, which have no rows.
void lists_of_one_side(Candidates& ends) {
  if (!ends.whole(0) || !ends.whole(1) || !ends.whole(2) || !ends.guess.options.format.empty() ||
      !ends.guess.names.empty() || ends.body.size() < 3 || ends.variety(0) < ends.body.size())
    return;
  const auto ascends = [&](const Row& row) {
    return std::ranges::adjacent_find(row.fields, std::greater_equal(), whole_number) == row.fields.end();
  };
  const double span = ends[ends.columns.size() - 1].most - ends[0].least;
  const bool fill_a_range = all_of(ends.body, ascends) &&
                            span < static_cast<double>(2 * (ends.body.size() + ends.variety(1) + ends.variety(2)));
  ends.is_settled = ends.shared(0, 1) + ends.shared(0, 2) + ends.loops(1, 2) == 0 &&
                    (2 * ends.shared(1, 2) > ends.variety(2) || fill_a_range);
  if (ends.is_settled)
    ends.doubt(
        "each line was read as one edge, but may be a vertex and its neighbours; say which with --format edgelist or "
        "--format adjlist");
}

/// Contacts are often listed with the time first.
void three_numbers(Candidates& ends) {
  if (!ends.whole(0) || !ends.whole(1) || !ends.whole(2)) return;
  const double excess = ends[2].most - ends[1].most;
  const bool alike = ends.common_range(1, 2) >= 0.5 ||
                     (excess >= 0 && ends.loops(1, 2) == 0 && excess <= 2 * static_cast<double>(ends.variety(2)));
  if (ends.variety(2) < 3 || !alike || 4 * ends.loops(1, 2) > ends.body.size()) return;
  const std::string evidence = fmt::format("columns {} and {} are alike, and column {} may be a time or an index",
                                           ends.columns[1] + 1, ends.columns[2] + 1, ends.columns[0] + 1);
  if (!first_fits_second(ends)) ends.offer(true, evidence, 1, 2);
  // Weights in the range of the ids would make loops by chance, and so would times; the true ends seldom do.
  if (ends.loops(1, 2) > 0) return;
  const bool has_loops = ends.loops(0, 1) > 0 && ends.defects(0, 1) > ends.defects(1, 2) &&
                         (ends.variety(2) >= ends.variety(0) || ends.variety(0) == ends.body.size());
  const auto ascends = [&](const Row& row) {
    return whole_number(row[ends.columns[1]]) < whole_number(row[ends.columns[2]]);
  };
  const bool has_times = ends.body.size() >= 8 && ends[0].rises && 2 * ends.shared(1, 2) > ends.variety(2) &&
                         (ends.defects(0, 1) > 0 || all_of(ends.body, ascends));
  if (has_loops || has_times) ends.offer(false, evidence, 1, 2);
}

void better_pair(Candidates& ends) {
  if ((!ends.words(0) && !ends.words(1)) || ends.shared(0, 1) > 0) return;
  for (std::size_t other = 2; other < std::min<std::size_t>(ends.columns.size(), 12); ++other) {
    for (std::size_t at = 0; at < other; ++at) {
      const bool numbers = ends.whole(at) && ends.whole(other);
      if (numbers ? at > 1 && !ends.guess.names.empty() : !ends.words(at) || !ends.words(other)) continue;
      const bool alike = 3 * ends.overlap(at, other) >= 1 || (numbers && ends.common_range(at, other) > 0.9);
      if (!alike || std::min(ends.variety(at), ends.variety(other)) < 4 || 4 * ends.loops(at, other) > ends.body.size())
        continue;
      ends.offer(true,
                 fmt::format("columns {} and {} are alike, but the first two share no label", ends.columns[at] + 1,
                             ends.columns[other] + 1),
                 at, other);
    }
  }
}

/// As in "pupil,grade,friend", all in numbers.
void attribute_between(Candidates& ends) {
  if (ends.column(2) >= ends.guess.names.size() || !ends.account.doubts.empty() ||
      kinds_named_by(ends.name(0), ends.name(1)) == VertexKinds::two)
    return;
  const std::string evidence =
      fmt::format("they share no label, and column {} is like column {}", ends.column(2) + 1, ends.column(0) + 1);
  if (ends.whole(0) && ends.whole(1) && ends.whole(2) && ends.shared(0, 1) == 0 && ends.could_be_ends(0, 2) &&
      ends.loops(0, 2) == 0 && 3 * ends.overlap(0, 2) >= 1 && ends.defects(0, 2) < ends.defects(0, 1))
    ends.offer(false, evidence, 0, 2);
}

}  // namespace dhom::detail::formats
