// Tells ThreadSanitizer what two libraries guarantee, since it cannot see it: moodycamel synchronises with
// stand-alone fences, and the packaged oneTBB is not instrumented. Only accesses inside their calls are hidden.
// The engine's own accesses, to what passes through them too, stay checked.
#pragma once

#if defined(__SANITIZE_THREAD__)
#define WEFT_THREAD_SANITIZER
#elif defined(__has_feature)
#if __has_feature(thread_sanitizer)
#define WEFT_THREAD_SANITIZER
#endif
#endif

#ifdef WEFT_THREAD_SANITIZER
extern "C" {
void AnnotateHappensBefore(const char* file, int line, const volatile void* address);
void AnnotateHappensAfter(const char* file, int line, const volatile void* address);
void AnnotateIgnoreWritesBegin(const char* file, int line);
void AnnotateIgnoreWritesEnd(const char* file, int line);
}
#define WEFT_ANNOTATE(what, ...) Annotate##what(__FILE__, __LINE__ __VA_OPT__(, ) __VA_ARGS__)
#else
#define WEFT_ANNOTATE(what, ...) static_cast<void>(0)
#endif

namespace weft::detail {

inline void announce_release([[maybe_unused]] const void* object) { WEFT_ANNOTATE(HappensBefore, object); }
inline void announce_acquire([[maybe_unused]] const void* object) { WEFT_ANNOTATE(HappensAfter, object); }

/// While one exists, this thread's plain reads and writes are not checked.
struct InsideLibrary {
  InsideLibrary() { WEFT_ANNOTATE(IgnoreWritesBegin); }  // NOLINT(modernize-use-equals-default)
  InsideLibrary(const InsideLibrary&) = delete;
  InsideLibrary& operator=(const InsideLibrary&) = delete;
  ~InsideLibrary() { WEFT_ANNOTATE(IgnoreWritesEnd); }  // NOLINT(modernize-use-equals-default)
};

}  // namespace weft::detail
