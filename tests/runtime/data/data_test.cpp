// From the bytes of a file to the values that a model sees.

#include <cmath>
#include <limits>

#include "runtime/data/data_set.hpp"
#include "runtime/data/nearest_name.hpp"
#include "runtime/model/reading.hpp"
#include "tests/scratch.hpp"

namespace gssm::runtime {
namespace {

using namespace std::string_literals;
using test::error_of;
using testing::DoubleNear;
using testing::HasSubstr;
using testing::Pointwise;
using testing::StartsWith;
using Values = std::vector<double>;

struct Declaration {
  Element element = Element::Real;
  std::vector<int> extents;
  Constraint constraint = Constraint::None;
  int array_rank = 0;
};

SizedVariable declare(const Declaration& type) {
  const Place place{"m.gssm:2:3", "    2 | the declaration\n", 2};
  return with_extents({"y", Role::Data, type.element, type.array_rank, type.constraint, place},
                      type.extents.data());
}

DataSet parse(const std::string& text) {
  DataSet data;
  data.add_json(text, "d.json");
  return data;
}

Values read_from(const std::string& text, const Declaration& type) {
  const SizedVariable variable = declare(type);
  Values values(variable.size);
  read_variable(parse(text), variable, {}, values);
  return values;
}

Values read(const std::string& value, const Declaration& type) {
  return read_from("{\"y\": " + value + "}", type);
}

Declaration vector(int n, Constraint constraint = Constraint::None) {
  return {Element::Vector, {n}, constraint};
}

Declaration matrix(int rows, int cols, Constraint constraint = Constraint::None) {
  return {Element::Matrix, {rows, cols}, constraint};
}

TEST(Json, ReadsNumbersExactly) {
  EXPECT_EQ(read("[0.1, -2.2250738585072011e-308, 9007199254740993, 1.7976931348623157E+308, 5e-324, 1e-400]",
                 vector(6)),
            (Values{0.1, -2.2250738585072011e-308, 9007199254740992.0, 1.7976931348623157e308, 5e-324, 0}));
}

TEST(Json, ReadsNanAndInfinityBareOrQuoted) {
  constexpr double inf = std::numeric_limits<double>::infinity();
  EXPECT_EQ(read(R"([Inf, -Inf, Infinity, -Infinity, "Inf", "-inf", "+Infinity"])", vector(7)),
            (Values{inf, -inf, inf, -inf, inf, -inf, inf}));
  EXPECT_THAT(read(R"([NaN, "NaN"])", vector(2)), testing::Each(testing::IsNan()));
}

TEST(Json, PlacesSyntaxErrors) {
  const std::vector<std::pair<std::string, std::string>> table{
      {"", "d.json:1:1: error: expected a JSON object"},
      {"[1]", "d.json:1:1: error: expected a JSON object"},
      {"N <- 3", "d.json:1:1: error: expected a JSON object"},
      {"{\n \"é\": 1\n \"b\": 2}", "d.json:3:2: error: expected ',' or '}', but found '\"b\": 2}'"},
      {"{\"é\": [1 2]}", "d.json:1:10: error: expected ',' or ']'"},
      {"{\"a\": 1,}", "d.json:1:9: error: expected a name in double quotes"},
      {"{\"a\": [1,", "d.json:1:10: error: expected a number or an array, but found the end of the file"},
      {"{\"a\": 1e999}", "d.json:1:7: error: expected a number below"},
      {"{} {}", "d.json:1:4: error: expected nothing after"},
      {"{\"a\": 1, \"a\": 1}", "d.json: error: 'a' is given twice"}};
  for (const auto& row : table) EXPECT_THAT(error_of([&] { parse(row.first); }), StartsWith(row.second));
}

TEST(Json, HintsAtPastedCharacters) {
  EXPECT_THAT(error_of([] { parse("{“a”: 1}"); }), HasSubstr("write a plain \" for a curly quote"));
  EXPECT_THAT(error_of([] { parse("{\"a”: 1}"); }), HasSubstr("write a plain \" for a curly quote"));
  EXPECT_THAT(error_of([] { parse("{\"a\": [1, −2]}"); }),
              HasSubstr("write a plain - for a typographic minus"));
  EXPECT_THAT(error_of([] { parse("{\"a\":\u00A01}"); }), HasSubstr("no-break space"));
}

TEST(Json, IgnoresWhatTheModelDoesNotReadHoweverDeep) {
  const std::string deep = std::string(200000, '[') + std::string(200000, ']');
  EXPECT_EQ(read_from(R"({"a": {"y": [null, {}]}, "b": [1, ["x"]], "c": )" + deep + R"(, "y": 3})", {}),
            Values{3});
}

TEST(Json, NamesNoMembersOfTuplesThatNoModelCouldDeclare) {
  DataSet data;
  data.add_json(R"({"t": )" + std::string(5000, '[') + R"({"1": 0, "2": 0})" + std::string(5000, ']') + "}",
                "d.json");
  EXPECT_THAT(data.names(), testing::ElementsAre("t"));
}

TEST(Declarations, StoreMatricesByColumnsWithinArrays) {
  EXPECT_EQ(read("[[[1, 2, 3], [4, 5, 6]], [[7, 8, 9], [10, 11, 12]]]", {Element::Matrix, {2, 2, 3}, {}, 1}),
            (Values{1, 4, 2, 5, 3, 6, 7, 10, 8, 11, 9, 12}));
  EXPECT_EQ(read("[[1, 2, 3], [4, 5, 6]]", {Element::Vector, {2, 3}, {}, 1}), (Values{1, 2, 3, 4, 5, 6}));
}

TEST(Declarations, NameEntriesWithTheFirstIndexFastest) {
  const SizedVariable variable = declare({Element::Matrix, {2, 2, 2}, {}, 1});
  std::string names;
  for (const std::size_t i : positions_in_order(variable, Fastest::FirstIndex))
    names += variable.entry_name(i);
  EXPECT_EQ(names, "y[1,1,1]y[2,1,1]y[1,2,1]y[2,2,1]y[1,1,2]y[2,1,2]y[1,2,2]y[2,2,2]");
  EXPECT_EQ(variable.entry_name(1), "y[1,2,1]");
}

TEST(Declarations, AcceptWhatRWrites) {
  EXPECT_EQ(read("[2.0]", {Element::Int}), Values{2});
  EXPECT_EQ(parse(R"({"n": [2.0]})").integer("n"), 2);
  EXPECT_EQ(read("7", vector(1)), Values{7});
  EXPECT_EQ(read("[]", matrix(3, 0)), Values{});
  EXPECT_EQ(read_from("{}", vector(0)), Values{});
}

TEST(Declarations, ProjectWhatRoundingSpoilt) {
  const double root = std::sqrt(0.5);
  EXPECT_THAT(read("[0.7071, -0.7071]", vector(2, Constraint::UnitVector)),
              Pointwise(DoubleNear(1e-15), Values{root, -root}));
  // The polar factor shares the error between the columns, where Gram-Schmidt would give it all to the
  // second.
  EXPECT_THAT(read("[[1, 0.0002], [0, 1]]", matrix(2, 2, Constraint::Rotation)),
              Pointwise(DoubleNear(1e-8), Values{1, -0.0001, 0.0001, 1}));
  EXPECT_EQ(read("[0.6, 0.8]", vector(2, Constraint::UnitVector)), (Values{0.6, 0.8}));
  EXPECT_EQ(read("[[4e12, 1000000000002], [1e12, 2e12]]", matrix(2, 2, Constraint::Spd)),
            (Values{4e12, 1000000000001, 1000000000001, 2e12}));
}

TEST(Declarations, RefuseValuesThatDoNotFit) {
  struct Row {
    std::string value;
    Declaration type;
    std::string message;
  };
  const std::vector<Row> table{
      {"[1, 2]", vector(3), "'y' is an array of length 2, but the model needs an array of length 3"},
      {"[1, 2]", {}, "needs a single number"},
      {"1", vector(0), "'y' is a single number"},
      {"[[1, 2, 3], [4, 5, 6]]", matrix(3, 2), "transposed"},
      {"[1, 2, 3, 4]", matrix(2, 2), "needs an array of size 2 x 2"},
      {"[[1, 2], [3]]", matrix(2, 2), "y[2] has length 1, but the rows before it have length 2"},
      {"[[1, 2], 3]", matrix(2, 2), "y[2] is a number"},
      {"[1, [2]]", vector(2), "y[2] is an array"},
      {"[[1, 2], [null, 4]]", matrix(2, 2),
       "y[2,1] is missing, but the model needs a number; to have it sampled"},
      {R"([1, "NA"])", vector(2), "y[2] is missing"},
      {R"("1.5")", {}, "remove its quotes"},
      {"true", {}, "y is true, but a number is needed; write 1"},
      {R"({"a": 1})", {}, "y is an object"},
      {"NInf", {}, "no number"},
      {"[1, 2.5]", {Element::Int, {2}, {}, 1}, "y[2] is 2.5, but the model needs an integer"},
      {"2147483648", {Element::Int}, "to 2147483647"},
      {"NaN", {Element::Int}, "needs an integer"},
      {"[1, 1]", vector(2, Constraint::Ordered), "must increase strictly"},
      {"[NaN]", vector(1, Constraint::Ordered), "NaN"},
      {"[-1, 1]", vector(2, Constraint::PositiveOrdered), "must be positive"},
      {"[[1, 0], [0.7, 0.7]]",
       {Element::Vector, {2, 2}, Constraint::UnitVector, 1},
       "y[2] must have length 1"},
      {"[0.7, 0.7]", vector(2, Constraint::UnitVector), "off by 0.01"},
      {"[NaN, 1]", vector(2, Constraint::UnitVector), "must be finite"},
      {"[[1, 0.6], [0, 0.8]]", matrix(2, 2, Constraint::Stiefel),
       "columns 1 and 2 have a dot product of 0.6"},
      {"[[0, 1], [1, 0]]", matrix(2, 2, Constraint::Rotation), "reflection"},
      {"[[1e-12, 1e-13], [2e-13, 1e-12]]", matrix(2, 2, Constraint::Spd), "must be symmetric"},
      {"[[1, 2], [2, 1]]", matrix(2, 2, Constraint::Spd), "must be positive definite"}};
  for (const Row& row : table) {
    const std::string message = error_of([&] { read(row.value, row.type); });
    EXPECT_THAT(message, HasSubstr(row.message));
    EXPECT_THAT(message, StartsWith("d.json: error: "));
    EXPECT_THAT(message, HasSubstr("m.gssm:2:3: note: declared here\n    2 | the declaration\n"));
  }
  EXPECT_THAT(error_of([] { read_from(R"({"Y": 1})", {}); }), HasSubstr("no value for 'y'; is 'Y' meant"));
}

TEST(Declarations, RefuseImpossibleSizes) {
  const std::vector<std::pair<Declaration, std::string>> table{
      {vector(-1), "-1, but a size cannot be negative"},
      {vector(0, Constraint::UnitVector), "0, but its type needs sizes of at least 1"},
      {matrix(3, 0, Constraint::Grassmann), "3 x 0, but its type needs"},
      {matrix(2, 3, Constraint::Stiefel), "2 x 3, but 3 orthonormal columns do not fit"},
      {{Element::Matrix, {65536, 65536, 65536, 65536}, {}, 2},
       "65536 x 65536 x 65536 x 65536, but a variable holds"}};
  for (const auto& row : table) {
    EXPECT_THAT(error_of([&] { declare(row.first); }),
                StartsWith("m.gssm:2:3: error: 'y' would have size " + row.second));
  }
}

TEST(NearestName, OffersOnlyPlausibleSlips) {
  EXPECT_EQ(nearest_name("sigam", {"mu", "signal", "sigma"}), "sigma");
  EXPECT_EQ(nearest_name("n", {"k", "N"}), "N");
  EXPECT_EQ(nearest_name("n", {"k"}), std::nullopt);
  EXPECT_EQ(nearest_name("height", {"colour"}), std::nullopt);
}

using DataFiles = test::ScratchTest;

TEST_F(DataFiles, ReadAlikeWhateverTheMarkAndLineEnds) {
  for (const std::string& bytes : {"é\nb\n"s, "\xEF\xBB\xBFé\r\nb\r\n"s, "é\rb\r"s,
                                   "\xFF\xFE\xE9\0\r\0\n\0b\0\n\0"s, "\xFE\xFF\0\xE9\0\n\0b\0\n"s,
                                   "\xE9\0\n\0b\0\n\0"s, "\xFF\xFE\0\0\xE9\0\0\0\n\0\0\0b\0\0\0\n\0\0\0"s}) {
    write_file("text", bytes);
    EXPECT_EQ(read_text("text"), "é\nb\n");
  }
}

TEST_F(DataFiles, AreWindows1252UnlessAnotherEncodingIsNamed) {
  write_file("text", "ü\n\xE9\x80 ü");
  EXPECT_THAT(test::messages_of([] { EXPECT_EQ(read_text("text"), "ü\né€ ü"); }),
              testing::AllOf(StartsWith("text:2:1: warning:"), HasSubstr("--encoding")));
  write_file("text", "\xE4\xE0");
  EXPECT_EQ(test::messages_of([] { EXPECT_EQ(read_text("text", "cp1251"), "да"); }), "");
  write_file("text", "да");
  EXPECT_EQ(read_text("text", "cp1251"), "да");
  write_file("text", "\x81");
  EXPECT_THAT(error_of([] { read_text("text"); }), HasSubstr("--encoding"));
}

TEST_F(DataFiles, AreNotReadPastTheLimit) {
  write_file("large", "");
  std::filesystem::resize_file("large", largest_file);
  EXPECT_THAT(error_of([] { read_text("large"); }), HasSubstr("beyond the limit of 2048 MB"));
  EXPECT_THAT(error_of([] { read_bytes("/dev/zero", 1 << 20); }), HasSubstr("beyond the limit of 1 MB"));
}

TEST_F(DataFiles, RefuseWhatIsNoText) {
  write_file("book.xlsx", "PK\3\4\0"s);
  EXPECT_THAT(error_of([] { read_text("book.xlsx"); }), HasSubstr("save a table as CSV"));
  write_file("zero.json", "{}\0{"s);
  write_file("odd.json", "\xFF\xFE{");
  EXPECT_THAT(error_of([] { read_text("zero.json"); }), HasSubstr("not text"));
  EXPECT_THAT(error_of([] { read_text("odd.json"); }), HasSubstr("UTF-16"));
  EXPECT_THAT(error_of([] { read_text("absent.json"); }), StartsWith("absent.json: error: cannot read"));
  EXPECT_THAT(error_of([] { read_text("."); }), HasSubstr("directory"));
}

}  // namespace
}  // namespace gssm::runtime
