#include "formats/account.hpp"

#include "formats/parse/fields.hpp"

namespace dhom::detail::formats {
namespace {

/// A stretch of a message: prose, or a run of options.
struct Phrase {
  std::string_view prose;
  std::vector<std::string> words;
};

/// The word at the start of `text`, less the punctuation that follows it.
std::string_view leading_word(std::string_view text) {
  if (text.starts_with('"')) return text.substr(0, text.find('"', 1) + 1);
  std::string_view word = text.substr(0, text.find_first_of(" \n"));
  while (!word.empty() && std::string_view(",;:.)").find(word.back()) != std::string_view::npos) word.remove_suffix(1);
  return word;
}

/// An option may also be mentioned without a value, as in "--dataset names a key".
bool is_value_of(std::string_view option, std::string_view word) {
  if (word.empty()) return false;
  if (is_one_of(option, {"--source", "--target", "--weight", "--header-rows", "--last-line"}))
    return count_in(word) || word[0] == '"';
  if (option == "--threshold") return word == "T" || real_number(word);
  return is_one_of(option, {"--format", "--weights", "--combine", "--missing", "--ignore", "--decimal", "--dates",
                            "--vertex-values", "--metric"}) &&
         !is_one_of(word, {"a", "and", "for", "if", "is", "leaves", "or", "to"});
}

std::vector<Phrase> phrases_of(std::string_view text) {
  std::vector<Phrase> phrases;
  bool is_cited = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    is_cited = is_cited != (text[at] == '"');
    const auto starts_option = [&](std::size_t from) {
      return from + 2 < text.size() && text.substr(from, 2) == "--" && text[from + 2] >= 'a' && text[from + 2] <= 'z';
    };
    if (is_cited || !starts_option(at) || (at > 0 && text[at - 1] != ' ' && text[at - 1] != '(')) continue;
    Phrase& phrase = phrases.emplace_back(Phrase{text.substr(0, at), {}});
    text.remove_prefix(at);
    for (std::size_t gap = 0; text.starts_with(' ') == (gap == 1) && starts_option(gap); gap = 1) {
      const std::string_view option = leading_word(text.substr(gap));
      text.remove_prefix(gap + option.size());
      phrase.words.emplace_back(option);
      const std::string_view value = text.starts_with(' ') ? leading_word(text.substr(1)) : "";
      if (!is_value_of(option, value)) continue;
      text.remove_prefix(1 + value.size());
      phrase.words.emplace_back(value[0] == '"' ? value.substr(1, value.size() - 2) : value);
    }
    at = std::string_view::npos;  // starts again, on the rest
  }
  phrases.push_back({text, {}});
  return phrases;
}

/// An object in memory is told apart by other arguments than a file.
std::string format_argument(std::string_view format, const Audience& audience) {
  if (audience.kind == Audience::Kind::python_graph && format == "edgelist") return "format='edges'";
  if (audience.kind != Audience::Kind::python_filtration) return fmt::format("format='{}'", format);
  if (format == "point-cloud") return "distance_matrix=False";
  if (format == "point-columns") return "the transpose";
  if (format == "series") return "series=True";
  if (format == "matrix") return "a sparse matrix";
  if (format == "covariance") return "their correlations, with weights='complement'";
  return format.ends_with("distance") ? "distance_matrix=True" : "source= and target=";
}

std::string python_argument(std::string name, std::string_view value, const Audience& audience) {
  if (name == "format" && !value.empty()) return format_argument(value, audience);
  if (name.starts_with("no-")) return name.substr(3) + "=False";
  if (is_one_of(name, {"header", "bipartite", "diagonal", "strict"})) return name + "=True";
  const std::uint64_t number = count_in(value).value_or(0);
  std::ranges::replace(name, '-', '_');
  if (!is_one_of(name, {"header_rows", "last_line"}) && number >= 1 && number <= audience.columns.size())
    return fmt::format("{}={}", name, audience.columns[number - 1]);
  return value.empty() || real_number(value) ? fmt::format("{}={}", name, value) : fmt::format("{}='{}'", name, value);
}

std::string python_arguments(const std::vector<std::string>& words, const Audience& audience) {
  if (words.empty()) return {};
  const bool is_file = audience.kind == Audience::Kind::python_file;
  const std::string_view sign = words.back() == "--above" ? ">=" : "<=";
  if (words.size() == 3 && words[0] == "--threshold")
    return is_file ? fmt::format("{}={}", words[2].substr(2), words[1])
                   : fmt::format("a mask (weights {} {})", sign, words[1]);
  if (words.size() == 2 && words[0] == "--threshold")
    return fmt::format("a {} {}", is_file ? "threshold" : "mask at", words[1]);
  if (!is_file && is_one_of(words[0], {"--above", "--below"})) return std::string(sign);
  std::string text;
  for (std::size_t at = 0; at < words.size(); ++at) {
    const std::string name = words[at].substr(2);
    const bool has_value = at + 1 < words.size() && !words[at + 1].starts_with("--");
    text += (text.empty() ? "" : ", ") + python_argument(name, has_value ? words[++at] : "", audience);
  }
  return text;
}

}  // namespace

