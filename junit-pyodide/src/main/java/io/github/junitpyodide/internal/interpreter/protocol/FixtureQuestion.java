package io.github.junitpyodide.internal.interpreter.protocol;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the guest's {@code pytest_pyodide} asks on behalf of its {@code selenium} fixtures. Each of
 * those has an interpreter, which the session numbers. The answer is a {@link
 * HostAnswer.FixtureAnswer}.
 */
@SuppressWarnings("ArrayRecordComponent") // Messages are neither compared nor changed.
public sealed interface FixtureQuestion {
  /** Passes a pickled call on. With no limit of its own, it has that of the test. */
  record CallFixture(int interpreter, byte[] request, @Nullable Duration limit)
      implements FixtureQuestion {}

  /** Installs packages by their names, and those of the lockfile that have these modules. */
  record LoadIntoFixture(int interpreter, List<String> names, List<String> imports)
      implements FixtureQuestion {}

  record CloseFixture(int interpreter) implements FixtureQuestion {}

  /** Is done if the package can be loaded, and refused if not. */
  record FindPackage(String name) implements FixtureQuestion {}

  /** Is done if the user has said where packages come from, and refused if not. */
  record FindOwnPackages() implements FixtureQuestion {}
}
