#pragma once

// Each target hands any bytes to a reader of users' files, and returns whether they were accepted. A refusal
// is a `CompileError` or a `RunError`. Any other exception that escapes is a find, as is a broken property.

#include <stdexcept>
#include <string>
#include <string_view>

namespace gssm::fuzz {

/// A model, through every stage up to C++. What follows a form feed is the file that any `#include` names.
bool model(std::string_view bytes);
/// A table or JSON, in any encoding, bound by its header and as a whole.
bool table(std::string_view bytes);
/// A draws file, through to its summary. What follows a form feed is the run.json beside it.
bool draws(std::string_view bytes);
/// A checkpoint, with or without its digest, or else the run.json that `gssc resume` reads.
bool checkpoint(std::string_view bytes);

inline void require(bool property, const std::string& claim) {
  if (!property) throw std::logic_error("it is not true that " + claim);
}

/// For a target that reads two files.
struct TwoFiles {
  std::string_view first;
  std::string_view second;

  explicit TwoFiles(std::string_view bytes)
      : first(bytes.substr(0, bytes.find('\f'))),
        second(first.size() < bytes.size() ? bytes.substr(first.size() + 1) : std::string_view()) {}
};

}  // namespace gssm::fuzz
