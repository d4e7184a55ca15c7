#pragma once

#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace gssm::runtime {

/// Saves values as bytes, or loads them back. A type lists its members once, in `archive(Archive&)`, for
/// both.
///
/// Every number takes eight bytes, least significant first, and a sequence starts with its length. Loading
/// trusts no length: it never allocates more than the bytes could fill.
class Archive {
 public:
  /// Thrown where the bytes do not have the shape of what they are loaded into.
  struct Misfit {};

  static Archive saving() { return {false, {}}; }
  static Archive loading(std::string_view bytes) { return {true, bytes}; }

  [[nodiscard]] bool is_loading() const { return is_loading_; }
  /// A vector or a string takes the stored length. A span must have it.
  template <class... Items>
  void operator()(Items&&... items) {
    (pass(items), ...);
  }
  /// Saves a value that loading must find again.
  template <class Item>
  void expect(const Item& item) {
    Item stored = item;
    pass(stored);
    require(stored == item);
  }
  static void require(bool condition) {
    if (!condition) throw Misfit{};
  }

  /// What has been saved. Loading must have used every byte.
  std::string finish() && {
    require(unread_.empty());
    return std::move(saved_);
  }

 private:
  Archive(bool is_loading, std::string_view bytes) : is_loading_(is_loading), unread_(bytes) {}

  void pass(std::uint64_t& word);
  void pass(std::string& text);
  /// The stored length of a sequence whose items take at least `least_bytes` each.
  std::size_t pass_length(std::size_t length, std::size_t least_bytes);

  void pass(double& number) {
    auto word = std::bit_cast<std::uint64_t>(number);
    pass(word);
    number = std::bit_cast<double>(word);
  }

  template <std::integral Integer>
  void pass(Integer& number) {
    auto word = static_cast<std::uint64_t>(number);
    pass(word);
    number = static_cast<Integer>(word);
    require(static_cast<std::uint64_t>(number) == word);
  }

  template <class Item>
  void pass(std::span<Item> items) {
    expect(items.size());
    for (Item& item : items) pass(item);
  }

  template <class Item>
  void pass(std::vector<Item>& items) {
    items.resize(pass_length(items.size(), sizeof(std::uint64_t)));
    for (Item& item : items) pass(item);
  }

  template <class Item>
  void pass(std::optional<Item>& item) {
    bool is_present = item.has_value();
    pass(is_present);
    if (is_loading_) item = is_present ? std::optional(Item()) : std::nullopt;
    if (item) pass(*item);
  }

  /// For a type, such as `Rng`, that has its own form as text.
  template <class Item>
  requires requires(Item item) { Item::deserialise(item.serialise()); }
  void pass(Item& item) {
    std::string text = item.serialise();
    pass(text);
    if (!is_loading_) return;
    const std::optional<Item> loaded = Item::deserialise(text);
    if (!loaded) throw Misfit{};
    item = *loaded;
  }

  template <class Item>
  requires requires(Item& item, Archive& archive) { item.archive(archive); }
  void pass(Item& item) { item.archive(*this); }

  bool is_loading_;
  std::string_view unread_;
  std::string saved_;
};

}  // namespace gssm::runtime
