#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "support/error.hpp"

/// A thin owner of HDF5's C handles. Failures throw an Error that names the file, and print no error stack.
namespace dhom::detail::hdf5 {

/// Owns any HDF5 identifier.
class Handle {
 public:
  Handle() = default;
  explicit Handle(std::int64_t id) : id_(id) {}
  Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, -1)) {}
  Handle& operator=(Handle&& other) noexcept {
    std::swap(id_, other.id_);
    return *this;
  }
  ~Handle();

  [[nodiscard]] std::int64_t id() const { return id_; }
  [[nodiscard]] bool valid() const { return id_ >= 0; }
  std::int64_t release() { return std::exchange(id_, -1); }

 private:
  std::int64_t id_ = -1;
};

/// Starts the library with its error printing off. File does this itself.
void initialise();
/// The library's own words for its last failure, or an empty string.
std::string innermost_error();

/// Of variable length.
Handle string_type(bool utf8 = true);
/// Reads such strings through `read`, which fills an array of pointers.
std::vector<std::string> take_strings(std::size_t count, const std::function<void(char**)>& read);

/// A group. `T` is one of the fixed-width integers of 8, 32 or 64 bits, or double.
class Group {
 public:
  [[nodiscard]] std::int64_t id() const { return handle_.id(); }
  [[nodiscard]] bool has(const std::string& name) const;
  [[nodiscard]] bool has_attribute(const std::string& name) const;
  [[nodiscard]] Group open_group(const std::string& name) const;
  Group create_group(const std::string& name, const std::string& description = {});
  void remove(const std::string& name);

  /// Writes a list, or with `width` > 0 a table of that many columns.
  template <class T>
  void write(const std::string& name, std::span<const T> values, const std::string& description = {},
             std::size_t width = 0);
  template <class T>
  void write(const std::string& name, const std::vector<T>& values, const std::string& description = {},
             std::size_t width = 0) {
    write(name, std::span<const T>(values), description, width);
  }
  template <class T>
  void write_scalar(const std::string& name, T value, const std::string& description = {});
  void write_strings(const std::string& name, std::span<const std::string> values, const std::string& description = {});
  template <class T>
  void set_attribute(const std::string& name, T value);
  void set_text_attribute(const std::string& name, const std::string& value);

  /// Empty for a scalar.
  [[nodiscard]] std::vector<std::uint64_t> dimensions(const std::string& name) const;
  /// The whole dataset, row by row.
  template <class T>
  [[nodiscard]] std::vector<T> read(const std::string& name) const;
  [[nodiscard]] std::vector<std::string> read_strings(const std::string& name) const;
  template <class T>
  [[nodiscard]] T attribute(const std::string& name) const;
  [[nodiscard]] std::string text_attribute(const std::string& name) const;

  [[nodiscard]] Handle open_dataset(const std::string& name) const;
  /// Sets a text attribute of any object in the file.
  void describe(std::int64_t object, const std::string& name, const std::string& text) const;
  /// Passes an HDF5 return value through, or throws "FILE: cannot ACTION NAME: cause" if it is negative.
  std::int64_t check(std::int64_t result, std::string_view action, std::string_view name = {}) const;

 protected:
  Group(std::string file_name, ExitStatus on_error) : file_name_(std::move(file_name)), on_error_(on_error) {}
  Handle& handle() { return handle_; }

 private:
  [[nodiscard]] Group child(Handle handle) const;
  [[nodiscard]] std::size_t stored_elements(const Handle& dataset, const std::string& name) const;
  void write_dataset(const std::string& name, std::int64_t type, const Handle& space, const void* values,
                     const std::string& description);

  Handle handle_;
  std::string file_name_;
  ExitStatus on_error_;
};

class File : public Group {
 public:
  /// Truncates. To replace a file atomically, write under another name and rename.
  static File create(const std::filesystem::path& path);
  /// For reading. Failures carry the status `on_error`.
  static File open(const std::filesystem::path& path, ExitStatus on_error = ExitStatus::bad_input);
  /// Reports a failed flush, which the destructor cannot. The file's groups must be gone.
  void close();

 private:
  using Group::Group;
};

}  // namespace dhom::detail::hdf5
