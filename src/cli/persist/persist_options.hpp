#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "cli/job_options.hpp"
#include "formats/distances/filtration_input.hpp"
#include "store/barcode_result.hpp"

namespace dhom::detail::cli {

/// The options of `persist`, checked, and with their defaults filled in.
struct PersistOptions {
  std::vector<std::string> inputs;
  FiltrationOptions filtration;
  BarcodeSettings settings;
  std::optional<Shard> shard;
  std::filesystem::path result;
  /// Neither the result file nor the work folder was asked for, as on a command line meant for Ripser.
  bool can_do_without_files = false;
  std::string csv;  ///< empty for none, or "-" for standard output
  std::string plot;
  bool json = false;
  JobOptions job;

  [[nodiscard]] bool prints_text() const { return !json && csv != "-" && plot != "-"; }
};

/// Nothing if it printed the help or the version.
std::optional<PersistOptions> parse_persist_options(const Invocation& invocation);

/// Refuses a name that promises another kind of picture.
void check_plot_name(const std::string& path);

}  // namespace dhom::detail::cli
