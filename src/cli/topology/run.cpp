#include "cli/topology/run.hpp"

#include <algorithm>

#include "cli/log.hpp"
#include "cli/memory_limit.hpp"
#include "cli/text_file.hpp"
#include "dhom/method.hpp"
#include "dhom/topology_on.hpp"
#include "store/result.hpp"
#include "support/escape.hpp"

namespace dhom::detail::cli {

TopologyRun::TopologyRun(const Invocation& invocation, Arguments& arguments, std::string kind)
    : invocation_(invocation), arguments_(arguments), kind_(std::move(kind)) {
  arguments.option("-o,--output", result_path_,
                   fmt::format("The result file (default: NAME.{}.dhom.h5 in the current folder)", kind_));
  arguments.name_value("--output", "FILE");
  arguments.flag("--json", json_, "Print one line of JSON");
}

void TopologyRun::declare_ring() {
  arguments_.option("--field", field_, "The coefficients' field, by its size: a prime below 2^31 (default: 2)");
  arguments_.flag("--integers", integers_, "Work over the integers");
  arguments_.option("--max-degree", max_degree_, "The last degree, from 0 to 3 (default: 2)");
  arguments_.option("--seed", seed_, "For the randomised steps (default: 1)");
  arguments_.name_value("--field", "P");
  arguments_.name_value("--max-degree", "K");
  arguments_.name_value("--seed", "S");
}

std::size_t TopologyRun::declare_output(const std::string& option, const std::string& help) {
  Output& output = outputs_.emplace_back();
  output.option = option;
  arguments_.option(option, output.path, help + ", or - to print it");
  arguments_.name_value(option, "FILE");
  return outputs_.size() - 1;
}

bool TopologyRun::parse() {
  add_read_options(arguments_, read_);
  const ThresholdOptions& threshold = threshold_.emplace(arguments_);
  watch_.declare(arguments_);
  if (!arguments_.parse(invocation_)) return false;
  read_.threshold = threshold.threshold();

  printers_ = json_ ? 1 : 0;
  for (const Output& output : outputs_) {
    if (arguments_.was_given(output.option) && output.path.empty())
      fail(ExitStatus::bad_input, "{}: the path is empty", output.option);
    if (output.path == "-" && ++printers_ > 1)
      fail(ExitStatus::bad_input, "{} -: another option has standard output already", output.option);
  }
  if (arguments_.was_given("--output") && (result_path_.empty() || result_path_ == "-"))
    fail(ExitStatus::bad_input, "--output needs the name of a file; --json prints the result");
  return true;
}

topology::Engine TopologyRun::engine() const {
  if (integers_ && arguments_.was_given("--field"))
    fail(ExitStatus::bad_input, "--field and --integers both choose the coefficients");
  return engine_of({.max_degree = max_degree_,
                    .field = integers_ ? the_integers : PrimeField(field_).characteristic(),
                    .seed = seed_});
}

void TopologyRun::begin(const std::vector<std::string>& inputs) {
  if (std::count(inputs.begin(), inputs.end(), "-") > 1)
    fail(ExitStatus::bad_input, "standard input can be read only once");
  if (std::count(inputs.begin(), inputs.end(), "") > 0) fail(ExitStatus::bad_input, "a file's name is empty");
  Cluster& cluster = invocation_.cluster;
  const WatchOptions watch = watch_.settle(arguments_, cluster);
  limit_memory(cluster, watch.memory_limit);
  if (!cluster.is_root()) return;

  if (result_path_.empty()) result_path_ = fmt::format("{}.{}.dhom.h5", input_name(inputs[0]), kind_);
  std::vector<std::filesystem::path> paths = {result_path_};
  for (const Output& output : outputs_) {
    if (is_file_name(output.path)) paths.emplace_back(output.path);
  }
  refuse_overlap(inputs, paths);
  result_.emplace(result_path_);
  for (Output& output : outputs_) {
    if (is_file_name(output.path)) output.file.emplace(output.path);
  }
  if (watch.progress) display_.emplace(cluster.context(), *watch.progress, watch.progress_every_seconds);
}

InputGraph TopologyRun::read(const std::string& path) {
  Cluster& cluster = invocation_.cluster;
  const PhaseScope phase(cluster.context(), Phase::read);
  InputGraph input;
  if (cluster.is_root()) {
    input = read_graph(path, read_);
    log_reading(path, input);
    warnings_.insert(warnings_.end(), input.warnings.begin(), input.warnings.end());
  }
  broadcast_graph(cluster, input.graph);
  start_ = meter::wall_seconds();
  return input;
}

void TopologyRun::write(std::size_t output, const std::string& text) {
  display_.reset();
  std::optional<StagedFile>& file = outputs_[output].file;
  file ? file->file().write(text) : write_text_file("-", text);
}

void TopologyRun::finish(TopologyRecord& record, const InputGraph& input) {
  display_.reset();
  const Cluster& cluster = invocation_.cluster;
  record.graph = {input.name, input.graph.vertex_count(), input.graph.edge_count()};
  record.warnings = warnings_;
  record.seconds = meter::wall_seconds() - start_;
  record.mpi_ranks = static_cast<std::uint64_t>(cluster.size());
  record.threads = cluster.context().threads;

  StagedFile& staged = result_.value();
  hdf5::File file = hdf5::File::create(staged.path());
  write_provenance(file, kind_, {"shapes", "cellular", as_utf8(invocation_.command_line), seed_});
  file.set_text_attribute("graph_hash", hash_text(input.graph.hash()));
  file.set_text_attribute("how_read", input.how_read);
  record.write(file);
  file.close();
  for (Output& output : outputs_) {
    if (output.file) output.file->commit();
  }
  staged.commit(record.seconds < 1);
  if (json_ || printers_ == 0) record.print(json_);
  if (printers_ == 0) fmt::print("  result  {}\n", terminal_text(result_path_));
}

}  // namespace dhom::detail::cli
