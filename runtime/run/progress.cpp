#include "runtime/run/progress.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "runtime/io/console.hpp"

namespace gssm::runtime {
namespace {

using namespace std::chrono_literals;

constexpr auto redraw_interval = 150ms;
constexpr auto first_line_after = 10s;
constexpr auto longest_silence = 10min;
constexpr auto relaxed = std::memory_order_relaxed;

/// Cut to leave the last column free, since a line that wraps cannot be redrawn.
std::string with_bar(double fraction, const std::string& text, int columns) {
  const int width = std::clamp(columns - 52, 0, 28);
  const int filled = static_cast<int>(fraction * width);
  const std::string bar = '[' + std::string(filled, '#') + std::string(width - filled, '.') + "] ";
  return ((width < 8 ? "" : bar) + text).substr(0, std::max(columns - 1, 0));
}

}  // namespace

Progress::Progress(int chains, const SamplerSettings& settings)
    : chains_(chains),
      draws_(settings.draws),
      assumed_thin_(settings.thin.value_or(1)),
      is_terminal_(terminal_width() > 0),
      start_(Clock::now()),
      next_update_(start_ + (is_terminal_ ? redraw_interval : first_line_after)) {}

Progress::~Progress() { show_status(""); }

void Progress::resumed(int chain, const ChainProgress& from) {
  chains_[chain].warmup_sweeps = from.warmup_sweeps;
  chains_[chain].planned_warmup = from.planned_warmup;
  chains_[chain].sweeps_per_draw = from.sweeps_per_draw;
  chains_[chain].draws = from.draws;
  earlier_sweeps_ = sweeps().first;
}

void Progress::warming_up(int chain, int sweeps, int planned) {
  chains_[chain].warmup_sweeps.store(sweeps, relaxed);
  chains_[chain].planned_warmup.store(planned, relaxed);
  update_if_due();
}

void Progress::warmed_up(int chain, int sweeps, int sweeps_per_draw) {
  chains_[chain].sweeps_per_draw.store(sweeps_per_draw, relaxed);
  warming_up(chain, sweeps, sweeps);
}

void Progress::drew(int chain) {
  chains_[chain].draws.fetch_add(1, relaxed);
  update_if_due();
}

void Progress::update_if_due() {
  const Clock::time_point now = Clock::now();
  Clock::time_point due = next_update_.load(relaxed);
  if (now < due) return;
  const Clock::duration elapsed = now - start_;
  const Clock::duration pause =
      is_terminal_ ? redraw_interval : std::min<Clock::duration>(elapsed, longest_silence);
  if (!next_update_.compare_exchange_strong(due, now + pause, relaxed)) return;
  if (is_terminal_) {
    show_status(with_bar(fraction_done(), describe(elapsed), terminal_width()));
  } else {
    say(describe(elapsed));
  }
}

/// A chain that has not yet chosen its own numbers is taken to follow the others.
std::pair<double, double> Progress::sweeps() const {
  double typical_warmup = 0;
  double typical_thin = assumed_thin_;
  for (const Chain& chain : chains_) {
    typical_warmup = std::max<double>(typical_warmup, chain.planned_warmup);
    typical_thin = std::max<double>(typical_thin, chain.sweeps_per_draw);
  }
  double done = 0;
  double total = 0;
  for (const Chain& chain : chains_) {
    const int chosen_thin = chain.sweeps_per_draw;
    const int planned_warmup = chain.planned_warmup;
    const double thin = chosen_thin > 0 ? chosen_thin : typical_thin;
    done += chain.warmup_sweeps + thin * chain.draws;
    total += (planned_warmup > 0 ? planned_warmup : typical_warmup) + thin * draws_;
  }
  return {done, std::max(done, total)};
}

double Progress::fraction_done() const {
  const auto [done, total] = sweeps();
  return done / total;
}

std::string Progress::describe(Clock::duration elapsed) const {
  const double fraction = fraction_done();
  const bool is_sampling = std::any_of(chains_.begin(), chains_.end(),
                                       [](const Chain& chain) { return chain.sweeps_per_draw > 0; });
  std::string text =
      fmt::format("{} {:2.0f}%", is_sampling ? "Sampling" : "Warming up", std::floor(100 * fraction));
  const auto [done, total] = sweeps();
  if (done <= earlier_sweeps_) return text;
  // Warm-up may yet grow, and may choose several sweeps for a draw.
  const double remaining =
      std::chrono::duration<double>(elapsed).count() * (total - done) / (done - earlier_sweeps_);
  return fmt::format("{}, {} {} left", text, is_sampling ? "about" : "at least",
                     describe_duration(remaining));
}

std::string describe_duration(double seconds) {
  const auto whole = static_cast<long>(std::ceil(std::min(seconds, 1e12)));
  if (whole < 60) return fmt::format("{} s", whole);
  if (whole < 3600) return fmt::format("{} min {} s", whole / 60, whole % 60);
  return fmt::format("{} h {} min", whole / 3600, whole / 60 % 60);
}

}  // namespace gssm::runtime
