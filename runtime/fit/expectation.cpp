#include "runtime/fit/expectation.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "runtime/fit/chart.hpp"
#include "runtime/fit/maximiser.hpp"
#include "runtime/fit/separation.hpp"
#include "runtime/run/workers.hpp"

namespace gssm::runtime {
namespace {

using terms::NodeId;

/// The draws that the overall mean keeps fill about this many numbers.
constexpr std::size_t draw_budget = 1 << 24;
constexpr std::size_t fewest_draws = 16;
constexpr std::size_t most_draws = 512;

/// What is kept of some draws.
struct Mean {
  std::vector<double> statistics;
  std::vector<std::vector<double>> draws;

  void blend(const std::vector<double>& observed, double step) {
    if (step == 1) statistics = observed;
    for (std::size_t i = 0; i < observed.size(); ++i) {
      // Infinite constants must stay as they are.
      if (statistics[i] != observed[i]) statistics[i] += step * (observed[i] - statistics[i]);
    }
  }
};

std::vector<double> prepared(const Restriction& restriction, std::span<const double> nodes) {
  std::vector<double> scratch(restriction.scratch_size);
  restriction.prepare(nodes.data(), scratch.data());
  return scratch;
}

}  // namespace

/// The terms of an independent set of estimated inputs: from the graph, or else the whole compiled density.
class Expectation::Terms {
 public:
  explicit Terms(const SeparatedTerms& terms) : separated_(&terms), inputs_(terms.inputs) {}
  Terms(const Model& model, std::vector<NodeId> inputs)
      : inputs_(std::move(inputs)), evaluator_(model), state_size_(model.state_size()) {}

  [[nodiscard]] const std::vector<NodeId>& inputs() const { return inputs_; }
  /// Zero if no draws are needed.
  [[nodiscard]] std::size_t draw_size() const {
    if (separated_ == nullptr) return state_size_;
    return separated_->entangled ? separated_->entangled->scratch_size : 0;
  }

  [[nodiscard]] std::vector<double> statistics(std::span<const double> nodes) const {
    return separated_ != nullptr ? prepared(separated_->averaged, nodes) : std::vector<double>{};
  }
  [[nodiscard]] std::vector<double> draw(std::span<const double> nodes) const {
    if (separated_ != nullptr && separated_->entangled) return prepared(*separated_->entangled, nodes);
    return {nodes.begin(), nodes.begin() + static_cast<std::ptrdiff_t>(state_size_)};
  }

  double evaluate(std::span<const double> inputs, Mean& mean) {
    double total = 0;
    for (std::vector<double>& draw : mean.draws) total += evaluate_draw(inputs, draw);
    if (!mean.draws.empty()) total /= static_cast<double>(mean.draws.size());
    if (separated_ != nullptr) total += separated_->averaged.evaluate(inputs.data(), mean.statistics.data());
    return total;
  }

 private:
  double evaluate_draw(std::span<const double> inputs, std::vector<double>& draw) {
    if (!evaluator_) return separated_->entangled.value().evaluate(inputs.data(), draw.data());
    for (const NodeId input : inputs_) {
      if (input < std::ssize(draw)) draw[input] = inputs[input];
    }
    return evaluator_->log_density(draw);
  }

  const SeparatedTerms* separated_ = nullptr;
  std::vector<NodeId> inputs_;
  std::optional<Evaluator> evaluator_;
  std::size_t state_size_ = 0;
};

/// One maximisation. It reads and writes only its own inputs, so several may run at once.
class Expectation::Problem {
 public:
  Problem(Terms terms, const terms::Inputs& all)
      : terms_(std::move(terms)),
        chart_(all, terms_.inputs()),
        maximiser_(chart_.size(), chart_.directions()) {}

  [[nodiscard]] std::size_t draw_size() const { return terms_.draw_size(); }

  void observe(std::span<const double> nodes, double step) {
    latest_ = terms_.statistics(nodes);
    running_.blend(latest_, step);
    if (step == 1) running_.draws.clear();
    if (draw_size() > 0) running_.draws.push_back(terms_.draw(nodes));
  }

  void tally(int count, bool keeps_draw) {
    overall_.blend(latest_, 1.0 / count);
    if (count == 1) overall_.draws.clear();
    if (keeps_draw && draw_size() > 0) overall_.draws.push_back(running_.draws.back());
  }

  void improve(std::span<double> inputs) {
    constexpr int max_steps = 8;
    constexpr double share_left = 0.05;
    climb(inputs, running_, max_steps, share_left);
    running_.draws.clear();
  }

  void find_scales(std::span<double> scales) const {
    for (std::size_t i = 0; i < chart_.euclidean().size(); ++i)
      scales[chart_.euclidean()[i]] = 1 / std::sqrt(maximiser_.curvature(i));
  }

