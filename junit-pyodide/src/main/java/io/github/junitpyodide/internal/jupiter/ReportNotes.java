package io.github.junitpyodide.internal.jupiter;

import io.github.junitpyodide.internal.interpreter.Scope;
import io.github.junitpyodide.internal.interpreter.Scope.ThrownFailure;
import io.github.junitpyodide.internal.interpreter.failure.Failure;
import io.github.junitpyodide.internal.run.Cell;
import io.github.junitpyodide.internal.run.suite.TestResult;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ExtensionContext.Namespace;
import org.junit.jupiter.api.extension.ExtensionContext.Store;
import org.junit.jupiter.api.extension.ExtensionContext.StoreScope;

/**
 * What the extensions tell the {@link ReportListener} about one test plan, by unique id. The notes
 * are kept in the store of the launcher's session, under this class as both namespace and key.
 * JUnit's report entries could carry them too, but IDEs and Gradle print every such entry.
 */
final class ReportNotes {
  private static final Namespace NAMESPACE = Namespace.create(ReportNotes.class);

  private final @Nullable String onlyClass;

  final Set<String> inOtherShard = ConcurrentHashMap.newKeySet();
  final Set<String> usingPyodide = ConcurrentHashMap.newKeySet();
  final Map<String, Cell> cells = new ConcurrentHashMap<>();
  final Map<String, Path> guarded = new ConcurrentHashMap<>();
  final Map<String, TestResult> suiteTests = new ConcurrentHashMap<>();
  private final Map<String, ThrownFailure> failures = new ConcurrentHashMap<>();

  /**
   * Creates empty notes. {@code onlyClass} is the unique id of the one class that is expected to
   * run, if it is known.
   */
  ReportNotes(@Nullable String onlyClass) {
    this.onlyClass = onlyClass;
  }

  private static ReportNotes of(ExtensionContext context) {
    Store store = context.getStore(StoreScope.LAUNCHER_SESSION, NAMESPACE);
    ReportNotes notes = store.get(ReportNotes.class, ReportNotes.class);
    // A launcher that loads no services, such as that of JUnit's test kit, has no listener.
    return notes != null
        ? notes
        : store.getOrComputeIfAbsent(
            ReportNotes.class, unused -> new ReportNotes(null), ReportNotes.class);
  }

  /** Returns whether no other class runs in this test plan. */
  static boolean isOnlyClass(ExtensionContext context) {
    return context.getUniqueId().equals(of(context).onlyClass);
  }

  /** Notes that a class or test uses this library, so that it and its children are reported. */
  static void usesPyodide(ExtensionContext context) {
    of(context).usingPyodide.add(context.getUniqueId());
  }

  /** Notes that a class or test is skipped because another job runs it. It gets no row here. */
  static void isInOtherShard(ExtensionContext context) {
    of(context).inOtherShard.add(context.getUniqueId());
  }

  /** Notes the cell in which a class or test and its children run. */
  static void runsOn(ExtensionContext context, Cell cell) {
    of(context).cells.put(context.getUniqueId(), cell);
  }

  /** Notes the result of the suite's test that a dynamic test has run. */
  static void hasRun(ExtensionContext context, TestResult result) {
    of(context).suiteTests.put(context.getUniqueId(), result);
  }

  /** Notes that a test has failed without a patch, and passed with it. */
  static void guards(ExtensionContext context, Path patch) {
    of(context).guarded.put(context.getUniqueId(), patch);
  }

  /**
   * Notes the failure with which a method ends, if the exception that leaves the method is the one
   * that its scope has thrown. Like JUnit, this keeps the first failure of a test.
   */
  static void threw(ExtensionContext context, Scope scope, Throwable exception) {
    scope
        .lastThrown()
        .filter(last -> last.exception() == exception)
        .ifPresent(last -> of(context).failures.putIfAbsent(context.getUniqueId(), last));
  }

  /** Returns the failure of a running test, if its scope has thrown this exception. */
  static Optional<Failure> failureOf(ExtensionContext test, Throwable exception) {
    StoredScope.at(StoredScope.factoryOf(test))
        .ifPresent(stored -> threw(test, stored.scope(), exception));
    return ifThrownAs(of(test).failures.get(test.getUniqueId()), exception);
  }

  /**
   * Forgets the failure of a test that has ended, and returns it if JUnit ended the test with it.
   */
  Optional<Failure> takeFailure(String uniqueId, Throwable exception) {
    return ifThrownAs(failures.remove(uniqueId), exception);
  }

  private static Optional<Failure> ifThrownAs(@Nullable ThrownFailure noted, Throwable exception) {
    return Optional.ofNullable(noted)
        .filter(each -> each.exception() == exception)
        .map(ThrownFailure::failure);
  }
}
