package io.github.junitpyodide.internal.jupiter;

import io.github.junitpyodide.internal.run.Cell;
import io.github.junitpyodide.internal.run.report.Outcome;
import io.github.junitpyodide.internal.run.report.OutcomeMark;
import io.github.junitpyodide.internal.run.suite.TestResult;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * What the extensions tell the {@link ReportListener}, by unique id. JUnit's report entries would
 * carry it too, but IDEs and Gradle print each of those.
 */
final class ReportNotes {
  /** One for each test plan that is running. */
  private static final Set<ReportNotes> OPEN = new CopyOnWriteArraySet<>();

  private static final AtomicBoolean ANY_HAS_OPENED = new AtomicBoolean();

  /** The unique id of the only class of the JVM's first test plan. */
  private volatile @Nullable String onlyClass;

  final Set<String> inOtherShard = ConcurrentHashMap.newKeySet();
  final Set<String> usingPyodide = ConcurrentHashMap.newKeySet();
  final Map<String, Cell> cells = new ConcurrentHashMap<>();
  final Map<String, Path> guarded = new ConcurrentHashMap<>();
  final Map<String, SuiteTestNote> suiteTests = new ConcurrentHashMap<>();

  /**
   * A test of a Python suite, as its runner names and counts it.
   *
   * @param path its names in JUnit's tree, below the factory method
   */
  record SuiteTestNote(String id, List<String> path, Outcome outcome, OutcomeMark mark) {}

  /** Starts the notes of a test plan with these top-level classes, given by their unique ids. */
  static ReportNotes open(List<String> classes) {
    ReportNotes notes = new ReportNotes();
    // With several forks, Surefire gives each class a plan of its own.
    if (!ANY_HAS_OPENED.getAndSet(true) && classes.size() == 1) {
      notes.onlyClass = classes.get(0);
    }
    OPEN.add(notes);
    return notes;
  }

  void close() {
    OPEN.remove(this);
  }

  /** Whether no other class is expected to run in this JVM. */
  static boolean isOnlyClass(ExtensionContext context) {
    return OPEN.stream().anyMatch(notes -> context.getUniqueId().equals(notes.onlyClass));
  }

  /** A class or test uses this library, so it and all in it belong in the report. */
  static void usesPyodide(ExtensionContext context) {
    OPEN.forEach(notes -> notes.usingPyodide.add(context.getUniqueId()));
  }

  /** A class or test is skipped because another job runs it, so it has no row here. */
  static void isInOtherShard(ExtensionContext context) {
    OPEN.forEach(notes -> notes.inOtherShard.add(context.getUniqueId()));
  }

  /** A class or test, and all that is in it, runs in this cell. */
  static void runsOn(ExtensionContext context, Cell cell) {
    OPEN.forEach(notes -> notes.cells.put(context.getUniqueId(), cell));
  }

  /** A dynamic test has run a test of a suite. */
  static void hasRun(ExtensionContext context, TestResult result) {
    SuiteTestNote note =
        new SuiteTestNote(result.id(), result.names(), result.outcome(), result.mark());
    OPEN.forEach(notes -> notes.suiteTests.put(context.getUniqueId(), note));
  }

  /** A test has failed without a patch, and passed with it. */
  static void guards(ExtensionContext context, Path patch) {
    OPEN.forEach(notes -> notes.guarded.put(context.getUniqueId(), patch));
  }
}
