package io.github.junitpyodide.internal.plan.resolution;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.fetch.Cache;
import io.github.junitpyodide.internal.fetch.FetchException;
import io.github.junitpyodide.internal.fetch.Uv;
import io.github.junitpyodide.internal.formats.packaging.Version;
import io.github.junitpyodide.internal.formats.packaging.WheelName;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import io.github.junitpyodide.internal.support.Progress;
import io.github.junitpyodide.internal.support.Urls;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Asks uv which wheels answer a query, and fetches them. */
final class IndexResolver {
  /** The wheels in the cache, and what the user should know about the choice. */
  record Answer(List<Path> wheels, List<String> warnings) {}

  private record Attempt(List<Uv.Link> links, List<String> warnings) {}

  private final Uv uv;
  private final IndexQuery query;
  private final Path scratch;

  private IndexResolver(Uv uv, IndexQuery query, Path scratch) {
    this.uv = uv;
    this.query = query;
    this.scratch = scratch;
  }

  static Answer resolve(RunSpec spec, IndexQuery query) {
    String subject =
        Urls.redact(String.join(", ", query.requirements())) + " for " + query.target();
    try {
      Uv uv = new Uv(spec.cache(), spec.network(), spec.workingDirectory());
      try (Cache.Scratch scratch = spec.cache().scratch()) {
        Attempt attempt;
        try (Progress progress = Progress.start("Resolving " + subject + " with uv")) {
          attempt = new IndexResolver(uv, query, scratch.directory()).best();
        }
        List<Path> wheels = new ArrayList<>();
        for (Uv.Link link : attempt.links) {
          wheels.add(uv.fetch(link));
        }
        return new Answer(wheels, attempt.warnings);
      }
    } catch (FetchException e) {
      String remedy =
          spec.network().offline()
              ? "Run once with a network to fill the cache, or supply the files through wheels."
              : "Check the names and your index settings. Only wheels can be used: for a project that has none for this platform, take it from a Pyodide lockfile through packages, or build one and name it in wheels.";
      throw new PyodideSetupException(
          "Cannot get " + subject + " from the package index: " + e.getMessage() + "\n" + remedy,
          e);
    } catch (IOException e) {
      throw spec.cache().unwritable(e);
    }
  }

  /** The index alone is preferred. The lockfile's builds join in if that fails, or lags behind. */
  private Attempt best() throws FetchException, IOException {
    Map<String, Version> locked = query.fallback().versions();
    Attempt alone;
    try {
      alone = attempt(Map.of());
    } catch (FetchException e) {
      if (locked.isEmpty()) {
        throw e;
      }
      return attempt(locked);
    }
    if (alone.warnings.isEmpty() || locked.isEmpty()) {
      return alone;
    }
    Attempt joined = attempt(locked);
    return joined.warnings.size() < alone.warnings.size() ? joined : alone;
  }

  private Attempt attempt(Map<String, Version> locked) throws FetchException, IOException {
    Map<String, Version> offered = new HashMap<>(locked);
    offered.putAll(query.present());
    Path standIns = StubWheels.write(scratch.resolve("stand-ins-" + locked.size()), offered);
    List<String> pinned =
        query.present().entrySet().stream()
            .map(project -> project.getKey() + "==" + project.getValue())
            .toList();
    Map<String, List<String>> lists =
        Map.of(
            "constraints", Stream.concat(pinned.stream(), query.constraints().stream()).toList());
    List<Uv.Pin> pins;
    try {
      pins = resolve(lists, standIns, Uv.platformOf(query.target()));
    } catch (FetchException e) {
      if (pinned.isEmpty()) {
        throw e;
      }
      // Nothing goes with the present versions. They stay; the caller judges what that breaks.
      lists = Map.of("constraints", query.constraints(), "overrides", pinned);
      pins = resolve(lists, standIns, Uv.platformOf(query.target()));
    }
    List<Uv.Link> links = new ArrayList<>();
    for (Uv.Pin pin : pins) {
      boolean standIn =
          pin.wheels().stream()
              .anyMatch(link -> link.address().contains("/" + scratch.getFileName() + "/"));
      if (!standIn && !query.present().containsKey(pin.project())) {
        links.add(bestWheel(pin));
      }
    }
    return new Attempt(links, lagging(links, lists, standIns));
  }

  private List<Uv.Pin> resolve(Map<String, List<String>> lists, Path standIns, String platform)
      throws FetchException {
    return uv.resolve(query.requirements(), lists, standIns, query.target().python(), platform);
  }

  private Uv.Link bestWheel(Uv.Pin pin) throws FetchException {
    return pin.wheels().stream()
        .filter(link -> link.name().fits(query.target()))
        .min(Comparator.comparingInt(link -> link.name().rank(query.target())))
        .orElseThrow(
            () ->
                new FetchException(
                    pin.project() + " " + pin.version() + " has no wheel that fits"));
  }

  /** Finds the projects of which a common platform would get a newer release. */
  private List<String> lagging(
      List<Uv.Link> links, Map<String, List<String>> lists, Path standIns) {
    Map<String, Version> elsewhere = new HashMap<>();
    try {
      resolve(lists, standIns, "linux")
          .forEach(pin -> StubWheels.add(elsewhere, pin.project(), pin.version()));
    } catch (FetchException onlyForTheGuest) {
      return List.of();
    }
    List<String> warnings = new ArrayList<>();
    for (Uv.Link link : links) {
      WheelName chosen = link.name();
      Version newest = elsewhere.getOrDefault(chosen.project(), chosen.version());
      if (newest.compareTo(chosen.version()) > 0) {
        warnings.add(
            "Warning: "
                + chosen.project()
                + " resolved to "
                + chosen.version()
                + ", although "
                + newest
                + " exists. Newer releases, or what they need, have no wheel for "
                + query.target()
                + ". If you mean this version, pin it: "
                + chosen.project()
                + "=="
                + chosen.version());
      }
    }
    return warnings;
  }
}
