#pragma once

// What --help prints below the flags of each command.

namespace gssm::tools {

inline constexpr const char* main_footer = R"(Examples:
  gssc example pca                            copy an example to start from
  gssc run pca.gssm --data cancer.json        sample, and print the summary
  gssc check pca.gssm                         look for errors
  gssc explain pca.gssm --data cancer.json    see how it is sampled
  gssc summary output/pca-1                   print the summary again
  gssc report output/pca-1                    write a page of checks and plots
  gssc resume output/pca-1                    go on after an interruption
  gssc run --help                             list the flags of a command

The exit status is 0 on success, 1 for a fault in the model, the data or the run,
and 2 for a wrong command line.)";

inline constexpr const char* run_footer = R"(Examples:
  gssc run pca.gssm --data cancer.json --report
  gssc run regression.gssm --data survey.csv --data X=design.csv --set K=3
  gssc run pca.gssm --data cancer.json --draws 5000 --keep lambda,sigma --output long
  gssc run vmf.gssm --data f.json --kernel geodesic --width 5 --max-steps 1 --thin 1

Models are compiled by $GSSM_CXX, $CXX, g++ or clang++, and kept in $XDG_CACHE_HOME/gssm.)";

inline constexpr const char* fit_footer = R"(Examples:
  gssc fit multilevel.gssm --data survey.csv --estimate beta,tau,sigma
  gssc run predict.gssm --data new.csv --data output/multilevel-1/estimates.json)";

inline constexpr const char* generate_footer = R"(Examples:
  gssc generate predict.gssm --from output/regression-1 --data new_cases.csv
  gssc generate regression.gssm --from output/regression-1 --data survey.csv --keep y_rep)";

inline constexpr const char* resume_footer = R"(Examples:
  gssc resume output/pca-1
  gssc resume output/pca-1 --draws 5000
  gssc resume output/pca-1 --until-ess 1000)";

inline constexpr const char* check_footer = R"(Examples:
  gssc check pca.gssm
  gssc check pca.gssm --data cancer.json
  gssc check pca.gssm --print cpp)";

inline constexpr const char* explain_footer = R"(Examples:
  gssc explain pca.gssm --data cancer.json
  gssc explain pca.gssm --data cancer.json --cpp)";

inline constexpr const char* summary_footer = R"(Examples:
  gssc summary output/pca-1
  gssc summary chain_1.csv chain_2.csv --csv > summary.csv)";

inline constexpr const char* report_footer = R"(Examples:
  gssc report output/pca-1

The page is DIR/report.html. It is one file, and needs no network.)";

inline constexpr const char* build_footer = R"(Examples:
  gssc build pca.gssm -o pca && ./pca --data cancer.json
  gssc build pca.gssm -o pca --target znver3 --data cancer.json

Data here only adds code for its sizes. The program takes any data, and holds none.)";

inline constexpr const char* example_footer = R"(Examples:
  gssc example
  gssc example pca my_study)";

/// For a program that `gssc build` made, with its model's name and its own.
inline constexpr const char* built_footer = R"(This program samples {0}, and the word 'run' may be left out.
It also has gssc's resume, generate, check, explain, summary and report, as in '{1} resume DIR'.)";

}  // namespace gssm::tools
