#include "graph/chains.hpp"

#include <numeric>
#include <utility>

namespace dhom::detail {

Chain::Chain(std::initializer_list<PolygonTerm> terms) {
  for (const PolygonTerm& term : terms) add(term.cell, term.coefficient);
}

void Chain::add(Cell cell, Scalar coefficient) {
  cell = corners(cell);
  if (cell.size() > width_) {
    const Chain narrower = std::exchange(*this, {});
    width_ = cell.size();
    for (const ChainTerm term : narrower) add(term.cell, term.coefficient);
  }
  rows_.push_back(coefficient);
  for (std::size_t i = 0; i < width_; ++i) rows_.push_back(i < cell.size() ? cell[i] : no_vertex);
}

void Chain::rename(std::span<const Vertex> names) {
  for (std::size_t row = 0; row < rows_.size(); row += 1 + width_) {
    for (Vertex& v : std::span(rows_).subspan(row + 1, width_)) v = v == no_vertex ? v : names[v];
  }
}

void Chain::sort() {
  std::vector<std::size_t> order(size());
  std::iota(order.begin(), order.end(), 0);
  const auto padded_cell = [&](std::size_t index) { return Cell(&rows_[index * (1 + width_) + 1], width_); };
  std::sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
    return std::ranges::lexicographical_compare(padded_cell(a), padded_cell(b));
  });
  Chain sorted;
  for (const std::size_t index : order) sorted.add(padded_cell(index), (*this)[index].coefficient);
  *this = std::move(sorted);
}

void Chain::pack(std::vector<std::uint32_t>& words) const {
  const std::uint64_t count = rows_.size();
  words.insert(words.end(), {static_cast<std::uint32_t>(width_), static_cast<std::uint32_t>(count),
                             static_cast<std::uint32_t>(count >> 32)});
  words.insert(words.end(), rows_.begin(), rows_.end());
}

Chain Chain::unpack(std::span<const std::uint32_t>& words) {
  const auto rows = words.subspan(3, std::uint64_t{words[2]} << 32 | words[1]);
  Chain chain;
  chain.width_ = words[0];
  chain.rows_.assign(rows.begin(), rows.end());
  words = words.subspan(3 + rows.size());
  return chain;
}

}  // namespace dhom::detail
