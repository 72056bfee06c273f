#include <fmt/core.h>

#include "batch/output/output.h"
#include "celrast/error.h"
#include "cli/console.h"
#include "cli/options.h"
#include "cli/run.h"
#include "image/exact_picture.h"
#include "image/png.h"

namespace celrast::cli {
namespace {

constexpr Option kOutput{"output", "FILE", "write a picture of the differences; - for standard output", 'o'};

void print_comparison(const Arguments& arguments, const Comparison& comparison) {
  if (arguments.has(kJson)) {
    JsonObject json;
    json.text("actual", arguments.operands[0]).text("expected", arguments.operands[1]);
    json.text("status", status_name(comparison.matches ? Status::kPassed : Status::kFailed));
    add_comparison(comparison, json);
    print_result(json.str());
  } else if (!comparison.matches || !arguments.has(kQuiet)) {
    arguments.text(kOutput) == "-" ? print_message(comparison.summary) : print_result(comparison.summary);
  }
}

int diff(const Arguments& arguments) {
  const Tolerance tolerance = read_tolerance(arguments);
  const auto output = arguments.text(kOutput);
  if (output) {
    check_standard_output_is_free(arguments, *output);
    require_png_name(*output, "diff");
    for (const std::string& input : arguments.operands) {
      std::error_code ignored;
      if (std::filesystem::equivalent(*output, input, ignored)) {
        throw Error(fmt::format("-o {}: refusing to replace one of the inputs", *output));
      }
    }
  }
  const ExactPicture actual = read_png_exactly(arguments.operands[0]);
  const ExactPicture expected = read_png_exactly(arguments.operands[1]);
  if (output) {
    const std::string png = encode_png(exact_difference_image(ExactView(actual), ExactView(expected), tolerance));
    *output == "-" ? write_standard_output(png) : write_output(*output, png, Folders::kMustExist);
  }
  const Comparison comparison = compare_exactly(ExactView(actual), ExactView(expected), tolerance);
  print_comparison(arguments, comparison);
  return comparison.matches ? kSuccess : kPicturesDiffer;
}

}  // namespace

Command diff_command() {
  return {.name = "diff",
          .operands = "A.png B.png",
          .least_operands = 2,
          .most_operands = 2,
          .summary = "compare two pictures",
          .details =
              "Compares the pixels of A, the actual picture, with those of B, the expected one. Prints how many "
              "differ, and the worst.",
          .options = join({{kOutput}, tolerance_options(), {kJson, kQuiet}}),
          .examples = {{"See where two pictures differ", "celrast diff new.png old.png -o diff.png"},
                       {"Allow rounding, and a few edge pixels",
                        "celrast diff new.png old.png --max-delta 2 --max-pixels 0.1%"}},
          .run = diff};
}

}  // namespace celrast::cli
