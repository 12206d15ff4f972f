#include <algorithm>
#include <atomic>
#include <exception>

#include "cluster/threads.hpp"
#include "dhom/persistence_run.hpp"
#include "persistence/analysis/messages.hpp"
#include "persistence/generators/bars.hpp"

namespace dhom::detail {
namespace {

/// What a batch gives each worker to do, at least, unless its samples take more memory than the next.
constexpr double batch_seconds_each = 2;
constexpr double batch_bytes = 64e6;
constexpr std::size_t batch_items = 1 << 14;
/// A sample that takes longer is answered by all workers together.
constexpr double seconds_of_large_sample = 20;

using SampleBatch = std::vector<SampleStream::Item>;

double seconds_with_twins(const Sample& sample, const AnalysisOptions& options) {
  return rough_seconds(sample, options) * static_cast<double>(options.twins + 1);
}

double bytes_in(const Sample& sample) {
  const Filtration& filtration = sample.filtration;
  const double vertices = filtration.vertex_count;
  return 8 * (static_cast<double>(2 * filtration.edges.size() + filtration.distances.size() +
                                  (sample.table ? sample.table->values.size() : 0)) +
              (filtration.distances_below ? vertices * vertices / 2 : 16 * vertices));
}

/// A sample that makes no filtration fails alone.
Finding analyse_on_own(Context& of_worker, Sample sample, const AnalysisOptions& options) {
  Context own(&of_worker);
  own.wants_suspension = {};
  std::exception_ptr interruption;
  own.is_cancelled = [&] {
    try {
      of_worker.poll();
    } catch (...) {
      interruption = std::current_exception();
    }
    return interruption != nullptr;
  };
  Cluster alone(own);
  try {
    return analyse(alone, std::move(sample), options);
  } catch (const Error& error) {
    if (interruption) std::rethrow_exception(interruption);
    if (error.status() != ExitStatus::bad_input) throw;
    return {.error = error.what()};
  }
}

/// On this rank's threads, each of which takes the largest sample that is left.
std::vector<Finding> analyse_side_by_side(Context& context, SampleBatch& batch, const AnalysisOptions& options,
                                          const std::function<void(double)>& report) {
  std::vector<std::pair<double, std::size_t>> order;
  double seconds = 0;
  for (std::size_t i = 0; i < batch.size(); ++i) {
    order.emplace_back(-seconds_with_twins(batch[i].sample, options), i);
    seconds -= order.back().first;
  }
  std::sort(order.begin(), order.end());
  std::vector<Finding> findings(batch.size());
  std::atomic<std::size_t> taken = 0;
  Cluster rank_alone(context);
  with_threads(rank_alone, seconds, [&](Cluster& workers) {
    for (std::size_t at = taken++; at < order.size(); at = taken++) {
      if (workers.is_root()) report(static_cast<double>(at) / static_cast<double>(order.size()));
      SampleStream::Item& item = batch[order[at].second];
      findings[order[at].second] = item.error.empty()
                                       ? analyse_on_own(workers.context(), std::move(item.sample), options)
                                       : Finding{.error = item.error};
    }
  });
  return findings;
}

/// Rank 0 gives the batch, and gets its findings.
std::vector<Finding> analyse_dealt(Cluster& cluster, SampleBatch batch, const AnalysisOptions& options,
                                   const std::function<void(double)>& report) {
  if (cluster.is_alone()) return analyse_side_by_side(cluster.context(), batch, options, report);
  std::vector<Packer> packers(static_cast<std::size_t>(cluster.size()));
  std::vector<double> loads(packers.size(), 0);
  std::vector<std::size_t> mpi_ranks;
  for (const SampleStream::Item& item : batch) {
    mpi_ranks.push_back(static_cast<std::size_t>(std::min_element(loads.begin(), loads.end()) - loads.begin()));
    loads[mpi_ranks.back()] += seconds_with_twins(item.sample, options);
    put_sample(packers[mpi_ranks.back()], item.sample);
    packers[mpi_ranks.back()].put(item.error);
  }
  std::vector<Bytes> outgoing;
  outgoing.reserve(packers.size());
  for (Packer& packer : packers) outgoing.push_back(std::move(packer.bytes));
  const Bytes received = cluster.exchange(std::move(outgoing)).values;
  batch.clear();
  for (Unpacker unpacker(received); !unpacker.at_end();) {
    batch.push_back({take_sample(unpacker)});
    batch.back().error = unpacker.text();
  }
  Packer answers;
  for (const Finding& finding : analyse_side_by_side(cluster.context(), batch, options, report))
    put_finding(answers, finding);
  const Gathered<std::uint8_t> gathered = cluster.gather(std::move(answers.bytes));
  std::vector<Unpacker> unpackers;
  for (int mpi_rank = 0; cluster.is_root() && mpi_rank < cluster.size(); ++mpi_rank)
    unpackers.emplace_back(gathered.from(mpi_rank));
  std::vector<Finding> findings;
  findings.reserve(mpi_ranks.size());
  for (const std::size_t mpi_rank : mpi_ranks) findings.push_back(take_finding(unpackers[mpi_rank]));
  return findings;
}

class ListStream final : public SampleStream {
 public:
  explicit ListStream(std::vector<Sample> samples) : samples_(std::move(samples)) {}

