/* An extension with one function that works, and one for each way that C code can die. */
#include "stable_abi.h"

_Noreturn void abort(void);

static volatile unsigned turns;

static PyObject *add(PyObject *self, PyObject *args) {
  int a, b;
  if (!PyArg_ParseTuple(args, "ii:add", &a, &b)) {
    return 0;
  }
  return PyLong_FromLongLong((long long)a + b);
}

static PyObject *trap(PyObject *self, PyObject *args) { __builtin_trap(); }

static PyObject *spin(PyObject *self, PyObject *args) {
  for (;;) {
    turns++;
  }
}

/* The volatile pointer hides the recursion from the optimiser, and the store after the call rules
 * out a tail call. No local lives in linear memory, so it is the engine's stack that runs out. */
static void descend(void);
static void (*volatile deeper)(void) = descend;

static void descend(void) {
  deeper();
  turns++;
}

static PyObject *recurse(PyObject *self, PyObject *args) {
  descend();
  return PyLong_FromLongLong(turns);
}

static PyObject *call_abort(PyObject *self, PyObject *args) { abort(); }

MODULE(tiny_ext,
       {"add", add, METH_VARARGS, "Adds two 32-bit integers."},
       {"trap", trap, METH_NOARGS, "Executes WebAssembly's unreachable instruction."},
       {"spin", spin, METH_NOARGS, "Loops for ever, and never checks for signals."},
       {"recurse", recurse, METH_NOARGS, "Overflows the engine's stack."},
       {"abort", call_abort, METH_NOARGS, "Calls the C library's abort."})
