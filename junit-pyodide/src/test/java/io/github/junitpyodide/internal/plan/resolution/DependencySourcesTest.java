package io.github.junitpyodide.internal.plan.resolution;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.internal.fetch.TestIndex;
import io.github.junitpyodide.internal.formats.wheel.TestWheel;
import io.github.junitpyodide.internal.interpreter.failure.SettingNames;
import io.github.junitpyodide.internal.plan.TestSpec;
import io.github.junitpyodide.internal.support.Hashes;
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

/** Which of the distribution, the index and the user's lockfile supplies a dependency. */
@NeedsPyodide
class DependencySourcesTest {
  private static final String LINUX = "cp313-cp313-manylinux2014_x86_64";

  @AutoClose final TestIndex index = new TestIndex();
  private TestSpec request;

  @BeforeEach
  void start(@TempDir Path directory) throws IOException {
    request = new TestSpec(directory);
    request.distribute(
        TestWheel.pure("shipped", "1"), TestWheel.pure("old", "1"), TestWheel.pure("built", "1"));
    request.offline = false;
    request.hostEnv = index.env();
  }

  private Path publish(TestWheel wheel) throws IOException {
    Path file = wheel.in(request.directory.resolve("index"));
    index.publish(file);
    return file;
  }

  private void wheelNeeds(String... requirements) throws IOException {
    request.wheels =
        List.of(TestWheel.pure("mine", "1", requirements).in(request.directory).toString());
  }

  private void testsNeed(String... lines) throws IOException {
    request.write("tests.txt", String.join("\n", lines));
    request.requirementsFiles = List.of("tests.txt");
  }

  @Test
  void theIndexSuppliesWhatTheDistributionLacksOrHasTooOld() throws IOException {
    publish(TestWheel.pure("absent", "1", "shipped"));
    publish(TestWheel.pure("shipped", "2"));
    publish(TestWheel.pure("old", "2"));
    publish(TestWheel.pure("old", "3"));
    wheelNeeds("old<3", "absent", "old>=2");
    assertThat(request.planned())
        .containsExactlyInAnyOrder("mine 1", "absent 1", "shipped 1", "old 2");
    request.offline = true;
    assertThat(request.plan().setup().packagesUnderTest())
        .map(Object::toString)
        .containsExactly("mine 1");
  }

  @Test
  void theKeyMovesAllButNamedPackagesToTheIndex() throws IOException {
    publish(TestWheel.pure("shipped", "2", "old"));
    publish(TestWheel.pure("old", "2"));
    wheelNeeds("shipped");
    request.packages = List.of("old");
    request.dependencies = "index";
    assertThat(request.planned()).containsExactlyInAnyOrder("mine 1", "shipped 2", "old 1");
    request.dependencies = "pypi";
    request.assertRefused("junit.pyodide.dependencies", "distribution or index");
  }

  @Test
  void anOwnLockfileIsTheOnlyAuthority() throws IOException {
    publish(TestWheel.pure("absent", "1"));
    request.lock(Map.of("old", TestSpec.entry(TestWheel.pure("old", "1").in(request.directory))));
    wheelNeeds("absent", "old>=2");
    testsNeed("helper");
    request.dependencies = "index";
    request.assertRefused(
        "3 requirements are not met",
        "needs absent",
        "needs old>=2",
        "has old 1",
        "line 1 asks for helper",
        "lock add");
    request.without = List.of("Absent", "old", "helper");
    assertThat(request.planned()).containsExactly("mine 1");
  }

  @Test
  void aFailedDownloadNamesWhoNeededItAndTheKey() throws IOException {
    publish(TestWheel.pure("shipped", "1"));
    Files.delete(Path.of(request.dist, "shipped-1-py3-none-any.whl"));
    wheelNeeds("shipped");
    request.assertRefused(
        "HTTP 404", "mine-1-py3-none-any.whl needs shipped", "junit.pyodide.dependencies=index");
    request.settingNames = SettingNames.COMMAND_LINE;
    request.assertRefused("-Ddependencies=index");
  }

