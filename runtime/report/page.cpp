#include "runtime/report/page.hpp"

#include <string_view>

#include "runtime/io/output_file.hpp"
#include "runtime/run_error.hpp"

namespace gssm {

extern const std::string_view report_template;

namespace runtime {
namespace {

constexpr std::string_view data_tag = R"(<script type="application/json" id="data">)";

}  // namespace

void require_plotting_library() {
  if (report_template.find(data_tag) != std::string_view::npos) return;
  throw RunError(
      "error: this gssc cannot write reports, since the plotting library Vega was absent when it was built; "
      "install libjs-vega, or pass -DGSSM_VEGA=/path/to/vega.min.js to CMake, and build again");
}

void write_page(const std::filesystem::path& path, const PageData& data) {
  require_plotting_library();
  PageJson json;
  write_page_data(data, json);
  const std::size_t slot = report_template.find(data_tag) + data_tag.size();
  replace_file(path, [&](OutputFile& file) {
    file.write(report_template.substr(0, slot));
    file.write(json.text());
    file.write(report_template.substr(slot));
  });
}

}  // namespace runtime
}  // namespace gssm
