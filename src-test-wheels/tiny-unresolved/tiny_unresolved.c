/* An extension that cannot be loaded: the loader resolves data symbols at once. */
#include "stable_abi.h"

extern int tiny_missing_data;

static PyObject *value(PyObject *self, PyObject *args) {
  return PyLong_FromLongLong(tiny_missing_data);
}

MODULE(tiny_unresolved, {"value", value, METH_NOARGS, "Reads a variable that nothing provides."})
