#include "formats/draft.hpp"
#include "formats/readers.hpp"
#include "formats/words.hpp"

namespace dhom::formats {

InputGraph read_table(Source& source) {
  Draft draft{{"edge list"}};
  Names names;
  while (auto line = source.next_line()) {
    const std::string_view first = take_word(*line);
    if (first.empty() || first.starts_with('#') || first.starts_with('%')) continue;
    const std::string_view second = take_word(*line);
    if (second.empty()) source.here().refuse("the line is cut short: an edge needs two vertices");
    draft.edges.push_back({names.add(first, source.here()), names.add(second, source.here())});
  }
  if (draft.edges.empty()) source.file().refuse("there is no vertex in it");
  std::move(names).move_to(draft);
  merge_numeric_labels(draft, source.file());
  return std::move(draft).finish(source);
}

}  // namespace dhom::formats
