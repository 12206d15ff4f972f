#include <algorithm>
#include <array>

#include "formats/infer/foreign.hpp"
#include "formats/infer/names.hpp"
#include "formats/parse/rows.hpp"
#include "formats/readers.hpp"
#include "support/words.hpp"

namespace dhom::detail {
namespace formats {
namespace {

struct Spelling {
  Format format;
  std::string_view names;  ///< for --format
};

constexpr std::array spellings = {
    Spelling{Format::table, "edgelist csv tsv matrix triangle strict-triangle incidence edge_index"},
    Spelling{Format::adjacency_lists, "adjlist"},
    Spelling{Format::matrix_market, "mtx"},
    Spelling{Format::metis, "metis"},
    Spelling{Format::dimacs, "dimacs"},
    Spelling{Format::gml, "gml"},
    Spelling{Format::xml, "graphml gexf"},
    Spelling{Format::pajek, "pajek"},
    Spelling{Format::graph6, "graph6 sparse6"},
    Spelling{Format::json, "json"},
    Spelling{Format::dot, "dot"},
    Spelling{Format::sif, "sif"},
    Spelling{Format::lgl, "lgl"},
    Spelling{Format::tgf, "tgf"},
    Spelling{Format::julia, "lg"},
    Spelling{Format::workbook, "xlsx"},
    Spelling{Format::arrays, "hdf5 npy npz mat"},
};

Format format_named(const Source& source) {
  for (const auto& [format, names] : spellings) {
    if (std::ranges::count(words_of(names), source.options().format) > 0) return format;
  }
  source.file().refuse("{} is not a format", cited(source.options().format));
}

bool has_matrix_market_banner(std::string_view head) {
  while (!head.empty()) {
    const std::string_view line = trimmed(take_line(head));
    if (is_matrix_market_banner(line)) return true;
    if (!line.empty() && line[0] != '#' && line[0] != '%') break;
  }
  return false;
}

/// A word alone may be valid graph6 by chance, so most lines must be made of its characters.
bool is_graph6(std::span<const std::string_view> lines, bool head_is_cut) {
  const auto is_code = [](std::string_view line) {
    if (line.starts_with(':') || line.starts_with('&') || line.starts_with(';')) line.remove_prefix(1);
    return std::ranges::all_of(line, [](char c) { return c >= 63 && c <= 126; });
  };
  const std::string_view first = lines[0];
  if (first.starts_with(">>graph6<<") || first.starts_with(">>sparse6<<") || first.starts_with(">>digraph6<<"))
    return true;
  if (lines.size() == 1 || (head_is_cut && lines.size() < 4)) {
    constexpr std::size_t longest_word = 20;
    return is_code(first) && (first.size() > longest_word || is_graph6_line(first)) &&
           first.find_first_not_of("[]{}") != std::string_view::npos;
  }
  const auto valid = std::ranges::count_if(lines, is_graph6_line);
  return valid > 0 && (2 * valid >= std::ssize(lines) || std::ranges::all_of(lines, is_code));
}

bool is_xml(std::string_view text) {
  if (!text.starts_with('<')) return false;
  std::string_view name = text.substr(1, text.find_first_of(" \t\r\n>") - 1);
  if (name.starts_with('?') || name.starts_with('!')) return true;
  name.remove_prefix(name.rfind(':') + 1);
  return is_one_of(lower_case(name), {"graphml", "gexf", "graph", "html", "gxl", "svg"});
}

/// Titles may stand above the first section.
bool is_pajek(std::span<const std::string_view> lines) {
  return std::ranges::any_of(lines.first(std::min<std::size_t>(lines.size(), 5)), [&](const std::string_view& line) {
    const std::string start = lower_case(line.substr(0, 12));
    const bool opens = start.starts_with("*vertices") || start.starts_with("*network");
    return opens && (&line == lines.data() || start.starts_with("*vertices ") || start.starts_with("*network "));
  });
}

std::optional<Format> format_by_content(std::string_view head, const Source& source) {
  if (has_matrix_market_banner(head)) return Format::matrix_market;
  if (starts_like_octave(head)) return Format::octave;
  const auto lines = first_lines(head);
  if (lines.empty()) return std::nullopt;
  if (starts_like_dot(head)) return Format::dot;
  if (starts_like_gml(head)) return Format::gml;
  if (starts_like_lgl(head, source)) return Format::lgl;
  if (is_graph6(lines, head.size() == head_bytes) && source.extension() != "json") return Format::graph6;
  if (is_xml(trimmed(head))) return Format::xml;
  if (is_pajek(lines)) return Format::pajek;
  if (starts_like_dimacs(head)) return Format::dimacs;
  if (is_julia_header(lines[0])) return Format::julia;
  if (is_one_of(lines[0], {"dim 0", "dim 0:"})) return Format::flagser;
  refuse_foreign_text(lines, source.extension(), source.file());
  if (starts_like_multiline_lists(head)) return Format::multiline_lists;
  if (source.extension() != "adjlist") {
    if (const auto format = bracketed_format(head, source.extension())) return format;
  }
  if (starts_like_blocks(head, source.extension() == "adjlist")) return Format::blocks;
  return starts_like_tgf(head, source) ? std::optional(Format::tgf) : std::nullopt;
}

/// A table with a header, or of two columns, is no SIF whatever it is called.
bool fits_sif(std::span<const std::string_view> lines) {
  const auto is_pair = [](std::string_view line) { return words_of(line.substr(0, 1000)).size() == 2; };
  const auto ends = lines.empty() ? std::nullopt : end_columns_among(words_of(lines[0].substr(0, 1000)));
  const bool header = ends && ends->evidence != EndColumns::Evidence::weak && std::ranges::none_of(lines[0], is_digit);
  return !header && std::ranges::none_of(lines, is_pair);
}

/// A file that does not start as its extension promises is damaged, unless it is plainly an edge list.
Format format_by_extension(std::string_view head, const Source& source) {
  const std::string& extension = source.extension();
  if (extension == "adjlist") return Format::adjacency_lists;
  if (is_one_of(extension, {"graph", "metis", "chaco"}) && starts_like_metis(head, source)) return Format::metis;
  const auto lines = first_lines(head);
  const auto words = words_of(lines.empty() ? "" : lines[0].substr(0, 200));
  if (extension == "mtx" && words.size() == 3 && words[0] == words[1] && count_in(words[0]))
    return Format::matrix_market;
  const auto starts_with_number = [](std::string_view line) { return is_digit(line[0]); };
  const bool numbers = !lines.empty() && std::ranges::all_of(lines, starts_with_number);
  if (is_one_of(extension, {"g6", "s6", "d6", "graph6", "sparse6"}) && !numbers) return Format::graph6;
  if (is_one_of(extension, {"clq", "col", "dimacs"}) && !numbers) return Format::dimacs;
  if (is_one_of(extension, {"graphml", "gexf", "xml"}) && !numbers) return Format::xml;
  if (is_one_of(extension, {"json", "jsonl"}) && !numbers) return Format::json;
  if (extension == "gml" && !numbers) return Format::gml;
  if (is_one_of(extension, {"h5", "hdf5", "npy", "npz"}) && !numbers) return Format::arrays;
  if (is_one_of(extension, {"dot", "gv"}) && !numbers) return Format::dot;
  if (extension == "sif" && fits_sif(lines)) return Format::sif;
  if (extension == "tgf") return Format::tgf;
  const auto is_section = [](std::string_view line) { return line[0] == '*'; };
  if (is_one_of(extension, {"net", "paj"}) && std::ranges::any_of(lines, is_section)) return Format::pajek;
  return Format::table;
}

/// The formats of a table also say how to read a sheet, an array, or lists in brackets.
Format format_as_told(Source& source) {
  const Format format = format_named(source);
  const bool is_form = format == Format::table || format == Format::adjacency_lists;
  if (source.content() != Content::text) {
    const Format found = source.content() == Content::workbook ? Format::workbook : Format::arrays;
    if (found == format || (found == Format::workbook ? is_form : format == Format::table)) return found;
    source.file().refuse("this is {}, not {}", found == Format::arrays ? "a file of arrays" : "a workbook",
                         source.options().format);
  }
  const std::string_view head = source.head();
  if (format == Format::adjacency_lists && starts_like_multiline_lists(head)) return Format::multiline_lists;
  const auto bracketed =
      is_form && source.extension() != "adjlist" ? bracketed_format(head, source.extension()) : std::nullopt;
  if (bracketed) return *bracketed;
  const bool lists = format == Format::adjacency_lists;
  return (lists || source.options().format == "matrix") && starts_like_blocks(head, lists) ? Format::blocks : format;
}

}  // namespace

std::vector<std::string_view> first_lines(std::string_view head, std::size_t most) {
  std::vector<std::string_view> lines;
  while (!head.empty() && lines.size() < most) {
    const std::string_view line = trimmed(take_line(head));
    if (!line.empty() && line[0] != '#' && line[0] != '%') lines.push_back(line);
  }
  return lines;
}

std::optional<std::string_view> next_content_line(Source& source) {
  while (const auto line = source.next_line()) {
    const std::string_view text = trimmed(*line);
    if (!text.empty() && text[0] != '#' && text[0] != '%') return text;
  }
  return std::nullopt;
}

Format recognise(Source& source) {
  if (source.content() == Content::data_set) return Format::data_set;
  if (!source.options().format.empty()) return format_as_told(source);
  if (source.content() != Content::text)
    return source.content() == Content::workbook ? Format::workbook : Format::arrays;
  const std::string_view head = source.head();
  if (head.starts_with(edge_list_banner)) return Format::table;
  const auto format = format_by_content(head, source);
  return format ? *format : format_by_extension(head, source);
}

}  // namespace formats

std::vector<std::string> input_formats() {
  std::vector<std::string> names;
  for (const auto& spelling : formats::spellings) {
    for (const std::string_view name : words_of(spelling.names)) names.emplace_back(name);
  }
  return names;
}

}  // namespace dhom::detail
