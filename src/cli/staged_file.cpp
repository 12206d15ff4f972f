#include "cli/staged_file.hpp"

#include <cerrno>
#include <cstring>

#include "support/atomic_write.hpp"
#include "support/error.hpp"
#include "system/job_host.hpp"

namespace dhom::detail::cli {
namespace {

namespace fs = std::filesystem;

constexpr const char* partial_suffix = ".dhom-partial";
constexpr const char* lock_suffix = ".dhom-lock";

bool is_device_or_pipe(const fs::path& path) {
  std::error_code missing;
  return fs::is_other(fs::status(path, missing));
}

/// Links are followed, so that the file they lead to is replaced, and not the link.
fs::path resolved(fs::path path) {
  std::error_code error;
  for (int hops = 0; hops < 40 && !is_device_or_pipe(path) && fs::is_symlink(path, error); ++hops) {
    path = path.parent_path() / fs::read_symlink(path, error);
  }
  return path;
}

fs::path checked_target(const fs::path& path) {
  std::error_code missing;
  if (!path.has_filename() || fs::is_directory(path, missing)) {
    fail(ExitStatus::bad_input, "{}: is a folder, where the name of a file to write is needed", path.string());
  }
  if (fs::exists(path, missing) && !system::may_write(path)) {
    fail(ExitStatus::failure, "{}: cannot write: {}", path.string(), std::strerror(errno));
  }
  return resolved(path);
}

bool is_same_file(const fs::path& one, const fs::path& other) {
  if (is_device_or_pipe(one)) return false;
  std::error_code error;
  if (fs::equivalent(one, other, error)) return true;
  const auto place = [&](const fs::path& path) { return fs::weakly_canonical(fs::absolute(resolved(path)), error); };
  return !place(one).empty() && place(one) == place(other);
}

}  // namespace

fs::path companion_stem(const fs::path& output) { return is_device_or_pipe(output) ? output.filename() : output; }

StagedFile::StagedFile(const fs::path& target)
    : target_(checked_target(target)),
      lock_(companion_stem(target_) += lock_suffix, target.string()),
      path_(companion_stem(target_) += partial_suffix),
      file_(path_, Opening::own_empty, target.string()),
      removal_(path_) {}

StagedFile::~StagedFile() {
  if (!removal_) return;
  removal_.reset();
  system::remove_file(path_);
}

void StagedFile::commit(bool is_cheap_to_repeat) {
  if (!is_device_or_pipe(target_)) {
    std::error_code unknown;
    const bool risks_nothing = is_cheap_to_repeat && !fs::exists(target_, unknown) && !unknown;
    put_in_place(path_, target_, risks_nothing ? Durability::scratch : Durability::on_disk);
    removal_.reset();
    return;
  }
  FileDescriptor from(path_, Opening::read);
  FileDescriptor to(target_, Opening::write);
  for (std::string part; !(part = from.read(1 << 16)).empty();) to.write(part);
}

void refuse_result_on_standard_output(const fs::path& result) {
  if (result == "-") fail(ExitStatus::bad_input, "a result file cannot go to standard output; use --json or --csv -");
}

void refuse_overlap(const std::vector<std::string>& inputs, const std::vector<fs::path>& outputs) {
  for (std::size_t i = 0; i < outputs.size(); ++i) {
    const fs::path& output = outputs[i];
    const fs::path partial = resolved(output) += partial_suffix;
    const fs::path lock = resolved(output) += lock_suffix;
    std::error_code missing;
    for (const std::string& input : inputs) {
      const fs::path source = input == "-" ? "/dev/stdin" : input;
      if (fs::equivalent(source, output, missing) || fs::equivalent(source, partial, missing) ||
          fs::equivalent(source, lock, missing)) {
        fail(ExitStatus::bad_input, "{}: writing it would replace the input {}; choose another path", output.string(),
             source.string());
      }
    }
    for (std::size_t j = 0; j < i; ++j) {
      if (is_same_file(outputs[j], output)) fail(ExitStatus::bad_input, "{}: given for two outputs", output.string());
    }
  }
}

}  // namespace dhom::detail::cli
