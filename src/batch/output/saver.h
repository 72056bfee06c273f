#pragma once

#include <optional>

#include "batch/output/input_guard.h"
#include "batch/output/stamp.h"
#include "batch/plan/destination.h"
#include "batch/run/pipeline.h"

namespace celrast {

/// Draws pictures into their files, with their stamps and atlases. Thread-safe.
class Saver {
 public:
  /// `encoding` is that of the colour pictures.
  Saver(Destination destination, const Encoding& encoding, InputGuard& guard, bool resume)
      : destination_(std::move(destination)), encoding_(encoding), guard_(guard), resume_(resume) {}

  /// Sets the outcome's output. Returns the picture, which is empty if it is animated, or none if it is resuming and
  /// the file is up to date. Throws Error.
  std::optional<Image> save(LoadedJob& job, Outcome& outcome);

 private:
  bool is_up_to_date(const LoadedJob& job, const std::string& stamp, Outcome& outcome) const;

  Destination destination_;
  Encoding encoding_;
  InputGuard& guard_;
  bool resume_;
  Stamper stamper_;
};

}  // namespace celrast
