#include "store/state_files.hpp"

#include <array>
#include <fstream>
#include <utility>

#include "store/work_files.hpp"
#include "support/atomic_write.hpp"
#include "support/checksum.hpp"
#include "support/file_descriptor.hpp"

namespace dhom::detail {
namespace {

constexpr std::uint64_t manifest_magic = 0x54504B434D4F4844;  // "DHOMCKPT"
constexpr std::uint64_t manifest_version = 1;

/// The magic, the version, the identity, the generation and the milliseconds. The pieces and a checksum follow.
using ManifestHeader = std::array<std::uint64_t, 5>;

bool read_bytes(std::ifstream& file, std::span<std::byte> into) {
  return static_cast<bool>(file.read(reinterpret_cast<char*>(into.data()), static_cast<std::streamsize>(into.size())));
}

class FileSink final : public StateStorage::Sink {
 public:
  explicit FileSink(const std::filesystem::path& path) : file_(path, Opening::replace) {}
  void append(std::span<const std::byte> bytes) override { file_.write(bytes); }
  void end() override { file_.sync(); }

 private:
  FileDescriptor file_;
};

}  // namespace

std::unique_ptr<StateStorage::Sink> StateFiles::begin(std::uint64_t generation, std::uint64_t mpi_rank) {
  return std::make_unique<FileSink>(folder_ / state_file_name(generation, mpi_rank));
}

void StateFiles::write_manifest(const Manifest& manifest) {
  const ManifestHeader header = {manifest_magic, manifest_version, manifest.identity, manifest.generation,
                                 manifest.milliseconds};
  const std::array sum = {checksum_of(manifest.pieces, checksum_of(header))};
  const std::filesystem::path path = folder_ / manifest_file_name;
  FileDescriptor file(partial_path(path), Opening::replace);
  file.write(std::as_bytes(std::span(header)));
  file.write(std::as_bytes(std::span(manifest.pieces)));
  file.write(std::as_bytes(std::span(sum)));
  put_in_place(partial_path(path), path);
}

bool StateFiles::has_manifest() const { return std::filesystem::exists(folder_ / manifest_file_name); }

std::optional<Manifest> StateFiles::read_manifest() const {
  const std::filesystem::path path = folder_ / manifest_file_name;
  ManifestHeader header{};
  std::array<std::uint64_t, 1> sum{};
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(path, error);
  if (error || size < sizeof header + sizeof sum) return std::nullopt;
  std::vector<Piece> pieces((size - sizeof header - sizeof sum) / sizeof(Piece));
  std::ifstream file(path, std::ios::binary);
  const bool is_whole = read_bytes(file, std::as_writable_bytes(std::span(header))) &&
                        read_bytes(file, std::as_writable_bytes(std::span(pieces))) &&
                        read_bytes(file, std::as_writable_bytes(std::span(sum))) &&
                        sum[0] == checksum_of(pieces, checksum_of(header));
  if (!is_whole || header[0] != manifest_magic || header[1] != manifest_version) return std::nullopt;
  return Manifest{header[2], header[3], header[4], std::move(pieces)};
}

bool StateFiles::read(std::uint64_t generation, const Piece& piece, std::span<std::byte> into) const {
  std::ifstream file(folder_ / state_file_name(generation, piece.mpi_rank), std::ios::binary);
  file.seekg(static_cast<std::streamoff>(piece.offset));
  return read_bytes(file, into);
}

void StateFiles::remove_all_but(std::uint64_t generation) {
  std::string current = state_file_name(generation, 0);
  current.resize(current.rfind('-') + 1);
  for (const auto& path : list_files(folder_, is_checkpoint_file)) {
    const std::string name = path.filename().string();
    if (generation == 0 || (name != manifest_file_name && !name.starts_with(current))) std::filesystem::remove(path);
  }
}

}  // namespace dhom::detail
