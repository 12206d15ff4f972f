#include "persistence/wedges/wedge_table.hpp"

#include "support/narrow.hpp"
#include "support/vector_clones.hpp"

namespace dhom::detail::barcodes {
namespace {

/// Cloned for the sake of the instruction that counts bits.
DHOM_VECTOR_CLONES void pack_with_masks(std::uint32_t* words, std::uint32_t mask_count,
                                        std::span<const WedgeTable::Entry> entries) {
  for (const WedgeTable::Entry& entry : entries) words[1 + entry.column / 32 * 2] |= 1U << (entry.column % 32);
  for (std::uint32_t i = 0, place = 1 + 2 * mask_count; i < mask_count; ++i) {
    words[2 + 2 * i] = place;
    place += static_cast<std::uint32_t>(std::popcount(words[1 + 2 * i]));
  }
  for (const auto& [column, value] : entries) {
    const std::uint32_t before = words[1 + column / 32 * 2] & ((1U << (column % 32)) - 1);
    words[words[2 + column / 32 * 2] + static_cast<std::uint32_t>(std::popcount(before))] = value;
  }
}

}  // namespace

WedgeTable::WedgeTable(const GrowingGraph& graph, std::span<const ValuedEdge> edges, LivingClasses& classes)
    : graph_(graph), classes_(classes), live_(graph), near_(graph, edges), centres_(graph.vertex_count()) {}

void WedgeTable::pack(Centre& centre, std::uint32_t row, std::span<Entry> entries) {
  const auto count = narrow<std::uint32_t>(entries.size());
  const std::uint32_t mask_count = (row + 31) / 32;
  const auto start = narrow<std::uint32_t>(std::max<std::size_t>(centre.words.size(), 1));
  const std::size_t end = std::size_t{start} + 1 + count + (is_listed(count, row) ? count : 2 * mask_count);
  // These lists are most of the memory, so they grow by less than a vector would.
  if (end > centre.words.capacity()) centre.words.reserve(end + end / 4);
  centre.words.resize(end);
  centre.starts.resize(row + 1);
  centre.starts[row] = start;
  std::uint32_t* const words = centre.words.data() + start;
  words[0] = count;
  if (!is_listed(count, row)) return pack_with_masks(words, mask_count, entries);
  std::ranges::sort(entries, {}, &Entry::column);
  for (std::uint32_t i = 0; i < count; ++i) {
    words[1 + i] = entries[i].column;
    words[1 + count + i] = entries[i].value;
  }
}

void WedgeTable::unpack(const Centre& centre, std::uint32_t row, std::vector<Entry>& entries) {
  entries.clear();
  for_each_entry(centre, row, [&](std::uint32_t column, Value value) { entries.push_back({column, value}); });
}

[[gnu::noinline]] void WedgeTable::add_row(Vertex centre, std::uint32_t row, Vertex neighbour,
                                           std::span<Entry> entries) {
  if (entries.empty()) return;
  const std::span neighbours = graph_.all_neighbours(centre);
  if (centres_[centre].starts.empty()) used_centres_.push_back(centre);
  for (const Entry& entry : entries) note_wedge(neighbour, centre, neighbours[entry.column]);
  pack(centres_[centre], row, entries);
  size_ += entries.size();
}

void WedgeTable::clean() {
  live_.clear();
  near_.clear();
  size_ = 0;
  std::vector<Entry> entries;
  Centre cleaned;
  for (const Vertex centre : used_centres_) {
    const std::span neighbours = graph_.all_neighbours(centre);
    cleaned.starts.clear();
    cleaned.words.clear();
    for (std::uint32_t row = 0; row < centres_[centre].starts.size(); ++row) {
      unpack(centres_[centre], row, entries);
      std::size_t kept = 0;
      for (const Entry entry : entries) {
        const Value value = classes_.current(entry.value);
        entries[kept] = {entry.column, value};
        kept += value != 0 ? 1 : 0;
      }
      if (kept == 0) continue;
      for (std::size_t i = 0; i < kept; ++i) note_wedge(neighbours[row], centre, neighbours[entries[i].column]);
      pack(cleaned, row, std::span(entries).first(kept));
      size_ += kept;
    }
    centres_[centre] = Centre(cleaned);
  }
  std::erase_if(used_centres_, [&](Vertex centre) { return centres_[centre].starts.empty(); });
}

void WedgeTable::clear() {
  for (const Vertex centre : used_centres_) centres_[centre] = {};
  used_centres_.clear();
  live_.clear();
  near_.clear();
  size_ = 0;
}

void WedgeTable::save(StateWriter& writer) const {
  constexpr std::size_t piece_words = 1 << 20;
  std::vector<std::uint32_t> piece;
  for (std::size_t i = 0; i < used_centres_.size(); ++i) {
    const Centre& centre = centres_[used_centres_[i]];
    piece.insert(piece.end(), {used_centres_[i], narrow<std::uint32_t>(centre.starts.size()),
                               narrow<std::uint32_t>(centre.words.size())});
    piece.insert(piece.end(), centre.starts.begin(), centre.starts.end());
    piece.insert(piece.end(), centre.words.begin(), centre.words.end());
    if (piece.size() < piece_words && i + 1 < used_centres_.size()) continue;
    writer.put("wedges", i, piece);
    piece.clear();
  }
}

void WedgeTable::restore(const StateReader& reader) {
  for (const Piece& piece : reader.pieces("wedges")) {
    const std::vector<std::uint32_t> words = reader.get<std::uint32_t>(piece);
    for (const std::uint32_t* next = words.data(); next != words.data() + words.size();) {
      used_centres_.push_back(next[0]);
      const std::uint32_t* const middle = next + 3 + next[1];
      const std::uint32_t* const end = middle + next[2];
      centres_.at(next[0]) = {{next + 3, middle}, {middle, end}};
      next = end;
    }
  }
  for_each([&](Vertex a, Vertex centre, Vertex b, Value) {
    note_wedge(a, centre, b);
    ++size_;
  });
}

}  // namespace dhom::detail::barcodes
