#include <algorithm>

#include "formats/parse/table.hpp"
#include "support/escape.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {

EdgeRows::EdgeRows(const Table& table, const Reading& reading, Account account)
    : draft{std::move(account)},
      table_(table),
      reading_(reading),
      attributes_(table.options()),
      width_(draft.account.columns.size()) {
  draft.weight_name = reading.weight_name;
  draft.zero_may_mean_no_edge = reading.zero_may_mean_no_edge;
}

void EdgeRows::add(const Row& row) {
  const Place place = table_.place_of(row);
  for (const std::size_t column : {reading_.source, reading_.target}) {
    if (!row[column].empty()) continue;
    const bool first = row.fields.size() == 1 && row.offset == table_.sample()[0].offset;
    place.refuse("the {} is cut short: column {} has no vertex{}", place.unit, column + 1,
                 first ? " (--header skips a first line)" : "");
  }
  const auto ends = reading_.ends_are_joined ? joined_ends(row[reading_.source])
                                             : std::pair(row[reading_.source], row[reading_.target]);
  if (!ends) place.refuse("{} does not name an edge as \"A (kind) B\" does", cited(row[reading_.source]));
  draft.edges.push_back({names.add(ends->first, place), names.add(ends->second, place)});
  if (reading_.weight) draft.weigh_last_edge(weight_of(row[*reading_.weight], place), row.line, table_.options());
  for (; width_ < row.fields.size(); ++width_) {
    const bool is_told = !table_.options().source.empty() || table_.options().format == "edgelist";
    const Ground ground = !real_number(row[width_]) ? Ground::no_numbers : is_told ? Ground::user : Ground::guess;
    Dropped& entry = draft.account.drop(fmt::format("column {}", width_ + 1), ground, row.line);
    entry.column = width_ + 1;
    entry.doubt = fmt::format(
        "line {} has more fields than those above, and their numbers were left out; --format edgelist confirms that",
        row.line);
    if (ground == Ground::guess) width_ = std::string::npos - 1;
  }
}

double EdgeRows::weight_of(std::string_view field, const Place& place) {
  const bool wanted = table_.options().wants_weights();
  if (!wanted && (!draft.zero_may_mean_no_edge || field.starts_with('{'))) return no_weight;
  if (field.starts_with('{')) {
    attributes_.offer_dictionary(field);
    return attributes_.take(place);
  }
  const auto value = reading_.notation.value_of(field);
  if (!value && wanted) place.refuse("the weight {} is not a number", cited(field));
  return value.value_or(no_weight);
}

void EdgeRows::finish() {
  if (draft.weight_name.empty()) draft.weight_name = attributes_.name();
  std::move(names).move_to(draft);
  merge_numeric_labels(draft, table_.source().file());
}

NumberRows::NumberRows(const Table& table, const Reading& reading) : table_(table), reading_(reading) {
  for (const Row& row : table.sample().subspan(reading.titles + reading.header_rows))
    is_skipped_.resize(std::max(is_skipped_.size(), row.fields.size()), true);
  for (const std::size_t column : reading.values) is_skipped_[column] = false;
  for (std::size_t column = 0; column < std::max(is_skipped_.size(), reading.names.size()); ++column) {
    if (column < is_skipped_.size() && is_skipped_[column]) {
      numbers_.skipped_columns.push_back(column);
    } else if (column < reading.names.size()) {
      numbers_.column_names.push_back(as_utf8(reading.names[column]));
    }
  }
  while (!numbers_.column_names.empty() && numbers_.column_names.back().empty()) numbers_.column_names.pop_back();
  numbers_.row_unit = table.place_of(table.sample()[0]).unit;
}

void NumberRows::add(const Row& row) {
  if (reading_.row_names) numbers_.row_names.push_back(as_utf8(row[*reading_.row_names]));
  std::size_t end = row.fields.size();
  is_rectangle_ = is_rectangle_ && end == field_count_.value_or(end);
  field_count_ = end;
  while (end > 0 && row[end - 1].empty()) --end;
  for (std::size_t column = 0; column < end; ++column) {
    if (column < is_skipped_.size() && is_skipped_[column]) continue;
    const auto value = row[column] == "-" ? no_weight : reading_.notation.number_of(row[column]);
    if (!value) table_.place_of(row).refuse("{} in column {} is not a number", cited(row[column]), column + 1);
    numbers_.values.push_back(*value);
  }
  numbers_.row_starts.push_back(numbers_.values.size());
  numbers_.lines.push_back(row.line);
}

/// Where all rows have as many fields, the empty ones at their ends are cells too.
NumberTable NumberRows::finish(Account account) && {
  numbers_.account = std::move(account);
  if (!is_rectangle_) return std::move(numbers_);
  std::size_t width = 0;
  for (std::size_t i = 0; i < numbers_.row_count(); ++i) width = std::max(width, numbers_.row(i).size());
  if (numbers_.column_names.size() + numbers_.skipped_columns.size() <= field_count_)
    width = std::max(width, numbers_.column_names.size());
  if (numbers_.column_names.size() != width) numbers_.column_names.clear();
  if (numbers_.values.size() != width * numbers_.row_count()) {
    std::vector<double> values(width * numbers_.row_count(), no_weight);
    for (std::size_t i = 0; i < numbers_.row_count(); ++i)
      std::ranges::copy(numbers_.row(i), values.data() + i * width);
    numbers_.values = std::move(values);
    numbers_.set_width(width);
  }
  return std::move(numbers_);
}

}  // namespace dhom::detail::formats
