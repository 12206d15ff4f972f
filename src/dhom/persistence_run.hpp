#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "persistence/analysis/analysis.hpp"
#include "persistence/analysis/shuffles.hpp"
#include "persistence/analysis/windows.hpp"
#include "support/packing.hpp"
#include "topology/null.hpp"

/// What the program, the header and Python do with a sample, or with many.
namespace dhom::detail {

/// All vertices in it are numbered as in the input.
struct Finding {
  Barcode barcode;
  /// Those that took part.
  std::uint64_t vertex_count = 0;
  Landmarks landmarks{};
  /// Of the longest finite bar in each degree.
  std::optional<NullSummary> null{};
  TwinKind twin_kind = TwinKind::weights;
  /// Of a window.
  std::uint64_t first_row = 0;
  std::vector<Vertex> left_out{};
  double seconds = 0;
  /// Of one among many: why it has no barcode.
  std::string error{};
};

void put_finding(Packer& packer, const Finding& finding);
Finding take_finding(Unpacker& unpacker);

/// Collective: rank 0 gives a sample that has passed `check_sample`, and gets the finding.
Finding analyse(Cluster& cluster, Sample sample, const AnalysisOptions& options, const Wording& wording = {},
                const Workspace& workspace = {});

/// Many samples and their findings, on rank 0.
class SampleStream {
 public:
  struct Item {
    Sample sample;  ///< that has passed `check_sample`
    std::string error{};
  };

  virtual ~SampleStream() = default;
  virtual std::optional<Item> next() = 0;
  /// Is called once for each item, in their order.
  virtual void take(Finding finding) = 0;
  /// Of the items that `next` has given, or `unknown_share`.
  [[nodiscard]] virtual double share_given() const = 0;
};

/// Deals small samples to the ranks and their threads, some at a time, and answers a large one on all. Collective; only
/// rank 0 has a stream. `between_batches` is called on all ranks, when every item so far has been taken.
void analyse_all(Cluster& cluster, SampleStream* stream, const AnalysisOptions& options,
                 const std::function<void()>& between_batches = {});

/// The windows of a sample that has its table.
class WindowStream final : public SampleStream {
 public:
  WindowStream(Sample whole, Windows windows, Wording wording, OptionName named, std::function<void(Finding)> take);

  [[nodiscard]] std::uint64_t count() const { return count_; }
  /// Keeps to the windows whose numbers, from 0, are `first`, `first` + `stride` and so on.
  void keep_to(std::uint64_t first, std::uint64_t stride);

  /// In place of `take`, for a window whose finding is known.
  void drop() { given_.pop_front(); }

  std::optional<Item> next() override;
  void take(Finding finding) override;
  [[nodiscard]] double share_given() const override;

 private:
  Sample whole_;
  Windows windows_;
  Wording wording_;
  std::function<void(Finding)> take_;
  std::uint64_t count_;
  std::uint64_t next_ = 0;
  std::uint64_t stride_ = 1;
  std::deque<std::pair<std::uint64_t, Window>> given_;  ///< with their first rows
};

/// Collective: for samples, or for the windows of one sample, that rank 0 holds.
std::vector<Finding> analyse_list(Cluster& cluster, std::vector<Sample> samples, const AnalysisOptions& options);
std::vector<Finding> analyse_windows(Cluster& cluster, Sample whole, Windows windows, const AnalysisOptions& options,
                                     const Wording& wording);

}  // namespace dhom::detail
