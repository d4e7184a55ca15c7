#include "runtime/io/archive.hpp"

#include <array>

namespace gssm::runtime {

void Archive::pass(std::uint64_t& word) {
  std::array<char, sizeof word> bytes{};
  if (!is_loading_) {
    for (std::size_t i = 0; i < bytes.size(); ++i) bytes[i] = static_cast<char>(word >> (8 * i));
    saved_.append(bytes.data(), bytes.size());
    return;
  }
  require(unread_.size() >= bytes.size());
  word = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i)
    word |= std::uint64_t{static_cast<unsigned char>(unread_[i])} << (8 * i);
  unread_.remove_prefix(bytes.size());
}

void Archive::pass(std::string& text) {
  const std::size_t length = pass_length(text.size(), 1);
  if (!is_loading_) {
    saved_ += text;
    return;
  }
  text = unread_.substr(0, length);
  unread_.remove_prefix(length);
}

std::size_t Archive::pass_length(std::size_t length, std::size_t least_bytes) {
  pass(length);
  require(!is_loading_ || length <= unread_.size() / least_bytes);
  return length;
}

}  // namespace gssm::runtime
