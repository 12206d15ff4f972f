#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "cluster/cluster.hpp"
#include "graph/chains.hpp"

namespace dhom::detail {

/// An integer of at most so many bits has its residue as its code.
inline constexpr unsigned small_code_bits = 24;

enum class ChainKind { cycle, cocycle };

/// Takes generators as they are made, on rank 0's own thread, so that a run need not hold them all.
class ChainSink {
 public:
  virtual ~ChainSink() = default;
  /// The next one of its degree and kind. `codes` are for the integers.
  virtual void add(unsigned degree, ChainKind kind, const Chain& chain, const IntegerCodes& codes) = 0;
  /// Those of this degree will be made anew.
  virtual void discard(unsigned degree) = 0;
};

/// One list of some dual bases, on rank 0. With a sink, the list keeps only an empty chain in place of each.
class ChainList {
 public:
  ChainList(DualBases& bases, unsigned degree, ChainKind kind, ChainSink* sink)
      : bases_(bases), degree_(degree), kind_(kind), sink_(sink) {}

  [[nodiscard]] IntegerCodes& codes() const { return bases_.codes; }
  void append(Chain chain) const;

 private:
  DualBases& bases_;
  unsigned degree_;
  ChainKind kind_;
  ChainSink* sink_;
};

/// A rank's codes for the integers in some chains that go to rank 0.
class TravellingCodes {
 public:
  Scalar encode(const Integer& value);
  /// Collective. Rank 0 learns the codes of all ranks, and each starts afresh.
  void gather(Cluster& cluster);
  /// On rank 0. Appends the terms of a rank's chain, in other codes.
  void append(int rank, const Chain& chain, IntegerCodes& codes, Chain& out) const;

 private:
  IntegerCodes own_;
  std::vector<Integer> large_;                      // in the order of their codes
  std::vector<std::optional<IntegerCodes>> ranks_;  // nothing for a rank that has no large integer
};

/// Brings `count` chains, which are dealt to the ranks in turn, to rank 0's list. They travel a few megabytes at a
/// time.
class ChainCollector {
 public:
  /// Over the integers, the chains must be in the codes that `own_code` gives.
  ChainCollector(Cluster& cluster, std::size_t count, ChainList list) : cluster_(cluster), count_(count), list_(list) {}

  /// For a coefficient of the chain that is added next.
  Scalar own_code(const Integer& value);
  /// This rank's next chain. Now and then it is collective.
  void add(Chain chain);
  /// Collective, after the last one.
  void finish();

 private:
  void deliver();

  Cluster& cluster_;
  std::size_t count_;
  ChainList list_;
  std::size_t delivered_ = 0;
  std::size_t share_ = 1;  // of each rank, in a delivery
  std::size_t waiting_ = 0;
  std::vector<std::uint32_t> words_;
  TravellingCodes codes_;
};

}  // namespace dhom::detail
