// The geodesic kernel, the search for a start and the test of subspaces, on models written in C++.

#include <gmock/gmock.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <limits>
#include <tuple>

#include "runtime/data/data_set.hpp"
#include "runtime/run_error.hpp"
#include "runtime/sampler/geodesic_kernel.hpp"
#include "runtime/sampler/invariance.hpp"
#include "runtime/sampler/start.hpp"
#include "tests/lib/estimate.hpp"

namespace gssm::runtime {
namespace {

using gssm::testing::estimates;
using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::ThrowsMessage;

using Function = std::function<double(const double* state)>;

double only_if(bool condition) { return condition ? 0 : -std::numeric_limits<double>::infinity(); }

struct Parameter {
  std::string name;
  Constraint constraint;
  std::vector<int> extents;
};

/// A model with one statement and one generated quantity, g. Start values may give the first parameter.
/// Entry points are plain functions, so only one may exist at a time.
class Toy {
 public:
  Toy(
      std::vector<Parameter> parameters, Function log_density,
      Function generated = [](const double*) { return 0.0; })
      : parameters_(std::move(parameters)),
        log_density_(std::move(log_density)),
        generated_(std::move(generated)) {
    current = this;
    model_.emplace(describe(), abi::EntryPoints{load, initialise, evaluate, write}, DataSet(), 1);
    evaluator_.emplace(*model_);
  }

  const Model& model() { return *model_; }
  std::vector<double> start(const DataSet* values = nullptr) {
    return find_start(*model_, *evaluator_, values, rng_);
  }
  std::vector<std::string> check(const DataSet* values = nullptr) {
    return check_subspaces(*model_, *evaluator_, values, rng_);
  }

  std::unique_ptr<Kernel> warmed_up(std::optional<double> width = {}, std::optional<int> max_steps = {},
                                    KernelKind kind = KernelKind::Geodesic) {
    constexpr int sweeps = 1000;
    const std::unique_ptr<Warmup> warmup =
        geodesic_warmup(*model_, start(), rng_.split(), sweeps, width, max_steps, kind);
    for (int i = 0; i < sweeps; ++i) warmup->sweep();
    return std::move(*warmup).finish();
  }

 private:
  [[nodiscard]] ModelDescription describe() const {
    ModelDescription description{.sites = {{{"toy.gssm:9:3"}, {"this term"}}}};
    for (const Parameter& parameter : parameters_) {
      const int rank = static_cast<int>(parameter.extents.size());
      description.variables.push_back({parameter.name,
                                       Role::Parameter,
                                       rank == 1 ? Element::Vector : Element::Matrix,
                                       std::max(rank - 2, 0),
                                       parameter.constraint,
                                       {"toy.gssm:2:3"}});
    }
    description.variables.push_back({"g", Role::GeneratedQuantity});
    return description;
  }

  static bool load(abi::Context& context) {
    int index = 0;
    for (const Parameter& parameter : current->parameters_)
      context.host->declare(index++, parameter.extents.data());
    context.host->declare(index, nullptr);
    return true;
  }

  static bool initialise(abi::Context& context, double* state) {
    context.host->read(0, state);
    return true;
  }

  static double evaluate(abi::Context& context, const double* state) {
    const double value = current->log_density_(state);
    if (context.diagnose && !std::isfinite(value)) context.host->not_finite(0, value);
    return value;
  }

  static bool write(abi::Context& context, const double* state, double* draw) {
    const std::size_t size = current->model().state_size();
    std::copy_n(state, size, draw);
    draw[size] = current->generated_(state) + context.rng->normal();
    return true;
  }

