#include "store/warnings.hpp"

#include <hdf5.h>

#include <algorithm>

#include "store/record.hpp"
#include "support/words.hpp"

namespace dhom::detail {

void write_warnings(hdf5::Group& root, const std::vector<std::string>& warnings) {
  if (warnings.empty()) return;
  std::vector<const char*> pointers(warnings.size());
  std::ranges::transform(warnings, pointers.begin(), &std::string::c_str);
  const hsize_t count = pointers.size();
  const hdf5::Handle type = hdf5::string_type();
  const hdf5::Handle space(H5Screate_simple(1, &count, nullptr));
  const hdf5::Handle list(root.check(H5Acreate2(root.id(), "warnings", type.id(), space.id(), H5P_DEFAULT, H5P_DEFAULT),
                                     "create the attribute", "warnings"));
  root.check(H5Awrite(list.id(), type.id(), pointers.data()), "write the attribute", "warnings");
}

std::vector<std::string> read_warnings(const hdf5::Group& root) {
  if (!root.has_attribute("warnings")) return {};
  constexpr hssize_t most = 1 << 16;
  const hdf5::Handle list(root.check(H5Aopen(root.id(), "warnings", H5P_DEFAULT), "open the attribute", "warnings"));
  const hssize_t count = H5Sget_simple_extent_npoints(hdf5::Handle(H5Aget_space(list.id())).id());
  root.check(count <= most ? count : -1, "use the shape of", "warnings");
  return hdf5::take_strings(static_cast<std::size_t>(count), [&](char** pointers) {
    root.check(H5Aread(list.id(), hdf5::string_type().id(), pointers), "read the attribute", "warnings");
  });
}

WarningTableWriter::WarningTableWriter(hdf5::File& file)
    : file_(file),
      group_(file.create_group("warnings", "A table with a row for each graph whose reading left a doubt")),
      positions_(group_, "position", position_description),
      texts_(group_, "text", "The graph's warnings, one on each line") {}

void WarningTableWriter::add(const Record& record) {
  constexpr std::size_t most_distinct = 100;
  std::string text;
  for (const std::string& warning : record.warnings) {
    text.append(text.empty() ? "" : "\n").append(warning);
    if (distinct_.size() < most_distinct && std::ranges::count(distinct_, warning) == 0) distinct_.push_back(warning);
  }
  positions_.append(record.position);
  texts_.append(text);
}

void WarningTableWriter::finish() {
  positions_.flush();
  texts_.flush();
  write_warnings(file_, distinct_);
}

void read_warning_rows(const hdf5::Group& table, std::uint64_t first, std::uint64_t count, std::span<Record> records) {
  const auto positions = hdf5::read_rows<std::uint64_t>(table, "position", first, count);
  const auto texts = hdf5::read_rows<std::string>(table, "text", first, count);
  for (std::size_t row = 0; row < count; ++row) {
    const auto record = std::ranges::lower_bound(records, positions.at(row), {}, &Record::position);
    table.check(record != records.end() && record->position == positions[row] ? 0 : -1, "find the graph of a row in",
                "position");
    for (std::string_view text = texts.at(row); !text.empty();) record->warnings.emplace_back(take_line(text));
  }
}

}  // namespace dhom::detail
