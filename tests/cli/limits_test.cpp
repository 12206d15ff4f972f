#include <gtest/gtest.h>
#include <unistd.h>

#include <fstream>

#include "cli/quantities.hpp"
#include "support/error.hpp"
#include "support/memory.hpp"
#include "system/linux/cgroups.hpp"
#include "system/memory.hpp"

namespace dhom::detail::cli {
namespace {

namespace fs = std::filesystem;

TEST(Quantities, SizesTakeBinaryUnits) {
  EXPECT_EQ(parse_bytes("500M", ""), 500U << 20);
  EXPECT_EQ(parse_bytes("1.5gb", ""), 3U << 29);
  EXPECT_EQ(parse_bytes("2 KiB", ""), 2048U);
  EXPECT_EQ(parse_bytes("77", ""), 77U);
  for (const char* text : {"", "G", "-1G", "4X", "nan", "inf", "1e30", "1G2"}) {
    EXPECT_THROW(parse_bytes(text, ""), Error) << text;
  }
}

TEST(Quantities, TimesTakeUnits) {
  EXPECT_EQ(parse_seconds("0.5", ""), 0.5);
  EXPECT_EQ(parse_seconds("90s", ""), 90);
  EXPECT_EQ(parse_seconds("10m", ""), 600);
  EXPECT_EQ(parse_seconds("1.5h", ""), 5400);
  EXPECT_THROW(parse_seconds("1:30", ""), Error);
}

TEST(Quantities, ReadWell) {
  EXPECT_EQ(amount_of(1'002'003, "vertex", "vertices"), "1,002,003 vertices");
  EXPECT_EQ(amount_of(1, "edge"), "1 edge");
  EXPECT_EQ(duration_text(59.7), "1 min 00 s");
  EXPECT_EQ(duration_text(7380), "2 h 03 min");
}

class Cgroups : public ::testing::Test {
 protected:
  void TearDown() override { fs::remove_all(root_); }
  void put(const fs::path& name, const std::string& text) {
    fs::create_directories((root_ / name).parent_path());
    std::ofstream(root_ / name) << text;
  }
  std::optional<std::uint64_t> limit() {
    return system::memory_limit_of(system::cgroups_of("memory", root_ / "membership", root_));
  }

 private:
  fs::path root_ = fs::temp_directory_path() / ("dhom-cgroups-" + std::to_string(getpid()));
};

TEST_F(Cgroups, AnAncestorLimitsVersion2) {
  put("membership", "0::/job/step\n");
  put("job/step/memory.max", "max\n");
  EXPECT_EQ(limit(), std::nullopt);
  put("job/memory.max", "5000\n");
  put("memory.max", "9000\n");
  EXPECT_EQ(limit(), 5000U);
}

TEST_F(Cgroups, Version1HasItsOwnTree) {
  put("membership", "5:cpu,cpuacct:/other\n4:memory:/job\n0::/\n");
  put("memory/other/memory.limit_in_bytes", "10\n");
  put("memory/memory.limit_in_bytes", "9223372036854771712\n");
  EXPECT_EQ(limit(), std::nullopt);
  put("memory/job/memory.limit_in_bytes", "7000\n");
  EXPECT_EQ(limit(), 7000U);
}

TEST(MemoryAccount, ARefusalSaysHowManyRanksWouldDo) {
  MemoryAccount account;
  account.set_limit(system::resident_bytes() + (std::uint64_t{1} << 30), "a test");
  const std::uint64_t room = account.available();
  account.require(room / 2, "the core", 4);
  std::string message;
  try {
    account.require(room / 10 * 24, "the core", 4);
  } catch (const Error& error) {
    EXPECT_EQ(error.status(), ExitStatus::too_large);
    message = error.what();
  }
  EXPECT_NE(message.find("at least 10 ranks"), std::string::npos) << message;
}

}  // namespace
}  // namespace dhom::detail::cli
