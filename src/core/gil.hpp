// Giving up the GIL, taking it, and calling Python, in a thread that may outlive the interpreter.
//
// Before Python 3.14, a daemon thread that asks for the GIL while the interpreter exits is ended by
// `pthread_exit`. With glibc that unwinds its stack, which would run our destructors without the
// GIL, and abort the process. So the thread stops where it is instead, as later Pythons have it do.
#pragma once

#include "python.hpp"

#if defined(__GLIBC__)
#include <pthread.h>
#include <unistd.h>

// What `pthread_cleanup_push` once stood for. Unlike a `catch`, it works whichever C++ runtime the
// core is linked with.
extern "C" void _pthread_cleanup_push(_pthread_cleanup_buffer*, void (*)(void*), void*) noexcept;
extern "C" void _pthread_cleanup_pop(_pthread_cleanup_buffer*, int) noexcept;
#endif

namespace vaux {

// Calls a function of Python's C interface that may wait for the GIL. It has a frame of its own,
// with nothing to destroy.
template <class Call> VAUX_RARE void unless_exiting(Call call) {
#if defined(__GLIBC__)
  auto wait_for_ever = [](void*) {
    for (;;) pause();
  };
  _pthread_cleanup_buffer handler;
  _pthread_cleanup_push(&handler, wait_for_ever, nullptr);
  call();
  _pthread_cleanup_pop(&handler, 0);
#else
  call();
#endif
}

class WithoutGil {
public:
  WithoutGil() : state_(PyEval_SaveThread()) {}
  WithoutGil(const WithoutGil&) = delete;
  ~WithoutGil() {
    unless_exiting([this] { PyEval_RestoreThread(state_); });
  }

private:
  PyThreadState* state_;
};

class WithGil {
public:
  WithGil() {
    unless_exiting([this] { state_ = PyGILState_Ensure(); });
  }
  WithGil(const WithGil&) = delete;
  ~WithGil() { PyGILState_Release(state_); }

private:
  PyGILState_STATE state_;
};

inline void check_signals() {
  WithGil held;
  if (PyErr_CheckSignals()) throw nb::python_error();
}

// Python's code gives up the GIL now and then, so it too is called with care.
inline nb::object call(nb::handle function, nb::handle argument) {
  PyObject* result = nullptr;
  unless_exiting(
      [&] { result = PyObject_CallFunctionObjArgs(function.ptr(), argument.ptr(), nullptr); });
  return checked(result);
}

} // namespace vaux
