#pragma once

#include <cstdint>
#include <vector>

#include "graph/graph.hpp"

namespace dhom::detail {

/// A worker's scratch value for each vertex, of which a step of the work touches few. It is an array, or else a hash
/// table of just those few, so that the workers of a host do not each hold something as large as the graph.
///
/// Either way a value starts as zero. The array keeps it through `forget` and the table does not, so the user must be
/// able to tell old values from new ones.
template <class T>
class VertexMap {
 public:
  VertexMap(Vertex count, bool is_hashed) : array_(is_hashed ? 0 : count), table_(is_hashed ? 256 : 0) {}

  /// Ends a step.
  void forget() {
    size_ = 0;
    if (!table_.empty() && ++step_ == 0) reset();
  }
  /// All values become zero.
  void reset() {
    array_.assign(array_.size(), {});
    table_.assign(table_.size(), {});
    size_ = 0;
    step_ = 1;
  }

  /// Good until the next call.
  T& operator[](Vertex v) { return table_.empty() ? array_[v] : hashed(v); }

  /// For an inner loop: calls `use` with something that is indexed in the same way, and has no test in it.
  template <class Use>
  void with(Use&& use) {
    table_.empty() ? use(array_.data()) : use(Hashed{this});
  }

 private:
  struct Slot {
    Vertex vertex = 0;
    std::uint32_t step = 0;  // the slot is vacant unless this is the current one
    T value{};
  };
  struct Hashed {
    VertexMap* map;
    T& operator[](Vertex v) const { return map->hashed(v); }
  };

  Slot& slot_of(Vertex v) {
    std::size_t at = (v * std::uint64_t{0x9E3779B97F4A7C15} >> 32) & (table_.size() - 1);
    while (table_[at].step == step_ && table_[at].vertex != v) at = (at + 1) & (table_.size() - 1);
    return table_[at];
  }
  T& hashed(Vertex v) {
    Slot& slot = slot_of(v);
    if (slot.step == step_) return slot.value;
    slot = {v, step_, {}};
    return 4 * ++size_ > table_.size() ? grow(v) : slot.value;
  }
  [[gnu::noinline]] T& grow(Vertex v) {
    std::vector<Slot> old(2 * table_.size());
    old.swap(table_);
    for (const Slot& slot : old) {
      if (slot.step == step_) slot_of(slot.vertex) = slot;
    }
    return slot_of(v).value;
  }

  std::vector<T> array_;
  std::vector<Slot> table_;
  std::size_t size_ = 0;
  std::uint32_t step_ = 1;
};

}  // namespace dhom::detail
