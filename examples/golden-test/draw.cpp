// Draws a scene or a model with the library.
#include <celrast/celrast.h>

#include <iostream>

int main(int argc, char** argv) {
  if (argc != 3) {
    std::cerr << "usage: draw INPUT OUTPUT.png\n";
    return 2;
  }
  try {
    celrast::write_png(celrast::render(celrast::Scene::load(argv[1])), argv[2]);
  } catch (const celrast::Error& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
