#pragma once

#include <cstddef>
#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "runtime/summary/draw_source.hpp"

namespace gssm::runtime {

/// Draws too many for memory, in a nameless file that vanishes with the process. It holds tiles of
/// consecutive draws, each stored by columns, so a column costs one read for each tile, in whatever order
/// columns are asked for. Failures of that file throw `RunError`.
class SpilledDraws final : public DrawSource {
 public:
  /// The file is made in `folder` if it can be, since the temporary folder is often small or in memory.
  SpilledDraws(std::vector<std::string> names, std::size_t tile_bytes, const std::filesystem::path& folder);
  SpilledDraws(const SpilledDraws&) = delete;
  SpilledDraws& operator=(const SpilledDraws&) = delete;
  ~SpilledDraws() override;

  /// As `DrawTable::append`, but all of one chain's draws come before the next chain's.
  void append(std::size_t chain, std::span<const double> draw);

  [[nodiscard]] const std::vector<std::string>& names() const override { return names_; }
  [[nodiscard]] std::size_t chains() const override { return lengths_.size(); }
  [[nodiscard]] std::size_t draws_per_chain() const override;
  void read(std::span<const std::size_t> columns, std::span<double> values) const override;

 private:
  /// Rows are counted through all chains.
  void read_rows(std::size_t column, std::size_t row, std::span<double> values) const;

  std::vector<std::string> names_;
  std::vector<std::size_t> lengths_;
  std::size_t rows_ = 0;
  std::size_t tile_rows_;
  std::vector<double> last_tile_;  ///< Not yet full, and so not in the file.
  int descriptor_;
};

}  // namespace gssm::runtime
