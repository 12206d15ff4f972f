#include "store/null_result.hpp"

namespace dhom::detail {

void write_null(hdf5::Group& root, const NullSummary& summary, const std::string& statistic) {
  hdf5::Group group = root.create_group("null", "Random twins of the input. The statistic is " + statistic);
  std::vector<double> table;
  for (const Statistic& twin : summary.twins) table.insert(table.end(), twin.begin(), twin.end());
  group.write_scalar("count", std::uint64_t{summary.twins.size()}, "The number of twins");
  group.write("twins", table, "The statistic, with a row for each twin and a column for each degree",
              summary.mean.size());
  group.write("mean", summary.mean, "Over the twins, by degree");
  group.write("deviation", summary.deviation, "The twins' sample standard deviation, by degree");
  group.write("p", summary.p, "(1 + the twins whose value is at least the input's) / (1 + count), by degree");
  group.write("p_below", summary.p_below, "Likewise, of the twins whose value is at most the input's");
}

std::optional<NullSummary> read_null(const hdf5::Group& root) {
  if (!root.has("null")) return std::nullopt;
  const hdf5::Group group = root.open_group("null");
  NullSummary summary{{},
                      group.read<double>("mean"),
                      group.read<double>("deviation"),
                      group.read<double>("p"),
                      group.read<double>("p_below")};
  const std::size_t degrees = summary.mean.size();
  const std::vector<double> table = group.read<double>("twins");
  const bool fits = degrees > 0 && !table.empty() && table.size() % degrees == 0 &&
                    summary.deviation.size() == degrees && summary.p.size() == degrees &&
                    summary.p_below.size() == degrees &&
                    group.read<std::uint64_t>("count") == std::vector<std::uint64_t>{table.size() / degrees};
  root.check(fits ? 0 : -1, "use the shapes of the datasets in", "null");
  for (std::size_t at = 0; at < table.size(); at += degrees)
    summary.twins.emplace_back(table.data() + at, table.data() + at + degrees);
  return summary;
}

}  // namespace dhom::detail
