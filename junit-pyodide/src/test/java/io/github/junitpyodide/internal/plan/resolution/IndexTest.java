package io.github.junitpyodide.internal.plan.resolution;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.internal.fetch.TestIndex;
import io.github.junitpyodide.internal.formats.wheel.TestWheel;
import io.github.junitpyodide.internal.interpreter.PlannedPackage;
import io.github.junitpyodide.internal.plan.Plan;
import io.github.junitpyodide.internal.plan.Planner;
import io.github.junitpyodide.internal.plan.TestSpec;
import io.github.junitpyodide.testing.NeedsPyodide;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the real uv and pip against an index on the loopback address. */
@NeedsPyodide
class IndexTest {
  private static final String WASM = "cp313-cp313-pyemscripten_2025_0_wasm32";
  private static final String LINUX = "cp313-cp313-manylinux2014_x86_64";

  @AutoClose final TestIndex index = new TestIndex();
  private TestSpec request;

  @BeforeEach
  void start(@TempDir Path directory) throws IOException {
    request = new TestSpec(directory).on("0.29.5");
    request.offline = false;
    request.hostEnv = index.env();
  }

  private Path publish(TestWheel wheel) throws IOException {
    Path file = wheel.in(request.directory.resolve("index"));
    index.publish(file);
    return file;
  }

  @Test
  void resolvesForTheGuestAndGivesTheSameOffline() throws IOException {
    publish(
        TestWheel.pure(
            "a", "1", "b; sys_platform == 'emscripten'", "c; sys_platform != 'emscripten'"));
    publish(new TestWheel("b", "1", WASM));
    request.requirements = List.of("A", "d; os_name == 'nt'");
    assertThat(request.planned()).containsExactly("b 1", "a 1");
    request.offline = true;
    assertThat(request.planned()).containsExactly("b 1", "a 1");
    request.requirements = List.of("b");
    request.assertRefused("junit.pyodide.offline", "Run once with a network");
  }

  @Test
  void combinesWithWheelsAndTheLockfile() throws IOException {
    publish(TestWheel.pure("a", "1", "mine", "compiled"));
    publish(TestWheel.pure("a", "2"));
    publish(TestWheel.pure("mine", "9"));
    publish(new TestWheel("compiled", "3", LINUX));
    request.lock(
        Map.of(
            "compiled",
            TestSpec.entry(new TestWheel("compiled", "2", WASM).in(request.directory))));
    request.wheels =
        List.of(TestWheel.pure("mine", "1.dev0", "a<2").in(request.directory).toString());
    request.requirements = List.of("a");
    assertThat(request.planned()).containsExactlyInAnyOrder("compiled 2", "mine 1.dev0", "a 1");
  }

  @Test
  void warnsOfAnOldPlaceholder() throws IOException {
    publish(TestWheel.pure("placeholder", "0.0.1"));
    publish(new TestWheel("placeholder", "2.0", LINUX));
    request.requirements = List.of("placeholder");
    assertThat(request.printed())
        .contains(
            ": placeholder 0.0.1",
            "although 2.0 exists",
            "no wheel for Python 3.13, pyemscripten_2025_0");
  }

  @Test
  void explainsARequirementWithoutAWheel() throws IOException {
    publish(new TestWheel("native-only", "1", LINUX));
    request.requirements = List.of("native-only");
    request.assertRefused("native-only", "pyemscripten_2025_0", "Only wheels can be used");
    request.requirements = List.of("a\n--index-url=x");
    request.assertRefused("line break");
  }

  @Test
  void fetchesALockfilesBareNameFromTheIndex() throws IOException {
    publish(new TestWheel("a", "1", WASM));
    request.lock(
        Map.of(
            "a",
            TestSpec.entry(publish(TestWheel.pure("a", "1", "b")), "b"),
            "b",
            TestSpec.entry(publish(new TestWheel("b", "1", WASM)))));
    request.packages = List.of("a");
    assertThat(request.printed())
        .containsOnlyOnce("Fetching")
        .contains("Fetching b-1-" + WASM + ".whl, a-1-py3-none-any.whl with pip");
    assertThat(request.plan().setup().packages())
        .map(PlannedPackage::fileName)
        .containsExactly("b-1-" + WASM + ".whl", "a-1-py3-none-any.whl");
  }

  @Test
  void addsToolsWithoutReplacingWhatIsInstalled() throws IOException {
    publish(TestWheel.pure("tool", "1", "mine"));
    publish(TestWheel.pure("tool", "2", "mine>=2"));
    publish(TestWheel.pure("picky", "1", "mine>=2"));
    publish(TestWheel.pure("mine", "2"));
    publish(TestWheel.pure("locked", "9"));
    request.lock(
        Map.of("locked", TestSpec.entry(TestWheel.pure("locked", "1").in(request.directory))));
    request.wheels = List.of(TestWheel.pure("mine", "1").in(request.directory).toString());
    Plan plan = request.plan();
    assertThat(Planner.planTools(plan, List.of("tool", "locked", "mine")))
        .map(Object::toString)
        .containsExactly("locked 1", "tool 1");
    assertThat(Planner.planTools(plan, List.of("picky")))
        .map(Object::toString)
        .containsExactly("picky 1");
  }

  @Test
  void takesARebuiltLocalWheelAnew() throws IOException {
    Path wheel = TestWheel.pure("calc", "1").file("calc.py", "x = 1").in(request.directory);
    request.requirements = List.of("calc @ " + wheel.toUri());
    assertThat(request.plan().setup().packages().get(0).installation().archive().file())
        .hasSameBinaryContentAs(wheel);
    TestWheel.pure("calc", "1").file("calc.py", "x = 2").in(request.directory);
    assertThat(request.plan().setup().packages().get(0).installation().archive().file())
        .hasSameBinaryContentAs(wheel);
  }

  @Test
  void resolvesAnewWhenTheIndexChanges() throws IOException {
    publish(TestWheel.pure("a", "1"));
    request.requirements = List.of("a");
    assertThat(request.planned()).containsExactly("a 1");
    try (TestIndex other = new TestIndex()) {
      other.publish(TestWheel.pure("a", "2").in(request.directory));
      request.hostEnv = other.env();
      Path links = Files.createDirectory(request.directory.resolveSibling("links"));
      request.hostEnv.put("PIP_FIND_LINKS", links.toString());
      assertThat(request.planned()).containsExactly("a 2");
      TestWheel.pure("a", "3").in(links);
      assertThat(request.planned()).containsExactly("a 3");
    }
    request.hostEnv = Map.of();
    request.offline = true;
    assertThat(request.planned()).containsExactly("a 3");
  }
}
