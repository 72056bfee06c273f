// The results of a test run, for people and for CI systems.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "batch/run/pipeline.h"

namespace celrast {

struct TestRecord {
  Outcome outcome;
  std::string accept_command;  ///< Empty unless it failed or its golden is missing.
};

/// The differences, "the golden is missing", or the error.
std::string explain(const Outcome& outcome);

/// One page with no outside resources, for the folder that holds the run's evidence.
std::string html_report(std::vector<TestRecord> records);

std::string junit_report(const std::vector<TestRecord>& records, const std::filesystem::path& evidence_folder);

/// Deletes an earlier run's report, so that a run which is cut short does not leave that one to be taken for its own.
/// Throws Error if the file is something else.
void remove_report(const std::filesystem::path& file);

}  // namespace celrast
