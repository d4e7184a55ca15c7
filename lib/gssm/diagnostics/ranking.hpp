#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

namespace gssm::diagnostics {

/// A draw and its position among the others.
struct Ranked {
  double value;
  std::uint32_t position;
};

/// Sorts draws, none of them NaN, in linear time unless a few outliers dwarf the rest.
class Sorter {
 public:
  /// `low` and `high` are the extremes of `values`.
  void sort(std::span<const double> values, double low, double high, std::span<Ranked> sorted);

 private:
  std::vector<std::uint64_t> keys_;
  std::vector<std::uint64_t> spare_;
};

/// The distances from a finite `centre` in ascending order, by a merge of the two sides of it.
void fold(std::span<const Ranked> sorted, double centre, std::span<Ranked> folded);

/// With linear interpolation between draws: type 7 of Hyndman and Fan, R's default.
double quantile(std::span<const Ranked> sorted, double probability);

/// Blom's normal scores for a number of draws. Copies share the table.
class NormalScores {
 public:
  explicit NormalScores(std::size_t count);

  /// Gives each position the score of its rank. Ties share their mean rank.
  void assign(std::span<const Ranked> sorted, std::span<double> scores) const;

 private:
  std::shared_ptr<const std::vector<double>> table_;  ///< For the ranks 1, 1.5, 2, ..., count.
};

}  // namespace gssm::diagnostics
