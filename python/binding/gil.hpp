// Releases and takes Python's global interpreter lock (GIL) around the bridge's work.
//
// While the interpreter shuts down, Python ends a daemon thread that asks for the GIL by unwinding its stack.
// In pybind11's guards, and in the engine, that would abort the process. So such a thread waits here until the
// process has ended, as it does from Python 3.14 on.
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

/// For the thread that has called `without_gil`.
inline void with_gil(const std::function<void()>& work) {
  take_gil(PyGILState_GetThisThreadState());
  const std::exception_ptr error = exception_of(work);
  PyEval_SaveThread();
  if (error) std::rethrow_exception(error);
}

}  // namespace weft::detail::binding
