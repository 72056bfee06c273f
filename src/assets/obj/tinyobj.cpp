// Compiled here, and not linked, so that its arithmetic follows the project's flags on every processor.
#define TINYOBJLOADER_IMPLEMENTATION
#include "assets/obj/tinyobj.h"
