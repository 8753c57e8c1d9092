package io.github.junitpyodide.internal.run.suite;

import static java.util.Objects.requireNonNullElse;

import io.github.junitpyodide.internal.interpreter.PackageSource;
import io.github.junitpyodide.internal.interpreter.Plan;
import io.github.junitpyodide.internal.interpreter.Scope;
import io.github.junitpyodide.internal.interpreter.protocol.PausePoint.Parallelism;
import io.github.junitpyodide.internal.interpreter.protocol.Terminal;
import io.github.junitpyodide.internal.plan.PackagesOnDemand;
import io.github.junitpyodide.internal.plan.release.ReleaseChooser;
import io.github.junitpyodide.internal.plan.release.Releases;
import io.github.junitpyodide.internal.plan.spec.Configuration;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import io.github.junitpyodide.internal.support.Urls;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A suite as the user has asked for it, with the configuration that affects it.
 *
 * @param ofProject how many of the first arguments come from the project. It is 0 unless the user's
 *     arguments follow them
 */
public record SuiteSettings(
    Scope scope,
    TestFramework runner,
    List<String> arguments,
    int ofProject,
    KnownFailures known,
    Shard shard,
    TestSelection selection,
    @Nullable Terminal terminal,
    Optional<Integer> interpreters,
    PackageSource packages,
    SuiteOutputs outputs) {
  private static final String OPTION = "--known-failures";
  private static final int MOST_INTERPRETERS = 64;

  /**
   * Boots the scope's interpreter, and reads the configuration and the known failures.
   *
   * @param words the runner's arguments, with any {@code --known-failures}. If there are no other
   *     arguments, pytest gets those of the project
   * @param extendsProject whether the user's arguments are added to the project's, instead of
   *     replacing them
   * @param knownFailures further files of known failures
   * @param terminal the terminal for which pytest renders its text, or null if no text is wanted
   */
  public static SuiteSettings of(
      Scope scope,
      RunSpec spec,
      TestFramework runner,
      List<String> words,
      boolean extendsProject,
      List<URL> knownFailures,
      @Nullable Terminal terminal) {
    scope.start();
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
    Plan.Project project = scope.interpreter().plan().project();
    int ofProject = 0;
    if (project != null
        && runner == TestFramework.PYTEST
        && (arguments.isEmpty() || extendsProject)) {
      if (project.commandProblem() != null && arguments.isEmpty()) {
        throw scope.setupError(project.commandProblem(), null);
      }
      ofProject = arguments.isEmpty() ? 0 : project.pytestArguments().size();
      arguments.addAll(0, project.pytestArguments());
    }
    Configuration configuration = spec.configuration();
    return new SuiteSettings(
        scope,
        runner,
        arguments,
        ofProject,
        readKnownFailures(scope, spec, knownFailures, files),
        Shard.of(configuration),
        TestSelection.of(configuration),
        terminal,
        configuration.read(
            "suite.interpreters",
            "a number from 1 to " + MOST_INTERPRETERS + ", or auto",
            SuiteSettings::count),
        new PackagesOnDemand(spec, scope.interpreter().plan()),
        new SuiteOutputs(spec.omittedPatch() == null));
  }

  /**
   * Returns how many interpreters the suite's own options, such as xdist's {@code -n}, mean on this
   * machine.
   */
  static int interpretersFor(@Nullable Parallelism asked) {
    if (asked == null) {
      return 1;
    }
    int wanted =
        requireNonNullElse(asked.interpreters(), Runtime.getRuntime().availableProcessors());
    return Math.min(Math.min(wanted, requireNonNullElse(asked.most(), wanted)), MOST_INTERPRETERS);
  }

  private static Optional<Integer> count(String text) {
    return text.equalsIgnoreCase("auto")
        ? Optional.of(Math.min(Runtime.getRuntime().availableProcessors(), MOST_INTERPRETERS))
        : Optional.of(text)
            .filter(digits -> digits.matches("\\d{1,3}"))
            .map(Integer::valueOf)
            .filter(count -> count >= 1 && count <= MOST_INTERPRETERS);
  }

  private static KnownFailures readKnownFailures(
      Scope scope, RunSpec spec, List<URL> given, List<String> named) {
    Plan plan = scope.interpreter().plan();
    Predicate<String> selectsRelease =
        selector -> Releases.selects(selector, ReleaseChooser.of(plan.runtime()));
    List<KnownFailures.Rule> entries = new ArrayList<>();
    try {
      List<URL> files = new ArrayList<>(given);
      for (String path : named) {
        files.add(spec.locations().require(OPTION, path).toUri().toURL());
      }
      for (URL file : files) {
        if (file.getPath().endsWith("/")) {
          throw new IOException(Urls.decode(file.getPath()) + " is a directory");
        }
        String name = Urls.decode(file.getPath().substring(file.getPath().lastIndexOf('/') + 1));
        try (InputStream in = file.openStream()) {
          entries.addAll(KnownFailures.read(name, in, plan.launcher().kind(), selectsRelease));
        }
      }
    } catch (IOException e) {
      throw scope.setupError("The known failures cannot be read (" + e + "). Name a text file.", e);
    }
    return new KnownFailures(entries);
  }

  /** Returns pytest's final summary sections, from the sessions that have ended. */
  public ClosingNotes closingNotes() {
    return outputs.closingNotes();
  }

  /** Returns what has been written for pytest's {@code --junitxml}, by file. */
  public Map<Path, byte[]> junitXml() {
    return outputs.junitXml();
  }

  /** Returns the suite's command, which names it in messages. */
  String name() {
    return (runner + " " + String.join(" ", arguments)).strip();
  }
}
