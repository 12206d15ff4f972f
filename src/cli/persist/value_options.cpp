#include "cli/persist/value_options.hpp"

#include "cli/read_options.hpp"
#include "formats/options.hpp"
#include "persistence/values/metrics.hpp"
#include "persistence/values/rules.hpp"
#include "support/escape.hpp"

namespace dhom::detail::cli {

void add_filtration_options(Arguments& arguments, FiltrationOptions& options) {
  add_read_options(arguments, options.read, filtration_formats());
  arguments.choice("--weights", options.weights, weights_names(),
                   "How a weight w becomes a distance: w (default), 1/w, 1 - w or 1 - |w|");
  arguments.open_choice("--metric", options.metric, metric_names(),
                        "How points (default: euclidean) or series (default: correlation) are compared");
  arguments.choice("--combine", options.combine, combine_names(),
                   "What to do with two weights for one pair, as in an asymmetric matrix (default: refuse)");
  arguments.choice("--missing", options.missing, {"refuse", "skip"},
                   "What to do with NaN (default: refuse); skip leaves out the pair, the point or the observation");
  arguments.flag("--diagonal,!--no-diagonal", options.diagonal,
                 "Whether a triangle of distances includes its diagonal");
  arguments.option("--ignore", options.ignore,
                   "Columns of points or series to leave out: names, or numbers from 1, between commas");
  arguments.name_value("--ignore", "COLUMNS");
}

Invocation with_format_spelled_out(const Invocation& invocation) {
  Invocation spelled = invocation;
  std::vector<std::string>& words = spelled.words;
  constexpr std::string_view joined = "--format=";
  for (std::size_t i = 0; i < words.size() && words[i] != "--"; ++i) {
    if (words[i].starts_with(joined)) words[i] = std::string(joined) + full_format_name(words[i].substr(joined.size()));
    if (i > 0 && words[i - 1] == "--format") words[i] = full_format_name(words[i]);
  }
  return spelled;
}

std::vector<std::string> reading_words(const FiltrationOptions& options) {
  std::vector<std::string> words;
  for (const auto& [name, value] : given_options(options)) words.push_back(fmt::format("{}={}", name, as_utf8(value)));
  return words;
}

void fill_in_from_words(FiltrationOptions& options, const std::vector<std::string>& words) {
  const auto given = given_options(options);
  for (const std::string& word : words) {
    const std::string key = word.substr(0, word.find('='));
    set_option(options, key, word.substr(std::min(key.size() + 1, word.size())));
  }
  for (const auto& [name, value] : given) set_option(options, name, value);
}

}  // namespace dhom::detail::cli
