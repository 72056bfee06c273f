// tinygltf, under a namespace of our own so that a program may use another copy or version of it.
// It is given no way to read a file or decode a picture.
#pragma once

#define TINYGLTF_NO_FS
#define TINYGLTF_NO_EXTERNAL_IMAGE
#define TINYGLTF_NO_STB_IMAGE
#define TINYGLTF_NO_STB_IMAGE_WRITE
#define tinygltf celrast_tinygltf
#include <tiny_gltf.h>
