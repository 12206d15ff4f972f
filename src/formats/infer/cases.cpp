#include "formats/infer/rules.hpp"

namespace dhom::detail::formats {

std::set<std::string_view> values_of(Rows rows, std::size_t column) {
  std::set<std::string_view> values;
  for (const Row& row : rows) values.insert(row[column]);
  values.erase("");
  return values;
}

const Profile& Profiles::operator[](std::size_t column) const {
  const auto [place, is_new] = made_.try_emplace(column);
  Profile& profile = place->second;
  if (!is_new) return profile;
  profile.values = values_of(rows_, column);
  const auto is_word = [](std::string_view value) { return !is_number(value) && !is_missing_value(value); };
  const auto is_amount = [](std::string_view value) { return Notation{}.number_of(value).has_value(); };
  profile.has_words = any_of(profile.values, is_word);
  profile.is_numbers = all_of(profile.values, is_amount) && !all_of(profile.values, is_missing_value);
  std::ptrdiff_t fractions = 0;
  std::ptrdiff_t zeros = 0;
  bool falls = false;
  for (const std::string_view field : column_of(rows_, column)) {
    const auto number = real_number(field);
    const bool whole = number && whole_number(field);
    profile.is_whole = profile.is_whole && whole;
    profile.is_dates = profile.is_dates && is_date_or_time(field);
    if (!number) continue;
    // An id that is too large to be exact is no fraction, nor is one with a separator of thousands.
    const std::size_t point = field.find_first_of(".,");
    if (point != std::string_view::npos && !whole && *number < 1e18 && field.substr(point + 1, 1) != "E") ++fractions;
    zeros += *number == 0 ? 1 : 0;
    falls = falls || *number < profile.most;
    profile.least = std::min(profile.least, *number);
    profile.most = std::max(profile.most, *number);
  }
  // Zeros, which fill most of a sparse table of measurements, count against a lone fraction only.
  profile.has_fractions = 2 * fractions > std::ssize(rows_) - (fractions > 1 ? zeros : 0) && !profile.has_words;
  profile.rises = profile.is_whole && !falls && profile.values.size() > 4;
  return profile;
}

std::size_t Profiles::shared(std::size_t column, std::size_t other) const {
  return how_many_in((*this)[column].values, (*this)[other].values);
}

std::size_t Profiles::loops(std::size_t column, std::size_t other) const {
  return how_many(rows_, [&](const Row& row) { return row[column] == row[other]; });
}

std::size_t Profiles::defects(std::size_t column, std::size_t other) const {
  std::set<std::pair<std::string_view, std::string_view>> pairs;
  for (const Row& row : rows_) {
    if (row[column] != row[other]) pairs.emplace(row[column], row[other]);
  }
  return rows_.size() - pairs.size();
}

bool Profiles::look_like_ends(std::size_t column, std::size_t other) const {
  return shared(column, other) > 0 && 4 * loops(column, other) <= rows_.size() && !(*this)[column].has_fractions &&
         !(*this)[column].is_dates;
}

bool Profiles::is_path(std::size_t column, std::size_t next) const {
  const auto steps = [&](const Row& row) { return count_in(row[next]) == count_in(row[column]).value_or(0) + 1; };
  return std::ranges::count_if(rows_, steps) + 1 >= std::max<std::ptrdiff_t>(std::ssize(rows_), 3);
}

void credit_rule(std::string_view name, Case& open) {
  std::string rule(name.empty() ? "format" : name);
  std::ranges::replace(rule, '_', '-');
  bool has_spoken = open.is_settled;
  for (Doubt& doubt : open.account.doubts) {
    has_spoken = has_spoken || doubt.rule.empty();
    if (doubt.rule.empty()) doubt.rule = rule;
  }
  if (has_spoken && !name.empty()) open.account.rules.push_back(rule);
}

bool Inference::find_other_form() {
  form_rules.apply(*this);
  if (!draft) matrix_rules.apply(*this);
  if (draft) draft->account.merge({.rules = account.rules});
  return draft.has_value();
}

void Inference::find_edges() {
  heading_rules.apply(*this);
  if (body.empty()) refuse("there is no vertex in it, only a header");
  end_rules.apply(*this);
  if (!is_settled) find_ends_by_values(*this);
  weight_rules.apply(*this);

  const auto shown = [&](std::size_t column) {
    return name_of(column).empty() ? std::to_string(column + 1) : cited(names[column]);
  };
  if (ends_are_joined) {
    account.remarks.push_back("edges are named in column " + shown(source));
  } else if (width > 2 && (!names.empty() || source != 0 || target != 1)) {
    account.remarks.push_back(fmt::format("edges are columns {} and {}", shown(source), shown(target)));
  }
  if (const std::size_t column = weight.value_or(source); weight) {
    const bool has_attributes = any_of(body, [&](const Row& row) { return row[column].starts_with('{'); });
    const auto is_weight = [&](std::string_view cell) { return !has_attributes || holds(cell, "'weight'"); };
    account.weighted = any_of(values_of(body, column), is_weight);
    if (!has_attributes) weight_name = as_utf8(is_made_up_name(name_of(column)) ? options.weight : name_of(column));
    if (options.wants_weights()) {
      notation = notation_of(table, body, {column}, account);
      account.remarks.push_back(fmt::format("weights are column {}{}", shown(column),
                                            is_date_or_time(body[0][column]) ? ", in seconds" : ""));
    }
    if (has_attributes && !account.weighted && !options.wants_weights()) weight.reset();
  }
  keep_ledger(table, *this, account);
}

void Inference::set_heading(std::size_t title_count, std::size_t header_count) {
  titles = title_count;
  header_rows = std::min(header_count, sample.size() - titles);
  header = header_rows > 0 ? &sample[titles] : nullptr;
  body = sample.subspan(titles + header_rows);
  columns = Profiles(body);
  is_settled = true;
}

void Inference::set_ends(std::size_t first, std::size_t second) {
  source = first;
  target = second;
  ends_are_named = is_settled = true;
}

void Inference::settle(Form found, Draft read, std::size_t header_count) {
  form = found;
  set_heading(titles, header_count);
  keep_ledger(table, *this, read.account);
  draft = std::move(read);
}

void Inference::settle_by_numbers(Form found, Draft read, std::string_view format) {
  form = found;
  if (format.empty()) format = form == Form::incidence ? "incidence" : "matrix";
  read.account.pins.insert(read.account.pins.begin(), {"--format", std::string(format)});
  if (form == Form::biadjacency) read.account.pins.emplace_back("--bipartite");
  draft = std::move(read);
  is_settled = true;
}

}  // namespace dhom::detail::formats
