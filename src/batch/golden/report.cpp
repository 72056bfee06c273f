#include "batch/golden/report.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/files.h"
#include "batch/golden/verdict.h"
#include "batch/output/escape.h"
#include "celrast/error.h"

namespace celrast {
namespace {

/// report.html, which CMake makes into a string literal.
constexpr std::string_view kPage =
#include "report.html.inc"
    ;
constexpr std::string_view kResultsMark = "<!-- results -->";

/// What most needs looking at comes first.
constexpr std::array kStatusOrder{Status::kFailed, Status::kMissing, Status::kError, Status::kUpdated, Status::kPassed};

std::ptrdiff_t count(const std::vector<TestRecord>& records, Status status) {
  return std::ranges::count(records, status, [](const TestRecord& record) { return record.outcome.status; });
}

/// The pictures that the test left.
std::vector<std::string_view> evidence_kinds(const Outcome& outcome) {
  if (outcome.status == Status::kPassed || outcome.status == Status::kError) {
    return {};
  }
  return outcome.comparison ? std::vector{kExpected, kActual, kDiff} : std::vector{kActual};
}

std::string html_pictures(const Outcome& outcome) {
  std::string images;
  for (const std::string_view kind : evidence_kinds(outcome)) {
    images += fmt::format(R"(<figure class="{0}"><figcaption>{0}</figcaption><div class="pane">)"
                          R"(<img src="{1}" alt="{0}" loading="lazy" draggable="false"></div></figure>)",
                          kind, escape_url(evidence_path(outcome.name, kind).string()));
  }
  if (images.empty()) {
    return "";
  }
  const auto& comparison = outcome.comparison;
  const std::string worst = comparison && comparison->same_size
                                ? fmt::format(R"( data-worst="{} {}")", comparison->worst_x, comparison->worst_y)
                                : "";
  return fmt::format("<div class=\"viewer\" data-size=\"{} {}\"{}>{}</div>\n", outcome.width, outcome.height, worst,
                     images);
}

std::string html_section(const TestRecord& record) {
  const Outcome& outcome = record.outcome;
  const std::string accept =
      record.accept_command.empty()
          ? ""
          : fmt::format("<p class=\"accept\">To accept: <code>{}</code></p>\n", escape_markup(record.accept_command));
  return fmt::format(
      "<section class=\"{0}\">\n<h2><span class=\"status {0}\">{0}</span> <span class=\"name\">{1}</span> "
      "<small>{2}</small></h2>\n<p class=\"message\">{3}</p>\n{4}{5}</section>\n",
      status_name(outcome.status), escape_markup(outcome.name), escape_markup(outcome.input->file),
      escape_markup(explain(outcome)), html_pictures(outcome), accept);
}

std::string junit_case(const TestRecord& record, const std::filesystem::path& evidence_folder) {
  const Outcome& outcome = record.outcome;
  std::string properties;
  std::string attachments;
  std::vector<std::string_view> kinds = evidence_kinds(outcome);
  std::ranges::reverse(kinds);  // GitLab shows only the first attachment, so that is the difference.
  for (const std::string_view kind : kinds) {
    const std::string file = escape_markup(evidence_path(evidence_folder / outcome.name, kind).string());
    properties += fmt::format(R"(<property name="attachment" value="{}"/>)", file);
    attachments += fmt::format("[[ATTACHMENT|{}]]\n", file);
  }
  std::string body = properties.empty() ? "" : fmt::format("\n      <properties>{}</properties>", properties);
  const std::string message = escape_markup(explain(outcome));
  if (outcome.status == Status::kError) {
    body += fmt::format("\n      <error message=\"{0}\">{0}</error>", message);
  } else if (outcome.status == Status::kFailed || outcome.status == Status::kMissing) {
    body += fmt::format("\n      <failure type=\"{0}\" message=\"{1}\">{1}\nTo accept: {2}</failure>",
                        status_name(outcome.status), message, escape_markup(record.accept_command));
  }
  if (!attachments.empty()) {
    body += fmt::format("\n      <system-out>\n{}</system-out>", attachments);
  }
  return fmt::format(R"(    <testcase classname="celrast" name="{}" file="{}" time="{:.3f}">{}</testcase>)"
                     "\n",
                     escape_markup(outcome.name), escape_markup(outcome.input->file), outcome.seconds, body);
}

}  // namespace

std::string explain(const Outcome& outcome) {
  if (outcome.status == Status::kError) {
    return outcome.error;
  }
  if (outcome.comparison) {
    return outcome.comparison->summary;
  }
  return outcome.status == Status::kMissing ? "the golden is missing" : "the golden was missing or unreadable";
}

std::string html_report(std::vector<TestRecord> records) {
  std::ranges::stable_sort(records, {},
                           [](const TestRecord& r) { return std::ranges::find(kStatusOrder, r.outcome.status); });
  std::string results = "<p id=\"totals\">";
  for (const Status status : kStatusOrder) {
    if (const auto total = count(records, status); total > 0) {
      results += fmt::format(R"(<span class="status {0}">{1} {0}</span> )", status_name(status), total);
    }
  }
  results += "</p>\n";
  std::string passed;
  for (const TestRecord& record : records) {
    if (record.outcome.status == Status::kPassed) {
      passed += fmt::format("<li><span class=\"name\">{}</span> <small>{}</small></li>\n",
                            escape_markup(record.outcome.name), escape_markup(explain(record.outcome)));
    } else {
      results += html_section(record);
    }
  }
  if (!passed.empty()) {
    results += fmt::format("<details id=\"passed\"><summary>Passed</summary>\n<ul>\n{}</ul></details>\n", passed);
  }
  return std::string(kPage).replace(kPage.find(kResultsMark), kResultsMark.size(), results);
}

std::string junit_report(const std::vector<TestRecord>& records, const std::filesystem::path& evidence_folder) {
  std::string cases;
  double seconds = 0;
  for (const TestRecord& record : records) {
    cases += junit_case(record, evidence_folder);
    seconds += record.outcome.seconds;
  }
  const std::string totals = fmt::format(
      R"(name="celrast" tests="{}" failures="{}" errors="{}" time="{:.3f}")", records.size(),
      count(records, Status::kFailed) + count(records, Status::kMissing), count(records, Status::kError), seconds);
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {0}>\n  <testsuite {0}>\n{1}  </testsuite>\n"
      "</testsuites>\n",
      totals, cases);
}

void remove_report(const std::filesystem::path& file) {
  std::error_code reported_on_writing;
  if (!std::filesystem::is_regular_file(file, reported_on_writing)) {
    return;
  }
  const std::string start = InputFile(file).read(0, 512);
  const bool is_report = file.extension() == ".xml" || start.empty() ||
                         start.find("<testsuites") != std::string::npos ||
                         start.find("<title>celrast test report") != std::string::npos;
  if (!is_report) {
    throw Error(file.string() +
                ": refusing to replace this file with a report, since it is not one; choose another place");
  }
  if (!std::filesystem::is_symlink(file, reported_on_writing)) {
    std::filesystem::remove(file, reported_on_writing);
  }
}

}  // namespace celrast
