// Touching fresh memory costs a short run more than drawing does. These are all hints, which change no result.
#pragma once

#include <cstddef>

namespace celrast {

inline constexpr std::size_t kHugePage = std::size_t{2} << 20U;

/// Maps the pages of memory that is about to be written, in one call and not a fault for each.
void prefault(void* memory, std::size_t bytes);

/// Asks for huge pages, but only where small ones are dear, as under nested virtualisation. Where they are cheap, a
/// hypervisor may take several times as long to back a huge page as to reuse small ones.
void prefer_huge_pages(void* memory, std::size_t bytes);

/// Makes malloc keep and reuse what is freed. It acts on the whole process, so it is not for the library to call.
void retain_heap();

}  // namespace celrast
