/* The part of CPython's stable ABI that the test extensions use. Declaring it here saves the
 * build from needing the Emscripten SDK and the headers of four Python versions. */
#ifndef STABLE_ABI_H
#define STABLE_ABI_H

#define EXPORT __attribute__((visibility("default")))

enum { METH_VARARGS = 1, METH_NOARGS = 4, PYTHON_ABI_VERSION = 3 };

typedef struct {
  long references;
  void *type;
} PyObject;

typedef struct {
  const char *name;
  PyObject *(*function)(PyObject *self, PyObject *args);
  int flags;
  const char *doc;
} PyMethodDef;

typedef struct {
  PyObject head;
  void *init;
  long index;
  PyObject *copy;
  const char *name;
  const char *doc;
  long state_size;
  PyMethodDef *methods;
  void *slots, *traverse, *clear, *free;
} PyModuleDef;

PyObject *PyModule_Create2(PyModuleDef *definition, int abi_version);
int PyArg_ParseTuple(PyObject *args, const char *format, ...);
PyObject *PyLong_FromLongLong(long long value);

/* Defines the module `module`, whose functions are the given PyMethodDef initialisers. */
#define MODULE(module, ...)                                                            \
  static PyMethodDef methods[] = {__VA_ARGS__, {0}};                                   \
  static PyModuleDef definition = {                                                    \
      .head = {.references = 1}, .name = #module, .state_size = -1, .methods = methods \
  };                                                                                   \
  EXPORT PyObject *PyInit_##module(void) {                                             \
    return PyModule_Create2(&definition, PYTHON_ABI_VERSION);                          \
  }

#endif
