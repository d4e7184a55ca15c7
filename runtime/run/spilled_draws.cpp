#include "runtime/run/spilled_draws.hpp"

#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <system_error>
#include <utility>

#include "runtime/io/output_file.hpp"
#include "runtime/run_error.hpp"

namespace gssm::runtime {
namespace {

[[noreturn]] void fail() {
  const std::string reason = std::generic_category().message(errno);
  throw RunError(
      "error: a summary of so many draws needs a scratch file of 8 bytes a number, which failed: " + reason);
}

int nameless_file(const std::filesystem::path& folder) {
  std::string path = (folder / ".gssm-XXXXXX").string();
  const int descriptor = mkstemp(path.data());
  if (descriptor >= 0) unlink(path.c_str());
  return descriptor;
}

}  // namespace

SpilledDraws::SpilledDraws(std::vector<std::string> names, std::size_t tile_bytes,
                           const std::filesystem::path& folder)
    : names_(std::move(names)),
      tile_rows_(std::max<std::size_t>(tile_bytes / sizeof(double) / names_.size(), 1)),
      last_tile_(tile_rows_ * names_.size()),
      descriptor_(nameless_file(folder)) {
  if (descriptor_ < 0) descriptor_ = nameless_file(std::filesystem::temp_directory_path());
  if (descriptor_ < 0) fail();
}

SpilledDraws::~SpilledDraws() { close(descriptor_); }

void SpilledDraws::append(std::size_t chain, std::span<const double> draw) {
  lengths_.resize(chain + 1);
  ++lengths_.back();
  const std::size_t row = rows_++ % tile_rows_;
  for (std::size_t column = 0; column < draw.size(); ++column)
    last_tile_[column * tile_rows_ + row] = draw[column];
  if (row + 1 < tile_rows_) return;
  if (!write_all(descriptor_,
                 {reinterpret_cast<const char*>(last_tile_.data()), last_tile_.size() * sizeof(double)}))
    fail();
}

std::size_t SpilledDraws::draws_per_chain() const {
  return lengths_.empty() ? 0 : *std::min_element(lengths_.begin(), lengths_.end());
}

void SpilledDraws::read(std::span<const std::size_t> columns, std::span<double> values) const {
  const std::size_t draws = draws_per_chain();
  for (const std::size_t column : columns) {
    std::size_t first_row = 0;
    for (const std::size_t length : lengths_) {
      read_rows(column, first_row, values.first(draws));
      values = values.subspan(draws);
      first_row += length;
    }
  }
}

void SpilledDraws::read_rows(std::size_t column, std::size_t row, std::span<double> values) const {
  while (!values.empty()) {
    const std::size_t tile = row / tile_rows_;
    const std::size_t in_tile = column * tile_rows_ + row % tile_rows_;
    const std::span<double> part = values.first(std::min(values.size(), tile_rows_ - row % tile_rows_));
    if (tile == rows_ / tile_rows_) {
      std::copy_n(&last_tile_[in_tile], part.size(), part.data());
    } else {
      const auto offset = static_cast<off_t>((tile * last_tile_.size() + in_tile) * sizeof(double));
      if (std::cmp_not_equal(pread(descriptor_, part.data(), part.size_bytes(), offset), part.size_bytes()))
        fail();
    }
    row += part.size();
    values = values.subspan(part.size());
  }
}

}  // namespace gssm::runtime
