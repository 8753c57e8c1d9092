package io.github.junitpyodide.internal.plan.resolution;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.github.junitpyodide.internal.fetch.Cache;
import io.github.junitpyodide.internal.fetch.IndexSettings;
import io.github.junitpyodide.internal.plan.spec.RunInputs;
import io.github.junitpyodide.internal.support.AtomicFiles;
import io.github.junitpyodide.internal.support.Hashes;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The cache's answers to one query, with which later runs get the same wheels with no network. An
 * answer holds as long as the index settings and its local sources stay the same.
 */
final class KeptAnswers {
  private static final String END = "end";

  private final Cache cache;
  private final Path note;
  private final List<Path> candidates = new ArrayList<>();

  /** {@code pins} is the pinned pytest, if that can answer the query. */
  KeptAnswers(RunInputs inputs, IndexQuery query, @Nullable PinnedPytest pins) {
    cache = inputs.cache();
    String key = pins == null ? query.key() : Hashes.sha256(query.key() + pins.identity());
    Path resolutions = cache.directory().resolve("resolutions");
    Path directory = resolutions.resolve("3-" + key);
    note =
        directory.resolve(
            IndexSettings.fingerprint(
                inputs.spec().hostEnv(),
                inputs.spec().workingDirectory(),
                inputs.settingsDirectory()));
    candidates.add(note);
    // A machine that is given a filled cache often lacks the settings of the one that filled it.
    if (inputs.network().offline()) {
      candidates.addAll(newestFirst(directory));
      if (pins != null) {
        // An earlier version of the library may have filled the cache, and resolved pytest.
        candidates.addAll(newestFirst(resolutions.resolve("3-" + query.key())));
      }
    }
  }

  /** Returns a kept answer that still holds, or null. */
  @Nullable IndexAnswer find() {
    for (Path candidate : candidates) {
      IndexAnswer kept = read(candidate);
      if (kept != null) {
        return kept;
      }
    }
    return null;
  }

  private static List<Path> newestFirst(Path directory) {
    return Stream.of(Objects.requireNonNullElse(directory.toFile().listFiles(), new File[0]))
        .sorted(Comparator.comparingLong(File::lastModified).reversed())
        .map(File::toPath)
        .toList();
  }

  /** Returns null if the file or a wheel is absent or damaged, or a local source has changed. */
  private @Nullable IndexAnswer read(Path file) {
    List<Path> wheels = new ArrayList<>();
    Map<String, String> origins = new TreeMap<>();
    List<String> leftOut = new ArrayList<>();
    List<String> warnings = new ArrayList<>();
    List<Path> sources = new ArrayList<>();
    try {
      for (String line : Files.readAllLines(file)) {
        String[] fields = line.split("\t", 3);
        if (line.equals(END)) {
          return new IndexAnswer(wheels, origins, leftOut, warnings, sources);
        } else if (fields.length < 3) {
          return null;
        }
        switch (fields[0]) {
          case "warning" -> warnings.add(fields[2]);
          case "origin" -> origins.put(fields[1], fields[2]);
          case "left-out" -> leftOut.add(fields[2]);
          case "source" -> {
            Path source = Path.of(URI.create(fields[2]));
            if (!fingerprint(source).equals(fields[1])) {
              return null;
            }
            sources.add(source);
          }
          default -> {
            Optional<Path> wheel = cache.find(fields[1], fields[2]);
            if (wheel.isEmpty()) {
              return null;
            }
            wheels.add(wheel.get());
          }
        }
      }
      return null;
    } catch (IOException | IllegalArgumentException absentOrDamaged) {
      return null;
    }
  }

  /** Keeps an answer for the present index settings. */
  void keep(IndexAnswer answer) {
    List<String> lines = new ArrayList<>();
    answer.warnings().forEach(warning -> lines.add("warning\t\t" + warning));
    answer.leftOut().forEach(requirement -> lines.add("left-out\t\t" + requirement));
    answer.origins().forEach((project, origin) -> lines.add("origin\t" + project + "\t" + origin));
    for (Path source : answer.localSources()) {
      lines.add("source\t" + fingerprint(source) + "\t" + source.toUri());
    }
    for (Path wheel : answer.wheels()) {
      lines.add("wheel\t" + cache.memos().sha256(wheel) + "\t" + wheel.getFileName());
    }
    lines.add(END);
    try {
      AtomicFiles.write(note, String.join("\n", lines).getBytes(UTF_8));
    } catch (IOException e) {
      throw cache.unwritable(e);
    }
  }

  /** Hashes a file, or the list of wheels and pages in a directory, two levels deep. */
  private String fingerprint(Path source) {
    if (!Files.isDirectory(source)) {
      return Files.exists(source) ? cache.memos().sha256(source) : "absent";
    }
    try (Stream<Path> tree = Files.walk(source, 2)) {
      return Hashes.sha256(
          tree.map(Path::toString)
              .filter(name -> name.endsWith(".whl") || name.endsWith(".html"))
              .sorted()
              .map(name -> name + " " + new File(name).length())
              .collect(joining("\n")));
    } catch (IOException | UncheckedIOException e) {
      return "unreadable";
    }
  }
}
