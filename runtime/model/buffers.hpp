#pragma once

#include <span>
#include <utility>
#include <vector>

#include "gssm/model/abi.hpp"

namespace gssm::runtime {

/// Owns the memory of buffers that generated code has had grown.
class Buffers {
 public:
  explicit Buffers(int count) : buffers_(count) {}
  Buffers(Buffers&& other) noexcept = default;
  Buffers& operator=(Buffers&& other) noexcept {
    std::swap(buffers_, other.buffers_);
    return *this;
  }
  ~Buffers();

  [[nodiscard]] std::span<abi::Buffer> all() { return buffers_; }
  [[nodiscard]] std::span<const abi::Buffer> all() const { return buffers_; }

  /// As `abi::Host::grow`. Throws `RunError` if the memory cannot be had.
  static void grow(abi::Buffer& buffer, long bytes);

 private:
  std::vector<abi::Buffer> buffers_;
};

}  // namespace gssm::runtime
