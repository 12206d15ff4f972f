#include "formats/options.hpp"

#include "support/words.hpp"

namespace dhom::detail {
namespace {

std::vector<std::pair<std::string_view, std::string*>> textual_options(FiltrationOptions& options) {
  ReadOptions& read = options.read;
  return {{"format", &read.format},    {"source", &read.source},      {"target", &read.target},
          {"weight", &read.weight},    {"dataset", &read.dataset},    {"encoding", &read.encoding},
          {"decimal", &read.decimal},  {"dates", &read.dates},        {"weights", &options.weights},
          {"metric", &options.metric}, {"combine", &options.combine}, {"missing", &options.missing},
          {"ignore", &options.ignore}};
}

std::vector<std::pair<std::string_view, std::optional<bool>*>> boolean_options(FiltrationOptions& options) {
  return {{"header", &options.read.header}, {"bipartite", &options.read.bipartite}, {"diagonal", &options.diagonal}};
}

}  // namespace

std::vector<std::pair<std::string, std::string>> given_options(const FiltrationOptions& options) {
  FiltrationOptions copy = options;
  std::vector<std::pair<std::string, std::string>> given;
  for (const auto& [name, value] : textual_options(copy)) {
    if (!value->empty()) given.emplace_back(name, *value);
  }
  for (const auto& [name, value] : boolean_options(copy)) {
    if (value->has_value()) given.emplace_back(name, value->value_or(false) ? "true" : "false");
  }
  if (const auto rows = options.read.header_rows) given.emplace_back("header-rows", std::to_string(*rows));
  if (const auto line = options.read.last_line) given.emplace_back("last-line", std::to_string(*line));
  return given;
}

void set_option(FiltrationOptions& options, std::string_view name, const std::string& value) {
  if (name == "header-rows") options.read.header_rows = count_in(value);
  if (name == "last-line") options.read.last_line = count_in(value);
  for (const auto& [known, text] : textual_options(options)) {
    if (known == name) *text = value;
  }
  for (const auto& [known, flag] : boolean_options(options)) {
    if (known == name) *flag = value == "true";
  }
}

}  // namespace dhom::detail
