#pragma once

// Standard error, shared between threads: whole lines that scroll, and below them one status line that does
// not.

#include <string_view>

namespace gssm::runtime {

/// Writes whole lines, ending the last if need be.
void say(std::string_view lines);
/// These put "warning: " or "error: " in front, unless the first line already has it after a position.
void warn(std::string_view message);
void report_error(std::string_view message);

/// From now on only errors and what the model prints get through, since another process says the rest.
void hush();
void say_for_model(std::string_view lines);

/// The columns of the terminal on standard error, or zero if it is none that can show a status line.
int terminal_width();
/// Replaces the status line. Empty text removes it.
void show_status(std::string_view line);

}  // namespace gssm::runtime
