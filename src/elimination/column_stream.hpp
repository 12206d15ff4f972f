#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "algebra/packed_columns.hpp"
#include "cluster/host_array.hpp"
#include "cluster/host_gather.hpp"
#include "cluster/saved_state.hpp"
#include "support/tuning.hpp"

namespace dhom::detail {

/// A sequence of columns that every rank reads in order, though each holds only its share. The sequence is cut into
/// chunks, which are dealt to the ranks in turn, and a reading gathers one chunk from each rank at a time. While it
/// is read often, each host can keep the whole of it.
template <class Field>
class ColumnStream {
 public:
  using Entry = EntryOf<Field>;

  explicit ColumnStream(Cluster& cluster) : cluster_(&cluster) {}

  /// Collective. The tags of all ranks' `columns` are the `count` numbers from `first_tag`, and give their order.
  void assign(const Packed<Field>& columns, std::uint64_t first_tag, std::uint64_t count) {
    const auto ranks = static_cast<std::uint64_t>(cluster_->size());
    const std::uint64_t length =
        std::max<std::uint64_t>(1, cluster_->context().tuning->elimination.columns_per_gathering / ranks);
    std::vector<Packed<Field>> outgoing(ranks);
    for (const auto column : columns_of(columns))
      append_column(outgoing[(column.tag() - first_tag) / length % ranks], column, column.tag());
    const Packed<Field> own = cluster_->exchange(std::move(outgoing)).values;

    chunks_.assign((count + length * ranks - 1) / (length * ranks), {});
    std::vector<const Entry*> in_order(chunks_.size() * length);
    for (const auto column : columns_of(own)) {
      const std::uint64_t position = column.tag() - first_tag;
      in_order[position / length / ranks * length + position % length] = column.header();
    }
    for (std::size_t i = 0; i < in_order.size(); ++i) {
      if (in_order[i] != nullptr)
        append_column(chunks_[i / length], PackedColumn(in_order[i]), PackedColumn(in_order[i]).tag());
      if (i % length == length - 1) chunks_[i / length].shrink_to_fit();
    }
  }

  /// Collective. Of all ranks.
  [[nodiscard]] std::uint64_t bytes() const {
    std::uint64_t entries = 0;
    for (const Packed<Field>& chunk : chunks_) entries += chunk.size();
    return cluster_->sum(entries) * sizeof(Entry);
  }
  /// Collective. Until `release`, a reading needs no other rank.
  void keep_on_hosts() {
    HostArray<Entry> whole(*cluster_, bytes() / sizeof(Entry));
    std::size_t end = 0;
    for (const Packed<Field>& chunk : chunks_) {
      const std::vector<std::uint64_t> starts = starts_of_ranks(*cluster_, chunk.size());
      gather_on_hosts<Entry>(*cluster_, chunk, starts, whole, std::exchange(end, end + starts.back()));
    }
    release();
    whole_ = std::move(whole);
  }
  [[nodiscard]] bool is_on_hosts() const { return whole_.size() > 0; }
  void release() {
    whole_ = {};
    buffer_ = {};
  }

  /// Collective. Calls `read` with runs of packed columns.
  template <class Read>
  void read_all(Read&& read) const {
    if (is_on_hosts()) return read(std::span<const Entry>(whole_.values()));
    for (const Packed<Field>& chunk : chunks_) {
      if (cluster_->is_alone()) {
        read(std::span<const Entry>(chunk));
      } else {
        cluster_->all_gather(std::span(chunk), buffer_);
        read(std::span<const Entry>(buffer_.values));
      }
    }
  }
  [[nodiscard]] const std::vector<Packed<Field>>& own_chunks() const { return chunks_; }

  void save(StateWriter& writer, const std::string& name) const {
    for (std::size_t i = 0; i < chunks_.size(); ++i) {
      const auto index = i * static_cast<std::size_t>(cluster_->size()) + static_cast<std::size_t>(cluster_->rank());
      if (!chunks_[i].empty()) writer.put(name, index, chunks_[i]);
    }
  }
  void restore(const StateReader& reader, const std::string& name) {
    const auto ranks = static_cast<std::size_t>(cluster_->size());
    const auto pieces = reader.pieces(name);
    chunks_.assign((pieces.size() + ranks - 1) / ranks, {});
    for (std::size_t i = 0; i < pieces.size(); ++i) {
      if (cluster_->is_dealt(i)) chunks_[i / ranks] = reader.get<Entry>(pieces[i]);
    }
  }

 private:
  Cluster* cluster_;
  std::vector<Packed<Field>> chunks_;  // equally many on every rank
  mutable Gathered<Entry> buffer_;
  HostArray<Entry> whole_;
};

}  // namespace dhom::detail
