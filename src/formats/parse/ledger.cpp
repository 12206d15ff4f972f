#include <algorithm>
#include <array>

#include "formats/infer/names.hpp"
#include "formats/parse/table.hpp"
#include "support/escape.hpp"
#include "support/words.hpp"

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
  const auto numbers = std::ranges::count_if(
      filled, [](std::string_view field) { return !figures_of(field).empty() && Notation{}.number_of(field); });
  return numbers > 1 && 2 * numbers > std::ssize(filled);
}

void enter_rows_above(const Table& table, const Reading& reading, Account& account) {
  const Rows rows = table.sample();
  if (!table.preamble().empty() && rows[0].line > 1)
    account.drop("comments", Ground::format, 1, rows[0].line - 1).is_minor = true;
  const std::string_view below = table.text().substr(
      table.options().keeps_account && table.grid() == nullptr ? rows[0].offset : table.text().size());
  for (const char* const mark : {"\n#", "\n%", " #", " % "}) {
    if (below.find(mark) != std::string_view::npos && table.dialect().label_marks.empty())
      account.drop_quietly("comments among the rows");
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
  const std::string_view name = column < reading.names.size() ? reading.names[column] : "";
  const bool of_edges = reading.form == TableForm::edges;
  const bool is_index = column == 0 && names_row_numbers(name) && counts_rows(body, 0, true);
  const bool has_numbers = std::ranges::any_of(body, [&](const Row& row) {
    return of_edges ? real_number(row[column]).has_value() : starts_with_figures(row[column]);
  });
  const ReadOptions& options = table.options();
  Dropped& entry = account.drop(
      is_index ? "an index column" : fmt::format("column {}{}", column + 1, name.empty() ? "" : ", " + cited(name)));
  entry.column = column + 1;
  entry.is_minor = !is_index;
  if (!has_numbers) {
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
    entry.doubt = !account.doubts.empty() ? account.doubts[0].text
                                          : fmt::format(
                                                "nothing names the ends among its {0} columns, so columns {1} and {2} "
                                                "were taken, and numbers were left "
                                                "out; --source {1} --target {2} confirms that",
                                                table.dialect().width, reading.source + 1, reading.target + 1);
  }
}

/// A formula that was never computed has no value, though the workbook stores a 0 for it.
void check_formulas(const Table& table, const Reading& reading, Account& account) {
  for (const auto& [column, row] : table.grid()->uncomputed()) {
    const std::string_view role = role_in(reading, column);
    constexpr std::string_view cause =
        "a formula was never computed; open the workbook in a spreadsheet program, and save it";
    if (role == "weight" && !table.options().wants_weights()) {
      account.doubts.emplace_back(fmt::format("row {}: {}", row, cause));
    } else if (!role.empty()) {
      Place{table.source().file().file, row, "row"}.refuse_with(cause);
    }
  }
}

void enter_pins(const Table& table, const Reading& reading, Account& account) {
  std::vector<std::string>& pins = account.pins;
  constexpr std::array<const char*, 7> formats = {"edgelist", "edge_index", "adjlist", "matrix",
                                                  "matrix",   "incidence",  "triangle"};
  if (reading.form != TableForm::numbers && pins.empty())
    pins = {"--format", formats[static_cast<std::size_t>(reading.form)]};
  pins.emplace_back(reading.header_rows > 0 ? "--header" : "--no-header");
  if ((reading.titles > 0 || reading.header_rows > 1) && !table.options().header_rows)
    pins.insert(pins.end(), {"--header-rows", std::to_string(reading.titles + reading.header_rows)});
  if (reading.form == TableForm::edges && !reading.ends_are_joined)
    pins.insert(pins.end(),
                {"--source", std::to_string(reading.source + 1), "--target", std::to_string(reading.target + 1)});
  if (reading.weight && table.options().wants_weights())
    pins.insert(pins.end(), {"--weight", std::to_string(*reading.weight + 1)});
  if (reading.form == TableForm::edges || reading.form == TableForm::biadjacency)
    pins.emplace_back(reading.bipartite ? "--bipartite" : "--no-bipartite");
  if (reading.notation.decimal == ',' || std::ranges::count(account.doubts, "notation", &Doubt::rule) > 0)
    pins.insert(pins.end(), {"--decimal", reading.notation.decimal == ',' ? "comma" : "point"});
  if (const auto by_day = reading.notation.is_day_first)
    pins.insert(pins.end(), {"--dates", *by_day ? "day-first" : "month-first"});
}

}  // namespace

void keep_ledger(const Table& table, const Reading& reading, Account& account) {
  constexpr std::size_t rows_shown = 6;
  enter_rows_above(table, reading, account);
  const Rows body = table.sample().subspan(reading.titles + reading.header_rows);
  std::size_t width = 0;
  for (const Row& row : body) width = std::max(width, row.fields.size());
  for (std::size_t column = 0; column < width; ++column) {
    std::string_view role = role_in(reading, column);
    const auto has_content = [&](const Row& row) { return !row[column].empty() && row[column] != "{}"; };
    if (role.empty()) role = std::ranges::any_of(body, has_content) ? "dropped" : "empty";
    if (role == "dropped") enter_column(table, reading, body, column, account);
    account.columns.push_back({column < reading.names.size() ? as_utf8(reading.names[column]) : "", std::string(role)});
  }
  if (table.grid() != nullptr) check_formulas(table, reading, account);
  if (!table.options().keeps_account) return;
  enter_pins(table, reading, account);
  for (const Row& row : table.sample().first(std::min(table.sample().size(), reading.titles + rows_shown))) {
    std::vector<std::string>& cells = account.first_rows.emplace_back();
    for (const std::string_view field : row.fields) cells.push_back(as_utf8(field));
  }
}

}  // namespace dhom::detail::formats
