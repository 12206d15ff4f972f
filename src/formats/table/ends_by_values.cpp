// Where no name tells the ends, they are the first two columns, unless a rule here finds evidence against that.
// The evidence is that the two ends of an edge are drawn from one set of labels, and that other columns are not.
#include <algorithm>
#include <functional>
#include <set>
#include <tuple>

#include "formats/table/column_names.hpp"
#include "formats/table/column_values.hpp"
#include "formats/table/table.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {
namespace {

/// The columns that may hold vertices, in order.
std::vector<std::size_t> candidate_columns(const Table& table, const ColumnNames& names, Rows body) {
  std::vector<std::size_t> columns;
  const std::size_t width = std::min<std::size_t>(table.dialect().width, 64);
  for (std::size_t column = 0; column < width; ++column) {
    if (std::ranges::any_of(body, [&](const Row& row) { return !row[column].empty(); })) columns.push_back(column);
  }
  const bool pandas_index = !names.empty() && names[0].empty() && columns.size() == 2 && columns[0] == 0;
  if (pandas_index && counts_rows(body, 0)) table.source().file().refuse("it has only one column beside its index");
  for (std::size_t i = 0; i < columns.size() && columns.size() > 2;) {
    const bool named = columns[i] < names.size();
    if ((named && (names_row_numbers(names[columns[i]]) || names_edge_data(names[columns[i]]))) ||
        (holds_dates(body, columns[i]) && !share_a_value(body, columns[0], columns[1]))) {
      columns.erase(columns.begin() + static_cast<std::ptrdiff_t>(i));
    } else {
      ++i;
    }
  }
  return columns;
}

/// Any two words make an edge, but some text is plainly something else.
void refuse_other_text(const Table& table, Rows body) {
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
                           !share_a_value(body, 0, 1) && share_a_value(body, 0, 2);
  if (typed_links) place.refuse("if each line is a vertex, a kind of link and its targets, give --format sif");
  place.refuse("this reads like prose; if it lists edges, quote labels that hold spaces, or put tabs between them");
}

class EndsByValues {
 public:
  EndsByValues(const Table& table, const ColumnNames& names, Layout& layout)
      : table_(table),
        names_(names),
        layout_(layout),
        body_(layout.body),
        columns_(candidate_columns(table, names, body_)) {
    // A line of sizes is not like the rows below it.
    if (!layout.sizes.empty() && body_[0].fields.size() != table.dialect().width) body_ = body_.subspan(1);
  }

  void choose() {
    if (columns_.size() < 2) return;
    if (columns_.size() > 3) skip_item_numbers();
    if (columns_.size() > 2) skip_arrow();
    if (columns_.size() > 2) skip_index();
    if (columns_.size() > 2) weigh_later_named_pair();
    if (columns_.size() > 2) refuse_labels_in_third();
    std::tie(layout_.source, layout_.target) = std::pair(columns_[0], columns_[1]);
    if (table_.options().format == "edgelist" || table_.options().bipartite.value_or(false) || layout_.bipartite)
      return;
    refuse_single_line();
    refuse_measurements();
    if (columns_.size() == 2) return;
    refuse_misplaced_weight();
    refuse_constant_word();
    if (whole(0) && whole(1) && whole(2) && !doubt_lists_of_one_side()) weigh_three_numbers();
    refuse_better_pair();
    doubt_attribute_between();
    doubt_wide_numbers();
  }

