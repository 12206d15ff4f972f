#include <gtest/gtest.h>

#include "helpers/world.hpp"
#include "support/log.hpp"

namespace {
dhom::Cluster* all_ranks = nullptr;
}

dhom::Cluster& dhom::testing::world() { return *all_ranks; }

int main(int argc, char** argv) {
  ::testing::InitGoogleTest(&argc, argv);
  dhom::Cluster cluster = dhom::Cluster::launched();
  all_ranks = &cluster;
  dhom::log::configure(dhom::log::Level::error, cluster.rank(), false);
  return RUN_ALL_TESTS();
}
