#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "formats/parse/draft.hpp"

namespace dhom::detail::formats {

struct Dataset {
  enum class Kind { integer, real, text, record, other };
  std::string path;
  Kind kind = Kind::other;
  std::vector<std::uint64_t> shape;
  std::vector<std::string> fields;  ///< of a record
  bool is_alias = false;            ///< reached by a soft link
  std::string why_unread;           ///< for one that may hold a graph in a form that we do not read

  [[nodiscard]] bool is_numeric() const { return kind == Kind::integer || kind == Kind::real; }
  /// The number of values. It saturates.
  [[nodiscard]] std::uint64_t size() const;
  /// MATLAB saves a list as a matrix with one row or column.
  [[nodiscard]] bool is_list() const {
    return shape.size() == 1 || (shape.size() == 2 && (shape[0] == 1 || shape[1] == 1));
  }
};

/// Vertex ids: numbers, or text if they are strings or do not fit.
using Ids = std::variant<std::vector<std::int64_t>, std::vector<std::string>>;

/// The named arrays of a file from anywhere: HDF5, NumPy or MATLAB. One set of rules finds the graph among them.
class ArrayCatalogue {
 public:
  ArrayCatalogue(std::string format, const Place& place) : format_(std::move(format)), place_(place) {}
  ArrayCatalogue(const ArrayCatalogue&) = delete;
  ArrayCatalogue& operator=(const ArrayCatalogue&) = delete;
  virtual ~ArrayCatalogue() = default;

  [[nodiscard]] const std::string& format() const { return format_; }
  [[nodiscard]] const Place& place() const { return place_; }
  /// By absolute path.
  [[nodiscard]] const std::map<std::string, Dataset>& datasets() const { return datasets_; }
  [[nodiscard]] const Dataset* find(const std::string& path) const;
  /// The values of a short numeric attribute of a group or dataset, or nothing if there is none of that name.
  [[nodiscard]] virtual std::optional<std::vector<double>> attribute(const std::string& path,
                                                                     const std::string& name) const = 0;
  [[nodiscard]] virtual bool has_attribute(const std::string& path, const std::string& name) const = 0;

  /// All the values, row by row, or one field of each record.
  [[nodiscard]] virtual Ids ids(const Dataset& dataset, const std::string& field = {}) const = 0;
  [[nodiscard]] virtual std::vector<double> reals(const Dataset& dataset, const std::string& field = {}) const = 0;
  [[nodiscard]] std::vector<std::int64_t> integers(const Dataset& dataset) const;
  /// Hands over a matrix some whole rows at a time.
  virtual void for_each_block(const Dataset& matrix,
                              const std::function<void(std::span<const double>)>& visit) const = 0;
  /// Refuses a value that is not whole, or is too large to be exact with `digits` binary digits.
  [[nodiscard]] std::int64_t whole(double value, const Dataset& dataset, std::size_t digits = 53) const;

  template <class... Args>
  [[noreturn]] void refuse(const std::string& path, fmt::format_string<Args...> cause, Args&&... args) const {
    place_.refuse("{} {}", path.empty() ? "/" : terminal_text(path.substr(0, 200)),
                  fmt::format(cause, std::forward<Args>(args)...));
  }

 protected:
  void add(Dataset dataset);
  /// Unsigned ids that do not fit are spelled out.
  static Ids ids_of_unsigned(std::vector<std::int64_t> numbers);

 private:
  std::string format_;
  Place place_;
  std::map<std::string, Dataset> datasets_;
};

/// One value of an array's item, as it lies in memory.
struct ItemField {
  enum class Type { signed_integer, unsigned_integer, real, bytes, utf32, other };
  std::string name;  ///< empty unless the item is a record
  Type type = Type::other;
  std::size_t width = 0;
  std::size_t offset = 0;
  bool big_endian = false;
};

/// Of at most 8 bytes.
std::uint64_t bits_of(std::string_view bytes, bool big_endian);

struct HeldArray {
  std::vector<std::uint64_t> shape;
  std::vector<ItemField> fields;  ///< at least one
  std::size_t item_bytes = 0;
  bool column_major = false;
  std::string bytes;
};

/// Arrays that are in memory as their file had them, and are converted when they are asked for.
class HeldArrays : public ArrayCatalogue {
 public:
  using ArrayCatalogue::ArrayCatalogue;

  /// Refuses one whose bytes are too few for its shape.
  void hold(const std::string& path, HeldArray array);
  void hold_unread(const std::string& path, std::string why) { add({.path = path, .why_unread = std::move(why)}); }
  void set_attribute(const std::string& path, const std::string& name, double value) {
    attributes_[{path, name}] = value;
  }

  [[nodiscard]] std::optional<std::vector<double>> attribute(const std::string& path,
                                                             const std::string& name) const override;
  [[nodiscard]] bool has_attribute(const std::string& path, const std::string& name) const override {
    return attributes_.contains({path, name});
  }
  void for_each_block(const Dataset& matrix, const std::function<void(std::span<const double>)>& visit) const override;

  [[nodiscard]] Ids ids(const Dataset& dataset, const std::string& name = {}) const override;
  [[nodiscard]] std::vector<double> reals(const Dataset& dataset, const std::string& name = {}) const override;

 private:
  [[nodiscard]] const ItemField& field_of(const Dataset& dataset, const std::string& name, bool must_be_numeric) const;

  std::map<std::string, HeldArray> arrays_;
  std::map<std::pair<std::string, std::string>, double> attributes_;
};

/// Opening an HDF5 file refuses one that refers to other files.
std::unique_ptr<ArrayCatalogue> open_hdf5(Source& source);
/// A .npy or .npz file. Pickled objects are never loaded.
std::unique_ptr<ArrayCatalogue> open_numpy(Source& source);
/// MATLAB's versions 5 to 7.
std::unique_ptr<ArrayCatalogue> open_matlab(Source& source);

/// A dataset or a group that may hold a graph.
struct Candidate {
  enum class Form {
    array,       ///< of edges, or an adjacency matrix
    records,     ///< a list of edges with named fields
    compressed,  ///< CSR or CSC: `first` holds the pointers, and `second` the indices
    two_lists    ///< of first ends and of second ends
  };
  Form form;
  std::string path;  ///< empty for the root group
  const Dataset* first = nullptr;
  const Dataset* second = nullptr;
};

/// Does as the choice says. The form of an array with two axes is left to `array_rules`.
Draft read_candidate(const ArrayCatalogue& catalogue, const Candidate& graph, const Source& source);
/// One graph, or a batch of them.
std::vector<InputGraph> graphs_in(const ArrayCatalogue& catalogue, const Source& source);
/// A list or a matrix of numbers. A list is one row.
NumberTable numbers_of_dataset(const ArrayCatalogue& catalogue, const Dataset& dataset);

inline std::string parent_of(const std::string& path) { return path.empty() ? path : path.substr(0, path.rfind('/')); }
/// In lower case.
inline std::string last_name_of(const std::string& path) { return lower_case(path.substr(path.rfind('/') + 1)); }

}  // namespace dhom::detail::formats