 private:
  [[nodiscard]] bool words(std::size_t at) const { return holds_words(body_, columns_[at]); }
  [[nodiscard]] bool whole(std::size_t at) const { return holds_whole_numbers(body_, columns_[at]); }
  [[nodiscard]] bool fractions(std::size_t at) const { return holds_fractions(body_, columns_[at]); }
  [[nodiscard]] std::size_t variety(std::size_t at) const { return values_of(body_, columns_[at]).size(); }
  [[nodiscard]] Extremes extremes(std::size_t at) const { return extremes_of(body_, columns_[at]); }
  [[nodiscard]] std::size_t shared(std::size_t at, std::size_t other) const {
    const auto values = values_of(body_, columns_[at]);
    const auto is_shared = [&](std::string_view value) { return values.contains(value); };
    return static_cast<std::size_t>(std::ranges::count_if(values_of(body_, columns_[other]), is_shared));
  }
  [[nodiscard]] std::size_t loops(std::size_t at, std::size_t other) const {
    return count_loops(body_, columns_[at], columns_[other]);
  }
  /// The part of their labels that two columns both have.
  [[nodiscard]] double overlap(std::size_t at, std::size_t other) const {
    const std::size_t common = shared(at, other);
    return static_cast<double>(common) / static_cast<double>(variety(at) + variety(other) - common);
  }
  [[nodiscard]] bool could_be_ends(std::size_t at, std::size_t other) const {
    return std::min(variety(at), variety(other)) >= 4 && look_like_ends(body_, columns_[at], columns_[other]);
  }
  /// The part of their joint range that two columns of numbers both cover.
  [[nodiscard]] double common_range(std::size_t at, std::size_t other) const {
    const Extremes one = extremes(at);
    const Extremes two = extremes(other);
    return (std::min(one.most, two.most) - std::max(one.least, two.least) + 1) /
           (std::max(one.most, two.most) - std::min(one.least, two.least) + 1);
  }

  [[nodiscard]] std::string flags(std::size_t at, std::size_t other) const {
    return fmt::format("--source {} --target {}", columns_[at] + 1, columns_[other] + 1);
  }
  [[nodiscard]] std::string both_readings(std::size_t at, std::size_t other) const {
    return fmt::format("give {} if those columns hold the vertices, or {} if the first two do", flags(at, other),
                       flags(0, 1));
  }
  [[noreturn]] void refuse(std::string_view evidence, std::size_t at, std::size_t other) const {
    table_.place_of(body_[0]).refuse("{}; {}", evidence, both_readings(at, other));
  }
  void doubt(std::string_view evidence, std::size_t at, std::size_t other) {
    layout_.account.doubts.push_back(
        fmt::format("the first two columns were read as the ends, but {}; {}", evidence, both_readings(at, other)));
  }

  /// Names such as u and v prove little far to the right, unless their values fit better than those of the first two.
  [[nodiscard]] std::optional<std::pair<std::size_t, std::size_t>> later_named_pair() const {
    if (columns_[1] >= names_.size() || table_.options().format == "edgelist" ||
        table_.options().bipartite.value_or(false) ||
        kinds_named_by(names_[columns_[0]], names_[columns_[1]]) == VertexKinds::two) {
      return std::nullopt;
    }
    const auto position = [&](std::size_t column) {
      return static_cast<std::size_t>(std::ranges::find(columns_, column) - columns_.begin());
    };
    for (const EndColumns& pair : paired_columns_among(names_)) {
      const std::size_t at = position(std::min(pair.source, pair.target));
      const std::size_t other = position(std::max(pair.source, pair.target));
      if (at >= other || other < 2 || other == columns_.size() || !could_be_ends(at, other)) continue;
      if (10 * loops(at, other) > body_.size()) continue;  // two attributes with few values agree by chance
      if (could_be_ends(0, 1) && 2 * overlap(0, 1) >= overlap(at, other)) break;
      return std::pair(at, other);
    }
    return std::nullopt;
  }

  /// The two columns of a star or a tree share few labels too, but they do not repeat their pairs.
  void weigh_later_named_pair() {
    const auto pair = later_named_pair();
    if (!pair) return;
    const auto [at, other] = *pair;
    const std::string evidence = fmt::format("{} and {} have the names and the values of two ends",
                                             cited(names_[columns_[at]]), cited(names_[columns_[other]]));
    const bool are_plain = is_one_of(lower_case(names_[columns_[at]]), {"u", "i"});  // as data seldom are
    if (at < 2 || are_plain || 4 * defects(0, 1) > body_.size() + 4 * defects(at, other)) refuse(evidence, at, other);
    doubt(evidence, at, other);
  }

  /// As in "1. a - b".
  void skip_item_numbers() {
    const auto is_item = [&](const Row& row) {
      const std::string_view number = row[columns_[0]];
      return count_in(number.substr(0, number.find_last_not_of(".):") + 1)) && is_arrow(row[columns_[2]]);
    };
    const bool marked = !count_in(body_[0][columns_[0]]);
    if (variety(0) == body_.size() && std::ranges::all_of(body_, is_item) && (marked || body_[0][columns_[2]] != "-"))
      columns_.erase(columns_.begin());
  }

