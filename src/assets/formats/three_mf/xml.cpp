#include "assets/formats/three_mf/xml.h"

#include <expat.h>

#include <charconv>
#include <cmath>
#include <exception>

#include "assets/formats/common/lines.h"
#include "base/limits.h"
#include "base/text.h"
#include "celrast/error.h"

namespace celrast::three_mf {
namespace {

std::string_view without_prefix(std::string_view name) { return name.substr(name.rfind(':') + 1); }

[[noreturn]] void refuse_word(const Element& element, std::string_view attribute, std::string_view word,
                              const std::string& wanted) {
  throw Error("<" + std::string(element.name) + "> has " + quote(word) + " in its " + std::string(attribute) +
              ", which is not " + wanted);
}

double word_to_number(const Element& element, std::string_view attribute, std::string_view word) {
  const std::optional<double> value = parse_number(word);
  if (!value || !(std::abs(*value) <= limits::kMagnitude)) {
    refuse_word(element, attribute, word, value ? "a number within the limits" : "a number");
  }
  return *value;
}

std::uint32_t word_to_index(const Element& element, std::string_view attribute, std::string_view word) {
  std::int32_t value = 0;
  const auto [stop, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  if (error != std::errc() || stop != word.data() + word.size() || value < 0) {
    refuse_word(element, attribute, word, "a whole number from 0");
  }
  return value;
}

class XmlReader {
 public:
  XmlReader(std::string where, const std::function<void(const Element&)>& visit)
      : where_(std::move(where)), visit_(visit), parser_(XML_ParserCreate(nullptr), XML_ParserFree) {
    if (!parser_) {
      throw std::bad_alloc();
    }
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(
        parser_.get(),
        [](void* self, const char* name, const char** attributes) {
          guarded(self, [&](XmlReader& reader) { reader.open({without_prefix(name), {}, attributes}); });
        },
        [](void* self, const char* /*name*/) { guarded(self, [](XmlReader& reader) { reader.open_.pop_back(); }); });
    // Without a document type there are no entities, to expand or to fetch.
    XML_SetStartDoctypeDeclHandler(parser_.get(), [](void* self, const char*, const char*, const char*, int) {
      guarded(self, [](XmlReader&) { throw Error("it declares a document type, which 3MF forbids"); });
    });
  }

  void feed(std::string_view piece, bool last) {
    if (XML_Parse(parser_.get(), piece.data(), static_cast<int>(piece.size()), last ? 1 : 0) != XML_STATUS_OK) {
      if (failure_) {
        std::rethrow_exception(failure_);
      }
      throw located(last && !open_.empty()
                        ? "it ends inside " + quote(open_.back()) + "; it is cut short"
                        : std::string("bad XML: ") + XML_ErrorString(XML_GetErrorCode(parser_.get())));
    }
    // Expat reads an unfinished tag again with each piece, which would take quadratic time.
    fed_ += static_cast<std::int64_t>(piece.size());
    parsed_ = std::max<std::int64_t>(parsed_, XML_GetCurrentByteIndex(parser_.get()));
    const std::size_t bracket = piece.rfind('<');
    last_bracket_ = bracket == std::string_view::npos ? last_bracket_ : fed_ - std::ssize(piece.substr(bracket));
    // Newer versions put a tag off until their input has doubled, so they may be that far behind with a lawful one.
    if (fed_ - std::max(parsed_, last_bracket_) > limits::kXmlTagBytes || fed_ - parsed_ > 3 * limits::kXmlTagBytes) {
      throw located("a tag is longer than the limit of " + std::to_string(limits::kXmlTagBytes >> 20U) + " MiB");
    }
  }

 private:
  /// No exception may pass through Expat, which is C.
  template <class Work>
  static void guarded(void* self, const Work& work) {
    XmlReader& reader = *static_cast<XmlReader*>(self);
    if (reader.failure_) {
      return;
    }
    try {
      work(reader);
      return;
    } catch (const Error& error) {
      reader.failure_ = std::make_exception_ptr(reader.located(error.what()));
    } catch (...) {
      reader.failure_ = std::current_exception();
    }
    XML_StopParser(reader.parser_.get(), XML_FALSE);
  }

  void open(Element element) {
    if (open_.size() >= limits::kNesting) {
      throw Error("elements nest deeper than the limit of " + std::to_string(limits::kNesting));
    }
    element.parent = open_.empty() ? std::string_view() : open_.back();
    visit_(element);
    open_.emplace_back(element.name);
  }

  Error located(const std::string& cause) const {
    return Error{where_ + ":" + std::to_string(XML_GetCurrentLineNumber(parser_.get())) + ": " + cause};
  }

  std::string where_;
  const std::function<void(const Element&)>& visit_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_;
  std::vector<std::string> open_;
  std::exception_ptr failure_;
  std::int64_t fed_ = 0;
  std::int64_t parsed_ = 0;
  std::int64_t last_bracket_ = 0;  ///< Where the last < was. A tag has only the one that it starts with.
};

}  // namespace

std::optional<std::string_view> Element::find(std::string_view attribute) const {
  for (const char* const* pair = attributes; *pair != nullptr; pair += 2) {
    const std::string_view key = pair[0];
    if (key.ends_with(attribute) && (key.size() == attribute.size() || key[key.size() - attribute.size() - 1] == ':')) {
      return pair[1];
    }
  }
  return std::nullopt;
}

std::string_view Element::text(std::string_view attribute) const {
  const std::optional<std::string_view> value = find(attribute);
  if (!value) {
    throw Error("<" + std::string(name) + "> has no " + std::string(attribute));
  }
  return *value;
}

std::string Element::label(std::string_view attribute) const {
  constexpr std::size_t kLongest = 1024;
  return as_utf8(find(attribute).value_or("").substr(0, kLongest));
}

double Element::number(std::string_view attribute) const {
  return word_to_number(*this, attribute, trim(text(attribute)));
}

std::uint32_t Element::index(std::string_view attribute) const {
  return word_to_index(*this, attribute, trim(text(attribute)));
}

std::uint32_t Element::index(std::string_view attribute, std::uint32_t absent) const {
  const std::optional<std::string_view> value = find(attribute);
  return value && !value->empty() ? word_to_index(*this, attribute, trim(*value)) : absent;
}

std::vector<double> Element::numbers(std::string_view attribute) const {
  std::vector<double> values;
  for (std::string_view rest = trim(find(attribute).value_or("")); !rest.empty();) {
    values.push_back(word_to_number(*this, attribute, take_word(rest)));
  }
  return values;
}

std::vector<std::uint32_t> Element::indices(std::string_view attribute) const {
  std::vector<std::uint32_t> values;
  for (std::string_view rest = trim(find(attribute).value_or("")); !rest.empty();) {
    values.push_back(word_to_index(*this, attribute, take_word(rest)));
  }
  return values;
}

void read_xml(Package& package, std::string_view part, const std::function<void(const Element&)>& visit) {
  XmlReader reader(package.where(part), visit);
  package.stream(part, [&](std::string_view piece) { reader.feed(piece, false); });
  reader.feed("", true);
}

}  // namespace celrast::three_mf
