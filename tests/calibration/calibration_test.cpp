// Simulation-based calibration. Each model of this folder draws its parameters from the prior and its data
// from them, and generates the `excess` of some quantities over their true values. If a sampler is right, the
// truth is as likely to take any one rank among its draws as any other.

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <cstdlib>

#include "runtime/io/text_file.hpp"
#include "runtime/sampler/auto_kernel.hpp"
#include "runtime/sampler/chain.hpp"
#include "runtime/sampler/geodesic_kernel.hpp"
#include "runtime/sampler/start.hpp"
#include "tests/runtime/plan/traced.hpp"

namespace gssm::test {
namespace {

using runtime::KernelKind;
using runtime::Level;

constexpr int draws = 7;
// Each is passed by chance once in 100,000 times, and there are about 500 checks.
constexpr double most_chi_squared = 35.3;
constexpr double most_standard_errors = 4.42;

int run_count() {
  const char* chosen = std::getenv("GSSM_CALIBRATION_RUNS");
  return chosen != nullptr ? static_cast<int>(std::strtol(chosen, nullptr, 10)) : 500;
}

struct Method {
  std::string name;
  KernelKind kernel;
  int thin;  // Enough to leave the draws all but independent.
  Level level = Level::Whole;
};

const Method methods[] = {{"Collapsed", KernelKind::Auto, 8, Level::Collapsed},
                          {"Changing", KernelKind::Auto, 8, Level::Changing},
                          {"Whole", KernelKind::Auto, 8, Level::Whole},
                          {"Geodesic", KernelKind::Geodesic, 50},
                          {"GeodesicMetropolis", KernelKind::GeodesicMetropolis, 100},
                          {"ProjectedMetropolis", KernelKind::ProjectedMetropolis, 100},
                          {"IndependentMetropolis", KernelKind::IndependentMetropolis, 100}};

struct Subject {
  std::string model;
  Method method;
};

void PrintTo(const Subject& subject, std::ostream* stream) {
  *stream << subject.model << '_' << subject.method.name;
}

std::vector<Subject> subjects() {
  std::vector<Subject> all;
  for (const std::string model : {"sphere", "stiefel", "grassmann", "rotation", "spd", "reals", "integers",
                                  "coupled", "walk", "rows"}) {
    for (const Method& method : methods) {
      const bool is_biased = model == "spd" && method.kernel == KernelKind::ProjectedMetropolis;
      // These two are there for moves that only the optimiser finds.
      const bool is_pointless = (model == "rows" || model == "walk") && method.level == Level::Whole;
      if (!is_biased && !is_pointless) all.push_back({model, method});
    }
  }
  return all;
}

/// Counts the draws that fall short of the truth.
class Ranker final : public runtime::ChainObserver {
 public:
  explicit Ranker(const runtime::SizedVariable& excess) : ranks(excess.size), offset_(excess.offset) {}

  void warmup_progress(int /*sweeps*/, int /*planned*/) override {}
  void warmup_done(int /*sweeps*/, int /*sweeps_per_draw*/) override {}
  void draw(double /*log_density*/, std::span<const double> values) override {
    for (std::size_t i = 0; i < ranks.size(); ++i) ranks[i] += values[offset_ + i] < 0 ? 1 : 0;
  }

  std::vector<int> ranks;

 private:
  std::size_t offset_;
};

std::vector<int> ranks_of_truth(const Compiled& compiled, const Method& method, std::uint64_t seed) {
  const runtime::Model model = compiled.load("{}", seed);
  const int warmup_sweeps = 8 * method.thin;
  const runtime::SamplerSettings settings{.warmup = warmup_sweeps, .thin = method.thin};
  Rng rng(seed, 1);
  runtime::Evaluator evaluator(model);
  const std::vector<double> start = runtime::find_start(model, evaluator, nullptr, rng);
  Ranker ranker(model.outputs().back());
  const auto run = [&](std::unique_ptr<runtime::Warmup> warmup) {
    EXPECT_TRUE(runtime::Chain(std::move(warmup), model, settings, {.rng = rng.split()})
                    .run(draws, ranker)
                    .warnings.empty());
    return ranker.ranks;
  };
  if (method.kernel != KernelKind::Auto)
    return run(runtime::geodesic_warmup(model, start, rng.split(), warmup_sweeps, {}, {}, method.kernel));
  const runtime::Planner planner(model, traced_terms(compiled, model, Compiledness::Never));
  const auto plan = std::make_shared<const runtime::Plan>(planner.plan(method.level));
  return run(runtime::auto_warmup(model, planner, plan, start, rng.split(), warmup_sweeps, {}));
}

using Histogram = std::array<int, draws + 1>;

void expect_uniform(const Histogram& counts, int runs, std::size_t quantity) {
  const double expected = static_cast<double>(runs) / counts.size();
  double chi_squared = 0;
  double lean = 0;
  for (int rank = 0; rank <= draws; ++rank) {
    chi_squared += std::pow(counts[rank] - expected, 2) / expected;
    lean += counts[rank] * (rank - draws / 2.0);
  }
  const std::string shown = fmt::format("excess[{}] has the ranks {}", quantity + 1, fmt::join(counts, " "));
  EXPECT_LT(chi_squared, most_chi_squared) << shown;
  EXPECT_LT(std::abs(lean) / std::sqrt(runs * draws * (draws + 2) / 12.0), most_standard_errors) << shown;
}

class Calibration : public ::testing::TestWithParam<Subject> {};

TEST_P(Calibration, LeavesTheRankOfTheTruthUniform) {
  const Compiled compiled(
      runtime::read_text(GSSM_SOURCE_DIR "/tests/calibration/" + GetParam().model + ".gssm"));
  const int runs = run_count();
  std::vector<Histogram> histograms;
  for (int seed = 1; seed <= runs; ++seed) {
    const std::vector<int> ranks = ranks_of_truth(compiled, GetParam().method, seed);
    histograms.resize(ranks.size());
    for (std::size_t i = 0; i < ranks.size(); ++i) ++histograms[i].at(ranks[i]);
  }
  ASSERT_GE(histograms.size(), 3U);
  for (std::size_t i = 0; i < histograms.size(); ++i) expect_uniform(histograms[i], runs, i);
}

INSTANTIATE_TEST_SUITE_P(Kernels, Calibration, ::testing::ValuesIn(subjects()),
                         ::testing::PrintToStringParamName());

}  // namespace
}  // namespace gssm::test
