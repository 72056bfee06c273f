#include <algorithm>
#include <nlohmann/json.hpp>
#include <set>
#include <sstream>
#include <utility>
#include <vector>

#include "base/limits.h"
#include "celrast/error.h"
#include "scene/syntax/parse.h"
#include "scene/syntax/problems.h"

namespace celrast {
namespace {

using Json = nlohmann::json;

/// Takes the parser's events. They carry no positions, so it watches how far the parser has read.
class Builder {
 public:
  Builder(std::string_view text, Location origin) : text_(text), stream_(std::string(text)), here_(std::move(origin)) {
    here_.line = 1;
    here_.column = 1;
  }

  Value parse() {
    Json::sax_parse(stream_, this);
    return std::move(root_);
  }

  bool null() { throw Error(located(token(), "no key takes null; leave the key out for its default")); }
  bool boolean(bool flag) { return add({flag, token()}); }
  bool number_integer(Json::number_integer_t number) { return add({static_cast<double>(number), token()}); }
  bool number_unsigned(Json::number_unsigned_t number) { return add({static_cast<double>(number), token()}); }
  bool number_float(double number, const std::string& /*digits*/) { return add({number, token()}); }
  bool string(std::string& text) { return add({std::move(text), token()}); }
  static bool binary(Json::binary_t& /*bytes*/) { return false; }
  bool start_object(std::size_t /*size*/) { return open({Value::Table(), token()}); }
  bool start_array(std::size_t /*size*/) { return open({Value::List(), token()}); }
  bool end_object() { return close(); }
  bool end_array() { return close(); }

  bool key(std::string& name) {
    const Location where = token();
    if (!open_.back().keys.insert(name).second) {
      throw Error(located(where, "duplicate key " + quote(name)));
    }
    std::get<Value::Table>(open_.back().value.data).push_back({std::move(name), where, {}});
    return true;
  }

  bool parse_error(std::size_t read, const std::string& /*token*/, const Json::exception& error) {
    // The text is "[json.exception...] parse error at line 1, column 2: cause; last read: '...'".
    std::string_view message = error.what();
    message.remove_prefix(message.find("] ") + 2);
    if (message.starts_with("parse error")) {
      message.remove_prefix(message.find(": ") + 2);
    }
    advance_to(std::min(std::max<std::size_t>(read, 1) - 1, text_.size()));
    throw_syntax_error(text_, here_, message.substr(0, message.find("; last read")));
  }

 private:
  struct Open {
    Value value;
    std::set<std::string> keys;
  };

  void advance_to(std::size_t offset) {
    for (; offset_ < offset; ++offset_) {
      if (text_[offset_] == '\n') {
        ++here_.line;
        here_.column = 1;
      } else if ((static_cast<unsigned char>(text_[offset_]) & 0xC0U) != 0x80U) {
        ++here_.column;
      }
    }
  }

  /// Where the token that the parser has just read begins.
  Location token() {
    advance_to(std::min(text_.find_first_not_of(" \t\n,:]}", read_), text_.size()));
    read_ = text_.size() - static_cast<std::size_t>(std::max<std::streamsize>(stream_.rdbuf()->in_avail(), 0));
    return here_;
  }

  bool add(Value value) {
    if (open_.empty()) {
      root_ = std::move(value);
    } else if (auto* list = std::get_if<Value::List>(&open_.back().value.data)) {
      list->push_back(std::move(value));
    } else {
      std::get<Value::Table>(open_.back().value.data).back().value = std::move(value);
    }
    return true;
  }

  bool open(Value value) {
    if (open_.size() >= limits::kNesting) {
      throw_too_deep(value.location);
    }
    open_.push_back({std::move(value), {}});
    return true;
  }

  bool close() {
    Value value = std::move(open_.back().value);
    open_.pop_back();
    return add(std::move(value));
  }

  std::string_view text_;
  std::istringstream stream_;
  std::size_t read_ = 0;    ///< How much the parser had read at the last token.
  std::size_t offset_ = 0;  ///< The offset of here_.
  Location here_;
  std::vector<Open> open_;
  Value root_;
};

}  // namespace

Value parse_json(std::string_view text, const Location& origin) { return Builder(text, origin).parse(); }

}  // namespace celrast
