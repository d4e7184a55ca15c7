#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace gssm::diagnostics {

/// Several series of one length, which are the halves of chains, and how far they agree.
class SplitChains {
 public:
  SplitChains(std::size_t count, std::size_t length);

  /// The series one after another. Fill them and call `centre`, before asking for a result.
  std::span<double> values() { return values_; }
  void centre();

  /// NaN if all values are the same.
  [[nodiscard]] double r_hat() const;
  /// By Geyer's initial monotone sequence. NaN if all values are the same, or the series are shorter than 3.
  double effective_size();

 private:
  std::span<double> series(std::size_t index) { return values().subspan(index * length_, length_); }
  double autocovariance(std::size_t lag);
  void transform_all_lags();

  std::size_t count_;
  std::size_t length_;
  std::vector<double> values_;
  std::vector<double> means_;
  std::vector<double> all_lags_;  ///< Empty until a long lag is needed.
  double within_ = 0;             ///< The mean of the series' variances.
  double pooled_ = 0;             ///< The estimate of the variance that counts the spread between series too.
};

}  // namespace gssm::diagnostics
