// Reads a table's rows as a `Reading` says, and keeps the ledger of all that it leaves out.
#include <array>

#include "formats/infer/names.hpp"
#include "formats/parse/table.hpp"

namespace dhom::detail::formats {
namespace {

using TableForm = Reading::Form;

/// Text such as "12 kg" is a number in a notation that we do not know.
bool starts_with_figures(std::string_view field) {
  const std::size_t first = field.find_first_not_of("+-.$<>~ ");
  return first != std::string_view::npos && is_digit(field[first]) && !is_date_or_time(field);
}

/// A title may have a year in it, but a row that is mostly numbers is data.
bool is_mostly_numbers(const Row& row) {
  const auto filled = row.filled();
  const std::size_t numbers = how_many(
      filled, [](std::string_view field) { return !figures_of(field).empty() && Notation{}.number_of(field); });
  return numbers > 1 && 2 * numbers > filled.size();
}

void enter_rows_above(const Table& table, const Reading& reading, Account& account) {
  const Rows rows = table.sample();
  if (!table.preamble().empty() && rows[0].line > 1)
    account.drop("comments", Ground::format, 1, rows[0].line - 1).is_minor = true;
  const std::string_view below = table.text().substr(
      table.options().keeps_account && table.grid() == nullptr ? rows[0].offset : table.text().size());
  for (const char* const mark : {"\n#", "\n%", " #", " % "}) {
    if (holds(below, mark) && table.dialect().label_marks.empty()) account.drop_quietly("comments among the rows");
  }
  if (const Rows titles = rows.first(reading.titles); !titles.empty()) {
    const auto numbers = std::ranges::find_if(titles, is_mostly_numbers);
    const Ground ground = numbers == titles.end()       ? Ground::no_numbers
                          : table.options().header_rows ? Ground::user
                                                        : Ground::guess;
    Dropped& entry = account.drop(counted(titles.size(), "title line"), ground, titles[0].line, titles.back().line);
    if (ground == Ground::guess) {
      entry.doubt = fmt::format("line {} holds numbers, but was taken for a title; --header-rows {} confirms that",
                                numbers->line, reading.titles + reading.header_rows);
    }
  }
  if (reading.header_rows == 0) return;
  const Row& header = rows[reading.titles];
  const auto filled = header.filled();
  account
      .drop(fmt::format("the header ({}{})", cited(filled[0]), filled.size() > 1 ? ", ..." : ""), Ground::format,
            header.line, rows[reading.titles + reading.header_rows - 1].line)
      .is_minor = reading.form != TableForm::edges;
}

std::string_view role_in(const Reading& reading, std::size_t column) {
  if (column == reading.row_names) return "row names";
  if (reading.form == TableForm::numbers) return std::ranges::binary_search(reading.values, column) ? "values" : "";
  if (reading.form == TableForm::lists) return column == 0 ? "vertex" : "neighbours";
  if (reading.form != TableForm::edges) return reading.form == TableForm::edges_in_columns ? "edge" : "entries";
  if (column == reading.source) return reading.ends_are_joined ? "source and target" : "source";
  return column == reading.target ? "target" : column == reading.weight ? "weight" : "";
}

void enter_column(const Table& table, const Reading& reading, Rows body, std::size_t column, Account& account) {
  const std::string_view name = reading.name_of(column);
  const bool of_edges = reading.form == TableForm::edges;
  const bool is_index = column == 0 && names_row_numbers(name) && counts_rows(body, 0, true);
  const ReadOptions& options = table.options();
  Dropped& entry = account.drop(
      is_index ? "an index column" : fmt::format("column {}{}", column + 1, name.empty() ? "" : ", " + cited(name)));
  entry.column = column + 1;
  entry.is_minor = !is_index;
  if (none_of(column_of(body, column), of_edges ? is_number : starts_with_figures)) {
    entry.ground = Ground::no_numbers;
  } else if (!of_edges && !is_index && options.weight.empty()) {
    entry.ground = Ground::guess;
    entry.doubt = fmt::format("column {0} holds text with figures in it, and was left out; --ignore {0} confirms that",
                              column + 1);
  } else if (!options.source.empty() || !options.weight.empty() || options.format == "edgelist") {
    entry.ground = Ground::user;
  } else if (!is_index && is_made_up_name(name) && !reading.format_names_the_rest &&
             !(name.empty() && reading.header_rows > 0)) {
    entry.ground = Ground::guess;
    entry.doubt = fmt::format(
        "nothing names the ends among its {0} columns, so columns {1} and {2} were taken, and numbers were left out; "
        "--source {1} --target {2} confirms that",
        table.dialect().width, reading.source + 1, reading.target + 1);
    if (!account.doubts.empty()) entry.doubt = account.doubts[0].text;
  }
}

/// A formula that was never computed has no value, though the workbook stores a 0 for it.
void check_formulas(const Table& table, const Reading& reading, Account& account) {
  for (const auto& [column, row] : table.grid()->uncomputed) {
    const std::string_view role = role_in(reading, column);
    constexpr std::string_view cause =
        "a formula was never computed; open the workbook in a spreadsheet program, and save it";
    if (role.empty()) continue;
    if (role != "weight" || table.options().wants_weights()) table.place_of({.line = row}).refuse_with(cause);
    account.doubt("row {}: {}", row, cause);
  }
}

void enter_pins(const Table& table, const Reading& reading, Account& account) {
  constexpr std::array formats = {"edgelist", "edge_index", "adjlist", "matrix", "matrix", "incidence", "triangle"};
  const bool of_edges = reading.form == TableForm::edges;
  const Notation& notation = reading.notation;
  if (reading.form != TableForm::numbers && !has(account.pins, "--format"))
    account.pin("--format", formats[static_cast<std::size_t>(reading.form)]);
  account.pin(reading.header_rows > 0 ? "--header" : "--no-header");
  if ((reading.titles > 0 || reading.header_rows > 1) && !table.options().header_rows)
    account.pin("--header-rows", reading.titles + reading.header_rows);
  if (of_edges && !reading.ends_are_joined) account.pin("--source", reading.source + 1, "--target", reading.target + 1);
  if (reading.weight && table.options().wants_weights()) account.pin("--weight", *reading.weight + 1);
  if (of_edges) account.pin(reading.bipartite ? "--bipartite" : "--no-bipartite");
  if (notation.decimal == ',' || std::ranges::count(account.doubts, "notation", &Doubt::rule) > 0)
    account.pin("--decimal", notation.decimal == ',' ? "comma" : "point");
  if (notation.is_day_first) account.pin("--dates", *notation.is_day_first ? "day-first" : "month-first");
}

double weight_in_row(const Reading& reading, std::string_view field, const Place& place, Draft& draft) {
  const bool wanted = draft.options().wants_weights();
  if (!wanted && (!draft.zero_may_mean_no_edge || field.starts_with('{'))) return no_weight;
  if (field.starts_with('{')) {
    draft.offered.offer_dictionary(field);
    return draft.offered.take(place);
  }
  const auto value = reading.notation.value_of(field);
  if (!value && wanted) place.refuse("the weight {} is not a number", cited(field));
  return value.value_or(no_weight);
}

}  // namespace

void keep_ledger(const Table& table, const Reading& reading, Account& account) {
  constexpr std::size_t rows_shown = 6;
  enter_rows_above(table, reading, account);
  const Rows body = table.sample().subspan(reading.titles + reading.header_rows);
  for (std::size_t column = 0, width = widest_of(body); column < width; ++column) {
    std::string_view role = role_in(reading, column);
    const auto has_content = [&](const Row& row) { return !row[column].empty() && row[column] != "{}"; };
    if (role.empty()) role = any_of(body, has_content) ? "dropped" : "empty";
    if (role == "dropped") enter_column(table, reading, body, column, account);
    account.columns.push_back({as_utf8(reading.name_of(column)), std::string(role)});
  }
  if (table.grid() != nullptr) check_formulas(table, reading, account);
  if (!table.options().keeps_account) return;
  enter_pins(table, reading, account);
  for (const Row& row : table.sample().first(std::min(table.sample().size(), reading.titles + rows_shown))) {
    std::vector<std::string>& cells = account.first_rows.emplace_back();
    for (const std::string_view field : row.fields) cells.push_back(as_utf8(field));
  }
}

void add_edge_row(const Table& table, const Reading& reading, const Row& row, Draft& draft) {
  const Place place = table.place_of(row);
  for (const std::size_t column : {reading.source, reading.target}) {
    if (!row[column].empty()) continue;
    const bool first = row.fields.size() == 1 && row.offset == table.sample()[0].offset;
    place.refuse("the {} is cut short: column {} has no vertex{}", place.unit, column + 1,
                 first ? " (--header skips a first line)" : "");
  }
  const auto ends =
      reading.ends_are_joined ? joined_ends(row[reading.source]) : std::pair(row[reading.source], row[reading.target]);
  if (!ends) place.refuse("{} does not name an edge as \"A (kind) B\" does", cited(row[reading.source]));
  const Edge edge{draft.names.add(ends->first, place), draft.names.add(ends->second, place)};
  draft.add_edge(edge, reading.weight ? weight_in_row(reading, row[*reading.weight], place, draft) : no_weight,
                 row.line);
  Account& account = draft.account;
  for (std::size_t column = account.columns.size(); column < row.fields.size(); ++column) {
    const bool is_told = !table.options().source.empty() || table.options().format == "edgelist";
    const Ground ground = !is_number(row[column]) ? Ground::no_numbers : is_told ? Ground::user : Ground::guess;
    account.columns.push_back({{}, "dropped"});
    Dropped& entry = account.drop(fmt::format("column {}", column + 1), ground, row.line);
    entry.column = column + 1;
    entry.doubt =
        "later lines have more fields than the first, and their numbers were left out; --format edgelist confirms that";
  }
}

NumberTable read_number_rows(const Table& table, const Reading& reading,
                             const std::function<bool(Row&, RowReader&)>& ends_table) {
  const Rows body = table.sample().subspan(reading.titles + reading.header_rows);
  NumberTable numbers{.row_unit = std::string(table.place_of(body[0]).unit)};
  std::vector<std::string>& names = numbers.column_names;
  std::vector<bool> is_skipped(widest_of(body), true);
  for (const std::size_t column : reading.values) is_skipped[column] = false;
  const auto skips = [&](std::size_t column) { return column < is_skipped.size() && is_skipped[column]; };
  for (std::size_t column = 0; column < std::max(is_skipped.size(), reading.names.size()); ++column) {
    skips(column) ? numbers.skipped_columns.push_back(column) : names.push_back(as_utf8(reading.name_of(column)));
  }
  while (!names.empty() && names.back().empty()) names.pop_back();

  const std::size_t field_count = body[0].fields.size();
  bool is_rectangle = true;
  std::size_t width = 0;
  Row row;
  for (RowReader rows = table.rows_from(body[0]); rows.next(row) && !ends_table(row, rows);) {
    if (reading.row_names) numbers.row_names.push_back(as_utf8(row[*reading.row_names]));
    std::size_t end = row.fields.size();
    is_rectangle = is_rectangle && end == field_count;
    while (end > 0 && row[end - 1].empty()) --end;
    for (std::size_t column = 0; column < end; ++column) {
      if (skips(column)) continue;
      const auto value = row[column] == "-" ? no_weight : reading.notation.number_of(row[column]);
      if (!value) table.refuse(row, "{} in column {} is not a number", cited(row[column]), column + 1);
      numbers.values.push_back(*value);
    }
    width = std::max(width, numbers.values.size() - numbers.row_starts.back());
    numbers.end_row(row.line);
  }
  // Where all rows have as many fields, the empty ones at their ends are cells too.
  if (!is_rectangle) return numbers;
  if (names.size() + numbers.skipped_columns.size() <= field_count) width = std::max(width, names.size());
  if (names.size() != width) names.clear();
  if (numbers.values.size() == width * numbers.row_count()) return numbers;
  std::vector<double> values(width * numbers.row_count(), no_weight);
  for (std::size_t i = 0; i < numbers.row_count(); ++i)
    std::copy_n(numbers.row(i).data(), numbers.row(i).size(), values.data() + i * width);
  numbers.values = std::move(values);
  numbers.set_width(width);
  return numbers;
}

}  // namespace dhom::detail::formats
