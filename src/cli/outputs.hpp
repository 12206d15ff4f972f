#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "cli/record_text.hpp"
#include "cli/staged_file.hpp"
#include "store/table.hpp"

namespace dhom::detail::cli {

struct OutputOptions {
  std::filesystem::path result;
  std::string csv;  ///< empty for none, or "-" for standard output
  bool json = false;
  bool print_table = true;  ///< a collection's, if standard output has no other use
};

/// Where records go: the result file, the CSV file and standard output. It lives on rank 0.
/// No file appears or changes before `commit`.
class Outputs final : public RecordSink {
 public:
  /// Claims the files, so that a path that will not do is refused before any work.
  Outputs(OutputOptions options, const std::vector<std::string>& inputs);

  /// The result file, made on first use.
  hdf5::File& file();
  void add_single(const Record& record, const Provenance& provenance, const RunDetails& details);

  void begin_table(const Provenance& provenance, std::size_t betti_count, bool with_torsion);
  void add(const Record& record) override;
  void add(const Failure& failure) override { table_.value().add(failure); }
  /// Passes on the text so far.
  void flush() override;
  void end_table(const Coverage& coverage);

  void commit();

 private:
  [[nodiscard]] bool prints_for_people() const { return !options_.json && options_.csv != "-"; }

  OutputOptions options_;
  std::optional<StagedFile> staged_result_;
  std::optional<StagedFile> staged_csv_;
  std::optional<hdf5::File> file_;
  std::optional<TableWriter> table_;
  Provenance provenance_;
  std::string printed_;
  std::string csv_;
  std::uint64_t records_ = 0;
  std::vector<std::uint64_t> nonzero_betti_;      ///< how many records have each
  std::optional<std::uint64_t> nonzero_torsion_;  ///< likewise, if the table has a place for it
};

}  // namespace dhom::detail::cli
