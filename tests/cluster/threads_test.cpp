#include "cluster/threads.hpp"

#include <gtest/gtest.h>

#include <atomic>
#include <numeric>

#include "cellular/forest.hpp"
#include "cellular/pipeline.hpp"
#include "cluster/host_array.hpp"
#include "cluster/host_gather.hpp"
#include "cluster/memory_storage.hpp"
#include "graph/families.hpp"
#include "graph/subgraph.hpp"
#include "helpers/sample_graphs.hpp"
#include "support/tuning.hpp"
#include "support/union_find.hpp"

namespace dhom::detail {
namespace {

using Numbers = std::vector<std::uint64_t>;

TEST(Threads, RunThePipelineToTheSameAnswerAsOneRank) {
  Context context;
  const Graph graph = families::disjoint_union(families::torus(5, 6), families::gnp(120, 0.1, 1));
  Cluster alone(context);
  const Answer expected = compute_homology(alone, graph, {}).answer();
  for (const Schedule schedule : {Schedule::exhaustive, Schedule::waves}) {
    run_on_threads(context, 3, [&](Cluster& cluster) {
      cluster.set_chunk_bytes(4096);
      EXPECT_EQ(compute_homology(cluster, graph, {.schedule = schedule}).answer(), expected);
    });
  }
}

TEST(Threads, AllStopWhenOneFails) {
  Context context;
  const auto job = [](Cluster& cluster) {
    if (cluster.rank() == 2) fail(ExitStatus::too_large, "no room");
    cluster.barrier();
    ADD_FAILURE() << "the collective went on without the failed rank";
  };
  EXPECT_THROW(run_on_threads(context, 3, job), Error);
}

TEST(Threads, StartOnlyForAJobThatRepaysThem) {
  Context context;
  context.threads = 4;
  Cluster alone(context);
  const auto size = [](Cluster& workers) { return workers.size(); };
  EXPECT_EQ(on_threads(alone, 0.001, size), 1);
  EXPECT_EQ(on_threads(alone, 0.025, size), 2);
  EXPECT_EQ(on_threads(alone, 100, size), 4);
  EXPECT_EQ(on_threads(alone, 100,
                       [&](Cluster& workers) {
                         Cluster within(workers.context());
                         return on_threads(within, 100, size);
                       }),
            1);
}

TEST(Threads, HearOfACancellationWhileTheCallersThreadWaits) {
  Context context;
  std::atomic<bool> has_begun = false;
  context.is_cancelled = [&] { return has_begun.load(); };
  try {
    run_on_threads(context, 2, [&](Cluster& cluster) {
      has_begun = true;
      while (!cluster.is_root()) cluster.context().poll();
    });
    ADD_FAILURE() << "the job was not cancelled";
  } catch (const Error& error) {
    EXPECT_EQ(error.status(), ExitStatus::cancelled);
  }
}

TEST(HostArray, ReachesHostsOfUnequalSizes) {
  for (const int per_host : {1, 2, 3}) {
    Tuning tuning;
    tuning.workers.per_host = per_host;
    Context context;
    context.tuning = &tuning;
    run_on_threads(context, 5, [&](Cluster& cluster) {
      const auto rank = static_cast<std::uint64_t>(cluster.rank());
      const Numbers own(rank, rank);
      EXPECT_TRUE(
          std::ranges::equal(gather_on_hosts<std::uint64_t>(cluster, own), Numbers{1, 2, 2, 3, 3, 3, 4, 4, 4, 4}));
      const Numbers sent = cluster.is_root() ? Numbers{5, 6, 7} : Numbers();
      EXPECT_TRUE(std::ranges::equal(broadcast_to_hosts<std::uint64_t>(cluster, sent), Numbers{5, 6, 7}));
    });
  }
}

/// Saved rows rest on this.
TEST(SpanningForest, IsThePlainOneOnAnyNumberOfRanks) {
  Context context;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const Graph graph = testing::relabelled(families::gnp(60, 0.05, seed), seed);
    run_on_threads(context, 1 + static_cast<int>(seed % 4), [&](Cluster& cluster) {
      const SpanningForest shared(cluster, AnchoredGraph(cluster, graph));
      UnionFind components(graph.vertex_count());
      std::uint64_t edge = 0;
      for (Vertex v = 0; v < graph.vertex_count(); ++v) {
        for (const Vertex x : graph.neighbours(v)) {
          if (x > v) break;
          EXPECT_EQ(shared[edge++], components.unite(v, x));
        }
      }
    });
  }
}

TEST(HostArray, IsOneCopyUnlessSharingHasFailed) {
  Context context;
  for (const bool may_share : {true, false}) {
    run_on_threads(context, 3, [&](Cluster& cluster) {
      cluster.may_share_memory = may_share;
      const HostArray<std::uint64_t> array(cluster, 3);
      array[static_cast<std::size_t>(cluster.rank())] = 1;
      cluster.barrier();
      EXPECT_EQ(std::accumulate(array.data(), array.data() + 3, 0UL), array.sharers().size);
      EXPECT_EQ(array.sharers().size, may_share ? 3 : 1);

      const Numbers sent(cluster.is_root() ? 300'000 : 0, 7);
      const HostArray<std::uint64_t> copy = broadcast_to_hosts(cluster, std::span(sent));
      EXPECT_EQ(std::ranges::count(copy.values(), 7), 300'000);
    });
  }
}

TEST(MemoryStorage, LetsARunThatIsSuspendedAgainAndAgainReachItsAnswer) {
  const Graph graph = families::torus(Numbers{5, 5, 5});
  for (const Schedule schedule : {Schedule::exhaustive, Schedule::waves}) {
    MemoryBlocks blocks;
    MemoryStates states;
    const PipelineOptions options{.schedule = schedule, .workspace = {&blocks, &states}};
    std::optional<Report> report;
    int suspensions = 0;
    while (!report) {
      Context context;
      context.wants_suspension = [patience = suspensions]() mutable { return --patience < 0; };
      Cluster alone(context);
      try {
        report = compute_homology(alone, graph, options);
      } catch (const Error& error) {
        ASSERT_EQ(error.status(), ExitStatus::suspended);
        ++suspensions;
      }
    }
    EXPECT_GT(suspensions, 1);
    EXPECT_GT(report->resumed_seconds, 0);
    EXPECT_EQ(report->betti, (Numbers{1, 3, 3}));
  }
}

}  // namespace
}  // namespace dhom::detail
