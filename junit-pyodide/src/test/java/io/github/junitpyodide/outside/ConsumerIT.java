package io.github.junitpyodide.outside;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.PythonTest;
import io.github.junitpyodide.testing.Kit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.io.TempDir;

/** Uses the installed jar in the kinds of Maven build that users have. */
class ConsumerIT {
  private static final String OLDEST_JDK = "JDK " + System.getProperty("test.maven.jdk.version");
  private static final String NEWEST_JDK = "JDK " + Runtime.version().feature();

  private Consumer project;

  @BeforeEach
  void copyTheProject(@TempDir Path directory) throws IOException {
    project = new Consumer(directory);
  }

  private static void assertEveryOutcome(Build build) {
    List<String> expected =
        List.of(
            "PyodideCrashException crashes",
            "PythonException errs",
            "failure fails",
            "passed passes",
            "passed passesInJava",
            "skipped skips",
            "failure test_fails",
            "passed test_passes",
            "skipped test_skips",
            "passed everywhere",
            "failure onlyOnTheNewest",
            "passed everywhere",
            "passed onlyOnTheNewest");
    assertThat(build.cases())
        .as(build.log())
        .map(
            test ->
                test.replaceFirst(" .*(test_\\w+)$", " $1").replaceFirst("^(\\w+ \\w+).*", "$1"))
        .containsExactlyInAnyOrderElementsOf(expected);
    assertThat(build.counts())
        .isEqualTo(Map.of("tests", 13, "failures", 3, "errors", 2, "skipped", 2));
    assertThat(build.status()).isOne();
    assertThat(build.log())
        .contains("BodiesTest.java:30: assert [1, 2] == [1, 3]")
        .doesNotContain("Corrupted", "FLAKY", "Flakes");
  }

  private static String fromTheManual(String element) throws IOException {
    String page = Files.readString(Path.of(System.getProperty("test.root"), "docs/engines.md"));
    Matcher xml = Pattern.compile("(?s)<" + element + ">.*?</" + element + ">").matcher(page);
    assertThat(xml.find()).isTrue();
    return xml.group();
  }

  @Test
  void onTheOldestJunitAndJdkWithoutGraal() throws Exception {
    Build build = project.onMavensJdk().withXml("exclusions", fromTheManual("exclusions")).test();
    assertEveryOutcome(build);
    assertThat(build.log()).contains(OLDEST_JDK + ", JUnit 5.13.4.jar, class path, NODE");
    assertThat(
            project.directory().resolve("target/surefire-reports/TEST-com.example.BodiesTest.xml"))
        .content()
        .contains("byte-buddy")
        .doesNotContain("graalvm");
  }

  @Test
  void withSeveralForksOnOneEmptyCache(@TempDir Path cache) throws Exception {
    Build build =
        project
            .with("junit.version", "5.14.5")
            .with("forkCount", 3)
            .with("junit.pyodide.cache.dir", cache)
            .test();
    assertEveryOutcome(build);
    assertThat(build.log()).contains(NEWEST_JDK + ", JUnit 5.14.5.jar");
    assertThat(
            build
                .log()
                .lines()
                .filter(line -> line.matches(".*First boot of Pyodide 314.*snapshot")))
        .hasSize(1);
    assertThat(project.directory().resolve("target/junit-pyodide-report/report.json"))
        .content()
        .contains("passesInJava", "test_passes", "everywhere");
  }

  @Test
  void withParallelClassesOnJunit6() throws Exception {
    Build build =
        project
            .with("junit.version", "6.1.3")
            .with("junit.jupiter.execution.parallel.enabled", true)
            .with("junit.jupiter.execution.parallel.mode.default", "concurrent")
            .test();
    assertEveryOutcome(build);
    assertThat(build.log()).contains(NEWEST_JDK + ", JUnit 6.1.3.jar");
  }

  @Test
  void onTheModulePath() throws Exception {
    Build build = project.asModule().test();
    assertEveryOutcome(build);
    assertThat(build.log()).contains("module io.github.junitpyodide, NODE");
  }

  @Test
  void aRerunTurnsNoFailureIntoAPass() throws Exception {
    assertEveryOutcome(project.with("surefire.rerunFailingTestsCount", 1).test());
  }

  @Test
  void passingTestsEndTheBuildWell() throws Exception {
    Build build =
        project
            .onMavensJdk()
            .with("junit.version", "6.1.3")
            .with("test", "BodiesTest#passes*,MatrixTest#everywhere")
            .test();
    assertThat(build.status()).as(build.log()).isZero();
    assertThat(build.cases()).hasSize(4).allMatch(test -> test.startsWith("passed "));
  }

  @Test
  @Tag("graalwasm")
  @EnabledForJreRange(
      minVersion = 25,
      maxVersion = 25,
      disabledReason = "The compiler is for JDK 25")
  void withTheGraalCompiler() throws Exception {
    Build build =
        project
            .withXml("plugins", fromTheManual("plugin"))
            .withXml("surefire", fromTheManual("argLine"))
            .with("test", "CompilerProbe")
            .test();
    assertThat(build.cases()).as(build.log()).containsExactly("passed isOn");
  }

  @Test
  void inKotlinWithTheOldestJackson() throws Exception {
    Build build =
        project
            .with("kotlin.version", "2.4.21")
            .withXml("plugins", Files.readString(project.directory().resolve("kotlin-plugin.xml")))
            .withDependency("org.jetbrains.kotlin", "kotlin-stdlib", "${kotlin.version}")
            .withDependency("com.fasterxml.jackson.core", "jackson-databind", "2.15.0")
            .with("test", "KotlinTest,FormatsProbe")
            .test();
    assertThat(build.cases())
        .as(build.log())
        .map(test -> test.replaceFirst("\\(.*", ""))
        .containsExactlyInAnyOrder(
            "failure a body's failure",
            "failure snippet",
            "passed dataClass",
            "passed readsTomlAndJson");
    assertThat(build.log())
        .contains(
            "Jackson 2.15.0",
            "KotlinTest.kt:19: assert re.findall",
            "KotlinTest.kt:29: assert x == 2");
  }

  @Test
  void onAJunitThatIsTooOld() throws Exception {
    Build build = project.with("junit.version", "5.10.5").with("test", "BodiesTest").test();
    assertThat(build.status()).isOne();
    assertThat(build.log()).contains("needs JUnit Jupiter 5.13 or newer");
  }

  @Test
  void withoutTheAnnotation() throws Exception {
    Build build = project.with("test", "Unannotated").test();
    assertThat(build.status()).isOne();
    assertThat(build.log()).contains("add @RunInPyodide").doesNotContain("5.13 or newer");
  }

  static class Download {
    @PythonTest("import unittest")
    void test() {}
  }

  @Test
  @Tag("graalwasm")
  void withNoNodeOnThePath() throws Exception {
    // Without npm, the runtimes must be in the cache.
    Kit.run(Download.class, Engine.NODE).assertAllPassed(1);
    Kit.run(Download.class, Engine.NODE, "version=0.27").assertAllPassed(1);
    Build build =
        project
            .withXml("surefire", "<environmentVariables><PATH>none</PATH></environmentVariables>")
            .with("junit.pyodide.offline", true)
            .test();
    assertEveryOutcome(build);
    assertThat(build.log()).contains("class path, GRAALWASM");
  }
}
