package io.github.junitpyodide.internal.plan.spec;

import io.github.junitpyodide.internal.plan.Lookups;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.interpreter.coverage.CoverageOptions;
import io.github.junitpyodide.internal.engine.Launcher;
import io.github.junitpyodide.internal.engine.browser.Browsers;
import io.github.junitpyodide.internal.interpreter.failure.SettingNames;
import io.github.junitpyodide.internal.interpreter.InterpreterOptions;
import io.github.junitpyodide.internal.support.BuildDirectory;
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
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The {@code junit.pyodide.*} parameters, checked. */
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
          "report.dir",
          "screenshot.dir",
          "selenium.callback",
          "selenium.listen",
          "selenium.url",
          "selenium.wait",
          "shard",
          "snapshot",
          "stack.size",
          "suite.interpreters",
          "timeout",
          "trace",
          "version");

  private static final Pattern SIZE =
      Pattern.compile("(\\d{1,7}) ?([km])b?", Pattern.CASE_INSENSITIVE);

  private final Function<String, Optional<String>> parameters;

  /** Reads from a source of parameters, which is asked for whole keys. */
  public Configuration(Function<String, Optional<String>> parameters) {
    this.parameters = parameters;
  }

  /** Refuses a key that has the prefix and means nothing. */
  public static void checkKeys(Collection<String> keys) {
    for (String key : keys) {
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

  /** A value, unless it is missing or blank. */
  public Optional<String> text(String key) {
    return parameters.apply(PREFIX + key).map(String::strip).filter(value -> !value.isEmpty());
  }

  /** Values with commas between them. */
  public List<String> list(String key) {
    return Arrays.stream(text(key).orElse("").split(",", -1))
        .map(String::strip)
        .filter(value -> !value.isEmpty())
        .toList();
  }

  /** Engines with commas between them. */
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

  /** A switch. */
  public boolean flag(String key, boolean otherwise) {
    return read(
            key,
            "true or false",
            value ->
                Optional.ofNullable(
                    Map.of("true", true, "false", false).get(value.toLowerCase(Locale.ROOT))))
        .orElse(otherwise);
  }

  /** A length of time. */
  Optional<Duration> duration(String key) {
    return read(
        key, "a positive whole number with a unit, such as 500 ms, 30 s or 5 m", Durations::parse);
  }

  /** The engine for a test that names this one. */
  public Launcher launcher(Engine named) {
    return launcher(named, false);
  }

  /**
   * The engine for a test that names this one.
   *
   * @param mainThread whether the test needs a page's main thread, which only a browser has. The
   *     key {@code main.thread} asks for it too, but leaves other engines as they are.
   */
  public Launcher launcher(Engine named, boolean mainThread) {
    Engine engine =
        named != Engine.AUTO
            ? named
            : read("engine", "one of " + Arrays.toString(Engine.values()), Configuration::engine)
                .orElse(Engine.AUTO);
    boolean onMainThread = flag("main.thread", false) || mainThread;
    if (engine == Engine.CHROME || engine == Engine.FIREFOX) {
      return Browsers.launcher(BrowserConfiguration.read(this, engine), onMainThread);
    }
    if (mainThread) {
      throw new PyodideSetupException(
          "mainThread needs a browser's page, but the engine is "
              + engine
              + ". Choose CHROME or FIREFOX, in the annotation or in "
              + PREFIX
              + "engine.");
    }
    return Launchers.of(engine, text("node").orElse(null));
  }

  /** The engine of this name, in any case. */
  public static Optional<Engine> engine(String name) {
    return Arrays.stream(Engine.values())
        .filter(engine -> engine.name().equalsIgnoreCase(name.strip()))
        .findFirst();
  }

  /** The cache folder that the user has chosen. */
  public @Nullable Path cacheDir() {
    return read("cache.dir", "a folder's path", Configuration::path).orElse(null);
  }

  /** How an interpreter with these settings behaves. */
  public InterpreterOptions options(RunSpec settings) {
    return new InterpreterOptions(
        duration("timeout").orElse(Duration.ofMinutes(5)),
        duration("grace").orElse(Duration.ofSeconds(2)),
        read("stack.size", "a size from 512k to 1024m", Configuration::stackSize).orElse(0L),
        flag("snapshot", true),
        flag("jspi", true),
        flag("trace", false),
        Lookups.cacheFolder(settings),
        screenshots(settings.workingFolder()),
        coverage(settings),
        parameters.apply(SettingNames.COMMAND_LINE_KEY).isPresent()
            ? SettingNames.COMMAND_LINE
            : SettingNames.ANNOTATION);
  }

  private Path screenshots(Path project) {
    return project.resolve(
        read("screenshot.dir", "a folder's path", Configuration::path)
            .orElse(BuildDirectory.of(project).resolve("pyodide-screenshots").toAbsolutePath()));
  }

  private CoverageOptions coverage(RunSpec settings) {
    var unused =
        read(
            "coverage",
            "import names with commas between them, such as mypkg,other.sub",
            value ->
                Optional.of(value)
                    .filter(
                        names ->
                            list("coverage").stream()
                                .allMatch(
                                    name ->
                                        name.matches("(?U)\\w[\\w.]*")
                                            && !name.matches("(?i)true|false"))));
    return new CoverageOptions(
        list("coverage"),
        flag("coverage.branch", false),
        settings
            .workingFolder()
            .resolve(
                read("coverage.dir", "a folder's path", Configuration::path).orElse(Path.of(""))));
  }

  /** A value as a parser reads it. If that gives nothing, the error says what is expected. */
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

  private static Optional<Path> path(String text) {
    try {
      return Optional.of(Path.of(text));
    } catch (InvalidPathException e) {
      return Optional.empty();
    }
  }

  private static Optional<Long> stackSize(String text) {
    Matcher size = SIZE.matcher(text);
    long bytes =
        size.matches()
            ? Long.parseLong(size.group(1)) << (size.group(2).equalsIgnoreCase("k") ? 10 : 20)
            : 0;
    return bytes >= 512 << 10 && bytes <= 1 << 30 ? Optional.of(bytes) : Optional.empty();
  }
}
