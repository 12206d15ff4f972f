#include <algorithm>
#include <map>

#include "cli/log.hpp"
#include "cli/persist/barcode_text.hpp"
#include "cli/persist/stored_bars.hpp"
#include "cli/staged_file.hpp"
#include "cli/text_file.hpp"
#include "store/result.hpp"
#include "support/escape.hpp"

namespace dhom::detail::cli {
namespace {

/// The results that together answer one input.
struct BarShards {
  std::string first_path;
  Coverage coverage;
  std::map<std::uint64_t, std::string> paths{};  ///< by index
  std::vector<BarcodeRecord> records{};
};

void add_to_its_input(std::vector<BarShards>& inputs, const std::string& path, BarcodeResult& part) {
  const Coverage& coverage = part.coverage;
  auto input = std::find_if(inputs.begin(), inputs.end(),
                            [&](const BarShards& other) { return are_shards_of_one_input(coverage, other.coverage); });
  if (input == inputs.end()) input = inputs.insert(input, {path, coverage});
  if (const auto [earlier, is_new] = input->paths.try_emplace(coverage.shard.index, path); !is_new)
    fail(ExitStatus::bad_input, "{}: is the same shard as {}", path, earlier->second);
  std::move(part.records.begin(), part.records.end(), std::back_inserter(input->records));
}

void append_input(BarShards& input, BarcodeResult& all) {
  for (std::uint64_t index = 0; index < input.coverage.shard.count; ++index) {
    if (input.paths.contains(index)) continue;
    fail(ExitStatus::bad_input, "{0}: is one of {1} shards, and shard {2}/{1} of the same input is missing",
         input.first_path, input.coverage.shard.count, index);
  }
  std::ranges::sort(input.records, {}, &BarcodeRecord::position);
  for (BarcodeRecord& record : input.records) {
    record.position += all.coverage.members;
    if (!all.records.empty() && all.records.back().labels->names == record.labels->names)
      record.labels = all.records.back().labels;
    all.records.push_back(std::move(record));
  }
  all.coverage.input_hash = (all.coverage.members == 0 ? 0 : mix(all.coverage.input_hash)) + input.coverage.input_hash;
  all.coverage.members += input.coverage.members;
}

}  // namespace

bool merge_bars(const Invocation& invocation, const std::vector<std::string>& inputs, const std::string& result,
                const std::string& csv, bool json) {
  if (!is_barcode_kind(open_result(inputs.at(0)).text_attribute("kind"))) return false;
  refuse_result_on_standard_output(result);
  if (json && csv == "-") fail(ExitStatus::bad_input, "only one of --json and --csv - can have standard output");
  std::vector<std::filesystem::path> outputs = {result};
  if (is_file_name(csv)) outputs.emplace_back(csv);
  refuse_overlap(inputs, outputs);
  StagedFile staged(result);

  BarcodeResult all{.is_many = true};
  std::vector<BarShards> groups;
  for (const std::string& path : inputs) {
    const hdf5::File file = open_result(path);
    if (!is_barcode_kind(file.text_attribute("kind")))
      fail(ExitStatus::bad_input, "{}: it holds no barcodes, but {} does, so they do not fit one table", path,
           inputs[0]);
    BarcodeResult part = read_barcode_result(file, path, ExitStatus::bad_input);
    if (groups.empty()) {
      all.settings = part.settings;
      all.how_read = part.how_read;
    }
    if (part.settings.words() != all.settings.words())
      fail(ExitStatus::bad_input, "{}: it was computed with other options than {}, so they do not fit one table", path,
           inputs[0]);
    add_to_its_input(groups, path, part);
  }
  for (BarShards& group : groups) append_input(group, all);

  hdf5::File file = hdf5::File::create(staged.path());
  write_provenance(file, all.kind(),
                   {"shapes", "cellular", as_utf8(invocation.command_line), all.settings.analysis.seed});
  write_barcode_result(file, all);
  file.close();
  staged.commit();
  if (!csv.empty()) write_text_file(csv, bars_csv(all));
  std::uint64_t failed = 0;
  for (const BarcodeRecord& record : all.records) {
    if (!record.finding.error.empty()) ++failed;
    if (json && record.finding.error.empty()) write_text_file("-", bars_json_line(all, record));
  }
  if (failed > 0) log::warning("{}: /members/error says why {} of the members had no answer", result, failed);
  return true;
}

}  // namespace dhom::detail::cli
