#pragma once

// From the draws of an earlier run back to the values of a model's variables.

#include <cstddef>
#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "runtime/data/data_set.hpp"
#include "runtime/model/model.hpp"

namespace gssm::runtime {

/// Finds what a model samples among the columns of a draws file, by name.
class StoredValues {
 public:
  /// `columns` are spelt as in the summary. Throws `RunError` if a variable has another size there.
  StoredValues(const Model& model, const std::vector<std::string>& columns, const std::string& file);

  /// The sampled variables that have no columns.
  [[nodiscard]] const std::vector<std::string>& absent() const { return absent_; }
  /// The others, as one row has them. It is valid until the next call.
  const DataSet& values_in(std::span<const double> row);
  /// Copies the parameters into a draw, with every digit as it was stored.
  void copy_parameters(std::span<const double> row, std::span<double> draw) const;

 private:
  struct Found {
    const SizedVariable* variable;
    std::vector<std::size_t> positions;  ///< Among its values, with the last index fastest.
    std::vector<std::size_t> columns;    ///< For each of those.
  };

  std::vector<Found> found_;
  std::vector<std::string> absent_;
  DataSet values_;
};

/// The last draw of each chain in a run's folder, as start values. Throws `RunError`.
std::vector<DataSet> last_draws(const Model& model, const std::filesystem::path& folder);

}  // namespace gssm::runtime
