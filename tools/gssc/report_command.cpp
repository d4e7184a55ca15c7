// gssc report, and the reports that run and resume write.

#include <fmt/core.h>

#include <filesystem>

#include "runtime/io/console.hpp"
#include "runtime/report/report.hpp"
#include "runtime/run_error.hpp"
#include "runtime/toolchain/processor.hpp"
#include "tools/gssc/command_steps.hpp"

namespace gssm::tools {
namespace {

namespace fs = std::filesystem;

void write_report(const fs::path& folder, int threads) {
  runtime::say("The report is in " + runtime::write_report(folder, threads).string());
}

/// Nobody asked for this one, so the run has succeeded even if it cannot be written.
void renew_report(const fs::path& folder, int threads) {
  const fs::path page = folder / runtime::report_file;
  if (!fs::is_regular_file(page) || !runtime::is_own_report(page)) return;
  try {
    write_report(folder, threads);
  } catch (const runtime::RunError& error) {
    runtime::warn(fmt::format("{}: warning: this page is out of date, and could not be renewed:\n{}",
                              page.string(), error.what()));
  }
}

}  // namespace

void update_reports(const RunCommand& command, const fs::path& folder) {
  const int threads = command.settings.threads;
  if (command.wants_report) return write_report(folder, threads);
  renew_report(folder, threads);
  if (command.is_part) renew_report((folder / "..").lexically_normal(), threads);
}

void execute(const ReportCommand& command) { write_report(command.folder, runtime::available_cores()); }

}  // namespace gssm::tools
