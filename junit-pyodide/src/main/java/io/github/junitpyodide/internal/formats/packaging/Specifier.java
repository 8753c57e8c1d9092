package io.github.junitpyodide.internal.formats.packaging;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * Conditions on a version, such as {@code >=1.2,!=1.5.*} (PEP 440). It judges a version that has
 * been chosen already, so pre-releases are not left out.
 */
public final class Specifier {
  /** The specifier that accepts every version. */
  public static final Specifier ANY = new Specifier("", List.of());

  /** The operators, each before any shorter one that it starts with. */
  static final List<String> OPERATORS = List.of("===", "~=", "==", "!=", "<=", ">=", "<", ">");

  private final String text;
  private final List<Predicate<String>> clauses;

  private Specifier(String text, List<Predicate<String>> clauses) {
    this.text = text;
    this.clauses = clauses;
  }

  /**
   * Reads clauses with commas between them. Throws {@link IllegalArgumentException} for an invalid
   * clause.
   */
  public static Specifier parse(String text) {
    List<Predicate<String>> clauses = new ArrayList<>();
    for (String clause : text.split(",", -1)) {
      if (!clause.isBlank()) {
        clauses.add(clause(clause.strip()));
      }
    }
    return new Specifier(text.strip(), clauses);
  }

  /**
   * Returns whether the version meets every clause. Only {@code ===} can match a text that is no
   * version.
   */
  public boolean contains(String version) {
    for (Predicate<String> clause : clauses) {
      if (!clause.test(version)) {
        return false;
      }
    }
    return true;
  }

  static Predicate<String> clause(String clause) {
    for (String operator : OPERATORS) {
      if (!clause.startsWith(operator)) {
        continue;
      }
      String operand = clause.substring(operator.length()).strip();
      if (operator.equals("===")) {
        if (operand.chars().anyMatch(c -> Character.isWhitespace(c) || c == ';' || c == ')')) {
          throw new IllegalArgumentException("\"" + operand + "\" is not one word");
        }
        return operand::equalsIgnoreCase;
      }
      Predicate<Version> test =
          operand.endsWith(".*")
              ? wildcard(operator, operand)
              : comparison(operator, Version.parse(operand));
      return version -> Version.tryParse(version).filter(test).isPresent();
    }
    throw new IllegalArgumentException(
        "\"" + clause + "\" must start with one of " + String.join(" ", OPERATORS));
  }

  private static Predicate<Version> wildcard(String operator, String operand) {
    String digits = operand.substring(0, operand.length() - 2);
    Version prefix = Version.parse(digits);
    boolean equal = operator.equals("==");
    if (!(equal || operator.equals("!="))
        || !prefix.equals(prefix.base())
        || !digits.equals(digits.strip())) {
      throw new IllegalArgumentException(
          ".* goes only with == or != and plain numbers, not in " + operator + operand);
    }
    return version -> version.sharesPrefix(prefix, prefix.releaseLength()) == equal;
  }

  private static Predicate<Version> comparison(String operator, Version bound) {
    if (operator.equals("==") || operator.equals("!=")) {
      boolean equal = operator.equals("==");
      return version ->
          (bound.hasLocal() ? version : version.withoutLocal()).equals(bound) == equal;
    }
    if (bound.hasLocal()) {
      throw new IllegalArgumentException(
          "a +local part goes only with == or !=, not with " + operator);
    }
    if (operator.equals("~=") && bound.releaseLength() < 2) {
      throw new IllegalArgumentException(
          "~= needs at least two numbers, as in ~=" + bound.base() + ".0");
    }
    return version -> satisfies(version.withoutLocal(), operator, bound);
  }

  private static boolean satisfies(Version version, String operator, Version bound) {
    int order = version.compareTo(bound);
    return switch (operator) {
      case "<=" -> order <= 0;
      case ">=" -> order >= 0;
      case "~=" -> order >= 0 && version.sharesPrefix(bound, bound.releaseLength() - 1);
      // <2 leaves out 2rc1, and >2 leaves out 2.post1.
      case "<" -> version.compareTo(bound.isPreRelease() ? bound : bound.firstDevRelease()) < 0;
      default -> order > 0 && !(version.isPostRelease() && version.withoutPost().equals(bound));
    };
  }

  @Override
  public String toString() {
    return text;
  }
}
