#include "jobs/shared_read.hpp"

#include <algorithm>
#include <filesystem>
#include <numeric>

#include "cluster/threads.hpp"
#include "formats/infer/rules.hpp"
#include "formats/parse/plain_edges.hpp"
#include "graph/list_sorter.hpp"
#include "prepare/gather_graph.hpp"
#include "support/checksum.hpp"

namespace dhom::detail {
namespace {

using formats::FirstLine;

constexpr std::uint64_t smallest_shared_file = std::uint64_t{1} << 20;

/// What rank 0 finds at the top of the file, for all to know.
struct SharedFile {
  formats::PlainRows rows;
  std::uint64_t file_size = 0;  ///< 0 if the file is not for sharing
  std::uint64_t checksum = 0;   ///< of its first bytes
  double bytes_per_row = 1;
};

/// What only rank 0 knows.
struct Top {
  formats::Source source;
  formats::PlainLayout layout;
};

/// 0 for anything but a regular file: a pipe must be left unread.
std::uint64_t size_of(const std::string& path) {
  std::error_code error;
  const std::uint64_t size = path == "-" ? 0 : std::filesystem::file_size(path, error);
  return error ? 0 : size;
}

std::uint64_t checksum_of_start(const std::string& path) {
  const std::string_view::size_type length = 4096;
  const auto bytes = formats::file_bytes(path);
  const std::string_view start = bytes->peek(length).substr(0, length);
  return checksum_of(std::vector<char>(start.begin(), start.end()));
}

std::optional<Top> read_top(const std::string& path, const ReadOptions& options) {
  if (size_of(path) < smallest_shared_file) return std::nullopt;
  try {
    formats::Source source(path, options);
    if (!source.plain_size() || recognise(source) != formats::open_table) return std::nullopt;
    auto layout = plain_layout(source.bytes().peek(formats::plain_head_bytes), source);
    if (layout) return Top{std::move(source), std::move(*layout)};
  } catch (const Error&) {  // NOLINT(bugprone-empty-catch): the ordinary reader meets it again, and reports it
  }
  return std::nullopt;
}

/// The rows that start in this rank's share of the bytes. Nothing if one is not plain, or the file is not the same
/// here.
std::optional<formats::ScannedRows> scan_share(const Cluster& cluster, const std::string& path,
                                               const SharedFile& plan) {
  try {
    if (size_of(path) != plan.file_size || checksum_of_start(path) != plan.checksum) return std::nullopt;
    const Share share = cluster.share_of(plan.file_size - plan.rows.offset);
    std::uint64_t count = share.last - share.first;
    const auto bytes = formats::file_bytes(path, plan.rows.offset + share.first - (share.first > 0 ? 1 : 0));
    if (share.first > 0) {  // the line that is under way belongs to the rank before
      const std::size_t line_feed = bytes->peek().find('\n');
      if (line_feed == std::string_view::npos &&
          plan.rows.offset + share.first + bytes->peek().size() <= plan.file_size) {
        return std::nullopt;
      }
      count -= std::min<std::uint64_t>(count, line_feed);
      bytes->skip(line_feed + 1);
    }
    formats::ScannedRows scanned;
    scanned.pairs.reserve(static_cast<std::size_t>(1.05 * static_cast<double>(count) / plan.bytes_per_row));
    if (scan_rows(*bytes, count, plan.rows, scanned)) return scanned;
  } catch (const Error&) {  // NOLINT(bugprone-empty-catch): this rank cannot read it, but rank 0 may
  }
  return std::nullopt;
}

/// Gives each rank a range of ids with about the same number of edge ends.
class Owners {
 public:
  Owners(Cluster& cluster, std::span<const Edge> pairs) {
    Vertex least = no_vertex;
    Vertex most = 0;
    for (const auto [u, v] : pairs) {
      least = std::min({least, u, v});
      most = std::max({most, u, v});
    }
    for (const std::uint64_t other : cluster.roll_call(std::uint64_t{most} << 32 | least)) {
      least_ = std::min(least_, static_cast<Vertex>(other));
      most = std::max(most, static_cast<Vertex>(other >> 32));
    }
    const auto ranks = static_cast<std::uint64_t>(cluster.size());
    while ((most - least_) >> shift_ >= 32 * ranks) ++shift_;
    std::vector<std::uint64_t> ends(bucket_of(most) + 1);
    for (const auto [u, v] : pairs) {
      ++ends[bucket_of(u)];
      ++ends[bucket_of(v)];
    }
    const std::vector<std::uint64_t> own_ends = ends;
    cluster.sum_each(ends);
    const std::uint64_t total = std::accumulate(ends.begin(), ends.end(), std::uint64_t{1});
    ends_for_.resize(ranks);
    std::uint64_t before = 0;
    for (std::size_t bucket = 0; bucket < ends.size(); before += ends[bucket++]) {
      owners_.push_back(static_cast<std::uint32_t>((before + ends[bucket] / 2) * ranks / total));
      ends_for_[owners_.back()] += own_ends[bucket];
    }
  }

  /// Each pair in both directions, for the owner of its first end.
  [[nodiscard]] std::vector<std::vector<Edge>> arcs_by_owner(std::span<const Edge> pairs) const {
    std::vector<std::vector<Edge>> arcs(ends_for_.size());
    for (std::size_t owner = 0; owner < arcs.size(); ++owner) arcs[owner].reserve(ends_for_[owner]);
    for (const auto [u, v] : pairs) {
      arcs[owners_[bucket_of(u)]].push_back({u, v});
      arcs[owners_[bucket_of(v)]].push_back({v, u});
    }
    return arcs;
  }

 private:
  [[nodiscard]] std::size_t bucket_of(Vertex id) const { return (id - least_) >> shift_; }

