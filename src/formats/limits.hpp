#pragma once

#include <cstddef>
#include <cstdint>

/// What a reader refuses. docs/reference/graph-formats.md lists these.
namespace dhom::detail::formats::limits {

inline constexpr std::uint64_t vertices = 2'147'483'647;
/// Vertices that a file declares beyond two for each edge. They cost memory, and the file nothing.
inline constexpr std::uint64_t unmentioned_vertices = 30'000'000;
inline constexpr std::size_t line_bytes = std::size_t{128} << 20;
inline constexpr std::size_t label_bytes = 65'536;
inline constexpr std::size_t nesting = 200;
/// Of the vertices of one graph, in a format that names them one by one.
inline constexpr std::size_t attributes = 256;
/// Of all the layers of packing together. Deflate cannot pass 1032, and comes near it only on one phrase repeated.
inline constexpr std::uint64_t expansion = 1000;
inline constexpr std::uint64_t expansion_applies_from = std::uint64_t{128} << 20;
/// As in a gzipped tar archive of gzipped files.
inline constexpr std::size_t packing_layers = 4;
/// In an HDF5 or MATLAB file, or in an archive.
inline constexpr std::size_t objects = 100'000;

}  // namespace dhom::detail::formats::limits
