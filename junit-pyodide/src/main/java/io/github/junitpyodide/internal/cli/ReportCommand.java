package io.github.junitpyodide.internal.cli;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.plan.spec.Locations;
import io.github.junitpyodide.internal.run.report.Report;
import io.github.junitpyodide.internal.run.report.ReportDirectory;
import io.github.junitpyodide.internal.run.report.ReportReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code report} commands. */
@Command(name = "report", description = "Works with the reports of test runs.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ReportCommand {
  @Spec CommandSpec command;

  @Command(name = "merge", description = "Joins the reports of several jobs or shards into one.")
  int merge(
      @Parameters(
              paramLabel = "REPORT",
              arity = "1..*",
              description = "A report.json, a directory with some at any depth, or a glob.")
          List<String> inputs,
      @Option(
              names = "--output",
              paramLabel = "DIRECTORY",
              defaultValue = "junit-pyodide-report",
              description = "Where the three files go. Default: ${DEFAULT-VALUE}")
          Path output) {
    Main main = Main.of(command);
    Path directory = main.workingDirectory.resolve(output).normalize();
    Locations locations = main.inputsOf(main.spec()).locations();
    Set<Path> files = new LinkedHashSet<>();
    for (String input : inputs) {
      for (Path path : locations.expand("REPORT", input)) {
        files.addAll(Files.isDirectory(path) ? reportsIn(path, directory) : List.of(path));
      }
    }
    try {
      return merge(files, inputs, directory, output);
    } catch (OutOfMemoryError e) {
      throw new PyodideSetupException(
          "The reports do not fit in the JVM's heap of "
              + (Runtime.getRuntime().maxMemory() >> 20)
              + " MB. Give it four times their size, as in java -Xmx2g -jar.");
    }
  }

  private int merge(Set<Path> files, List<String> inputs, Path directory, Path output) {
    Report merged = new Report();
    files.forEach(file -> ReportReader.readInto(merged, file));
    if (merged.isEmpty()) {
      throw new PyodideSetupException(
          "There is no "
              + ReportDirectory.JSON
              + " with a test in "
              + inputs
              + ". Name the jobs' report directories.");
    }
    try {
      ReportDirectory.write(directory, merged);
    } catch (IOException e) {
      throw new PyodideSetupException(
          directory + " cannot be written (" + e + "). Give another --output.", e);
    }
    command
        .commandLine()
        .getOut()
        .printf(
            "Merged %d report%s into %s%n%s%n",
            files.size(), files.size() == 1 ? "" : "s", output, merged.summary());
    return merged.isRed() ? Main.FAILED : 0;
  }

  /**
   * Returns the reports below a directory. The output of an earlier merge is left out, so that its
   * old failures are not merged in again.
   */
  private static List<Path> reportsIn(Path directory, Path output) {
    List<Path> found;
    try (Stream<Path> tree = Files.walk(directory)) {
      found = tree.filter(path -> path.endsWith(ReportDirectory.JSON)).sorted().toList();
    } catch (IOException | UncheckedIOException e) {
      throw new PyodideSetupException(
          directory + " cannot be searched (" + e + "). Name the reports themselves.", e);
    }
    if (found.isEmpty()) {
      throw new PyodideSetupException(
          "There is no "
              + ReportDirectory.JSON
              + " in "
              + directory
              + ". Check that its job ran tests.");
    }
    return found.stream()
        .filter(file -> directory.equals(output) || !output.equals(file.getParent()))
        .toList();
  }
}
