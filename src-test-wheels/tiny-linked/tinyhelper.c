/* A shared library that knows nothing of Python. */
#include "tinyhelper.h"

long long tinyhelper_triple(int x) { return 3LL * x; }
