// Tables are typed by hand and pasted together, so one vertex often has two spellings.
#include <algorithm>

#include "formats/infer/rules.hpp"
#include "formats/limits.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {
namespace {

/// With no-break spaces as spaces, and the accented letters of Latin-1 as a letter and a combining accent.
std::string as_it_looks(std::string_view label) {
  constexpr std::string_view letters = "AAAAAA-CEEEEIIII-NOOOOO--UUUUY--aaaaaa-ceeeeiiii-nooooo--uuuuy-y";
  constexpr std::string_view accent_of = "012345-601240124-301234--01241--012345-601240124-301234--01241-4";
  constexpr std::u32string_view accents = U"\u0300\u0301\u0302\u0303\u0308\u030A\u0327";
  std::string text;
  for (std::size_t at = 0; at < label.size(); ++at) {
    const std::size_t letter = label[at] == '\xC3' ? static_cast<unsigned char>(label[at + 1]) & 0x3FU : 6;
    if (letters[letter] != '-') {
      text += letters[letter];
      append_utf8(text, accents[static_cast<std::size_t>(accent_of[letter] - '0')]);
      ++at;
    } else if (label.substr(at, 2) == "\u00A0") {
      text += ' ';
      ++at;
    } else {
      text += label[at];
    }
  }
  return text;
}

std::string loosely(std::string_view label) {
  std::string text;
  for (std::size_t at = 0; at < label.size(); ++at) {
    // The full-width forms, from U+FF01 on, are those of ASCII from "!" on.
    const std::string_view start = label.substr(at, 2);
    const bool wide = at + 2 < label.size() && (start == "\xEF\xBC" || start == "\xEF\xBD");
    text += wide ? static_cast<char>((label[at + 2] & 0x3F) + (start[1] == '\xBC' ? 0x20 : 0x60)) : label[at];
    at += wide ? 2 : 0;
  }
  text = lower_case(text);
  std::erase_if(text, is_blank);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

bool is_ascii(std::string_view text) {
  return std::ranges::all_of(text, [](char c) { return static_cast<unsigned char>(c) < 0x80; });
}

void merge_invisible_differences(Draft& draft) {
  std::vector<std::string>& names = draft.labels.names;
  if (std::ranges::all_of(names, is_ascii)) return;
  Names looks;
  std::vector<Vertex> vertex_of;
  std::vector<std::string> kept;
  for (std::string& name : names) {
    const std::string look = as_it_looks(name);
    vertex_of.push_back(looks.add(look.size() <= limits::label_bytes ? look : name, {}));
    if (looks.size() > kept.size()) kept.push_back(std::move(name));
  }
  if (kept.size() < names.size()) {
    draft.account.remarks.push_back(fmt::format("merged {} that differed only in how a space or an accent is encoded",
                                                counted(names.size() - kept.size(), "label")));
  }
  for (Edge& edge : draft.edges) edge = {vertex_of[edge.first], vertex_of[edge.second]};
  draft.vertex_count = kept.size();
  names = std::move(kept);
}

}  // namespace

void reconcile_spellings(Draft& draft) {
  merge_invisible_differences(draft);
  const std::vector<std::string>& names = draft.labels.names;
  Names loose;
  std::vector<Vertex> first_spelling;
  std::vector<Edge> alike;
  for (Vertex v = 0; v < names.size(); ++v) {
    const Vertex kind = loose.add(loosely(names[v]), {});
    if (kind == first_spelling.size()) first_spelling.push_back(v);
    if (first_spelling[kind] != v) alike.push_back({first_spelling[kind], v});
  }
  if (alike.empty()) return;
  const auto is_rare = [&](Vertex v) {
    return std::ranges::count_if(draft.edges, [&](Edge edge) { return edge.first == v || edge.second == v; }) == 1;
  };
  // A slip of the hand is rare. Where case tells many labels apart, or single letters, it is meant to.
  const auto [one, other] = alike[0];
  const bool slip = alike.size() <= 3 && names[one].size() > 2 && (is_rare(one) || is_rare(other));
  const std::string text = fmt::format("{} and {} were read as two vertices", cited(names[one]), cited(names[other]));
  slip ? static_cast<void>(draft.account.doubts.emplace_back(text)) : draft.account.remarks.push_back(text);
}

}  // namespace dhom::detail::formats
