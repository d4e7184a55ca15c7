#include "runtime/run/checkpoint.hpp"

#include "runtime/io/digest.hpp"
#include "runtime/run/record.hpp"
#include "runtime/run_error.hpp"
#include "tests/fuzz/memory_file.hpp"
#include "tests/fuzz/targets.hpp"

namespace gssm::fuzz {
namespace {

template <class Reading>
bool succeeds(const Reading& read) {
  try {
    read();
    return true;
  } catch (const runtime::RunError&) {
    return false;
  }
}

void decode(std::string_view bytes, const MemoryFile& draws) {
  const runtime::Checkpoint decoded = runtime::decode_checkpoint(bytes, "checkpoint");
  const std::string encoded = runtime::encode(decoded);
  require(runtime::encode(runtime::decode_checkpoint(encoded, "checkpoint")) == encoded,
          "a checkpoint reads back");
  succeeds([&] { runtime::require_rows(draws.path(), decoded.rows); });
}

}  // namespace

bool checkpoint(std::string_view bytes) {
  const MemoryFile file(bytes);
  // Without the right digest, hardly any change would get past the first check.
  return succeeds([&] { decode(bytes, file); }) ||
         succeeds([&] { decode(std::string(bytes) + runtime::digest(bytes), file); }) ||
         succeeds([&] { runtime::read_record(file.path()); });
}

}  // namespace gssm::fuzz
