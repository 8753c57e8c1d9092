package io.github.junitpyodide.internal.formats.project;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The variables that a project sets for its tests, evaluated in order as a shell would. */
public final class TestEnvironment {
  private static final int MAX_TOTAL_LENGTH = 4 << 20;

  private final Map<String, String> visible;
  private final Map<String, String> assigned = new LinkedHashMap<>();
  private final List<String> warnings = new ArrayList<>();
  private int totalLength;

  /**
   * Starts with no variables. Values may refer to the host's variables, which are not otherwise
   * passed on.
   */
  public TestEnvironment(Map<String, String> hostEnv) {
    visible = new HashMap<>(hostEnv);
  }

  /** Adds the assignments of {@code test-environment}. */
  public void add(Cibuildwheel.OptionValue part) {
    try {
      for (ShellWords.Word word : ShellWords.parse(part.text())) {
        if (word.isAssignment()) {
          assign(word, part);
        } else if (!word.source().equals("\n")) {
          throw new IllegalArgumentException("\"" + word.source() + "\" is not NAME=value");
        }
      }
    } catch (IllegalArgumentException e) {
      throw part.malformed(e);
    }
  }

  void assign(ShellWords.Word assignment, Cibuildwheel.OptionValue part) {
    String name = assignment.source().substring(0, assignment.source().indexOf('='));
    Optional<String> expanded = assignment.expand(visible);
    if (expanded.isEmpty()) {
      warnings.add(part + " computes " + name + " with a shell, so that variable is not set.");
      return;
    }
    String value = expanded.get().substring(name.length() + 1);
    totalLength += value.length();
    if (value.indexOf('\0') >= 0) {
      throw new IllegalArgumentException(name + " has a NUL character");
    }
    if (totalLength > MAX_TOTAL_LENGTH) {
      throw new IllegalArgumentException("the values are longer than the limit of 4 MiB");
    }
    visible.put(name, value);
    assigned.put(name, value);
  }

  /** Returns the variables that {@code $NAME} can refer to. */
  Map<String, String> visible() {
    return visible;
  }

  /** Returns the variables that the project has set. */
  public Map<String, String> variables() {
    return Collections.unmodifiableMap(assigned);
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }
}
