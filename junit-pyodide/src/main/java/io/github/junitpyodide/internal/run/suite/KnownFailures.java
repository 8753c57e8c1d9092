package io.github.junitpyodide.internal.run.suite;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.interpreter.failure.Failure;
import io.github.junitpyodide.internal.interpreter.failure.FailureKind;
import io.github.junitpyodide.internal.plan.spec.Configuration;
import io.github.junitpyodide.internal.run.report.Outcome;
import io.github.junitpyodide.internal.support.TextFiles;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The tests that a text file says to skip or to expect to fail. */
final class KnownFailures {
  static final int LARGEST_FILE = 4 << 20;

  private static final Pattern HEAD =
      Pattern.compile("(skip|xfail)(?:\\s*+\\(([^()]*+)\\))?\\s", Pattern.CASE_INSENSITIVE);
  private static final Pattern REASON = Pattern.compile("\\s#");

  /** A comma before an operator joins the parts of one range. */
  private static final Pattern SELECTOR =
      Pattern.compile(
          "[<>=!~]++\\s*+[^\\s,]++(?:\\s*+,\\s*+[<>=!~]++\\s*+[^\\s,]++){0,9}|[^\\s,]++");

  private final List<Rule> rules;

  /** One line of the file. {@code pieces} are the parts of its pattern between the stars. */
  record Rule(boolean skips, List<String> pieces, String reason, String place) {
    /**
     * Returns whether the pattern matches a test. A pattern also covers what is inside the
     * directory, file, class or function that it names.
     */
    boolean covers(String id) {
      if (!id.startsWith(pieces.get(0))) {
        return false;
      }
      int at = pieces.get(0).length();
      if (pieces.size() == 1) {
        return endsAName(id, at);
      }
      for (String piece : pieces.subList(1, pieces.size() - 1)) {
        at = id.indexOf(piece, at);
        if (at < 0) {
          return false;
        }
        at += piece.length();
      }
      String last = pieces.get(pieces.size() - 1);
      for (at = id.indexOf(last, at); at >= 0; at = id.indexOf(last, at + 1)) {
        if (endsAName(id, at + last.length())) {
          return true;
        }
      }
      return false;
    }

    private static boolean endsAName(String id, int at) {
      int parameters = id.indexOf('[', Math.max(0, id.indexOf("::")));
      return at == id.length()
          || ((parameters < 0 || at <= parameters) && "/:[.".indexOf(id.charAt(at)) >= 0);
    }

    /**
     * Returns the result of a test that this rule expects to fail: a pass becomes a failure, and a
     * failure becomes an expected one.
     */
    TestResult judge(TestResult result) {
      Failure failure = result.failure().orElse(null);
      if (failure == null) {
        return result.with(
            Outcome.FAILED,
            Failure.of(
                FailureKind.ASSERTION,
                "The test passed, but "
                    + place
                    + " expects it to fail ("
                    + reason
                    + "). Remove or narrow that line."));
      }
      return failure.isSkip() || failure.kind() == FailureKind.SETUP
          ? result
          : result.with(
              Outcome.XFAILED,
              Failure.of(FailureKind.SKIP, "Expected failure: " + reason, failure));
    }
  }

  KnownFailures(List<Rule> rules) {
    this.rules = rules;
  }

  /** Applies the rule for a result's test to the result, if there is such a rule. */
  TestResult judge(TestResult result) {
    return find(result.id()).map(rule -> rule.judge(result)).orElse(result);
  }

  /** Returns the rule for a test. A rule that skips wins over a rule that expects a failure. */
  Optional<Rule> find(String id) {
    return rules.stream().filter(rule -> rule.covers(id)).max(Comparator.comparing(Rule::skips));
  }

  /** Reads the rules that apply to an engine and a release. */
  static List<Rule> read(
      String name, InputStream file, Engine engine, Predicate<String> namesRelease)
      throws IOException {
    byte[] bytes = file.readNBytes(LARGEST_FILE + 1);
    if (bytes.length > LARGEST_FILE) {
      throw new PyodideSetupException(
          name + " is larger than 4 MB. Cover many tests with one pattern.");
    }
    List<Rule> rules = new ArrayList<>();
    List<String> lines = TextFiles.decode(bytes).lines().toList();
    for (int number = 1; number <= lines.size(); number++) {
      String line = lines.get(number - 1).replace('\u00a0', ' ').strip();
      String place = name + ":" + number;
      try {
        if (!line.isEmpty() && !line.startsWith("#")) {
          parse(line, place, engine, namesRelease).ifPresent(rules::add);
        }
      } catch (PyodideSetupException e) {
        throw new PyodideSetupException(place + ": " + e.getMessage(), e);
      }
    }
    return rules;
  }

  private static Optional<Rule> parse(
      String line, String place, Engine engine, Predicate<String> namesRelease) {
    Matcher head = HEAD.matcher(line);
    Matcher reason = REASON.matcher(line);
    if (!head.lookingAt()) {
      throw refusal("does not start with skip or xfail");
    } else if (!reason.find(head.end() - 1) || line.substring(reason.end()).isBlank()) {
      throw refusal("has no reason");
    }
    String pattern = line.substring(head.end() - 1, reason.start()).strip().replaceFirst("/$", "");
    if (pattern.isEmpty()) {
      throw refusal("names no test");
    }
    List<Boolean> engines = new ArrayList<>();
    List<Boolean> releases = new ArrayList<>();
    for (Matcher each = SELECTOR.matcher(Objects.requireNonNullElse(head.group(2), ""));
        each.find(); ) {
      Optional<Engine> named =
          Configuration.engine(each.group()).filter(found -> found != Engine.AUTO);
      if (named.isPresent()) {
        engines.add(named.get() == engine);
      } else {
        releases.add(namesRelease.test(each.group()));
      }
    }
    return Optional.of(
            new Rule(
                head.group(1).equalsIgnoreCase("skip"),
                List.of(pattern.split("\\*", -1)),
                line.substring(reason.end()).strip(),
                place))
        .filter(
            unused ->
                Stream.of(engines, releases).allMatch(any -> any.isEmpty() || any.contains(true)));
  }

  private static PyodideSetupException refusal(String fault) {
    return new PyodideSetupException(
        "The line "
            + fault
            + ". Write one such as: xfail(0.27 0.29) tests/test_a.py::test_b  # needs threads");
  }
}
