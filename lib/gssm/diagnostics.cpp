#include "gssm/diagnostics.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>
#include <vector>

#include "gssm/dense.hpp"
#include "gssm/diagnostics/ranking.hpp"
#include "gssm/diagnostics/split_chains.hpp"

namespace gssm {
namespace {

using diagnostics::Ranked;

constexpr double undefined = Statistics::undefined;

/// A normal distribution's sd over its median absolute deviation, to the digits that R uses.
constexpr double mad_scale = 1.4826;

bool either_is_nan(double a, double b) { return std::isnan(a) || std::isnan(b); }

}  // namespace

class Diagnostics::Workspace {
 public:
  Workspace(std::size_t chains, std::size_t draws_per_chain)
      : chains_(chains),
        length_(draws_per_chain),
        split_size_(2 * chains * (draws_per_chain / 2)),
        draws_(chains * draws_per_chain),
        sorted_(draws_.size()),
        folded_(draws_.size()),
        scores_(split_size_),
        halves_(2 * chains, draws_per_chain / 2) {}

  Statistics compute(std::span<const double> draws) {
    if (draws.size() != draws_.size())
      throw std::invalid_argument("the draws are not as many as was announced");
    Statistics result;
    if (draws.empty() || !find_extremes(draws, result)) return result;
    if (result.min == result.max) return of_constant(result.min);

    arrange(draws);
    sorter_.sort(draws_, result.min, result.max, sorted_);
    result.q5 = quantile(sorted_, 0.05);
    result.median = quantile(sorted_, 0.5);
    result.q95 = quantile(sorted_, 0.95);
    if (std::isfinite(result.median)) {
      fold(sorted_, result.median, folded_);
      result.mad = mad_scale * quantile(folded_, 0.5);
    }
    find_moments(result);
    if (length_ < 4) return result;
    diagnose_ranks(result);
    if (std::isfinite(result.min) && std::isfinite(result.max)) diagnose_values(result);
    return result;
  }

 private:
  /// False if a draw is NaN.
  static bool find_extremes(std::span<const double> draws, Statistics& result) {
    double low = draws[0];
    double high = draws[0];
    for (const double draw : draws) {
      if (std::isnan(draw)) return false;
      low = std::min(low, draw);
      high = std::max(high, draw);
    }
    result.min = low;
    result.max = high;
    return true;
  }

  [[nodiscard]] Statistics of_constant(double value) const {
    Statistics result;
    result.mean = result.q5 = result.median = result.q95 = result.min = result.max = value;
    if (std::isfinite(value)) {
      result.mad = 0;
      result.sd = draws_.size() > 1 ? 0 : undefined;
    }
    return result;
  }

  /// The halves of the chains come first. After them come the middle draws of odd chains, which belong to
  /// neither.
  void arrange(std::span<const double> draws) {
    const std::size_t half = length_ / 2;
    for (std::size_t chain = 0; chain < chains_; ++chain) {
      const std::span<const double> from = draws.subspan(chain * length_, length_);
      std::ranges::copy(from.first(half), draws_.data() + 2 * chain * half);
      std::ranges::copy(from.last(half), draws_.data() + (2 * chain + 1) * half);
      if (length_ % 2 == 1) draws_[split_size_ + chain] = from[half];
    }
  }

  void find_moments(Statistics& result) {
    const auto count = static_cast<double>(draws_.size());
    result.mean = dense::sum(draws_) / count;
    deviations_.resize(draws_.size());
    std::ranges::transform(draws_, deviations_.begin(),
                           [mean = result.mean](double draw) { return draw - mean; });
    result.sd = dense::norm(deviations_) / std::sqrt(count - 1);
  }

  void diagnose_ranks(Statistics& result) {
    load_scores(sorted_);
    result.ess_bulk = halves_.effective_size();
    result.r_hat = halves_.r_hat();
    if (!std::isfinite(result.median)) return;
    // Chains stuck at two values have constant folded draws. `posterior` then gives no R-hat, and hides the
    // trouble.
    load_scores(folded_);
    result.r_hat = std::fmax(result.r_hat, halves_.r_hat());
  }

  void diagnose_values(Statistics& result) {
    std::copy_n(deviations_.begin(), split_size_, halves_.values().begin());
    halves_.centre();
    result.mcse = result.sd / std::sqrt(halves_.effective_size());
    const double lower = quantile_ess(result.q5);
    const double upper = quantile_ess(result.q95);
    result.ess_tail = either_is_nan(lower, upper) ? undefined : std::min(lower, upper);
  }

  void load_scores(std::span<Ranked> order) {
    const auto is_middle = [this](const Ranked& draw) { return draw.position >= split_size_; };
    const auto end = length_ % 2 == 0 ? order.end() : std::remove_if(order.begin(), order.end(), is_middle);
    scores_.assign({order.begin(), end}, halves_.values());
    halves_.centre();
  }

  double quantile_ess(double threshold) {
    const std::span<double> is_below = halves_.values();
    for (std::size_t i = 0; i < split_size_; ++i) is_below[i] = draws_[i] <= threshold ? 1.0 : 0.0;
    halves_.centre();
    return halves_.effective_size();
  }

  std::size_t chains_;
  std::size_t length_;
  std::size_t split_size_;
  std::vector<double> draws_;
  std::vector<double> deviations_;
  std::vector<Ranked> sorted_;
  std::vector<Ranked> folded_;
  diagnostics::Sorter sorter_;
  diagnostics::NormalScores scores_;
  diagnostics::SplitChains halves_;
};

Diagnostics::Diagnostics(std::size_t chains, std::size_t draws_per_chain) {
  if (chains > 0 && draws_per_chain > std::numeric_limits<std::uint32_t>::max() / chains) {
    throw std::length_error("diagnostics take fewer than 2^32 draws");
  }
  workspace_ = std::make_unique<Workspace>(chains, draws_per_chain);
}

Diagnostics::Diagnostics(const Diagnostics& other)
    : workspace_(std::make_unique<Workspace>(*other.workspace_)) {}

Diagnostics::~Diagnostics() = default;

Statistics Diagnostics::operator()(std::span<const double> draws) { return workspace_->compute(draws); }

}  // namespace gssm
