package io.github.junitpyodide.internal.interpreter.tree;

import io.github.junitpyodide.internal.formats.project.PytestConfiguration;
import io.github.junitpyodide.internal.interpreter.protocol.TreeEntry;
import io.github.junitpyodide.internal.support.SlashPaths;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A runner's arguments, with the host's paths turned into the guest's.
 *
 * @param mounts the files and directories outside the tree that the guest must mount for these
 *     arguments
 */
public record ArgumentPaths(List<String> arguments, List<TreeEntry> mounts) {
  /** The options whose value is never a path on the host, even if it looks like one. */
  private static final Set<String> WITHOUT_PATH =
      Set.of("-k", "-m", "-p", "-W", "--basetemp", "--junit-prefix", "--junitprefix");

  private static final Set<String> WITH_OUTPUT =
      Set.of(
          "--junitxml",
          "--junit-xml",
          "--log-file",
          "--html",
          "--report-log",
          "--cov-report",
          "--json-report-file",
          "--benchmark-json",
          "--benchmark-storage",
          "--alluredir",
          "--debug");

  /** The files that pytest reads from the directories above a test, without being told to. */
  private static final List<String> ABOVE_A_TEST =
      Stream.concat(Stream.of("conftest.py", "__init__.py"), PytestConfiguration.FILES.stream())
          .toList();

  private static final Set<String> TEST_DIRECTORIES = Set.of("tests", "test", "testing");

  private static final Pattern OPTION = Pattern.compile("(--[^=]+)=|(-[co])=?(?=.)");

  /**
   * Translates the arguments. Also allows the guest to read the files that they name, and to write
   * the outputs that they name.
   */
  public static ArgumentPaths of(HostTree tree, List<String> words) {
    ArgumentPaths paths = new ArgumentPaths(new ArrayList<>(), new ArrayList<>());
    String previous = "";
    for (String word : words) {
      Matcher joined = OPTION.matcher(word);
      if (joined.lookingAt()) {
        String option = joined.group(1) != null ? joined.group(1) : joined.group(2);
        paths.arguments.add(
            joined.group() + paths.value(tree, option, word.substring(joined.end())));
      } else {
        paths.arguments.add(word.startsWith("-") ? word : paths.value(tree, previous, word));
      }
      previous = word;
    }
    return paths;
  }

  private String value(HostTree tree, String option, String value) {
    if (WITHOUT_PATH.contains(option)) {
      return value;
    }
    int start = 0;
    if (option.equals("-o") || option.equals("--override-ini")) {
      start = value.indexOf('=') + 1;
    } else if (option.equals("--cov-report")) {
      start = value.startsWith("term") ? 0 : value.indexOf(':') + 1;
      if (start == 0) {
        return value;
      }
    }
    String before = value.substring(0, start);
    int end = value.indexOf("::", start) < 0 ? value.length() : value.indexOf("::", start);
    boolean isOutput = WITH_OUTPUT.contains(option) || before.equals("log_file=");
    try {
      if (option.equals("--html")) {
        tree.allowOutput(
            locate(tree.root(), tree.root().resolve(value).resolveSibling("assets").normalize()));
      }
      return before + path(tree, value.substring(start, end), isOutput) + value.substring(end);
    } catch (InvalidPathException | IOException e) {
      // The host has no such file, so the runner gets the word as it is.
      return value;
    }
  }

  private String path(HostTree tree, String text, boolean isOutput) throws IOException {
    // A shell does not expand the tilde in --junitxml=~/out.xml, and pytest would expand it to the
    // guest's home directory.
    String expanded =
        text.startsWith("~/") ? System.getProperty("user.home") + text.substring(1) : text;
    Path path = tree.root().resolve(expanded).normalize();
    if (text.isEmpty() || (!isOutput && !Files.exists(path))) {
      return text;
    }
    Path located = locate(tree.root(), path);
    String inGuest = tree.guestPath(located);
    if (isOutput) {
      // The guest has its own /dev/stdout and /dev/null.
      if (text.startsWith("/dev/") && !Files.isRegularFile(path) && Files.exists(path)) {
        return text;
      }
      tree.allowOutput(located);
    } else if (!located.startsWith(tree.root())) {
      showWithSurroundings(tree, located);
    }
    String slashed = text.replace(File.separatorChar, '/');
    String base = slashed.startsWith("/") ? "" : tree.guestPath(tree.root()) + "/";
    return SlashPaths.normal(base + slashed).equals(inGuest) ? slashed : inGuest;
  }

  /**
   * Resolves the symbolic links of a path that lie outside the tree. Links inside the tree are
   * kept, because the guest has them too.
   */
  private static Path locate(Path root, Path path) throws IOException {
    Path located = path.getRoot();
    for (Path name : path) {
      located = located == null ? name : located.resolve(name);
      if (!located.startsWith(root) && Files.exists(located)) {
        located = located.toRealPath();
      }
    }
    return located == null ? path : located;
  }

  /**
   * Shows a path outside the tree to the guest, with the files that its tests are likely to need.
   * Those are the whole enclosing test directory, for shared helpers and data, and pytest's files
   * in the directories above.
   */
  private void showWithSurroundings(HostTree tree, Path path) {
    Path unit = path;
    while (unit != null
        && !tree.root().startsWith(unit)
        && !TEST_DIRECTORIES.contains(String.valueOf(unit.getFileName()))) {
      unit = unit.getParent();
    }
    tree.show(unit == null || tree.root().startsWith(unit) ? path : unit).ifPresent(mounts::add);
    for (Path above = path.getParent(); above != null; above = above.getParent()) {
      for (String name : ABOVE_A_TEST) {
        tree.show(above.resolve(name)).ifPresent(mounts::add);
      }
      if (tree.root().startsWith(above)) {
        return;
      }
    }
  }
}