  Vertex least_ = no_vertex;
  int shift_ = 0;
  std::vector<std::uint32_t> owners_;
  std::vector<std::uint64_t> ends_for_;
};

Lists lists_of(std::span<const Edge> arcs, Vertex first, std::size_t count, ListSorter sorter) {
  std::vector<std::uint64_t> ends(count + 1);
  for (const Edge arc : arcs) ++ends[arc.first - first + 1];
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  Lists lists{std::vector<Vertex>(count), std::vector<Vertex>(arcs.size())};
  for (const Edge arc : arcs) lists.targets[ends[arc.first - first]++] = arc.second;
  std::uint64_t kept = 0;
  for (std::uint64_t i = 0, start = 0; i < count; start = ends[i++]) {
    const std::span list(lists.targets.data() + start, ends[i] - start);
    sorter.sort(list);
    const std::uint64_t list_start = kept;
    for (const Vertex w : list) {
      if (w != first + i && (kept == list_start || lists.targets[kept - 1] != w)) lists.targets[kept++] = w;
    }
    lists.sizes[i] = static_cast<Vertex>(kept - list_start);
  }
  lists.targets.resize(kept);
  return lists;
}

/// Every id of the file, in ascending order.
struct GatheredIds {
  Gathered<Vertex> by_owner;
  formats::Numbering numbering;
};

GatheredIds gather_ids(Cluster& cluster, std::vector<Vertex> own) {
  const PhaseScope receipt(cluster.context(), Phase::receive);
  Gathered<Vertex> ids = cluster.all_gather(std::move(own));
  formats::Numbering numbering(ids.values);
  return {std::move(ids), std::move(numbering)};
}

/// `top` is null on all workers but the first.
std::optional<InputGraph> read_shares(Cluster& cluster, const std::string& path, const SharedFile& plan, Top* top) {
  if (cluster.is_alone()) return std::nullopt;
  const PhaseScope phase(cluster.context(), Phase::read);

  std::optional<formats::ScannedRows> scanned = scan_share(cluster, path, plan);
  if (cluster.any(!scanned) || !scanned) return std::nullopt;
  std::vector<Edge> pairs = std::move(scanned->pairs);
  std::uint64_t rows = cluster.sum(pairs.size());
  const FirstLine first_line = top != nullptr ? judge_first_line(top->layout, rows) : FirstLine::absent;
  if (cluster.any(first_line == FirstLine::doubtful)) return std::nullopt;
  if (top != nullptr && first_line == FirstLine::edge) {
    pairs.insert(pairs.begin(), first_line_as_edge(top->layout));
    ++rows;
  }
  const auto is_loop = [](Edge pair) { return pair.first == pair.second; };
  const std::uint64_t loops = cluster.sum(static_cast<std::uint64_t>(std::ranges::count_if(pairs, is_loop)));

  const Owners owners(cluster, pairs);
  auto outgoing = owners.arcs_by_owner(pairs);
  pairs = std::vector<Edge>();
  std::vector<Edge> arcs = cluster.exchange(std::move(outgoing)).values;
  const GatheredIds ids = gather_ids(cluster, formats::distinct_ids(arcs, false));
  const std::vector<Vertex>& all_ids = ids.by_owner.values;
  const bool is_sizes = top != nullptr && first_line == FirstLine::sizes_if_labels_match;
  if (cluster.any(is_sizes && !confirm_sizes(top->layout, rows, all_ids.size()))) return std::nullopt;
  const bool has_zero = scanned->has_zero_weight ||
                        (top != nullptr && first_line == FirstLine::edge && top->layout.that_edge_weighs_zero);
  if (plan.rows.weight_column != 0 && cluster.any(has_zero) &&
      cluster.any(top != nullptr && !confirm_zero_weights(top->layout, rows, all_ids.size()))) {
    return std::nullopt;
  }
  ids.numbering.apply(arcs);
  const auto first = static_cast<Vertex>(ids.by_owner.offsets[static_cast<std::size_t>(cluster.rank())]);
  Lists own = lists_of(arcs, first, ids.by_owner.from(cluster.rank()).size(), ListSorter(all_ids.size()));
  arcs = std::vector<Edge>();

  InputGraph result{.name = input_name(path), .graph = gather_graph(cluster, std::move(own))};
  if (top != nullptr) {
    formats::checked_vertex_count(all_ids.size(), top->source.file());
    result.labels.numbers.assign(all_ids.begin(), all_ids.end());
    remark_on_stale_sizes(top->layout.sizes, result.labels.numbers, rows, top->layout.account);
    report(top->layout.account, top->source, rows, loops, result);
  }
  return result;
}

}  // namespace

std::optional<InputGraph> read_on_all_ranks(Cluster& cluster, const std::string& path, const ReadOptions& options) {
  if (cluster.is_alone() && cluster.context().threads == 1) return std::nullopt;
  const PhaseScope phase(cluster.context(), Phase::read);
  std::optional<Top> top = cluster.is_root() ? read_top(path, options) : std::nullopt;
  SharedFile plan;
  if (top) plan = {top->layout.rows, size_of(path), checksum_of_start(path), top->layout.bytes_per_row};
  cluster.broadcast_value(plan);
  if (plan.file_size == 0) return std::nullopt;
  constexpr double bytes_a_second = 1.5e8;
  std::optional<InputGraph> input = on_threads(
      cluster, static_cast<double>(plan.file_size) / bytes_a_second,
      [&](Cluster& workers) { return read_shares(workers, path, plan, workers.is_root() && top ? &*top : nullptr); });
  const std::string error = input ? formats::settle_warnings(input->warnings, formats::shown_name(path), options) : "";
  if (!error.empty()) throw Error(ExitStatus::bad_input, error);
  return input;
}

}  // namespace dhom::detail
