/* A shared library that throws, and knows nothing of Python. */
#include "tinythrower.h"

Failure::~Failure() {}
Overflow::~Overflow() {}

template <typename T> static T with_code(int code) {
  T failure;
  failure.code = code;
  return failure;
}

void tinythrower_throw(int kind, long long &trace) {
  Marker marker{trace, 1};
  switch (kind) {
  case 1:
    throw 5;
  case 2:
    throw with_code<Failure>(6);
  case 3:
    throw with_code<Overflow>(7);
  }
}
