// Tables in the forms that people save them in.

#include <algorithm>
#include <array>
#include <sstream>

#include "runtime/data/load_data.hpp"
#include "tests/scratch.hpp"

namespace gssm::runtime {
namespace {

using namespace std::string_literals;
using testing::AllOf;
using testing::HasSubstr;
using testing::Not;
using Declarations = std::vector<DataDeclaration>;

const SimpleInteger n{"N"};
const SimpleInteger k{"K"};
const DataDeclaration size_n{.name = "N", .is_integer = true};
const DataDeclaration size_k{.name = "K", .is_integer = true};
const DataDeclaration vector_x{.name = "x", .extents = {n}};
const DataDeclaration vector_y{.name = "y", .extents = {n}};
const DataDeclaration missing_y{.name = "y", .may_be_missing = true, .extents = {n}};
const DataDeclaration matrix_y{.name = "Y", .may_be_missing = true, .extents = {n, k}};
const DataDeclaration group{.name = "group", .is_integer = true, .extents = {n}, .upper = k};

/// A file's text, and what must come of it.
struct Form {
  std::string text;
  std::string outcome;
  TableOptions options;
};

class Tables : public test::ScratchTest {
 protected:
  /// The values as in "N=2 y=1.5,NA", or else the error. Notes and warnings go to `messages`.
  std::string load(const DataSources& sources, const Declarations& declarations) {
    std::string outcome;
    messages = test::messages_of(
        [&] { outcome = test::error_of([&] { data = load_data(sources, declarations); }); });
    if (outcome != "no error") return outcome;
    std::ostringstream text;
    text.precision(12);
    for (const std::string& name : data.names()) {
      const DataValue& value = *data.find(name);
      text << (text.tellp() > 0 ? " " : "") << name << '=' << value.defect;
      for (std::size_t i = 0; i < value.numbers.size(); ++i) {
        text << (i > 0 ? "," : "");
        std::count(value.missing.begin(), value.missing.end(), i) > 0 ? text << "NA"
                                                                      : text << value.numbers[i];
      }
    }
    return text.str();
  }

  std::string load(const Form& form, const Declarations& declarations, const std::string& name = "") {
    write_file("t.csv", form.text);
    return load({.files = {{name, "t.csv"}}, .tables = form.options}, declarations);
  }

  void expect(const Declarations& declarations, const std::vector<Form>& forms,
              const std::string& name = "") {
    for (const Form& form : forms) {
      const bool is_refused = form.outcome.find('=') != 1;
      const std::string outcome = load(form, declarations, name);
      if (is_refused) {
        EXPECT_THAT(outcome, AllOf(HasSubstr("error: "), HasSubstr(form.outcome))) << form.text;
      } else {
        EXPECT_EQ(outcome, form.outcome) << form.text;
      }
    }
  }

