package io.github.junitpyodide.internal.plan.spec;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.support.Durations;
import io.github.junitpyodide.internal.support.Urls;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/** Reads and checks the {@code junit.pyodide.*} parameters. */
public final class Configuration {
  /** What every key starts with. */
  public static final String PREFIX = "junit.pyodide.";

  /** All keys, without the prefix. */
  public static final List<String> KEYS =
      List.of(
          "browser.capabilities",
          "cache.dir",
          "cdn.url",
          "chrome",
          "chrome.driver",
          "coverage",
          "coverage.branch",
          "coverage.dir",
          "dependencies",
          "dist",
          "engine",
          "firefox",
          "firefox.driver",
          "grace",
          "jspi",
          "main.thread",
          "matrix.engines",
          "matrix.versions",
          "node",
          "offline",
          "project.arguments",
          "report.dir",
          "screenshot.dir",
          "selenium.callback",
          "selenium.listen",
          "selenium.url",
          "selenium.wait",
          "shard",
          "show.packages",
          "snapshot",
          "stack.size",
          "suite.interpreters",
          "suite.test",
          "timeout",
          "trace",
          "version");

  private final Function<String, Optional<String>> parameters;
  private final Supplier<Collection<String>> keys;

  /**
   * Reads from a source of parameters.
   *
   * @param parameters gives the value of a whole key
   * @param keys gives the keys that the user has set
   */
  public Configuration(
      Function<String, Optional<String>> parameters, Supplier<Collection<String>> keys) {
    this.parameters = parameters;
    this.keys = keys;
  }

  /** Reads from a map of whole keys. */
  public static Configuration of(Map<String, String> parameters) {
    return new Configuration(key -> Optional.ofNullable(parameters.get(key)), parameters::keySet);
  }

  /** Refuses a key that has the prefix but is not in {@link #KEYS}. */
  public void checkKeys() {
    for (String key : keys.get()) {
      if (key.startsWith(PREFIX) && !KEYS.contains(key.substring(PREFIX.length()))) {
        throw new PyodideSetupException(
            "The configuration key "
                + key
                + " is unknown. After "
                + PREFIX
                + " comes one of "
                + String.join(", ", KEYS)
                + ".");
      }
    }
  }

  /** Returns a key's value, or nothing if it is missing or blank. */
  public Optional<String> text(String key) {
    return parameters.apply(PREFIX + key).map(String::strip).filter(value -> !value.isEmpty());
  }

  /** Returns a key's comma-separated values. */
  public List<String> list(String key) {
    return Arrays.stream(text(key).orElse("").split(",", -1))
        .map(String::strip)
        .filter(value -> !value.isEmpty())
        .toList();
  }

  /** Returns the engines that a key's comma-separated values name. */
  public List<Engine> engines(String key) {
    return list(key).stream()
        .map(
            name ->
                engine(name)
                    .orElseThrow(
                        () ->
                            new PyodideSetupException(
                                PREFIX
                                    + key
                                    + " names \""
                                    + name
                                    + "\", but the engines are "
                                    + Arrays.toString(Engine.values())
                                    + ".")))
        .toList();
  }

  /** Returns a key's boolean value, or {@code otherwise} if the key is not set. */
  public boolean flag(String key, boolean otherwise) {
    return read(
            key,
            "true or false",
            value ->
                Optional.ofNullable(
                    Map.of("true", true, "false", false).get(value.toLowerCase(Locale.ROOT))))
        .orElse(otherwise);
  }

  /** Returns a key's value as the path of a directory. */
  public Optional<Path> path(String key) {
    return read(key, "a directory's path", Configuration::parsePath);
  }

  /** Returns a key's value as a duration. */
  public Optional<Duration> duration(String key) {
    return read(
        key, "a positive whole number with a unit, such as 500 ms, 30 s or 5 m", Durations::parse);
  }

  /** Returns the engine with this name, ignoring case. */
  public static Optional<Engine> engine(String name) {
    return Arrays.stream(Engine.values())
        .filter(engine -> engine.name().equalsIgnoreCase(name.strip()))
        .findFirst();
  }

  /**
   * Returns a key's value as a parser reads it. If the parser returns nothing, throws an error that
   * quotes {@code expected}.
   */
  public <T> Optional<T> read(String key, String expected, Function<String, Optional<T>> parser) {
    return text(key)
        .map(
            value ->
                parser
                    .apply(value)
                    .orElseThrow(
                        () ->
                            new PyodideSetupException(
                                PREFIX
                                    + key
                                    + " is \""
                                    + Urls.redact(value)
                                    + "\", but must be "
                                    + expected
                                    + ".")));
  }

  private static Optional<Path> parsePath(String text) {
    try {
      return Optional.of(Path.of(text));
    } catch (InvalidPathException e) {
      return Optional.empty();
    }
  }
}
