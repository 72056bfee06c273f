#include "assets/formats/common/lookup.h"

#include <algorithm>
#include <charconv>
#include <vector>

#include "assets/model/assemble.h"
#include "base/text.h"

namespace celrast {
namespace {

namespace fs = std::filesystem;

std::vector<std::string> spellings(std::string_view written) {
  std::vector<std::string> all;
  const auto add = [&](std::string spelling) {
    constexpr std::size_t kLongestPath = 4096;
    if (!spelling.empty() && spelling.size() <= kLongestPath && spelling.find('\0') == std::string::npos &&
        std::find(all.begin(), all.end(), spelling) == all.end()) {
      all.push_back(std::move(spelling));
    }
  };
  add(std::string(written));
  std::string_view bare = trim(written);
  if (bare.size() > 2 && (bare.front() == '"' || bare.front() == '\'') && bare.back() == bare.front()) {
    bare = bare.substr(1, bare.size() - 2);
  }
  bare.remove_prefix(bare.starts_with("file://") ? std::string_view("file://").size() : 0);
  for (std::string spelling : {std::string(bare), percent_decode(bare)}) {
    add(spelling);
    // A backslash before a space is a shell's escape, not a folder's end.
    for (std::size_t at = spelling.find("\\ "); at != std::string::npos; at = spelling.find("\\ ", at)) {
      spelling.erase(at, 1);
    }
    std::replace(spelling.begin(), spelling.end(), '\\', '/');
    add(spelling);
    add(as_utf8(spelling));
  }
  return all;
}

bool is_file(const fs::path& path) {
  std::error_code ignored;
  return fs::is_regular_file(path, ignored);
}

std::optional<fs::path> find_ignoring_case(fs::path found, const fs::path& relative) {
  for (const fs::path& part : relative) {
    std::error_code error;
    fs::path match = part;
    if (!fs::exists(found / part, error)) {
      match.clear();
      const std::string wanted = lower_case(part.string());
      for (fs::directory_iterator entry(found.empty() ? "." : found, error), end; entry != end;
           entry.increment(error)) {
        // The least of several, because a folder lists them in any order.
        const fs::path name = entry->path().filename();
        if (lower_case(name.string()) == wanted && (match.empty() || name < match)) {
          match = name;
        }
      }
      if (match.empty()) {
        return std::nullopt;
      }
    }
    found /= match;
  }
  return is_file(found) ? std::optional(found) : std::nullopt;
}

}  // namespace

std::optional<fs::path> find_file(Model& model, std::string_view written, std::span<const fs::path> folders) {
  std::vector<fs::path> names;
  for (const std::string& spelling : spellings(written)) {
    names.emplace_back(spelling);
  }
  for (const fs::path& folder : folders) {
    for (const fs::path& name : names) {
      model.looked_for.emplace_back(folder / name);
      if (is_file(folder / name)) {
        return folder / name;
      }
    }
  }
  const std::size_t whole_names = names.size();
  for (const char* place : {"", "textures", "../textures"}) {
    for (std::size_t i = 0; i < whole_names; ++i) {
      names.push_back(place / names[i].filename());
    }
  }
  for (const fs::path& name : names) {
    for (const fs::path& folder : folders) {
      std::optional<fs::path> found = find_ignoring_case(folder, name);
      model.looked_for.emplace_back(found.value_or(folder / name));
      if (found) {
        warn(model, "there is no " + quote(written) + "; used " + quote(found->string()));
        return found;
      }
    }
  }
  return std::nullopt;
}

std::string not_found(std::string_view what, std::string_view written) {
  const bool is_address = written.find("://") != std::string_view::npos && !written.starts_with("file:");
  return "cannot find the " + std::string(what) + " " + quote(written) +
         (is_address ? "; nothing is ever downloaded, so save it beside the model" : "");
}

std::string percent_decode(std::string_view text) {
  std::string decoded(text.substr(0, text.find('%')));
  for (std::size_t i = decoded.size(); i < text.size(); ++i) {
    unsigned char byte = 0;
    if (text[i] == '%' && i + 2 < text.size() &&
        std::from_chars(&text[i + 1], &text[i] + 3, byte, 16).ptr == &text[i] + 3) {
      decoded += static_cast<char>(byte);
      i += 2;
    } else {
      decoded += text[i];
    }
  }
  return decoded;
}

}  // namespace celrast
