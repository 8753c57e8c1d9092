package io.github.junitpyodide.internal.plan.resolution;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.fetch.Cache;
import io.github.junitpyodide.internal.fetch.FetchException;
import io.github.junitpyodide.internal.fetch.Uv;
import io.github.junitpyodide.internal.fetch.WheelDownloads;
import io.github.junitpyodide.internal.formats.packaging.Requirement;
import io.github.junitpyodide.internal.formats.packaging.Version;
import io.github.junitpyodide.internal.formats.wheel.Wheel;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import io.github.junitpyodide.internal.plan.spec.Setting;
import io.github.junitpyodide.internal.support.Background;
import io.github.junitpyodide.internal.support.FetchProgress;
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
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Asks uv which wheels answer a query, and fetches them. */
final class IndexResolver {
  /**
   * A solution.
   *
   * @param links the wheels to take from the index
   * @param fromLockfile the projects whose builds the lockfile supplies
   * @param judgement takes another run of uv, and so is made when it is first needed
   */
  private record Attempt(
      List<Uv.Link> links, List<String> fromLockfile, Supplier<Judgement> judgement) {
    Set<String> lagging() {
      return judgement.get().lagging;
    }

    boolean isGoodFor(String project) {
      return !lagging().contains(project)
          && links.stream().anyMatch(link -> link.name().project().equals(project));
    }
  }

  /**
   * How a solution compares with that for Linux.
   *
   * @param lagging the projects for which the index has better than what the guest gets
   */
  private record Judgement(Set<String> lagging, List<String> warnings) {
    static final Judgement FINE = new Judgement(Set.of(), List.of());
  }

  private final Map<Uv.CompileInput, Judgement> judgements = new HashMap<>();
  private final Uv uv;
  private final IndexQuery query;
  private final Path scratch;

  /** The lockfile's versions that may be used in place of the index's wheels. */
  private final Map<String, Version> locked;