  static inline Toy* current = nullptr;
  std::vector<Parameter> parameters_;
  Function log_density_;
  Function generated_;
  std::optional<Model> model_;
  std::optional<Evaluator> evaluator_;
  Rng rng_{1};
};

std::vector<double> sample(Kernel& kernel, const Function& quantity) {
  std::vector<double> draws(30000);
  for (double& draw : draws) {
    kernel.sweep();
    draw = quantity(kernel.state().data());
  }
  return draws;
}

Function entry(int position) {
  return [position](const double* state) { return state[position]; };
}

DataSet json(std::string_view text) {
  DataSet values;
  values.add_json(text, "start.json");
  return values;
}

// S is Wishart with 5 degrees, u von Mises-Fisher, a normal about u[1], and b normal about a.
TEST(GeodesicKernel, SamplesCoupledBlocks) {
  const auto log_density = [](const double* x) {
    const double wishart = std::log(x[1] * x[4] - x[2] * x[3]) - (x[1] + x[4]) / 2;
    return wishart + 5 * x[5] - (std::pow(x[0] - x[5], 2) + std::pow(x[8] - x[0], 2)) / 2;
  };
  Toy toy({{"a", Constraint::None, {1}},
           {"S", Constraint::Spd, {2, 2}},
           {"u", Constraint::UnitVector, {3}},
           {"b", Constraint::None, {1}}},
          log_density);
  for (const std::optional<double> width : {std::optional<double>(), std::optional(1.5)}) {
    const std::unique_ptr<Kernel> kernel = toy.warmed_up(width);
    EXPECT_TRUE(estimates(sample(*kernel, entry(1)), 5));
    EXPECT_TRUE(estimates(sample(*kernel, entry(5)), 1 / std::tanh(5) - 0.2));
    EXPECT_TRUE(estimates(sample(*kernel, entry(8)), 1 / std::tanh(5) - 0.2));
    EXPECT_EQ(kernel->costs().back().name, "a, b");
    EXPECT_EQ(kernel->costs().back().moves, 91000);
  }
}

constexpr std::array baselines{KernelKind::GeodesicMetropolis, KernelKind::ProjectedMetropolis,
                               KernelKind::IndependentMetropolis};

// Under each density one column, or the normal of the plane, is a direction in space tilted along an axis.
TEST(Baselines, SampleEveryCompactManifold) {
  const double mean_cosine = 1 / std::tanh(3) - 1.0 / 3;
  const Function tilt = [](const double* x) { return 3 * x[0]; };
  const Function normal = [](const double* x) { return std::abs(x[1] * x[5] - x[2] * x[4]); };
  const std::vector<std::tuple<Parameter, Function, Function, double>> targets{
      {{"u", Constraint::UnitVector, {3}}, tilt, entry(0), mean_cosine},
      {{"X", Constraint::Stiefel, {3, 2}},
       tilt,
       [](const double* x) { return x[3] * x[3]; },
       mean_cosine / 3},
      {{"R", Constraint::Rotation, {3, 3}}, tilt, entry(0), mean_cosine},
      {{"W", Constraint::Grassmann, {3, 2}},
       [&](const double* x) { return 3 * normal(x); },
       normal,
       1 / (1 - std::exp(-3)) - 1.0 / 3}};
  for (const auto& [parameter, log_density, quantity, exact] : targets) {
    for (const KernelKind kind : baselines) {
      Toy toy({parameter}, log_density);
      EXPECT_TRUE(estimates(sample(*toy.warmed_up({}, {}, kind), quantity), exact))
          << parameter.name << static_cast<int>(kind);
      EXPECT_THAT(geodesic_kernel_warnings(toy.model(), kind), IsEmpty());
    }
  }
}

// S is Wishart with 9 degrees, so its density vanishes at the edge of the cone, and with it the projection's
// bias.
TEST(Baselines, SampleSpdMatricesAndRealsOfAnyScale) {
  Toy toy({{"S", Constraint::Spd, {2, 2}}, {"a", Constraint::None, {1}}}, [](const double* x) {
    return 3 * std::log(x[0] * x[3] - x[1] * x[2]) - (x[0] + x[3]) / 2 - std::pow(x[4] / 1e-6, 2) / 2;
  });
  for (const KernelKind kind : baselines) {
    const std::unique_ptr<Kernel> kernel = toy.warmed_up({}, {}, kind);
    EXPECT_TRUE(estimates(sample(*kernel, entry(0)), 9));
    EXPECT_TRUE(estimates(sample(*kernel, [](const double* x) { return x[4] * x[4]; }), 1e-12));
    EXPECT_EQ(geodesic_kernel_warnings(toy.model(), kind).size(),
              kind == KernelKind::ProjectedMetropolis ? 1 : 0);
  }
}

TEST(GeodesicKernel, AdaptsToAnyScale) {
  for (const double scale : {1e-8, 1.0, 1e8}) {
    Toy toy({{"x", Constraint::None, {1}}},
            [scale](const double* x) { return -std::pow(x[0] / scale, 2) / 2; });
    const std::unique_ptr<Kernel> kernel = toy.warmed_up({}, 1);
    EXPECT_TRUE(
        estimates(sample(*kernel, [scale](const double* x) { return std::pow(x[0] / scale, 2); }), 1));
    EXPECT_LT(kernel->costs()[0].evaluations, 4 * kernel->costs()[0].moves);
  }
}

TEST(GeodesicKernel, KeepsAGivenWidth) {
  Toy toy({{"x", Constraint::None, {1}}}, [](const double* x) { return -x[0] * x[0]; });
  const std::vector<double> draws = sample(*toy.warmed_up(0.01, 2), entry(0));
  EXPECT_EQ(std::ranges::adjacent_find(draws, [](double a, double b) { return std::abs(a - b) > 0.02; }),
            draws.end());
}

TEST(GeodesicKernel, TellsAnImproperPosteriorFromAHeavyTail) {
  EXPECT_THAT(
      [] {
        Toy({{"x", Constraint::None, {1}}}, [](const double*) { return 0.0; }).warmed_up();
      },
      ThrowsMessage<RunError>(HasSubstr("x[1] looks improper")));
  Toy cauchy({{"x", Constraint::None, {1}}}, [](const double* x) { return -std::log1p(x[0] * x[0]); });
  EXPECT_TRUE(
      estimates(sample(*cauchy.warmed_up(), [](const double* x) { return std::abs(x[0]) < 1; }), 0.5));
}

TEST(GeodesicKernel, WarnsOnceOfEachSquareFrame) {
  Toy toy({{"Q", Constraint::Stiefel, {3, 2, 2}},
           {"R", Constraint::Rotation, {2, 2}},
           {"X", Constraint::Stiefel, {3, 2}}},
          entry(0));
  EXPECT_THAT(geodesic_kernel_warnings(toy.model()), ElementsAre(HasSubstr("square frame Q")));
}

TEST(Start, ReachesAwkwardSupports) {
  const auto all_within = [](int count, double low, double high) -> Function {
    return [=](const double* x) {
      return only_if(std::all_of(x, x + count, [=](double v) { return v > low && v < high; }));
    };
  };
  const std::vector<std::pair<Parameter, Function>> cases{
      {{"far", Constraint::None, {1}}, all_within(1, 1e7, 1e10)},
      {{"narrow", Constraint::None, {30}}, all_within(30, -1e-3, 1e-3)},
      {{"negative", Constraint::None, {50}}, all_within(50, -1e3, -50)},
      {{"mixed", Constraint::None, {2}},
       [](const double* x) { return only_if(x[0] > 1e3 && std::abs(x[1]) < 1); }},
      {{"orthant", Constraint::UnitVector, {30}}, all_within(30, 0, 1)},
      {{"large", Constraint::Spd, {3, 3}}, all_within(1, 1e6, 1e8)},
      {{"small", Constraint::Spd, {3, 3}}, all_within(1, 0, 1e-6)}};
  for (const auto& [parameter, log_density] : cases) {
    EXPECT_EQ(log_density(Toy({parameter}, log_density).start().data()), 0) << parameter.name;
  }
}

TEST(Start, KeepsStartValuesAndNamesWhatFails) {
  Toy toy({{"a", Constraint::None, {1}}, {"b", Constraint::None, {1}}},
          [](const double* x) { return only_if(x[0] > 0 && x[1] > x[0]); });
  const DataSet good = json(R"({"a": [70]})");
  EXPECT_THAT(toy.start(&good), ElementsAre(70, ::testing::Gt(70)));
  const DataSet outside = json(R"({"a": [-1]})");
  EXPECT_THAT([&] { toy.start(&outside); },
              ThrowsMessage<RunError>(AllOf(HasSubstr("toy.gssm:9:3"), HasSubstr("other start values"))));
  const DataSet misshapen = json(R"({"a": [1, 2]})");
  EXPECT_THAT([&] { toy.start(&misshapen); }, ThrowsMessage<RunError>(HasSubstr("start.json")));

  Toy fixed({{"a", Constraint::None, {1}}}, [](const double* x) { return only_if(x[0] > 0); });
  EXPECT_THAT([&] { fixed.start(&outside); },
              ThrowsMessage<RunError>(HasSubstr("not finite at the start values")));
}

double leverage(const double* x) { return x[0] * x[0] + x[3] * x[3]; }

TEST(Subspaces, AcceptFunctionsOfTheProjectorAtAnyScale) {
  const auto cancelling = [](const double* x) {
    return 1e12 * (leverage(x) + leverage(x + 1) + leverage(x + 2) - 2);
  };
  for (const Function& log_density : {Function(leverage), Function(cancelling)}) {
    EXPECT_THAT(Toy({{"W", Constraint::Grassmann, {3, 2}}}, log_density, log_density).check(), IsEmpty());
  }
}

TEST(Subspaces, RefuseADensityOfTheBasis) {
  const std::vector<std::pair<std::vector<int>, Function>> cases{
      {{3, 2}, [](const double* x) { return x[0] * x[0]; }},
      {{3, 2}, [](const double* x) { return x[0] * x[4] - x[1] * x[3]; }},  // Only a reflection changes it.
      {{3, 2}, [](const double* x) { return 1e-6 * x[0]; }},
      {{3, 2}, [](const double* x) { return x[0] - 1e9; }},
      {{3, 1}, [](const double* x) { return only_if(x[0] > 0); }},
      {{4, 2, 1}, [](const double* x) { return x[2] * x[6]; }}};
  for (const auto& example : cases) {
    EXPECT_THAT(
        [&] {
          Toy({{"W", Constraint::Grassmann, example.first}}, example.second).check();
        },
        ThrowsMessage<RunError>(AllOf(HasSubstr("basis of 'W'"), HasSubstr("stiefel"))));
  }
}

TEST(Subspaces, LookBeyondSpecialStartValues) {
  Toy toy({{"a", Constraint::None, {1}}, {"W", Constraint::Grassmann, {3, 1}}},
          [](const double* x) { return x[0] * x[1]; });
  const DataSet zero = json(R"({"a": [0]})");
  EXPECT_THROW(toy.check(&zero), RunError);
}

TEST(Subspaces, WarnOfAGeneratedQuantityOfTheBasis) {
  EXPECT_THAT(Toy({{"W", Constraint::Grassmann, {3, 2}}}, leverage, entry(0)).check(),
              ElementsAre(HasSubstr("quantity g changes with the basis of the subspace W")));
}

}  // namespace
}  // namespace gssm::runtime
