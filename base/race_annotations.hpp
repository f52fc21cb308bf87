// Tells ThreadSanitizer about synchronisation that it cannot see. moodycamel synchronises with stand-alone
// fences, and the packaged oneTBB is not instrumented. Weft's own library is not instrumented either when a
// user builds only the model with -fsanitize=thread. So the sanitizer is detected at run time, through weak
// symbols.
//
// Only accesses inside those two libraries' calls are hidden. The engine's own accesses stay checked.
#pragma once

#if defined(__SANITIZE_THREAD__)
#define WEFT_THREAD_SANITIZER
#elif defined(__has_feature)
#if __has_feature(thread_sanitizer)
#define WEFT_THREAD_SANITIZER
#endif
#endif

extern "C" {
[[gnu::weak]] void AnnotateHappensBefore(const char* file, int line, const volatile void* address);
[[gnu::weak]] void AnnotateHappensAfter(const char* file, int line, const volatile void* address);
[[gnu::weak]] void AnnotateIgnoreWritesBegin(const char* file, int line);
[[gnu::weak]] void AnnotateIgnoreWritesEnd(const char* file, int line);
}

namespace weft::detail {

template <class... Arguments>
void annotate(void (*annotation)(const char*, int, Arguments...), auto... arguments) {
  if (annotation != nullptr) [[unlikely]]
    annotation("weft", 0, arguments...);
}

inline void announce_release(const void* object) { annotate(AnnotateHappensBefore, object); }
inline void announce_acquire(const void* object) { annotate(AnnotateHappensAfter, object); }

/// While one exists, this thread's plain reads and writes are not checked.
struct InsideLibrary {
  InsideLibrary() { annotate(AnnotateIgnoreWritesBegin); }
  InsideLibrary(const InsideLibrary&) = delete;
  InsideLibrary& operator=(const InsideLibrary&) = delete;
  ~InsideLibrary() { annotate(AnnotateIgnoreWritesEnd); }
};

}  // namespace weft::detail
