// The ways into the rules on tables: from text, by the fast path if it can be, and from a sheet, JSON or an array.
#include "formats/infer/rules.hpp"
#include "formats/isolation/isolation.hpp"
#include "formats/parse/plain_edges.hpp"

namespace dhom::detail {
namespace formats {
namespace {

/// Of `text`, or else of a plain file of that size, which is read afresh so that `source` stays where it is.
std::optional<InputGraph> read_plain(Source& source, std::string_view text, std::uint64_t size) {
  auto layout = plain_layout(text.empty() ? source.bytes().peek(plain_head_bytes) : text, source);
  if (!layout) return std::nullopt;
  const PlainRows& rows = layout->rows;
  ScannedRows scanned;
  // Lines grow longer in a sorted file, so this is seldom too few. Memory that is not touched costs nothing.
  scanned.pairs.reserve(static_cast<std::size_t>(1.05 * static_cast<double>(size) / layout->bytes_per_row));
  const bool is_plain = text.empty() ? scan_rows(*file_bytes(source.path(), rows.offset), size, rows, scanned)
                                     : scan_rows(text.substr(rows.offset), rows, scanned);
  return is_plain ? plain_graph(std::move(*layout), std::move(scanned), source) : std::nullopt;
}

Draft draft_of_text(std::string_view text, const Source& source) {
  std::optional<Draft> draft = metis_by_its_rules(text, source);
  return draft ? std::move(*draft) : draft_of_table(table_of(text, source));
}

}  // namespace

Draft draft_of_table(const Table& table) {
  Inference guess(table);
  if (guess.find_other_form() && guess.draft) return std::move(*guess.draft);
  guess.find_edges();
  return read_edge_rows(guess);
}

Draft draft_of_grid(const Grid& grid, const Source& source) {
  // Edges are read with the margin, since --source and --target count the sheet's columns.
  if (const std::size_t margin = grid.margin_of_square(); margin > 0 && grid.uncomputed.empty()) {
    const std::string text = grid.text(margin);
    const Table table(text, grid, source);
    Inference guess(table);
    matrix_rules.apply(guess);
    if (guess.draft) return std::move(*guess.draft);
  }
  return draft_of_table(Table(grid.text(), grid, source));
}

InputGraph read_table(Source& source) {
  const auto size = source.plain_size();
  if (auto graph = size ? read_plain(source, {}, *size) : std::nullopt) return std::move(*graph);
  std::string text = source.rest();
  if (auto graph = size ? std::nullopt : read_plain(source, text, text.size())) return std::move(*graph);
  Draft draft = draft_of_text(text, source);
  std::string().swap(text);
  return std::move(draft).finish();
}

InputGraph read_table_plainly(Source& source) { return draft_of_text(source.rest(), source).finish(); }

void with_table_of(Source& source, const std::function<bool(const Table&)>& use, bool tries_margin) {
  const bool is_sheet = source.content() == Content::workbook;
  if (!is_sheet && source.content() != Content::text) source.refuse("expected a table, as text, a sheet or JSON");
  if (!is_sheet && bracketed_format(source) == nullptr) return static_cast<void>(use(table_of(source.rest(), source)));
  const Grid grid = is_sheet ? sheet_of(source) : grid_of_brackets(source);
  const std::size_t margin = tries_margin ? grid.margin_of_square() : 0;
  if (margin == 0 || !use(Table(grid.text(margin), grid, source))) use(Table(grid.text(), grid, source));
}

}  // namespace formats

NumberTable read_number_table(const std::string& path, const ReadOptions& options) {
  using namespace formats;
  ReadOptions any_format = options;
  if (!has(filtration_formats(), options.format)) any_format.format.clear();
  Source source(path, any_format);
  NumberTable table;
  if (source.content() == Content::text || source.content() == Content::workbook) {
    with_table_of(
        source, [&](const Table& cells) { return looks_like_distances(table = numbers_of_table(cells)); }, true);
  } else {
    const bool may_crash = source.content() == Content::hdf5 || source.content() == Content::matlab;
    table = may_crash ? read_isolated(source, Wanted::numbers).numbers : read_array_numbers(source);
  }
  table.file = source.file().file;
  if (!source.wrapping().empty()) table.account.format += fmt::format(" ({})", source.wrapping());
  table.account.merge(source.origin().account);
  return table;
}

}  // namespace dhom::detail
