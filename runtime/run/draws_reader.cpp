#include "runtime/run/draws_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <string>

#include "runtime/io/console.hpp"
#include "runtime/io/number.hpp"
#include "runtime/io/split.hpp"
#include "runtime/run/draws_file.hpp"
#include "runtime/run_error.hpp"

namespace gssm::runtime {
namespace {

namespace fs = std::filesystem;

/// Calls `visit(chain, row)` for every draw, and returns the length of the shortest chain.
template <class Visit>
std::size_t scan(const std::vector<fs::path>& paths, const std::vector<std::string>& names, Visit visit) {
  std::vector<std::size_t> lengths(paths.size());
  for (std::size_t chain = 0; chain < paths.size(); ++chain) {
    DrawsFile file(paths[chain]);
    const std::string path = paths[chain].string();
    if (file.names() != names) {
      throw RunError(fmt::format("{}: error: its columns differ from those of {}", path, paths[0].string()));
    }
    for (; const auto row = file.next_draw(); ++lengths[chain]) visit(chain, *row);
    if (lengths[chain] == 0) throw RunError(fmt::format("{}: error: this file holds no draws", path));
  }
  const auto [shortest, longest] = std::minmax_element(lengths.begin(), lengths.end());
  if (*shortest != *longest) {
    warn(fmt::format("the chains have from {0} to {1} draws, so only the first {0} of each are used",
                     *shortest, *longest));
  }
  return *shortest;
}

/// Each row remembers where the last batch of columns ended. Batches in rising order thus read each byte
/// about once.
class DrawsOnDisk final : public DrawSource {
 public:
  DrawsOnDisk(const std::vector<fs::path>& paths, std::vector<std::string> names)
      : paths_(paths), names_(std::move(names)), rows_(paths.size()) {
    draws_ = scan(paths_, names_, [&](std::size_t chain, const DrawsFile::Row& row) {
      rows_[chain].push_back({row.line, row.offset, row.offset + row.text.size(), 0, row.offset});
    });
  }

  [[nodiscard]] const std::vector<std::string>& names() const override { return names_; }
  [[nodiscard]] std::size_t chains() const override { return paths_.size(); }
  [[nodiscard]] std::size_t draws_per_chain() const override { return draws_; }

  void read(std::span<const std::size_t> columns, std::span<double> values) const override {
    if (columns.empty()) return;
    const auto [first, last] = std::minmax_element(columns.begin(), columns.end());
    std::string text;
    for (std::size_t chain = 0; chain < chains(); ++chain) {
      std::ifstream file(paths_[chain], std::ios::binary);
      for (std::size_t draw = 0; draw < draws_; ++draw) {
        Bookmark& row = rows_[chain][draw];
        const std::vector<std::string_view> fields = row.fields(file, *first, *last, text);
        if (fields.empty())
          throw RunError(paths_[chain].string() + ": error: this file changed while being read");
        for (std::size_t c = 0; c < columns.size(); ++c) {
          values[(c * chains() + chain) * draws_ + draw] =
              parse_field(fields[columns[c] - *first], paths_[chain], row.line);
        }
      }
    }
  }

 private:
  struct Bookmark {
    std::size_t line;
    std::size_t begin;
    std::size_t end;
    std::size_t column;  ///< Which starts at `offset`.
    std::size_t offset;

    /// The fields from `first` to at least `last`, held in `text`. None if the file is not as it was.
    std::vector<std::string_view> fields(std::ifstream& file, std::size_t first, std::size_t last,
                                         std::string& text) {
      if (first < column) *this = {line, begin, end, 0, begin};
      const std::size_t needed = last + 1 - column;
      // Other programs may write longer numbers than we do, and then the rest of the row is read.
      for (const std::size_t bytes : {needed * (longest_number + 1), end - offset}) {
        text.resize(std::min(bytes, end - offset));
        file.seekg(static_cast<std::streamoff>(offset));
        if (!file.read(text.data(), static_cast<std::streamsize>(text.size()))) break;
        std::vector<std::string_view> found = split(text, ',');
        if (offset + text.size() < end) found.pop_back();
        if (found.size() < needed) continue;
        found.erase(found.begin(), found.begin() + static_cast<std::ptrdiff_t>(first - column));
        offset += found[last - first].data() - text.data();
        column = last;
        return found;
      }
      return {};
    }
  };

  std::vector<fs::path> paths_;
  std::vector<std::string> names_;
  mutable std::vector<std::vector<Bookmark>> rows_;
  std::size_t draws_ = 0;
};

std::unique_ptr<DrawSource> read_into_memory(const std::vector<fs::path>& paths,
                                             const std::vector<std::string>& names) {
  auto table = std::make_unique<DrawTable>(names, paths.size());
  std::vector<double> values;
  scan(paths, names, [&](std::size_t chain, const DrawsFile::Row& row) {
    values.clear();
    for (const std::string_view field : split(row.text, ','))
      values.push_back(parse_field(field, paths[chain], row.line));
    table->append(chain, values);
  });
  return table;
}

}  // namespace

std::unique_ptr<DrawSource> read_draws(const std::vector<fs::path>& paths, std::size_t memory_limit) {
  std::size_t bytes = 0;
  for (const fs::path& path : paths) {
    std::error_code error;
    bytes += fs::file_size(path, error);
    if (error == std::errc::not_supported)
      throw RunError(path.string() + ": error: draws must be in a plain file");
    if (error)
      throw RunError(fmt::format("{}: error: cannot read this file: {}", path.string(), error.message()));
  }
  std::vector<std::string> names = DrawsFile(paths.at(0)).names();
  if (bytes <= memory_limit) return read_into_memory(paths, names);
  return std::make_unique<DrawsOnDisk>(paths, std::move(names));
}

}  // namespace gssm::runtime
