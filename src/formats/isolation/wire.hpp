#pragma once

#include <cstdint>
#include <string>

#include "formats/isolation/isolation.hpp"
#include "support/error.hpp"

namespace dhom::detail::formats {

/// All that a reading process needs to know.
struct ReadingRequest {
  Wanted wanted = Wanted::graphs;
  Origin origin;
  ReadOptions options;
  std::string file_name;
  std::uint64_t file_size = 0;
  std::string bytes;  ///< unless the origin has a location
};

struct ReadingReply {
  ExitStatus status = ExitStatus::done;
  std::string error;
  IsolatedReading reading;
};

/// One direction of a socket between two processes of the same program. Each message is described once, for both.
enum class Direction { send, receive };
/// False if the other side has gone.
bool transfer(int socket, Direction direction, ReadingRequest& request);
bool transfer(int socket, Direction direction, ReadingReply& reply);

}  // namespace dhom::detail::formats
