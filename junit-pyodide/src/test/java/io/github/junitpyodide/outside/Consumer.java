package io.github.junitpyodide.outside;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.testing.Jvm;
import io.github.junitpyodide.testing.Kit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A copy of {@code fixtures/consumer}, which Maven builds against the installed jar. */
final class Consumer {
  private final Path directory;
  private final Map<String, String> properties = new HashMap<>();
  private String jdk = System.getProperty("java.home");

  Consumer(Path parent) throws IOException {
    directory = parent.resolve("a user's project");
    Path original = Path.of(System.getProperty("test.root"), "fixtures", "consumer");
    try (Stream<Path> tree = Files.walk(original)) {
      for (Path path : tree.toList()) {
        Files.copy(path, directory.resolve(original.relativize(path)));
      }
    }
    Path wheels = Files.createDirectory(directory.resolve("wheels"));
    try (var pure = Files.newDirectoryStream(Path.of(Kit.WHEELS), "tiny_pure-*")) {
      for (Path wheel : pure) {
        Files.copy(wheel, wheels.resolve(wheel.getFileName()));
      }
    }
    with("maven.repo.local", System.getProperty("test.installed"));
    with("outer.repository", Path.of(System.getProperty("test.repository")).toUri());
    with("library.version", System.getProperty("test.library.version"));
    with("junit.version", "5.13.4");
    // The manual recommends these options for short runs.
    with("argLine", Jvm.QUICK_START + " -XX:+UseSerialGC");
  }

  Path directory() {
    return directory;
  }

  Consumer with(String property, Object value) {
    properties.put(property, value.toString());
    return this;
  }

  /** Makes the build use the JDK that runs the outer build, and not the newest one. */
  Consumer onMavensJdk() {
    jdk = System.getProperty("test.maven.jdk");
    return this;
  }

  /** Puts XML in the place of one of the pom's comments. */
  Consumer withXml(String comment, String xml) throws IOException {
    Path pom = directory.resolve("pom.xml");
    String mark = "<!-- " + comment + " -->";
    assertThat(pom).content().contains(mark);
    Files.writeString(pom, Files.readString(pom).replace(mark, xml));
    return this;
  }

  Consumer withDependency(String group, String artifact, String version) throws IOException {
    return withXml(
        "dependencies",
        "<dependency><groupId>%s</groupId><artifactId>%s</artifactId><version>%s</version></dependency><!-- dependencies -->"
            .formatted(group, artifact, version));
  }

  Consumer asModule() throws IOException {
    Files.move(
        directory.resolve("module/module-info.java"),
        directory.resolve("src/test/java/module-info.java"));
    return this;
  }

  Build test() throws Exception {
    List<String> arguments = new ArrayList<>(List.of("test"));
    properties.forEach((name, value) -> arguments.add("-D" + name + "=" + value));
    MavenRun run = MavenRun.of(directory, jdk, arguments);
    return Build.read(run.status(), run.log(), directory.resolve("target/surefire-reports"));
  }
}
