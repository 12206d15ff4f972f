#include "formats/infer/rules.hpp"
#include "formats/parse/plain_edges.hpp"
#include "formats/readers.hpp"

namespace dhom::detail::formats {

namespace {

/// Lines grow longer in a sorted file, so this is seldom too few. Memory that is not touched costs nothing.
ScannedRows room_for(std::uint64_t bytes, const PlainLayout& layout) {
  ScannedRows scanned;
  scanned.pairs.reserve(static_cast<std::size_t>(1.05 * static_cast<double>(bytes) / layout.bytes_per_row));
  return scanned;
}

/// Reads the file afresh, a block at a time, and leaves `source` where it was.
std::optional<InputGraph> read_plain_file(Source& source, std::uint64_t size) {
  auto layout = plain_layout(source.bytes().peek(plain_head_bytes), source);
  if (!layout) return std::nullopt;
  ScannedRows scanned = room_for(size, *layout);
  if (!scan_rows(*file_bytes(source.path(), layout->rows.offset), size, layout->rows, scanned)) return std::nullopt;
  return plain_graph(std::move(*layout), std::move(scanned), source);
}

std::optional<InputGraph> read_plain_text(std::string_view text, const Source& source) {
  auto layout = plain_layout(text, source);
  if (!layout) return std::nullopt;
  ScannedRows scanned = room_for(text.size(), *layout);
  if (!scan_rows(text.substr(layout->rows.offset), layout->rows, scanned)) return std::nullopt;
  return plain_graph(std::move(*layout), std::move(scanned), source);
}

Draft draft_of_text(std::string_view text, const Source& source) {
  if (auto draft = read_if_metis(text, source)) return std::move(*draft);
  return draft_of_table(table_of(text, source));
}

}  // namespace

Draft draft_of_table(const Table& table) {
  Inference guess(table);
  if (!guess.find_other_form()) {
    guess.find_edges();
    guess.draft = read_edge_rows(guess);
  }
  return std::move(guess.draft).value_or(Draft{});
}

InputGraph read_grid(const Grid& grid, const Source& source) {
  // Edges are read with the margin, since --source and --target count the sheet's columns.
  if (const std::size_t margin = grid.margin_of_square(); margin > 0 && grid.uncomputed().empty()) {
    const std::string text = grid.text(margin);
    const Table table(text, grid, source);
    Inference guess(table);
    apply_rules(Stage::matrix, guess);
    if (guess.draft) return std::move(*guess.draft).finish(source);
  }
  return draft_of_table(Table(grid.text(), grid, source)).finish(source);
}

InputGraph read_table(Source& source) {
  const auto size = source.plain_size();
  if (auto graph = size ? read_plain_file(source, *size) : std::nullopt) return std::move(*graph);
  std::string text = source.rest();
  if (auto graph = size ? std::nullopt : read_plain_text(text, source)) return std::move(*graph);
  Draft draft = draft_of_text(text, source);
  std::string().swap(text);
  return std::move(draft).finish(source);
}

InputGraph read_table_plainly(Source& source) { return draft_of_text(source.rest(), source).finish(source); }

}  // namespace dhom::detail::formats
