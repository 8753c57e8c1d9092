/* An extension that uses WebAssembly's exception handling: C++ exceptions, setjmp and longjmp. */
#include "tinythrower.h"

extern "C" {
#include "stable_abi.h"

PyObject *PyObject_CallNoArgs(PyObject *callable);
void emscripten_run_script(const char *script);

typedef unsigned long jmp_buf[39];
int setjmp(jmp_buf place) __attribute__((returns_twice));
[[noreturn]] void longjmp(jmp_buf place, int value);
}

static long long trace;
static volatile unsigned turns;

/* Appends a digit to `trace`, from which a test reads the order of events. */
static void mark(int digit) { trace = 10 * trace + digit; }

/* Calls the library. Appends 2 to `trace` in a destructor, and 3 if it rethrows an exception. */
[[gnu::noinline]] static void rethrow(int kind) {
  try {
    Marker marker{trace, 2};
    tinythrower_throw(kind, trace);
  } catch (...) {
    mark(3);
    throw;
  }
}

static PyObject *caught(PyObject *self, PyObject *args) {
  int kind;
  if (!PyArg_ParseTuple(args, "i:caught", &kind)) {
    return 0;
  }
  trace = 0;
  try {
    rethrow(kind);
  } catch (const Overflow &overflow) {
    mark(overflow.code + 1);
  } catch (const Failure &failure) {
    mark(failure.code);
  } catch (int number) {
    mark(number);
  }
  return PyLong_FromLongLong(trace);
}

static PyObject *uncaught(PyObject *self, PyObject *args) {
  rethrow(2);
  return 0;
}

static jmp_buf place;

[[gnu::noinline]] static void jump_from(int depth) {
  if (depth == 0) {
    longjmp(place, 40 + ++turns);
  }
  jump_from(depth - 1);
  turns = 0;
}

static PyObject *jump(PyObject *self, PyObject *args) {
  turns = 0;
  int value = setjmp(place);
  if (turns < 3) {
    jump_from(5);
  }
  return PyLong_FromLongLong(value);
}

/* Runs a script inside a function that has a destructor, which appends 4 to `trace`. */
static void run_script(const char *script) {
  trace = 0;
  Marker marker{trace, 4};
  emscripten_run_script(script);
}

/* JavaScript calls this directly, because Pyodide does not survive an error that unwinds through
 * Python. */
extern "C" EXPORT void tiny_throws_from_script() { run_script("throw globalThis.toThrow"); }

static PyObject *last_trace(PyObject *self, PyObject *args) { return PyLong_FromLongLong(trace); }

static void (*volatile target)();

extern "C" EXPORT void tiny_throws_trap() { __builtin_trap(); }

static int takes_a_number(int number) { return number; }

static void spin() {
  for (;;) {
    turns++;
  }
}

/* Calls `target` inside a try block. No trap or other crash in `target` may reach the catch. */
extern "C" [[gnu::noinline]] EXPORT void tiny_throws_guarded() {
  try {
    target();
  } catch (...) {
    mark(9);
  }
}

static PyObject *inside_try(PyObject *self, PyObject *args) {
  int kind;
  if (!PyArg_ParseTuple(args, "i:inside_try", &kind)) {
    return 0;
  }
  void (*const targets[])() = {tiny_throws_trap, (void (*)())(void *)takes_a_number,
                               tiny_throws_guarded, spin};
  target = targets[kind];
  tiny_throws_guarded();
  return PyLong_FromLongLong(trace);
}

static PyObject *call(PyObject *self, PyObject *args) {
  PyObject *callable;
  if (!PyArg_ParseTuple(args, "O:call", &callable)) {
    return 0;
  }
  trace = 0;
  Marker marker{trace, 4};
  return PyObject_CallNoArgs(callable);
}

extern "C" {
MODULE(tiny_throws,
       {"caught", caught, METH_VARARGS, "Catches what the library throws; gives the marks."},
       {"uncaught", uncaught, METH_NOARGS, "Lets a Failure escape."},
       {"jump", jump, METH_NOARGS, "Returns to one setjmp three times; gives the last value."},
       {"trace", last_trace, METH_NOARGS, "Gives the marks of the last call."},
       {"inside_try", inside_try, METH_VARARGS, "0 traps, 1 miscalls, 2 recurses, 3 spins."},
       {"call", call, METH_VARARGS, "Calls Python below a destructor."})
}
