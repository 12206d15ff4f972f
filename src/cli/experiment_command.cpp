#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "cli/commands.hpp"
#include "cli/log.hpp"
#include "cli/text_file.hpp"
#include "jobs/experiment.hpp"

namespace dhom::detail::cli {
namespace {

constexpr std::string_view csv_header =
    "vertices,p,seed,edges,field,shapes_b0,shapes_b1,shapes_b2,cubical_b0,cubical_b1,cubical_b2,shapes_seconds,"
    "cubical_seconds,ratio\n";

std::string csv_text(const std::vector<Trial>& trials, Scalar field) {
  std::string text(csv_header);
  for (const Trial& trial : trials) {
    text += fmt::format("{},{},{},{},{},{},{},{:.7f},{:.7f},{:.3f}\n", trial.vertices, trial.p, trial.graph_seed,
                        trial.edges, field, fmt::join(trial.shapes.betti, ","), fmt::join(trial.cubical.betti, ","),
                        trial.shapes.cpu_seconds, trial.cubical.cpu_seconds, trial.ratio());
  }
  return text;
}

std::string summary_text(std::vector<Trial> trials) {
  std::ranges::sort(trials, {}, &Trial::ratio);
  const double median = (trials[(trials.size() - 1) / 2].ratio() + trials[trials.size() / 2].ratio()) / 2;
  return fmt::format(
      "{} of {} graphs agree; {} have b2 > 0\n"
      "CPU time, cubical over basic shapes: median {:.2f}, from {:.2f} to {:.2f} (the paper's median is 47.45)",
      std::ranges::count_if(trials, &Trial::agrees), trials.size(),
      std::ranges::count_if(trials, [](const Trial& trial) { return trial.shapes.betti[2] > 0; }), median,
      trials.front().ratio(), trials.back().ratio());
}

}  // namespace

ExitStatus run_experiment(const Invocation& invocation) {
  Experiment experiment;
  std::uint64_t field = experiment.field;
  std::string output = "experiment.csv";
  Arguments arguments("experiment",
                      "Time the basic-shapes and the cubical method on random graphs, as Ender and Kapulkin do: G(n,p) "
                      "with n from 100 to 200 and p from 0.03 to 0.07.",
                      "The exit status is 1 if the methods disagree on any graph.");
  arguments.option("-o,--output", output, "The CSV file, or - for standard output");
  arguments.option("--graphs", experiment.graphs, "How many graphs");
  arguments.option("--seed", experiment.seed, "Chooses the graphs");
  arguments.option("--repeats", experiment.repeats, "Each time is the least of this many runs");
  arguments.option("--field", field, "The prime P of the field F_P");
  if (!arguments.parse(invocation)) return ExitStatus::done;
  if (experiment.graphs == 0 || experiment.repeats == 0) {
    fail(ExitStatus::bad_input, "--graphs and --repeats must be at least 1");
  }
  experiment.field = PrimeField(field).characteristic();

  const std::vector<Trial> trials = run_trials(invocation.cluster, experiment);
  if (!invocation.cluster.is_root()) return ExitStatus::done;
  write_text_file(output, csv_text(trials, experiment.field));
  if (output == "-") {
    log::info("{}", summary_text(trials));
  } else {
    fmt::print("{}\n", summary_text(trials));
  }
  if (const auto odd = std::ranges::find_if_not(trials, &Trial::agrees); odd != trials.end()) {
    fail(ExitStatus::failure, "G({}, {}) with seed {}: the basic shapes give {}, but the cubical method gives {}",
         odd->vertices, odd->p, odd->graph_seed, fmt::join(odd->shapes.betti, " "), fmt::join(odd->cubical.betti, " "));
  }
  return ExitStatus::done;
}

}  // namespace dhom::detail::cli
