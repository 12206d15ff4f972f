#pragma once

#include <cstddef>
#include <vector>

#include "cluster/cluster.hpp"

namespace dhom::detail {

/// Where the strips of a dense core lie. Each has an owner, which forms it, and is kept on the owner's host, all of
/// whose ranks work on it. Late strips cost the most, so they are dealt first, back and forth over the ranks.
class StripLayout {
 public:
  /// Collective. Unless ranks `share` memory, each is a host of its own.
  StripLayout(Cluster& cluster, std::size_t strip_count, bool share);

  [[nodiscard]] std::size_t strip_count() const { return owners_.size(); }
  [[nodiscard]] int owner(std::size_t strip) const { return owners_[strip]; }
  /// Among the ranks of its host.
  [[nodiscard]] int owner_on_host(std::size_t strip) const;
  /// Those of this rank's host, ascending.
  [[nodiscard]] const std::vector<std::size_t>& strips_here() const { return here_; }
  /// The position among those of the first one from `strip` on.
  [[nodiscard]] std::size_t place_of(std::size_t strip) const;

  /// Collective, straight after a roll call. The owner's host passes on `bytes`, and each other host that has a later
  /// strip receives them, a slice for each of its ranks.
  void pass_on(Cluster& cluster, std::size_t strip, std::span<std::byte> bytes) const;

 private:
  struct Host {
    std::vector<int> ranks;
    std::size_t end = 0;  ///< one past its last strip
  };

  std::vector<Host> hosts_;
  std::size_t own_host_ = 0;
  std::size_t rank_on_host_ = 0;
  std::vector<int> owners_;
  std::vector<std::size_t> host_of_;  // by strip
  std::vector<std::size_t> here_;
};

}  // namespace dhom::detail