  @Test
  void leavesOutOnlyTheTestDependenciesThatHaveNoWheel() throws IOException {
    publish(new TestWheel("native", "1", LINUX));
    publish(new TestWheel("booster", "1", LINUX));
    publish(TestWheel.pure("wrapper", "1", "native"));
    publish(TestWheel.pure("plugin", "1"));
    publish(
        TestWheel.pure("plugin", "2", "booster; extra == 'fast'").header("Provides-Extra: fast"));
    testsNeed("wrapper", "plugin[fast]", "shipped");
    assertThat(request.printed())
        .contains(
            "line 1 asks for wrapper, which is left out",
            "plugin-2-py3-none-any.whl needs booster, which is left out");
    request.offline = true;
    assertThat(request.planned()).containsExactlyInAnyOrder("plugin 2", "shipped 1");
  }

  @Test
  void theWheelsOwnDependencyIsLeftOutOnlyOnRequest() throws IOException {
    publish(new TestWheel("native", "1", LINUX));
    publish(TestWheel.pure("wrapper", "1", "native"));
    wheelNeeds("wrapper");
    testsNeed("wrapper");
    request.assertRefused("mine-1-py3-none-any.whl needs wrapper", "name it in without");
    request.without = List.of("native");
    assertThat(request.planned()).containsExactly("wrapper 1", "mine 1");
    request.without = List.of("mine");
    request.assertRefused("a wheel under test");
  }

  @Test
  void aTypoOrAConflictIsNoMissingWheel() throws IOException {
    publish(TestWheel.pure("a", "1"));
    publish(TestWheel.pure("a", "2"));
    testsNeed("a", "misspelt");
    request.assertRefused("no project named misspelt", "line 2 asks for misspelt");
    testsNeed("a==1", "a==2");
    request.assertRefused("line 1 asks for a==1", "line 2 asks for a==2");
  }

  @Test
  void enforcesHashes() throws IOException {
    String a = " --hash=sha256:" + Hashes.sha256(publish(TestWheel.pure("a", "1", "shipped")));
    Path rebuilt = publish(TestWheel.pure("shipped", "1").file("other.py", ""));
    testsNeed("a==1" + a, "shipped==1 --hash=sha256:" + Hashes.sha256(rebuilt));
    assertThat(request.plan().setup().packages().get(0).installation().archive().file())
        .hasSameBinaryContentAs(rebuilt);
    testsNeed("a==1" + a, "shipped==1" + a);
    request.assertRefused("line 2", "none of the hashes", Hashes.sha256(rebuilt));
    testsNeed("a==1" + a);
    request.assertRefused("line 1", "needs shipped", "--hash");
  }

  @Test
  void followsConstraintsLinksAndLocalWheels() throws IOException {
    TestWheel.pure("old", "2").in(request.directory.resolve("links"));
    TestWheel.pure("old", "3").in(request.directory.resolve("links"));
    publish(TestWheel.pure("old", "2.5"));
    TestWheel.pure("helper", "1", "old").in(request.directory.resolve("vendor"));
    request.write("constraints.txt", "old>1,<3\nunused==1");
    testsNeed("--no-index", "-f links", "-c constraints.txt", "./vendor/helper-1-py3-none-any.whl");
    assertThat(request.planned()).containsExactly("old 2", "helper 1");
    assertThat(request.plan().setup().packagesUnderTest()).isEmpty();
  }

  @Test
  void takesAPreReleaseOnlyWhereNothingElseFits() throws IOException {
    publish(new TestWheel("shipped", "1", LINUX));
    publish(TestWheel.pure("shipped", "2rc1"));
    publish(TestWheel.pure("user", "1", "shipped"));
    publish(TestWheel.pure("user", "2b1"));
    request.requirements = List.of("user");
    assertThat(request.printed()).doesNotContain("Warning");
    assertThat(request.planned()).containsExactly("shipped 1", "user 1");
    request.packages = List.of("shipped");
    assertThat(request.planned()).containsExactly("shipped 1", "user 1");
  }

  @Test
  void movesOnlyWhatLagsToTheDistribution() throws IOException {
    publish(new TestWheel("shipped", "1", LINUX));
    publish(TestWheel.pure("shipped", "2rc1"));
    publish(new TestWheel("built", "1", LINUX));
    publish(TestWheel.pure("lagging", "1"));
    publish(TestWheel.pure("lagging", "2", "built"));
    request.requirements = List.of("shipped", "lagging");
    assertThat(request.printed())
        .contains(
            ": lagging 2, shipped 2rc1",
            "From Pyodide's distribution: built 1",
            "Warning: shipped resolved to the pre-release 2rc1. No final release that fits has a wheel")
        .doesNotContain("although");
    assertThat(request.planned()).containsExactlyInAnyOrder("shipped 2rc1", "lagging 2", "built 1");
  }
}