  private IndexResolver(Uv uv, IndexQuery query, Path scratch) {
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

  /** {@code earlier} answered a part of the query, and saves trying those requirements alone. */
  static IndexAnswer resolve(IndexClients clients, IndexQuery query, IndexAnswer earlier) {
    return resolve(clients, query, earlier, IndexResolver::remedyForTests);
  }

  /** For {@code lock add}, which has other options than a run of tests. */
  static IndexAnswer resolveForLockfile(IndexClients clients, IndexQuery query) {
    return resolve(clients, query, IndexAnswer.EMPTY, (spec, unused) -> remedyForLockfile(spec));
  }

  private static IndexAnswer resolve(
      IndexClients clients,
      IndexQuery query,
      IndexAnswer earlier,
      BiFunction<RunSpec, IndexQuery, String> remedy) {
    RunSpec spec = clients.spec();
    String subject =
        Urls.redact(String.join(", ", concat(query.required(), query.optional())))
            + " for "
            + query.target();
    try {
      Uv uv = clients.uv();
      try (Cache.Scratch scratch = spec.cache().scratch()) {
        List<String> leftOut = new ArrayList<>(earlier.leftOut());
        Attempt attempt;
        try (FetchProgress progress =
            FetchProgress.start("the versions of " + subject + " with uv")) {
          attempt =
              new IndexResolver(uv, query, scratch.directory())
                  .asMuchAsPossible(leftOut, earlier.open());
        }
        try (Background<Judgement> judgement =
            Background.start("Resolving with uv", attempt.judgement)) {
          List<Path> wheels =
              new WheelDownloads(clients.indexes(), query.target()).fetch(attempt.links);
          return new IndexAnswer(
              wheels,
              originsOf(attempt.links),
              leftOut,
              judgement.get().warnings,
              uv.localSources(attempt.links));
        }
      }
    } catch (FetchException e) {
      throw new PyodideSetupException(
          "Cannot get %s from the package index: %s\n%s"
              .formatted(subject, e.getMessage(), remedy.apply(spec, query)),
          e);
    } catch (IOException e) {
      throw spec.cache().unwritable(e);
    }
  }

  private static Map<String, String> originsOf(List<Uv.Link> links) {
    Map<String, String> origins = new TreeMap<>();
    for (Uv.Link link : links) {
      String address = link.address();
      origins.put(
          link.name().project(),
          address.startsWith("file:")
              ? address.substring(0, address.lastIndexOf('/') + 1)
              : Urls.origin(address));
    }
    return origins;
  }

  private static String remedyForLockfile(RunSpec spec) {
    return spec.network().offline()
        ? "Run it with a network, or add the files with \"lock add-wheels\"."
        : "Check the names and your index settings. Only wheels can be used: for a project that has none for this platform, name a lockfile that has it in --input, or build one and add it with \"lock add-wheels\".";
  }

  private static String remedyForTests(RunSpec spec, IndexQuery query) {
    String wheels = Setting.WHEELS.nameIn(spec);
    String remedy =
        spec.network().offline()
            ? "Run once with a network to fill the cache, or supply the files through %s."
                .formatted(wheels)
            : "Check the names and your index settings. Only wheels can be used: for a project that has none for this platform, take it from a Pyodide lockfile through %s, or build one and name it in %s."
                .formatted(Setting.PACKAGES.nameIn(spec), wheels);
    List<String> indirect =
        query.needs().stream().filter(need -> !need.isNamedByUser()).map(Need::toString).toList();
    return indirect.isEmpty()
        ? remedy
        : "  %s\n%s To do without a dependency, name it in %s."
            .formatted(String.join("\n  ", indirect), remedy, Setting.WITHOUT.nameIn(spec));
  }

  /**
   * Adds the optional requirements that have no wheel to {@code leftOut}, and resolves the rest.
   */
  private Attempt asMuchAsPossible(List<String> leftOut, Map<String, Wheel> available)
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

  /** Bisects for the requirements that fail alone. A conflict between several stays an error. */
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
   * Unless the lockfile is preferred, the index alone is tried first. The lockfile's builds are
   * added if that fails, or if a project lags.
   */
  private Attempt best(List<String> requirements) throws FetchException, IOException {
    if (requirements.isEmpty()) {
      return new Attempt(List.of(), List.of(), () -> Judgement.FINE);
    }
    if (query.fallback().isPreferred() || locked.isEmpty()) {
      return attempt(requirements, locked);
    }
    Attempt alone;
    try {
      alone = attempt(requirements, Map.of());
    } catch (FetchException e) {
      if (!Uv.foundNoSolution(e)) {
        throw e;
      }
      return withFewestFromLockfile(requirements);
    }
    if (alone.lagging().isEmpty()) {
      return alone;
    }
    Attempt joined = withFewestFromLockfile(requirements);
    return joined.lagging().size() < alone.lagging().size() ? joined : alone;
  }

  /**
   * Starts with all of the lockfile, and gives back to the index each project that it serves well.
   */
  private Attempt withFewestFromLockfile(List<String> requirements)
      throws FetchException, IOException {
    Map<String, Version> offered = new HashMap<>(locked);
    Attempt best = attempt(requirements, offered);
    Set<String> tried = new HashSet<>();
    Deque<String> pending = new ArrayDeque<>(best.fromLockfile);
    while (!pending.isEmpty()) {
      String project = pending.remove();
      if (!tried.add(project)) {
        continue;
      }
      Map<String, Version> fewer = new HashMap<>(offered);
      fewer.remove(project);
      try {
        Attempt other = attempt(requirements, fewer);
        if (other.isGoodFor(project) && best.lagging().containsAll(other.lagging())) {
          best = other;
          offered = fewer;
          pending.addAll(other.fromLockfile);
        }
      } catch (FetchException e) {
        if (!Uv.foundNoSolution(e)) {
          throw e;
        }
      }
    }
    return best;
  }

  private Attempt attempt(List<String> requirements, Map<String, Version> offered)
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
        links.add(asTheUserWroteIt(bestWheel(pin)));
      }
    }
    Uv.CompileInput solved = request;
    return new Attempt(
        links,
        fromLockfile,
        () ->
            links.isEmpty()
                ? Judgement.FINE
                : judgements.computeIfAbsent(
                    solved, input -> judge(links, versionsOnLinux(input))));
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

  /** uv's answer lacks the credentials of a requirement's URL. */
  private Uv.Link asTheUserWroteIt(Uv.Link link) {
    return query.needs().stream()
        .map(Need::requirement)
        .filter(requirement -> requirement.key().equals(link.name().project()))
        .flatMap(requirement -> Stream.ofNullable(requirement.url()))
        .filter(url -> !Urls.withoutUserInfo(url).equals(url))
        .findFirst()
        .map(url -> new Uv.Link(link.name(), url, link.sha256()))
        .orElse(link);
  }

  /** What Linux would get, where nearly every release has a wheel. */
  private Map<String, Version> versionsOnLinux(Uv.CompileInput request) {
    Map<String, Version> versions = new HashMap<>();
    try {
      uv.resolve(request, "linux")
          .forEach(pin -> StubWheels.add(versions, pin.project(), pin.version()));
    } catch (FetchException onlyForTheGuest) {
      // Then there is nothing to compare with.
    }
    return versions;
  }

  /**
   * Warns of outdated versions and of pre-releases. A pre-release lags if Linux has no need of it,
   * unless the user has asked the index for that project.
   */
  private Judgement judge(List<Uv.Link> links, Map<String, Version> onLinux) {
    Set<String> lagging = new HashSet<>();
    List<String> warnings = new ArrayList<>();
    for (Uv.Link link : links) {
      String project = link.name().project();
      Version version = link.name().version();
      Version elsewhere = onLinux.getOrDefault(project, version);
      if (elsewhere.compareTo(version) > 0) {
        lagging.add(project);
        warnings.add(
            "Warning: %1$s resolved to %2$s, although %3$s exists. Newer releases, or what they need, have no wheel for %4$s. If you mean this version, pin it: %1$s==%2$s"
                .formatted(project, version, elsewhere, query.target()));
      } else if (version.isPreRelease() && !isPinned(project)) {
        if (!version.equals(onLinux.get(project)) && !isNamed(project)) {
          lagging.add(project);
        }
        warnings.add(
            "Warning: %1$s resolved to the pre-release %2$s.%3$s If you mean this version, pin it: %1$s==%2$s"
                .formatted(
                    project,
                    version,
                    elsewhere.isPreRelease()
                        ? ""
                        : " No final release that fits has a wheel for " + query.target() + "."));
      }
    }
    return new Judgement(lagging, warnings);
  }

  private boolean isNamed(String project) {
    return query.needs().stream()
        .anyMatch(need -> need.isNamedByUser() && need.requirement().key().equals(project));
  }

  private boolean isPinned(String project) {
    return query.needs().stream()
        .map(Need::requirement)
        .filter(requirement -> requirement.key().equals(project))
        .anyMatch(each -> each.url() != null || each.specifier().toString().matches("==[^*]*"));
  }

  private static List<String> concat(List<String> first, List<String> second) {
    return Stream.concat(first.stream(), second.stream()).distinct().toList();
  }
}
