package io.github.junitpyodide.internal.jupiter;

import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArraySet;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * What the extension tells the {@link ReportListener}, by unique id. JUnit's report entries would
 * carry it too, but IDEs and Gradle print each of those.
 */
final class ReportNotes {
  /** One for each test plan that is running. */
  private static final Set<ReportNotes> OPEN = new CopyOnWriteArraySet<>();

  final Set<String> extended = ConcurrentHashMap.newKeySet();
  final Map<String, Setup> setups = new ConcurrentHashMap<>();
  final Map<String, Path> guarded = new ConcurrentHashMap<>();

  static ReportNotes open() {
    ReportNotes notes = new ReportNotes();
    OPEN.add(notes);
    return notes;
  }

  void close() {
    OPEN.remove(this);
  }

  /** A class or test uses this library, so it and all in it belong in the report. */
  static void extended(ExtensionContext context) {
    OPEN.forEach(notes -> notes.extended.add(context.getUniqueId()));
  }

  /** A class, cell or test has a set-up of its own. */
  static void runsOn(ExtensionContext context, Setup setup) {
    OPEN.forEach(notes -> notes.setups.put(context.getUniqueId(), setup));
  }

  /** A test has failed without a patch, and passed with it. */
  static void guards(ExtensionContext context, Path patch) {
    OPEN.forEach(notes -> notes.guarded.put(context.getUniqueId(), patch));
  }
}
