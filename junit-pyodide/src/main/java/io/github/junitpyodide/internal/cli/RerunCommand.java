package io.github.junitpyodide.internal.cli;

import io.github.junitpyodide.internal.run.report.Rerun;
import io.github.junitpyodide.internal.run.suite.TestSelection;
import io.github.junitpyodide.internal.support.Urls;
import java.util.List;

/** The command that a report gives for running one of its tests again. */
final class RerunCommand {
  private RerunCommand() {}

  /**
   * Returns the command. It has no secret of a URL and no value of a variable, because a report is
   * sent to other people.
   *
   * @param arguments the command line, which starts with {@code test}
   */
  static String of(List<String> arguments) {
    StringBuilder command =
        new StringBuilder("junit-pyodide test -D" + TestSelection.KEY + "=" + Rerun.PLACEHOLDER);
    for (int at = 1; at < arguments.size(); at++) {
      String word = arguments.get(at);
      if (word.equals("-D") && at + 1 < arguments.size()) {
        word += arguments.get(++at);
      } else if (word.equals("--env") && at + 1 < arguments.size()) {
        word += "=" + arguments.get(++at);
      }
      if (word.startsWith("--env=")) {
        String name = word.split("=", 3)[1].replaceAll("\\W", "_");
        command.append(" --env ").append(name).append("=\"$").append(name).append('"');
      } else if (!word.matches(
          "(?s)-D(junit\\.pyodide\\.)?(suite\\.test|shard)=.*|--check-patches")) {
        command.append(' ').append(Rerun.quote(Urls.redact(word)));
      }
    }
    return command.toString();
  }
}
