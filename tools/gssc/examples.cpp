#include "tools/gssc/examples.hpp"

#include <fmt/core.h>

#include <boost/algorithm/string/replace.hpp>
#include <filesystem>
#include <span>

#include "runtime/io/console.hpp"
#include "runtime/io/embedded_file.hpp"
#include "runtime/io/output_file.hpp"
#include "runtime/io/shell_word.hpp"
#include "runtime/io/split.hpp"
#include "runtime/run_error.hpp"
#include "tools/gssc/command_steps.hpp"

namespace gssm {
/// Named as "pca/README.md", in order.
extern const std::span<const runtime::EmbeddedFile> example_files;
}  // namespace gssm

namespace gssm::tools {
namespace {

namespace fs = std::filesystem;
using runtime::EmbeddedFile;

std::string example_of(const EmbeddedFile& file) { return fs::path(file.name).parent_path(); }
bool is_page(const EmbeddedFile& file) { return file.name.ends_with("/README.md"); }

std::string titles() {
  std::string text;
  for (const EmbeddedFile& file : example_files) {
    if (is_page(file))
      text += fmt::format("{:<14}{}\n", example_of(file), runtime::split(file.bytes, '\n').front().substr(2));
  }
  return text;
}

/// Its commands and links are written for the project's tree, which the copy is not in.
std::string page_for_copy(const EmbeddedFile& page) {
  std::string text(page.bytes);
  boost::replace_all(text, "build/bin/gssc", "gssc");
  boost::replace_all(text, "\nmodels/" + example_of(page) + '/', "\npython3 ");
  boost::replace_all(text, "models/" + example_of(page) + '/', "");
  constexpr std::string_view to_manual = "](../../docs/";
  for (std::size_t link = text.find(to_manual); link != std::string::npos; link = text.find(to_manual)) {
    text.replace(link, to_manual.size(), " (the manual's ");
    text.erase(text.rfind('[', link), 1);
  }
  return text;
}

std::string commands_in(std::string_view page) {
  std::string commands;
  for (const std::string_view line : runtime::split(page, '\n')) {
    if (line.starts_with("gssc ")) commands += fmt::format("{}\n", line);
  }
  return commands;
}

}  // namespace

std::vector<std::string> example_names() {
  std::vector<std::string> names;
  for (const EmbeddedFile& file : example_files) {
    if (is_page(file)) names.push_back(example_of(file));
  }
  return names;
}

void execute(const ExampleCommand& command) {
  if (command.name.empty()) return print(titles());
  const fs::path folder = command.folder.value_or(command.name);
  std::vector<std::pair<fs::path, std::string>> copies;
  std::string commands;
  for (const EmbeddedFile& file : example_files) {
    if (example_of(file) != command.name) continue;
    const auto& [path, text] =
        copies.emplace_back(folder / fs::path(file.name).filename(),
                            is_page(file) ? page_for_copy(file) : std::string(file.bytes));
    if (is_page(file)) commands = commands_in(text);
    if (fs::exists(fs::symlink_status(path))) {
      throw runtime::RunError(
          fmt::format("{}: error: this file exists; name another folder, as in 'gssc example {} my_{}'",
                      path.string(), command.name, command.name));
    }
  }
  fs::create_directories(folder);
  for (const auto& [path, text] : copies)
    runtime::write_file(path, text, runtime::OutputFile::IfPresent::Refuse);
  runtime::say(
      fmt::format("Copied the example to {}, where README.md explains it. To run it:", folder.string()));
  print(fmt::format("cd {}\n{}", runtime::path_word(folder.string()), commands));
}

}  // namespace gssm::tools
