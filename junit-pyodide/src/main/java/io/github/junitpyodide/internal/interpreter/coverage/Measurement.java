package io.github.junitpyodide.internal.interpreter.coverage;

import static java.util.Objects.requireNonNull;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.interpreter.protocol.FileCoverage;
import io.github.junitpyodide.internal.interpreter.protocol.FileCoverage.MeasuredSource;
import io.github.junitpyodide.internal.interpreter.protocol.RequestResult.CoverageFormat;
import io.github.junitpyodide.internal.interpreter.source.CopiedFiles;
import io.github.junitpyodide.internal.support.Progress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;

/** The lines or arcs that one guest has reached, as {@code measure.py} reports them. */
public final class Measurement {
  private final CoverageOptions coverage;
  private final CoverageFormat format;
  private final HostSources sources;
  private final Progress progress;
  private final Map<String, Path> hostFiles = new HashMap<>();
  private final Map<Path, Set<List<Integer>>> reached = new TreeMap<>();

  /**
   * Starts an empty measurement, and checks that its data file can be written.
   *
   * @param format the format of the data files that the guest's coverage.py uses
   */
  public Measurement(
      CoverageOptions coverage, CoverageFormat format, CopiedFiles copies, Progress progress) {
    this.progress = progress;
    this.coverage = coverage;
    this.format = format;
    this.sources = new HostSources(coverage.directory(), copies);
    try {
      CoverageDataFile.requireDriver();
      Files.delete(
          Files.createTempFile(Files.createDirectories(coverage.directory()), ".", ".part"));
    } catch (IOException e) {
      throw unwritable(e);
    }
  }

  /** Adds the coverage that the guest has reported after a call or a test. */
  public synchronized void add(List<FileCoverage> reported) {
    try {
      for (FileCoverage file : reported) {
        MeasuredSource source = file.source();
        if (source != null) {
          hostFiles.put(
              file.file(),
              sources.of(file.file(), source.importPath(), HexFormat.of().parseHex(source.hex())));
        }
        reached
            .computeIfAbsent(requireNonNull(hostFiles.get(file.file())), unused -> new HashSet<>())
            .addAll(file.reached());
      }
    } catch (IOException e) {
      throw unwritable(e);
    }
  }

  /** Writes a data file, under a name that {@code coverage combine} looks for. */
  public synchronized void save() {
    if (reached.isEmpty()) {
      progress.sayOnce(
          "An interpreter had none of "
              + coverage.packages()
              + " to measure. junit.pyodide.coverage takes import names.");
      return;
    }
    try {
      CoverageDataFile.write(
          coverage.directory().resolve(".coverage.pyodide." + UUID.randomUUID()),
          format,
          coverage.branch(),
          reached);
    } catch (IOException e) {
      throw unwritable(e);
    }
  }

  private PyodideSetupException unwritable(IOException cause) {
    return new PyodideSetupException(
        "Coverage cannot be written to "
            + coverage.directory()
            + " ("
            + cause
            + "). Set junit.pyodide.coverage.dir to a directory that you may write to.",
        cause);
  }
}