Dropped& Account::drop(std::string what, Ground ground, std::uint64_t first_line, std::uint64_t last_line) {
  return dropped.emplace_back(Dropped{std::move(what), ground, first_line, last_line});
}

void Account::drop_quietly(std::string_view what) {
  if (std::ranges::count(dropped, what, &Dropped::what) == 0) drop(std::string(what)).is_minor = true;
}

void Account::drop_sizes(std::uint64_t line) {
  drop_line("a line of sizes", line);
  std::ranges::replace(pins, std::string("--no-header"), std::string("--header"));
}

void Account::merge(const Account& other) {
  dropped.insert(dropped.begin(), other.dropped.begin(), other.dropped.end());
  remarks.insert(remarks.begin(), other.remarks.begin(), other.remarks.end());
  doubts.insert(doubts.begin(), other.doubts.begin(), other.doubts.end());
  rules.insert(rules.begin(), other.rules.begin(), other.rules.end());
}

std::vector<std::string> Account::close() {
  for (const Dropped& entry : dropped) {
    if (entry.ground != Ground::guess) continue;
    const std::string text = entry.doubt.empty() ? "numbers were left out with " + entry.what : entry.doubt;
    if (std::ranges::count(doubts, text, &Doubt::text) == 0) doubts.push_back({text, "dropped-numbers"});
  }
  std::vector<std::string> texts;
  texts.reserve(doubts.size());
  for (const Doubt& doubt : doubts) texts.push_back(doubt.text);
  return texts;
}

std::string Account::entries() const {
  std::string text;
  const auto is_column = [](const Dropped& entry) { return entry.what.starts_with("column "); };
  auto count = how_many(dropped, is_column);
  for (const Dropped& entry : dropped) {
    if (is_column(entry) ? count == 0 : entry.is_minor) continue;
    text += (text.empty() ? "; dropped " : ", ") +
            (is_column(entry) ? counted(std::exchange(count, 0), "other column") : entry.what);
  }
  for (const std::string& remark : remarks) text += "; " + remark;
  return text;
}

std::vector<std::vector<std::string>> advice_in(std::string_view message) {
  std::vector<std::vector<std::string>> advice;
  for (Phrase& phrase : phrases_of(message)) {
    if (!phrase.words.empty()) advice.push_back(std::move(phrase.words));
  }
  return advice;
}

std::string worded(std::string_view message, const Audience& audience) {
  if (audience.kind == Audience::Kind::program) return std::string(message);
  std::string text;
  for (const Phrase& phrase : phrases_of(message))
    text.append(phrase.prose) += python_arguments(phrase.words, audience);
  return text;
}

std::string settle_warnings(std::vector<std::string>& warnings, std::string_view file, const ReadOptions& options) {
  for (std::string& warning : warnings) warning = worded(warning, options.audience);
  if (!options.strict || warnings.empty()) return {};
  return fmt::format("{}: {} ({})", file, warnings[0], worded("--strict makes a doubt an error", options.audience));
}

}  // namespace dhom::detail::formats
