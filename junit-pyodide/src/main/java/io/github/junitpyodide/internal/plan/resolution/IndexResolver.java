package io.github.junitpyodide.internal.plan.resolution;

import io.github.junitpyodide.internal.fetch.FetchException;
import io.github.junitpyodide.internal.fetch.Uv;
import io.github.junitpyodide.internal.formats.packaging.Requirement;
import io.github.junitpyodide.internal.formats.packaging.Version;
import io.github.junitpyodide.internal.formats.wheel.Wheel;
import io.github.junitpyodide.internal.support.Hashes;
import io.github.junitpyodide.internal.support.Urls;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Asks uv for the best solution to a query, with the lockfile's builds where those are better. */
final class IndexResolver {
  /**
   * A set of versions that meets the requirements.
   *
   * @param links the wheels to take from the index
   * @param fromLockfile the projects whose builds the lockfile supplies
   * @param review the review of its versions, which takes another run of uv and so is made lazily
   */
  record Solution(List<Uv.Link> links, List<String> fromLockfile, Supplier<VersionReview> review) {
    Set<String> degraded() {
      return review.get().degraded();
    }

    boolean hasGoodWheelOf(String project) {
      return !degraded().contains(project)
          && links.stream().anyMatch(link -> link.name().project().equals(project));
    }
  }

  private final Map<Uv.CompileInput, VersionReview> reviews = new HashMap<>();
  private final Uv uv;
  private final IndexQuery query;
  private final Path scratch;

  /** The lockfile's versions that may be used in place of the index's wheels. */
  private final Map<String, Version> locked;

  IndexResolver(Uv uv, IndexQuery query, Path scratch) {
    this.uv = uv;
    this.query = query;
    this.scratch = scratch;
    locked = query.fallback().versions();
    locked.keySet().removeAll(query.rules().hashed().keySet());
    query.needs().stream()
        .map(Need::requirement)
        .filter(requirement -> requirement.url() != null)
        .forEach(requirement -> locked.remove(requirement.key()));
  }

  /**
   * Resolves all requirements but the optional ones that have no wheel.
   *
   * @param leftOut the optional requirements known to have no wheel, to which this adds others
   * @param available the wheels of an earlier answer, whose requirements need not be tried alone
   */
  Solution solve(List<String> leftOut, Map<String, Wheel> available)
      throws FetchException, IOException {
    List<String> optional = new ArrayList<>(query.optional());
    optional.removeAll(leftOut);
    try {
      return best(concat(query.required(), optional));
    } catch (FetchException e) {
      if (!Uv.foundNoSolution(e)) {
        throw e;
      }
      findUnavailable(optional.stream().filter(each -> !isMet(each, available)).toList(), leftOut);
      if (!optional.removeAll(leftOut)) {
        throw e;
      }
    }
    return best(concat(query.required(), optional));
  }

  private static boolean isMet(String text, Map<String, Wheel> wheels) {
    Requirement requirement = Requirement.parse(text);
    Wheel wheel = wheels.get(requirement.key());
    return wheel != null && requirement.specifier().contains(wheel.version());
  }

  /**
   * Adds each requirement that has no solution by itself to {@code found}, by bisection. A conflict
   * between several requirements stays an error.
   */
  private void findUnavailable(List<String> requirements, List<String> found)
      throws FetchException, IOException {
    if (requirements.isEmpty() || hasSolution(requirements)) {
      return;
    }
    if (requirements.size() > 1) {
      findUnavailable(requirements.subList(0, requirements.size() / 2), found);
      findUnavailable(requirements.subList(requirements.size() / 2, requirements.size()), found);
      return;
    }
    // A misspelt name, or an index that refuses the user, must not look like a missing wheel.
    String project = Requirement.parse(requirements.get(0)).key();
    if (!locked.containsKey(project) && !uv.indexHas(project, query.target().python())) {
      throw new FetchException("it lists no project named " + project);
    }
    found.addAll(requirements);
  }

  private boolean hasSolution(List<String> requirements) throws FetchException, IOException {
    try {
      uv.resolve(request(requirements, List.of(), presentPins(), locked), guestPlatform());
      return true;
    } catch (FetchException e) {
      if (Uv.foundNoSolution(e)) {
        return false;
      }
      throw e;
    }
  }

  /**
   * Tries the index alone first, unless the lockfile is preferred. Adds the lockfile's builds if
   * that fails, or if it gives a degraded version of a project.
   */
  private Solution best(List<String> requirements) throws FetchException, IOException {
    if (requirements.isEmpty()) {
      return new Solution(List.of(), List.of(), () -> VersionReview.FINE);
    }
    if (query.fallback().isPreferred() || locked.isEmpty()) {
      return solveWith(requirements, locked);
    }
    Solution alone = trySolveWith(requirements, Map.of());
    if (alone != null && alone.degraded().isEmpty()) {
      return alone;
    }
    Solution joined = withFewestFromLockfile(requirements);
    return alone == null || joined.degraded().size() < alone.degraded().size() ? joined : alone;
  }

