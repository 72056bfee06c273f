// In C++20 each unit compiles its own copies of std::string's members, and the linker keeps the first that it meets.
// Some are emitted only by units that are not optimised, and would then serve the whole process, the standard library's
// own calls included. These copies are optimised, and come first; see celrast_optimize_less() in cmake/Options.cmake.
#include <string>

template class std::basic_string<char>;
