// The matrix Bingham normaliser, the mean of exp tr(B Oᵀ A O) over orthogonal O, for diagonal A and B.
//
// It is the Bessel function of the symmetric group with multiplicity 1/2, and so the mean of Dunkl's kernel
// over all ways of matching the entries of B with those of A (Opdam, 1993). Along the ray tA, and scaled by
// its largest exponential, the kernel at matching w solves
//
//     φ_w' = -gap_w φ_w - Σ (φ_w - φ_v) / 2t,    φ_w(0) = 1,
//
// where v runs over the matchings one transposition away. No term is singular at tied eigenvalues.

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>
#include <vector>

#include "gssm/dense.hpp"
#include "gssm/primitive/scalar.hpp"
#include "gssm/primitive/tilted_means.hpp"

namespace gssm::primitive {
namespace {

using Counts = std::vector<int>;
using Vector = std::vector<double>;

/// The links between matchings times the steps that a factor of e in t takes. This many cost a second or so.
constexpr double max_work = 2e7;

/// A spectrum's distinct values, in descending order.
struct Levels {
  explicit Levels(std::span<const double> descending) {
    const double tie = 1e-10 * descending.front() - 1e-10 * descending.back() +
                       1e-13 * std::max(descending.front(), -descending.back());
    for (const double value : descending) {
      if (values.empty() || values.back() - value > tie) {
        values.push_back(value);
        counts.push_back(0);
      }
      values.back() += (value - values.back()) / ++counts.back();
    }
  }

  Vector values;
  Counts counts;
};

double unequal_pairs(const Counts& counts) {
  const double total = std::accumulate(counts.begin(), counts.end(), 0.0);
  return (total * total - std::inner_product(counts.begin(), counts.end(), counts.begin(), 0.0)) / 2;
}

/// The matchings, up to ties: tables of how often each level of A meets each level of B. The first is in
/// order.
class Matchings {
 public:
  Matchings() = default;
  Matchings(Counts rows, Counts cols)
      : rows_(std::move(rows)),
        cols_(std::move(cols)),
        rate_(std::min(unequal_pairs(rows_), unequal_pairs(cols_)) / 2) {
    std::map<Counts, int> positions;
    tables_.push_back(positions.emplace(ordered_table(), 0).first->first);
    for (std::size_t w = 0; w < tables_.size() && is_affordable(); ++w) add_links(tables_[w], positions);
    if (is_affordable()) find_shares();
  }

  [[nodiscard]] bool has_counts(const Counts& rows, const Counts& cols) const {
    return rows == rows_ && cols == cols_;
  }
  [[nodiscard]] bool is_usable() const { return !shares_.empty() && shares_[0] > 1e-250; }
  /// Of all permutations.
  [[nodiscard]] const Vector& shares() const { return shares_; }
  /// The steps that a factor of e in t needs, for stability and accuracy.
  [[nodiscard]] double steps_per_fold() const { return rate_ + 6; }

  /// How far each falls short of the first.
  [[nodiscard]] Vector gaps(const Vector& a, const Vector& b) const {
    Vector result(tables_.size());
    for (std::size_t w = 0; w < tables_.size(); ++w) {
      for (std::size_t cell = 0; cell < tables_[w].size(); ++cell) {
        result[w] +=
            (tables_[0][cell] - tables_[w][cell]) * (a[cell / b.size()] - a[0]) * (b[cell % b.size()] - b[0]);
      }
    }
    return result;
  }

  /// result_w = (growth φ_w - Σ (φ_w - φ_v) / 2) / t
  void mix(const Vector& phi, double growth, double t, Vector& result) const {
    for (std::size_t w = 0, link = 0; w < phi.size(); ++w) {
      double sum = growth * phi[w];
      for (; link < link_ends_[w]; ++link) sum += links_[link].weight * (phi[links_[link].to] - phi[w]);
      result[w] = sum / t;
    }
  }

 private:
  struct Link {
    int to;
    double weight;
  };

  [[nodiscard]] bool is_affordable() const {
    return static_cast<double>(links_.size()) * steps_per_fold() <= max_work;
  }

  [[nodiscard]] Counts ordered_table() const {
    Counts table;
    Counts cols = cols_;
    for (int row : rows_) {
      for (int& col : cols) {
        table.push_back(std::min(row, col));
        row -= table.back();
        col -= table.back();
      }
    }
    return table;
  }

  void add_links(Counts table, std::map<Counts, int>& positions) {
    const std::size_t width = cols_.size();
    for (std::size_t p = 0; p < table.size() && is_affordable(); ++p) {
      for (std::size_t q = (p / width + 1) * width; table[p] > 0 && q < table.size(); ++q) {
        if (table[q] == 0 || p % width == q % width) continue;
        Counts next = table;
        --next[p];
        --next[q];
        ++next[p - p % width + q % width];
        ++next[q - q % width + p % width];
        const auto [entry, is_new] = positions.try_emplace(std::move(next), static_cast<int>(tables_.size()));
        if (is_new) tables_.push_back(entry->first);
        links_.push_back({entry->second, 0.5 * table[p] * table[q]});
      }
    }
    link_ends_.push_back(links_.size());
  }

  void find_shares() {
    for (const Counts& table : tables_) {
      double& log_share = shares_.emplace_back();
      for (const int count : table) log_share -= count > 1 ? lgamma(count + 1) : 0;
    }
    const double largest = std::ranges::max(shares_);
    for (double& share : shares_) share = std::exp(share - largest);
    dense::scale(shares_, 1 / dense::sum(shares_));
  }

