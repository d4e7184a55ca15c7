#include <csignal>
#include <cstdlib>
#include <exception>
#include <filesystem>
#include <new>
#include <string>
#include <variant>

#include "compiler/source/diagnostic.hpp"
#include "runtime/io/console.hpp"
#include "runtime/run/interruption.hpp"
#include "runtime/run_error.hpp"
#include "tools/gssc/command_line.hpp"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace {

/// Planning makes and frees many large arrays. Handing each back to the system, only to fault it in again,
/// takes longer than the planning itself.
void keep_freed_memory() {
#ifdef __GLIBC__
  constexpr int threshold = 32 << 20;
  mallopt(M_MMAP_THRESHOLD, threshold);
  mallopt(M_TRIM_THRESHOLD, 2 * threshold);
#endif
}

}  // namespace

int main(int argc, char** argv) {
  keep_freed_memory();
  using gssm::runtime::report_error;
  constexpr int fault = 1;
  constexpr int wrong_command_line = 2;
  // A limit on the size of files is then an error with a message, as a full disk is.
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
  try {
    const gssm::tools::Command command = gssm::tools::parse_command_line({argv, argv + argc});
    std::visit([](const auto& chosen) { execute(chosen); }, command);
    gssm::runtime::obey_interruption();
    return 0;
  } catch (const gssm::tools::UsageError& error) {
    report_error(error.what());
    return wrong_command_line;
  } catch (const gssm::compiler::CompileError& error) {
    report_error(error.what());
  } catch (const gssm::runtime::RunError& error) {
    report_error(error.what());
  } catch (const std::filesystem::filesystem_error& error) {
    report_error(error.path1().string() + ": error: " + error.code().message());
  } catch (const std::bad_alloc&) {
    report_error("there is not enough memory");
  } catch (const std::exception& error) {
    report_error(std::string("this is a bug in gssc: ") + error.what());
  }
  return fault;
}
