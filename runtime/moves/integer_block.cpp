// One integer parameter: drawn from its conditional if it has few values, and by a slice move if it has many.

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "runtime/moves/mover.hpp"

namespace gssm::runtime {
namespace {

/// The integer, blurred uniformly over its unit interval, is a real with a staircase density.
struct Staircase {
  double seek(double angle) {
    value = start + std::floor(blur + angle);
    return 0;
  }
  [[nodiscard]] double log_weight() const {
    return range.lower <= value && value <= range.upper ? 0 : -std::numeric_limits<double>::infinity();
  }
  /// The plan takes the bounds for granted, so it never sees a value beyond them.
  void place() const { point[range.input] = std::clamp<double>(value, range.lower, range.upper); }
  void accept() const { place(); }

  const terms::Integer& range;
  double* point;
  double blur;
  double start = point[range.input];
  double value = start;
};

class IntegerBlock final : public Block {
 public:
  IntegerBlock(const IntegerPlan& plan, const BlockSetup& setup) : plan_(plan), mover_(setup) {}

  void visit(Visit& visit) override {
    mover_.begin(visit);
    Residual residual(plan_.residual, visit);
    if (plan_.enumerates()) {
      enumerate(visit.point[plan_.range.input], residual);
    } else {
      Staircase staircase{plan_.range, visit.point, mover_.rng().uniform()};
      mover_.move(staircase, width_, residual);
      // It can run into the limit of an int only if nothing else holds it.
      constexpr double near_limit = 1e9;
      const bool is_open = staircase.value > 0 ? plan_.range.upper == std::numeric_limits<int>::max()
                                               : plan_.range.lower == std::numeric_limits<int>::min();
      if (is_open && std::abs(staircase.value) > near_limit) visit.unbounded = plan_.range.input;
    }
    residual.finish();
  }

  [[nodiscard]] MoveCounts counts() const override { return mover_.counts(); }
  void archive(Archive& archive) override { archive(mover_, width_); }

 private:
  void enumerate(double& value, Residual& residual) {
    const int count = plan_.range.upper - plan_.range.lower + 1;
    const double start = value;
    std::array<double, IntegerPlan::max_enumerated> weights{};
    for (int i = 0; i < count; ++i) {
      const double candidate = plan_.range.lower + i;
      if (candidate != start) weights[i] = mover_.probe([&] { value = candidate; }, residual);
      value = start;
    }
    const double highest = *std::max_element(weights.begin(), weights.begin() + count);
    double total = 0;
    for (int i = 0; i < count; ++i) weights[i] = total += std::exp(weights[i] - highest);
    const double drawn = total * mover_.rng().uniform();
    int chosen = 0;
    while (chosen + 1 < count && weights[chosen] <= drawn) ++chosen;
    if (std::isfinite(total)) value = plan_.range.lower + chosen;
    residual.reject();
  }

  const IntegerPlan& plan_;
  Mover mover_;
  Width width_ = Width::on_line();
};

}  // namespace

std::unique_ptr<Block> make_block(const IntegerPlan& plan, const BlockSetup& setup) {
  return std::make_unique<IntegerBlock>(plan, setup);
}

}  // namespace gssm::runtime
