#include "gssm/diagnostics.hpp"

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <fstream>
#include <string>
#include <vector>

#include "gssm/rng.hpp"

namespace gssm {
namespace {

/// Streams do not read NaN and Inf.
double read_number(std::istream& in) {
  std::string word;
  in >> word;
  return std::stod(word);
}

std::array<double, 10> listed(const Statistics& s) {
  return {s.mean, s.mcse, s.sd, s.mad, s.q5, s.median, s.q95, s.ess_bulk, s.ess_tail, s.r_hat};
}

bool agree(double found, double expected) {
  if (std::isnan(expected)) return std::isnan(found);
  return found == expected || std::abs(found - expected) <= 1e-9 * std::abs(expected);
}

TEST(Diagnostics, AgreeWithPosterior) {
  std::ifstream in(GSSM_SOURCE_DIR "/tests/lib/diagnostics_reference.txt");
  std::string name;
  std::size_t chains = 0;
  std::size_t length = 0;
  int cases = 0;
  for (; in >> name >> chains >> length; ++cases) {
    std::vector<double> draws(chains * length);
    for (double& draw : draws) draw = read_number(in);
    const auto found = listed(Diagnostics(chains, length)(draws));
    for (std::size_t i = 0; i < found.size(); ++i)
      EXPECT_PRED2(agree, found[i], read_number(in)) << name << ' ' << i;
  }
  EXPECT_EQ(cases, 23);
}

TEST(Diagnostics, DependNeitherOnUnitsNorOnEarlierCalls) {
  Rng rng(1);
  std::vector<double> walk(2002);
  for (std::size_t i = 1; i < walk.size(); ++i) walk[i] = walk[i - 1] + rng.normal();
  std::vector<double> draws(walk.size());
  rng.fill_normal(draws);
  const Statistics fresh = Diagnostics(2, 1001)(draws);

  Diagnostics diagnose(2, 1001);
  EXPECT_GT(diagnose(walk).r_hat, 1.1);
  EXPECT_EQ(listed(diagnose(draws)), listed(fresh));
  for (double& draw : draws) draw *= 0x1p-100;
  EXPECT_EQ(diagnose(draws).ess_tail, fresh.ess_tail);
  EXPECT_EQ(diagnose(draws).mcse, fresh.mcse * 0x1p-100);
}

TEST(Diagnostics, TakeNoDrawsButNotTheWrongNumber) {
  EXPECT_TRUE(std::isnan(Diagnostics(4, 0)({}).mean));
  EXPECT_THROW(Diagnostics(4, 10)(std::vector<double>(39)), std::invalid_argument);
}

}  // namespace
}  // namespace gssm