  Counts rows_;
  Counts cols_;
  double rate_ = 0;  // No matching is left faster than this.
  std::vector<Counts> tables_;
  std::vector<Link> links_;
  std::vector<std::size_t> link_ends_;  // By matching.
  Vector shares_;
};

/// exp(z), and then (exp(z) less the first k terms of its series) / z^k for k = 1, 2, 3.
std::array<double, 4> exponential_tails(double z) {
  if (z < -0.1) {
    const double whole = std::exp(z);
    const double first = (whole - 1) / z;
    const double second = (first - 1) / z;
    return {whole, first, second, (second - 0.5) / z};
  }
  const double third =
      1.0 / 6 + z * (1.0 / 24 + z * (1.0 / 120 + z * (1.0 / 720 + z * (1.0 / 5040 + z * (1.0 / 40320)))));
  const double second = 0.5 + z * third;
  const double first = 1 + z * second;
  return {1 + z * first, first, second, third};
}

/// Krogstad's exponential Runge-Kutta method (2005), for which gaps of any size cost no extra steps.
class Flow {
 public:
  /// Starts from the series in t, which must be small beside the gaps' inverses.
  Flow(const Matchings& matchings, Vector gaps, double n, double t)
      : matchings_(matchings),
        gaps_(std::move(gaps)),
        t_(t),
        phi_(gaps_.size()),
        stage_(phi_),
        tails_(phi_.size()) {
    slopes_.fill(phi_);
    const double mean = dense::dot(matchings.shares(), gaps_);
    log_mean_ = -t * mean;
    for (std::size_t w = 0; w < phi_.size(); ++w) {
      const double excess = t * (gaps_[w] - mean);
      phi_[w] = 1 - excess / (1 + n / 2);
      log_mean_ += matchings.shares()[w] * excess * excess / (2 + n);
    }
  }

  [[nodiscard]] double log_mean() const { return log_mean_; }

  void advance_to(double end) {
    const double h = end - t_;
    // Taking out the present rate of decay leaves a solution that changes slowly.
    double growth = 0;
    for (std::size_t w = 0; w < phi_.size(); ++w) growth += t_ * gaps_[w] * matchings_.shares()[w] * phi_[w];
    const auto& [k1, k2, k3, k4] = slopes_;
    matchings_.mix(phi_, growth, t_, slopes_[0]);
    for (std::size_t w = 0; w < phi_.size(); ++w) {
      tails_[w] = exponential_tails(-h * gaps_[w] / 2);
      stage_[w] = tails_[w][0] * phi_[w] + h / 2 * tails_[w][1] * k1[w];
    }
    matchings_.mix(stage_, growth, t_ + h / 2, slopes_[1]);
    for (std::size_t w = 0; w < phi_.size(); ++w) stage_[w] += h * tails_[w][2] * (k2[w] - k1[w]);
    matchings_.mix(stage_, growth, t_ + h / 2, slopes_[2]);
    for (std::size_t w = 0; w < phi_.size(); ++w) {
      tails_[w] = exponential_tails(-h * gaps_[w]);
      phi_[w] = tails_[w][0] * phi_[w] + h * tails_[w][1] * k1[w];
      stage_[w] = phi_[w] + 2 * h * tails_[w][2] * (k3[w] - k1[w]);
    }
    matchings_.mix(stage_, growth, end, slopes_[3]);
    for (std::size_t w = 0; w < phi_.size(); ++w) {
      phi_[w] += h * (tails_[w][2] * (2 * (k2[w] + k3[w]) - 3 * k1[w] - k4[w]) +
                      4 * tails_[w][3] * (k1[w] - k2[w] - k3[w] + k4[w]));
    }
    const double mean = dense::dot(matchings_.shares(), phi_);
    dense::scale(phi_, 1 / mean);
    log_mean_ += std::log(mean) - growth * std::log(end / t_);
    t_ = end;
  }

 private:
  const Matchings& matchings_;
  Vector gaps_;
  double t_;
  double log_mean_;
  Vector phi_;  // Scaled to have the mean 1.
  Vector stage_;
  std::array<Vector, 4> slopes_;
  std::vector<std::array<double, 4>> tails_;
};

}  // namespace

double log_frame_bingham_mean(std::span<const double> a, std::span<const double> b) {
  const Levels rows(a);
  const Levels cols(b);
  if (rows.counts.size() == 1 || cols.counts.size() == 1) return 0;
  thread_local Matchings matchings;
  if (!matchings.has_counts(rows.counts, cols.counts)) matchings = Matchings(rows.counts, cols.counts);
  if (!matchings.is_usable()) return not_a_number();

  Vector gaps = matchings.gaps(rows.values, cols.values);
  if (!dense::all_finite(gaps)) return not_a_number();
  const double start = std::min(1.0, 0.05 / std::ranges::max(gaps));
  Flow flow(matchings, std::move(gaps), static_cast<double>(a.size()), start);
  // The grid hangs from t = 1, so that the result is continuous in the arguments.
  const double density = matchings.steps_per_fold();
  for (auto left = static_cast<long>(std::ceil(-std::log(start) * density)); left-- > 0;)
    flow.advance_to(std::exp(static_cast<double>(-left) / density));
  return flow.log_mean();
}

}  // namespace gssm::primitive
