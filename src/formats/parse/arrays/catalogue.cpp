#include "formats/parse/arrays/catalogue.hpp"

#include <algorithm>
#include <cmath>

#include "formats/limits.hpp"
#include "support/escape.hpp"

namespace dhom::detail::formats {

std::uint64_t Dataset::size() const {
  std::uint64_t count = 1;
  for (const std::uint64_t extent : shape) {
    if (__builtin_mul_overflow(count, extent, &count)) count = ~std::uint64_t{0};
  }
  return count;
}

const Dataset* Catalogue::find(const std::string& path) const {
  const auto found = datasets_.find(path);
  return found == datasets_.end() ? nullptr : &found->second;
}

void Catalogue::add(Dataset dataset) {
  if (datasets_.size() >= limits::objects) place_.refuse("it has more than the limit of {} objects", limits::objects);
  const std::string path = dataset.path;
  if (!datasets_.emplace(path, std::move(dataset)).second) refuse(path, "occurs twice");
}

Ids Catalogue::ids_of_unsigned(std::vector<std::int64_t> numbers) {
  if (std::ranges::all_of(numbers, [](std::int64_t number) { return number >= 0; })) return numbers;
  std::vector<std::string> spellings;
  spellings.reserve(numbers.size());
  for (const std::int64_t number : numbers) spellings.push_back(std::to_string(static_cast<std::uint64_t>(number)));
  return spellings;
}

std::vector<std::int64_t> Catalogue::integers(const Dataset& dataset) const {
  Ids values = ids(dataset);
  if (values.index() != 0) refuse(dataset.path, "does not hold indices");
  return std::get<0>(std::move(values));
}

std::int64_t Catalogue::whole(double value, const Dataset& dataset, std::size_t digits) const {
  if (value != std::floor(value)) refuse(dataset.path, fmt::format("holds {}, which is not a whole number", value));
  if (std::abs(value) >= std::ldexp(1.0, static_cast<int>(digits))) {
    refuse(dataset.path, fmt::format("holds {}, too large for its floating-point type to keep ids apart", value));
  }
  return static_cast<std::int64_t>(value);
}

void Catalogue::refuse(const std::string& path, std::string_view cause) const {
  place_.refuse("{} {}", path.empty() ? "/" : terminal_text(path.substr(0, 200)), cause);
}

#ifndef DHOM_WITH_HDF5
std::unique_ptr<Catalogue> open_hdf5(Source& source) { refuse_without("HDF5", "an HDF5 file", source.file()); }
#endif

}  // namespace dhom::detail::formats
