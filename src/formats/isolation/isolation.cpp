#include "formats/isolation/isolation.hpp"

#include <utility>

#include "formats/isolation/wire.hpp"
#include "formats/readers.hpp"
#include "system/child_processes.hpp"

namespace dhom::detail::formats {
namespace {

IsolatedReading read_here(Source& source, Wanted wanted) {
  IsolatedReading reading;
  if (wanted == Wanted::numbers) {
    reading.numbers = read_array_numbers(source);
  } else if (source.content() == Content::text) {
    reading.graphs = read_dot(source);
  } else {
    reading.graphs = read_arrays(source);
  }
  return reading;
}

[[noreturn]] void serve_request(int socket, MemoryAccount* memory = nullptr, std::uint64_t memory_limit = 0) {
  socket = system::leave_parent(socket);
  ReadingReply reply;
  try {
    ReadingRequest request;
    if (!transfer(socket, Direction::receive, request)) system::end_child(false);
    if (memory_limit != 0) memory->set_limit(memory_limit, "the job's memory limit");
    // The HDF5 library opens a plain file itself.
    Source source(std::move(request.origin), held_bytes(request.file_name, std::move(request.bytes), request.file_size),
                  std::move(request.options));
    reply.reading = read_here(source, request.wanted);
  } catch (...) {
    const Error error = current_error();
    reply = {error.status(), error.what()};
  }
  try {
    system::end_child(transfer(socket, Direction::send, reply));
  } catch (...) {
    system::end_child(false);
  }
}

[[noreturn]] void start_readers_on_request(int control, MemoryAccount& memory) {
  control = system::leave_parent(control);
  while (true) {
    std::uint64_t memory_limit = 0;
    const int socket = system::receive_socket(control, memory_limit);
    if (socket < 0) system::end_child(true);
    const std::int64_t reader = system::fork_child();
    if (reader == 0) serve_request(socket, &memory, memory_limit);
    system::close_socket(socket);
    const system::Ending ending = reader < 0 ? system::Ending::killed : system::wait_for_child(reader);
    if (system::send_some(control, &ending, sizeof ending) == 0) system::end_child(true);
  }
}

[[noreturn]] void refuse_for_dead_reader(system::Ending ending, const Source& source) {
  const std::string_view file = source.file().file;
  if (ending == system::Ending::killed)
    fail(ExitStatus::too_large, "{}: the reader was killed, most likely for lack of memory", file);
  if (ending == system::Ending::interrupted) fail(ExitStatus::failure, "{}: the reading was interrupted", file);
  const std::string_view library = source.content() == Content::hdf5     ? "HDF5"
                                   : source.content() == Content::matlab ? "matio"
                                                                         : "cgraph";
  source.file().refuse("the file is damaged: the {} library {} on it", library,
                       ending == system::Ending::hung ? "hangs" : "crashes");
}

}  // namespace

IsolatedReading read_isolated(Source& source, Wanted wanted) {
  const ReadingHelper* const helper = source.options().helper;
  system::SocketPair sockets;
  const std::int64_t child = helper == nullptr && sockets[0] >= 0 ? system::fork_child() : -1;
  if (child == 0) serve_request(sockets[1]);
  if (child < 0 && (helper == nullptr || sockets[0] < 0 || !helper->start_reader(sockets[1])))
    return read_here(source, wanted);
  sockets.close(1);
  const auto finish = [&] {
    sockets.close(0);
    return helper != nullptr ? helper->wait_for_reader() : system::wait_for_child(child);
  };
  ReadingReply reply;
  bool answered = false;
  try {
    ReadingRequest request{wanted, source.origin(), source.options(), std::string(source.file().file)};
    if (source.content() != Content::hdf5 || request.origin.location.empty()) request.bytes = source.bytes().take_all();
    request.file_size = source.bytes_read();
    answered = transfer(sockets[0], Direction::send, request);
    std::string().swap(request.bytes);
    answered = answered && transfer(sockets[0], Direction::receive, reply);
  } catch (...) {
    finish();
    throw;
  }
  const system::Ending ending = finish();
  if (!answered) refuse_for_dead_reader(ending, source);
  if (reply.status != ExitStatus::done) throw Error(reply.status, reply.error);
  return std::move(reply.reading);
}

ReadingHelper::ReadingHelper(bool is_needed, MemoryAccount& memory) : memory_(memory) {
  if (!is_needed) return;
  system::SocketPair sockets;
  process_ = sockets[0] < 0 ? -1 : system::fork_child();
  if (process_ == 0) {
    sockets.close(0);
    start_readers_on_request(sockets[1], memory);
  }
  if (process_ > 0) control_ = sockets.release(0);
}

ReadingHelper::~ReadingHelper() {
  if (control_ < 0) return;
  system::kill_child(process_);
  system::close_socket(control_);
  system::wait_for_child(process_);
}

bool ReadingHelper::start_reader(int socket) const {
  return control_ >= 0 && system::send_socket(control_, socket, memory_.limit());
}

system::Ending ReadingHelper::wait_for_reader() const {
  system::Ending ending = system::Ending::interrupted;  // if the helper itself has gone, the job is being ended
  system::receive_some(control_, &ending, sizeof ending);
  return ending;
}

Watchdog::Watchdog(std::uint64_t values) { feed(values); }

Watchdog::~Watchdog() { system::set_cpu_timer(0); }

void Watchdog::feed(std::uint64_t values) {
  constexpr std::uint64_t fewest_values_a_second = 20'000;
  system::set_cpu_timer(1 + values / fewest_values_a_second);
}

}  // namespace dhom::detail::formats