  std::optional<Item> next() override {
    if (next_ == samples_.size()) return std::nullopt;
    return Item{std::move(samples_[next_++])};
  }
  void take(Finding finding) override { findings.push_back(std::move(finding)); }
  [[nodiscard]] double share_given() const override {
    return static_cast<double>(next_) / static_cast<double>(std::max<std::size_t>(samples_.size(), 1));
  }

  std::vector<Finding> findings;

 private:
  std::vector<Sample> samples_;
  std::size_t next_ = 0;
};

}  // namespace

void analyse_all(Cluster& cluster, SampleStream* stream, const AnalysisOptions& options,
                 const std::function<void()>& between_batches) {
  Context& context = cluster.context();
  if (context.threads == 0) context.threads = default_threads(cluster);
  const auto workers = static_cast<double>(cluster.sum(context.threads));
  for (bool has_more = true; has_more;) {
    const double share_before = stream != nullptr ? stream->share_given() : 0;
    SampleBatch batch;
    std::optional<SampleStream::Item> large;
    bool is_full = false;
    for (double seconds = 0, bytes = 0; stream != nullptr && !is_full;) {
      context.poll();
      std::optional<SampleStream::Item> item = stream->next();
      if (!item) break;
      const double own_seconds = seconds_with_twins(item->sample, options);
      if (workers > 1 && own_seconds > seconds_of_large_sample) {
        large = std::move(item);
        is_full = true;
        break;
      }
      seconds += own_seconds;
      bytes += bytes_in(item->sample);
      batch.push_back(std::move(*item));
      const auto count = static_cast<double>(batch.size());
      is_full = batch.size() >= batch_items || (bytes > batch_bytes && count >= workers) ||
                (seconds > batch_seconds_each * workers && count >= 4 * workers);
    }
    const double share_after = stream != nullptr ? stream->share_given() : 0;
    const Tally says = cluster.sums({is_full ? 1U : 0U, large ? 1U : 0U, 0});
    has_more = says[0] > 0;
    std::vector<Finding> findings = analyse_dealt(cluster, std::move(batch), options, [&](double share) {
      context.advance("barcodes", share_before + share * (share_after - share_before));
    });
    if (says[1] > 0) findings.push_back(analyse(cluster, large ? std::move(large->sample) : Sample(), options));
    for (std::size_t i = 0; stream != nullptr && i < findings.size(); ++i) stream->take(std::move(findings[i]));
    if (between_batches && has_more) between_batches();
  }
}

WindowStream::WindowStream(Sample whole, Windows windows, Wording wording, OptionName named,
                           std::function<void(Finding)> take)
    : whole_(std::move(whole)), windows_(windows), wording_(std::move(wording)), take_(std::move(take)) {
  if (!whole_.table) fail(ExitStatus::bad_input, "{} needs a table of series or points", named("window"));
  count_ = windows.count_in(*whole_.table, named);
}

void WindowStream::keep_to(std::uint64_t first, std::uint64_t stride) {
  next_ = first;
  stride_ = stride;
}

std::optional<SampleStream::Item> WindowStream::next() {
  if (next_ >= count_) return std::nullopt;
  auto& [first_row, window] = given_.emplace_back(next_ * windows_.step, Window());
  next_ += std::min(stride_, count_);
  try {
    window = window_of(whole_, first_row, windows_.length, wording_);
    return Item{std::move(window.sample)};
  } catch (const Error& error) {
    if (error.status() != ExitStatus::bad_input) throw;
    return Item{{}, error.what()};
  }
}

void WindowStream::take(Finding finding) {
  auto& [first_row, window] = given_.front();
  barcodes::rename_vertices(finding.barcode, window.vertices);
  for (Vertex& v : finding.landmarks.vertices) v = window.vertices[v];
  finding.first_row = first_row;
  finding.left_out = std::move(window.left_out);
  given_.pop_front();
  take_(std::move(finding));
}

double WindowStream::share_given() const {
  return static_cast<double>(std::min(next_, count_)) / static_cast<double>(count_);
}

std::vector<Finding> analyse_list(Cluster& cluster, std::vector<Sample> samples, const AnalysisOptions& options) {
  ListStream stream(std::move(samples));
  analyse_all(cluster, cluster.is_root() ? &stream : nullptr, options);
  return std::move(stream.findings);
}

std::vector<Finding> analyse_windows(Cluster& cluster, Sample whole, Windows windows, const AnalysisOptions& options,
                                     const Wording& wording) {
  std::vector<Finding> findings;
  std::optional<WindowStream> stream;
  if (cluster.is_root()) {
    stream.emplace(std::move(whole), windows, wording, as_keyword, [&](Finding finding) {
      if (!finding.error.empty()) throw Error(ExitStatus::bad_input, finding.error);
      findings.push_back(std::move(finding));
    });
  }
  analyse_all(cluster, stream ? &*stream : nullptr, options);
  return findings;
}

}  // namespace dhom::detail
