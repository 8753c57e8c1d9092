package io.github.junitpyodide.internal.plan.resolution;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.fetch.Cache;
import io.github.junitpyodide.internal.fetch.FetchException;
import io.github.junitpyodide.internal.fetch.FileMemos;
import io.github.junitpyodide.internal.fetch.Indexes;
import io.github.junitpyodide.internal.fetch.Uv;
import io.github.junitpyodide.internal.fetch.WheelDownloads;
import io.github.junitpyodide.internal.formats.packaging.Requirement;
import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.formats.packaging.Version;
import io.github.junitpyodide.internal.formats.packaging.WheelName;
import io.github.junitpyodide.internal.formats.wheel.Wheel;
import io.github.junitpyodide.internal.support.Resources;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** The pytest that this library pins by hash, with its dependencies. It needs no resolver. */
final class PinnedPytest {
  private static final String PYTEST = "pytest";
  private static final String ORIGIN = "pinned by junit-pyodide";

  private final IndexQuery query;
  private final List<Uv.Link> wheels;

  private PinnedPytest(IndexQuery query, List<Uv.Link> wheels) {
    this.query = query;
    this.wheels = wheels;
  }

  /**
   * Returns the pins if the query is for pytest alone, and none of its conditions excludes them.
   */
  static Optional<PinnedPytest> answering(IndexQuery query) {
    if (!query.needs().stream().map(Need::requirement).allMatch(PinnedPytest::isPlainPytest)) {
      return Optional.empty();
    }
    List<Uv.Link> wheels =
        wheelsFor(query.target()).stream()
            .filter(link -> !query.present().containsKey(link.name().project()))
            .toList();
    return Optional.of(new PinnedPytest(query, wheels))
        .filter(pins -> !wheels.isEmpty() && pins.areAllowed());
  }

  private static boolean isPlainPytest(Requirement requirement) {
    return requirement.key().equals(PYTEST)
        && requirement.extras().isEmpty()
        && requirement.url() == null;
  }

  /** Returns the pinned wheels for the target's Python, or none if the table does not list it. */
  static List<Uv.Link> wheelsFor(Target target) {
    List<Uv.Link> wheels = new ArrayList<>();
    for (String line : Resources.text("plan/resolution/pytest-pins.csv").lines().toList()) {
      String[] cells = line.split(",", -1);
      if (!line.startsWith("#")
          && List.of(cells[0].split(" ", -1)).contains(target.pythonSeries())) {
        wheels.add(new Uv.Link(WheelName.parse(cells[1]), "", cells[2]));
      }
    }
    return wheels;
  }

  private boolean areAllowed() {
    List<Requirement> conditions = new ArrayList<>();
    query.needs().forEach(need -> conditions.add(need.requirement()));
    query.constraints().forEach(constraint -> conditions.add(Requirement.parse(constraint)));
    Set<String> preferredFromLockfile =
        query.fallback().isPreferred() ? query.fallback().versions().keySet() : Set.of();
    for (Uv.Link wheel : wheels) {
      String project = wheel.name().project();
      String version = wheel.name().version().toString();
      if (query.rules().without().contains(project)
          || !query.rules().allows(project, wheel.sha256())
          || preferredFromLockfile.contains(project)
          || conditions.stream()
              .anyMatch(
                  each -> each.key().equals(project) && !each.specifier().contains(version))) {
        return false;
      }
    }
    return true;
  }

  /** Returns a text that changes when the pins do. */
  String identity() {
    return wheels.stream().map(Uv.Link::sha256).toList().toString();
  }

  /**
   * Gets the wheels from the cache, or else with one pip process. Returns empty if they reject the
   * version of a package that is present, since another pytest may accept that version.
   */
  Optional<IndexAnswer> fetch(Cache cache, Indexes indexes) throws FetchException {
    List<Uv.Link> missing = wheels.stream().filter(link -> find(cache, link).isEmpty()).toList();
    if (!missing.isEmpty()) {
      try (Cache.Scratch scratch = cache.scratch()) {
        new WheelDownloads(indexes, query.target()).fromIndex(missing, scratch.directory());
        missing.forEach(link -> cache.keep(scratch.directory().resolve(link.name().fileName())));
      }
    }
    List<Path> files = new ArrayList<>();
    Map<String, String> origins = new TreeMap<>();
    for (Uv.Link link : wheels) {
      files.add(
          find(cache, link)
              .orElseThrow(
                  () -> new FetchException(link.name().fileName() + " has another sha256")));
      origins.put(link.name().project(), ORIGIN);
    }
    return Optional.of(new IndexAnswer(files, origins, List.of(), List.of(), List.of()))
        .filter(
            answer ->
                files.stream().map(cache.memos()::wheel).allMatch(this::acceptsWhatIsPresent));
  }

  private static Optional<Path> find(Cache cache, Uv.Link link) {
    return cache.find(link.sha256(), link.name().fileName());
  }

  private boolean acceptsWhatIsPresent(Wheel wheel) {
    for (Requirement requirement : wheel.requirements(query.target(), "")) {
      Version present = query.present().get(requirement.key());
      if (present != null && !requirement.specifier().contains(present.toString())) {
        return false;
      }
    }
    return true;
  }

  /**
   * Checks the answer that uv gave after pip could not get the pins, and adds a warning. Without
   * the check, an index could replace a pinned file just by serving other bytes.
   */
  IndexAnswer replacedBy(IndexAnswer resolved, FileMemos memos) {
    for (Uv.Link pin : wheels) {
      for (Path file : resolved.wheels()) {
        if (file.endsWith(pin.name().fileName()) && !memos.sha256(file).equals(pin.sha256())) {
          throw new PyodideSetupException(
              "Your package index has %s with the sha256 %s, but junit-pyodide pins %s for it. If you trust that file, download it and name it as a wheel, or lock it in a pylock.toml."
                  .formatted(file.getFileName(), memos.sha256(file), pin.sha256()));
        }
      }
    }
    return resolved.withWarning(warningOfAbsence());
  }

  private String warningOfAbsence() {
    return "Warning: pip could not get the pinned %s, or a wheel that it needs, so pytest was resolved with uv."
        .formatted(
            wheels.stream()
                .map(Uv.Link::name)
                .filter(name -> name.project().equals(PYTEST))
                .map(name -> PYTEST + " " + name.version())
                .findFirst()
                .orElse(PYTEST));
  }
}
