// Releases and takes Python's global interpreter lock (GIL) around the bridge's work.
//
// While the interpreter shuts down, Python ends any daemon thread that asks for the GIL, by unwinding the
// thread's stack. Unwinding through pybind11's guards or through the engine would abort the process. So such a
// thread instead waits here until the process has ended, which is what Python itself does from version 3.14 on.
#pragma once

#include <pybind11/pybind11.h>
#include <unistd.h>

#include <exception>
#include <functional>

namespace weft::detail::binding {

/// `thread` is null if the interpreter has been destroyed.
inline void take_gil(PyThreadState* thread) {
  struct WaitForExit {
    bool has_gil = false;
    ~WaitForExit() {
      if (has_gil) return;
      while (true) pause();
    }
  } guard;
  if (thread == nullptr) return;
  PyEval_RestoreThread(thread);
  guard.has_gil = true;
}

inline std::exception_ptr exception_of(const std::function<void()>& work) {
  try {
    work();
  } catch (...) {
    return std::current_exception();
  }
  return nullptr;
}

inline void without_gil(const std::function<void()>& work) {
  PyThreadState* const thread = PyEval_SaveThread();
  const std::exception_ptr error = exception_of(work);
  take_gil(thread);
  if (error) std::rethrow_exception(error);
}

/// Calls `work` with the GIL held. Only a thread that is inside `without_gil` may call this.
inline void with_gil(const std::function<void()>& work) {
  take_gil(PyGILState_GetThisThreadState());
  const std::exception_ptr error = exception_of(work);
  PyEval_SaveThread();
  if (error) std::rethrow_exception(error);
}

}  // namespace weft::detail::binding
