package io.github.junitpyodide.testing;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.internal.jupiter.OnlyClassNote;
import io.github.junitpyodide.internal.support.Progress;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.platform.engine.DiscoverySelector;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.testkit.engine.EngineTestKit;

/** Runs fixtures: test classes as a user would write them, many of which fail on purpose. */
public final class Kit {
  /** The directory of the test wheels, relative to this module. */
  public static final String WHEELS = "../src-test-wheels/target/wheels/";

  public static final String BROKEN_WHEELS = "../src-test-wheels/target/wheels-broken/";

  /** The directory of the C++ wheels, which exist only for releases with exception handling. */
  public static final String THROWING_WHEELS = "../src-test-wheels/target/wheels-throwing/";

  private static final Map<List<Object>, Outcomes> RUNS = new HashMap<>();

  static {
    Set<Engine> leftOut = EnumSet.complementOf(EnumSet.of(Engine.AUTO));
    engines().forEach(leftOut::remove);
    if (!leftOut.isEmpty()) {
      new Progress()
          .say(
              "Left out of these tests: "
                  + leftOut
                  + ". -Dtest.engines names the engines; docs/contributing.md says what each needs.");
    }
  }

  private Kit() {}

  public static List<Engine> engines() {
    return Arrays.stream(System.getProperty("test.engines", "NODE").split(",", -1))
        .map(Engine::valueOf)
        .toList();
  }

  public static List<Engine> browsers() {
    return engines().stream()
        .filter(engine -> engine == Engine.CHROME || engine == Engine.FIREFOX)
        .toList();
  }

  public static boolean hasBrowsers() {
    return !browsers().isEmpty();
  }

  /**
   * Runs a fixture's tests in the order of their names. Tests that ask for the same run share it.
   *
   * @param parameters as {@code key=value}; a key that does not start with "junit." gets this
   *     library's prefix
   */
  public static Outcomes run(Class<?> fixture, Engine engine, String... parameters) {
    return RUNS.computeIfAbsent(
        List.of(fixture, engine, List.of(parameters)),
        key -> runAll(List.of(fixture), engine, parameters));
  }

  /**
   * Has Node fill the cache with what a fixture compiles, which would take GraalWasm many minutes.
   */
  public static void compileForGraalWasm(Class<?> fixture, String... parameters) {
    if (engines().contains(Engine.GRAALWASM)) {
      run(fixture, Engine.NODE, parameters);
    }
  }

  /** Runs fixtures, and shares the run with no other test. */
  public static Outcomes runAll(List<Class<?>> fixtures, Engine engine, String... parameters) {
    return runSelected(
        fixtures.stream().<DiscoverySelector>map(DiscoverySelectors::selectClass).toList(),
        engine,
        parameters);
  }

  public static Outcomes runSelected(
      List<DiscoverySelector> selectors, Engine engine, String... parameters) {
    Map<String, String> configuration = new HashMap<>();
    configuration.put("junit.pyodide.engine", engine.name());
    configuration.put(
        "junit.jupiter.testmethod.order.default", MethodOrderer.MethodName.class.getName());
    configuration.put("junit.pyodide.version", System.getProperty("test.version", ""));
    if (selectors.size() == 1) {
      configuration.put("junit.jupiter.extensions.autodetection.enabled", "true");
      configuration.put(
          "junit.jupiter.extensions.autodetection.include", OnlyClassNote.class.getName());
    }
    for (String parameter : parameters) {
      String[] pair = parameter.split("=", 2);
      configuration.put(
          pair[0].startsWith("junit.") ? pair[0] : "junit.pyodide." + pair[0], pair[1]);
    }
    return new Outcomes(
        EngineTestKit.engine("junit-jupiter")
            .selectors(selectors.toArray(DiscoverySelector[]::new))
            .configurationParameters(configuration)
            .execute());
  }
}
