// Excel's .xlsx (ECMA-376, SpreadsheetML). A cell counts by its stored value, whatever its format shows.
#include "formats/parse/workbook.hpp"

#ifdef DHOM_WITH_EXPAT
#include <expat.h>

#include <algorithm>
#include <exception>
#include <map>

#include "formats/limits.hpp"
#include "formats/unpack/archive.hpp"
#include "support/escape.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {
namespace {

/// Walks one XML part of the workbook. Names come without their prefixes.
class PartReader {
 public:
  std::function<void(std::string_view name)> on_start = [](std::string_view) {};
  /// With the text since the last start of an element.
  std::function<void(std::string_view name, const std::string& text)> on_end = [](auto, const auto&) {};

  /// Within `on_start`.
  [[nodiscard]] std::string attribute(std::string_view name) const {
    for (const char** pair = attributes_; *pair != nullptr; pair += 2) {
      if (local_name(pair[0]) == name) return pair[1];
    }
    return {};
  }

  void read(const Archive& archive, const std::string& part) {
    place_ = archive.place();
    const auto index = archive.find(part);
    if (!index) place_.refuse("the workbook is damaged: it lacks {}", cited(part));
    const std::string content = archive.extract(*index);
    const std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser(XML_ParserCreate(nullptr), XML_ParserFree);
    if (!parser) throw std::bad_alloc();
    parser_ = parser.get();
    set_handlers();
    // Expat scans an unfinished token again on each call, so the pieces are large.
    constexpr std::size_t piece_bytes = std::size_t{1} << 26;
    for (std::string_view rest = content; !rest.empty();) {
      const std::string_view piece = rest.substr(0, piece_bytes);
      rest.remove_prefix(piece.size());
      const XML_Status status = XML_Parse(parser_, piece.data(), static_cast<int>(piece.size()), rest.empty() ? 1 : 0);
      if (failure_) std::rethrow_exception(failure_);
      if (status == XML_STATUS_OK) continue;
      place_.refuse("the workbook is damaged: {} in {}", XML_ErrorString(XML_GetErrorCode(parser_)), cited(part));
    }
  }

 private:
  static std::string_view local_name(std::string_view name) { return name.substr(name.rfind(':') + 1); }

  /// An exception must not pass through expat, which is C.
  template <class Step>
  static void guarded(void* self, Step step) {
    auto& reader = *static_cast<PartReader*>(self);
    try {
      if (!reader.failure_) step(reader);
    } catch (...) {
      reader.failure_ = std::current_exception();
      XML_StopParser(reader.parser_, XML_FALSE);
    }
  }

  void start(const char* tag, const char** attributes) {
    if (++depth_ > limits::nesting) place_.refuse("nested deeper than the limit of {}", limits::nesting);
    attributes_ = attributes;
    text_.clear();
    on_start(local_name(tag));
  }

  void set_handlers() {
    XML_SetUserData(parser_, this);
    XML_SetStartElementHandler(parser_, [](void* self, const char* tag, const char** attributes) {
      guarded(self, [&](PartReader& reader) { reader.start(tag, attributes); });
    });
    XML_SetEndElementHandler(parser_, [](void* self, const char* tag) {
      guarded(self, [&](PartReader& reader) {
        --reader.depth_;
        reader.on_end(local_name(tag), reader.text_);
      });
    });
    XML_SetCharacterDataHandler(parser_, [](void* self, const char* text, int length) {
      guarded(self, [&](PartReader& reader) { reader.text_.append(text, static_cast<std::size_t>(length)); });
    });
    XML_SetStartDoctypeDeclHandler(parser_, [](void* self, const char*, const char*, const char*, int) {
      guarded(self, [](PartReader& reader) { reader.place_.refuse("the workbook declares a document type"); });
    });
  }