  DataSet data;
  std::string messages;
};

std::string as_utf16(std::string_view ascii) {
  std::string bytes = "\xFF\xFE";
  for (const char c : ascii) bytes += {c, '\0'};
  return bytes;
}

TEST_F(Tables, ReadAlikeInEveryDialect) {
  for (const std::string& text : {"x,y\n1,1234.5\n-2,0.25\n"s,
                                  "\xEF\xBB\xBFx,y\r\n1,1234.5\r\n-2,0.25"s,
                                  "x,y\r1,1234.5\r-2,0.25\r"s,
                                  as_utf16("x\ty\r\n1\t1234.5\r\n-2\t0.25\r\n"),
                                  "x,y,caf\xE9\n1,1234.5,\x80\n-2,0.25,\n"s,
                                  "x;y\n1;1234,5\n-2;0,25\n"s,
                                  "sep=;\nx;y\n1;1.234,5\n-2;0,25\n"s,
                                  "x|y\n1|1\u00A0234,5\n\u22122|0,25\n"s,
                                  "x,y\n1,\"1,234.5\"\n-2,.25\n"s,
                                  "\"x\",\"y\"\n\"1\",\"1234,5\"\n\"-2\",\"0,25\"\n"s,
                                  " X , Y \n +1.0 , 1.2345E+03 \n-2, \"0.25\" \n"s,
                                  "y,note,x\n1234.5,\"a, \"\"b\"\"\nc\",1\n0.25,5\" tall,-2\n"s,
                                  "\n\nx,y,\n\n1,1234.5,\n  \n,,\n-2,0.25,\n,,\n\n"s,
                                  "Values of x and y\n\nx,y\n1,1234.5\n-2,0.25\n"s,
                                  "Survey,,\nRows,2,\ny,height in cm\nid,x,y\n7,1,1234.5\n8,-2,0.25\n"s,
                                  "# saved today\nx,y\n1,1234.5\n# a remark, in passing\n-2,0.25\n"s,
                                  "\"\",\"x\",\"y\"\n\"1\",1,1234.5\n\"2\",-2,0.25\n"s,
                                  ",x,y\n0,1,1234.5\n1,-2,0.25\n"s,
                                  "x\ty\n1\t1\t1234.5\n2\t-2\t0.25\n"s,
                                  "\"x\" \"y\"\n\"1\" 1 1234.5\n\"2\" -2 0.25\n"s,
                                  "# x y\n  1   1234.5\n -2      0.25\n"s}) {
    EXPECT_EQ(load({text}, {size_n, vector_x, vector_y}), "N=2 x=1,-2 y=1234.5,0.25") << text;
  }
}

std::string replaced(std::string_view text, char mark, std::string_view replacement) {
  std::string result;
  for (const char c : text) result += c == mark ? replacement : std::string_view(&c, 1);
  return result;
}

// Each bit of `form` changes one thing. In the patterns, '|' is the separator, '.' the decimal mark, '`' a
// quote and '?' a missing value.
TEST_F(Tables, ReadAlikeInEveryMixtureOfForms) {
  constexpr std::array separators{",", ";", "\t"};
  constexpr std::array line_ends{"\n", "\r\n", "\r"};
  constexpr std::array gaps{"NA", "NaN", ""};
  for (int form = 0; form < 64 * 9; ++form) {
    const auto has = [&](int bit) { return (form >> bit & 1) != 0; };
    const std::string_view separator = separators[form / 64 % 3];
    const bool has_decimal_commas = has(0) && (has(1) || separator != ",");
    std::string text = has(2) ? "<`  X `|` Y`\n" : "<`x`|`y`\n";
    text += has(3) ? "\n>`1.5`|`-2.25`\n\n~`3`|?\n\n" : ">`1.5`|`-2.25`\n~`3`|?\n";
    text = replaced(replaced(replaced(text, '<', has(4) ? "``|" : ""), '>', has(4) ? "`1`|" : ""), '~',
                    has(4) ? "`2`|" : "");
    text = replaced(replaced(text, '`', has(1) ? "\"" : ""), '.', has_decimal_commas ? "," : ".");
    text = replaced(replaced(text, '?', gaps[form / 3 % 3]), '|', separator);
    text = replaced((has(5) ? "The second survey\n" : "") + text, '\n', line_ends[form / 192]);
    const std::string bytes = std::array{text, std::string(utf8_mark) + text, as_utf16(text)}[form % 3];
    ASSERT_EQ(load({bytes}, {size_n, vector_x, missing_y}), "N=2 x=1.5,3 y=-2.25,NA") << text;
  }
}

TEST_F(Tables, GiveTheSameLabelsInEveryEncoding) {
  for (const std::string& bytes : {"group\nZürich\n€uro\n"s, "group\r\nZ\xFCrich\r\n\x80uro\r\n"s,
                                   as_utf16("group\nZ\xFCrich\n") + "\xAC\x20u\0r\0o\0"s}) {
    EXPECT_EQ(load({bytes}, {size_n, size_k, group}), "K=2 N=2 group=1,2");
    EXPECT_THAT(data.codings().at(0).labels, testing::ElementsAre("Zürich", "€uro"));
  }
}

TEST_F(Tables, NameTheFlagThatSettlesADecimalMark) {
  expect({size_n, vector_y}, {{"y\n1,5\n2,125\n", "N=2 y=1.5,2.125"},
                              {"y\n1.234\n7\n", "N=2 y=1.234,7"},
                              {"y;z\n1.234;0\n1.5;0\n", "N=2 y=1.234,1.5"},
                              {"y\n1,234,567\nTRUE\n", "N=2 y=1234567,1"},
                              {"y\n7\n\"1,234\"\n", "t.csv:3: error: the mark in '1,234' could be"},
                              {"y;z\n1.234;0\n", "--decimal point or --decimal comma"},
                              {"y\n1.234\n1,5\n", "--decimal"},
                              {"y\n1,234\n1.5\n", "--decimal"},
                              {"y\n-1,001\n1.5\n", "N=2 y=-1001,1.5", {.decimal_mark = '.'}},
                              {"y\n1,234\n1.234\n", "N=2 y=1.234,1234", {.decimal_mark = ','}},
                              {"y\n1.234\n1.5\n", "another decimal mark", {.decimal_mark = ','}},
                              {"y\n1.5\n2,5\n", "use one mark"}});
}

TEST_F(Tables, AreRefusedRatherThanMisread) {
  expect({size_n, vector_x, vector_y},
         {{"x,y\n1,2,5\n2,3,5\n", "t.csv:2: error: expected 2 cells, but found 3"},
          {"x,y\n1,2\n3", "t.csv:3: error: expected 2 cells"},
          {"x,y\n1,2\n3,#DIV/0!\n", "t.csv:3: error: y[2] is '#DIV/0!'"},
          {"x,y\nkg,cm\n1,2\n", "x[1] is 'kg'"},
          {"x,y\n1,(2)\n", "y[1] is '(2)'"},
          {"x;y\n1;12,34,5\n", "y[1] is '12,34,5'"},
          {"id,x,y\na,1,2\nb,1,2\nTotal,2,4\n", "t.csv:4: error: the last row is called 'Total'"},
          {"x,y\n", "no rows"},
          {"\n", "it is empty"},
          {"x,y,y\n1,2,3\n", "'y' is given twice"},
          {"a,b\n1,2\n", "--data NAME=t.csv"}});
}

TEST_F(Tables, FeedMissingData) {
  expect({size_n, missing_y}, {{"y,z\nNA,1\n,1\nNaN,1\n#N/A,1\n2,1\n", "N=5 y=NA,NA,NA,NA,2"},
                               {"y\n1\n\"\"\n2\n\n", "N=3 y=1,NA,2"},
                               {"y,z\n1,1\n\n2,1\n", "N=2 y=1,2"},
                               {"y\n1\n\n2\n", "t.csv:3: error: this empty row could be a gap"},
                               {"y,z\n1,1\n,\n2,1\n", "--empty-rows"},
                               {"y\n1\n\n2\n", "N=2 y=1,2", {.empty_rows_are_missing = false}},
                               {"y\n1\n\n2\n\n", "N=4 y=1,NA,2,NA", {.empty_rows_are_missing = true}}});
}

TEST_F(Tables, BindAsAWhole) {
  const std::string read = "K=2 N=2 Y=1.5,2,3,4";
  expect({size_n, size_k, matrix_y},
         {{"1.5,2\n3,4\n", read},
          {"1,5;2\n3;4\n", read},
          {"1.5e0 2e0\n3e0 4e0\n", read},
          {"a,b,\n1.5,2,\n3,4,\n", read},
          {"My matrix\n1.5,2\n3,4\n", read},
          {"My matrix,\n1.5,2\n3,4\n", read},
          {"My matrix\n\na\tb\n1.5\t2\n3\t4\n", read},
          {"\"\",\"V1\",\"V2\"\n\"1\",1.5,2\n\"2\",3,4\n", read},
          {"\"V1\" \"V2\"\n\"1\" 1.5 2\n\"2\" 3 4\n", read},
          {",0,1\n0,1.5,2\n1,3,4\n", read},
          {"gene,a,b\nTP53,1.5,2\nMYC,3,4\n", read},
          {"[[1.5, 2], [3, 4]]", read},
          {"NA,2\n3,\n", "K=2 N=2 Y=NA,2,3,NA"},
          {"0,1\n1,0\n", "K=2 N=2 Y=0,1,1,0"},
          {"0,1\n1.5,2.0\n3.0,4.0\n", "'0,1' could be a header or the first row of 'Y'"},
          {"2001,2002,2003\n1,2,3\n", "--header yes or --header no"},
          {"a,1.5,2\nb,3,4\n", "--header"},
          {"a,1.5,2\nb,3,4\n", read, {.has_header = false}},
          {"400,410\n1.5,2\n3,4\n", read, {.has_header = true}},
          {"1.5,oops\n3,4\n", "Y[1,2] is 'oops'"},
          {"oops,2\n3,4\n5,6\n", "--header"},
          {"1,2\n3,4,5\n6,7\n8,9\n", "t.csv:2: error: expected 2 cells"}},
         "Y");
  expect({size_n, vector_y},
         {{"1.5,2\n", "N=2 y=1.5,2"},
          {"height\n1,5\n2,5\n", "N=2 y=1.5,2.5"},
          {",h\n0,5\n1,7\n", "N=2 y=5,7"},
          {"height\nabout 1\n2\n", "t.csv:2: error: 'about 1' could be a header"},
          {"#DIV/0!\n2\n3\n", "--header"}},
         "y");
  load({"id,a\n1,5\n2,3\n3,9\n"}, {size_n, size_k, matrix_y}, "Y");
  EXPECT_THAT(messages, HasSubstr("'id' only counts the rows"));
}

TEST_F(Tables, BindLooselyOnlyWhatHasNoOtherSource) {
  const DataDeclaration counts{.name = "n", .is_integer = true, .extents = {n}};
  const DataDeclaration length{.name = "sepal_length", .extents = {n}};
  expect({size_n, counts}, {{"n\n5\n", "N=1 n=5"}});
  expect({size_n, vector_y}, {{"n,y,Y\n5,1,8\n6,2,9\n", "N=2 y=1,2"}});
  expect({size_n, length}, {{"Sepal.Length\n5\n", "N=1 sepal_length=5"}});
  expect({size_n, size_k}, {{"n,K\n5,6\n", "K=6 N=5"}});
}

TEST_F(Tables, JoinWithJsonAndSettings) {
  write_file("a.json", R"({"x": [1, 2], "K": 5})");
  write_file("b.csv", "X,y\n7,3\n8,4\n");
  write_file("c.csv", "x\n7\n8\n");
  const Declarations declarations{size_n, size_k, vector_x, vector_y};
  DataSources sources{.files = {{"", "a.json"}, {"", "b.csv"}}};
  EXPECT_EQ(load(sources, declarations), "K=5 N=2 x=1,2 y=3,4");
  EXPECT_EQ(messages, "note: inferred N = 2 from 'x'\n");
  sources.settings = {{"K", "3"}, {"y", "[0, 9]"}};
  EXPECT_EQ(load(sources, declarations), "K=3 N=2 x=1,2 y=0,9");
  sources.files.push_back({"", "c.csv"});
  EXPECT_EQ(load(sources, declarations), "c.csv: error: 'x' is given twice, here and in a.json");
  EXPECT_THAT(load({.settings = {{"k", "3"}}}, declarations), HasSubstr("did you mean 'K'?"));
  EXPECT_THAT(load({.settings = {{"K", "1,5"}}}, declarations), HasSubstr("--set K:1:2: error"));
}

TEST_F(Tables, AndJsonGiveSizesOnlyThroughVariablesThatArePresent) {
  const DataDeclaration steps{.name = "d", .extents = {SimpleInteger{"N", -1}}};
  expect({size_n, steps}, {{R"({"d": [1, 2]})", "N=3 d=1,2"}, {R"({"d": 7})", "N=2 d=7"}});
  expect({size_n, size_k, matrix_y}, {{R"({"Y": []})", "N=0 Y="}, {R"({"Y": [[], []]})", "K=0 N=2 Y="}});
  expect(
      {size_n, vector_y},
      {{R"({"N": 5, "y": [1]})", "N=5 y=1"},
       {R"({"y": [1, "a"]})",
        "N=y[2] is the text 'a', but a number is needed y=y[2] is the text 'a', but a "
        "number is needed1"},
       {R"({"Y": [1]})",
        "N=there is no value for 'N', nor for 'y', which would give its size; is 'Y' meant to be it? Y=1"}});
}

TEST_F(Tables, TurnLabelsIntoCodes) {
  expect({size_n, size_k, group},
         {{"group\nb\n a \nNA\n\"b\"\n", "K=2 N=4 group=2,1,NA,2"},
          {"group\n10mg\ncontrol\n", "K=2 N=2 group=1,2"},
          {"group\n1\n2\nabout 3\n", "t.csv:4: error: 'about 3' in 'group' is text among numbers"},
          {"group\n12 kg\n$5\n", "--codes group"},
          {"group\na\n#REF!\n", "group[2] is '#REF!'"},
          {"group\n101\n20\n3+\n", "K=3 N=3 group=2,1,3", {.coded = {"group"}}},
          {"group\n1\n", "not an array of ints", {.coded = {"N"}}}});
  for (const char* twin : {"Café", "café.", "cafe\u0301", "ｃａｆé"}) {
    load({"group\ncafé\n"s + twin}, {size_n, size_k, group});
    EXPECT_THAT(messages, HasSubstr("look alike")) << twin;
  }
  const DataDeclaration outcome{"y", true, false, {n}, SimpleInteger{"", 0}, SimpleInteger{"", 1}};
  expect({size_n, outcome}, {{"y\nyes\nno\n", "N=2 y=1,0"}, {"y\nyes\nyes\n", "needs two labels"}});
}

TEST_F(Tables, ShareCodesUnderOneBound) {
  DataDeclaration away = group;
  away.name = "away";
  expect({size_n, size_k, group, away}, {{"group,away\nc,a\nb,c\n", "K=3 N=2 away=1,3 group=3,2"}});
  EXPECT_THAT(messages, HasSubstr("the codes of 'group', 'away': 1 = 'a', 2 = 'b', 3 = 'c'"));
  EXPECT_THAT(messages, Not(HasSubstr("warning")));
  load({"group\na\n"}, {size_n, size_k, group, {.name = "u", .extents = {k}}});
  EXPECT_THAT(messages, HasSubstr("'u' has an entry for each label of 'group'"));
}

TEST_F(Tables, WriteCodesThatAreNoFormulasAndKeepThemLater) {
  load({"group\n=1+1\n'x\n\"a\"\";=b\"\n@c\n＝2\n"}, {size_n, size_k, group});
  write_file("codes.csv", codes_csv(data.codings()));
  EXPECT_EQ(read_bytes("codes.csv"), R"(label,code,variable,bound
"''x",1,group,K
"'=1+1",2,group,K
"'@c",3,group,K
"a"";=b",4,group,K
"'＝2",5,group,K
)");
  write_file("new.csv", "group\n@c\n'x\nA\n");
  EXPECT_EQ(
      load({.files = {{"", "new.csv"}}, .earlier_codings = read_codes("codes.csv")}, {size_n, size_k, group}),
      "K=6 N=3 group=3,1,6");
  EXPECT_THAT(messages, HasSubstr("the earlier run had no label 'A'"));
  EXPECT_THAT(test::error_of([] { read_codes("new.csv"); }), HasSubstr("not codes"));
}

}  // namespace
}  // namespace gssm::runtime
