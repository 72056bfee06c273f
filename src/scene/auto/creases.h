#pragma once

#include "assets/animation/pose.h"

namespace celrast {

/// Whether a model is like a machined part: unpainted, made of planes, bores and fillets, and with sharp edges between
/// them. Lines along those edges are what shows its form. On a scan or a sculpture they would be scattered specks.
bool looks_machined(const PosedModel& model);

}  // namespace celrast