  void skip_arrow() {
    const auto middle = values_of(body_, columns_[1]);
    if (!std::ranges::all_of(middle, is_arrow)) return;
    const auto goes_on = [&](const Row& row) {
      return row[columns_[2]].ends_with(',') || row[columns_[2]].ends_with(';');
    };
    if (std::ranges::any_of(body_, goes_on) || (columns_.size() > 3 && shared(0, 3) + shared(1, 3) > 0 && words(3))) {
      table_.place_of(body_[0]).refuse("an arrow must have one label on each side; write one edge on each line");
    }
    columns_.erase(columns_.begin() + 1);
  }

  /// An index has a new value in every row.
  void skip_index() {
    const bool plain = counts_rows(body_, columns_[0]);
    // Beside an index, the first edge from the first vertex looks like a loop.
    const bool loop = plain && loops(0, 1) > 0 && loops(1, 2) == 0;
    if (body_.size() < (plain && (table_.is_spreadsheet() || loop) ? 3U : 8U) || !counts_rows(body_, columns_[0], true))
      return;
    const bool named_id = columns_[0] < names_.size() && lower_case(names_[columns_[0]]) == "id";
    if (words(1) ? !words(2) || (!plain && shared(1, 2) == 0) : !may_be_ends_beside_index()) return;
    if (named_id || (words(1) && shared(1, 2) > 0)) {
      columns_.erase(columns_.begin());
      return;
    }
    const std::string evidence = fmt::format("column {} rises in every row, so it may be an index", columns_[0] + 1);
    // Each vertex of a tree may be listed with its parent. Lists of triples are mostly two ends and a weight.
    const bool parents =
        !loop && 5 * shared(0, 1) >= 4 * variety(1) && (table_.is_exact() || (!plain && common_range(1, 2) < 0.5));
    const auto [at, other] = later_named_pair().value_or(std::pair(1U, 2U));
    if (!parents) refuse(evidence, at, other);
    doubt(evidence, 1, 2);
    columns_.resize(2);
  }

  [[nodiscard]] bool may_be_ends_beside_index() const {
    const bool times = extremes(2).least > 100 * extremes(1).most + 1e6;
    return whole(1) && whole(2) && variety(2) > 1 && !times && !is_path(body_, columns_[0], columns_[1]);
  }

  /// A kind of link may stand between the ends, or a label may hold the separator.
  void refuse_labels_in_third() const {
    const bool one_word_between = variety(1) == 1 && words(1);
    if (!one_word_between && !words(2)) return;
    const Place place = table_.place_of(body_[0]);
    const bool split_labels = table_.dialect().separator == ' ' && columns_.size() > 3 && shared(1, 3) > 0;
    const bool with_first = shared(0, 2) > 0;
    if (shared(0, 1) == 0 && (with_first || (words(1) && shared(1, 2) > 0))) {
      const std::string evidence =
          fmt::format("column {} shares labels with an earlier one, but the first two share none", columns_[2] + 1);
      if (!split_labels) refuse(evidence, with_first ? 0 : 1, 2);
      place.refuse("{}; quote labels that hold spaces, or put tabs between them", evidence);
    }
    const bool even = std::ranges::all_of(body_, [&](const Row& row) { return !row[columns_[2]].empty(); });
    if (even && names_.empty() && table_.options().format.empty() && variety(2) > 1 &&
        2 * std::max(shared(0, 2), shared(1, 2)) > variety(2)) {
      place.refuse(
          "three columns hold the same labels; quote labels that hold spaces, or choose two with --source and "
          "--target");
    }
  }

  /// All the edges may be on one line.
  void refuse_single_line() const {
    if (body_.size() > 1 || layout_.header != nullptr || columns_.size() == 2) return;
    // "1,2 2,3 3,1" passes for fractions with a decimal comma.
    if (!fractions(0) && (columns_.size() == 3 || fractions(2) || (columns_.size() == 4 && whole(0) && whole(2))))
      return;
    table_.place_of(body_[0]).refuse("its one line has {} fields; write one edge on each line", body_[0].fields.size());
  }

