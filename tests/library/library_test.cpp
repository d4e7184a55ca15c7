// Runs the standard library from source text to compiled code, against the tables of this folder.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "compiler/compile.hpp"
#include "gssm/rng.hpp"
#include "runtime/data/data_set.hpp"
#include "runtime/model/model.hpp"
#include "runtime/run_error.hpp"
#include "runtime/toolchain/cache.hpp"
#include "tests/library/tables.hpp"

namespace gssm::testing_library {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

const std::vector<double> state{1};

class CompiledModel {
 public:
  explicit CompiledModel(const std::string& text)
      : translation_(compiler::Compilation({"table.gssm", text}).translate({})),
        code_(runtime::load_or_compile({translation_.cpp, compiler::model_header()},
                                       runtime::CxxCompiler::find(), runtime::default_cache_folder(),
                                       [] {})) {}

  [[nodiscard]] runtime::Model load(std::size_t which = 0) const {
    runtime::DataSet data;
    data.add_json("{\"which\": " + std::to_string(which) + "}", "data.json");
    return {translation_.description, code_.entry_points(), data, 1};
  }

 private:
  compiler::Translation translation_;
  runtime::SharedObject code_;
};

testing::AssertionResult is_close(double found, double expected) {
  const bool agree = std::isfinite(expected)
                         ? std::abs(found - expected) <= (expected == 0 ? 1e-14 : 1e-12 * std::abs(expected))
                         : found == expected || (std::isnan(found) && std::isnan(expected));
  if (agree) return testing::AssertionSuccess();
  return testing::AssertionFailure() << "found " << found << ", expected " << expected;
}

/// Whether the mean of the sample is within 4.5 standard errors of `expected`, or rounding.
testing::AssertionResult has_mean(const std::vector<double>& sample, double expected) {
  const auto n = static_cast<double>(sample.size());
  double gap = 0;
  for (const double x : sample) gap += (x - expected) / n;
  double variance = 0;
  for (const double x : sample) variance += (x - expected - gap) * (x - expected - gap) / n;
  const double error = std::sqrt(variance / n);
  if (std::abs(gap) <= 4.5 * error + 1e-14 * std::abs(expected)) return testing::AssertionSuccess();
  return testing::AssertionFailure() << "the mean is " << expected + gap << " +- " << error << ", not "
                                     << expected;
}

/// Whether the share of the sample at or below `point` is within 4.5 standard errors of `expected`.
testing::AssertionResult has_share_below(const std::vector<double>& sample, double point, double expected) {
  const auto n = static_cast<double>(sample.size());
  const double share =
      static_cast<double>(std::ranges::count_if(sample, [&](double x) { return x <= point; })) / n;
  if (std::abs(share - expected) <= 4.5 * std::sqrt(expected * (1 - expected) / n))
    return testing::AssertionSuccess();
  return testing::AssertionFailure() << "the share at or below " << point << " is " << share << ", not "
                                     << expected;
}

using Values = testing::TestWithParam<Section>;
using Draws = Values;
using Failures = Values;
using Unnormalised = Values;

TEST_P(Values, MatchTheReference) {
  const CompiledModel compiled(values_model(GetParam()));
  const runtime::Model model = compiled.load();
  Rng rng(1);
  std::vector<double> draw(model.draw_size());
  ASSERT_EQ(runtime::Evaluator(model).write(state, rng, draw), "");
  std::size_t position = state.size();
  for (const Row& row : GetParam().rows) {
    for (const double expected : numbers_in(row.at(2)))
      EXPECT_TRUE(is_close(draw.at(position++), expected)) << row[1];
  }
  EXPECT_EQ(position, draw.size());
}

TEST_P(Draws, FollowTheirLaws) {
  const std::vector<Row>& rows = GetParam().rows;
  const CompiledModel compiled(draws_model(GetParam()));
  const runtime::Model model = compiled.load();
  runtime::Evaluator evaluator(model);
  Rng rng(1);
  std::vector<double> draw(model.draw_size());
  std::vector<std::vector<double>> samples(rows.size());
  for (int n = 0; n < 40000; ++n) {
    ASSERT_EQ(evaluator.write(state, rng, draw), "");
    for (std::size_t i = 0; i < rows.size(); ++i) samples[i].push_back(draw[state.size() + i]);
  }
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const std::vector<double> expected = numbers_in(rows[i].at(2));
    if (rows[i][1] == "mean") {
      EXPECT_TRUE(has_mean(samples[i], expected.at(0))) << rows[i][0];
      continue;
    }
    const std::vector<double> points = numbers_in(rows[i][1]);
    for (std::size_t k = 0; k < points.size(); ++k)
      EXPECT_TRUE(has_share_below(samples[i], points[k], expected.at(k))) << rows[i][0];
  }
}

TEST_P(Failures, NameTheirCause) {
  const CompiledModel compiled(failures_model(GetParam()));
  for (std::size_t which = 0; which < GetParam().rows.size(); ++which) {
    const Row& row = GetParam().rows[which];
    const runtime::Model model = compiled.load(which);
    Rng rng(1);
    std::vector<double> draw(model.draw_size());
    std::string outcome = "reject";
    std::string message;
    try {
      message = runtime::Evaluator(model).write(state, rng, draw);
    } catch (const runtime::RunError& error) {
      outcome = "fault";
      message = error.what();
    }
    EXPECT_EQ(outcome, row.at(0)) << row[1];
    EXPECT_THAT(message, HasSubstr(row.at(2))) << row[1];
  }
}

TEST_P(Unnormalised, MatchTheReferenceUnderTilde) {
  const CompiledModel compiled(unnormalised_model(GetParam()));
  for (std::size_t which = 0; which < GetParam().rows.size(); ++which) {
    const Row& row = GetParam().rows[which];
    const runtime::Model model = compiled.load(which);
    EXPECT_TRUE(is_close(runtime::Evaluator(model).log_density(state), std::stod(row.at(3)))) << row[1];
  }
}

const auto by_name = testing::PrintToStringParamName();
INSTANTIATE_TEST_SUITE_P(Scalars, Values, testing::ValuesIn(read_table("scalars.txt")), by_name);
INSTANTIATE_TEST_SUITE_P(Containers, Values, testing::ValuesIn(read_table("containers.txt")), by_name);
INSTANTIATE_TEST_SUITE_P(Matrices, Values, testing::ValuesIn(read_table("matrices.txt")), by_name);
INSTANTIATE_TEST_SUITE_P(Transforms, Values, testing::ValuesIn(read_table("transforms.txt")), by_name);
INSTANTIATE_TEST_SUITE_P(Densities, Values, testing::ValuesIn(read_table("densities.txt")), by_name);
INSTANTIATE_TEST_SUITE_P(Tails, Values, testing::ValuesIn(read_table("tails.txt")), by_name);
INSTANTIATE_TEST_SUITE_P(Library, Draws, testing::ValuesIn(read_table("draws.txt")), by_name);
INSTANTIATE_TEST_SUITE_P(Library, Failures, testing::ValuesIn(read_table("failures.txt")), by_name);
INSTANTIATE_TEST_SUITE_P(Library, Unnormalised, testing::ValuesIn(read_table("unnormalised.txt")), by_name);

}  // namespace
}  // namespace gssm::testing_library
