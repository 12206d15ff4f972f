#include <algorithm>
#include <map>

#include "cli/commands.hpp"
#include "cli/log.hpp"
#include "cli/outputs.hpp"
#include "cli/persist/stored_bars.hpp"
#include "support/escape.hpp"

namespace dhom::detail::cli {
namespace {

/// The results that together answer one input: a lone result, or all the shards of a collection, by index.
using Parts = std::map<std::uint64_t, TableReader>;

const Coverage& coverage_of(const Parts& parts) { return parts.begin()->second.coverage(); }

void check_comparable(const TableReader& reader, const TableReader& first) {
  if (reader.method() == first.method() && reader.model() == first.model() &&
      reader.betti_count() == first.betti_count()) {
    return;
  }
  const auto kind = [](const TableReader& table) {
    return fmt::format("the {} method in the {} model up to b{}", table.method(), table.model(),
                       table.betti_count() - 1);
  };
  fail(ExitStatus::bad_input, "{}: comes from {}, but {} from {}, so they do not fit one table", reader.path().string(),
       kind(reader), first.path().string(), kind(first));
}

void check_complete(const Parts& parts) {
  const std::uint64_t count = coverage_of(parts).shard.count;
  if (parts.size() == count) return;
  std::uint64_t missing = 0;
  while (parts.contains(missing)) ++missing;
  fail(ExitStatus::bad_input,
       "{}: is one of {} shards, and shard {}/{} of the same input is missing ({} missing in all)",
       parts.begin()->second.path().string(), count, missing, count, count - parts.size());
}

/// In the order in which the inputs first appear.
std::vector<Parts> group_by_input(const std::vector<std::string>& paths) {
  std::vector<Parts> groups;
  for (const std::string& path : paths) {
    TableReader reader(path);
    if (!groups.empty()) check_comparable(reader, groups.front().begin()->second);
    const Coverage coverage = reader.coverage();
    auto group = coverage.shard.count == 1 ? groups.end() : std::ranges::find_if(groups, [&](const Parts& parts) {
      return are_shards_of_one_input(coverage, coverage_of(parts));
    });
    if (group == groups.end()) group = groups.emplace(groups.end());
    if (const auto [earlier, is_new] = group->try_emplace(coverage.shard.index, std::move(reader)); !is_new) {
      fail(ExitStatus::bad_input, "{}: is the same shard as {}", path, earlier->second.path().string());
    }
  }
  std::ranges::for_each(groups, check_complete);
  return groups;
}

/// Takes a stretch of positions at a time, in which each part has a thousand rows or more. Returns the failures' count.
std::uint64_t copy_rows(Parts& parts, std::uint64_t earlier_members, Outputs& outputs) {
  const std::uint64_t step = std::clamp<std::uint64_t>(1024 * parts.size(), TableReader::usual_step, 1 << 20);
  std::uint64_t failed = 0;
  for (std::uint64_t done = 0; done < coverage_of(parts).members; done += step) {
    std::vector<Record> records;
    std::vector<Failure> failures;
    for (auto& [index, reader] : parts) reader.read_until(done + step, records, failures);
    if (records.size() + failures.size() != std::min(step, coverage_of(parts).members - done)) {
      fail(ExitStatus::bad_input, "{}: the positions in it, or in its fellow shards, are damaged",
           parts.begin()->second.path().string());
    }
    const auto copy = [&]<class Row>(std::vector<Row>& rows) {
      std::ranges::sort(rows, {}, &Row::position);
      for (Row& row : rows) {
        row.position += earlier_members;
        outputs.add(row);
      }
    };
    copy(records);
    copy(failures);
    failed += failures.size();
  }
  return failed;
}

}  // namespace

ExitStatus run_merge(const Invocation& invocation) {
  std::vector<std::string> inputs;
  std::string result;
  OutputOptions options{.print_table = false};
  Arguments arguments("merge", "Join result files into one table.",
                      "The shards of one input (see --shard) return to input order, and all must be given.\n"
                      "Other results follow each other in the order given.");
  arguments.required("RESULT", inputs, "Result files, of single graphs or of collections");
  arguments.required("-o,--output", result, "The result file to write");
  arguments.option("--csv", options.csv, "Also write the table to this file, or - for standard output");
  arguments.flag("--json", options.json, "Print a JSON line for each graph");
  if (!arguments.parse(invocation) || !invocation.cluster.is_root()) return ExitStatus::done;
  if (merge_bars(invocation, inputs, result, options.csv, options.json)) return ExitStatus::done;
  options.result = result;

  Outputs outputs(options, inputs);
  std::vector<Parts> groups = group_by_input(inputs);
  const TableReader& first = groups.front().begin()->second;
  const bool with_torsion = std::ranges::any_of(groups, [](const Parts& parts) {
    return std::ranges::any_of(parts, [](const auto& part) { return part.second.has_torsion(); });
  });
  outputs.begin_table({first.method(), first.model(), as_utf8(invocation.command_line)}, first.betti_count(),
                      with_torsion);
  Coverage all;
  std::uint64_t failed = 0;
  for (Parts& parts : groups) {
    failed += copy_rows(parts, all.members, outputs);
    all.members += coverage_of(parts).members;
    all.input_hash = mix(all.input_hash) + coverage_of(parts).input_hash;
  }
  outputs.end_table(all);
  outputs.commit();
  if (failed > 0) log::warning("{}: /errors lists the members that had no answer: {} in all", result, failed);
  return ExitStatus::done;
}

}  // namespace dhom::detail::cli
