package io.github.junitpyodide.internal.formats.packaging;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** A condition on the environment, such as {@code sys_platform == "win32"} (PEP 508). */
public final class Marker {
  /** The marker that holds in every environment. */
  public static final Marker ALWAYS = new Marker(values -> true);

  private static final int MAX_DEPTH = 64;
  private static final Set<String> VERSION_VARIABLES =
      Set.of("python_version", "python_full_version", "implementation_version", "platform_release");
  private static final Set<String> TEXT_VARIABLES =
      Set.of(
          "os_name",
          "sys_platform",
          "platform_machine",
          "platform_python_implementation",
          "platform_system",
          "platform_version",
          "implementation_name",
          "extra");
  private static final Set<String> SET_VARIABLES = Set.of("extras", "dependency_groups");
  private static final Set<String> DOTTED_VARIABLES =
      Set.of(
          "os.name",
          "sys.platform",
          "platform.version",
          "platform.machine",
          "platform.python_implementation");

  private final Predicate<Map<String, String>> condition;

  private Marker(Predicate<Map<String, String>> condition) {
    this.condition = condition;
  }

  /** Reads a marker. Throws {@link IllegalArgumentException} if the text is not a marker. */
  public static Marker parse(String text) {
    return parse(new Parser(text, false), text);
  }

  /**
   * Reads a marker that may also ask about {@code extras} and {@code dependency_groups} (PEP 751).
   */
  public static Marker parseInLockfile(String text) {
    return parse(new Parser(text, true), text);
  }

  private static Marker parse(Parser parser, String text) {
    Predicate<Map<String, String>> condition = parser.anyOf(0);
    if (parser.skipSpace() < text.length()) {
      throw parser.expected("\"and\", \"or\" or the end");
    }
    return new Marker(condition);
  }

  /**
   * Returns whether the marker holds in the guest when the given extra is asked for. The extra ""
   * stands for none.
   */
  public boolean holds(Target target, String extra) {
    Map<String, String> values = target.markerValues();
    values.put("extra", ProjectNames.canonical(extra));
    return condition.test(values);
  }

  /**
   * Returns whether the marker holds in the guest, with the given canonical names of extras and
   * groups.
   */
  public boolean holds(Target target, Set<String> extras, Set<String> groups) {
    Map<String, String> values = target.markerValues();
    values.put("extra", "");
    values.put("extras", String.join(" ", extras));
    values.put("dependency_groups", String.join(" ", groups));
    return condition.test(values);
  }

  private static boolean compare(String variable, String left, String operator, String right) {
    if (VERSION_VARIABLES.contains(variable) && !operator.endsWith("in")) {
      Optional<Predicate<String>> clause = versionClause(operator + right);
      if (clause.isPresent()) {
        return clause.get().test(left);
      }
    }
    // Texts have no order, so only the equality in <= and >= can hold.
    return switch (operator) {
      case "in" -> right.contains(left);
      case "not in" -> !right.contains(left);
      case "!=" -> !left.equals(right);
      case "<", ">" -> false;
      default -> left.equals(right);
    };
  }

  private static Optional<Predicate<String>> versionClause(String text) {
    try {
      return Optional.of(Specifier.clause(text.strip()));
    } catch (IllegalArgumentException notAVersion) {
      return Optional.empty();
    }
  }

  private record Operand(String text, boolean variable) {
    String value(Map<String, String> values, boolean isExtra) {
      String value = variable ? requireNonNull(values.get(text)) : text;
      return isExtra ? ProjectNames.canonical(value) : value;
    }
  }

  private static final class Parser {
    private final String text;
    private final boolean inLockfile;
    private int position;

    Parser(String text, boolean inLockfile) {
      this.text = text;
      this.inLockfile = inLockfile;
    }

    Predicate<Map<String, String>> anyOf(int depth) {
      List<List<Predicate<Map<String, String>>>> alternatives = new ArrayList<>();
      do {
        List<Predicate<Map<String, String>>> all = new ArrayList<>();
        do {
          all.add(atom(depth));
        } while (keyword("and"));
        alternatives.add(all);
      } while (keyword("or"));
      return values ->
          alternatives.stream().anyMatch(all -> all.stream().allMatch(part -> part.test(values)));
    }

    private Predicate<Map<String, String>> atom(int depth) {
      if (symbol("(")) {
        if (depth == MAX_DEPTH) {
          throw expected("at most " + MAX_DEPTH + " nested brackets");
        }
        Predicate<Map<String, String>> inner = anyOf(depth + 1);
        if (!symbol(")")) {
          throw expected("\")\"");
        }
        return inner;
      }
      Operand left = operand();
      String operator = operator();
      String set = nextWord();
      if (inLockfile && !left.variable && operator.endsWith("in") && SET_VARIABLES.contains(set)) {
        position += set.length();
        String name = ProjectNames.canonical(left.text);
        return values ->
            List.of(values.getOrDefault(set, "").split(" ", -1)).contains(name)
                == operator.equals("in");
      }
      Operand right = operand();
      String variable = left.variable ? left.text : right.variable ? right.text : "";
      boolean isExtra = variable.equals("extra");
      return values ->
          compare(variable, left.value(values, isExtra), operator, right.value(values, isExtra));
    }

    private Operand operand() {
      if (symbol("\"") || symbol("'")) {
        int end = text.indexOf(text.charAt(position - 1), position);
        if (end < 0) {
          throw expected("a closing quote");
        }
        String literal = text.substring(position, end);
        position = end + 1;
        return new Operand(literal, false);
      }
      String word = nextWord();
      String name = DOTTED_VARIABLES.contains(word) ? word.replace('.', '_') : word;
      name = name.equals("python_implementation") ? "platform_python_implementation" : name;
      if (!VERSION_VARIABLES.contains(name) && !TEXT_VARIABLES.contains(name)) {
        throw expected("a quoted text or a variable such as sys_platform");
      }
      position += word.length();
      return new Operand(name, true);
    }

    private String operator() {
      for (String operator : Specifier.OPERATORS) {
        if (symbol(operator)) {
          return operator;
        }
      }
      boolean negated = keyword("not");
      if (!keyword("in")) {
        throw expected("an operator such as ==");
      }
      return negated ? "not in" : "in";
    }

    private boolean symbol(String symbol) {
      boolean found = text.startsWith(symbol, skipSpace());
      position += found ? symbol.length() : 0;
      return found;
    }

    private boolean keyword(String keyword) {
      return nextWord().equals(keyword) && symbol(keyword);
    }

    private String nextWord() {
      int end = skipSpace();
      while (end < text.length()
          && (Character.isLetterOrDigit(text.charAt(end)) || "_.".indexOf(text.charAt(end)) >= 0)) {
        end++;
      }
      return text.substring(position, end);
    }

    int skipSpace() {
      while (position < text.length() && " \t".indexOf(text.charAt(position)) >= 0) {
        position++;
      }
      return position;
    }

    IllegalArgumentException expected(String what) {
      return new IllegalArgumentException(
          "the marker needs " + what + " after \"" + text.substring(0, position).strip() + "\"");
    }
  }
}
