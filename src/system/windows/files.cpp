#ifdef _WIN32
#include "system/files.hpp"

#include <fcntl.h>
#include <io.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <new>

#include "system/windows/api.hpp"

namespace dhom::detail::system {
namespace {

unsigned bytes_for_one_call(std::size_t bytes) { return static_cast<unsigned>(std::min(bytes, std::size_t{1} << 30)); }

int binary_copy_of(int descriptor) {
  const int copy = _dup(descriptor);
  if (copy >= 0) _setmode(copy, _O_BINARY);
  return copy;
}

/// Our names are UTF-8. The library of GCC 12.2 widens them byte by byte, each time that a string becomes a path, and
/// that is undone here.
std::wstring wide_name(const std::filesystem::path& path) {
  std::wstring name = path.native();
  if (std::filesystem::path("\xC5\x91").native().size() == 1) return name;
  while (std::ranges::all_of(name, [](wchar_t unit) { return unit < 256; })) {
    const std::string bytes(name.begin(), name.end());
    const int size = static_cast<int>(bytes.size());
    std::wstring decoded(bytes.size(), L'\0');
    const int length = MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, bytes.data(), size, decoded.data(), size);
    if (length == 0 || length == size) break;
    name = decoded.substr(0, static_cast<std::size_t>(length));
  }
  return name;
}

HANDLE handle_of(int descriptor) { return reinterpret_cast<HANDLE>(_get_osfhandle(descriptor)); }

int open_with(const std::filesystem::path& path, int flags) {
  return _wopen(wide_name(path).c_str(), flags | _O_BINARY | _O_NOINHERIT, _S_IREAD | _S_IWRITE);
}

}  // namespace

int open_file(const std::filesystem::path& path, Opening opening) {
  constexpr int own = _O_RDWR | _O_CREAT;
  constexpr std::array flags = {_O_RDONLY, _O_WRONLY, _O_WRONLY | _O_CREAT | _O_TRUNC, own, own | _O_TRUNC};
  return open_with(path, flags.at(static_cast<std::size_t>(opening)));
}

int open_to_read(const std::string& path) { return path == "-" ? binary_copy_of(0) : open_with(path, _O_RDONLY); }

int open_to_write(const std::string& path) {
  return path == "-" ? binary_copy_of(1) : open_file(path, Opening::replace);
}

bool create_new_file(const std::filesystem::path& path) {
  const int descriptor = open_with(path, _O_WRONLY | _O_CREAT | _O_EXCL);
  return descriptor >= 0 && close_file(descriptor);
}

/// The C library would end the process for a descriptor that is not open.
bool close_file(int descriptor) { return descriptor >= 0 && _close(descriptor) == 0; }

std::int64_t read_some(int descriptor, std::span<char> space) {
  return _read(descriptor, space.data(), bytes_for_one_call(space.size()));
}

bool write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const int count = _write(descriptor, bytes.data(), bytes_for_one_call(bytes.size()));
    if (count < 0) return false;
    bytes.remove_prefix(static_cast<std::size_t>(count));
  }
  return true;
}

bool seek(int descriptor, std::uint64_t offset) {
  return _lseeki64(descriptor, static_cast<std::int64_t>(offset), SEEK_SET) >= 0;
}

bool empty_file(int descriptor) { return _chsize(descriptor, 0) == 0 && seek(descriptor, 0); }

bool sync_file(int descriptor) {
  return GetFileType(handle_of(descriptor)) != FILE_TYPE_DISK || _commit(descriptor) == 0;
}

/// `rename_over` has written through already.
void sync_folder(const std::filesystem::path& /*folder*/) {}

bool rename_over(const std::filesystem::path& source, const std::filesystem::path& target) {
  if (MoveFileExW(wide_name(source).c_str(), wide_name(target).c_str(),
                  MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH) != 0)
    return true;
  const DWORD cause = GetLastError();
  errno = cause == ERROR_FILE_NOT_FOUND || cause == ERROR_PATH_NOT_FOUND ? ENOENT : EACCES;
  return false;
}

bool remove_file(const std::filesystem::path& path) { return _wunlink(wide_name(path).c_str()) == 0; }

bool is_file_at(int descriptor, const std::filesystem::path& path) {
  const int other = open_with(path, _O_RDONLY);
  BY_HANDLE_FILE_INFORMATION opened{};
  BY_HANDLE_FILE_INFORMATION named{};
  const bool are_known = other >= 0 && GetFileInformationByHandle(handle_of(descriptor), &opened) != 0 &&
                         GetFileInformationByHandle(handle_of(other), &named) != 0;
  close_file(other);
  return are_known && opened.dwVolumeSerialNumber == named.dwVolumeSerialNumber &&
         opened.nFileIndexHigh == named.nFileIndexHigh && opened.nFileIndexLow == named.nFileIndexLow;
}

std::optional<std::uint64_t> regular_file_size(const std::filesystem::path& path) {
  struct _stat64 status {};
  if (_wstat64(wide_name(path).c_str(), &status) != 0 || (status.st_mode & _S_IFMT) != _S_IFREG) return std::nullopt;
  return static_cast<std::uint64_t>(status.st_size);
}

/// A file that goes when it is closed could be opened only by those who allow for that, so this one is removed by name.
NamedCopy::NamedCopy(std::string_view bytes) {
  for (int attempt = 0; descriptor_ < 0; ++attempt) {
    const std::string last = "dhom-" + std::to_string(GetCurrentThreadId()) + "-" + std::to_string(attempt);
    name_ = (std::filesystem::temp_directory_path() / last).string();
    descriptor_ = open_with(name_, _O_WRONLY | _O_CREAT | _O_EXCL | _O_SHORT_LIVED);
    if (descriptor_ < 0 && errno != EEXIST) throw std::bad_alloc();
  }
  const bool is_written = write_all(descriptor_, bytes);
  if (close_file(descriptor_) && is_written) return;
  remove_file(name_);
  throw std::bad_alloc();
}

NamedCopy::~NamedCopy() { remove_file(name_); }

}  // namespace dhom::detail::system
#endif
