#include "runtime/sampler/sweeper.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

namespace gssm::runtime {
namespace {

constexpr int max_sweeps_per_refresh = 32;
/// A stage cheaper than this takes longer to hand out than to do.
constexpr double min_shared_cost = 10'000;

template <class Member>
auto take_first(std::vector<Visit>& visits, Member member) {
  auto found = std::exchange(visits.front().*member, std::nullopt);
  for (Visit& visit : visits) {
    if (auto other = std::exchange(visit.*member, std::nullopt); !found) found = std::move(other);
  }
  return found;
}

}  // namespace

struct Sweeper::Centred {
  Centred(const Model& model, const std::shared_ptr<const Plan>& plan, std::span<const double> start,
          const SweepSettings& settings, Rng& rng)
      : sweeper(model, plan, start, settings, rng),
        there(plan->substitutions->centre),
        back(plan->substitutions->uncentre) {}

  Sweeper sweeper;
  Image there;
  Image back;
  bool has_point = false;  // Whether the last sweep went there.
};

Sweeper::~Sweeper() = default;

Sweeper::Sweeper(const Model& model, std::shared_ptr<const Plan> plan, std::span<const double> start,
                 const SweepSettings& settings, Rng& rng)
    : plan_(std::move(plan)), point_(plan_->node_count), times_(plan_->blocks.size()) {
  std::ranges::copy(start, point_.begin());
  SliceSettings slice = settings.slice;
  slice.stays_near = plan_->stays_near;
  for (const BlockPlan& block : plan_->blocks) {
    const BlockSetup setup{block.name, point_, slice, rng.split()};
    blocks_.push_back(make_occasional(
        std::visit([&](const auto& moves) { return make_block(moves, setup); }, block.moves), block.period));
  }
  // Verifying reads the whole state, which no other thread may then be changing.
  arrange_stages(settings.verify ? 1 : settings.threads);
  for (int member = 0; member < threads(); ++member) {
    visits_.push_back({point_.data(), start.size(), std::vector<double>(plan_->scratch_size),
                       Evaluator(model), nullptr, settings.verify});
    if (plan_->substitutions) visits_.back().uncentred.emplace(plan_->substitutions->uncentre);
  }
  if (plan_->centred) centred_ = std::make_unique<Centred>(model, plan_->centred, start, settings, rng);
  log_density();
}

void Sweeper::arrange_stages(int threads) {
  const std::vector<BlockPlan>& blocks = plan_->blocks;
  std::size_t widest = 1;
  for (std::size_t first = 0, last = 0; first < blocks.size(); first = last) {
    double cost = blocks[last++].cost;
    while (last < blocks.size() && blocks[last].joins_previous) cost += blocks[last++].cost;
    const bool is_shared = threads > 1 && last - first > 1 && cost >= min_shared_cost;
    stages_.push_back({first, last, is_shared});
    if (is_shared) widest = std::max(widest, last - first);
  }
  if (widest > 1) crew_.emplace(static_cast<int>(std::min<std::size_t>(threads, widest)));
}

void Sweeper::visit_blocks() {
  for (const Stage& stage : stages_) {
    const std::size_t count = stage.last - stage.first;
    const std::size_t shares = stage.is_shared ? visits_.size() : 1;
    // Each member keeps to the same blocks, which then stay in its cache.
    const auto take_share = [&](int member) {
      for (std::size_t i = count * member / shares; i < count * (member + 1) / shares; ++i) {
        const std::size_t block = stage.first + i;
        if (is_holding_ && plan_->blocks[block].moves_held) continue;
        times_.run(block, [&] { blocks_[block]->visit(visits_[member]); });
      }
    };
    stage.is_shared ? crew_->run(take_share) : take_share(0);
  }
}

void Sweeper::sweep(const Tuning* tuning) {
  for (Visit& visit : visits_) visit.tuning = tuning;
  times_.sweep([this] { visit_blocks(); });
  log_density_.reset();
  if (centred_) sweep_centred(tuning);
  if (++sweeps_since_refresh_ >= (tuning != nullptr ? 1 : max_sweeps_per_refresh)) log_density();
}

void Sweeper::hold(std::span<const double> inputs) {
  is_holding_ = true;
  for (std::size_t input = 0; input < plan_->is_held.size(); ++input) {
    if (plan_->is_held[input]) point_[input] = inputs[input];
  }
  log_density_.reset();
  log_density();
}

/// Not from a point that rounding would keep it from coming back to.
bool Sweeper::enter_centred() {
  auto& [sweeper, there, back, has_point] = *centred_;
  const auto is_close = [](double a, double b) { return std::abs(a - b) <= 1e-6; };
  if (!std::isfinite(there.take(point_.data())) || !std::isfinite(back.take(there.inputs().data())) ||
      !std::ranges::equal(back.inputs(), inputs(), is_close)) {
    return false;
  }
  std::ranges::copy(there.inputs(), sweeper.point_.begin());
  sweeper.log_density_.reset();
  return std::isfinite(sweeper.log_density());
}

void Sweeper::sweep_centred(const Tuning* tuning) {
  centred_->has_point = enter_centred();
  if (!centred_->has_point) return;
  centred_->sweeper.sweep(tuning);
  if (!std::isfinite(centred_->back.take(centred_->sweeper.point_.data()))) return;
  std::ranges::copy(centred_->back.inputs(), point_.begin());
  if (plan_->refresh) log_density();
}

double Sweeper::log_density() {
  if (log_density_) return *log_density_;
  sweeps_since_refresh_ = 0;
  Visit& visit = visits_.front();
  if (!plan_->refresh) return *(log_density_ = visit.whole_log_density());
  plan_->refresh->prepare(point_.data(), visit.scratch.data());
  log_density_ = plan_->refresh->evaluate(point_.data(), visit.scratch.data());
  plan_->refresh->publish(visit.scratch.data(), point_.data());
  return *log_density_;
}

void Sweeper::compare_with_whole(double tolerance) {
  if (centred_ && centred_->has_point) centred_->sweeper.compare_with_whole(tolerance);
  Visit& visit = visits_.front();
  if (!plan_->refresh || visit.discrepancy) return;
  const double whole = visit.whole_log_density();
  if (std::isfinite(whole) && std::abs(log_density() - whole) <= tolerance + 1e-10 * std::abs(whole)) return;
  visit.discrepancy =
      fmt::format("the whole log density is {}, but its terms add up to {}", whole, log_density());
}

void Sweeper::archive(Archive& archive) {
  archive(std::span(point_).first(plan_->inputs.count));
  archive.expect(blocks_.size());
  for (std::size_t i = 0; i < blocks_.size(); ++i) {
    archive.expect(plan_->blocks[i].name);
    archive(*blocks_[i]);
  }
  archive(times_);
  if (centred_) archive(centred_->sweeper);
  if (!archive.is_loading()) return;
  log_density_.reset();
  log_density();
}

std::optional<std::string> Sweeper::take_discrepancy() {
  const std::optional<std::string> centred = centred_ ? centred_->sweeper.take_discrepancy() : std::nullopt;
  const std::optional<std::string> own = take_first(visits_, &Visit::discrepancy);
  return own ? own : centred;
}

// A posterior that is improper is so in the model's own coordinates too.
std::optional<std::size_t> Sweeper::take_unbounded() { return take_first(visits_, &Visit::unbounded); }

std::vector<BlockCost> Sweeper::costs() const {
  std::vector<BlockCost> costs;
  for (std::size_t i = 0; i < blocks_.size(); ++i) {
    const MoveCounts counts = blocks_[i]->counts();
    costs.push_back({plan_->blocks[i].name, counts.moves, counts.evaluations, times_.seconds(i)});
  }
  if (centred_) std::ranges::copy(centred_->sweeper.costs(), std::back_inserter(costs));
  return costs;
}

}  // namespace gssm::runtime
