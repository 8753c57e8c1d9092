package io.github.junitpyodide.internal.run.suite;

import static java.util.Objects.requireNonNullElse;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.interpreter.PackageSource;
import io.github.junitpyodide.internal.interpreter.PlannedPackage;
import io.github.junitpyodide.internal.interpreter.Scope;
import io.github.junitpyodide.internal.interpreter.protocol.PausePoint.Parallelism;
import io.github.junitpyodide.internal.interpreter.protocol.Terminal;
import io.github.junitpyodide.internal.plan.PackagesOnDemand;
import io.github.junitpyodide.internal.plan.Plan;
import io.github.junitpyodide.internal.plan.Planner;
import io.github.junitpyodide.internal.plan.ResolvedSpec;
import io.github.junitpyodide.internal.plan.project.ProjectCommand;
import io.github.junitpyodide.internal.plan.release.Releases;
import io.github.junitpyodide.internal.plan.spec.Configuration;
import io.github.junitpyodide.internal.plan.spec.RunInputs;
import io.github.junitpyodide.internal.support.SlashPaths;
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
 * @param tools the packages that the framework needs beyond those of the plan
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
    List<PlannedPackage> tools,
    PackageSource packages,
    SuiteOutputs outputs) {
  private static final String OPTION = "--known-failures";
  private static final int MOST_INTERPRETERS = 64;

  /**
   * Reads the configuration and the known failures, and plans the framework unless the plan has it.
   *
   * @param plan that of the scope's interpreter
   * @param words the runner's arguments, with any {@code --known-failures}. If there are no other
   *     arguments, pytest gets those of the project
   * @param extendsProject whether the user's arguments are added to the project's, instead of
   *     replacing them
   * @param knownFailures further files of known failures
   * @param terminal the terminal for which pytest renders its text, or null if no text is wanted
   */
  public static SuiteSettings of(
      Scope scope,
      Plan plan,
      TestFramework runner,
      List<String> words,
      boolean extendsProject,
      List<URL> knownFailures,
      @Nullable Terminal terminal) {
    RunInputs inputs = plan.resolved().inputs();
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
    ProjectCommand project = plan.resolved().project();
    int ofProject = 0;
    if (project != null
        && runner == TestFramework.PYTEST
        && (arguments.isEmpty() || extendsProject)) {
      if (project.problem() != null && arguments.isEmpty()) {
        throw scope.setupError(project.problem(), null);
      }
      ofProject = arguments.isEmpty() ? 0 : project.pytestArguments().size();
      arguments.addAll(0, project.pytestArguments());
    }
    Configuration configuration = inputs.spec().configuration();
    return new SuiteSettings(
        scope,
        runner,
        arguments,
        ofProject,
        readKnownFailures(scope, plan.resolved(), knownFailures, files),
        Shard.of(configuration),
        TestSelection.of(configuration),
        terminal,
        configuration.read(
            "suite.interpreters",
            "a number from 1 to " + MOST_INTERPRETERS + ", or auto",
            SuiteSettings::count),
        planTools(scope, plan, runner),
        new PackagesOnDemand(plan),
        new SuiteOutputs(inputs.spec().omittedPatch() == null, inputs.progress()));
  }

  private static List<PlannedPackage> planTools(Scope scope, Plan plan, TestFramework runner) {
    Optional<String> requirement = runner.requirement();
    if (requirement.isEmpty()) {
      return List.of();
    } else if (plan.setup().pytest().isPresent()) {
      return plan.setup().pytest().get();
    }
    try {
      return Planner.planTools(plan, List.of(requirement.get()));
    } catch (PyodideSetupException e) {
      throw scope.setupError(String.valueOf(e.getMessage()), e.getCause());
    }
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
      Scope scope, ResolvedSpec resolved, List<URL> given, List<String> named) {

    Predicate<String> selectsRelease = selector -> Releases.selects(selector, resolved.release());
    List<KnownFailures.Rule> entries = new ArrayList<>();
    try {
      List<URL> files = new ArrayList<>(given);
      for (String path : named) {
        files.add(resolved.inputs().locations().require(OPTION, path).toUri().toURL());
      }
      for (URL file : files) {
        if (file.getPath().endsWith("/")) {
          throw new IOException(Urls.decode(file.getPath()) + " is a directory");
        }
        String name = Urls.decode(SlashPaths.name(file.getPath()));
        try (InputStream in = file.openStream()) {
          entries.addAll(KnownFailures.read(name, in, resolved.launcher().kind(), selectsRelease));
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
