#include "persistence/clouds/short_pairs.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace dhom::detail::barcodes {
namespace {

constexpr double first_edges_per_vertex = 12;
/// Of the pairs up to the threshold.
constexpr double greatest_share_tried = 0.25;
/// The search for late pairs reads all of them, which a low threshold makes needless.
constexpr double least_share_within_threshold = 0.05;

}  // namespace

ShortPairs::ShortPairs(Context& context, Filtration& filtration, int max_degree, double threshold)
    : context_(context),
      pairs_(filtration),
      max_degree_(max_degree),
      threshold_(std::min(threshold, std::numeric_limits<double>::max())) {
  const double first_share = first_edges_per_vertex * pairs_.size() / pairs_.pair_count();
  if (!(first_share <= greatest_share_tried / 4)) return;
  const PhaseScope phase(context, Phase::order);
  if (std::isfinite(threshold) && share_up_to(pairs_.sample(context, 1024), threshold) < least_share_within_threshold)
    return;
  hold_costly_distances(context, filtration);
  sample_ = pairs_.sample(context, 8 * std::size_t{pairs_.size()});
  if (move_cut(first_share)) search_.emplace(context, pairs_);
}

bool ShortPairs::move_cut(double share) {
  const auto place = static_cast<std::size_t>(share * static_cast<double>(sample_.size()));
  cut_ = std::max(cut_, sample_[std::min(place, sample_.size() - 1)]);
  if (share_up_to(sample_, cut_) >= greatest_share_tried * share_up_to(sample_, threshold_)) sample_.clear();
  return !sample_.empty();
}

std::optional<Filtration> ShortPairs::next() {
  if (sample_.empty() || !search_) return std::nullopt;
  const PhaseScope phase(context_, Phase::order);
  Filtration beginning{.vertex_count = pairs_.size(), .edges = pairs_within(context_, *search_, cut_)};
  if (!late_) {
    late_ = late_pairs(context_, pairs_, beginning.edges, cut_, threshold_);
    if (!late_) return std::nullopt;
    if (max_degree_ > 0 && late_->last_birth > cut_) {
      // The last classes mostly die soon after.
      cut_ = late_->last_birth;
      if (!move_cut(1.25 * share_up_to(sample_, cut_))) return std::nullopt;
      beginning.edges = pairs_within(context_, *search_, cut_);
    }
  }
  for (const ValuedEdge& join : late_->joins) {
    if (join.value > cut_) beginning.edges.push_back(join);
  }
  return beginning;
}

bool ShortPairs::is_enough(const Barcode& barcode) {
  if (max_degree_ == 0) return true;
  double oldest = HUGE_VAL;
  for (const Bar& bar : barcode.diagrams.at(1)) oldest = std::isinf(bar.death) ? std::min(oldest, bar.birth) : oldest;
  if (std::isinf(oldest)) return true;
  // A class that has lived long is a feature of the cloud, and will live much longer.
  const double share = share_up_to(sample_, cut_);
  move_cut((oldest < cut_ / 2 ? 16 : 2) * share);
  return false;
}

}  // namespace dhom::detail::barcodes
