// Excel's .xlsx (ECMA-376, SpreadsheetML). A cell counts by its stored value, whatever its format shows.
#include <functional>
#include <map>

#include "formats/infer/names.hpp"
#include "formats/parse/xml.hpp"
#include "formats/readers.hpp"

namespace dhom::detail::formats {
#ifdef DHOM_WITH_EXPAT
namespace {

/// `on_end` gets the text since the last start of an element.
void walk_part(const Archive& archive, const std::string& part,
               const std::function<void(std::string_view, const XmlWalk&)>& on_start,
               const std::function<void(std::string_view, const std::string&)>& on_end = {}) {
  const auto index = archive.find(part);
  if (!index) archive.place().refuse("the workbook is damaged: it lacks {}", cited(part));
  const std::string content = archive.extract(*index);
  XmlWalk xml(nullptr, archive.place());
  std::string text;
  xml.on_start = [&](std::string_view name) {
    text.clear();
    on_start(name, xml);
  };
  xml.on_text = [&](std::string_view piece) { text += piece; };
  if (on_end) xml.on_end = [&](std::string_view name) { on_end(name, text); };
  constexpr std::size_t piece_bytes = std::size_t{1} << 26;
  for (std::size_t at = 0; at < content.size(); at += piece_bytes) {
    const XML_Error code =
        xml.feed(std::string_view(content).substr(at, piece_bytes), at + piece_bytes >= content.size());
    if (code != XML_ERROR_NONE)
      archive.place().refuse("the workbook is damaged: {} in {}", XML_ErrorString(code), cited(part));
  }
}

struct Workbook {
  explicit Workbook(Source& source) : archive(source.bytes(), "zip") {
    std::map<std::string, std::string, std::less<>> related;
    walk_part(archive, "xl/_rels/workbook.xml.rels", [&](std::string_view /*name*/, const XmlWalk& xml) {
      const std::string target(xml["Target"]);
      if (xml["Type"].ends_with("/worksheet"))
        related[std::string(xml["Id"])] = target.starts_with('/') ? target.substr(1) : "xl/" + target;
    });
    walk_part(archive, "xl/workbook.xml", [&](std::string_view name, const XmlWalk& xml) {
      if (name == "calcPr") awaits_calculation = is_one_of(xml["fullCalcOnLoad"], {"1", "true"});
      const auto part = related.find(xml[xml.has(":id") ? ":id" : "id"]);
      if (name != "sheet" || part == related.end()) return;
      names.emplace_back(xml["name"]);
      is_hidden.push_back(xml["state"].ends_with("idden"));
      parts.push_back(related.extract(part).mapped());
    });
    if (!archive.find("xl/sharedStrings.xml")) return;
    bool phonetic = false;  // such a run spells out the text again
    const auto on_start = [&](std::string_view name, const XmlWalk& /*xml*/) {
      if (name == "si") strings.emplace_back();
      phonetic = name == "rPh" || (phonetic && name == "t");
    };
    walk_part(archive, "xl/sharedStrings.xml", on_start, [&](std::string_view name, const std::string& text) {
      if (name == "t" && !phonetic && !strings.empty()) strings.back() += text;
    });
  }

  Archive archive;
  std::vector<std::string> names;  ///< of the sheets
  std::vector<std::string> parts;
  std::vector<bool> is_hidden;
  std::vector<std::string> strings;
  bool awaits_calculation = false;  ///< it asks to be computed when it is opened
};

/// From 1, of a reference such as "AB12". It is 0 if there is none.
std::size_t column_of_reference(std::string_view reference) {
  std::size_t column = 0;
  for (const char letter : reference.substr(0, 3)) {
    if (letter >= 'A' && letter <= 'Z') column = 26 * column + static_cast<std::size_t>(letter - 'A' + 1);
  }
  return column;
}

Grid cells_of(const Workbook& book, std::size_t sheet, const Source& source) {
  Grid grid(fmt::format("Excel sheet {}", cited(book.names[sheet])), source);
  grid.is_typed = true;
  std::string type;
  std::string value;
  std::size_t column = 0;
  bool awaits_result = false;
  bool has_results = !book.awaits_calculation;
  const auto on_start = [&](std::string_view name, const XmlWalk& xml) {
    constexpr std::uint64_t most_rows = std::uint64_t{1} << 20;
    if (name == "row") {
      grid.start_row(std::min(count_in(xml["r"]).value_or(0), most_rows));
      column = 0;
    }
    if (name != "c") return;
    type = xml["t"];
    value.clear();
    column = std::max(column + 1, column_of_reference(xml["r"]));
  };
  const auto on_end = [&](std::string_view name, const std::string& text) {
    if (name == "v" || name == "t") value += text;
    awaits_result = awaits_result || name == "f";
    if (name != "c") return;
    // XlsxWriter stores 0 for every formula, and leaves the rest to Excel.
    if (awaits_result && value == "0") grid.uncomputed.try_emplace(column - 1, grid.here().line);
    has_results = has_results || (awaits_result && value != "0");
    if (std::exchange(awaits_result, false) && value.empty() && type != "str") {
      grid.here().refuse("a formula has no stored result; open the workbook in a spreadsheet program, and save it");
    }
    const auto index = count_in(value);
    if (type == "s" && !value.empty()) {
      if (!index || *index >= book.strings.size()) grid.here().refuse("the workbook is damaged: a string is missing");
      value = book.strings[*index];
    }
    if (type == "b") value = value == "0" ? "FALSE" : "TRUE";
    if (!value.empty()) grid.add_cell(value, column);
  };
  walk_part(book.archive, book.parts[sheet], on_start, on_end);
  if (has_results) grid.uncomputed.clear();
  return grid;
}

}  // namespace

Grid sheet_of(Source& source) {
  const Workbook book(source);
  const std::string& wanted = source.options().dataset;
  std::vector<Grid> grids;
  for (std::size_t sheet = 0; sheet < book.names.size() && grids.size() < 2; ++sheet) {
    if (wanted.empty() ? book.is_hidden[sheet] || !may_hold_the_data(book.names[sheet], book.names)
                       : book.names[sheet] != wanted)
      continue;
    if (Grid grid = cells_of(book, sheet, source); !grid.is_empty()) grids.push_back(std::move(grid));
  }
  if (grids.empty())
    source.refuse("there are no cells to read; --dataset chooses among the sheets ({})", listing_of(book.names));
  if (grids.size() > 1)
    source.refuse("several sheets may hold the data ({}); choose one with --dataset", listing_of(book.names));
  if (book.names.size() > 1) grids[0].account.drop(counted(book.names.size() - 1, "other sheet"));
  if (const std::string_view vertices = sheet_of_vertices(book.names); wanted.empty() && !vertices.empty())
    grids[0].account.doubt("the sheet {} was not read, so a vertex that is in no edge is not counted", cited(vertices));
  return std::move(grids[0]);
}
#else
Grid sheet_of(Source& source) { refuse_without("expat", "an Excel workbook", source.file()); }
#endif

}  // namespace dhom::detail::formats
