#include "batch/golden/tester.h"

#include <set>

#include "batch/golden/golden_version.h"
#include "batch/golden/verdict.h"
#include "batch/output/output.h"
#include "celrast/error.h"

namespace celrast {

namespace fs = std::filesystem;

Tester::Tester(const Plan& plan, InputGuard& guard, TestOptions options)
    : plan_(plan),
      guard_(guard),
      options_(std::move(options)),
      goldens_(Destination::folder(options_.golden_folder, plan)) {}

void Tester::test(const LoadedJob& job, const Image& actual, Outcome& outcome) {
  outcome.golden = goldens_.picture(job.job(), outcome.pass, outcome.page);
  if (job.series().packs()) {
    const std::scoped_lock lock(mutex_);
    page_counts_[job.job().name] = outcome.pages;
  }
  const Verdict verdict(actual, outcome.golden, options_.tolerance);
  outcome.comparison = verdict.comparison();
  if (options_.evidence_folder) {
    const fs::path picture = *options_.evidence_folder / outcome.name;
    remove_evidence(picture);
    if (!verdict.matches()) {
      verdict.save_evidence(picture);
    }
  }
  if (verdict.matches()) {
    outcome.status = Status::kPassed;
  } else if (options_.update) {
    guard_.check(outcome.golden, job);
    write_output(outcome.golden, with_golden_version(encode_picture(actual, {.compression = options_.compression})));
    outcome.status = Status::kUpdated;
  } else if (verdict.error().empty()) {
    outcome.status = verdict.comparison() ? Status::kFailed : Status::kMissing;
    if (outcome.comparison) {
      outcome.comparison->summary += upgrade_advice(outcome.golden);
    }
  } else {
    throw Error(verdict.error());
  }
}

bool Tester::has_any_golden() const {
  std::error_code counts_as_absent;
  for (int i = 0; i < plan_.job_count(); ++i) {
    if (fs::exists(goldens_.picture(plan_.job(i), Pass::kColor), counts_as_absent)) {
      return true;
    }
  }
  return false;
}

std::vector<fs::path> Tester::stale_goldens() {
  if (!is_folder(options_.golden_folder)) {
    return {};
  }
  const std::vector<std::string> files = files_under(options_.golden_folder);
  std::set<std::string> unclaimed(files.begin(), files.end());
  for (int i = 0; i < plan_.job_count(); ++i) {
    const Job job = plan_.job(i);
    const auto claim_page = [&](int page) {
      std::size_t claimed = 0;
      for (const Pass pass : plan_.series().passes) {
        claimed += unclaimed.erase(goldens_.picture(job, pass, page));
      }
      return claimed > 0;
    };
    claim_page(0);
    if (const auto counted = page_counts_.find(job.name); counted != page_counts_.end()) {
      for (int page = 1; page < counted->second; ++page) {
        claim_page(page);
      }
    } else if (plan_.series().packs()) {
      // This shard did not draw the sheet, so it is taken to go on for as long as there are goldens.
      for (int page = 1; claim_page(page);) {
        ++page;
      }
    }
  }
  std::erase_if(unclaimed, [&](const fs::path& file) {
    return file.extension() != ".png" || is_evidence(file) || guard_.is_input(file);
  });
  return {unclaimed.begin(), unclaimed.end()};
}

}  // namespace celrast
