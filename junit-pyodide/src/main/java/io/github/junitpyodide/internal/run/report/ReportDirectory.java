package io.github.junitpyodide.internal.run.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.support.AtomicFiles;
import io.github.junitpyodide.internal.support.BuildDirectory;
import io.github.junitpyodide.internal.support.Json;
import io.github.junitpyodide.internal.support.Progress;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The directory with a report's files. The JVMs of one build share it. */
public final class ReportDirectory {
  /** The name of the file with the data. */
  public static final String JSON = "report.json";

  private static final String NAME = "junit-pyodide-report";

  /** Surefire gives all of its forks the time at which the build began. */
  private static final Pattern SUREFIRE_BUILD = Pattern.compile(" (\\S+)-jvmRun\\d+ ");

  private ReportDirectory() {}

  /** Returns the default place of the report, which is in the project's build directory. */
  public static Path usual(Path project) {
    return BuildDirectory.of(project).resolve(NAME);
  }

  /**
   * Adds to the report of this build, or replaces the report of an earlier build. Returns the path
   * of the HTML page.
   *
   * @param since when this run began; a report that was written later is from a parallel JVM
   * @param withXml whether to write the results as JUnit XML too
   */
  public static Path add(
      Path directory, Report report, long since, boolean withXml, Progress progress)
      throws IOException {
    return add(
        directory, report, since, withXml, System.getProperty("sun.java.command", ""), progress);
  }

  static synchronized Path add(
      Path directory, Report report, long since, boolean withXml, String command, Progress progress)
      throws IOException {
    Files.createDirectories(directory);
    Matcher surefire = SUREFIRE_BUILD.matcher(command);
    String build = surefire.find() ? surefire.group(1) : "-";
    try (FileChannel state = FileChannel.open(directory.resolve(".lock"), CREATE, READ, WRITE);
        FileLock unused = state.lock()) {
      ByteBuffer buffer = ByteBuffer.allocate(200);
      state.read(buffer, 0);
      String[] last = new String(buffer.array(), 0, buffer.position(), UTF_8).split(" ", -1);
      Report all = report;
      if (last.length == 2
          && last[1].matches("\\d{1,18}")
          && (Long.parseLong(last[1]) > since || (!build.equals("-") && build.equals(last[0])))
          && Files.exists(directory.resolve(JSON))) {
        all = withEarlier(directory.resolve(JSON), report, progress);
      }
      Path page = write(directory, all);
      if (withXml) {
        AtomicFiles.write(directory.resolve("TEST-junit-pyodide.xml"), ReportXml.of(all));
      }
      state
          .truncate(0)
          .write(ByteBuffer.wrap((build + " " + System.currentTimeMillis()).getBytes(UTF_8)), 0);
      return page;
    }
  }

  private static Report withEarlier(Path file, Report report, Progress progress) {
    try {
      Report all = ReportReader.read(file);
      all.addAll(report);
      return all;
    } catch (PyodideSetupException e) {
      progress.say("Warning: the report lacks the tests of other JVMs. " + e.getMessage());
      return report;
    }
  }

  /** Writes the JSON, the Markdown and the HTML page, and returns the path of the page. */
  public static Path write(Path directory, Report report) throws IOException {
    Path page = directory.resolve("index.html").toAbsolutePath().normalize();
    AtomicFiles.write(directory.resolve(JSON), out -> Json.write(ReportJson.toJson(report), out));
    AtomicFiles.write(directory.resolve("summary.md"), MarkdownSummary.of(report).getBytes(UTF_8));
    AtomicFiles.write(page, out -> HtmlPage.write(report, out));
    return page;
  }
}
