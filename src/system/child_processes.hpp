#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>

/// Copies of this process, for work that may crash or hang. Windows cannot fork: there no socket opens and no child
/// starts, so the caller does the work itself.
namespace dhom::detail::system {

void close_socket(int socket);

/// Both ends are -1 if the system refuses.
class SocketPair {
 public:
  SocketPair();
  SocketPair(const SocketPair&) = delete;
  SocketPair& operator=(const SocketPair&) = delete;
  ~SocketPair() {
    close(0);
    close(1);
  }

  [[nodiscard]] int operator[](std::size_t end) const { return ends_[end]; }
  int release(std::size_t end) { return std::exchange(ends_[end], -1); }
  void close(std::size_t end) {
    if (ends_[end] >= 0) close_socket(release(end));
  }

 private:
  std::array<int, 2> ends_{-1, -1};
};

/// How many bytes were moved: 0 if the other side has gone.
std::size_t send_some(int socket, const void* bytes, std::size_t size);
std::size_t receive_some(int socket, void* bytes, std::size_t size);
/// Hands `socket` and a number to the process at the other end of `control`.
bool send_socket(int control, int socket, std::uint64_t note);
/// -1 if the other side has gone.
int receive_socket(int control, std::uint64_t& note);

/// The child's number in the parent, 0 in the child, and -1 if there is none.
std::int64_t fork_child();
/// In a child. Lets go of all that the parent has open but the socket, whose new number it returns: a launcher waits
/// for its pipes to close. A crash is expected from now on, so it leaves no backtrace and no core file.
int leave_parent(int socket);
/// With no destructor and no flush, since those belong to the parent.
[[noreturn]] void end_child(bool has_succeeded);

/// The child ends as `hung` after so much more CPU time; 0 means never. It does nothing before `leave_parent`.
void set_cpu_timer(std::uint64_t seconds);

enum class Ending : std::uint8_t { done, killed, interrupted, hung, crashed };
Ending wait_for_child(std::int64_t child);
void kill_child(std::int64_t child);

}  // namespace dhom::detail::system
