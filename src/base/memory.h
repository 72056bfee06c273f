#pragma once

#include <cstddef>

namespace celrast {

/// Maps the pages of memory that is about to be written, in one call and not a fault for each. It is only a hint.
/// Huge pages would be quicker still on bare metal, but under some hypervisors they take several times as long.
void prefault(void* memory, std::size_t bytes);

}  // namespace celrast
