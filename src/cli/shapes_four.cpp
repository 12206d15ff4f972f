#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/shapes_options.hpp"
#include "export/shapes/four_shape_text.hpp"
#include "shapes/four/cube_reading.hpp"
#include "third/derivation/carriers.hpp"
#include "third/derivation/reduction.hpp"

namespace dhom::detail::cli {
namespace {

/// The characteristic that the options ask for, with 0 for the integers.
std::uint32_t chosen_characteristic(const ShapesOptions& options, std::uint32_t otherwise) {
  if (options.integers) return 0;
  return options.field ? PrimeField(*options.field).characteristic() : otherwise;
}

std::string coefficient_ring(std::uint32_t characteristic) {
  return characteristic == 0 ? "the integers" : fmt::format("F_{}", characteristic);
}

void write_stiff_cubes(const std::string& path, const std::vector<FourCube>& cubes) {
  std::string text;
  for (const FourCube& cube : cubes) text += fmt::format("{}\n", fmt::join(cube, " "));
  write_text_file(path, text);
}

void print_four_derivation(const FourDerivation& derivation) {
  const auto print_count = [](std::uint64_t count, std::string_view what) { fmt::print("{:11}  {}\n", count, what); };
  const four::TestCounts& counts = derivation.counts;
  fmt::print("Quotients of the 4-cube, in the cellular model over {}\n", coefficient_ring(derivation.field));
  print_count(counts.partitions.total(), "partitions of its corners");
  print_count(counts.partitions.by_symmetry, "redundant by a symmetry of the cube");
  print_count(counts.partitions.by_one_move, "redundant by one move");
  print_count(counts.partitions.by_search, "redundant by several moves, or degenerate");
  print_count(counts.partitions.stiff, "stiff");
  print_count(counts.three_cube_images, "images of the 3-cube, each of which contracts to a point");
  print_count(counts.move_graphs, "move graphs");
  print_count(counts.graphs,
              "test graphs: those, and the images of the stiff cubes; in each, every 3-cycle is spanned");
  print_count(derivation.basic.size(), "basic shapes, taken in order of size");
  for (const FourShape& shape : derivation.basic) print_shape(shape, shape.cubes.front(), shape.cycles.front());
}

/// The root's shapes, on every rank. The test takes all injective maps, so it needs no symmetric maps.
std::vector<FourShape> shapes_from_root(const std::vector<FourShape>& list, Cluster& cluster) {
  std::vector<FourCube> cubes;
  cubes.reserve(list.size());
  for (const FourShape& shape : list) cubes.push_back(shape.cubes.front());
  cluster.broadcast(cubes);
  four::CubeReading reading;
  std::vector<FourShape> shapes;
  shapes.reserve(cubes.size());
  for (const FourCube& cube : cubes) shapes.push_back(reading.shape_of({cube}));
  return shapes;
}

}  // namespace

void derive_four_shapes(const ShapesOptions& options, Cluster& cluster) {
  if (options.model != "cellular") fail(ExitStatus::bad_input, "--dim 4 has only the cellular model");
  if (options.order != "size") fail(ExitStatus::bad_input, "--dim 4 has only the order by size");
  const std::uint32_t characteristic = chosen_characteristic(options, 0);

  const FourDerivation derivation = with_shapes_progress(options, cluster, [&] {
    const four::LocalTest test = four::make_local_test(cluster);
    if (cluster.is_root() && !options.stiff.empty()) write_stiff_cubes(options.stiff, test.stiff_cubes);
    return FourDerivation{four::reduce_greedily(test.graphs, characteristic, cluster), characteristic, test.counts};
  });
  if (!cluster.is_root()) return;

  write_pictures(derivation.basic, options.pictures);
  if (!options.output.empty()) write_text_file(options.output, shape_file_text(derivation, false));
  if (options.output == "-") return;
  if (options.json) return fmt::print("{}", shape_file_text(derivation, true));
  print_four_derivation(derivation);
}

void check_four_shapes(const ShapesOptions& options, const ShapeFile& file, Cluster& cluster) {
  std::uint32_t characteristic = chosen_characteristic(options, file.field);
  cluster.broadcast_value(characteristic);
  if (cluster.is_root()) write_pictures(file.four_shapes, options.pictures);

  const std::vector<FourShape> list = shapes_from_root(file.four_shapes, cluster);
  const std::optional<FourShape> unspanned = with_shapes_progress(options, cluster, [&] {
    return four::find_unspanned(list, four::make_local_test(cluster).graphs, characteristic, cluster);
  });
  const four::CarrierCheck check_d = four::check_carriers(list, characteristic, cluster);
  if (!cluster.is_root()) return;

  if (options.json) {
    print_universality_json(file.list, characteristic, list.size(),
                            unspanned ? std::optional(shape_json(*unspanned)) : std::nullopt, !check_d.missing);
  } else if (!unspanned) {
    fmt::print(
        "Universal over {}, in the cellular model: these {} shapes span the boundary of every quotient of the "
        "4-cube.\n",
        coefficient_ring(characteristic), list.size());
    if (!check_d.missing)
      fmt::print("Check D holds: the small ones span every 3-cycle in {} carriers.\n", check_d.carriers);
  }
  if (!unspanned && check_d.missing) {
    fail(ExitStatus::refuted, "{}: the list fails check D: its small shapes do not span the quotient map [{}]",
         options.check, fmt::join(check_d.missing->cubes.front(), ", "));
  }
  if (!unspanned) return;
  fail(
      ExitStatus::refuted,
      "{}: the list is not universal over {}: it does not span the shape {} ({} vertices, {} edges, quotient map [{}])",
      options.check, coefficient_ring(characteristic), unspanned->name, unspanned->vertex_count,
      unspanned->edges.size(), fmt::join(unspanned->cubes.front(), ", "));
}

}  // namespace dhom::detail::cli
