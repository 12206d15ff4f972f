#include "cli/cycle_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "support/escape.hpp"

namespace dhom::detail::cli {
namespace {

std::string labels_of(Cell cell, const Labels& labels, std::string (*escape)(std::string_view)) {
  std::vector<std::string> texts;
  for (const Vertex v : cell) texts.push_back(escape(labels[v]));
  return fmt::format("{}", fmt::join(texts, ", "));
}

/// Quotes a label that could be mistaken for several, or for none.
std::string listed_label(std::string_view label) {
  const std::string text = terminal_text(label);
  return !text.empty() && text.find_first_of(",()\"") == std::string::npos ? text : json_string(text);
}

Integer value_of(Scalar coefficient, const Certificate& certificate, unsigned degree) {
  return certificate.field == the_integers ? certificate.generators[degree].codes.decode(coefficient) : coefficient;
}

}  // namespace

std::string chain_lines(const Chain& chain, const Certificate& certificate, unsigned degree) {
  std::string text;
  for (const auto& [cell, coefficient] : chain) {
    const Integer value = least_residue(value_of(coefficient, certificate, degree), certificate.field);
    text += fmt::format("  {}{} ({})\n", value.is_negative() ? "" : "+", value.text(),
                        labels_of(cell, certificate.labels, listed_label));
  }
  return text;
}

void write_chain(JsonWriter& json, const Chain& chain, const Certificate& certificate, unsigned degree) {
  json.begin_list();
  for (const auto& [cell, coefficient] : chain) {
    json.begin_object().key("cell").begin_list();
    for (const Vertex v : cell) json.value(certificate.labels[v]);
    json.end_list().key("coefficient").literal(value_of(coefficient, certificate, degree).text()).end_object();
  }
  json.end_list();
}

}  // namespace dhom::detail::cli
