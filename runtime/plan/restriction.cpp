#include "runtime/plan/restriction.hpp"

#include <array>
#include <cmath>
#include <limits>

#include "gssm/loops.hpp"
#include "gssm/primitive/exponential.hpp"

namespace gssm::runtime {
namespace {

using terms::Kind;

/// No primitive of the library takes more.
constexpr std::size_t max_operands = 8;

GSSM_HOT_LOOP void apply_operator(Kind kind, int count, double* out, const double* const* operands) {
  const double* a = operands[0];
  const double* b = operands[1];
  const double* c = operands[2];
  const auto fill = [&](const auto& value) {
#pragma omp simd
    for (int i = 0; i < count; ++i) out[i] = value(i);
  };
  switch (kind) {
    case Kind::Reciprocal: return fill([&](int i) { return 1 / a[i]; });
    case Kind::Product: return fill([&](int i) { return a[i] * b[i]; });
    case Kind::Less: return fill([&](int i) { return a[i] < b[i] ? 1.0 : 0.0; });
    case Kind::LessEqual: return fill([&](int i) { return a[i] <= b[i] ? 1.0 : 0.0; });
    case Kind::Equal: return fill([&](int i) { return a[i] == b[i] ? 1.0 : 0.0; });
    case Kind::NotEqual: return fill([&](int i) { return a[i] != b[i] ? 1.0 : 0.0; });
    default:
      return fill([&](int i) {
        const double if_true = b[i];
        const double if_false = c[i];
        return a[i] != 0 ? if_true : if_false;
      });
  }
}

void run(const Restriction::CallStage& stage, double* scratch) {
  std::array<const double*, max_operands> operands{};
  for (std::size_t i = 0; i < stage.operands.size(); ++i) {
    double* place = scratch + stage.operands[i].first;
    operands.at(i) = place;
    for (const Restriction::Slot slot : stage.operands[i].gather) *place++ = scratch[slot];
  }
  double* results = scratch + stage.first;
  if (stage.kind == Kind::Primitive) return stage.code.each(stage.result.rows, results, operands.data());
  if (stage.kind != Kind::Routine)
    return apply_operator(stage.kind, stage.result.rows, results, operands.data());

  std::array<abi::Operand, max_operands> views;
  for (std::size_t i = 0; i < stage.shapes.size(); ++i)
    views[i] = {operands[i], stage.shapes[i].rows, stage.shapes[i].cols};
  stage.code.routine(results, stage.result.rows, stage.result.cols, views.data());
}

}  // namespace

GSSM_HOT_LOOP void sum_log1p_exp(int count, double* results, const double* const* arguments) {
  constexpr int lanes = 8;
  // Each factor lies in [1, 2], so this many cannot overflow.
  constexpr int max_factors = 1000;
  double total = 0;
  for (int first = 0; first < count; first += max_factors) {
    const double* x = arguments[0] + first;
    const int length = std::min(max_factors, count - first);
    // By lane: the sum of max(x, 0), and the product of 1 + exp(-|x|) as a fraction.
    std::array<double, lanes> sums{};
    std::array<double, lanes> above{1, 1, 1, 1, 1, 1, 1, 1};
    std::array<double, lanes> below = above;
    const auto add = [&](const double* values) {
#pragma omp simd
      for (int lane = 0; lane < lanes; ++lane) {
        const primitive::detail::Fraction decay = primitive::detail::decay(values[lane]);
        sums[lane] += values[lane] > 0 ? values[lane] : 0;
        above[lane] *= decay.numerator + decay.denominator;
        below[lane] *= decay.denominator;
      }
    };
    constexpr double negligible = -100;
    const int whole = length / lanes * lanes;
    std::array<double, lanes> rest{};
    for (int lane = 0; lane < lanes; ++lane)
      rest[lane] = whole + lane < length ? x[whole + lane] : negligible;
    for (int i = 0; i <= whole; i += lanes) add(i < whole ? x + i : rest.data());
    double product = 1;
    for (int lane = 0; lane < lanes; ++lane) {
      total += sums[lane];
      product *= above[lane] / below[lane];
    }
    total += std::log(product);
  }
  results[0] = total;
}

double Restriction::evaluate(const double* nodes, double* scratch) const {
  for (std::size_t i = 0; i < inputs.size(); ++i) scratch[i] = nodes[inputs[i]];
  return evaluate_from(0, scratch);
}

double Restriction::evaluate_from(std::size_t first_stage, double* scratch) const {
  for (std::size_t i = first_stage; i < stages.size(); ++i) {
    if (const auto* stage = std::get_if<SumStage>(&stages[i])) {
      stage->sums.evaluate(scratch, scratch + stage->first);
    } else {
      run(*std::get_if<CallStage>(&stages[i]), scratch);
    }
  }
  bool holds = std::isfinite(scratch[total]);
  for (const Bounds& bounds : conditions) {
    holds &= bounds.lowest <= scratch[bounds.slot] && scratch[bounds.slot] <= bounds.highest;
  }
  return holds ? scratch[total] : -std::numeric_limits<double>::infinity();
}

double Restriction::magnitude(const double* scratch) const {
  for (const Stage& stage : stages) {
    const auto* sum = std::get_if<SumStage>(&stage);
    if (sum != nullptr && sum->first <= total && total < sum->first + std::ssize(sum->sums))
      return sum->sums.magnitude(scratch, total - sum->first);
  }
  return 0;
}

void Restriction::prefetch() const {
  coefficients.prefetch();
  __builtin_prefetch(inputs.data());
  for (const Stage& stage : stages) {
    if (const auto* sum = std::get_if<SumStage>(&stage)) sum->sums.prefetch();
    if (const auto* call = std::get_if<CallStage>(&stage)) __builtin_prefetch(call->operands.data());
  }
}

void Restriction::publish(const double* scratch, double* nodes) const {
  for (const Computed& output : outputs) nodes[output.node] = scratch[output.slot];
}

}  // namespace gssm::runtime
