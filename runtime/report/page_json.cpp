#include "runtime/report/page_json.hpp"

#include <fmt/core.h>
#include <rapidjson/encodings.h>
#include <rapidjson/memorystream.h>

#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>
#include <cmath>
#include <string>

namespace gssm::runtime {

void PageJson::string(std::string_view text) {
  std::string quoted = "\"";
  while (!text.empty()) {
    rapidjson::MemoryStream stream(text.data(), text.size());
    unsigned code = 0;
    const bool is_valid = rapidjson::UTF8<>::Decode(stream, &code);
    const std::size_t length = is_valid ? stream.Tell() : 1;
    if (!is_valid) {
      quoted += "\\ufffd";
    } else if (code < ' ' || code == '"' || code == '\\' || code == '<') {
      // Without a '<', nothing can end the script element or open a comment in it.
      quoted += fmt::format("\\u{:04x}", code);
    } else {
      quoted += text.substr(0, length);
    }
    text.remove_prefix(length);
  }
  quoted += '"';
  writer_.RawValue(quoted.data(), quoted.size(), rapidjson::kStringType);
}

void PageJson::number(double value, int digits) {
  if (!std::isfinite(value)) return null();
  const std::string numeral = digits < 17 ? fmt::format("{:.{}g}", value, digits) : fmt::format("{}", value);
  writer_.RawValue(numeral.data(), numeral.size(), rapidjson::kNumberType);
}

void PageJson::base64(std::span<const std::uint8_t> bytes) {
  using namespace boost::archive::iterators;
  using Digits = base64_from_binary<transform_width<const std::uint8_t*, 6, 8>>;
  // Browsers need no padding.
  const std::string digits(Digits(bytes.data()), Digits(bytes.data() + bytes.size()));
  writer_.String(digits.data(), static_cast<rapidjson::SizeType>(digits.size()));
}

}  // namespace gssm::runtime
