#include "runtime/toolchain/cache.hpp"

#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <optional>

#include "tests/scratch.hpp"

namespace gssm::runtime {
namespace {

namespace fs = std::filesystem;
using test::error_of;
using testing::HasSubstr;
using testing::Not;

/// A model whose log density is `factor`, from its header, times the logarithm of its state.
constexpr const char* model_cpp = R"(#include "gssm_model.hpp"
static double log_density(gssm::abi::Context&, const double* x) { return factor * __builtin_log(*x); }
extern "C" [[gnu::visibility("default")]] const gssm::abi::EntryPoints gssm_model{nullptr, nullptr, log_density};
)";

/// Sets an environment variable for as long as it lives.
class Setting {
 public:
  Setting(const char* name, const std::string& value) : name_(name) {
    if (const char* earlier = std::getenv(name)) earlier_ = earlier;
    setenv(name, value.c_str(), 1);
  }
  ~Setting() { earlier_ ? setenv(name_, earlier_->c_str(), 1) : unsetenv(name_); }

 private:
  const char* name_;
  std::optional<std::string> earlier_;
};

class Cache : public test::ScratchTest {
 protected:
  /// Loads the model and returns the factor that it turns out to have.
  double load(int factor = 1, const std::string& compiler = "g++", const char* cpp = model_cpp) {
    const std::string header = read_text(GSSM_SOURCE_DIR "/lib/gssm/model/abi.hpp") +
                               "const int factor = " + std::to_string(factor) + ";";
    const SharedObject object =
        load_or_compile({cpp, header}, CxxCompiler(compiler), folder, [&] { ++compilations; });
    abi::Context context{};
    const double e = 2.718281828459045;
    return object.entry_points().log_density(context, &e);
  }

  [[nodiscard]] std::vector<fs::path> entries() const { return {fs::directory_iterator(folder), {}}; }

  fs::path folder = "it's a \"cache\"/gssm";
  int compilations = 0;
};

TEST_F(Cache, CompilesOnceForEachCodeAndCompiler) {
  for (int round = 0; round < 2; ++round) {
    EXPECT_EQ(load(1), 1);
    EXPECT_EQ(load(2), 2);
    EXPECT_EQ(load(2, "clang++"), 2);
    EXPECT_EQ(load(2, "g++ -O1"), 2);
    EXPECT_EQ(compilations, 4);
  }
  EXPECT_EQ(entries().size(), 4);
  EXPECT_EQ(fs::status(folder).permissions(), fs::perms::owner_all);
}

TEST_F(Cache, RebuildsADamagedEntry) {
  load();
  const fs::path entry = entries().at(0);
  const std::string sound = read_bytes(entry);
  std::string flipped = sound;
  flipped[sound.size() / 2] ^= 1;
  for (const std::string& damaged : {std::string(), sound.substr(0, 2000), flipped}) {
    write_file(entry, damaged);
    compilations = 0;
    EXPECT_EQ(load(), 1);
    EXPECT_EQ(load(), 1);
    EXPECT_EQ(compilations, 1);
  }
}

TEST_F(Cache, ServesProcessesThatStartTogether) {
  std::array<pid_t, 3> children{};
  for (pid_t& child : children) {
    child = fork();
    ASSERT_GE(child, 0);
    if (child == 0) _exit(error_of([&] { _exit(load(3) == 3 ? 0 : 1); }).empty() ? 2 : 3);
  }
  for (const pid_t child : children) {
    int status = -1;
    waitpid(child, &status, 0);
    EXPECT_EQ(status, 0);
  }
  EXPECT_EQ(entries().size(), 1);
  EXPECT_EQ(load(3), 3);
  EXPECT_EQ(compilations, 0);
}

TEST_F(Cache, LoadsNothingFromAFolderThatOthersCanWrite) {
  load();
  fs::permissions(folder, fs::perms::all);
  EXPECT_THAT(test::messages_of([&] { EXPECT_EQ(load(), 1); }), HasSubstr("other users can write"));
  EXPECT_EQ(compilations, 2);
}

TEST_F(Cache, LoadsNothingFromAnotherUsersFolder) {
  load();
  if (chown(folder.c_str(), geteuid() + 1, getegid()) != 0) folder = "/";
  EXPECT_THAT(test::messages_of([&] { EXPECT_EQ(load(), 1); }), HasSubstr("belongs to another user"));
  EXPECT_EQ(compilations, 2);
}

TEST_F(Cache, ClosesAFolderThatOthersCanRead) {
  fs::create_directories(folder);
  fs::permissions(folder, fs::perms::owner_all | fs::perms::others_read | fs::perms::others_exec);
  load();
  EXPECT_EQ(fs::status(folder).permissions(), fs::perms::owner_all);
}

TEST_F(Cache, TakesCodeThatNestsAsDeeplyAsAModelMay) {
  const std::string deep = model_cpp + ("void f() " + std::string(1500, '{') + std::string(1500, '}'));
  for (const char* compiler : {"g++", "clang++"}) EXPECT_EQ(load(1, compiler, deep.c_str()), 1);
}

TEST_F(Cache, DoesWithoutAFolderThatCannotBeMade) {
  write_file("file", "");
  folder = "file/gssm";
  fs::create_directory("tmp");
  const Setting temporary("TMPDIR", fs::absolute("tmp"));
  EXPECT_THAT(test::messages_of([&] { EXPECT_EQ(load(), 1); }), HasSubstr("warning: cannot use the cache"));
  EXPECT_TRUE(fs::is_empty("tmp"));
}

TEST_F(Cache, KeepsCxxErrorsInALog) {
  for (const char* cpp : {"int x = no_such_name;", "extern int no_such_name; int x = no_such_name;"}) {
    const std::string message = error_of([&] { load(1, "g++", cpp); });
    EXPECT_THAT(message, Not(HasSubstr("no_such_name")));
    ASSERT_THAT(message, HasSubstr(folder.string()));
    EXPECT_THAT(read_text(message.substr(message.find(folder.string()))), HasSubstr("no_such_name"));
  }
}

TEST(CxxCompiler, FollowsTheEnvironmentOrSaysWhatToInstall) {
  const Setting cxx("CXX", "clang++");
  const Setting unset("GSSM_CXX", "");
  EXPECT_EQ(CxxCompiler::find().identity(), CxxCompiler("clang++").identity());
  const Setting ours("GSSM_CXX", "no-such-compiler");
  EXPECT_THAT(error_of(CxxCompiler::find), HasSubstr("'no-such-compiler'"));
  const Setting neither("GSSM_CXX", "");
  const Setting nor("CXX", "");
  const Setting path("PATH", "");
  EXPECT_THAT(error_of(CxxCompiler::find), HasSubstr("apt install g++"));
}

}  // namespace
}  // namespace gssm::runtime
