#include "runtime/cluster/team.hpp"

#include <fmt/core.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <climits>
#include <thread>

#include "runtime/io/console.hpp"

namespace gssm::runtime {
namespace {

using namespace std::chrono_literals;

/// Long enough for the others to meet the same fault, so that it is reported once.
constexpr auto patience_after_fault = 3s;

std::string host_name() {
  std::array<char, HOST_NAME_MAX + 1> name{};
  gethostname(name.data(), HOST_NAME_MAX);
  return name.data();
}

/// The machine, and the cores there that this process is bound to.
std::string place() {
  cpu_set_t cores{};
  sched_getaffinity(0, sizeof cores, &cores);
  std::string text = host_name();
  for (int core = 0; core < CPU_SETSIZE; ++core) text += CPU_ISSET(core, &cores) ? '+' : ' ';
  return text;
}

}  // namespace

void Team::join(const MpiLink& mpi) {
  mpi_ = &mpi;
  mpi.start(&rank_, &size_);
  headers_.resize(size_);
  neighbours_ = static_cast<int>(std::ranges::count(gather(place()), place()));
}

/// MPI's own wait would keep a core busy for as long as the slowest chain runs.
bool Team::has_gathered(Patience patience) const {
  const auto start = std::chrono::steady_clock::now();
  while (!mpi_->has_gathered()) {
    const auto waited = std::chrono::steady_clock::now() - start;
    if (patience && waited > *patience) return false;
    std::this_thread::sleep_for(std::min<std::chrono::nanoseconds>(waited / 8, 5ms));
  }
  return true;
}

bool Team::meet(Header own, Patience patience) {
  own_header_ = own;
  mpi_->gather(&own_header_, sizeof(Header), headers_.data());
  return has_gathered(patience);
}

std::optional<int> Team::first_to_fail() const {
  const auto failed = std::ranges::find_if(headers_, &Header::status);
  return failed == headers_.end() ? std::nullopt : std::optional<int>(failed - headers_.begin());
}

std::vector<std::string> Team::exchange(std::string own) {
  if (mpi_ == nullptr) return {std::move(own)};
  meet({0, static_cast<int>(own.size())}, std::nullopt);
  if (first_to_fail()) throw Disbanded{};
  own.resize(std::ranges::max(headers_, {}, &Header::bytes).bytes);
  std::string all(own.size() * size_, '\0');
  mpi_->gather(own.data(), static_cast<int>(own.size()), all.data());
  static_cast<void>(has_gathered(std::nullopt));
  std::vector<std::string> parts;
  for (const Header& header : headers_) parts.push_back(all.substr(parts.size() * own.size(), header.bytes));
  return parts;
}

int Team::leave(int status, std::string_view message) {
  const auto report = [&] {
    report_error(leads() ? std::string(message)
                         : fmt::format("{}\nnote: that was MPI rank {}, on {}", message, rank_, host_name()));
  };
  if (mpi_ == nullptr) {
    if (status != 0) report();
    return status;
  }
  if (!first_to_fail() && !meet({status, 0}, status == 0 ? Patience() : patience_after_fault)) {
    report();
    mpi_->abort(status);
    return status;
  }
  const std::optional<int> culprit = first_to_fail();
  if (culprit == rank_) report();
  mpi_->finish();
  return culprit ? headers_[*culprit].status : 0;
}

}  // namespace gssm::runtime
