#include "cli/commands.hpp"
#include "cli/persist/value_options.hpp"
#include "cli/read_options.hpp"
#include "cli/text_file.hpp"
#include "formats/inspection.hpp"
#include "formats/unpack/bytes.hpp"

namespace dhom::detail::cli {

ExitStatus run_inspect(const Invocation& invocation) {
  std::string input;
  std::string output = "-";
  FiltrationOptions options;
  bool as_filtration = false;
  bool json = false;
  Arguments arguments("inspect",
                      "Show how a file is read: its first rows, each column's role, what is dropped and why, and the "
                      "options that pin this reading.",
                      "Example: dhom-mpi inspect contacts.csv");
  arguments.required("FILE", input, "Any input of dhom-mpi or of persist, or - for standard input");
  arguments.flag("--persist", as_filtration, "Read it as persist does (default: as a graph, if it is one)");
  arguments.flag("--json", json, "Print one line of JSON");
  arguments.option("-o,--output", output, "Write to this file (default: standard output)");
  add_filtration_options(arguments, options);
  ThresholdOptions threshold(arguments);
  if (!arguments.parse(with_format_spelled_out(invocation))) return ExitStatus::done;
  options.read.threshold = threshold.threshold();
  if (!invocation.cluster.is_root()) return ExitStatus::done;
  std::error_code missing;
  if (std::filesystem::equivalent(input, output, missing))
    formats::Place{formats::shown_name(output)}.refuse("the output would replace the input");

  const Inspection found = inspect_file(input, options, as_filtration);
  write_text_file(output, json ? inspection_json(found, {}) : inspection_text(found, {}));
  std::vector<std::string> warnings;
  for (const formats::Doubt& doubt : found.account.doubts) warnings.push_back(doubt.text);
  const std::string error = formats::settle_warnings(warnings, formats::shown_name(input), options.read);
  if (!error.empty()) throw Error(ExitStatus::bad_input, error);
  return ExitStatus::done;
}

}  // namespace dhom::detail::cli
