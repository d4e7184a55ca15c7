#include "gssm/diagnostics/split_chains.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <complex>
#include <limits>
#include <unsupported/Eigen/FFT>

#include "gssm/dense.hpp"

namespace gssm::diagnostics {
namespace {

/// About as many lags as can be summed directly in the time that a Fourier transform takes to give them all.
constexpr std::size_t direct_lags = 200;

}  // namespace

SplitChains::SplitChains(std::size_t count, std::size_t length)
    : count_(count), length_(length), values_(count * length), means_(count) {}

void SplitChains::centre() {
  const auto count = static_cast<double>(count_);
  const auto length = static_cast<double>(length_);
  for (std::size_t i = 0; i < count_; ++i) {
    const double mean = dense::sum(series(i)) / length;
    for (double& value : series(i)) value -= mean;
    means_[i] = mean;
  }
  const double grand_mean = dense::sum(means_) / count;
  for (double& mean : means_) mean -= grand_mean;
  all_lags_.clear();
  const double spread = autocovariance(0);
  within_ = spread * length / (length - 1);
  pooled_ = spread + dense::dot(means_, means_) / (count - 1);
}

double SplitChains::r_hat() const { return std::sqrt(pooled_ / within_); }

double SplitChains::effective_size() {
  if (length_ < 3 || !std::isfinite(pooled_) || pooled_ == 0) return std::numeric_limits<double>::quiet_NaN();
  const auto correlation = [this](std::size_t lag) { return 1 - (within_ - autocovariance(lag)) / pooled_; };

  // Sums of two neighbouring correlations are positive and decreasing, until noise takes over.
  std::size_t lag = 0;
  double even = 1;
  double pair = even + correlation(1);
  double least_pair = pair;
  double sum = 0;
  while (lag + 5 < length_ && pair > 0) {
    least_pair = std::min(least_pair, pair);
    sum += least_pair;
    lag += 2;
    even = correlation(lag);
    pair = even + correlation(lag + 1);
  }
  // The last even term helps with antithetic chains. With no pair at all, `posterior` takes the time to be 2.
  const double last = even > 0 || pair >= 0 ? even : 0;
  const double time = lag == 0 ? 2 : 2 * sum - 1 + last;
  const auto size = static_cast<double>(values_.size());
  return size / std::max(time, 1 / std::log10(size));
}

double SplitChains::autocovariance(std::size_t lag) {
  double sum = 0;
  if (lag < direct_lags) {
    for (std::size_t i = 0; i < count_; ++i)
      sum += dense::dot(series(i).first(length_ - lag), series(i).subspan(lag));
  } else {
    if (all_lags_.empty()) transform_all_lags();
    sum = all_lags_[lag];
  }
  return sum / static_cast<double>(values_.size());
}

// The sums of lagged products are the inverse transform of the power, once padding keeps them from wrapping
// round.
void SplitChains::transform_all_lags() {
  const std::size_t size = std::bit_ceil(2 * length_);
  Eigen::FFT<double> fft;
  fft.SetFlag(Eigen::FFT<double>::HalfSpectrum);
  std::vector<std::complex<double>> spectrum(size / 2 + 1);
  std::vector<std::complex<double>> power(spectrum.size());
  all_lags_.assign(size, 0);
  for (std::size_t i = 0; i < count_; ++i) {
    std::ranges::copy(series(i), all_lags_.begin());
    fft.fwd(spectrum.data(), all_lags_.data(), std::ssize(all_lags_));
    for (std::size_t j = 0; j < power.size(); ++j) power[j] += std::norm(spectrum[j]);
  }
  fft.inv(all_lags_.data(), power.data(), std::ssize(all_lags_));
}

}  // namespace gssm::diagnostics
