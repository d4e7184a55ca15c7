#pragma once

#include <cstddef>
#include <mutex>
#include <optional>
#include <span>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "gssm/dense.hpp"
#include "runtime/summary/draw_source.hpp"

namespace gssm::runtime {

/// "X" for the column "X[2,1]".
inline std::string_view variable_of(std::string_view column) { return column.substr(0, column.find('[')); }

/// Lets several threads find and read the columns of a source.
class ColumnReader {
 public:
  explicit ColumnReader(const DrawSource& source)
      : source_(source), draw_count_(static_cast<int>(source.chains() * source.draws_per_chain())) {
    for (std::size_t i = 0; i < source.names().size(); ++i) positions_.emplace(source.names()[i], i);
  }

  /// Over all chains.
  [[nodiscard]] int draw_count() const { return draw_count_; }

  [[nodiscard]] std::optional<std::size_t> find(std::string_view name) const {
    const auto found = positions_.find(name);
    return found == positions_.end() ? std::nullopt : std::optional(found->second);
  }

  /// A row for each draw.
  [[nodiscard]] dense::Matrix read(std::span<const std::size_t> columns) const {
    dense::Matrix values(draw_count_, static_cast<int>(columns.size()));
    const std::scoped_lock lock(mutex_);
    source_.read(columns, values.entries());
    return values;
  }

 private:
  const DrawSource& source_;
  int draw_count_;
  std::unordered_map<std::string_view, std::size_t> positions_;
  mutable std::mutex mutex_;
};

}  // namespace gssm::runtime
