package io.github.junitpyodide.internal.plan.resolution;

import static java.util.stream.Collectors.joining;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.fetch.Cache;
import io.github.junitpyodide.internal.fetch.FetchException;
import io.github.junitpyodide.internal.fetch.Indexes;
import io.github.junitpyodide.internal.fetch.Uv;
import io.github.junitpyodide.internal.fetch.WheelDownloads;
import io.github.junitpyodide.internal.formats.packaging.Requirement;
import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.formats.wheel.Wheel;
import io.github.junitpyodide.internal.interpreter.Provenance;
import io.github.junitpyodide.internal.plan.spec.RunInputs;
import io.github.junitpyodide.internal.plan.spec.Setting;
import io.github.junitpyodide.internal.support.Background;
import io.github.junitpyodide.internal.support.Downloads;
import io.github.junitpyodide.internal.support.Urls;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The user's package index. It offers only the wheels of the last answer, so it has nothing until
 * it is asked. An answer is one that an earlier run has kept, or else the pinned pytest, or else
 * what uv resolves.
 */
final class IndexSource implements Source {
  private final RunInputs inputs;
  private final Target target;
  private IndexAnswer answer = IndexAnswer.EMPTY;
  private Map<String, Wheel> wheels = Map.of();

  // Finding the settings and uv takes several processes, so all queries share them.
  private @Nullable Indexes indexes;
  private @Nullable Uv uv;

  IndexSource(RunInputs inputs, Target target) {
    this.inputs = inputs;
    this.target = target;
  }

  @Override
  public boolean lists(String key) {
    return wheels.containsKey(key);
  }

  @Override
  public Optional<Candidate> find(String key, Need need) {
    if (!lists(key)) {
      return Optional.empty();
    }
    Provenance provenance =
        new Provenance(Provenance.SourceKind.INDEX, answer.origins().getOrDefault(key, ""));
    return Optional.of(new Candidate(key, wheels.get(key), null, provenance));
  }

  /** Returns the wheels of the last answer, by canonical name. */
  Map<String, Wheel> wheels() {
    return wheels;
  }

  /** Returns whether the index has been found to have no wheel for a test dependency. */
  boolean lacks(Requirement requirement) {
    return answer.leftOut().contains(IndexQuery.withoutExtras(requirement));
  }

  /** Answers a query. A later query must have the needs and the rules of the earlier ones. */
  void ask(IndexQuery query) {
    if (query.needs().isEmpty()) {
      return;
    }
    PinnedPytest pins = PinnedPytest.answering(query).orElse(null);
    KeptAnswers kept = new KeptAnswers(inputs, query, pins);
    IndexAnswer found = kept.find();
    if (found == null) {
      found =
          pins != null && !indexes(query).steerUv()
              ? pinnedOrResolved(pins, query)
              : resolve(query, remedyForTests(query));
      kept.keep(found);
    }
    use(found);
  }

  /** Answers a query of {@code lock add} with what the index has today, and keeps nothing. */
  void askForLockfile(IndexQuery query) {
    if (!query.needs().isEmpty()) {
      use(resolve(query, remedyForLockfile()));
    }
  }

  private void use(IndexAnswer found) {
    answer = found;
    wheels = new TreeMap<>();
    for (Path file : found.wheels()) {
      Wheel wheel = inputs.memos().wheel(file).checked();
      wheels.put(wheel.fileName().project(), wheel);
    }
  }

  /** Prints the versions that the needs have resolved to, and the answer's warnings. */
  void announce(Collection<Need> needs) {
    Set<String> asked = new TreeSet<>();
    for (Need need : needs) {
      if (!lacks(need.requirement())) {
        asked.add(need.requirement().toString());
      }
    }
    if (!asked.isEmpty()) {
      String versions =
          wheels.values().stream()
              .map(wheel -> wheel.name() + " " + wheel.version())
              .collect(joining(", "));
      inputs
          .progress()
          .sayOnce(
              "Resolved %s for %s: %s"
                  .formatted(
                      Urls.redact(String.join(", ", asked)),
                      target,
                      wheels.isEmpty() ? "nothing from the index" : versions));
    }
    answer.warnings().forEach(inputs.progress()::sayOnce);
  }

  private Indexes indexes(IndexQuery query) {
    if (indexes == null) {
      indexes = inputs.indexes(query.rules().indexOptions());
    }
    return indexes;
  }

  private IndexAnswer pinnedOrResolved(PinnedPytest pins, IndexQuery query) {
    try {
      return pins.fetch(inputs.cache(), indexes(query))
          .orElseGet(() -> resolve(query, remedyForTests(query)));
    } catch (FetchException leftForResolvingToReport) {
      return pins.replacedBy(resolve(query, remedyForTests(query)), inputs.memos());
    }
  }

  /** Resolves a query with uv, and fetches the wheels while uv reviews their versions. */
  private IndexAnswer resolve(IndexQuery query, String remedy) {
    try {
      if (uv == null) {
        uv = new Uv(indexes(query), target);
      }
      try (Cache.Scratch scratch = inputs.cache().scratch()) {
        List<String> leftOut = new ArrayList<>(answer.leftOut());
        IndexResolver.Solution solution;
        try (Downloads.Transfer progress =
            inputs
                .progress()
                .downloads()
                .start("the versions of " + query.describe() + " with uv")) {
          solution = new IndexResolver(uv, query, scratch.directory()).solve(leftOut, wheels);
        }
        try (Background<VersionReview> review =
            Background.start("Resolving with uv", solution.review())) {
          return new IndexAnswer(
              new WheelDownloads(indexes(query), target).fetch(solution.links()),
              originsOf(solution.links()),
              leftOut,
              review.get().warnings(),
              uv.localSources(solution.links()));
        }
      }
    } catch (FetchException e) {
      throw new PyodideSetupException(
          "Cannot get %s from the package index: %s\n%s"
              .formatted(query.describe(), e.getMessage(), remedy),
          e);
    } catch (IOException e) {
      throw inputs.cache().unwritable(e);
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

  private String remedyForLockfile() {
    return inputs.network().offline()
        ? "Run it with a network, or add the files with \"lock add-wheels\"."
        : "Check the names and your index settings. Only wheels can be used: for a project that has none for this platform, name a lockfile that has it in --input, or build one and add it with \"lock add-wheels\".";
  }

  private String remedyForTests(IndexQuery query) {
    String setting = Setting.WHEELS.nameIn(inputs.spec());
    String remedy =
        inputs.network().offline()
            ? "Run once with a network to fill the cache, or supply the files through %s."
                .formatted(setting)
            : "Check the names and your index settings. Only wheels can be used: for a project that has none for this platform, take it from a Pyodide lockfile through %s, or build one and name it in %s."
                .formatted(Setting.PACKAGES.nameIn(inputs.spec()), setting);
    List<String> indirect =
        query.needs().stream().filter(need -> !need.isNamedByUser()).map(Need::toString).toList();
    return indirect.isEmpty()
        ? remedy
        : "  %s\n%s To do without a dependency, name it in %s."
            .formatted(
                String.join("\n  ", indirect), remedy, Setting.WITHOUT.nameIn(inputs.spec()));
  }
}
