package io.github.junitpyodide.outside;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** Builds a project with the manual's build.gradle.kts, unchanged. */
@EnabledIfSystemProperty(
    named = "test.gradle",
    matches = ".+",
    disabledReason = "-Dtest.gradle does not name Gradle's executable")
class GradleIT {
  private static final Path ROOT = Path.of(System.getProperty("test.root"));

  private Path project;

  @BeforeEach
  void pasteTheManual(@TempDir Path directory) throws Exception {
    project = new Consumer(directory).directory();
    Matcher script =
        Pattern.compile("(?s)```kotlin\n(.*?)```")
            .matcher(Files.readString(ROOT.resolve("docs/setting-up.md")));
    assertThat(script.find()).isTrue();
    Files.writeString(project.resolve("build.gradle.kts"), script.group(1));
    Files.delete(project.resolve("pom.xml"));
    Files.delete(project.resolve("src/test/java/com/example/CompilerProbe.java"));
    Files.writeString(
        project.resolve("gradle.properties"), "org.gradle.jvmargs=-XX:TieredStopAtLevel=1\n");
  }

  @AfterEach
  void stopTheDaemon() throws Exception {
    gradle("--stop").waitFor();
  }

  private Process gradle(String... arguments) throws Exception {
    List<String> command = new ArrayList<>(List.of(System.getProperty("test.gradle")));
    command.add("--gradle-user-home=" + ROOT.resolve("target/tools/gradle-home"));
    command.add("-Dmaven.repo.local=" + System.getProperty("test.installed"));
    command.addAll(List.of(arguments));
    ProcessBuilder builder = new ProcessBuilder(command).directory(project.toFile());
    builder.environment().put("JAVA_HOME", System.getProperty("test.maven.jdk"));
    return builder.redirectErrorStream(true).start();
  }

  private Build test(String... options) throws Exception {
    Process process =
        gradle(
            Stream.concat(Stream.of("test", "--tests=SuiteTest"), Stream.of(options))
                .toArray(String[]::new));
    String log = new String(process.getInputStream().readAllBytes(), UTF_8);
    return Build.read(process.waitFor(), log, project.resolve("build/test-results/test"));
  }

  @Test
  void runsOneTestAgainAfterItHasChangedAndNamesTestsByTheirIds() throws Exception {
    String one = "-Djunit.pyodide.suite.test=test_three.Three.test_passes";
    Build green = test(one);
    assertThat(green.cases())
        .as(green.log())
        .containsExactly("passed test_three.Three.test_passes");
    assertThat(green.status()).isZero();

    Path file = project.resolve("tests/test_three.py");
    Files.writeString(file, Files.readString(file) + "\n\nThree.test_passes = Three.test_fails\n");
    Build red = test(one, "--tests=MatrixTest.onlyOnTheNewest");
    assertThat(red.cases())
        .as(red.log())
        .contains("failure test_three.Three.test_passes")
        .hasSize(3);
    assertThat(red.status()).isOne();

    Build own = Build.read(red.status(), red.log(), project.resolve("build/junit-pyodide-report"));
    assertThat(own.cases().stream().map(name -> name.replaceAll("\\.\\d+ on \\w+", "")))
        .containsExactlyInAnyOrder(
            "failure onlyOnTheNewest() [Pyodide 0.27]",
            "passed onlyOnTheNewest() [Pyodide 314.0]",
            "failure suite(Pyodide) > test_three.Three.test_passes [Pyodide 314.0]");
  }
}
