#include "jobs/members.hpp"

#include <algorithm>
#include <filesystem>

#include "formats/unpack/bytes.hpp"
#include "support/random.hpp"

namespace dhom::detail {

void announce(const Log& log, const std::string& path, const InputGraph& input) {
  log.info("{}: {}", formats::shown_name(path), input.how_read);
  for (const std::string& warning : input.warnings) log.warning("{}: {}", formats::shown_name(path), warning);
}

Members::Members(std::vector<std::string> paths, ReadOptions options, Shard shard, Log log)
    : log_(std::move(log)), paths_(std::move(paths)), options_(std::move(options)), coverage_{shard} {
  for (const std::string& path : paths_) {
    std::error_code not_a_file;
    const auto size = static_cast<double>(std::filesystem::file_size(path, not_a_file));
    bytes_before_.push_back(bytes_before_.back() + (path == "-" || not_a_file ? unknown_share : size));
  }
}

double Members::share_read() const {
  const auto within = static_cast<double>(stream_ ? stream_->bytes_read() : 0);
  return std::min(bytes_before_[file_] + within, bytes_before_[std::min(file_ + 1, paths_.size())]) /
         bytes_before_.back();
}

std::optional<Member> Members::take_if_single() {
  while (read_ahead_.size() < 2) {
    std::optional<Member> member = read();
    if (!member) break;
    read_ahead_.push_back(std::move(*member));
  }
  return read_ahead_.size() == 1 ? next() : std::nullopt;
}

std::optional<Member> Members::next() {
  if (!read_ahead_.empty()) {
    Member member = std::move(read_ahead_.front());
    read_ahead_.pop_front();
    return member;
  }
  while (true) {
    std::optional<Member> member = read();
    if (!member || coverage_.shard.holds(member->position)) return member;
  }
}

std::optional<Member> Members::read() {
  for (Member member; file_ < paths_.size();) {
    if (!read_from_file(member)) continue;
    member.position = ++coverage_.members;
    member.graph_hash = member.input.graph.hash();
    coverage_.input_hash = mix(coverage_.input_hash) + member.graph_hash;
    return member;
  }
  return std::nullopt;
}

bool Members::read_from_file(Member& member) {
  const std::string& path = paths_[file_];
  try {
    if (!stream_) stream_ = open_graphs(path, options_);
    if (std::optional<InputGraph> input = stream_->next()) {
      member.input = std::move(*input);
      const bool is_news = !member.input.warnings.empty() &&
                           std::exchange(last_warnings_, member.input.warnings) != member.input.warnings;
      if (member.input.error.empty() && (!std::exchange(file_is_announced_, true) || is_news))
        announce(log_, path, member.input);
      return true;
    }
  } catch (const Error& error) {
    // Every shard must number the members alike, so only what is wrong with the file itself may be passed over.
    if (error.status() != ExitStatus::bad_input) throw;
    member.input.error = error.what();
  }
  stream_.reset();
  file_is_announced_ = false;
  ++file_;
  return !member.input.error.empty();
}

}  // namespace dhom::detail
