#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>

#include "cli/shapes_options.hpp"
#include "cluster/threads.hpp"
#include "cubes/checks/cube_checks.hpp"
#include "cubes/cubes.hpp"
#include "support/json_writer.hpp"

namespace dhom::detail::cli {
namespace {

struct FiniteCheck {
  std::string_view letter;
  cubes::CheckOutcome (*run)(Cluster&, unsigned);
  std::string_view claim;
};

constexpr std::array<FiniteCheck, 3> cube_checks = {{
    {"E", cubes::check_cancelling_faces, "cubes beside an injective face, whose immersed faces cancel"},
    {"F", cubes::check_doubled_faces, "faces with a doubled corner, whose models contract"},
    {"G", cubes::check_unmoved_cubes, "cubes that no symmetry or move makes earlier, whose models contract"},
}};

struct FiniteCheckRun {
  unsigned degree;
  const FiniteCheck* check;
  cubes::CheckOutcome outcome;
};

void print_cube_checks_as_json(const std::vector<FiniteCheckRun>& runs, unsigned max_degree, bool holds) {
  std::string text;
  JsonWriter json(text);
  json.begin_object().member("max_degree", max_degree).member("holds", holds).key("checks").begin_list();
  for (const FiniteCheckRun& run : runs) {
    json.begin_object().member("check", run.check->letter).member("degree", run.degree);
    json.member("cases", run.outcome.cases).member("failures", run.outcome.failures).end_object();
  }
  json.end_list().end_object();
  fmt::print("{}\n", text);
}

}  // namespace

void check_cube_theorem(const ShapesOptions& options, unsigned max_degree, Cluster& cluster) {
  if (max_degree < 2 || max_degree > highest_degree_by_cubes)
    fail(ExitStatus::bad_input, "--cubes must be a degree from 2 to {}", highest_degree_by_cubes);
  const std::vector<FiniteCheckRun> runs = with_shapes_progress(options, cluster, [&] {
    return on_threads(cluster, max_degree == 5 ? 10 : 0, [&](Cluster& workers) {
      std::vector<FiniteCheckRun> done;
      for (unsigned degree = 2; degree <= max_degree; ++degree) {
        for (const FiniteCheck& check : cube_checks) done.push_back({degree, &check, check.run(workers, degree)});
      }
      return done;
    });
  });
  if (!cluster.is_root()) return;

  const auto failed = std::ranges::find_if(runs, [](const FiniteCheckRun& run) { return run.outcome.failures > 0; });
  if (options.json) {
    print_cube_checks_as_json(runs, max_degree, failed == runs.end());
  } else {
    fmt::print("degree  check      cases  failures\n");
    for (const auto& [degree, check, outcome] : runs)
      fmt::print("{:6}  {:>5}  {:9}  {:8}  {}\n", degree, check->letter, outcome.cases, outcome.failures, check->claim);
    if (failed == runs.end())
      fmt::print("Up to degree {}, a graph with no triangle and no K2,3 has the homology of its cubes.\n", max_degree);
  }
  if (failed == runs.end()) return;
  fail(ExitStatus::refuted, "check {} fails in degree {}, first for the map [{}]", failed->check->letter,
       failed->degree, fmt::join(failed->outcome.example, ", "));
}

}  // namespace dhom::detail::cli
