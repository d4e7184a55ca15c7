#pragma once

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <thread>
#include <utility>

#include "tests/tools/gssc.hpp"

namespace gssm::test {

/// A program, running beside the test.
class Background {
 public:
  explicit Background(Words words) {
    std::vector<char*> pointers;
    for (std::string& word : words) pointers.push_back(word.data());
    pointers.push_back(nullptr);
    process_ = fork();
    if (process_ != 0) return;
    static_cast<void>(std::signal(SIGINT, SIG_DFL));
    dup2(creat("background.out", 0600), STDOUT_FILENO);
    dup2(creat("background.err", 0600), STDERR_FILENO);
    execvp(pointers[0], pointers.data());
    _exit(127);
  }
  Background(const Background&) = delete;
  Background& operator=(const Background&) = delete;
  ~Background() {
    if (process_ > 0) stop(SIGKILL);
  }

  /// The status is negative for a signal.
  Outcome stop(int signal) {
    kill(process_, signal);
    return finish();
  }

  Outcome finish() {
    int status = 0;
    waitpid(std::exchange(process_, 0), &status, 0);
    return {WIFSIGNALED(status) ? -WTERMSIG(status) : WEXITSTATUS(status),
            runtime::read_bytes("background.out"), runtime::read_bytes("background.err")};
  }

 private:
  pid_t process_ = 0;
};

template <class Condition>
void wait_until(const Condition& holds) {
  for (int tries = 0; tries < 100'000 && !holds(); ++tries)
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  ASSERT_TRUE(holds());
}

}  // namespace gssm::test
