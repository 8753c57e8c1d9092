package io.github.junitpyodide.internal.plan.resolution;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.github.junitpyodide.internal.fetch.Cache;
import io.github.junitpyodide.internal.formats.wheel.Wheel;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import io.github.junitpyodide.internal.support.AtomicFiles;
import io.github.junitpyodide.internal.support.Progress;
import io.github.junitpyodide.internal.support.Urls;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The wheels that answer a query. The answer is kept, so later runs get the same with no network.
 */
public final class IndexWheels {
  private static final String WARNING = "Warning: ";
  private static final String END = "end";

  private IndexWheels() {}

  /** The kept answer, or else a new one; by canonical name. */
  public static Map<String, Wheel> cached(RunSpec spec, IndexQuery query) {
    if (query.requirements().isEmpty()) {
      return Map.of();
    }
    Path note = spec.cache().directory().resolve("resolutions").resolve(query.key());
    IndexResolver.Answer answer = read(spec.cache(), note);
    if (answer == null) {
      answer = IndexResolver.resolve(spec, query);
      write(spec.cache(), note, answer);
    }
    return open(query, answer);
  }

  /** What the index says today; by canonical name. */
  static Map<String, Wheel> fresh(RunSpec spec, IndexQuery query) {
    return query.requirements().isEmpty()
        ? Map.of()
        : open(query, IndexResolver.resolve(spec, query));
  }

  private static Map<String, Wheel> open(IndexQuery query, IndexResolver.Answer answer) {
    Map<String, Wheel> wheels = new TreeMap<>();
    for (Path file : answer.wheels()) {
      Wheel wheel = Wheel.open(file).checked();
      wheels.put(wheel.fileName().project(), wheel);
    }
    String versions =
        wheels.values().stream()
            .map(wheel -> wheel.name() + " " + wheel.version())
            .collect(joining(", "));
    Progress.sayOnce(
        "Resolved "
            + Urls.redact(String.join(", ", query.requirements()))
            + " for "
            + query.target()
            + ": "
            + (wheels.isEmpty() ? "all from the lockfile" : versions));
    answer.warnings().forEach(Progress::sayOnce);
    return wheels;
  }

  /** Null if the note, or a wheel that it names, is absent or damaged. */
  private static IndexResolver.@Nullable Answer read(Cache cache, Path note) {
    List<Path> wheels = new ArrayList<>();
    List<String> warnings = new ArrayList<>();
    try {
      for (String line : Files.readAllLines(note)) {
        if (line.equals(END)) {
          return new IndexResolver.Answer(wheels, warnings);
        } else if (line.startsWith(WARNING)) {
          warnings.add(line);
        } else {
          Optional<Path> wheel =
              line.indexOf(' ') == 64
                  ? cache.find(line.substring(0, 64), line.substring(65))
                  : Optional.empty();
          if (wheel.isEmpty()) {
            return null;
          }
          wheels.add(wheel.get());
        }
      }
      return null;
    } catch (IOException | InvalidPathException absentOrDamaged) {
      return null;
    }
  }

  private static void write(Cache cache, Path note, IndexResolver.Answer answer) {
    List<String> lines = new ArrayList<>(answer.warnings());
    answer.wheels().forEach(wheel -> lines.add(Cache.sha256(wheel) + " " + wheel.getFileName()));
    lines.add(END);
    try {
      AtomicFiles.write(note, String.join("\n", lines).getBytes(UTF_8));
    } catch (IOException e) {
      throw cache.unwritable(e);
    }
  }
}
