package io.github.junitpyodide.internal.plan.resolution;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.github.junitpyodide.internal.fetch.Cache;
import io.github.junitpyodide.internal.fetch.FetchException;
import io.github.junitpyodide.internal.fetch.IndexSettings;
import io.github.junitpyodide.internal.formats.wheel.Wheel;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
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
 * Answers queries to the package index, and keeps the answers, so that later runs get the same
 * wheels with no network. An answer holds as long as the index settings and its local sources stay
 * the same.
 */
final class IndexWheels {
  private static final String END = "end";

  private IndexWheels() {}

  /** The kept answer, or else a new one. {@code earlier} answered a part of the query. */
  static IndexAnswer answer(IndexClients clients, IndexQuery query, IndexAnswer earlier) {
    if (query.needs().isEmpty()) {
      return IndexAnswer.EMPTY;
    }
    RunSpec spec = clients.spec();
    Optional<PinnedPytest> pins = PinnedPytest.answering(query);
    String key =
        pins.map(each -> Hashes.sha256(query.key() + each.identity())).orElseGet(query::key);
    Path resolutions = spec.cache().directory().resolve("resolutions");
    Path directory = resolutions.resolve("3-" + key);
    Path note =
        directory.resolve(
            IndexSettings.fingerprint(
                spec.hostEnv(), spec.workingDirectory(), spec.settingsDirectory()));
    // A machine that is given a filled cache often lacks the settings of the one that filled it.
    List<Path> candidates = new ArrayList<>(List.of(note));
    if (spec.network().offline()) {
      candidates.addAll(newestFirst(directory));
      if (pins.isPresent()) {
        // An earlier version of the library may have filled the cache, and resolved pytest.
        candidates.addAll(newestFirst(resolutions.resolve("3-" + query.key())));
      }
    }
    for (Path candidate : candidates) {
      IndexAnswer kept = read(spec.cache(), candidate);
      if (kept != null) {
        return kept;
      }
    }
    IndexAnswer answer =
        pins.isPresent() && !clients.indexes().steerUv()
            ? pinnedOrResolved(pins.get(), clients, query, earlier)
            : IndexResolver.resolve(clients, query, earlier);
    write(spec.cache(), note, answer);
    return answer;
  }

  private static IndexAnswer pinnedOrResolved(
      PinnedPytest pins, IndexClients clients, IndexQuery query, IndexAnswer earlier) {
    try {
      return pins.fetch(clients.spec().cache(), clients.indexes())
          .orElseGet(() -> IndexResolver.resolve(clients, query, earlier));
    } catch (FetchException leftForResolvingToReport) {
      return pins.replacedBy(IndexResolver.resolve(clients, query, earlier));
    }
  }

  private static IndexClients clientsFor(RunSpec spec, IndexQuery query) {
    return new IndexClients(spec, query.target(), query.rules());
  }

  /** The kept answer, or else a new one; it is printed. */
  static IndexAnswer cached(RunSpec spec, IndexQuery query) {
    return announced(query, answer(clientsFor(spec, query), query, IndexAnswer.EMPTY));
  }

  /** The wheels that the index has today; by canonical name. */
  static Map<String, Wheel> fresh(RunSpec spec, IndexQuery query) {
    return query.needs().isEmpty()
        ? Map.of()
        : announced(query, IndexResolver.resolveForLockfile(clientsFor(spec, query), query)).open();
  }

  private static IndexAnswer announced(IndexQuery query, IndexAnswer answer) {
    answer.announce(query.needs().stream().map(Need::requirement).toList(), query.target());
    return answer;
  }

  private static List<Path> newestFirst(Path directory) {
    return Stream.of(Objects.requireNonNullElse(directory.toFile().listFiles(), new File[0]))
        .sorted(Comparator.comparingLong(File::lastModified).reversed())
        .map(File::toPath)
        .toList();
  }

  /** Null if the note or one of its wheels is absent or damaged, or a local source has changed. */
  private static @Nullable IndexAnswer read(Cache cache, Path note) {
    List<Path> wheels = new ArrayList<>();
    Map<String, String> origins = new TreeMap<>();
    List<String> leftOut = new ArrayList<>();
    List<String> warnings = new ArrayList<>();
    List<Path> sources = new ArrayList<>();
    try {
      for (String line : Files.readAllLines(note)) {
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

  private static void write(Cache cache, Path note, IndexAnswer answer) {
    List<String> lines = new ArrayList<>();
    answer.warnings().forEach(warning -> lines.add("warning\t\t" + warning));
    answer.leftOut().forEach(requirement -> lines.add("left-out\t\t" + requirement));
    answer.origins().forEach((project, origin) -> lines.add("origin\t" + project + "\t" + origin));
    for (Path source : answer.localSources()) {
      lines.add("source\t" + fingerprint(source) + "\t" + source.toUri());
    }
    for (Path wheel : answer.wheels()) {
      lines.add("wheel\t" + Cache.sha256(wheel) + "\t" + wheel.getFileName());
    }
    lines.add(END);
    try {
      AtomicFiles.write(note, String.join("\n", lines).getBytes(UTF_8));
    } catch (IOException e) {
      throw cache.unwritable(e);
    }
  }

  /** A file's hash, or that of the list of wheels and pages in a directory, two levels deep. */
  private static String fingerprint(Path source) {
    if (!Files.isDirectory(source)) {
      return Files.exists(source) ? Cache.sha256(source) : "absent";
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
