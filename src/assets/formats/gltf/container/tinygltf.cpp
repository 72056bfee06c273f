// Compiled alone, and not linked, because the shared library would add to every start of the program.
#include <fstream>  // Its writer needs this even with no file system.

#define TINYGLTF_IMPLEMENTATION
#include "assets/formats/gltf/container/tinygltf.h"