  std::optional<Doubt> maximise(std::span<double> inputs) {
    // A chart suits only the neighbourhood of its centre.
    constexpr int steps_per_chart = 100;
    constexpr int max_charts = 50;
    // Only an edge that moves with the draws can leave the estimates outside the support of some.
    if (!std::isfinite(terms_.evaluate(inputs, overall_)))
      return {{Doubt::Kind::AtEdge, terms_.inputs().front()}};
    maximiser_.forget();
    auto ending = Maximiser::Ending::OutOfSteps;
    for (int i = 0; i < max_charts && ending == Maximiser::Ending::OutOfSteps; ++i)
      ending = climb(inputs, overall_, steps_per_chart, 0);
    if (const auto coordinate = maximiser_.at_edge())
      return {{Doubt::Kind::AtEdge, chart_.input_of(*coordinate)}};
    if (ending != Maximiser::Ending::Converged) return {{Doubt::Kind::NotReached, terms_.inputs().front()}};

    std::vector<double> x = chart_.centre(inputs);
    const std::optional<std::size_t> coordinate = maximiser_.undetermined(function(inputs, overall_), x);
    chart_.place(x, inputs);
    if (coordinate) return {{Doubt::Kind::Undetermined, chart_.input_of(*coordinate)}};
    return std::nullopt;
  }

  double keep_better(std::span<double> inputs, std::span<const double> rival) {
    const double lead = terms_.evaluate(rival, overall_) - terms_.evaluate(inputs, overall_);
    for (const NodeId input : terms_.inputs()) inputs[input] = lead > 0 ? rival[input] : inputs[input];
    return std::abs(lead);
  }

 private:
  Maximiser::Function function(std::span<double> inputs, Mean& mean) {
    return [this, inputs, &mean](std::span<const double> x) {
      return chart_.place(x, inputs) ? terms_.evaluate(inputs, mean)
                                     : -std::numeric_limits<double>::infinity();
    };
  }

  Maximiser::Ending climb(std::span<double> inputs, Mean& mean, int max_steps, double share_left) {
    std::vector<double> x = chart_.centre(inputs);
    const Maximiser::Ending ending = maximiser_.climb(function(inputs, mean), x, max_steps, share_left);
    chart_.place(x, inputs);
    return ending;
  }

  Terms terms_;
  Chart chart_;
  Maximiser maximiser_;
  std::vector<double> latest_;  // The last draw's statistics.
  Mean running_;
  Mean overall_;
};

Expectation::Expectation(const Model& model, std::optional<terms::Graph> graph, const Estimands& estimands,
                         int threads)
    : estimands_(estimands), threads_(threads), nodes_(estimands.inputs.count) {
  if (graph) {
    separation_ = std::make_unique<const Separation>(separate(*std::move(graph), estimands.is_estimated));
    nodes_.resize(separation_->node_count);
    scratch_.resize(separation_->nodes.scratch_size);
    for (const SeparatedTerms& part : separation_->parts)
      problems_.emplace_back(Terms(part), estimands.inputs);
  } else {
    std::vector<NodeId> inputs;
    for (NodeId input = 0; input < estimands.inputs.count; ++input) {
      if (estimands.is_estimated[input]) inputs.push_back(input);
    }
    if (!inputs.empty()) problems_.emplace_back(Terms(model, std::move(inputs)), estimands.inputs);
  }
  std::size_t draw_size = 0;
  for (const Problem& problem : problems_) draw_size += problem.draw_size();
  if (draw_size > 0)
    max_draws_ = static_cast<int>(std::clamp(draw_budget / draw_size, fewest_draws, most_draws));
}

Expectation::~Expectation() = default;

void Expectation::observe(std::span<const double> inputs, double step) {
  for (std::size_t input = 0; input < inputs.size(); ++input) {
    if (step == 1 || !estimands_.is_estimated[input]) nodes_[input] = inputs[input];
  }
  if (separation_) {
    const Restriction& all = separation_->nodes;
    all.prepare(nodes_.data(), scratch_.data());
    all.evaluate(nodes_.data(), scratch_.data());
    all.publish(scratch_.data(), nodes_.data());
  }
  for (Problem& problem : problems_) problem.observe(nodes_, step);
  pending_steps_ += step;
  if (step == 1) tallied_ = 0;
}

void Expectation::tally(bool keeps_draw) {
  ++tallied_;
  for (Problem& problem : problems_) problem.tally(tallied_, keeps_draw);
}

void Expectation::improve(std::span<double> inputs) {
  const bool has_enough_draws = pending_steps_ >= 1;
  if (has_enough_draws) pending_steps_ = 0;
  // These steps are too short to repay starting threads.
  for (Problem& problem : problems_) {
    if (has_enough_draws || problem.draw_size() == 0) problem.improve(inputs);
  }
}

std::vector<double> Expectation::scales() const {
  std::vector<double> result(estimands_.inputs.count);
  for (const Problem& problem : problems_) problem.find_scales(result);
  return result;
}

std::vector<Doubt> Expectation::maximise(std::span<double> inputs) {
  std::vector<std::optional<Doubt>> found(problems_.size());
  run_jobs(static_cast<int>(problems_.size()), threads_,
           [&](int index, const std::stop_token&) { found[index] = problems_[index].maximise(inputs); });
  std::vector<Doubt> doubts;
  for (const std::optional<Doubt>& doubt : found) {
    if (doubt) doubts.push_back(*doubt);
  }
  return doubts;
}

double Expectation::keep_better(std::span<double> inputs, std::span<const double> rival) {
  double largest = 0;
  for (Problem& problem : problems_) largest = std::max(largest, problem.keep_better(inputs, rival));
  return largest;
}

}  // namespace gssm::runtime
