#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <exception>
#include <filesystem>
#include <functional>
#include <new>
#include <string>
#include <variant>

#include "compiler/source/diagnostic.hpp"
#include "runtime/cluster/launcher.hpp"
#include "runtime/io/console.hpp"
#include "runtime/run/interruption.hpp"
#include "runtime/run_error.hpp"
#include "runtime/toolchain/processor.hpp"
#include "tools/gssc/command_line.hpp"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace gssm::tools {
namespace {

using runtime::Team;

/// Planning makes and frees many large arrays. Handing each back to the system, only to fault it in again,
/// takes longer than the planning itself.
void keep_freed_memory() {
#ifdef __GLIBC__
  constexpr int threshold = 32 << 20;
  mallopt(M_MMAP_THRESHOLD, threshold);
  mallopt(M_TRIM_THRESHOLD, 2 * threshold);
#endif
}

struct Ending {
  int status = 0;
  std::string message;
};

Ending ending_of(const std::function<void()>& work) {
  constexpr int fault = 1;
  constexpr int wrong_command_line = 2;
  try {
    work();
    return {};
  } catch (const Team::Disbanded&) {
    return {};  // The member that failed has the status and the message.
  } catch (const UsageError& error) {
    return {wrong_command_line, error.what()};
  } catch (const compiler::CompileError& error) {
    return {fault, error.what()};
  } catch (const runtime::RunError& error) {
    return {fault, error.what()};
  } catch (const std::filesystem::filesystem_error& error) {
    return {fault, error.path1().string() + ": error: " + error.code().message()};
  } catch (const std::bad_alloc&) {
    return {fault, "there is not enough memory"};
  } catch (const std::exception& error) {
    return {fault, std::string("this is a bug in gssc: ") + error.what()};
  }
}

Program this_program(const std::string& name, const Team& team) {
  const int cores = std::max(1, runtime::available_cores() / team.neighbours());
  std::optional<runtime::Bundle> bundle = runtime::Bundle::of_this_program();
  if (!bundle) return {.cores = cores};
  return {name, std::make_shared<const runtime::Bundle>(*std::move(bundle)), cores};
}

void obey(const std::vector<std::string>& words, Team& team) {
  if (runtime::is_launched()) team.join(runtime::load_mpi());
  if (!team.leads()) runtime::hush();
  const auto take_part = [&](const auto& command) {
    if constexpr (requires { execute(command, team); }) {
      execute(command, team);
    } else if (team.leads()) {
      execute(command);
    }
  };
  std::visit(take_part, parse_command_line(words, this_program(words.front(), team)));
  runtime::obey_interruption();
}

}  // namespace
}  // namespace gssm::tools

int main(int argc, char** argv) {
  using namespace gssm::tools;
  keep_freed_memory();
  // A limit on the size of files is then an error with a message, as a full disk is.
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
  Team team;
  const Ending ending = ending_of([&] { obey({argv, argv + argc}, team); });
  return team.leave(ending.status, ending.message);
}
