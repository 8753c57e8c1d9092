package io.github.junitpyodide.internal.jupiter;

import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.internal.interpreter.Scope;
import io.github.junitpyodide.internal.interpreter.failure.Failure;
import io.github.junitpyodide.internal.interpreter.source.JavaFiles;
import io.github.junitpyodide.internal.run.MatrixEntry;
import io.github.junitpyodide.internal.run.suite.CollectedTest;
import io.github.junitpyodide.internal.run.suite.SuiteItem;
import io.github.junitpyodide.internal.run.suite.SuiteSettings;
import io.github.junitpyodide.internal.run.suite.TestCollector;
import io.github.junitpyodide.internal.run.suite.TestFramework;
import io.github.junitpyodide.internal.run.suite.TestResult;
import java.io.UncheckedIOException;
import java.net.MalformedURLException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Spliterator;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.function.Executable;

/**
 * A Python suite as dynamic tests. The method that made the suite fails if JUnit never runs those
 * tests.
 */
public final class DynamicSuite {
  private final InjectedPyodide py;
  private final Scope scope;
  private volatile boolean wasRead;
  private volatile boolean hasTests;
  private volatile boolean hasRun;

  private DynamicSuite(InjectedPyodide py) {
    this.py = py;
    this.scope = py.scope();
  }

  /** Returns the suite's tests. They are collected when the stream is read. */
  public static Stream<DynamicNode> of(Pyodide py, TestFramework runner, List<String> arguments) {
    if (!(py instanceof InjectedPyodide injected)) {
      throw new IllegalArgumentException("PythonSuite needs the Pyodide that JUnit has injected.");
    }
    DynamicSuite suite = new DynamicSuite(injected);
    suite.scope.onClose(suite::requireRun);
    return StreamSupport.stream(
        () -> suite.collect(runner, arguments).spliterator(), Spliterator.ORDERED, false);
  }

  /** Returns whether a dynamic test belongs to a Python suite. */
  static boolean owns(Executable test) {
    return test instanceof DynamicSuite.SuiteExecutable;
  }

  /** Returns the result of a suite's dynamic test that has just run, and forgets it. */
  static Optional<TestResult> takeResult(Executable test) {
    return test instanceof DynamicSuite.SuiteExecutable own
        ? Optional.ofNullable(own.result.getAndSet(null))
        : Optional.empty();
  }

  private List<DynamicNode> collect(TestFramework runner, List<String> arguments) {
    wasRead = true;
    TestCollector.Selected suite =
        TestCollector.collect(
            SuiteSettings.of(
                scope,
                py.stored().startAndGetPlan(scope),
                runner,
                arguments,
                false,
                knownFailuresOfClass(),
                null),
            true);
    if (suite.failure().isPresent()) {
      throw scope.raise(suite.failure().get());
    }
    List<CollectedTest> tests = suite.tests();
    hasTests = !tests.isEmpty();
    return DynamicTree.of(tests, this::displayName, SuiteExecutable::new);
  }

  /**
   * Returns a test's name. Under Gradle it includes the file and the cell, because Gradle's XML
   * leaves out the names of the containers.
   */
  private String displayName(SuiteItem test) {
    if (BuildTool.current() != BuildTool.GRADLE) {
      return test.names().get(test.names().size() - 1);
    }
    boolean isInMatrix = !py.stored().cell().entry().equals(MatrixEntry.NONE);
    return test.id() + (isInMatrix ? " [" + py.stored().cell().name() + "]" : "");
  }

  /**
   * Finds the known failures that are named after the test class, among its resources and beside
   * its source.
   */
  private List<URL> knownFailuresOfClass() {
    Class<?> type = py.testClass().getNestHost();
    String name = type.getSimpleName() + "-known-failures.txt";
    List<URL> files = new ArrayList<>();
    Optional.ofNullable(type.getResource(name)).ifPresent(files::add);
    Optional<Path> besideSource =
        JavaFiles.sourceOf(type).map(source -> source.resolveSibling(name)).filter(Files::exists);
    try {
      if (besideSource.isPresent()) {
        files.add(besideSource.get().toUri().toURL());
      }
    } catch (MalformedURLException e) {
      throw new UncheckedIOException(e);
    }
    return files;
  }

  private Optional<Failure> requireRun() {
    // If one dynamic test is selected, JUnit rightly runs no test of the factory's other suites.
    if (!wasRead || (hasTests && !hasRun && scope.lifetime() != Scope.Lifetime.FACTORY)) {
      return Optional.of(
          scope.setupFailure(
              "No test of its PythonSuite has run. Return the stream from a @TestFactory method.",
              null));
    }
    return Optional.empty();
  }

  private final class SuiteExecutable implements Executable {
    private final CollectedTest test;
    private final AtomicReference<@Nullable TestResult> result = new AtomicReference<>();

    SuiteExecutable(CollectedTest test) {
      this.test = test;
    }

    @Override
    public void execute() throws InterruptedException {
      hasRun = true;
      TestResult ended = test.execution().run();
      result.set(ended);
      if (ended.failure().isPresent()) {
        throw scope.raise(ended.failure().get());
      }
    }
  }
}
