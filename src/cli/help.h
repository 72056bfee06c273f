#pragma once

#include <span>
#include <string>

#include "cli/command.h"

namespace celrast::cli {

inline constexpr std::string_view kSummary = "draws scene files and 3D models as toon-shaded PNGs, on the CPU";
inline constexpr std::string_view kExitStatus =
    "0 for success; 1 if pictures differ or a golden is missing; 2 for bad usage, bad input or a failed write.";

/// "-o, --output PATH".
std::string option_heading(const Option& option);
/// Its help, with its choices.
std::string option_help(const Option& option);

std::string program_help(std::span<const Command> commands);
/// `command` is one of commands(), whose options are in the order of their headings.
std::string command_help(const Command& command);

}  // namespace celrast::cli
