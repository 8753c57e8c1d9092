package io.github.junitpyodide;

import static org.apiguardian.api.API.Status.STABLE;

import org.apiguardian.api.API;

/** How long an interpreter lives. */
@API(status = STABLE, since = "0.1")
public enum Isolation {
  /** The tests of a class share imported modules and files. Each has its own {@code __main__}. */
  PER_CLASS,

  /** Each test gets a new interpreter, in which the {@code @BeforeAll} Python has run. */
  PER_TEST
}
