#ifndef TINYTHROWER_H
#define TINYTHROWER_H

#pragma GCC visibility push(default)

struct Failure {
  int code;
  virtual ~Failure();
};

struct Overflow : Failure {
  ~Overflow() override;
};

/* Appends a digit to a number when it is destroyed, so that a test sees the order. */
struct Marker {
  long long &trace;
  int digit;
  ~Marker() { trace = 10 * trace + digit; }
};

/* Appends 1 to `trace`, and throws an int, a Failure or an Overflow for the kinds 1, 2 and 3. */
void tinythrower_throw(int kind, long long &trace);

#pragma GCC visibility pop

#endif
