package io.github.junitpyodide.internal.interpreter.protocol;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A question that the guest's {@code pytest_pyodide} asks on behalf of its {@code selenium}
 * fixtures. Each fixture has its own interpreter, which the pytest session identifies by a number.
 * The answer is a {@link HostAnswer.FixtureAnswer}.
 */
@SuppressWarnings("ArrayRecordComponent") // Messages are neither compared nor changed.
public sealed interface FixtureQuestion {
  /**
   * Passes a pickled call to a fixture's interpreter. If the limit is null, the test's time limit
   * applies.
   */
  record CallFixture(int interpreter, byte[] request, @Nullable Duration limit)
      implements FixtureQuestion {}

  /**
   * Installs the named packages, and the lockfile's packages that provide the modules in {@code
   * imports}.
   */
  record LoadIntoFixture(int interpreter, List<String> names, List<String> imports)
      implements FixtureQuestion {}

  record CloseFixture(int interpreter) implements FixtureQuestion {}

  /**
   * Asks whether a package can be loaded. The answer is {@code DONE} for yes, and {@code REFUSED}
   * for no.
   */
  record FindPackage(String name) implements FixtureQuestion {}

  /**
   * Asks whether the user has said where packages come from. The answer is {@code DONE} for yes,
   * and {@code REFUSED} for no.
   */
  record FindOwnPackages() implements FixtureQuestion {}
}
