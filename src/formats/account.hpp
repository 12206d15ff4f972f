#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/input.hpp"
#include "support/error.hpp"

namespace dhom::detail::formats {

/// One reading was far likelier than another, but not certain. The text names the options for the others.
struct Doubt {
  std::string text;
  std::string rule;  ///< the name of the rule that raised it, or empty if the format's parser did
};

/// Why something could be left out.
enum class Ground {
  format,      ///< the format, or a header, says what it is
  user,        ///< an option does
  no_numbers,  ///< it is text
  guess        ///< it holds numbers, and nobody says what they are
};

/// A part of the input that is not in what was read.
struct Dropped {
  std::string what;
  Ground ground = Ground::format;
  std::uint64_t first_line = 0;  ///< from 1; 0 if it is scattered over the input
  std::uint64_t last_line = 0;   ///< 0 for the end
  std::size_t column = 0;        ///< from 1; 0 for all
  std::string doubt;             ///< for a guess: what it was taken for, and the option that settles that
  bool is_minor = false;         ///< not worth a word in the log's one line
};

struct ColumnRole {
  std::string name;
  std::string role;
};

/// What a reader has to tell the user about how it read an input.
struct Account {
  std::string format;
  std::vector<Dropped> dropped;
  std::vector<std::string> remarks;
  std::vector<Doubt> doubts;
  bool weighted = false;
  bool directed = false;
  /// The format gives each edge in both directions, so that repeats are not worth a word.
  bool lists_both_ends = false;
  enum class Form { list, sparse_matrix, dense_matrix } form = Form::list;

  // Of a table, for `inspect`.
  std::vector<std::string> pins;   ///< the options that leave no rule anything to decide
  std::vector<std::string> rules;  ///< those that decided something
  std::vector<ColumnRole> columns;
  std::vector<std::vector<std::string>> first_rows;

  Dropped& drop(std::string what, Ground ground = Ground::format, std::uint64_t first_line = 0,
                std::uint64_t last_line = 0);
  /// A part that the format names and scatters over the file. It is entered once.
  void drop_quietly(std::string_view what);
  Dropped& drop_line(std::string what, std::uint64_t line, Ground ground = Ground::format) {
    return drop(std::move(what), ground, line, line);
  }
  /// A first line that has turned out to give the counts of what follows.
  void drop_sizes(std::uint64_t line);
  template <class... Args>
  Doubt& doubt(fmt::format_string<Args...> text, Args&&... args) {
    return doubts.emplace_back(Doubt{fmt::format(text, std::forward<Args>(args)...)});
  }
  template <class... Words>
  void pin(const Words&... words) {
    (pins.push_back(fmt::format("{}", words)), ...);
  }
  /// Puts the other's entries before its own.
  void merge(const Account& other);

  /// The law of all readers: to drop numbers is a doubt, unless the format or the user says what they are.
  /// Returns the texts of all doubts.
  std::vector<std::string> close();
  /// As "; dropped a, b; remark".
  [[nodiscard]] std::string entries() const;
};

/// A message names options as the command line has them. These are the runs of options in it, such as
/// {"--source", "2", "--target", "3"}, each of which is one way to settle the matter.
std::vector<std::vector<std::string>> advice_in(std::string_view message);
/// The message with its options as the face spells them.
std::string worded(std::string_view message, const Audience& audience);
template <class Step>
auto with_errors_worded(const Audience& audience, const Step& step) {
  try {
    return step();
  } catch (const Error& error) {
    throw Error(error.status(), worded(error.what(), audience));
  }
}
/// Words the warnings for the face. Under --strict, returns the first as the text of an error.
std::string settle_warnings(std::vector<std::string>& warnings, std::string_view file, const ReadOptions& options);

}  // namespace dhom::detail::formats
