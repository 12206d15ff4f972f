#include "export/sink.hpp"

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <utility>

#include "support/atomic_write.hpp"
#include "support/error.hpp"
#include "support/escape.hpp"
#include "support/words.hpp"
#include "system/files.hpp"
#include "system/process.hpp"

#ifdef DHOM_WITH_ZLIB
#define ZLIB_CONST
#include <zlib.h>
#endif

namespace dhom::detail::formats {
namespace {

[[noreturn]] void cannot_write(const std::string& path) {
  const char* cause = std::strerror(errno);
  fail(ExitStatus::failure, "{}: cannot write it: {}", terminal_text(path), cause);
}

bool is_special(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::exists(path, ignored) && !std::filesystem::is_regular_file(path, ignored);
}

}  // namespace

void replace_file(const std::string& path, const std::function<void(const std::string&)>& write) {
  if (is_special(path)) fail(ExitStatus::bad_input, "{}: exists, and is not a regular file", terminal_text(path));
  std::error_code unresolved;
  std::filesystem::path target = std::filesystem::canonical(path, unresolved);  // a link is written through
  if (unresolved) target = path;
  std::string scratch;
  for (int attempt = 0;; ++attempt) {
    scratch = (target.parent_path() / fmt::format(".dhom-{}-{}.part", system::process_id(), attempt)).string();
    if (system::create_new_file(scratch)) break;
    if (errno != EEXIST) cannot_write(path);
  }
  try {
    write(scratch);
    put_in_place(scratch, target);
  } catch (...) {
    system::remove_file(scratch);
    const Error error = current_error();
    std::string message = error.what();
    if (message.starts_with(scratch)) message.replace(0, scratch.size(), terminal_text(path));
    throw Error(error.status(), message);
  }
}

Sink::Sink(const std::string& path, std::string name) : name_(std::move(name)) {
  const bool is_packed = lower_case(name_).ends_with(".gz");
#ifndef DHOM_WITH_ZLIB
  if (is_packed) {
    fail(ExitStatus::bad_input, "{}: this build of dhom leaves out zlib, so it cannot write gzip",
         terminal_text(name_));
  }
#endif
  plain_ = system::open_to_write(path);
  if (plain_ < 0) fail_to_write();
#ifdef DHOM_WITH_ZLIB
  if (!is_packed) return;
  packed_ = gzdopen(plain_, "wb");
  if (packed_ == nullptr) {
    system::close_file(plain_);
    fail_to_write();
  }
  plain_ = -1;
#endif
}

Sink::~Sink() { release(); }

void Sink::flush() {
  if (plain_ >= 0 && !system::write_all(plain_, {buffer_.data(), buffer_.size()})) fail_to_write();
#ifdef DHOM_WITH_ZLIB
  if (packed_ != nullptr && gzfwrite(buffer_.data(), 1, buffer_.size(), packed_) != buffer_.size()) fail_to_write();
#endif
  buffer_.clear();
}

bool Sink::release() {
#ifdef DHOM_WITH_ZLIB
  if (packed_ != nullptr) return gzclose(std::exchange(packed_, nullptr)) == Z_OK;
#endif
  return plain_ < 0 || system::close_file(std::exchange(plain_, -1));
}

void Sink::close() {
  flush();
  if (!release()) fail_to_write();
}

void Sink::fail_to_write() const { cannot_write(name_); }

void write_text(const std::string& path, const std::function<void(Sink&)>& write) {
  const auto fill = [&](const std::string& file) {
    Sink sink(file, path == "-" ? "standard output" : path);
    write(sink);
    sink.close();
  };
  if (path == "-" || is_special(path)) return fill(path);
  replace_file(path, fill);
}

}  // namespace dhom::detail::formats
