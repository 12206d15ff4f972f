#include "topology/null.hpp"

#include <algorithm>
#include <cmath>

#include "cluster/threads.hpp"
#include "support/random.hpp"

namespace dhom::detail {
namespace {

/// For its lifetime a worker is on its own. The progress within a twin would only flicker.
class TwinWorker {
 public:
  explicit TwinWorker(Context& context) : context_(context) {}
  TwinWorker(const TwinWorker&) = delete;
  TwinWorker& operator=(const TwinWorker&) = delete;
  ~TwinWorker() {
    context_.observer = observer_;
    context_.threads = threads_;
  }

 private:
  Context& context_;
  ProgressObserver* observer_ = std::exchange(context_.observer, nullptr);
  unsigned threads_ = std::exchange(context_.threads, 1);
};

/// Each twin's number and then its statistic, on rank 0.
std::vector<double> measure_dealt_twins(Cluster& workers, std::uint64_t count, std::uint64_t seed, std::size_t degrees,
                                        const TwinMeasure& measure) {
  Context& context = workers.context();
  std::vector<double> rows;
  for (std::uint64_t twin = 0; twin < count; ++twin) {
    if (!workers.is_dealt(twin)) continue;
    context.advance("answering twins", static_cast<double>(twin) / static_cast<double>(count));
    if (context.suspension_requested())
      fail(ExitStatus::suspended,
           "stopped on a signal among the twins, which are not saved; run the same command again");
    const TwinWorker on_its_own(context);
    Cluster alone(context);
    Statistic values = measure(alone, twin_seed(seed, twin));
    values.resize(degrees);
    rows.push_back(static_cast<double>(twin));
    rows.insert(rows.end(), values.begin(), values.end());
  }
  return workers.gather(std::move(rows)).values;
}

}  // namespace

std::uint64_t twin_seed(std::uint64_t seed, std::uint64_t twin) { return Random(mix(seed), twin).next(); }

NullSummary summarise_null(const Statistic& observed, std::vector<Statistic> twins) {
  NullSummary summary{std::move(twins)};
  const auto count = static_cast<double>(summary.twins.size());
  for (std::size_t degree = 0; degree < observed.size(); ++degree) {
    double sum = 0;
    double reaching = 1;
    double not_exceeding = 1;
    for (const Statistic& twin : summary.twins) {
      sum += twin[degree];
      reaching += twin[degree] >= observed[degree] ? 1 : 0;
      not_exceeding += twin[degree] <= observed[degree] ? 1 : 0;
    }
    const double mean = sum / count;
    double squares = 0;
    for (const Statistic& twin : summary.twins) squares += (twin[degree] - mean) * (twin[degree] - mean);
    summary.mean.push_back(mean);
    summary.deviation.push_back(std::sqrt(squares / std::max(count - 1, 1.0)));
    summary.p.push_back(reaching / (count + 1));
    summary.p_below.push_back(not_exceeding / (count + 1));
  }
  return summary;
}

NullSummary compare_with_twins(Cluster& cluster, const Statistic& observed, std::uint64_t count, std::uint64_t seed,
                               double seconds_each, const TwinMeasure& measure) {
  const std::size_t degrees = observed.size();
  std::vector<double> rows = on_threads(cluster, seconds_each * static_cast<double>(count), [&](Cluster& workers) {
    return measure_dealt_twins(workers, count, seed, degrees, measure);
  });
  cluster.broadcast(rows);
  std::vector<Statistic> twins(count);
  for (std::size_t at = 0; at < rows.size(); at += 1 + degrees)
    twins[static_cast<std::size_t>(rows[at])].assign(rows.data() + at + 1, rows.data() + at + 1 + degrees);
  return summarise_null(observed, std::move(twins));
}

}  // namespace dhom::detail
