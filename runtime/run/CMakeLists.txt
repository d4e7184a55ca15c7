# The files of a run, which can be read without a model.
add_library(gssm_run_files STATIC
  checkpoint.cpp columns.cpp draws_file.cpp draws_reader.cpp draws_writer.cpp output_folder.cpp record.cpp
  run_parts.cpp spilled_draws.cpp stored_values.cpp)
target_link_libraries(gssm_run_files PUBLIC gssm_runtime_model gssm_summary PRIVATE fmt::fmt gssm_rapidjson)

add_library(gssm_run STATIC
  chain_recorder.cpp ess_goal.cpp generate.cpp interruption.cpp progress.cpp recording.cpp run.cpp run_folder.cpp
  workers.cpp)
target_link_libraries(gssm_run PUBLIC gssm_run_files gssm_sampler gssm_team PRIVATE fmt::fmt Threads::Threads)