  /// A keyword, or the one kind of link, is the same in every row.
  void refuse_constant_word() const {
    std::vector<std::size_t> varied;
    for (std::size_t at = 0; at < columns_.size() && varied.size() < 2; ++at) {
      if (variety(at) > 1 || !words(at)) varied.push_back(at);
    }
    if (body_.size() < 3 || varied.size() < 2 || varied[1] == 1 || variety(varied[1]) < 3) return;
    if (whole(varied[0]) ? !whole(varied[1])
                         : !words(varied[0]) || !words(varied[1]) || body_[0][columns_[varied[1]]].starts_with('{'))
      return;
    refuse("one of the first two columns has the same word in every row", varied[0], varied[1]);
  }

  void refuse_measurements() {
    const auto is_pair = [&](const Row& row) { return row[columns_[0]].starts_with('('); };
    if (columns_.size() == 2 && body_.size() > 2 && words(0) &&
        (fractions(1) || (!words(1) && std::ranges::all_of(body_, is_pair)))) {
      table_.place_of(body_[0]).refuse("column {} looks like the weights of pairs; each end needs a column of its own",
                                       columns_[1] + 1);
    }
    if (body_.size() < 3 || !fractions(0) || !fractions(1)) return;
    const std::string evidence = fmt::format(
        "columns {} and {} hold fractions, as points or measurements do, which `dhom-mpi persist` takes; if they are "
        "labels, give {}",
        columns_[0] + 1, columns_[1] + 1, flags(0, 1));
    if (2 * shared(0, 1) < std::min(variety(0), variety(1))) table_.place_of(body_[0]).refuse_with(evidence);
    layout_.account.doubts.push_back(evidence);
  }

  void refuse_misplaced_weight() const {
    for (const std::size_t at : {0U, 1U}) {
      if (!fractions(at) || fractions(1 - at) || !(whole(1 - at) ? whole(2) : words(2))) continue;
      refuse(fmt::format("column {} holds fractions, as a weight or a time would", columns_[at] + 1), 1 - at, 2);
    }
  }

  /// Whether the first column's numbers can be ids of the same vertices as the second's.
  [[nodiscard]] bool first_fits_second() const {
    const Extremes first = extremes(0);
    const Extremes second = extremes(1);
    const auto is_dense = [](std::size_t count, double least, double most) {
      return 2.0 * static_cast<double>(count) > most - least;
    };
    if (variety(0) == body_.size() && body_.size() >= 8 && first.most > 1.3 * std::max(second.most, extremes(2).most))
      return false;
    // The top of a sorted list has only its first few vertices in the first column.
    return common_range(0, 1) >= 0.5 || (is_dense(variety(0), first.least, first.most) && first.most <= second.most) ||
           (4 * shared(0, 1) >= std::min(variety(0), variety(1)) && first.most <= 2 * second.most) ||
           is_dense(variety(0) + variety(1), std::min(first.least, second.least), std::max(first.most, second.most));
  }

  /// Loops, and pairs that came before.
  [[nodiscard]] std::size_t defects(std::size_t at, std::size_t other) const {
    std::set<std::pair<std::string_view, std::string_view>> pairs;
    for (const Row& row : body_) {
      if (row[columns_[at]] != row[columns_[other]]) pairs.emplace(row[columns_[at]], row[columns_[other]]);
    }
    return body_.size() - pairs.size();
  }

  /// Each row may be a vertex of one side, and its neighbours on the other, which have no rows.
  bool doubt_lists_of_one_side() {
    if (!table_.options().format.empty() || !names_.empty() || body_.size() < 3 || variety(0) < body_.size())
      return false;
    const auto is_above = [&](const Row& row) {
      return std::ranges::adjacent_find(row.fields, std::greater_equal(), whole_number) == row.fields.end();
    };
    const bool ascend = std::ranges::all_of(body_, is_above);
    const double span = extremes(columns_.size() - 1).most - extremes(0).least;
    const bool fill_a_range = ascend && span < static_cast<double>(2 * (body_.size() + variety(1) + variety(2)));
    if (shared(0, 1) + shared(0, 2) + loops(1, 2) > 0 || (2 * shared(1, 2) <= variety(2) && !fill_a_range))
      return false;
    layout_.account.doubts.emplace_back(
        "each line was read as one edge, but may be a vertex and its neighbours; say which with --format edgelist or "
        "--format adjlist");
    return true;
  }

