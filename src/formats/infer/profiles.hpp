#pragma once

#include <limits>
#include <map>
#include <set>
#include <string_view>

#include "formats/parse/table.hpp"

namespace dhom::detail::formats {

/// What the values in a column say about it. The rules judge a table by these, and by its names.
struct Profile {
  std::set<std::string_view> values;  ///< without the empty field
  bool has_words = false;             ///< some value is neither a number nor missing
  bool is_whole = true;
  bool has_fractions = false;  ///< most values other than zero are numbers that are not whole, and none is a word
  bool is_dates = true;        ///< or times of day
  bool is_numbers = false;     ///< there are some, in any notation, and nothing else but missing values
  bool rises = false;          ///< the numbers are whole, never fall, and take more than a few values
  double least = std::numeric_limits<double>::infinity();
  double most = -std::numeric_limits<double>::infinity();
};

Profile profile_of(Rows rows, std::size_t column);
/// The same as its `values`.
std::set<std::string_view> values_of(Rows rows, std::size_t column);

/// The profiles of some rows, each made when it is first asked for, and what two columns have in common.
class Profiles {
 public:
  explicit Profiles(Rows rows = {}) : rows_(rows) {}

  const Profile& operator[](std::size_t column) const;
  /// The number of values that both have.
  [[nodiscard]] std::size_t shared(std::size_t column, std::size_t other) const;
  /// The number of rows in which they agree.
  [[nodiscard]] std::size_t loops(std::size_t column, std::size_t other) const;
  /// Loops, and pairs that came before.
  [[nodiscard]] std::size_t defects(std::size_t column, std::size_t other) const;
  /// Whether they draw on one set of labels, and seldom agree in a row.
  [[nodiscard]] bool look_like_ends(std::size_t column, std::size_t other) const;
  /// Whether all rows but one join a number to the next, as in a path or a cycle.
  [[nodiscard]] bool is_path(std::size_t column, std::size_t next) const;

 private:
  Rows rows_;
  mutable std::map<std::size_t, Profile> made_;
};

}  // namespace dhom::detail::formats
