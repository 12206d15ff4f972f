#include "store/journal.hpp"

#include <array>

#include "support/atomic_write.hpp"
#include "support/checksum.hpp"
#include "support/log.hpp"

namespace dhom::detail {
namespace {

constexpr std::uint64_t journal_version = 1;
constexpr std::size_t block_bytes = 1 << 16;

using BlockHead = std::array<std::uint64_t, 2>;  // the length, then the checksum

}  // namespace

Journal::Journal(const std::filesystem::path& folder, std::uint64_t options_hash, const Log& log)
    : log_(log),
      folder_(folder),
      key_(checksum_of(std::array{journal_version, options_hash})),
      old_file_(folder / saved_name, std::ios::binary),
      file_(folder / pending_name, Opening::own_empty) {
  if (old_file_.is_open()) read_next();
}

void Journal::read_next() {
  next_old_.reset();
  if (old_records_.at_end()) {
    BlockHead head{};
    if (old_file_.peek() == EOF) return;
    old_file_.read(reinterpret_cast<char*>(head.data()), sizeof head);
    old_block_.resize(std::min<std::uint64_t>(head[0], system::regular_file_size(folder_ / saved_name).value_or(0)));
    old_file_.read(reinterpret_cast<char*>(old_block_.data()), std::ssize(old_block_));
    if (!old_file_ || old_block_.empty() || checksum_of(old_block_, key_) != head[1]) {
      log_.warning("{}: ignoring saved records that are damaged, or were made with other options",
                   (folder_ / saved_name).string());
      return;
    }
    old_records_ = Unpacker(old_block_);
  }
  next_old_ = unpack_record(old_records_);
}

std::optional<Record> Journal::recall(std::uint64_t position, std::uint64_t graph_hash) {
  while (next_old_ && next_old_->position < position) read_next();
  if (!next_old_ || next_old_->position != position) return std::nullopt;
  std::optional<Record> record = std::move(next_old_);
  read_next();
  if (record->graph_hash == graph_hash) return record;
  has_met_other_graph_ = true;
  return std::nullopt;
}

void Journal::add(const Record& record) {
  pack(block_, record);
  has_records_ = true;
  if (block_.bytes.size() >= block_bytes) write_block();
}

void Journal::write_block() {
  if (block_.bytes.empty()) return;
  const BlockHead head = {block_.bytes.size(), checksum_of(block_.bytes, key_)};
  file_.write(std::as_bytes(std::span(head)));
  file_.write(std::as_bytes(std::span(block_.bytes)));
  block_.bytes.clear();
}

void Journal::save() {
  const bool old_one_reaches_further = next_old_ && !has_met_other_graph_;
  if (!has_records_ || old_one_reaches_further) return;
  write_block();
  if (is_saved_) return file_.sync();
  put_in_place(folder_ / pending_name, folder_ / saved_name);
  is_saved_ = true;
}

}  // namespace dhom::detail
