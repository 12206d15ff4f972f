#pragma once

#include "formats/parse/arrays/catalogue.hpp"
#include "store/hdf5.hpp"

namespace dhom::detail::formats {

class Hdf5Catalogue : public Catalogue {
 public:
  explicit Hdf5Catalogue(Source& source);

  [[nodiscard]] std::optional<std::vector<double>> attribute(const std::string& path,
                                                             const std::string& name) const override;
  [[nodiscard]] bool has_attribute(const std::string& path, const std::string& name) const override;
  void for_each_block(const Dataset& matrix, const std::function<void(std::span<const double>)>& visit) const override;

 private:
  [[nodiscard]] Ids read_ids(const Dataset& dataset, const std::string& field) const override;
  [[nodiscard]] std::vector<double> read_reals(const Dataset& dataset, const std::string& field) const override;
  void check_link(const std::string& path, int type, std::size_t count) const;
  void add_object(const std::string& path, bool is_alias);
  /// Refuses one that claims more than the file holds, or that was not written in full unless it `may_have_holes`.
  [[nodiscard]] hdf5::Handle open_stored(const Dataset& dataset, bool may_have_holes = false) const;
  [[nodiscard]] std::vector<std::string> strings(const Dataset& dataset, std::int64_t type,
                                                 const std::string& field) const;
  template <class T>
  std::vector<T> read(const Dataset& dataset, std::int64_t type, const std::string& field = {},
                      std::size_t each = 1) const;
  std::int64_t check(std::int64_t result, const std::string& path) const;

  hdf5::Handle file_;
  std::uint64_t file_bytes_ = 0;
};

}  // namespace dhom::detail::formats
