#include "compiler/check/signature_table.hpp"

#include <gtest/gtest.h>

#include <set>

#include "compiler/check/checker.hpp"
#include "compiler/check/reference.hpp"
#include "compiler/syntax/vocabulary.hpp"

namespace gssm::compiler {
namespace {

using typed::Base;
using typed::Type;

/// `Any` is tried at a sample of types. A private row may hold for fewer, which its public callers try.
std::vector<Type> types_to_try(std::string_view variable, bool is_public) {
  if (!variable.starts_with("Any") || !is_public) return range_of(variable);
  return {{Base::Int},    {Base::Real},    {Base::Vector}, {Base::RowVector},
          {Base::Matrix}, {Base::Real, 1}, {Base::Int, 2}, {Base::Matrix, 1}};
}

std::vector<Bindings> every_binding(const Signature& signature, bool is_public) {
  std::set<std::string_view> variables;
  for (const syntax::Formal& formal : signature.prototype.formals) {
    if (syntax::is_type_variable(formal.type.name.text)) variables.insert(formal.type.name.text);
  }
  std::vector<Bindings> all = {{}};
  for (const std::string_view variable : variables) {
    std::vector<Bindings> extended;
    for (const Type type : types_to_try(variable, is_public)) {
      for (const Bindings& bindings : all) extended.emplace_back(bindings).emplace(variable, type);
    }
    all = extended;
  }
  return all;
}

TEST(StandardLibrary, EveryRowChecksAtEveryBinding) {
  std::set<std::string_view> names;
  for (const SignatureTable::Row& row : standard_library().rows()) {
    if (!names.insert(row.name).second) continue;
    for (const Signature& signature : standard_library().overloads(row.name)) {
      EXPECT_EQ(signature.prototype.name.text, row.name);
      for (const Bindings& bindings : every_binding(signature, row.is_public())) {
        typed::Program program;
        EXPECT_NO_THROW(Checker::instantiate(program, {&signature, bindings}));
      }
    }
  }
  EXPECT_TRUE(names.contains("normal_lpdf"));
}

TEST(StandardLibrary, HasAReferenceOfItsPublicRows) {
  const std::string page = function_reference();
  EXPECT_NE(
      page.find(
          "\n## Operators\n\n```stan\nint add(int x, int y)\nreal add(real x, real y)\n```\n\n`x + y`."),
      std::string::npos);
  EXPECT_EQ(page.find("_extent"), std::string::npos);
}

const char* const small_library = R"(//! First

/// One line.
/// Another.
real f(Num x);
real f(real x) {
  // A comment.

  return 1;
}
// No documentation.
array[,] real _g(Vec x,
                 Vec y);
//! Second
real h(real x) { return y; }
real broken(real);
)";

TEST(SignatureTable, FindsRowsWithoutParsingThem) {
  const SignatureTable table({"small", small_library});
  ASSERT_EQ(table.rows().size(), 5);
  EXPECT_EQ(table.rows()[0].documentation, "/// One line.\n/// Another.\n");
  EXPECT_EQ(table.rows()[2].name, "_g");
  EXPECT_EQ(table.rows()[2].documentation, "");
  EXPECT_EQ(table.rows()[3].section, "Second");
  const Span row = table.rows()[1].text;
  EXPECT_EQ(row.source->text.substr(row.begin, row.end - row.begin),
            "real f(real x) {\n  // A comment.\n\n  return 1;\n}");
  EXPECT_TRUE(table.overloads("absent").empty());
}

TEST(SignatureTable, PrefersFewPromotionsAndThenConcreteRows) {
  const SignatureTable table({"small", small_library});
  const std::vector<const Signature*> f = {&table.overloads("f").front(), &table.overloads("f").back()};
  EXPECT_EQ(best_matches(f, {typed::int_type}).at(0).signature, f[0]);
  EXPECT_EQ(best_matches(f, {typed::real_type}).at(0).signature, f[1]);
  const std::vector<const Signature*> g = {&table.overloads("_g").front()};
  EXPECT_EQ(best_matches(g, {{Base::Vector}, {Base::Vector}}).size(), 1);
  EXPECT_TRUE(best_matches(g, {{Base::Vector}, {Base::RowVector}}).empty());
}

TEST(SignatureTable, MapsDistributionFunctionsByTheirSuffix) {
  const SignatureTable table({"small", "real d_cdf(real y);\nreal d_lccdf(real y);\n"});
  const auto mapping = [&](std::string_view name) {
    return best_matches({&table.overloads(name).front()}, {{Base::Vector}}).at(0).mapping;
  };
  EXPECT_EQ(mapping("d_cdf"), typed::Mapping::Product);
  EXPECT_EQ(mapping("d_lccdf"), typed::Mapping::Sum);
}

TEST(SignatureTable, ReportsItsOwnFaultsAsInternal) {
  const SignatureTable table({"small", small_library});
  typed::Program program;
  EXPECT_THROW(static_cast<void>(table.overloads("broken")), std::logic_error);
  EXPECT_THROW(Checker::instantiate(program, {&table.overloads("h").front()}), std::logic_error);
}

}  // namespace
}  // namespace gssm::compiler
