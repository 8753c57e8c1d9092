/* An extension that needs libtinyhelper.so. */
#include "stable_abi.h"
#include "tinyhelper.h"

static PyObject *triple(PyObject *self, PyObject *args) {
  int x;
  if (!PyArg_ParseTuple(args, "i:triple", &x)) {
    return 0;
  }
  return PyLong_FromLongLong(tinyhelper_triple(x));
}

MODULE(tiny_linked, {"triple", triple, METH_VARARGS, "Triples a 32-bit integer."})
