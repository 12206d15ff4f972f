#ifndef _WIN32
#include "system/job_host.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <array>
#include <csignal>

namespace dhom::detail::system {

std::string host_name() {
  std::array<char, 256> name{};
  gethostname(name.data(), name.size() - 1);
  return name.data();
}

bool may_write(const std::filesystem::path& path) { return access(path.c_str(), W_OK) == 0; }

bool overwrite_start(int descriptor, std::string_view bytes) {
  return pwrite(descriptor, bytes.data(), bytes.size(), 0) == std::ssize(bytes);
}

bool has_terminal_input() { return isatty(STDIN_FILENO) != 0; }

std::size_t terminal_columns() {
  if (isatty(STDERR_FILENO) == 0) return 0;
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : usual_columns;
}

void with_signals_blocked(const std::function<void()>& start) {
  struct Block {
    Block() {
      sigset_t all{};
      sigfillset(&all);
      pthread_sigmask(SIG_SETMASK, &all, &before);
    }
    ~Block() { pthread_sigmask(SIG_SETMASK, &before, nullptr); }
    sigset_t before{};
  } const block;
  start();
}

}  // namespace dhom::detail::system
#endif
