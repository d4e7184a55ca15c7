#pragma once

// Tables of faulty programs, for the parser's tests and the checker's.

#include <gtest/gtest.h>

#include <initializer_list>
#include <string>
#include <string_view>

#include "compiler/source/diagnostic.hpp"

namespace gssm::compiler {

struct Fault {
  std::string_view text;     ///< One line, with `@` put in where the caret must point.
  std::string_view message;  ///< The whole message.
  std::string_view hint;     ///< A part of what follows it.
};

using Phase = void (*)(const Source&);

/// The rendered error, or "accepted".
inline std::string outcome_of(Phase stage, const std::string& text) {
  try {
    stage({"m", text});
  } catch (const CompileError& error) {
    return error.what();
  }
  return "accepted";
}

/// Each fault's text is put between `before` and `after`.
inline void expect_faults(Phase stage, const std::string& before, const std::string& after,
                          std::initializer_list<Fault> faults) {
  for (const Fault& fault : faults) {
    std::string text = before;
    text.append(fault.text).append(after);
    const std::size_t caret = text.find('@');
    const std::string outcome = outcome_of(stage, text.erase(caret, 1));
    EXPECT_EQ(outcome.substr(0, outcome.find('\n')),
              "m:1:" + std::to_string(caret + 1) + ": error: " + std::string(fault.message))
        << fault.text;
    const std::size_t caret_line = outcome.find("\n      | ");
    EXPECT_NE(outcome.find(fault.hint, caret_line), std::string::npos) << outcome;
  }
}

inline std::string repeat(std::string_view piece, int count) {
  std::string text;
  for (int i = 0; i < count; ++i) text += piece;
  return text;
}

}  // namespace gssm::compiler
