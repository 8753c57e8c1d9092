package io.github.junitpyodide.internal.cli;

import io.github.junitpyodide.internal.formats.lock.LockEntry;
import io.github.junitpyodide.internal.formats.lock.Lockfile;
import io.github.junitpyodide.internal.formats.lock.Pylock;
import io.github.junitpyodide.internal.plan.release.Release;
import io.github.junitpyodide.internal.plan.release.ReleaseChooser;
import io.github.junitpyodide.internal.plan.resolution.LockEditor;
import io.github.junitpyodide.internal.plan.resolution.PylockSource;
import io.github.junitpyodide.internal.plan.spec.RunInputs;
import io.github.junitpyodide.internal.support.Progress;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code lock} commands. */
@Command(
    name = "lock",
    description = "Edits a pyodide-lock.json, and explains it or a pylock.toml.",
    synopsisSubcommandLabel = "COMMAND")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class LockCommand {
  private static final String LOCKFILE = "pyodide-lock.json";

  @Spec CommandSpec command;

  @Command(
      name = "add-wheels",
      description = "Adds wheel files to a lockfile.",
      sortOptions = false)
  void addWheels(
      @Parameters(
              paramLabel = "WHEEL",
              arity = "1..*",
              description = "A wheel, a directory of wheels, or a glob.")
          List<String> wheels,
      @Option(
              names = "--input",
              paramLabel = "F",
              defaultValue = LOCKFILE,
              description = "The lockfile to read (${DEFAULT-VALUE}).")
          String input,
      @Option(
              names = "--output",
              paramLabel = "F",
              defaultValue = "pyodide-lock-new.json",
              description = "The lockfile to write (${DEFAULT-VALUE}).")
          Path output,
      @Option(
              names = "--base-path",
              paramLabel = "P",
              description = "What file names are relative to (the first wheel's directory).")
          @Nullable Path basePath,
      @Option(
              names = "--wheel-url",
              paramLabel = "U",
              defaultValue = "",
              description = "What goes before each file name.")
          String wheelUrl,
      @Option(
              names = "--ignore-missing-dependencies",
              description = "Only warns of dependencies that the lockfile does not meet.")
          boolean ignoreMissing) {
    Main main = Main.of(command);
    RunInputs inputs = main.inputsOf(main.spec().lockfile(input).wheels(wheels));
    save(editor(inputs).addWheels(basePath, wheelUrl, ignoreMissing), output, inputs.progress());
  }

  /** Returns the editor. A missing input is refused here, so that the error names its option. */
  private static LockEditor editor(RunInputs inputs) {
    String input = inputs.spec().lockfile();
    if (input != null) {
      var unused = inputs.locations().require("--input", input);
    }
    return new LockEditor(inputs);
  }

  @Command(
      name = "add",
      description =
          "Resolves requirements from your package index into a lockfile of names and hashes.",
      sortOptions = false)
  void add(
      @Parameters(
              paramLabel = "REQUIREMENT",
              arity = "1..*",
              description = "Such as attrs or \"attrs>=23\".")
          List<String> requirements,
      @Option(
              names = "--pyodide",
              paramLabel = "VERSION",
              description = "A release, series or ABI (that of the input, else the newest).")
          @Nullable String version,
      @Option(
              names = "--input",
              paramLabel = "F",
              description = "The lockfile to add to (the output, if it exists).")
          @Nullable Path input,
      @Option(
              names = "--output",
              paramLabel = "F",
              description = "The lockfile to write (the input, else " + LOCKFILE + ").")
          @Nullable Path output) {
    Main main = Main.of(command);
    Path target = output != null ? output : input != null ? input : Path.of(LOCKFILE);
    Path source =
        input == null && Files.exists(main.workingDirectory.resolve(target)) ? target : input;
    RunInputs inputs =
        main.inputsOf(
            main.spec()
                .lockfile(source == null ? null : source.toString())
                .requirements(requirements)
                .version(version));
    save(editor(inputs).addRequirements(target), target, inputs.progress());
  }

  @Command(name = "tree", description = "Shows a lockfile's packages with their dependencies.")
  int tree(
      @Parameters(
              paramLabel = "NAME",
              arity = "0..1",
              description = "The package to start from (all).")
          @Nullable String name,
      @Option(
              names = "--input",
              paramLabel = "F",
              defaultValue = LOCKFILE,
              description = "The lockfile to read (${DEFAULT-VALUE}).")
          Path input,
      @Option(
              names = "--pyodide",
              paramLabel = "VERSION",
              description = "The release to show a pylock.toml for (the newest that fits).")
          @Nullable String version) {
    Main main = Main.of(command);
    Path file = main.workingDirectory.resolve(input);
    PrintWriter out = command.commandLine().getOut();
    if (!Pylock.recognises(file)) {
      return DependencyTree.print(Lockfile.read(file), name, out) ? 0 : Main.FAILED;
    }
    RunInputs inputs = main.inputsOf(main.spec().lockfile(file.toString()).version(version));
    Pylock pylock = inputs.memos().pylock(file);
    Release release = ReleaseChooser.choose(inputs).release();
    ReleaseChooser.requireFit(release, inputs);
    inputs.progress().say("Showing " + input + " for " + release);
    PylockSource pinned = new PylockSource(inputs, pylock, release.target(), List.of());
    return DependencyTree.print(pinned, release.target(), name, out) ? 0 : Main.FAILED;
  }

  private void save(Lockfile lockfile, Path output, Progress progress) {
    List<String> secret = lockfile.entriesWithSecrets().stream().map(LockEntry::name).toList();
    if (!secret.isEmpty()) {
      progress.say(
          "Warning: the file_name of %s is written without its credentials and its query, which may be secret. If the server needs them, put the files beside the lockfile, or on your package index."
              .formatted(String.join(", ", secret)));
    }
    lockfile.withoutSecrets().write(Main.of(command).workingDirectory.resolve(output));
    int count = lockfile.entries().size();
    command
        .commandLine()
        .getOut()
        .println(
            "Wrote "
                + output
                + " with "
                + count
                + (count == 1 ? " package" : " packages")
                + " for "
                + lockfile.target());
  }
}