  /// Contacts are often listed with the time first.
  void weigh_three_numbers() {
    const double second = extremes(1).most;
    const double third = extremes(2).most;
    const bool alike = common_range(1, 2) >= 0.5 ||
                       (third >= second && loops(1, 2) == 0 && third <= second + 2 * static_cast<double>(variety(2)));
    if (variety(2) < 3 || !alike || 4 * loops(1, 2) > body_.size()) return;
    const std::string evidence = fmt::format("columns {} and {} are alike, and column {} may be a time or an index",
                                             columns_[1] + 1, columns_[2] + 1, columns_[0] + 1);
    if (!first_fits_second()) refuse(evidence, 1, 2);
    // Weights in the range of the ids would make loops by chance, and so would times; the true ends seldom do.
    if (loops(1, 2) > 0) return;
    const bool has_loops =
        loops(0, 1) > 0 && defects(0, 1) > defects(1, 2) && (variety(2) >= variety(0) || variety(0) == body_.size());
    const auto ascends = [&](const Row& row) {
      return whole_number(row[columns_[1]]) < whole_number(row[columns_[2]]);
    };
    const bool has_times = body_.size() >= 8 && rises(body_, columns_[0]) && 2 * shared(1, 2) > variety(2) &&
                           (defects(0, 1) > 0 || std::ranges::all_of(body_, ascends));
    if (has_loops || has_times) doubt(evidence, 1, 2);
  }

  void refuse_better_pair() const {
    if ((!words(0) && !words(1)) || shared(0, 1) > 0) return;
    const std::size_t count = std::min<std::size_t>(columns_.size(), 12);
    for (std::size_t other = 2; other < count; ++other) {
      for (std::size_t at = 0; at < other; ++at) {
        const bool numbers = whole(at) && whole(other);
        if (numbers ? at > 1 && !names_.empty() : !words(at) || !words(other)) continue;
        const std::size_t common = shared(at, other);
        const bool alike =
            3 * common >= variety(at) + variety(other) - common || (numbers && common_range(at, other) > 0.9);
        if (!alike || std::min(variety(at), variety(other)) < 4 || 4 * loops(at, other) > body_.size()) continue;
        refuse(fmt::format("columns {} and {} are alike, but the first two share no label", columns_[at] + 1,
                           columns_[other] + 1),
               at, other);
      }
    }
  }

  /// As in "pupil,grade,friend", all in numbers.
  void doubt_attribute_between() {
    if (columns_[2] >= names_.size() || !layout_.account.doubts.empty() ||
        kinds_named_by(names_[columns_[0]], names_[columns_[1]]) == VertexKinds::two) {
      return;
    }
    if (whole(0) && whole(1) && whole(2) && shared(0, 1) == 0 && could_be_ends(0, 2) && loops(0, 2) == 0 &&
        3 * overlap(0, 2) >= 1 && defects(0, 2) < defects(0, 1)) {
      doubt(fmt::format("they share no label, and column {} is like column {}", columns_[2] + 1, columns_[0] + 1), 0,
            2);
    }
  }

  void doubt_wide_numbers() {
    constexpr std::size_t widest_usual = 5;
    if (columns_.size() <= widest_usual || words(0) || words(1) || words(2) || !table_.options().format.empty()) return;
    layout_.account.doubts.push_back(fmt::format(
        "nothing names the ends among its {} columns, so the first two were taken; --source and --target choose them",
        table_.dialect().width));
  }

  const Table& table_;
  const ColumnNames& names_;
  Layout& layout_;
  Rows body_;
  std::vector<std::size_t> columns_;  ///< the rules count within these
};

}  // namespace

void choose_ends_by_values(const Table& table, const ColumnNames& names, Layout& layout) {
  refuse_other_text(table, layout.body);
  EndsByValues(table, names, layout).choose();
}

}  // namespace dhom::detail::formats
