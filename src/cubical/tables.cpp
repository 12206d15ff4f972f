#include "cubical/tables.hpp"

#include <algorithm>
#include <array>
#include <string>

#include "cubical/cube_counts.hpp"

namespace dhom::detail::cubical {
namespace {

constexpr Cube bottoms_per_report = 256;
/// It only bounds the length of the answer, where a graph contracts to points.
constexpr unsigned highest_degree = 1'000'000;

/// On a host's first rank, as measured. Without the symmetries nearly every cube is a row, which has fingerprints on
/// every host and a column on one rank. With them, rows are too few to count.
std::uint64_t bytes_per_cube(const CubicalJob& job, unsigned degree) {
  const std::uint64_t in_table = SingularCubes::bytes_per_cube(degree);
  if (job.symmetry == Symmetry::divided) return 2 * in_table;
  return 2 * in_table + (job.field == 2 ? 100 : 180) + 110 / static_cast<std::uint64_t>(job.cluster.size());
}

/// Likewise, for an orbit that is a row.
double bytes_per_row(const CubicalJob& job) { return 120 + 200.0 / job.cluster.size(); }

[[noreturn]] void refuse_table(unsigned degree, const std::string& contents, double most) {
  fail(ExitStatus::too_large,
       "too large for the cubical method: b{} needs a table of {}, and a table holds at most {:.2g}; lower "
       "--max-degree{}",
       degree, contents, most, degree <= 3 ? ", or use --method shapes" : "");
}

/// `how_many` is "about" or "at least".
void require_table(const CubicalJob& job, double cubes, unsigned degree, std::string_view how_many) {
  const auto described = [&] { return fmt::format("{} {:.2g} singular {}-cubes", how_many, cubes, degree); };
  if (cubes > static_cast<double>(most_cubes)) refuse_table(degree, described(), static_cast<double>(most_cubes));
  job.cluster.context().memory.require(static_cast<std::uint64_t>(cubes) * bytes_per_cube(job, degree), described(), 0);
}

}  // namespace

HostArray<std::uint32_t> pairs_before(CubicalJob& job, const SingularCubes& table, std::uint32_t count,
                                      const std::function<Cube(std::uint32_t)>& bottom_at, RequireRoom* require) {
  Cluster& cluster = job.cluster;
  const unsigned degree = table.degree() + 1;
  std::vector<std::uint32_t> own;
  std::uint64_t own_sum = 0;
  for (std::uint32_t i = 0; i < count; ++i) {
    if (cluster.is_dealt(i)) own_sum += own.emplace_back(table.count_tops(bottom_at(i)));
    if (i % bottoms_per_report != 0) continue;
    job.advance("counting", degree, static_cast<double>(i) / count);
    require(job, static_cast<double>(own_sum), degree, "at least");
  }
  require(job, static_cast<double>(cluster.sum(own_sum)), degree, "about");
  const Gathered<std::uint32_t> tops = cluster.gather(std::move(own));
  HostArray before(std::vector<std::uint32_t>(cluster.is_root() ? std::size_t{count} + 1 : 0));
  for (std::uint32_t i = 0; cluster.is_root() && i < count; ++i)
    before[i + 1] = before[i] + tops.from(cluster.dealt_to(i))[i / static_cast<unsigned>(cluster.size())];
  share_from_root(cluster, before);
  return before;
}

void require_orbits(const CubicalJob& job, double pairs, unsigned degree, std::string_view how_many) {
  const double orbits = pairs / (2 * degree);
  const std::string described = fmt::format("{} {:.2g} orbits of singular {}-cubes", how_many, orbits, degree);
  if (pairs > static_cast<double>(most_cubes))
    refuse_table(degree, described, static_cast<double>(most_cubes) / (2 * degree));
  // Many orbits are their own negatives, but seldom over three in four.
  job.cluster.context().memory.require(static_cast<std::uint64_t>(8 * pairs + orbits / 4 * bytes_per_row(job)),
                                       described, 0);
}

void require_rows(const CubicalJob& job, std::uint64_t rows) {
  job.cluster.context().memory.require(static_cast<std::uint64_t>(static_cast<double>(rows) * bytes_per_row(job)),
                                       fmt::format("{} orbits of singular {}-cubes", rows, job.max_degree), 0);
}

void refuse_if_hopeless(const CubicalJob& job, const Graph& core) {
  if (job.max_degree > highest_degree) {
    fail(ExitStatus::too_large, "too large for the cubical method: --max-degree is at most {}", highest_degree);
  }
  if (core.edge_count() == 0 || job.max_degree == 0) return;
  // Degree 5 is always refused, and no higher degree has fewer cubes.
  const unsigned degree = std::min(job.max_degree, highest_stored_degree + 1);
  const double floor = degree > highest_stored_degree ? 0x1p32 : 0;
  const double cubes = std::max(floor, estimate_cubes(core, degree, job.seed));
  if (job.works_on_orbits(degree)) {
    constexpr std::array<double, highest_stored_degree> symmetries = {1, 2, 8, 48};
    require_orbits(job, cubes / symmetries[degree - 1], degree, "about");
  } else {
    require_table(job, cubes, degree, "about");
  }
  if (job.cluster.context().log.is_enabled(LogLevel::debug)) {
    job.cluster.context().log.debug(
        "the core has about {:.2g} singular {}-cubes to store, and {:.2g} {}-cubes to stream at most",
        estimate_cubes(core, degree, job.seed), degree, estimate_cubes(core, degree + 1, job.seed), degree + 1);
  }
}

SingularCubes pair_cubes(CubicalJob& job, const SingularCubes& table) {
  const unsigned degree = table.degree() + 1;
  const HostArray<std::uint32_t> before = pairs_before(job, table, table.size(), std::identity(), require_table);

  const Share share = job.cluster.share_of(before[table.size()]);
  const auto bottom_at = [&](std::size_t cube) {
    return static_cast<Cube>(std::ranges::lower_bound(before, cube) - before.begin());
  };
  const Cube first = bottom_at(share.first);
  const Cube last = bottom_at(share.last);
  std::vector<Cube> faces;
  faces.reserve(std::size_t{before[last] - before[first]} * 2 * degree);
  for (Cube bottom = first; bottom < last; ++bottom) {
    table.append_pairs(bottom, faces);
    if (bottom % bottoms_per_report == 0) {
      job.advance("making", degree, static_cast<double>(bottom - first) / (last - first));
    }
  }
  SingularCubes next(degree, job.cluster.is_root() ? table.size() : 0, job.cluster.gather(std::move(faces)).values);
  next.share(job.cluster);
  return next;
}

}  // namespace dhom::detail::cubical
