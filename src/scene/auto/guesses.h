// The keys that `auto` adds to a scene. They are written into the scene's own tree before it is read, so each is an
// ordinary key, and none can replace one that is there already.
#pragma once

#include <initializer_list>
#include <string>
#include <vector>

#include "base/value.h"
#include "scene/keys/object_keys.h"

namespace celrast {

/// Names from the top of the scene down, with a list's index as text: {"objects", "0", "up"}.
using KeyPath = std::vector<std::string>;

/// An object whose model file has loaded. Its keys are those that the user gave.
struct GuessedObject {
  std::size_t index = 0;
  const ObjectKeys& keys;
  const Model& model;
  bool alone = false;    ///< Whether the scene has no other object, so that the camera and lights may be fitted to it.
  bool playing = false;  ///< Whether a clip poses it.

  KeyPath key(std::initializer_list<std::string> names) const;
};

class Guesses {
 public:
  explicit Guesses(Value& root) : root_(root) {}

  /// The value at `path`, or null.
  const Value* find(const KeyPath& path) const;
  /// Whether the scene has that key, or something other than a table on the way to it, such as `ink = false`.
  bool given(const KeyPath& path) const;
  /// Adds the key unless it is given, and returns whether it did.
  bool set(const KeyPath& path, Value value);

  /// Whether the user's `style` or `styles` gives one of the object's materials that key, in the sense of given().
  bool is_styled(const GuessedObject& object, const std::string& material, const KeyPath& key) const;
  /// Adds a key to that material's entry in `styles`, unless it is styled so already, and returns whether it did.
  bool set_style(const GuessedObject& object, const std::string& material, const KeyPath& key, Value value);

  /// Adds a few words to the line that tells the user what was chosen. The same words are kept once.
  void say(const std::string& words);
  std::string summary() const;

 private:
  Value& root_;
  std::vector<std::string> said_;
};

inline Value text_value(std::string text) { return {std::move(text), {}}; }
inline Value number_value(double number) { return {number, {}}; }
inline Value flag_value(bool flag) { return {flag, {}}; }
Value numbers_value(std::initializer_list<double> numbers);

}  // namespace celrast
