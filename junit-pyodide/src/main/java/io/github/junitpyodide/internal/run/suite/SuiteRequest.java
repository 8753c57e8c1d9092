package io.github.junitpyodide.internal.run.suite;

import io.github.junitpyodide.internal.run.Shard;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.plan.spec.Configuration;
import io.github.junitpyodide.internal.plan.Lookups;
import io.github.junitpyodide.internal.interpreter.api.Origin;
import io.github.junitpyodide.internal.interpreter.Blueprint;
import io.github.junitpyodide.internal.interpreter.Scope;
import io.github.junitpyodide.internal.interpreter.source.JavaFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** A suite as the user has asked for it, with the configuration that bears on it. */
record SuiteRequest(
    Scope scope,
    SuiteRunner runner,
    List<String> arguments,
    KnownFailures known,
    Shard shard,
    int interpreters) {
  private static final String OPTION = "--known-failures";
  private static final int MOST_INTERPRETERS = 64;

  static SuiteRequest of(Scope scope, Origin origin, SuiteRunner runner, List<String> words) {
    List<String> arguments = new ArrayList<>();
    List<String> files = new ArrayList<>();
    for (Iterator<String> rest = words.iterator(); rest.hasNext(); ) {
      String word = rest.next();
      if (word.startsWith(OPTION + "=")) {
        files.add(word.substring(OPTION.length() + 1));
      } else if (word.equals(OPTION) && rest.hasNext()) {
        files.add(rest.next());
      } else {
        arguments.add(word);
      }
    }
    Configuration configuration = origin.configuration();
    return new SuiteRequest(
        scope,
        runner,
        arguments,
        known(scope, origin, files),
        Shard.of(configuration),
        configuration
            .read(
                "suite.interpreters",
                "a number from 1 to " + MOST_INTERPRETERS + ", or auto",
                SuiteRequest::count)
            .orElse(1));
  }

  private static Optional<Integer> count(String text) {
    return text.equalsIgnoreCase("auto")
        ? Optional.of(Math.min(Runtime.getRuntime().availableProcessors(), MOST_INTERPRETERS))
        : Optional.of(text)
            .filter(digits -> digits.matches("\\d{1,3}"))
            .map(Integer::valueOf)
            .filter(count -> count >= 1 && count <= MOST_INTERPRETERS);
  }

  /** From the named files, and from the one beside the test class, as source or as a resource. */
  private static KnownFailures known(Scope scope, Origin origin, List<String> named) {
    Blueprint blueprint = scope.interpreter().blueprint();
    Engine engine = blueprint.launcher().kind();
    Predicate<String> namesRelease =
        selector -> Lookups.names(selector, Lookups.releaseOf(blueprint.plan().distribution()));
    Class<?> type = origin.testClass().getNestHost();
    String beside = type.getSimpleName() + "-known-failures.txt";
    List<Path> files = new ArrayList<>();
    JavaFiles.sourceOf(type)
        .map(source -> source.resolveSibling(beside))
        .filter(Files::exists)
        .ifPresent(files::add);
    named.forEach(path -> files.add(Lookups.locate(origin.settings().get(), OPTION, path)));
    List<KnownFailures.Entry> entries = new ArrayList<>();
    try (InputStream resource = type.getResourceAsStream(beside)) {
      if (resource != null) {
        entries.addAll(KnownFailures.read(beside, resource, engine, namesRelease));
      }
      for (Path file : files) {
        try (InputStream in = Files.newInputStream(file)) {
          entries.addAll(
              KnownFailures.read(String.valueOf(file.getFileName()), in, engine, namesRelease));
        }
      }
    } catch (IOException e) {
      throw new PyodideSetupException(
          scope.name() + ": The known failures cannot be read (" + e + "). Name a text file.", e);
    }
    return new KnownFailures(entries);
  }

  /** The suite, for messages. */
  String name() {
    return (runner + " " + String.join(" ", arguments)).strip();
  }
}
