#include "dhom/persistence_run.hpp"

#include <algorithm>

#include "persistence/analysis/messages.hpp"
#include "persistence/generators/bars.hpp"
#include "topology/twins.hpp"

namespace dhom::detail {
namespace {

/// The weights have been shuffled, so it does not matter which edge gets which.
void move_edges(Context& context, Filtration& filtration, std::uint64_t seed) {
  std::vector<Edge> edges;
  edges.reserve(filtration.edges.size());
  for (const ValuedEdge& edge : filtration.edges) edges.push_back({edge.first, edge.second});
  edges = twin_with_same_degrees(context, Graph::from_edges(filtration.vertex_count, edges), seed).edges();
  for (std::size_t i = 0; i < edges.size(); ++i)
    filtration.edges[i] = {edges[i].first, edges[i].second, filtration.edges[i].value};
}

void give_to_all_ranks(Cluster& cluster, Sample& sample) {
  if (cluster.is_alone()) return;
  Packer packer;
  if (cluster.is_root()) put_sample(packer, sample);
  cluster.broadcast(packer.bytes);
  Unpacker unpacker(packer.bytes);
  if (!cluster.is_root()) sample = take_sample(unpacker);
}

void add_null(Cluster& cluster, Sample sample, AnalysisOptions options, Finding& finding) {
  give_to_all_ranks(cluster, sample);
  options.barcode.wants_cycles = options.barcode.wants_cocycles = false;
  finding.twin_kind = twin_kind_of(sample, options);
  Statistic observed = longest_finite_bars(finding.barcode);
  cluster.broadcast(observed);
  const auto measure = [&](Cluster& alone, std::uint64_t seed) {
    Sample twin = shuffled(sample, finding.twin_kind, seed);
    if (finding.twin_kind == TwinKind::edges) move_edges(alone.context(), twin.filtration, mix(seed));
    prepare_sample(alone, twin, options, {});
    return longest_finite_bars(barcode_of_sample(alone, std::move(twin), options));
  };
  double seconds = rough_seconds(sample, options);
  cluster.broadcast_value(seconds);
  finding.null = compare_with_twins(cluster, observed, options.twins, options.seed, seconds, measure);
}

}  // namespace

Finding analyse(Cluster& cluster, Sample sample, const AnalysisOptions& options, const Wording& wording,
                const Workspace& workspace) {
  const double start = meter::wall_seconds();
  Sample original = options.twins > 0 ? sample : Sample();
  Finding finding;
  finding.landmarks = prepare_sample(cluster, sample, options, wording);
  finding.vertex_count = sample.filtration.vertex_count;
  finding.barcode = barcode_of_sample(cluster, std::move(sample), options, workspace);
  if (!finding.landmarks.vertices.empty()) barcodes::rename_vertices(finding.barcode, finding.landmarks.vertices);
  if (options.twins > 0) add_null(cluster, std::move(original), options, finding);
  finding.seconds = meter::wall_seconds() - start;
  return finding;
}

void put_finding(Packer& packer, const Finding& finding) {
  put_barcode(packer, finding.barcode);
  for (const std::uint64_t number :
       {finding.vertex_count, finding.first_row, static_cast<std::uint64_t>(finding.twin_kind)})
    packer.put(number);
  put_array(packer, finding.landmarks.vertices);
  put_array(packer, finding.left_out);
  put_array(packer, std::vector{finding.landmarks.cover_radius, finding.seconds});
  packer.put(finding.error);
  packer.put(finding.null ? finding.null->twins.size() : 0);
  if (!finding.null) return;
  for (const Statistic& twin : finding.null->twins) put_array(packer, twin);
}

Finding take_finding(Unpacker& unpacker) {
  Finding finding{take_barcode(unpacker)};
  finding.vertex_count = unpacker.number();
  finding.first_row = unpacker.number();
  finding.twin_kind = static_cast<TwinKind>(unpacker.number());
  finding.landmarks.vertices = take_array<Vertex>(unpacker);
  finding.left_out = take_array<Vertex>(unpacker);
  const std::vector<double> reals = take_array<double>(unpacker);
  finding.landmarks.cover_radius = reals.at(0);
  finding.seconds = reals.at(1);
  finding.error = unpacker.text();
  std::vector<Statistic> twins(unpacker.number());
  for (Statistic& twin : twins) twin = take_array<double>(unpacker);
  if (!twins.empty()) finding.null = summarise_null(longest_finite_bars(finding.barcode), std::move(twins));
  return finding;
}

}  // namespace dhom::detail
