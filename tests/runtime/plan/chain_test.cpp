#include <gmock/gmock.h>

#include <vector>

#include "runtime/io/text_file.hpp"
#include "runtime/sampler/sampler.hpp"
#include "tests/runtime/plan/traced.hpp"

namespace gssm::test {
namespace {

using runtime::ChainSnapshot;
using runtime::KernelKind;
using Draws = std::vector<std::vector<double>>;

/// Keeps the draws, and a snapshot at one pause in so many.
class Keeper final : public runtime::ChainObserver {
 public:
  void warmup_progress(int /*sweeps*/, int /*planned*/) override {}
  void warmup_done(int /*sweeps*/, int /*sweeps_per_draw*/) override {}
  void draw(double log_density, std::span<const double> values) override {
    draws.emplace_back(values.begin(), values.end()).push_back(log_density);
  }
  void pause(runtime::Pausable& chain) override {
    if (pauses_++ % 23 == 0) snapshots.push_back(chain.snapshot());
  }
  void done(runtime::Pausable& chain) override { snapshots.push_back(chain.snapshot()); }

  Draws draws;
  std::vector<ChainSnapshot> snapshots;

 private:
  int pauses_ = 0;
};

struct Variant {
  const char* name;
  runtime::SamplerSettings settings;
};

class Snapshot : public ::testing::TestWithParam<Variant> {};

TEST_P(Snapshot, LeadsToTheSameDrawsFromAnyPause) {
  constexpr int draws = 30;
  const runtime::SamplerSettings& settings = GetParam().settings;
  const Traced traced(runtime::read_text(GSSM_SOURCE_DIR "/tests/tools/every_block.gssm"));
  const runtime::Sampler sampler(
      traced.model, settings.optimise ? traced.terms(Compiledness::Never) : runtime::ModelTerms{}, settings);
  Keeper whole;
  const runtime::ChainReport expected = sampler.run_chain(2, draws, whole);
  ASSERT_GT(whole.snapshots.size(), 4U);
  for (const ChainSnapshot& snapshot : whole.snapshots) {
    Keeper rest;
    const runtime::ChainReport report = sampler.run_chain(2, draws, rest, &snapshot);
    ASSERT_TRUE(rest.draws == Draws(whole.draws.begin() + snapshot.progress.draws, whole.draws.end()))
        << "after " << snapshot.progress.warmup_sweeps << " sweeps of warm-up and " << snapshot.progress.draws
        << " draws";
    EXPECT_EQ(report.warnings, expected.warnings);
    EXPECT_EQ(report.costs.back().evaluations, expected.costs.back().evaluations);
  }
}

INSTANTIATE_TEST_SUITE_P(
    Kernels, Snapshot,
    ::testing::Values(Variant{"Auto", {}}, Variant{"BetweenDraws", {.warmup = 70, .thin = 70}},
                      Variant{"WholeDensity", {.warmup = 100, .thin = 2, .optimise = false}},
                      Variant{"Geodesic", {.kernel = KernelKind::Geodesic, .warmup = 100, .thin = 3}},
                      Variant{"Metropolis",
                              {.kernel = KernelKind::GeodesicMetropolis, .warmup = 100, .thin = 3}}),
    [](const auto& each) { return each.param.name; });

TEST(SnapshotTest, ModelHasEveryKindOfBlock) {
  const std::string plan =
      Traced(runtime::read_text(GSSM_SOURCE_DIR "/tests/tools/every_block.gssm")).explain();
  for (const char* moves : {"plane rotations", "meridian", "pairs of rows", "square root", "hit-and-run",
                            "enumeration", "centred", "discrete", "joint stretches", "exact normal"})
    EXPECT_THAT(plan, ::testing::HasSubstr(moves));
}

}  // namespace
}  // namespace gssm::test
