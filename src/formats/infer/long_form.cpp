// Series in long form have a row for each name and time.
#include <cmath>

#include "formats/infer/rules.hpp"

namespace dhom::detail::formats {
namespace {

struct LongColumns {
  std::size_t name;
  std::size_t time;
  std::vector<std::size_t> values;
};

/// A column of times, and one of names that repeat. Ids may be numbers, if the user says that these are series.
std::optional<LongColumns> long_columns_of(const Inference& guess) {
  const ReadOptions& options = guess.options;
  const std::size_t width = guess.body[0].fields.size();
  if (width < 3 || width > 32 || guess.body.size() < 6) return std::nullopt;
  const auto repeats = [&](std::size_t column) { return 2 * guess.columns.variety(column) <= guess.body.size(); };
  std::vector<std::size_t> times;
  std::vector<std::size_t> names;
  std::vector<std::size_t> ids;
  std::vector<std::size_t> values;
  for (std::size_t column = 0; column < width; ++column) {
    if (names_time(guess.name_of(column)) || (guess.is_text_column(column) && guess.columns[column].is_dates)) {
      times.push_back(column);
    } else if (guess.is_text_column(column)) {
      if (repeats(column)) names.push_back(column);
    } else if (column != guess.row_names) {
      values.push_back(column);
      if (options.format == "series" && guess.columns[column].is_whole && repeats(column)) ids.push_back(column);
    }
  }
  if (!options.source.empty()) {
    names = {chosen_column(guess, options.source)};
    times = {chosen_column(guess, options.target)};
  }
  if (times.empty() && options.format == "series" && width == 3 && names.size() + ids.size() == 2) {
    std::vector<std::size_t>& later = ids.empty() ? names : ids;
    times = {later.back()};
    later.pop_back();
  }
  if (names.empty() && !ids.empty() && (width == 3 || names_ids(guess.name_of(ids[0])))) names = {ids[0]};
  const auto texts = how_many(guess.is_text, std::identity());
  if (times.empty() || names.empty()) return std::nullopt;
  if (options.format != "series" &&
      (texts > (guess.is_text_column(times[0]) ? 2U : 1U) || !guess.columns[times[0]].is_dates))
    return std::nullopt;
  std::erase_if(values, [&](std::size_t column) { return column == names[0] || column == times[0]; });
  if (!options.weight.empty()) values = {chosen_column(guess, options.weight)};
  return LongColumns{names[0], times[0], values};
}

}  // namespace

std::optional<NumberTable> series_in_long_form(Inference& guess) {
  const auto found = is_one_of(guess.options.format, {"", "series"}) ? long_columns_of(guess) : std::nullopt;
  if (!found || found->values.empty()) return std::nullopt;
  const Table& table = guess.table;
  const std::size_t column = found->values[0];
  guess.notation = notation_of(table, guess.body, {column}, guess.account);
  Names names;
  Names times;
  std::vector<ValuedEdge> cells;
  table.rows_from(guess.body[0]).for_each([&](const Row& row) {
    const Place place = table.place_of(row);
    const auto value = guess.notation.number_of(row[column]);
    if (!value) place.refuse("{} in column {} is not a number", cited(row[column]), column + 1);
    cells.push_back({times.add(row[found->time], place), names.add(row[found->name], place), *value});
  });
  // In a wide table each time comes once, and in a list of events few of the names have each.
  const bool is_told = !guess.options.source.empty();
  if (!is_told && (3 * times.size() > 2 * cells.size() ||
                   (guess.options.format.empty() && names.size() * times.size() > 2 * cells.size())))
    return std::nullopt;
  const std::string columns = fmt::format("--source {} --target {}", found->name + 1, found->time + 1);
  if (found->values.size() > 1)
    guess.refuse(
        "these are series in long form, with several columns of values; choose one, as with --format series {} "
        "--weight {}",
        columns, column + 1);
  if (names.size() * times.size() > 100 * cells.size())
    guess.refuse("these are series in long form, but they have hardly a time in common");

  NumberTable series{.values = std::vector<double>(names.size() * times.size(), no_weight), .stated_format = "series"};
  // The times come in their order, if all are times or numbers, and else in that of the file.
  const Notation notation = notation_of(table, {}, {}, guess.account);
  std::vector<std::pair<double, Vertex>> order(times.size());
  for (Vertex at = 0; at < times.size(); ++at) order[at] = {notation.value_of(times[at]).value_or(no_weight), at};
  if (none_of(order, [](auto time) { return std::isnan(time.first); })) std::ranges::sort(order);
  std::vector<std::size_t> row_of(times.size());
  for (const auto& [value, time] : order) {
    row_of[time] = series.row_names.size();
    series.row_names.push_back(times[time]);
  }
  for (Vertex at = 0; at < names.size(); ++at) series.column_names.push_back(names[at]);
  for (const auto& [time, name, value] : cells) {
    double& cell = series.values[row_of[time] * names.size() + name];
    if (!std::isnan(cell) && cell != value)
      guess.refuse("these are series in long form, but {} has two values at {}; pivot the table as you see fit",
                   cited(names[name]), cited(times[time]));
    cell = value;
  }
  series.set_width(names.size());
  guess.row_names = found->time;
  guess.values = {std::min(column, found->name), std::max(column, found->name)};
  keep_ledger(table, guess, guess.account);
  guess.account.columns[found->name].role = "series names";
  guess.account.format = (guess.account.format == "edge list" ? "text" : guess.account.format) + " in long form";
  guess.account.rules.emplace_back("long-form");
  guess.account.pin("--source", found->name + 1, "--target", found->time + 1, "--weight", column + 1);
  if (guess.options.format.empty()) {
    guess.doubt(
        "its rows were read as series in long form; confirm that with --format series, or give {} --weight {} if each "
        "is an edge",
        columns, column + 1);
  }
  series.account = std::move(guess.account);
  return series;
}

}  // namespace dhom::detail::formats
