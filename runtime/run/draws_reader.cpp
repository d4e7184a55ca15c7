#include "runtime/run/draws_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string>

#include "runtime/io/console.hpp"
#include "runtime/io/text_file.hpp"
#include "runtime/run/draws_file.hpp"
#include "runtime/run/spilled_draws.hpp"
#include "runtime/run_error.hpp"

namespace gssm::runtime {
namespace {

namespace fs = std::filesystem;

std::size_t total_size(const std::vector<fs::path>& paths) {
  std::size_t bytes = 0;
  for (const fs::path& path : paths) {
    std::error_code error;
    bytes += fs::file_size(path, error);
    if (error == std::errc::not_supported) throw unreadable(path, "draws must be in a plain file");
    if (error) throw unreadable(path, error.message());
  }
  return bytes;
}

template <class Store>
std::unique_ptr<DrawSource> fill(std::unique_ptr<Store> store, const std::vector<fs::path>& paths) {
  std::vector<std::size_t> lengths(paths.size());
  std::vector<double> draw(store->names().size());
  for (std::size_t chain = 0; chain < paths.size(); ++chain) {
    DrawsFile file(paths[chain]);
    const std::string path = paths[chain].string();
    if (file.names() != store->names()) {
      throw RunError(fmt::format("{}: error: its columns differ from those of {}", path, paths[0].string()));
    }
    for (; file.next_draw(draw); ++lengths[chain]) store->append(chain, draw);
    if (lengths[chain] == 0) throw RunError(fmt::format("{}: error: this file holds no draws", path));
  }
  const auto [shortest, longest] = std::minmax_element(lengths.begin(), lengths.end());
  if (*shortest != *longest) {
    warn(fmt::format("the chains have from {0} to {1} draws, so only the first {0} of each are used",
                     *shortest, *longest));
  }
  return store;
}

}  // namespace

std::unique_ptr<DrawSource> read_draws(const std::vector<fs::path>& paths, std::size_t memory_limit) {
  const bool is_small = total_size(paths) <= memory_limit;
  const std::vector<std::string> names = DrawsFile(paths.at(0)).names();
  if (is_small) return fill(std::make_unique<DrawTable>(names, paths.size()), paths);
  return fill(std::make_unique<SpilledDraws>(names, memory_limit / 2, paths.front().parent_path()), paths);
}

}  // namespace gssm::runtime
