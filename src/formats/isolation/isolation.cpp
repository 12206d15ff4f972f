#include "formats/isolation/isolation.hpp"

#include <array>

#include "formats/readers.hpp"

namespace dhom::detail::formats {
namespace {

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
/// Sending allocates nothing, so a reader that is at its memory limit can still reply.
class Wire {
 public:
  enum Direction { in, out };
  Wire(int socket, Direction direction) : socket_(socket), sends_(direction == out) {}

  /// False if the other side has gone.
  bool pass(auto& message) && {
    carry(message);
    if (sends_) renew_buffer();
    return intact_;
  }

 private:
  /// Sends what has been put in it, or receives more.
  void renew_buffer() {
    for (std::size_t sent = 0, count = 0; sends_ && intact_ && sent < used_; sent += count) {
      count = system::send_some(socket_, buffer_.data() + sent, used_ - sent);
      intact_ = count > 0;
    }
    used_ = 0;
    usable_ = sends_ ? buffer_.size() : system::receive_some(socket_, buffer_.data(), buffer_.size());
    if (usable_ == 0) intact_ = false;
  }

  void carry_bytes(void* data, std::size_t size) {
    char* const bytes = static_cast<char*>(data);
    for (std::size_t done = 0; intact_ && done < size;) {
      if (used_ == usable_) renew_buffer();
      const std::size_t count = std::min(size - done, usable_ - used_);
      char* const held = buffer_.data() + used_;
      sends_ ? std::copy_n(bytes + done, count, held) : std::copy_n(held, count, bytes + done);
      used_ += count;
      done += count;
    }
  }

  template <class T>
  requires std::is_trivially_copyable_v<T>
  void carry(T& value) { carry_bytes(&value, sizeof value); }

  /// A string or a vector.
  template <class List>
  requires requires(List list) { list.resize(0); }
  void carry(List& list) {
    std::uint64_t count = list.size();
    carry(count);
    if (!intact_) return;
    list.resize(count);
    if constexpr (std::is_trivially_copyable_v<typename List::value_type>) {
      carry_bytes(list.data(), count * sizeof list[0]);
    } else {
      for (auto& item : list) carry(item);
    }
  }

  void carry_all(auto&... parts) { (carry(parts), ...); }
  void carry(Doubt& doubt) { carry_all(doubt.text, doubt.rule); }
  void carry(ColumnRole& column) { carry_all(column.name, column.role); }
  void carry(VertexAttribute& attribute) { carry_all(attribute.name, attribute.values); }
  void carry(Dropped& entry) {
    carry_all(entry.what, entry.ground, entry.first_line, entry.last_line, entry.column, entry.doubt, entry.is_minor);
  }
  void carry(Account& account) {
    carry_all(account.format, account.dropped, account.remarks, account.doubts, account.pins, account.rules,
              account.columns);
  }
  void carry(ListedEdges& entries) {
    carry_all(entries.edges, entries.weights, entries.lines, entries.weight_name, entries.is_matrix);
  }

  template <class T>
  void carry(std::shared_ptr<T>& part) {
    bool is_there = part != nullptr;
    carry(is_there);
    if (!intact_ || !is_there) return;
    if (!sends_) part = std::make_shared<T>();
    carry(*part);
  }

  /// Returns what was received.
  template <class T>
  std::vector<T> carry_view(std::span<const T> view) {
    std::uint64_t count = view.size();
    carry(count);
    std::vector<T> received(sends_ || !intact_ ? 0 : count);
    carry_bytes(sends_ ? const_cast<T*>(view.data()) : received.data(), count * sizeof(T));
    return received;
  }

  void carry(InputGraph& input) {
    carry_all(input.name, input.how_read, input.error, input.warnings, input.labels.numbers, input.labels.names,
              input.entries, input.attributes, input.graph_class, input.account);
    std::vector<std::uint64_t> offsets = carry_view<std::uint64_t>(input.graph.offsets());
    std::vector<Vertex> targets = carry_view<Vertex>(input.graph.targets());
    if (intact_ && !sends_) input.graph = Graph(std::move(offsets), std::move(targets));
  }

  void carry(ReadingRequest& request) {
    Origin& origin = request.origin;
    ReadOptions& options = request.options;
    carry_all(request.wanted, request.file_name, request.file_size, request.bytes, origin.path, origin.extension,
              origin.wrapping, origin.content, origin.account, origin.location);
    carry_all(options.format, options.header, options.source, options.target, options.dataset, options.weight,
              options.threshold, options.bipartite, options.keeps_entries, options.keeps_missing_weights,
              options.keeps_attributes, options.keeps_account);
  }

  void carry(ReadingReply& reply) {
    NumberTable& numbers = reply.reading.numbers;
    carry_all(reply.status, reply.error, reply.reading.graphs, numbers.values, numbers.row_starts, numbers.row_names,
              numbers.account, numbers.layers);
  }

  int socket_;
  bool sends_;
  bool intact_ = true;
  std::array<char, 1 << 16> buffer_{};
  std::size_t usable_ = 0;
  std::size_t used_ = 0;
};

IsolatedReading read_here(Source& source, Wanted wanted) {
  if (wanted == Wanted::numbers) return {.numbers = read_array_numbers(source)};
  return {source.content() == Content::text ? read_dot(source) : read_arrays(source)};
}

[[noreturn]] void serve_request(int socket, MemoryAccount* memory = nullptr, std::uint64_t memory_limit = 0) {
  socket = system::leave_parent(socket);
  ReadingReply reply;
  try {
    ReadingRequest request;
    if (!Wire(socket, Wire::in).pass(request)) system::end_child(false);
    if (memory_limit != 0) memory->set_limit(memory_limit, "the job's memory limit");
    // The HDF5 library opens a plain file itself.
    Source source(std::move(request.origin), held_bytes(request.file_name, std::move(request.bytes), request.file_size),
                  std::move(request.options));
    reply.reading = read_here(source, request.wanted);
  } catch (...) {
    const Error error = current_error();
    reply = {error.status(), error.what()};
  }
  system::end_child(Wire(socket, Wire::out).pass(reply));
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
  source.refuse("the file is damaged: the {} library {} on it", library,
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
    answered = Wire(sockets[0], Wire::out).pass(request);
    std::string().swap(request.bytes);
    answered = answered && Wire(sockets[0], Wire::in).pass(reply);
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

}  // namespace dhom::detail::formats
