#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "formats/parse/arrays/catalogue.hpp"

namespace dhom::detail::formats {

/// One value of an array's item, as it lies in memory.
struct ItemField {
  enum class Type { signed_integer, unsigned_integer, real, bytes, utf32, other };
  std::string name;  ///< empty unless the item is a record
  Type type = Type::other;
  std::size_t width = 0;
  std::size_t offset = 0;
  bool big_endian = false;
};

struct HeldArray {
  std::vector<std::uint64_t> shape;
  std::vector<ItemField> fields;  ///< at least one
  std::size_t item_bytes = 0;
  bool column_major = false;
  std::string bytes;
};

/// Arrays that are in memory as their file had them, and are converted when they are asked for.
class HeldArrays : public Catalogue {
 public:
  using Catalogue::Catalogue;

  /// Refuses one whose bytes are too few for its shape.
  void hold(const std::string& path, HeldArray array);
  void hold_unread(const std::string& path, std::string why);
  void set_attribute(const std::string& path, const std::string& name, double value) {
    attributes_[{path, name}] = value;
  }

  [[nodiscard]] std::optional<std::vector<double>> attribute(const std::string& path,
                                                             const std::string& name) const override;
  [[nodiscard]] bool has_attribute(const std::string& path, const std::string& name) const override {
    return attributes_.contains({path, name});
  }
  void for_each_block(const Dataset& matrix, const std::function<void(std::span<const double>)>& visit) const override;

 private:
  [[nodiscard]] Ids read_ids(const Dataset& dataset, const std::string& name) const override;
  [[nodiscard]] std::vector<double> read_reals(const Dataset& dataset, const std::string& name) const override;
  [[nodiscard]] const ItemField& field_of(const Dataset& dataset, const std::string& name, bool must_be_numeric) const;

  std::map<std::string, HeldArray> arrays_;
  std::map<std::pair<std::string, std::string>, double> attributes_;
};

}  // namespace dhom::detail::formats
