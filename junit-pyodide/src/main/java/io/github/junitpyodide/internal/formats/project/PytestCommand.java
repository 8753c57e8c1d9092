package io.github.junitpyodide.internal.formats.project;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A {@code test-command}, read as a call of pytest.
 *
 * @param arguments the arguments of the command's first call of pytest, if there is one
 * @param obstacle why running pytest with those arguments differs from running the command; null if
 *     it does not
 * @param ignored options of Python or of a wrapper that have no effect in the guest
 */
public record PytestCommand(
    List<String> arguments, @Nullable String obstacle, List<String> ignored) {
  private static final Set<String> SEPARATORS = Set.of("&&", ";", "\n");
  private static final Pattern PYTHON = Pattern.compile("(.*/)?python[\\d.]*(\\.exe)?");
  private static final Pattern PYTEST = Pattern.compile("(.*/)?py\\.?test(\\.exe)?");

  /** Commands that neither test anything nor change what is tested. */
  private static final Pattern WITHOUT_EFFECT =
      Pattern.compile(
          "cd \\./?|(echo|ls|pwd|which|true|set [-+][euxo]+|(python3? -m )?pip (list|freeze|show))( .*)?|python3? (-VV?|--version)",
          Pattern.DOTALL);

  /** Reads a command line. The variables that it sets for pytest are added to the environment. */
  public static PytestCommand parse(
      Cibuildwheel.OptionValue command, TestEnvironment env, Path project) {
    try {
      return new CommandReader(command, env, project).read();
    } catch (IllegalArgumentException e) {
      throw command.malformed(e);
    }
  }

  /** Returns the arguments as they would be typed. */
  public String quotedArguments() {
    return arguments.stream().map(ShellWords::quote).collect(Collectors.joining(" "));
  }

  private static final class CommandReader {
    private final Cibuildwheel.OptionValue part;
    private final TestEnvironment env;
    private final Path project;
    private final List<String> ignored = new ArrayList<>();
    private @Nullable List<String> arguments;
    private @Nullable String obstacle;

    CommandReader(Cibuildwheel.OptionValue part, TestEnvironment env, Path project) {
      this.part = part;
      this.env = env;
      this.project = project;
    }

    PytestCommand read() {
      List<ShellWords.Word> words = new ArrayList<>();
      for (ShellWords.Word word : ShellWords.parse(part.text())) {
        if (!word.isOperator()) {
          words.add(word);
          continue;
        }
        if (!SEPARATORS.contains(word.source())) {
          noteObstacle("needs a shell for \"" + word.source() + "\"");
        }
        command(words);
        words.clear();
      }
      command(words);
      return arguments == null
          ? new PytestCommand(List.of(), "is not a call of pytest", List.of())
          : new PytestCommand(arguments, obstacle, List.copyOf(ignored));
    }

    private void command(List<ShellWords.Word> words) {
      int start = 0;
      while (start < words.size()
          && (words.get(start).isAssignment() || words.get(start).source().matches("env|export"))) {
        start++;
      }
      List<String> values = expand(words.subList(start, words.size()));
      Optional<List<String>> call = pytestArguments(values);
      if (arguments == null && (call.isPresent() || values.isEmpty())) {
        words.subList(0, start).stream()
            .filter(ShellWords.Word::isAssignment)
            .forEach(word -> env.assign(word, part));
      }
      String text = String.join(" ", values);
      if (call.isPresent() && arguments != null) {
        noteObstacle("calls pytest more than once");
      } else if (call.isPresent()) {
        arguments = call.get();
      } else if (!values.isEmpty() && !WITHOUT_EFFECT.matcher(text).matches()) {
        noteObstacle("also runs \"" + text + "\"");
      }
    }

    private List<String> expand(List<ShellWords.Word> words) {
      List<String> values = new ArrayList<>();
      for (ShellWords.Word word : words) {
        Optional<String> value = word.expand(env.visible());
        if (value.isEmpty()) {
          noteObstacle("needs a shell for " + word.source());
        } else if (word.isBare()) {
          ShellWords.split(value.get().replaceAll("[\"'\\\\]", "\\\\$0"))
              .forEach(field -> values.addAll(matchingPaths(field)));
        } else {
          values.add(value.get());
        }
      }
      return values;
    }

    /** Returns what a glob matches in the project, or else the word itself. */
    private List<String> matchingPaths(String word) {
      if (!word.matches("[^-/].*") || !word.matches(".*[*?\\[].*")) {
        return List.of(word);
      }
      List<String> paths = List.of("");
      for (String pattern : word.split("/+", -1)) {
        paths = paths.stream().flatMap(parent -> matchingChildren(parent, pattern)).toList();
      }
      return paths.isEmpty()
          ? List.of(word)
          : paths.stream().map(path -> path.substring(1)).toList();
    }

    private Stream<String> matchingChildren(String parent, String pattern) {
      String[] names = new File(project + parent).list();
      if (names == null) {
        return Stream.empty();
      }
      return pattern.matches("\\.{0,2}")
          ? Stream.of(parent + "/" + pattern)
          : Stream.of(names)
              .filter(name -> pattern.startsWith(".") || !name.startsWith("."))
              .filter(name -> BuildSelector.globMatches(pattern, name))
              .sorted()
              .map(name -> parent + "/" + name);
    }

    private Optional<List<String>> pytestArguments(List<String> words) {
      List<String> found = new ArrayList<>();
      List<String> skipped = new ArrayList<>();
      Deque<String> rest = new ArrayDeque<>(words);
      while (!rest.isEmpty()) {
        String program = rest.remove();
        if (PYTEST.matcher(program).matches()) {
          rest.forEach(word -> found.add(word.replaceFirst("^\\./(?=\\w)", "")));
          ignored.addAll(skipped);
          return Optional.of(List.copyOf(found));
        }
        boolean isWrapper = program.matches("coverage|uv") && "run".equals(rest.poll());
        if (isWrapper) {
          skipped.add(program + " run");
        } else if (!PYTHON.matcher(program).matches()) {
          break;
        }
        if (!skipToModule(rest, found, skipped) && !program.equals("uv")) {
          break;
        }
      }
      return Optional.empty();
    }

    /** Removes the options up to {@code -m}, and returns whether a module follows. */
    private static boolean skipToModule(
        Deque<String> rest, List<String> pytestOptions, List<String> skipped) {
      while (!rest.isEmpty() && rest.element().startsWith("-") && !rest.element().equals("-c")) {
        String option = rest.remove();
        if (option.matches("-[WX]") && !rest.isEmpty()) {
          option += rest.remove();
        }
        if (option.startsWith("-W")) {
          pytestOptions.add(option);
        } else if (option.matches("-[bBdEIOPqsSuv]*m.*")) {
          int module = option.indexOf('m') + 1;
          if (module > 2) {
            skipped.add(option.substring(0, module - 1));
          }
          if (module < option.length()) {
            rest.push(option.substring(module));
          }
          return true;
        } else {
          skipped.add(option);
        }
      }
      return false;
    }

    private void noteObstacle(String reason) {
      if (obstacle == null) {
        obstacle = reason;
      }
    }
  }
}
