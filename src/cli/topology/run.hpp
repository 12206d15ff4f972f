#pragma once

#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "cli/arguments.hpp"
#include "cli/job_options.hpp"
#include "cli/progress_display.hpp"
#include "cli/read_options.hpp"
#include "cli/staged_file.hpp"
#include "cli/topology/records.hpp"

namespace dhom::detail::cli {

/// What `local`, `group` and `map` share: their common options, the reading of graphs, and their outputs. No file
/// appears or changes before `finish`.
class TopologyRun {
 public:
  /// `kind` is the command's name. The command declares its own options first.
  TopologyRun(const Invocation& invocation, Arguments& arguments, std::string kind);
  TopologyRun(const TopologyRun&) = delete;
  TopologyRun& operator=(const TopologyRun&) = delete;

  /// --field, --integers, --max-degree and --seed.
  void declare_ring();
  /// An option that names a further output, or "-". Returns its number.
  std::size_t declare_output(const std::string& option, const std::string& help);
  /// False if the command is done.
  [[nodiscard]] bool parse();
  [[nodiscard]] topology::Engine engine() const;

  /// Claims the outputs, so that a path that will not do is refused before any work. Collective.
  void begin(const std::vector<std::string>& inputs);
  /// Every rank gets the graph, and rank 0 all the rest. Collective.
  InputGraph read(const std::string& path);

  // The rest is for rank 0.
  [[nodiscard]] bool wants(std::size_t output) const { return !outputs_[output].path.empty(); }
  void write(std::size_t output, const std::string& text);
  /// Fills in what is known of the input and the run, writes the result file, and prints.
  void finish(TopologyRecord& record, const InputGraph& input);

 private:
  struct Output {
    std::string option;
    std::string path;
    std::optional<StagedFile> file;
  };

  const Invocation& invocation_;
  Arguments& arguments_;
  std::string kind_;
  std::string result_path_;
  bool json_ = false;
  ReadOptions read_;
  std::optional<ThresholdOptions> threshold_;
  WatchArguments watch_;
  std::uint64_t field_ = 2;
  bool integers_ = false;
  std::uint32_t max_degree_ = 2;
  std::uint64_t seed_ = 1;
  std::deque<Output> outputs_;
  int printers_ = 0;
  std::optional<StagedFile> result_;
  std::optional<ProgressDisplay> display_;
  std::vector<std::string> warnings_;
  double start_ = 0;
};

}  // namespace dhom::detail::cli
