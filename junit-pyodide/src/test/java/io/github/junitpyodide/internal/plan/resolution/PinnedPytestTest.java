package io.github.junitpyodide.internal.plan.resolution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.fetch.Cache;
import io.github.junitpyodide.internal.fetch.FetchException;
import io.github.junitpyodide.internal.fetch.Indexes;
import io.github.junitpyodide.internal.fetch.Network;
import io.github.junitpyodide.internal.fetch.TestIndex;
import io.github.junitpyodide.internal.fetch.Uv;
import io.github.junitpyodide.internal.formats.packaging.Requirement;
import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.formats.wheel.TestWheel;
import io.github.junitpyodide.internal.formats.wheel.Wheel;
import io.github.junitpyodide.internal.plan.Planner;
import io.github.junitpyodide.internal.plan.TestSpec;
import io.github.junitpyodide.internal.plan.release.Release;
import io.github.junitpyodide.internal.plan.release.Releases;
import io.github.junitpyodide.internal.run.suite.TestFramework;
import io.github.junitpyodide.internal.support.Progress;
import io.github.junitpyodide.testing.NeedsPyodide;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the real pip and uv against an index on the loopback address. */
@NeedsPyodide
class PinnedPytestTest {
  private static final Target TARGET = Releases.select("0.29").get(0).target();
  private static final String TOOL = TestFramework.PYTEST.requirement().orElseThrow();

  /** The real wheels, from the cache that all tests share. */
  private static List<Wheel> pinned;

  @AutoClose final TestIndex index = new TestIndex();
  private TestSpec request;

  @BeforeAll
  static void fetchThePins() throws FetchException {
    Cache shared = new Cache(null);
    Path here = Path.of("");
    Indexes indexes =
        new Indexes(
            shared,
            new Network(false, null, System.getenv(), new Progress()),
            here,
            here,
            List.of());
    pinned =
        pinsFor(TARGET).fetch(shared, indexes).orElseThrow().wheels().stream()
            .map(Wheel::open)
            .toList();
  }

  private static PinnedPytest pinsFor(Target target) {
    return PinnedPytest.answering(
            IndexQuery.of(
                target,
                Need.ofUser(List.of(Requirement.parse(TOOL)), target),
                Map.of(),
                List.of(),
                IndexQuery.Fallback.NONE,
                InstallRules.NONE))
        .orElseThrow();
  }

  @BeforeEach
  void start(@TempDir Path directory) throws IOException {
    request = new TestSpec(directory).on("0.29.5");
    request.offline = false;
    request.dependencies = "index";
    request.hostEnv = index.env();
  }

  private void publish(TestWheel wheel) throws IOException {
    index.publish(wheel.in(request.directory.resolve("index")));
  }

  private void publishThePins() throws IOException {
    for (Wheel wheel : pinned) {
      index.publish(wheel.archive().file());
    }
  }

  private static String[] thePins() {
    return pinned.stream().map(each -> each.name() + " " + each.version()).toArray(String[]::new);
  }

  private static String pinnedVersion() {
    return pinned.stream()
        .filter(wheel -> wheel.name().equals("pytest"))
        .findFirst()
        .orElseThrow()
        .version();
  }

  private List<String> supplied() {
    return Planner.planTools(request.plan(), List.of(TOOL)).stream().map(Object::toString).toList();
  }

  @Test
  void coversEveryReleaseWithAllThatPytestNeeds() {
    for (Release release : Releases.all()) {
      Target target = release.target();
      List<String> projects =
          PinnedPytest.wheelsFor(target).stream().map(link -> link.name().project()).toList();
      assertThat(pinsFor(target).identity()).isNotEmpty();
      assertThat(pinned)
          .flatMap(wheel -> wheel.requirements(target, ""))
          .map(Requirement::key)
          .isSubsetOf(projects);
    }
  }

  @Test
  void needsNoUvAndThenNoNetwork() throws IOException {
    publishThePins();
    publish(TestWheel.pure("pytest", pinnedVersion() + ".1"));
    // uv refuses to run with this.
    request.hostEnv.put("UV_HTTP_TIMEOUT", "never");
    assertThat(supplied()).containsExactlyInAnyOrder(thePins());

    int requests = index.server().requests().size();
    request.requirements = List.of("pytest>=8");
    assertThat(request.planned()).containsExactlyInAnyOrder(thePins());
    request.offline = true;
    request.requirements = List.of("pytest");
    assertThat(request.planned()).containsExactlyInAnyOrder(thePins());
    assertThat(index.server().requests()).hasSize(requests);
  }

  @Test
  void saysWhatToDoOfflineWithAnEmptyCache() {
    request.offline = true;
    assertThatThrownBy(this::supplied)
        .hasMessageContainingAll("pytest", "junit.pyodide.offline", "Run once with a network");
    assertThat(index.server().requests()).isEmpty();
  }

  @Test
  void refusesOtherBytesUnderAPinnedName() throws IOException {
    TestWheel forged = TestWheel.pure("pytest", pinnedVersion());
    publish(forged);
    Uv.Link pin =
        PinnedPytest.wheelsFor(TARGET).stream()
            .filter(link -> link.name().project().equals("pytest"))
            .findFirst()
            .orElseThrow();
    assertThatThrownBy(this::supplied)
        .isInstanceOf(PyodideSetupException.class)
        .hasMessageContainingAll(pin.name().fileName(), pin.sha256(), "name it as a wheel");

    request.wheels = List.of(forged.in(request.directory).toString());
    assertThat(supplied()).isEmpty();
  }

  @Test
  void resolvesIfTheIndexLacksThePins() throws IOException {
    publish(TestWheel.pure("pytest", "8.0"));
    request.requirements = List.of("pytest");
    assertThat(request.printed())
        .contains("pip could not get the pinned pytest " + pinnedVersion(), ": pytest 8.0");
    request.offline = true;
    assertThat(request.planned()).containsExactly("pytest 8.0");
  }

  @Test
  void givesWayToTheUsersVersionAndPlugin() throws IOException {
    publishThePins();
    publish(TestWheel.pure("pytest", "8.0"));
    publish(TestWheel.pure("pytest-old", "1", "pytest<9"));
    request.requirements = List.of("pytest<9");
    assertThat(request.planned()).containsExactly("pytest 8.0");
    request.requirements = List.of("pytest", "pytest-old");
    assertThat(request.planned()).containsExactly("pytest 8.0", "pytest-old 1");
    assertThat(supplied()).isEmpty();
  }

  @Test
  void givesWayToConstraints() throws IOException {
    publishThePins();
    publish(TestWheel.pure("pytest", "8.0"));
    publish(TestWheel.pure("pytest", "8.1"));
    request.write("constraints.txt", "pytest<8.1");
    request.write("requirements.txt", "-c constraints.txt");
    request.requirementsFiles = List.of("requirements.txt");
    assertThat(supplied()).containsExactly("pytest 8.0");

    request.requirementsFiles = List.of();
    request.write("for-uv.txt", "pytest<9");
    request.hostEnv.put("UV_CONSTRAINT", "for-uv.txt");
    assertThat(supplied()).containsExactly("pytest 8.1");
    request.write("for-uv.txt", "pytest<8.1");
    assertThat(supplied()).containsExactly("pytest 8.0");
  }

  @Test
  void givesWayToAnInstalledPackageThatItDoesNotAccept() throws IOException {
    publishThePins();
    publish(TestWheel.pure("pytest", "8.0", "pluggy"));
    request.wheels = List.of(TestWheel.pure("pluggy", "0.1").in(request.directory).toString());
    assertThat(supplied()).containsExactly("pytest 8.0");
  }
}