  /**
   * Starts with all of the lockfile's builds, and then takes from the index each project that it
   * can supply without degrading any version.
   */
  private Solution withFewestFromLockfile(List<String> requirements)
      throws FetchException, IOException {
    Map<String, Version> offered = new HashMap<>(locked);
    Solution best = solveWith(requirements, offered);
    Set<String> tried = new HashSet<>();
    Deque<String> pending = new ArrayDeque<>(best.fromLockfile);
    while (!pending.isEmpty()) {
      String project = pending.remove();
      if (!tried.add(project)) {
        continue;
      }
      Map<String, Version> fewer = new HashMap<>(offered);
      fewer.remove(project);
      Solution other = trySolveWith(requirements, fewer);
      if (other != null
          && other.hasGoodWheelOf(project)
          && best.degraded().containsAll(other.degraded())) {
        best = other;
        offered = fewer;
        pending.addAll(other.fromLockfile);
      }
    }
    return best;
  }

  /** Returns null if the requirements have no solution. */
  private @Nullable Solution trySolveWith(List<String> requirements, Map<String, Version> offered)
      throws FetchException, IOException {
    try {
      return solveWith(requirements, offered);
    } catch (FetchException e) {
      if (Uv.foundNoSolution(e)) {
        return null;
      }
      throw e;
    }
  }

  /** Resolves the requirements against the index and the offered versions of the lockfile. */
  private Solution solveWith(List<String> requirements, Map<String, Version> offered)
      throws FetchException, IOException {
    List<String> pins = presentPins();
    Uv.CompileInput request =
        request(requirements, concat(pins, query.constraints()), List.of(), offered);
    List<Uv.Pin> resolved;
    try {
      resolved = uv.resolve(request, guestPlatform());
    } catch (FetchException e) {
      if (pins.isEmpty() || !Uv.foundNoSolution(e)) {
        throw e;
      }
      // The present versions stay even if nothing accepts them. The caller reports the conflict.
      request = request(requirements, query.constraints(), pins, offered);
      resolved = uv.resolve(request, guestPlatform());
    }
    List<Uv.Link> links = new ArrayList<>();
    List<String> fromLockfile = new ArrayList<>();
    for (Uv.Pin pin : resolved) {
      boolean isStub =
          pin.wheels().stream()
              .anyMatch(link -> link.address().contains("/" + scratch.getFileName() + "/"));
      boolean isPreferred =
          query.fallback().isPreferred()
              && Version.tryParse(pin.version())
                  .filter(version -> version.equals(offered.get(pin.project())))
                  .isPresent();
      if (query.present().containsKey(pin.project())) {
        continue;
      }
      if (isStub || isPreferred) {
        fromLockfile.add(pin.project());
      } else {
        links.add(withCredentials(bestWheel(pin)));
      }
    }
    Uv.CompileInput solved = request;
    return new Solution(
        links,
        fromLockfile,
        () ->
            links.isEmpty()
                ? VersionReview.FINE
                : reviews.computeIfAbsent(
                    solved, input -> VersionReview.of(query, links, versionsOnLinux(input))));
  }

  private Uv.CompileInput request(
      List<String> requirements,
      List<String> constraints,
      List<String> overrides,
      Map<String, Version> offered)
      throws IOException {
    Map<String, Version> stubs = new HashMap<>(offered);
    stubs.putAll(query.present());
    Path directory =
        scratch.resolve("stubs-" + Hashes.sha256(new TreeMap<>(stubs).toString()).substring(0, 16));
    // An override whose marker never holds removes a dependency, in every version of uv.
    List<String> removed =
        query.rules().without().stream().map(name -> name + "; sys_platform == 'none'").toList();
    return new Uv.CompileInput(
        requirements,
        constraints,
        concat(overrides, removed),
        query.fallback().isPreferred() ? offered : Map.of(),
        Files.exists(directory) ? directory : StubWheels.write(directory, stubs),
        query.target().python());
  }

  private List<String> presentPins() {
    return query.present().entrySet().stream()
        .map(project -> project.getKey() + "==" + project.getValue())
        .toList();
  }

  private String guestPlatform() {
    return Uv.platformOf(query.target());
  }

  private Uv.Link bestWheel(Uv.Pin pin) throws FetchException {
    return pin.wheels().stream()
        .filter(link -> link.name().fits(query.target()))
        .min(
            Comparator.<Uv.Link, Boolean>comparing(
                    link -> !query.rules().allows(pin.project(), link.sha256()))
                .thenComparingInt(link -> link.name().rank(query.target())))
        .orElseThrow(
            () ->
                new FetchException(
                    pin.project() + " " + pin.version() + " has no wheel that fits"));
  }

  /** Restores the credentials of a requirement's URL, which uv's answer lacks. */
  private Uv.Link withCredentials(Uv.Link link) {
    return query.needs().stream()
        .map(Need::requirement)
        .filter(requirement -> requirement.key().equals(link.name().project()))
        .flatMap(requirement -> Stream.ofNullable(requirement.url()))
        .filter(url -> !Urls.withoutUserInfo(url).equals(url))
        .findFirst()
        .map(url -> new Uv.Link(link.name(), url, link.sha256()))
        .orElse(link);
  }

  /** Returns the versions that Linux would get, where nearly every release has a wheel. */
  private Map<String, Version> versionsOnLinux(Uv.CompileInput request) {
    Map<String, Version> versions = new HashMap<>();
    try {
      uv.resolve(request, "linux")
          .forEach(pin -> StubWheels.add(versions, pin.project(), pin.version()));
    } catch (FetchException onlyForTheGuest) {
      // The requirements have no solution on Linux, so there is nothing to compare with.
    }
    return versions;
  }

  private static List<String> concat(List<String> first, List<String> second) {
    return Stream.concat(first.stream(), second.stream()).distinct().toList();
  }
}
