#include "runtime/sampler/improper.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "gssm/rng.hpp"
#include "runtime/model/message.hpp"
#include "runtime/moves/improper_size.hpp"
#include "runtime/run_error.hpp"

namespace gssm::runtime {
namespace {

bool is_improper(double value) { return !(std::abs(value) <= improper_size); }

}  // namespace

void ImproperWatch::fail(const SizedVariable& variable, const std::string& entry) const {
  throw RunError(
      error_at(variable.place, "the posterior of " + entry +
                                   " looks improper: it grew without bound during warm-up. Give it a "
                                   "proper prior"));
}

void ImproperWatch::check_constrained(std::span<const double> state) const {
  std::vector<double> draw(model_.draw_size());
  Rng rng(0);
  Evaluator(model_).write(state, rng, draw);
  for (const SizedVariable& variable : model_.outputs()) {
    // Only what is sampled counts: `missing` data also has entries that are given, or unread and so NaN.
    for (std::size_t coordinate = 0; coordinate < variable.state_size;
         coordinate += variable.unit_coordinates()) {
      const std::size_t first = variable.unit_at(coordinate);
      for (std::size_t i = first; i < first + variable.unit_size(); ++i) {
        if (is_improper(draw[variable.offset + i])) fail(variable, variable.entry_name(i));
      }
    }
  }
}

void ImproperWatch::check(std::span<const double> state, std::optional<std::size_t> unbounded,
                          bool is_thorough) const {
  const auto size_of = [](double x) { return std::isnan(x) ? HUGE_VAL : std::abs(x); };
  const auto largest = std::ranges::max_element(state, {}, size_of);
  if (!unbounded && largest != state.end() && is_improper(*largest)) unbounded = largest - state.begin();
  if (unbounded) fail(model_.variable_at(*unbounded), model_.entry_name(*unbounded));
  if (is_thorough && std::ranges::any_of(state, [](double x) { return x > std::log(improper_size); })) {
    check_constrained(state);
  }
}

}  // namespace gssm::runtime
