// Decals: labels, road markings and the like, modelled exactly in the plane of the larger face that bears them. The
// depth test cannot tell which of the two is meant to be seen.
#pragma once

#include "assets/animation/pose.h"

namespace celrast {

bool has_decals(const PosedModel& model);

/// Moves each decal out along its normal, by too little to see. A decal on a decal moves twice as far.
void lift_decals(PosedModel& model);

}  // namespace celrast
