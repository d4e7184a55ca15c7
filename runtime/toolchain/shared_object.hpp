#pragma once

#include <filesystem>
#include <memory>

#include "gssm/model/abi.hpp"

namespace gssm::runtime {

/// A compiled model in memory. Its code lasts as long as any copy of this does.
class SharedObject {
 public:
  /// Throws `RunError`, with the loader's own words.
  explicit SharedObject(const std::filesystem::path& path);

  [[nodiscard]] const abi::EntryPoints& entry_points() const { return *entry_points_; }

 private:
  std::shared_ptr<void> handle_;
  const abi::EntryPoints* entry_points_ = nullptr;
};

}  // namespace gssm::runtime
