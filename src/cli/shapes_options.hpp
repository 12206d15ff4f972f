#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "cli/progress_display.hpp"
#include "cli/text_file.hpp"
#include "cluster/cluster.hpp"
#include "export/shapes/picture.hpp"
#include "export/shapes/shape_file.hpp"

namespace dhom::detail::cli {

struct ShapesOptions {
  std::uint32_t dimension = 3;
  std::optional<std::uint64_t> field;
  bool integers = false;
  std::string model = "cellular";
  std::string order = "size";
  std::optional<std::uint64_t> seed;
  std::string output;
  std::string pictures;
  std::string check;
  std::string stiff;
  bool json = false;
  std::optional<ProgressDisplay::Style> progress;
  double progress_every_seconds = 0;
};

/// Draws each shape as NAME.svg in the folder, if one is named.
template <class AnyShape>
void write_pictures(const std::vector<AnyShape>& shapes, const std::filesystem::path& folder) {
  if (folder.empty()) return;
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) fail(ExitStatus::bad_input, "{}: cannot create the folder: {}", folder.string(), error.message());
  for (const AnyShape& shape : shapes) write_text_file(folder / (shape.name + ".svg"), draw_shape(shape));
}

template <class AnyShape, class Map, class Terms>
void print_shape(const AnyShape& shape, const Map& quotient_map, const Terms& terms) {
  std::string edges;
  std::string boundary;
  for (const auto& [u, v] : shape.edges) edges += fmt::format(" {}-{}", u, v);
  for (const auto& term : terms) boundary += fmt::format(" {}", term_text(term));
  fmt::print("\n{}\n  vertices      {}\n  edges         {}:{}\n  quotient map  {}\n  boundary     {}\n", shape.name,
             shape.vertex_count, shape.edges.size(), edges, fmt::join(quotient_map, " "), boundary);
}

/// Shows the progress of `work`, and clears the display before anything is printed.
template <class Work>
auto with_shapes_progress(const ShapesOptions& options, Cluster& cluster, const Work& work) {
  std::optional<ProgressDisplay> display;
  if (options.progress) display.emplace(cluster.context(), *options.progress, options.progress_every_seconds);
  return work();
}

/// What `shapes --check --json` prints. `kind` gives the dimension and the model.
void print_universality_json(const ShapeList& kind, std::uint32_t field, std::size_t shape_count,
                             const std::optional<std::string>& unspanned_json, std::optional<bool> passes_check_d = {});

/// `shapes --dim 4`. Collective.
void derive_four_shapes(const ShapesOptions& options, Cluster& cluster);

/// `shapes --check` on a file of dimension 4, which only the root has read. Collective.
void check_four_shapes(const ShapesOptions& options, const ShapeFile& file, Cluster& cluster);

/// `shapes --cubes`. Collective.
void check_cube_theorem(const ShapesOptions& options, unsigned max_degree, Cluster& cluster);

}  // namespace dhom::detail::cli
