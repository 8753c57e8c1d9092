package io.github.junitpyodide.internal.interpreter.value;

import java.math.BigDecimal;
import java.math.BigInteger;

/** Converts numbers to the Java class that a user has asked for, without ever rounding. */
final class Numbers {
  private Numbers() {}

  /**
   * Returns an integer as the smallest of {@code Integer}, {@code Long} and {@code BigInteger} that
   * can hold it.
   */
  static Number smallest(BigInteger integer) {
    if (integer.bitLength() < Integer.SIZE) {
      return integer.intValue();
    } else if (integer.bitLength() < Long.SIZE) {
      return integer.longValue();
    }
    return integer;
  }

  /**
   * Converts a number to the given class, or returns it unchanged if that class cannot hold it
   * exactly. A float is never converted to an integer class.
   */
  static Number as(Number number, Class<?> type) {
    if (number instanceof Double real && !Double.isFinite(real)) {
      return type == Float.class ? (Number) real.floatValue() : real;
    }
    boolean integer = !(number instanceof Double || number instanceof BigDecimal);
    if (type == Double.class || type == Float.class) {
      Number real =
          type == Float.class ? (Number) number.floatValue() : (Number) number.doubleValue();
      return Double.isFinite(real.doubleValue()) && exact(real).compareTo(exact(number)) == 0
          ? real
          : number;
    } else if (type == BigDecimal.class) {
      return exact(number);
    } else if (!integer) {
      return number;
    }
    BigInteger whole = exact(number).toBigIntegerExact();
    if (type == Long.class && whole.bitLength() < Long.SIZE) {
      return whole.longValue();
    } else if (type == Short.class && whole.bitLength() < Short.SIZE) {
      return whole.shortValue();
    } else if (type == Byte.class && whole.bitLength() < Byte.SIZE) {
      return whole.byteValue();
    }
    return type == BigInteger.class ? whole : number;
  }

  private static BigDecimal exact(Number number) {
    if (number instanceof BigDecimal decimal) {
      return decimal;
    } else if (number instanceof BigInteger integer) {
      return new BigDecimal(integer);
    }
    return number instanceof Double || number instanceof Float
        ? new BigDecimal(number.doubleValue())
        : BigDecimal.valueOf(number.longValue());
  }
}
