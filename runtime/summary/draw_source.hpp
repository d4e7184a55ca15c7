#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

namespace gssm::runtime {

/// Draws that are read a batch of columns at a time, so that they need not all be in memory.
class DrawSource {
 public:
  virtual ~DrawSource() = default;

  /// As summary.csv spells them: "lp__", "sigma", "X[2,1]".
  [[nodiscard]] virtual const std::vector<std::string>& names() const = 0;
  [[nodiscard]] virtual std::size_t chains() const = 0;
  [[nodiscard]] virtual std::size_t draws_per_chain() const = 0;
  /// Fills `values` with the given columns, one after another, each as its chains one after another.
  /// Only one thread calls this at a time.
  virtual void read(std::span<const std::size_t> columns, std::span<double> values) const = 0;
};

/// Draws in memory. Chains longer than the shortest are read only up to its length.
class DrawTable final : public DrawSource {
 public:
  DrawTable(std::vector<std::string> names, std::size_t chains);
  /// The memory that a table of this shape takes.
  static double bytes_for(std::size_t columns, std::size_t chains, std::size_t draws_per_chain);

  /// Adds a value for each name to a chain, counted from 0. Different chains may be added to at once.
  void append(std::size_t chain, std::span<const double> draw);

  [[nodiscard]] const std::vector<std::string>& names() const override { return names_; }
  [[nodiscard]] std::size_t chains() const override { return chains_.size(); }
  [[nodiscard]] std::size_t draws_per_chain() const override;
  void read(std::span<const std::size_t> columns, std::span<double> values) const override;

 private:
  /// Each block holds a run of draws by columns, so that both adding a draw and reading a column stay in the
  /// cache.
  struct Chain {
    std::vector<std::vector<double>> blocks;
    std::size_t length = 0;
  };

  std::vector<std::string> names_;
  std::vector<Chain> chains_;
};

}  // namespace gssm::runtime
