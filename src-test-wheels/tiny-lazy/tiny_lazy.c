/* An extension that loads and fails later: the loader resolves a function at its first call. */
#include "stable_abi.h"

int tiny_missing_function(void);

static PyObject *call(PyObject *self, PyObject *args) {
  return PyLong_FromLongLong(tiny_missing_function());
}

MODULE(tiny_lazy, {"call", call, METH_NOARGS, "Calls a function that nothing provides."})