  Place place_;
  XML_Parser parser_ = nullptr;
  const char** attributes_ = nullptr;
  std::string text_;
  std::size_t depth_ = 0;
  std::exception_ptr failure_;
};

struct Sheet {
  std::string name;
  std::string part;
  bool hidden;
  bool awaits_calculation;  ///< the workbook asks to be computed when it is opened
};

std::vector<Sheet> sheets_in(const Archive& archive) {
  std::map<std::string, std::string> parts;
  PartReader relations;
  relations.on_start = [&](std::string_view /*name*/) {
    if (!relations.attribute("Type").ends_with("/worksheet")) return;
    const std::string target = relations.attribute("Target");
    parts[relations.attribute("Id")] = target.starts_with('/') ? target.substr(1) : "xl/" + target;
  };
  relations.read(archive, "xl/_rels/workbook.xml.rels");
  std::vector<Sheet> sheets;
  PartReader book;
  book.on_start = [&](std::string_view name) {
    if (name == "calcPr" && is_one_of(book.attribute("fullCalcOnLoad"), {"1", "true"})) {
      for (Sheet& sheet : sheets) sheet.awaits_calculation = true;
    }
    const auto part = parts.find(book.attribute("id"));
    if (name != "sheet" || part == parts.end()) return;
    sheets.push_back({book.attribute("name"), part->second, book.attribute("state").ends_with("idden"), false});
    parts.erase(part);
  };
  book.read(archive, "xl/workbook.xml");
  return sheets;
}

std::vector<std::string> shared_strings_in(const Archive& archive) {
  std::vector<std::string> strings;
  const std::string part = "xl/sharedStrings.xml";
  bool phonetic = false;  // such a run spells out the text again
  PartReader reader;
  reader.on_start = [&](std::string_view name) {
    if (name == "si") strings.emplace_back();
    phonetic = name == "rPh" || (phonetic && name == "t");
  };
  reader.on_end = [&](std::string_view name, const std::string& text) {
    if (name == "t" && !phonetic && !strings.empty()) strings.back() += text;
  };
  if (archive.find(part)) reader.read(archive, part);
  return strings;
}

/// From 1, of a reference such as "AB12". It is 0 if there is none.
std::size_t column_of_reference(std::string_view reference) {
  std::size_t column = 0;
  for (const char letter : reference.substr(0, 3)) {
    if (letter >= 'A' && letter <= 'Z') column = 26 * column + static_cast<std::size_t>(letter - 'A' + 1);
  }
  return column;
}

Grid cells_of(const Archive& archive, const Sheet& sheet, const std::vector<std::string>& strings,
              const Source& source) {
  Grid grid(fmt::format("Excel sheet {}", cited(sheet.name)), source);
  grid.allow_titles();
  std::string type;
  std::string value;
  std::size_t column = 0;
  bool awaits_result = false;
  bool has_results = !sheet.awaits_calculation;
  PartReader reader;
  reader.on_start = [&](std::string_view name) {
    constexpr std::uint64_t most_rows = std::uint64_t{1} << 20;
    if (name == "row") {
      grid.start_row(std::min(count_in(reader.attribute("r")).value_or(0), most_rows));
      column = 0;
    }
    if (name != "c") return;
    type = reader.attribute("t");
    value.clear();
    column = std::max(column + 1, column_of_reference(reader.attribute("r")));
  };
  reader.on_end = [&](std::string_view name, const std::string& text) {
    if (name == "v" || name == "t") value += text;
    awaits_result = awaits_result || name == "f";
    if (name != "c") return;
    // XlsxWriter stores 0 for every formula, and leaves the rest to Excel.
    if (awaits_result && value == "0") grid.uncomputed().try_emplace(column - 1, grid.here().line);
    has_results = has_results || (awaits_result && value != "0");
    if (std::exchange(awaits_result, false) && value.empty() && type != "str") {
      grid.here().refuse("a formula has no stored result; open the workbook in a spreadsheet program, and save it");
    }
    const auto index = count_in(value);
    if (type == "s" && !value.empty()) {
      if (!index || *index >= strings.size()) grid.here().refuse("the workbook is damaged: a string is missing");
      value = strings[*index];
    }
    if (type == "b") value = value == "0" ? "FALSE" : "TRUE";
    if (!value.empty()) grid.add_cell(value, column);
  };
  reader.read(archive, sheet.part);
  if (has_results) grid.uncomputed().clear();
  return grid;
}

bool sheet_is_called(const Sheet& sheet, std::initializer_list<std::string_view> words) {
  const std::string name = lower_case(sheet.name);
  return std::ranges::any_of(words, [&](std::string_view word) { return name.find(word) != std::string::npos; });
}

}  // namespace

Grid sheet_of(Source& source) {
  const Archive archive(source.bytes(), "zip");
  const std::vector<Sheet> sheets = sheets_in(archive);
  const std::vector<std::string> strings = shared_strings_in(archive);
  const std::string& wanted = source.options().dataset;
  const auto has_edges = [](const Sheet& sheet) { return sheet_is_called(sheet, {"edge", "link", "adjacency"}); };
  const auto has_notes = [](const Sheet& sheet) { return sheet_is_called(sheet, {"readme", "notes", "about"}); };
  const bool by_name = std::ranges::any_of(sheets, has_edges);
  std::vector<Grid> grids;
  std::string names;
  for (const Sheet& sheet : sheets) {
    if (names.size() < 300) names += (names.empty() ? "" : ", ") + cited(sheet.name);
    const bool likely = !sheet.hidden && (by_name ? has_edges(sheet) : sheets.size() == 1 || !has_notes(sheet));
    if ((wanted.empty() ? !likely : sheet.name != wanted) || grids.size() > 1) continue;
    if (Grid grid = cells_of(archive, sheet, strings, source); !grid.is_empty()) grids.push_back(std::move(grid));
  }
  if (grids.empty()) source.file().refuse("there are no cells to read; --dataset chooses among the sheets ({})", names);
  if (grids.size() > 1) source.file().refuse("several sheets may hold the data ({}); choose one with --dataset", names);
  Account& account = grids[0].account();
  if (sheets.size() > 1) account.dropped.emplace_back(counted(sheets.size() - 1, "other sheet"));
  const auto lists_points = [&](const Sheet& sheet) {
    return !has_edges(sheet) && sheet_is_called(sheet, {"node", "vertices"});
  };
  if (const auto vertices = std::ranges::find_if(sheets, lists_points);
      wanted.empty() && by_name && vertices != sheets.end()) {
    account.doubts.emplace_back(
        fmt::format("the sheet {} was not read, so a vertex that is in no edge is not counted", cited(vertices->name)));
  }
  return std::move(grids[0]);
}

}  // namespace dhom::detail::formats
#else
namespace dhom::detail::formats {

Grid sheet_of(Source& source) { refuse_without("expat", "an Excel workbook", source.file()); }

}  // namespace dhom::detail::formats
#endif
