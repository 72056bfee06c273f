// The model files in a folder that a run over it does not draw, and why.
#pragma once

#include <string>
#include <vector>

namespace celrast {

/// Leaves in `files`, which are all those of one folder, only the scenes or, if there are none, the models. Returns a
/// sentence for each reason why models were taken out.
std::vector<std::string> keep_drawn_files(std::vector<std::string>& files);

}  // namespace celrast
