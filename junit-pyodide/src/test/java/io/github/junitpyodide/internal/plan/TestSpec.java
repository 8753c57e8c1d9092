package io.github.junitpyodide.internal.plan;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.engine.Guest;
import io.github.junitpyodide.internal.engine.Launcher;
import io.github.junitpyodide.internal.fetch.Cache;
import io.github.junitpyodide.internal.fetch.FileMemos;
import io.github.junitpyodide.internal.fetch.LoopbackServer;
import io.github.junitpyodide.internal.fetch.Network;
import io.github.junitpyodide.internal.fetch.RuntimeDirectory;
import io.github.junitpyodide.internal.fetch.Runtimes;
import io.github.junitpyodide.internal.formats.lock.Lockfile;
import io.github.junitpyodide.internal.formats.wheel.TestWheel;
import io.github.junitpyodide.internal.formats.wheel.Wheel;
import io.github.junitpyodide.internal.interpreter.BootHints;
import io.github.junitpyodide.internal.interpreter.failure.SettingNames;
import io.github.junitpyodide.internal.plan.release.ReleaseChooser;
import io.github.junitpyodide.internal.plan.release.Releases;
import io.github.junitpyodide.internal.plan.spec.Configuration;
import io.github.junitpyodide.internal.plan.spec.RunInputs;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import io.github.junitpyodide.internal.run.Pipeline;
import io.github.junitpyodide.internal.run.Session;
import io.github.junitpyodide.internal.support.Progress;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Settings for a test, with a cache of its own. It is offline unless told of a loopback server. */
public final class TestSpec {
  /** A server that has nothing, so that no test can reach the real CDN. */
  private static final String NO_CDN = new LoopbackServer().url("/");

  public final Path directory;
  public List<String> packages = List.of();
  public List<String> wheels = List.of();
  public List<String> requirements = List.of();
  List<String> files = List.of();
  public List<String> env = List.of();
  public List<String> groups = List.of();
  public List<String> extras = List.of();
  public List<String> requirementsFiles = List.of();
  public List<String> without = List.of();
  public String project;
  public String recipe;
  public String dependencies = "";
  public SettingNames settingNames = SettingNames.ANNOTATION;
  public String lockfile;
  public String version;
  public String dist;
  public String cdnUrl = NO_CDN;
  public boolean offline = true;
  public Map<String, String> hostEnv = Map.of();
  ClassLoader classLoader = TestSpec.class.getClassLoader();

  private record TestEngine(Engine kind, String description) implements Launcher {
    @Override
    public Guest start(RuntimeDirectory distribution, long stackBytes, Guest.Listener listener) {
      throw new AssertionError("Planning must not start a guest");
    }
  }

  public TestSpec(Path parent) throws IOException {
    directory = Files.createDirectories(parent.resolve("prøject [1] dir"));
  }

  /** A real runtime, from the cache that all tests share. */
  public static Path runtime(String version) {
    return new Runtimes(
            new Cache(null), new Network(false, NO_CDN, System.getenv(), new Progress()))
        .release(version)
        .directory();
  }

  public TestSpec on(String release) {
    dist = runtime(release).toString();
    return this;
  }

  /** Writes a lockfile for Pyodide 0.29 with the given entries, by key, and names it. */
  public void lock(Map<String, Map<String, Object>> entries) {
    lockfile = "pyodide-lock.json";
    Lockfile.empty(directory, Releases.select("0.29").get(0).target())
        .withFields(entries)
        .write(directory.resolve(lockfile));
  }

  /** Runs on a copy of Pyodide 0.29.5 whose distribution consists of the given wheels. */
  public void distribute(TestWheel... packages) throws IOException {
    Path copy = Files.createDirectories(directory.resolve("runtime"));
    try (Stream<Path> files = Files.list(runtime("0.29.5"))) {
      for (Path file : files.toList()) {
        Files.copy(file, copy.resolve(file.getFileName()));
      }
    }
    Map<String, Map<String, Object>> entries = new HashMap<>();
    for (TestWheel each : packages) {
      Path file = each.in(copy);
      entries.put(Wheel.open(file).fileName().project(), entry(file));
    }
    Lockfile.empty(copy, Releases.select("0.29").get(0).target())
        .withFields(entries)
        .write(copy.resolve(RuntimeDirectory.LOCKFILE));
    dist = copy.toString();
  }

  /** Writes a file below the working directory. */
  public void write(String name, String text) throws IOException {
    Path file = directory.resolve(name);
    Files.createDirectories(file.getParent());
    Files.writeString(file, text);
  }

  /** What planning prints. */
  public String printed() {
    PrintStream original = System.err;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    System.setErr(new PrintStream(printed, true, UTF_8));
    try {
      plan();
    } finally {
      System.setErr(original);
    }
    return printed.toString(UTF_8);
  }

  public static Map<String, Object> entry(Path wheel, String... depends) {
    return new HashMap<>(
        Lockfile.fieldsOf(
            Wheel.open(wheel),
            wheel.getFileName().toString(),
            new FileMemos().sha256(wheel),
            List.of(depends)));
  }

  private Launcher launcher() {
    return new TestEngine(Engine.NODE, "TestEngine 1");
  }

  /** Plans in a run of its own. */
  public Plan plan() {
    try (Session session = newSession()) {
      ResolvedSpec resolved =
          ResolvedSpec.of(ReleaseChooser.choose(session.inputsOf(spec())), launcher());
      return Pipeline.plan(session, resolved, new PackageLog(), Optional.empty(), BootHints.NONE);
    }
  }

  public RunInputs inputs() {
    return newSession().inputsOf(spec());
  }

  private Session newSession() {
    return new Session(spec().configuration(), directory, new Progress());
  }

  public String release() {
    return ReleaseChooser.choose(inputs()).release().version();
  }

  public List<String> planned() {
    return plan().setup().packages().stream().map(Object::toString).toList();
  }

  public void assertRefused(String... parts) {
    assertThatThrownBy(this::plan)
        .isInstanceOf(PyodideSetupException.class)
        .hasMessageContainingAll(parts);
  }

  public RunSpec spec() {
    Map<String, String> parameters =
        new HashMap<>(
            Map.of(
                "junit.pyodide.cache.dir",
                "cache",
                "junit.pyodide.offline",
                String.valueOf(offline)));
    parameters.put("junit.pyodide.cdn.url", cdnUrl);
    parameters.put("junit.pyodide.dependencies", dependencies);
    return RunSpec.builder(Configuration.of(parameters))
        .packages(packages)
        .project(project)
        .recipe(recipe)
        .groups(groups)
        .extras(extras)
        .requirementsFiles(requirementsFiles)
        .without(without)
        .settingNames(settingNames)
        .lockfile(lockfile)
        .wheels(wheels)
        .requirements(requirements)
        .version(version)
        .dist(dist)
        .files(files)
        .env(env)
        .workingDirectory(directory)
        .classLoader(classLoader)
        .hostEnv(hostEnv)
        .build();
  }
}
