#include "cluster/saved_state.hpp"

#include <algorithm>

#include "support/checksum.hpp"

namespace dhom::detail {

StateWriter::StateWriter(const Cluster& cluster, StateStorage& storage, std::uint64_t generation)
    : cluster_(cluster), sink_(storage.begin(generation, static_cast<std::uint64_t>(cluster.rank()))) {}

void StateWriter::put_bytes(const std::string& name, std::uint64_t index, std::span<const std::byte> bytes) {
  pieces_.push_back(
      {checksum_of(name), index, static_cast<std::uint64_t>(cluster_.rank()), size_, bytes.size(), checksum(bytes)});
  sink_->append(bytes);
  size_ += bytes.size();
}

std::vector<Piece> StateWriter::finish() {
  sink_->end();
  return std::move(pieces_);
}

StateReader::StateReader(const Cluster& cluster, const Workspace& workspace, Manifest manifest)
    : cluster_(cluster), workspace_(workspace), manifest_(std::move(manifest)) {
  std::ranges::sort(manifest_.pieces, {}, [](const Piece& piece) { return std::pair(piece.name, piece.index); });
}

std::span<const Piece> StateReader::pieces(const std::string& name) const {
  const std::uint64_t key = checksum_of(name);
  return {std::ranges::lower_bound(manifest_.pieces, key, {}, &Piece::name),
          std::ranges::upper_bound(manifest_.pieces, key, {}, &Piece::name)};
}

bool StateReader::try_to_read(const Piece& piece, std::span<std::byte> into) const {
  return into.size() == piece.bytes && workspace_.states->read(manifest_.generation, piece, into) &&
         checksum(into) == piece.checksum;
}

bool StateReader::own_share_is_intact() const {
  std::vector<std::byte> buffer;
  for (std::size_t i = 0; i < manifest_.pieces.size(); ++i) {
    if (!cluster_.is_dealt(i)) continue;
    buffer.resize(manifest_.pieces[i].bytes);
    if (!try_to_read(manifest_.pieces[i], buffer)) return false;
  }
  return true;
}

void StateReader::read(const Piece& piece, std::span<std::byte> into) const {
  if (!try_to_read(piece, into)) {
    fail(ExitStatus::failure, "{}: the checkpoint changed while it was being read", workspace_.name);
  }
}

}  // namespace dhom::detail
