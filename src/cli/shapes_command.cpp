#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/commands.hpp"
#include "cli/quantities.hpp"
#include "cli/shapes_options.hpp"
#include "shapes/universality.hpp"
#include "support/json_writer.hpp"

namespace dhom::detail::cli {
namespace {

void print_derivation(const Derivation& derivation) {
  const auto& [basic, field, seed, counts] = derivation;
  fmt::print("Quotients of the {}-cube, in the {} model over F_{}\n", basic.dimension, name_of(basic.model), field);
  fmt::print("{:6}  partitions of its corners\n", counts.partitions);
  fmt::print("{:6}  with a boundary that is not zero\n", counts.nonzero);
  fmt::print("{:6}  orbits under the cube's symmetries\n", counts.orbits);
  fmt::print("{:6}  classes of isomorphic shapes\n", counts.classes);
  fmt::print("{:6}  basic shapes, taken {}\n", basic.shapes.size(),
             seed ? fmt::format("in the shuffled order of seed {}", *seed) : "in order of size");
  for (const Shape& shape : basic.shapes) print_shape(shape, shape.quotient_map, shape.boundary);
}

void derive(const ShapesOptions& options) {
  if (options.dimension < 2) fail(ExitStatus::bad_input, "--dim must be 2, 3 or 4");
  const Scalar field = PrimeField(options.field.value_or(2)).characteristic();
  const Model model = options.model == "cellular" ? Model::cellular : Model::singular;
  const std::optional seed = options.order == "shuffled" ? std::optional(options.seed.value_or(1)) : std::nullopt;

  Catalogue catalogue = classify_quotients(options.dimension, model, field);
  if (seed) shuffle_shapes(catalogue.classes, *seed);
  const Derivation derivation{reduce_greedily(catalogue.classes, field), field, seed, catalogue.counts};

  write_pictures(derivation.basic.shapes, options.pictures);
  if (!options.output.empty()) write_text_file(options.output, shape_file_text(derivation, false));
  if (options.output == "-") return;
  if (options.json) return fmt::print("{}", shape_file_text(derivation, true));
  print_derivation(derivation);
}

ShapeFile read_checked_file(const ShapesOptions& options, const Arguments& arguments) {
  ShapeFile file = read_shape_file(options.check);
  const ShapeList& list = file.list;
  if ((arguments.was_given("--dim") && options.dimension != list.dimension) ||
      (arguments.was_given("--model") && options.model != name_of(list.model))) {
    fail(ExitStatus::bad_input, "{}: its shapes have dimension {}, in the {} model", options.check, list.dimension,
         name_of(list.model));
  }
  return file;
}

void check(const ShapesOptions& options, const ShapeFile& file) {
  const ShapeList& list = file.list;
  const Scalar field = PrimeField(options.field.value_or(file.field)).characteristic();
  write_pictures(list.shapes, options.pictures);

  const std::optional<Shape> unspanned = find_unspanned(list, field);
  if (options.json) {
    print_universality_json(list, field, list.shapes.size(),
                            unspanned ? std::optional(shape_json(*unspanned)) : std::nullopt);
  } else if (!unspanned) {
    fmt::print(
        "Universal over F_{}, in the {} model: these {} shapes span the boundary of every quotient of the {}-cube.\n",
        field, name_of(list.model), list.shapes.size(), list.dimension);
  }
  if (unspanned) refute_list(options.check, field, *unspanned);
}

}  // namespace

void print_universality_json(const ShapeList& kind, std::uint32_t field, std::size_t shape_count,
                             const std::optional<std::string>& unspanned_json, std::optional<bool> passes_check_d) {
  std::string text;
  JsonWriter json(text);
  json.begin_object().member("dimension", kind.dimension).member("model", name_of(kind.model)).member("field", field);
  json.member("shapes", shape_count).member("universal", !unspanned_json);
  json.key("unspanned").literal(unspanned_json.value_or("null"));
  if (passes_check_d) json.member("check_d", *passes_check_d);
  json.end_object();
  fmt::print("{}\n", text);
}

ExitStatus run_shapes(const Invocation& invocation) {
  ShapesOptions options;
  std::uint32_t cubes_degree = 0;
  std::string progress = "auto";
  std::string progress_every = "30s";
  Arguments arguments("shapes",
                      "Derive the basic shapes from the quotients of a cube, or test a list for universality.",
                      "Examples:\n  dhom-mpi shapes --dim 3 -o list.json --pictures list\n"
                      "  dhom-mpi shapes --check list.json --field 3\n"
                      "  dhom-mpi shapes --dim 4 -o list4.json\n  dhom-mpi shapes --cubes 5");
  arguments.option("--dim", options.dimension, "The cube's dimension, 2, 3 or 4 (default: 3)");
  arguments.option("--field", options.field, "Work over F_P, for a prime P (default: 2, or that of the checked file)");
  arguments.flag("--integers", options.integers,
                 "Work over the integers: only in dimension 4, where it is the default");
  arguments.choice("--model", options.model, {"cellular", "singular"},
                   "How a cube's faces are read (default: cellular)");
  arguments.choice("--order", options.order, {"size", "shuffled"}, "The order of the greedy reduction (default: size)");
  arguments.option("--seed", options.seed, "Shuffle with this seed (default for --order shuffled: 1)");
  arguments.option("-o,--output", options.output, "Write the basic shapes to this file, for --shapes and --check");
  arguments.option("--pictures", options.pictures, "Draw each shape as NAME.svg in this folder");
  arguments.option("--check", options.check, "Run the local universality test on this file");
  arguments.option("--stiff", options.stiff, "With --dim 4, write the stiff cubes to this file, one on each line");
  arguments.option("--cubes", cubes_degree, "Repeat the finite checks behind the complex of cubes, up to this degree");
  arguments.flag("--json", options.json, "Print one JSON object");
  arguments.choice("--progress", progress, {"auto", "bar", "lines", "none"},
                   "How to show progress in long checks (default: a bar on a terminal, lines elsewhere)");
  arguments.option("--progress-every", progress_every, "The time between lines of progress (default: 30s)");
  if (!arguments.parse(invocation)) return ExitStatus::done;

  const bool is_check = arguments.was_given("--check");
  for (const char* name : {"--order", "--seed", "--output", "--stiff"}) {
    if (is_check && arguments.was_given(name)) fail(ExitStatus::bad_input, "{} does not go with --check", name);
  }
  if (options.seed && !arguments.was_given("--order")) options.order = "shuffled";
  if (options.seed && options.order == "size") fail(ExitStatus::bad_input, "--seed does not go with --order size");
  if (options.integers && options.field) fail(ExitStatus::bad_input, "--integers does not go with --field");
  Cluster& cluster = invocation.cluster;
  options.progress_every_seconds = parse_seconds(progress_every, "--progress-every");
  if (cluster.is_root()) options.progress = progress_style(progress);
  if (arguments.was_given("--cubes")) {
    for (const char* name : {"--dim", "--field", "--integers", "--model", "--order", "--seed", "--output", "--pictures",
                             "--check", "--stiff"}) {
      if (arguments.was_given(name)) fail(ExitStatus::bad_input, "{} does not go with --cubes", name);
    }
    check_cube_theorem(options, cubes_degree, cluster);
    return ExitStatus::done;
  }
  if (!options.stiff.empty() && options.dimension != 4) fail(ExitStatus::bad_input, "--stiff needs --dim 4");

  ShapeFile file;
  if (is_check) {
    if (cluster.is_root()) file = read_checked_file(options, arguments);
    options.dimension = file.list.dimension;
    cluster.broadcast_value(options.dimension);
  }
  if (options.dimension == 4) {
    is_check ? check_four_shapes(options, file, cluster) : derive_four_shapes(options, cluster);
  } else if (options.integers) {
    fail(ExitStatus::bad_input, "--integers is only for dimension 4");
  } else if (cluster.is_root()) {
    is_check ? check(options, file) : derive(options);
  }
  return ExitStatus::done;
}

}  // namespace dhom::detail::cli
