#pragma once

#include <cstdint>
#include <exception>
#include <functional>
#include <memory>
#include <string_view>

#include "formats/unpack/bytes.hpp"

#ifdef DHOM_WITH_EXPAT
#include <expat.h>

namespace dhom::detail::formats {

/// Walks XML with expat. Names come without their prefixes, and no entity may be declared.
class XmlWalk {
 public:
  /// `encoding` overrides what the text declares, unless it is null. `start` is where the text begins.
  XmlWalk(const char* encoding, const Place& start)
      : parser_(XML_ParserCreate(encoding), XML_ParserFree), start_(start) {
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetStartElementHandler(parser_.get(), [](void* self, const char* tag, const char** attributes) {
      guarded(self, [&](XmlWalk& walk) {
        check_nesting(++walk.depth_, walk.here());
        walk.attributes_ = attributes;
        walk.on_start(local_name(tag));
      });
    });
    XML_SetEndElementHandler(parser_.get(), [](void* self, const char* tag) {
      --static_cast<XmlWalk*>(self)->depth_;
      guarded(self, [&](XmlWalk& walk) { walk.on_end(local_name(tag)); });
    });
    XML_SetCharacterDataHandler(parser_.get(), [](void* self, const char* text, int length) {
      guarded(self, [&](XmlWalk& walk) { walk.on_text({text, static_cast<std::size_t>(length)}); });
    });
    XML_SetEntityDeclHandler(parser_.get(), [](void* self, auto... /*declaration*/) {
      guarded(self, [](XmlWalk& walk) {
        walk.here().refuse("the XML declares an entity, which a graph file has no need of");
      });
    });
  }
  XmlWalk(XmlWalk&&) = delete;

  /// Expat scans an unfinished token again on each call, so pieces must be large. Returns expat's error, or 0.
  XML_Error feed(std::string_view piece, bool is_last) {
    XML_Parse(parser_.get(), piece.data(), static_cast<int>(piece.size()), is_last ? 1 : 0);
    if (failure_) std::rethrow_exception(failure_);
    return XML_GetErrorCode(parser_.get());
  }

  /// Within `on_start`. Empty, and with no data at all, if there is none.
  [[nodiscard]] std::string_view operator[](std::string_view name) const {
    for (const char** pair = attributes_; *pair != nullptr; pair += 2) {
      if (name[0] == ':' ? std::string_view(pair[0]).ends_with(name) : name == pair[0]) return pair[1];
    }
    return {};
  }
  [[nodiscard]] bool has(std::string_view name) const { return (*this)[name].data() != nullptr; }
  [[nodiscard]] Place here() const {
    return {start_.file, start_.line == 0 ? 0 : start_.line - 1 + XML_GetCurrentLineNumber(parser_.get())};
  }

  std::function<void(std::string_view)> on_start;
  std::function<void(std::string_view)> on_end = [](std::string_view) {};
  std::function<void(std::string_view)> on_text = [](std::string_view) {};
  std::uint64_t events = 0;

 private:
  static std::string_view local_name(std::string_view name) { return name.substr(name.rfind(':') + 1); }

  /// An exception must not pass through expat, which is C.
  template <class Step>
  static void guarded(void* self, Step step) {
    auto& walk = *static_cast<XmlWalk*>(self);
    try {
      ++walk.events;
      if (!walk.failure_) step(walk);
    } catch (...) {
      walk.failure_ = std::current_exception();
      XML_StopParser(walk.parser_.get(), XML_FALSE);
    }
  }

  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_;
  Place start_;
  const char** attributes_ = nullptr;
  std::size_t depth_ = 0;
  std::exception_ptr failure_;
};

}  // namespace dhom::detail::formats
#endif
