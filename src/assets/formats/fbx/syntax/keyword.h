#pragma once

#include <algorithm>
#include <string_view>

namespace celrast::fbx {

/// One of the format's own words, such as "Geometry" or "ByPolygon", which a text file may spell in any letter case.
/// The names of objects and properties are not keywords: users choose them, and two may differ only in case.
class Keyword {
 public:
  explicit Keyword(std::string_view spelled) : spelled_(spelled) {}

  std::string_view spelled() const { return spelled_; }

  bool operator==(std::string_view word) const {
    const auto lower = [](char letter) { return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter; };
    return spelled_.size() == word.size() &&
           (spelled_ == word || std::equal(word.begin(), word.end(), spelled_.begin(),
                                           [&](char a, char b) { return lower(a) == lower(b); }));
  }
  bool starts_with(std::string_view word) const { return Keyword(spelled_.substr(0, word.size())) == word; }
  bool ends_with(std::string_view word) const {
    return Keyword(spelled_.substr(spelled_.size() - std::min(word.size(), spelled_.size()))) == word;
  }

 private:
  std::string_view spelled_;
};

}  // namespace celrast::fbx
