#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "cluster/cluster.hpp"
#include "cluster/storage.hpp"
#include "cluster/workspace.hpp"

/// Saved state is a set of arrays, each under a name and an index. Any rank can read any of them, so a run can resume
/// on another number of ranks.
namespace dhom::detail {

class StateWriter {
 public:
  StateWriter(const Cluster& cluster, StateStorage& storage, std::uint64_t generation);

  /// Just one rank may put a given name and index.
  template <class Range>
  void put(const std::string& name, std::uint64_t index, const Range& values) {
    put_bytes(name, index, std::as_bytes(std::span(values)));
  }
  /// For what all ranks hold alike.
  template <class Range>
  void put_shared(const std::string& name, const Range& values) {
    if (cluster_.is_root()) put(name, 0, values);
  }
  template <class T>
  void put_shared_value(const std::string& name, const T& value) {
    put_shared(name, std::span(&value, 1));
  }
  /// For a part of a list that is spread over the ranks, in the order of the ranks and then of the calls.
  template <class Range>
  void put_own(const std::string& name, const Range& values) {
    if (!std::empty(values)) put(name, (static_cast<std::uint64_t>(cluster_.rank()) << 32) + pieces_.size(), values);
  }

  /// For such lists that belong together: each rank puts one piece, so that `get_own` deals them all alike.
  template <class Range>
  void put_whole(const std::string& name, const Range& values) {
    put(name, static_cast<std::uint64_t>(cluster_.rank()), values);
  }

  std::vector<Piece> finish();

 private:
  void put_bytes(const std::string& name, std::uint64_t index, std::span<const std::byte> bytes);

  const Cluster& cluster_;
  std::unique_ptr<StateStorage::Sink> sink_;
  std::uint64_t size_ = 0;
  std::vector<Piece> pieces_;
};

class StateReader {
 public:
  StateReader(const Cluster& cluster, const Workspace& workspace, Manifest manifest);

  [[nodiscard]] bool has(const std::string& name) const { return !pieces(name).empty(); }
  /// In ascending order of their indices.
  [[nodiscard]] std::span<const Piece> pieces(const std::string& name) const;
  template <class T>
  [[nodiscard]] std::vector<T> get(const Piece& piece) const {
    std::vector<T> values;
    append(piece, values);
    return values;
  }
  template <class T>
  void get_shared(const std::string& name, std::vector<T>& values) const {
    values.clear();
    for (const Piece& piece : pieces(name)) append(piece, values);
  }
  template <class T>
  void get_shared_value(const std::string& name, T& value) const {
    std::vector<T> values;
    get_shared(name, values);
    value = values.at(0);
  }
  /// This rank's part of a list that was spread over the ranks. The order is kept.
  template <class T>
  void get_own(const std::string& name, std::vector<T>& values) const {
    values.clear();
    for (const Piece& piece : own_pieces(name)) append(piece, values);
  }
  [[nodiscard]] std::span<const Piece> own_pieces(const std::string& name) const {
    const auto all = pieces(name);
    const Share share = cluster_.share_of(all.size());
    return all.subspan(share.first, share.last - share.first);
  }

  /// Checks this rank's share of the pieces.
  [[nodiscard]] bool own_share_is_intact() const;

 private:
  template <class T>
  void append(const Piece& piece, std::vector<T>& values) const {
    const std::size_t start = values.size();
    values.resize(start + piece.bytes / sizeof(T));
    read(piece, std::as_writable_bytes(std::span(values).subspan(start)));
  }
  [[nodiscard]] bool try_to_read(const Piece& piece, std::span<std::byte> into) const;
  void read(const Piece& piece, std::span<std::byte> into) const;

  const Cluster& cluster_;
  const Workspace& workspace_;
  Manifest manifest_;
};

}  // namespace dhom::detail
