#pragma once

#include <memory>

#include "celrast/image.h"
#include "celrast/render_options.h"
#include "celrast/scene.h"

namespace celrast {

/// Draws a scene. Throws Error, with a line for each of the scene's problems.
Image render(const Scene& scene, const RenderOptions& options = {});

/// Draws one picture after another, in less time than render(). It keeps its working memory, and the last scene as it
/// was built, for as long as neither that scene nor its files change. One thread at a time may use it.
class Renderer {
 public:
  Renderer();
  Renderer(Renderer&& other) noexcept;
  Renderer& operator=(Renderer&& other) noexcept;
  ~Renderer();

  /// The same picture and errors as render().
  Image render(const Scene& scene, const RenderOptions& options = {});

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace celrast
