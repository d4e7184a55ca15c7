#include "runtime/model/buffers.hpp"

#include <fmt/core.h>

#include <cstddef>
#include <cstdlib>

#include "runtime/run_error.hpp"

namespace gssm::runtime {

Buffers::~Buffers() {
  for (const abi::Buffer& buffer : buffers_) std::free(buffer.data);
}

void Buffers::grow(abi::Buffer& buffer, long bytes) {
  // Whole cache lines, so that no two chains write to the same one.
  constexpr std::size_t line = 64;
  const std::size_t rounded = (static_cast<std::size_t>(bytes) / line + 1) * line;
  void* data = bytes < 0 ? nullptr : std::aligned_alloc(line, rounded);
  if (data == nullptr) {
    throw RunError(fmt::format("error: there is not enough memory for a value of {:.3g} GB in the model",
                               static_cast<double>(static_cast<std::size_t>(bytes)) / 1e9));
  }
  std::free(buffer.data);
  buffer = {data, static_cast<long>(rounded)};
}

}  // namespace gssm::runtime
