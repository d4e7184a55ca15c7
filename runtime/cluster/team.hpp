#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/cluster/mpi_link.hpp"
#include "runtime/io/archive.hpp"

namespace gssm::runtime {

/// The processes that share a command: MPI's ranks, or just this one.
///
/// Every member must make the same calls in the same order, and each call waits for all. A member that fails
/// `leave`s instead, and the call that the others are in then throws `Disbanded`.
class Team {
 public:
  struct Disbanded {};

  /// Of this process alone, until it joins the other ranks.
  Team() = default;
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;
  ~Team() = default;

  void join(const MpiLink& mpi);

  [[nodiscard]] int rank() const { return rank_; }
  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] bool leads() const { return rank_ == 0; }
  /// The members that run on the same cores as this one, itself included.
  [[nodiscard]] int neighbours() const { return neighbours_; }

  void wait() { exchange({}); }

  /// Each member's item, by rank.
  template <class Item>
  std::vector<Item> gather(Item own) {
    if (size_ == 1) return {std::move(own)};
    std::vector<Item> all;
    for (const std::string& bytes : exchange(packed(own))) all.push_back(unpacked<Item>(bytes));
    return all;
  }

  /// Only the leader calls `decide`, and all get its result.
  auto follow(const auto& decide) {
    using Item = decltype(decide());
    if (size_ == 1) return decide();
    return unpacked<Item>(exchange(leads() ? packed(decide()) : "").front());
  }

  /// The last call. The first member whose `status` is not zero reports its `message`, and all return that
  /// status. If the others are still at work after a failure, it ends them.
  int leave(int status, std::string_view message);

 private:
  using Patience = std::optional<std::chrono::seconds>;
  struct Header {
    int status;
    int bytes;
  };

  template <class Item>
  static std::string packed(Item item) {
    Archive archive = Archive::saving();
    archive(item);
    return std::move(archive).finish();
  }

  template <class Item>
  static Item unpacked(std::string_view bytes) {
    Item item{};
    Archive::loading(bytes)(item);
    return item;
  }

  std::vector<std::string> exchange(std::string own);
  /// Fills `headers_`, unless its patience ends first.
  bool meet(Header own, Patience patience);
  [[nodiscard]] bool has_gathered(Patience patience) const;
  [[nodiscard]] std::optional<int> first_to_fail() const;

  const MpiLink* mpi_ = nullptr;
  int rank_ = 0;
  int size_ = 1;
  int neighbours_ = 1;
  Header own_header_{};
  std::vector<Header> headers_;
};

}  // namespace gssm::runtime
