#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "formats/source.hpp"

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
class Catalogue {
 public:
  Catalogue(std::string format, const Place& place) : format_(std::move(format)), place_(place) {}
  Catalogue(const Catalogue&) = delete;
  Catalogue& operator=(const Catalogue&) = delete;
  virtual ~Catalogue() = default;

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
  [[nodiscard]] Ids ids(const Dataset& dataset, const std::string& field = {}) const {
    return read_ids(dataset, field);
  }
  [[nodiscard]] std::vector<double> reals(const Dataset& dataset, const std::string& field = {}) const {
    return read_reals(dataset, field);
  }
  [[nodiscard]] std::vector<std::int64_t> integers(const Dataset& dataset) const;
  /// Hands over a matrix some whole rows at a time.
  virtual void for_each_block(const Dataset& matrix,
                              const std::function<void(std::span<const double>)>& visit) const = 0;
  /// Refuses a value that is not whole, or is too large to be exact with `digits` binary digits.
  [[nodiscard]] std::int64_t whole(double value, const Dataset& dataset, std::size_t digits = 53) const;

  [[noreturn]] void refuse(const std::string& path, std::string_view cause) const;

 protected:
  void add(Dataset dataset);
  /// Unsigned ids that do not fit are spelled out.
  static Ids ids_of_unsigned(std::vector<std::int64_t> numbers);

 private:
  [[nodiscard]] virtual Ids read_ids(const Dataset& dataset, const std::string& field) const = 0;
  [[nodiscard]] virtual std::vector<double> read_reals(const Dataset& dataset, const std::string& field) const = 0;

  std::string format_;
  Place place_;
  std::map<std::string, Dataset> datasets_;
};

/// Opening an HDF5 file refuses one that refers to other files.
std::unique_ptr<Catalogue> open_hdf5(Source& source);
/// A .npy or .npz file. Pickled objects are never loaded.
std::unique_ptr<Catalogue> open_numpy(Source& source);
/// MATLAB's versions 5 to 7.
std::unique_ptr<Catalogue> open_matlab(Source& source);

}  // namespace dhom::detail::formats
