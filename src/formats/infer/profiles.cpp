#include "formats/infer/profiles.hpp"

#include <algorithm>

#include "support/words.hpp"

namespace dhom::detail::formats {

std::set<std::string_view> values_of(Rows rows, std::size_t column) {
  std::set<std::string_view> values;
  for (const Row& row : rows) values.insert(row[column]);
  values.erase("");
  return values;
}

Profile profile_of(Rows rows, std::size_t column) {
  Profile profile{values_of(rows, column)};
  std::ptrdiff_t fractions = 0;
  std::ptrdiff_t zeros = 0;
  bool falls = false;
  bool has_text = false;
  for (const Row& row : rows) {
    const std::string_view field = row[column];
    const auto number = real_number(field);
    const bool is_whole = number && whole_number(field);
    profile.is_whole = profile.is_whole && is_whole;
    profile.is_dates = profile.is_dates && is_date_or_time(field);
    if (!number) {
      profile.has_words = profile.has_words || !is_missing_value(field);
      has_text = has_text || !Notation{}.number_of(field);
      profile.is_numbers = profile.is_numbers || !is_missing_value(field);
      continue;
    }
    // An id that is too large to be exact is no fraction, nor is one with a separator of thousands.
    const std::size_t point = field.find_first_of(".,");
    fractions +=
        point != std::string_view::npos && !is_whole && *number < 1e18 && field.substr(point + 1, 1) != "E" ? 1 : 0;
    zeros += *number == 0 ? 1 : 0;
    falls = falls || *number < profile.most;
    profile.least = std::min(profile.least, *number);
    profile.most = std::max(profile.most, *number);
    profile.is_numbers = true;
  }
  // Zeros, which fill most of a sparse table of measurements, count against a lone fraction only.
  profile.has_fractions = 2 * fractions > std::ssize(rows) - (fractions > 1 ? zeros : 0) && !profile.has_words;
  profile.is_numbers = profile.is_numbers && !has_text;
  profile.rises = profile.is_whole && !falls && profile.values.size() > 4;
  return profile;
}

const Profile& Profiles::operator[](std::size_t column) const {
  const auto found = made_.find(column);
  return found != made_.end() ? found->second : made_[column] = profile_of(rows_, column);
}

std::size_t Profiles::shared(std::size_t column, std::size_t other) const {
  std::size_t count = 0;
  for (const std::string_view value : (*this)[other].values) count += (*this)[column].values.count(value);
  return count;
}

std::size_t Profiles::loops(std::size_t column, std::size_t other) const {
  return static_cast<std::size_t>(
      std::ranges::count_if(rows_, [&](const Row& row) { return row[column] == row[other]; }));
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

}  // namespace dhom::detail::formats
