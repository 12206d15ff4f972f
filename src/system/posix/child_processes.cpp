#ifndef _WIN32
#include "system/child_processes.hpp"

#include <fcntl.h>
#include <signal.h>  // NOLINT(modernize-deprecated-headers): for what POSIX adds
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>

#include "system/posix/dialect.hpp"

namespace dhom::detail::system {
namespace {

constexpr int status_of_hang = 3;
constexpr std::size_t most_bytes_a_message = std::size_t{1} << 30;
#ifdef SO_NOSIGPIPE
constexpr int without_signal = 0;
#else
constexpr int without_signal = MSG_NOSIGNAL;
#endif

void end_on_hang(int /*signal*/) { _exit(status_of_hang); }

/// A number, with room for one descriptor.
struct DescriptorMessage {
  explicit DescriptorMessage(std::uint64_t& note) : data{&note, sizeof note} {
    header.msg_iov = &data;
    header.msg_iovlen = 1;
    header.msg_control = control.data();
    header.msg_controllen = CMSG_SPACE(sizeof(int));
  }

  iovec data;
  alignas(cmsghdr) std::array<char, 64> control{};
  msghdr header{};
};

/// Repeats a call that a signal has broken off.
template <class Call>
std::size_t bytes_moved_by(Call call) {
  while (true) {
    const ssize_t count = call();
    if (count >= 0) return static_cast<std::size_t>(count);
    if (errno != EINTR) return 0;
  }
}

}  // namespace

void close_socket(int socket) { close(socket); }

SocketPair::SocketPair() {
#ifdef SOCK_CLOEXEC
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends_.data()) != 0) ends_ = {-1, -1};
#else
  if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends_.data()) != 0) ends_ = {-1, -1};
  for (const int end : ends_) fcntl(end, F_SETFD, FD_CLOEXEC);
#endif
#ifdef SO_NOSIGPIPE
  const int yes = 1;
  for (const int end : ends_) setsockopt(end, SOL_SOCKET, SO_NOSIGPIPE, &yes, sizeof yes);
#endif
}

std::size_t send_some(int socket, const void* bytes, std::size_t size) {
  return bytes_moved_by([&] { return send(socket, bytes, std::min(size, most_bytes_a_message), without_signal); });
}

std::size_t receive_some(int socket, void* bytes, std::size_t size) {
  return bytes_moved_by([&] { return recv(socket, bytes, std::min(size, most_bytes_a_message), 0); });
}

bool send_socket(int control, int socket, std::uint64_t note) {
  DescriptorMessage message(note);
  cmsghdr* const attached = CMSG_FIRSTHDR(&message.header);
  attached->cmsg_len = CMSG_LEN(sizeof socket);
  attached->cmsg_level = SOL_SOCKET;
  attached->cmsg_type = SCM_RIGHTS;
  std::memcpy(CMSG_DATA(attached), &socket, sizeof socket);
  return bytes_moved_by([&] { return sendmsg(control, &message.header, without_signal); }) > 0;
}

int receive_socket(int control, std::uint64_t& note) {
  DescriptorMessage message(note);
  if (bytes_moved_by([&] { return recvmsg(control, &message.header, 0); }) == 0) return -1;
  int socket = -1;
  if (cmsghdr* const attached = CMSG_FIRSTHDR(&message.header))
    std::memcpy(&socket, CMSG_DATA(attached), sizeof socket);
  return socket;
}

std::int64_t fork_child() { return fork(); }

int leave_parent(int socket) {
  end_with_parent();
  for (const int number : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGINT, SIGTERM})
    static_cast<void>(signal(number, SIG_DFL));
  // These ask a job to save its work, and may be sent to all its processes.
  for (const int number : {SIGUSR1, SIGUSR2}) static_cast<void>(signal(number, SIG_IGN));
  static_cast<void>(signal(SIGVTALRM, end_on_hang));
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_CORE, &no_core);
  constexpr int kept = 3;
  dup2(socket, kept);
  const int nothing = open("/dev/null", O_RDWR);
  for (int standard = 0; standard < kept; ++standard) dup2(nothing, standard);
  if (close_all_from(kept + 1)) return kept;
  for (int descriptor = kept + 1; descriptor < 256; ++descriptor) close(descriptor);
  return kept;
}

void end_child(bool has_succeeded) { _exit(has_succeeded ? 0 : 1); }

void set_cpu_timer(std::uint64_t seconds) {
  struct sigaction action {};
  if (sigaction(SIGVTALRM, nullptr, &action) != 0 || action.sa_handler != end_on_hang) return;
  const itimerval timer{{}, {static_cast<time_t>(seconds), 0}};
  setitimer(ITIMER_VIRTUAL, &timer, nullptr);
}

Ending wait_for_child(std::int64_t child) {
  int status = 0;
  while (waitpid(static_cast<pid_t>(child), &status, 0) < 0 && errno == EINTR) {
  }
  if (!WIFSIGNALED(status)) {
    if (WEXITSTATUS(status) == status_of_hang) return Ending::hung;
    return WEXITSTATUS(status) == 0 ? Ending::done : Ending::crashed;
  }
  if (WTERMSIG(status) == SIGKILL) return Ending::killed;
  return WTERMSIG(status) == SIGINT || WTERMSIG(status) == SIGTERM ? Ending::interrupted : Ending::crashed;
}

void kill_child(std::int64_t child) { kill(static_cast<pid_t>(child), SIGKILL); }

}  // namespace dhom::detail::system
#endif
