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

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool is_constant() const { return runs_.empty(); }
  [[nodiscard]] double cost() const { return cost_; }

  /// One loop over monomials with the same number of factors.
  struct Run {
    enum class Kind : std::uint8_t {
      Strided,    ///< Operands: the factors that stand still, then the first of each that advances.
      Gathered,   ///< Operands: each monomial's factors.
      Scattered,  ///< Operands: each monomial's row, then its factors.
    };
    Kind kind;
    bool into_one_row;  ///< Else a strided run goes through consecutive rows.
    bool is_uniform;    ///< Whether one coefficient serves the whole run.
    std::int16_t factors;
    std::int16_t advancing;
    std::int32_t row;
    std::int32_t count;
    std::size_t first_coefficient;
    std::size_t first_operand;
  };

 private:
  struct Entry {
    std::int32_t row;
    const terms::Monomial* monomial;
  };
  using Entries = std::span<const Entry>;

  void add_strided(Entries entries);
  void add_irregular(Entries entries);
  void add_indexed(Run::Kind kind, Entries entries);

  std::size_t size_ = 0;
  std::vector<double> constants_;  // By row, or empty if all are zero: large plans are bound by memory.
  std::vector<Run> runs_;
  std::vector<double> coefficients_;
  std::vector<std::int32_t> operands_;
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
