// The options that several commands share, and what they mean.
#pragma once

#include <initializer_list>
#include <vector>

#include "batch/plan/plan.h"
#include "celrast/compare.h"
#include "cli/command.h"

namespace celrast::cli {

inline constexpr Option kQuiet{"quiet", "", "print only what went wrong", 'q'};
inline constexpr Option kJson{"json", "", "print results as JSON, an object on each line"};
inline constexpr Option kStrict{"strict", "", "fail if a model's texture or material file is missing"};
inline constexpr Option kShard{"shard", "I/N", "split the run into N parts, and do part I, from 0"};

/// The heading in --help that the scene options and the series options share.
inline constexpr std::string_view kAnimationGroup = "Animation";

std::vector<Option> join(std::initializer_list<std::vector<Option>> groups);

/// If `output` is "-", throws Error unless a PNG can go to standard output.
void check_standard_output_is_free(const Arguments& arguments, std::string_view output);

/// Those that change a scene.
std::vector<Option> scene_options();
/// Without its input. Every reader throws Error for a bad value.
SceneRequest read_scene_request(const Arguments& arguments);

Shard read_shard(const Arguments& arguments);

/// Those that change the speed and never the picture.
std::vector<Option> speed_options();
/// 0 for every core.
int read_threads(const Arguments& arguments);
Isa read_isa(const Arguments& arguments);

std::vector<Option> tolerance_options();
Tolerance read_tolerance(const Arguments& arguments);

}  // namespace celrast::cli
