#pragma once

#include <rapidjson/stringbuffer.h>
#include <rapidjson/writer.h>

#include <cstdint>
#include <span>
#include <string_view>

namespace gssm::runtime {

/// Builds JSON that can stand in a script element, whatever its strings hold.
class PageJson {
 public:
  /// Bytes that are not UTF-8 become U+FFFD.
  void string(std::string_view text);
  /// NaN and the infinities become null. The default of 17 digits is exact.
  void number(double value, int digits = 17);
  void base64(std::span<const std::uint8_t> bytes);
  void boolean(bool value) { writer_.Bool(value); }
  void null() { writer_.Null(); }
  PageJson& key(const char* name) {
    writer_.Key(name);
    return *this;
  }

  template <class Members>
  void object(const Members& write_members) {
    writer_.StartObject();
    write_members();
    writer_.EndObject();
  }

  template <class Items, class Item>
  void array(const Items& items, const Item& write_item) {
    writer_.StartArray();
    for (const auto& item : items) write_item(item);
    writer_.EndArray();
  }

  template <class Items>
  void strings(const Items& items) {
    array(items, [&](std::string_view item) { string(item); });
  }

  template <class Items>
  void numbers(const Items& items, int digits = 17) {
    array(items, [&](double item) { number(item, digits); });
  }

  [[nodiscard]] std::string_view text() const { return {buffer_.GetString(), buffer_.GetSize()}; }

 private:
  rapidjson::StringBuffer buffer_;
  rapidjson::Writer<rapidjson::StringBuffer> writer_{buffer_};
};

}  // namespace gssm::runtime
