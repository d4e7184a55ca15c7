#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "gssm/model/term_graph.hpp"

namespace gssm::runtime {

/// Polynomials, arranged for fast evaluation. Their factors are positions in an array of values.
///
/// Monomials whose factors stand still or advance by one form runs for vector instructions. That recovers the
/// loops of a matrix product or a quadratic form, however the model wrote them.
class Sums {
 public:
  Sums() = default;
  using Row = std::span<const terms::Monomial>;
  explicit Sums(const std::vector<Row>& rows);
  explicit Sums(const std::vector<terms::Polynomial>& rows)
      : Sums(std::vector<Row>(rows.begin(), rows.end())) {}

  /// Writes one result for each row. The results must not overlap any factor.
  void evaluate(const double* values, double* results) const;
  /// Starts to bring what `evaluate` reads of its own into the cache.
  void prefetch() const;

  /// The sum of the absolute values of one row's monomials. It is slow, and for rare use.
  [[nodiscard]] double magnitude(const double* values, int row) const;

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool is_constant() const { return is_constant_; }
  [[nodiscard]] double cost() const { return cost_; }

  /// One loop over monomials with the same number of factors.
  struct Run {
    enum class Kind : std::uint8_t {
      // Operands: the factors that stand still, then the first of each that advances.
      Assigned,  ///< Through consecutive rows, which no earlier run has written.
      Added,     ///< Through consecutive rows.
      Summed,    ///< Into one row.

      Constants,  ///< Assigns consecutive rows, however few.
      Gathered,   ///< Into one row. Operands: each monomial's factors.
      Scattered,  ///< Operands: each monomial's row, then its factors.
    };
    Kind kind;
    bool is_uniform;  ///< Whether one coefficient serves the whole run.
    std::int8_t factors;
    std::int8_t advancing;
    /// How many runs, from this one on, make one pass through the same rows and add in registers.
    std::int8_t fused;
    std::int32_t row;
    std::int32_t count;
    std::uint32_t first_coefficient;
    std::uint32_t first_operand;

    /// The arrays that a strided run multiplies.
    [[nodiscard]] int vectors() const { return advancing + (is_uniform ? 0 : 1); }
  };
  static constexpr int min_strided = 8;
  static constexpr int max_fused = 4;
  static constexpr bool fuses(int vectors) { return vectors == 1 || vectors == 2; }

 private:
  struct Entry {
    std::int32_t row;
    const terms::Monomial* monomial;
  };
  using Entries = std::span<const Entry>;

  void add_passes(std::vector<Entries> stripes, const std::vector<double>& constants);
  void add_pass(std::span<const Entries> stripes, bool is_first);
  void add_constants(int row, std::span<const double> constants);
  void add_strided(Run::Kind kind, Entries entries);
  void share_coefficients(Run& run);
  void add_irregular(std::vector<Entry> entries);
  void add_indexed(Run::Kind kind, Entries entries);
  Run& add_run(Run::Kind kind, int row, std::size_t count, int factors);

  std::size_t size_ = 0;
  std::vector<Run> runs_;
  std::vector<double> coefficients_;
  std::vector<std::int32_t> operands_;
  bool is_constant_ = true;
  double cost_ = 0;
};

/// Calls visit(row, position) for each item of each row, in the order in which `Sums` looks for runs: across
/// the rows while many are that long, and then along what is left of each.
template <class Row, class Visit>
void for_each_in_run_order(const std::vector<Row>& rows, Visit&& visit) {
  std::vector<std::size_t> open;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    if (!rows[row].empty()) open.push_back(row);
  }
  std::size_t position = 0;
  for (; open.size() >= 8 && 4 * open.size() >= rows[open.front()].size(); ++position) {
    for (const std::size_t row : open) visit(row, position);
    std::erase_if(open, [&](std::size_t row) { return rows[row].size() == position + 1; });
  }
  for (const std::size_t row : open) {
    for (std::size_t rest = position; rest < rows[row].size(); ++rest) visit(row, rest);
  }
}

}  // namespace gssm::runtime
