package io.github.junitpyodide.internal.formats.project;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.packaging.ProjectNames;
import io.github.junitpyodide.internal.formats.packaging.Target;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The test options of {@code [tool.cibuildwheel]} for one Pyodide build. The {@code pyodide} table
 * replaces a global option. Then each override that selects the build replaces or extends it.
 */
public final class Cibuildwheel {
  private static final Pattern PLACEHOLDER = Pattern.compile("(#?)(\\{(?:project|package)})");
  private static final List<String> INHERIT_RULES = List.of("none", "append", "prepend");
  private static final List<String> TEST_OPTIONS =
      List.of(
          "test-command",
          "test-environment",
          "test-extras",
          "test-groups",
          "test-requires",
          "test-runtime",
          "test-skip",
          "test-sources");

  /**
   * What one table adds to an option.
   *
   * @param key such as {@code tool.cibuildwheel.pyodide.test-requires}
   * @param text the value as cibuildwheel would take it from an environment variable
   */
  public record OptionValue(String key, String text, Position position) {
    PyodideSetupException malformed(IllegalArgumentException cause) {
      return position.error(key + " cannot be read: " + cause.getMessage() + ". Correct it.");
    }

    /** Returns the names in {@code test-extras} or {@code test-groups}. */
    public List<String> names() {
      return Stream.of(text.split("[,\\s]+", -1)).filter(name -> !name.isEmpty()).toList();
    }

    @Override
    public String toString() {
      return position + ": " + key;
    }
  }

  private final TomlValue table;
  private final String identifier;
  private final List<TomlValue> overrides = new ArrayList<>();

  Cibuildwheel(TomlValue table, Target target) {
    this.table = table;
    identifier = "cp" + target.pythonSeries().replace(".", "") + "-pyodide_wasm32";
    refuseMisspeltOptions(table);
    refuseMisspeltOptions(table.get("pyodide"));
    for (TomlValue override : table.get("overrides").elements()) {
      TomlValue select = override.get("select");
      if (!select.isPresent() || joined(select, " ").isBlank()) {
        throw select.mustBe("set, such as to \"*-pyodide_wasm32\"");
      }
      if (selects(select)) {
        overrides.add(override);
      }
    }
  }

  /**
   * Refuses a key that is close to a test option's name. cibuildwheel refuses every unknown key,
   * but a key that is unknown here may be a newer option.
   */
  private static void refuseMisspeltOptions(TomlValue options) {
    for (String key : options.keys()) {
      List<String> meant = ProjectNames.closest(key, TEST_OPTIONS);
      if (!TEST_OPTIONS.contains(key) && !meant.isEmpty()) {
        throw options
            .get(key)
            .position()
            .error(
                "cibuildwheel has no option \"%s\". Did you mean %s?".formatted(key, meant.get(0)));
      }
    }
  }

  private boolean selects(TomlValue selector) {
    try {
      return BuildSelector.matches(joined(selector, " "), identifier);
    } catch (IllegalArgumentException e) {
      throw selector.position().error(selector.path() + " is too large: " + e.getMessage() + ".");
    }
  }

  /** Returns the build's name in selectors, such as {@code cp313-pyodide_wasm32}. */
  public String identifier() {
    return identifier;
  }

  /** Returns whether {@code test-skip} selects the build. */
  public boolean skipsTests() {
    return table.get("test-skip").isPresent() && selects(table.get("test-skip"));
  }

  /** Returns the parts of {@code test-requires}, which are arguments of {@code pip install}. */
  public List<OptionValue> testRequires() {
    return option(
        "test-requires",
        value ->
            withoutPlaceholders(
                value.isArray()
                    ? value.elements().stream()
                        .map(each -> ShellWords.quote(each.scalar()))
                        .collect(Collectors.joining(" "))
                    : joined(value, " ")));
  }

  public List<OptionValue> testExtras() {
    return option("test-extras", value -> joined(value, ","));
  }

  public List<OptionValue> testGroups() {
    return option("test-groups", value -> joined(value, " "));
  }

  public List<OptionValue> beforeTest() {
    return option("before-test", value -> joined(value, " && "));
  }

  /** Returns {@code test-command} as one command line, with the position of its last part. */
  public Optional<OptionValue> testCommand() {
    return option("test-command", value -> withoutPlaceholders(joined(value, " && "))).stream()
        .reduce(
            (first, next) ->
                new OptionValue(next.key, first.text + " && " + next.text, next.position));
  }

  /**
   * Returns the parts of {@code test-environment}, which are assignments in the syntax of a shell.
   */
  public List<OptionValue> testEnvironment() {
    return option(
        "test-environment",
        value -> {
          if (value.isArray()) {
            throw value.mustBe("a string or a table");
          }
          return !value.isTable()
              ? value.string()
              : value.keys().stream()
                  .map(name -> name + "=\"" + value.get(name).scalar() + "\"")
                  .collect(Collectors.joining(" "));
        });
  }

  private List<OptionValue> option(String name, Function<TomlValue, String> format) {
    List<OptionValue> parts = new ArrayList<>();
    apply(parts, table.get(name), "none", format);
    apply(parts, table.get("pyodide").get(name), "none", format);
    for (TomlValue override : overrides) {
      TomlValue rule = override.get("inherit").get(name);
      if (rule.isPresent() && !INHERIT_RULES.contains(rule.string())) {
        throw rule.mustBe("one of " + String.join(", ", INHERIT_RULES));
      }
      apply(parts, override.get(name), rule.isPresent() ? rule.string() : "none", format);
    }
    return parts;
  }

  private static void apply(
      List<OptionValue> parts, TomlValue value, String rule, Function<TomlValue, String> format) {
    if (!value.isPresent()) {
      return;
    }
    if (rule.equals("none")) {
      parts.clear();
    }
    OptionValue part = new OptionValue(value.path(), format.apply(value), value.position());
    if (!part.text.isBlank()) {
      parts.add(rule.equals("prepend") ? 0 : parts.size(), part);
    }
  }

  private static String joined(TomlValue value, String separator) {
    if (value.isTable()) {
      throw value.mustBe("a string or an array of strings");
    }
    return value.isArray()
        ? value.elements().stream().map(TomlValue::scalar).collect(Collectors.joining(separator))
        : value.scalar();
  }

  /**
   * Replaces each placeholder by ".", since tests run in the project's directory. A {@code #}
   * before a placeholder escapes it.
   */
  private static String withoutPlaceholders(String text) {
    return PLACEHOLDER.matcher(text).replaceAll(found -> found.group(1).isEmpty() ? "." : "$2");
  }
}
