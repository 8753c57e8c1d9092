package io.github.junitpyodide.internal.plan.resolution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.junitpyodide.internal.fetch.TestIndex;
import io.github.junitpyodide.internal.formats.wheel.TestWheel;
import io.github.junitpyodide.internal.plan.TestSpec;
import io.github.junitpyodide.internal.support.Executables;
import io.github.junitpyodide.testing.NeedsPyodide;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** What the user has set for pip or uv holds for both. Runs them against loopback indexes. */
@NeedsPyodide
class IndexSettingsTest {
  private static final String PASSWORD = "SECRET p@ss/:%";

  @AutoClose final TestIndex main = new TestIndex();
  @AutoClose final TestIndex other = new TestIndex();
  private TestSpec request;

  @BeforeEach
  void start(@TempDir Path directory) throws IOException {
    request = new TestSpec(directory).on("0.29.5");
    request.offline = false;
    request.hostEnv = main.env();
    request.hostEnv.remove("UV_NO_CONFIG");
    request.hostEnv.put("XDG_CONFIG_HOME", directory.resolve("config").toString());
    request.hostEnv.put("XDG_CONFIG_DIRS", directory.resolve("config").toString());
    request.requirements = List.of("a");
  }

  private Path publish(TestIndex index, TestWheel wheel) throws IOException {
    Path file = wheel.in(request.directory.resolve("index"));
    index.publish(file);
    return file;
  }

  @Test
  void aPrivateIndexInAVariableWinsAndKeepsItsSecret() throws IOException {
    publish(other, TestWheel.pure("a", "1", "b"));
    publish(main, TestWheel.pure("a", "2"));
    publish(main, new TestWheel("b", "1", "cp313-cp313-pyemscripten_2025_0_wasm32"));
    other.server().requireLogin("me", "SECRET");

    request.hostEnv.put("UV_INDEX", other.url().replace("://", "://me:WRONG-SECRET@"));
    StringWriter trace = new StringWriter();
    catchThrowable(request::plan).printStackTrace(new PrintWriter(trace));
    assertThat(trace.toString()).contains("401").doesNotContain("SECRET");

    request.hostEnv.put("UV_INDEX", other.url().replace("://", "://me:SECRET@"));
    assertThat(request.printed()).containsOnlyOnce("Fetching").doesNotContain("SECRET");
    assertThat(request.planned()).containsExactly("b 1", "a 1");
    try (Stream<Path> cached = Files.walk(request.inputs().cache().directory())) {
      for (Path file : cached.filter(Files::isRegularFile).toList()) {
        assertThat(file).content(StandardCharsets.ISO_8859_1).doesNotContain("SECRET");
      }
    }
  }

  @Test
  void aWheelsUrlWorksWithItsSecretsAndNoMistakeShowsThem() throws IOException {
    Path wheel = publish(other, TestWheel.pure("a", "1"));
    other.server().requireLogin("me", "SECRET");
    String url =
        other.server().url("/files/" + wheel.getFileName()).replace("://", "://me:SECRET@")
            + "?token=SECRET";
    request.requirements = List.of("a @ " + url);
    assertThat(request.printed())
        .contains("Fetching the versions of a @ http://****@")
        .doesNotContain("SECRET");

    for (String mistake : List.of(url, "a " + url, "a ==" + url, "a[" + url + "]")) {
      request.requirements = List.of(mistake);
      assertThatThrownBy(request::plan)
          .hasMessageContaining("****")
          .hasMessageNotContaining("SECRET");
      request.requirements = List.of();
      request.write("tests.txt", mistake + " --hash=x");
      request.requirementsFiles = List.of("tests.txt");
      assertThatThrownBy(request::plan)
          .hasMessageContaining("line 1")
          .hasMessageNotContaining("SECRET");
      request.requirementsFiles = List.of();
    }
    request.wheels = List.of(url);
    assertThatThrownBy(request::plan)
        .hasMessageContaining("takes only paths")
        .hasMessageNotContaining("SECRET");
  }

  @Test
  void aProjectsOwnIndexHoldsWithItsCredentialsInVariables() throws IOException {
    publish(other, TestWheel.pure("a", "1"));
    Path locked = publish(other, TestWheel.pure("locked", "1"));
    other.server().requireLogin("me", PASSWORD);
    request.hostEnv.put("UV_INDEX_OUR_INDEX_USERNAME", "me");
    request.hostEnv.put("UV_INDEX_OUR_INDEX_PASSWORD", PASSWORD);
    request.write(
        "sub/pyproject.toml",
        """
        [[tool.uv.index]]
        name = "our-index"
        url = "%s"
        default = true

        [tool.uv.pip]
        universal = true
        """
            .formatted(other.url()));
    TestWheel.pure("mine", "1").in(request.directory.resolve("sub/dist"));
    request.project = "sub";
    request.lock(Map.of("locked", TestSpec.entry(locked)));
    request.packages = List.of("locked");
    assertThat(request.planned()).containsExactlyInAnyOrder("mine 1", "a 1", "locked 1");
    assertThat(main.server().requests()).isEmpty();
  }

  @Test
  void aWheelhouseWithNoIndexAsksNoServer() throws IOException {
    publish(main, TestWheel.pure("a", "2"));
    TestWheel.pure("a", "1").in(request.directory.resolve("wheelhouse"));
    request.write("pip.conf", "[global]\nquiet = 1\n[install]\nfind-links = wheelhouse\n  gone\n");
    request.hostEnv.put("PIP_CONFIG_FILE", request.directory.resolve("pip.conf").toString());
    request.hostEnv.put("PIP_NO_INDEX", "1");
    assertThat(request.planned()).containsExactly("a 1");
    assertThat(main.server().requests()).isEmpty();
  }

  @Test
  void theBestVersionOfPipsIndexesIsTaken() throws IOException {
    publish(other, TestWheel.pure("a", "1"));
    publish(other, TestWheel.pure("b", "1"));
    publish(main, TestWheel.pure("a", "2", "b"));
    other.server().requireLogin("me", "SECRET");
    request.hostEnv.put("PIP_EXTRA_INDEX_URL", other.url().replace("://", "://me:SECRET@"));
    request.requirements = List.of("a>=2");
    assertThat(request.planned()).containsExactly("b 1", "a 2");
  }

  @Test
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "The old uv is a shell script")
  void anOldUvIsNotUsedEvenIfTheProjectRequiresIt() throws IOException {
    request.write("bin/uv", "#!/bin/sh\n[ \"$1\" = --version ] && echo uv 0.9.0 || exit 2\n");
    Path old = request.directory.resolve("bin/uv");
    assertThat(old.toFile().setExecutable(true)).isTrue();
    Path current = Executables.find("uv", request.hostEnv).orElseThrow();
    request.hostEnv.compute("PATH", (name, path) -> old.getParent() + File.pathSeparator + path);
    request.assertRefused(old + " is 0.9.0", "pip could not install it", "or newer on the PATH");

    Path tools = Files.createDirectories(request.inputs().cache().directory().resolve("tools"));
    Path installed = current.getParent().getParent();
    Files.createSymbolicLink(tools.resolve(installed.getFileName()), installed);
    TestWheel.pure("a", "1").in(request.directory.resolve("links"));
    request.write("uv.toml", "required-version = '0.9.0'\nno-index = true\nfind-links = ['links']");
    assertThat(request.printed()).contains("uv.toml requires uv ==0.9.0");
    assertThat(request.planned()).containsExactly("a 1");
  }
}
