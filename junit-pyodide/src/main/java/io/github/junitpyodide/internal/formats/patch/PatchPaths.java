package io.github.junitpyodide.internal.formats.patch;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The file names in a patch's headers. */
final class PatchPaths {
  static final String NONE = "/dev/null";

  private static final Pattern ESCAPE = Pattern.compile("\\\\([0-3][0-7]{2}|.)");
  private static final Pattern TIME = Pattern.compile("\t| \\d{4}-\\d\\d-\\d\\d \\d\\d:");
  private static final Pattern EPOCH =
      Pattern.compile("\\s(1970-01-01|1969-12-31) \\d\\d:[03]0:00(\\.0+)?( |$)");

  private PatchPaths() {}

  /**
   * Returns the name after {@code ---} or {@code +++}. {@code diff -N} dates a missing file to
   * 1970.
   */
  static String ofHeader(String text) {
    Matcher time = TIME.matcher(text);
    return EPOCH.matcher(text).find()
        ? NONE
        : unquote(time.find() ? text.substring(0, time.start()) : text);
  }

  /**
   * Returns the name after {@code diff --git}, where it stands twice unless the file is renamed.
   */
  static String ofGitLine(String names) {
    return withoutSide(unquote(names.substring(names.length() / 2)));
  }

  /** Drops git's {@code a/} or {@code b/}. */
  static String withoutSide(String path) {
    return path.startsWith("a/") || path.startsWith("b/") ? path.substring(2) : path;
  }

  /** Undoes git's quoting, in which the bytes of UTF-8 are octal escapes. */
  static String unquote(String written) {
    String name = written.strip();
    if (name.length() < 2 || !name.startsWith("\"") || !name.endsWith("\"")) {
      return name.replace('\\', '/');
    }
    String inner = name.substring(1, name.length() - 1);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Matcher escape = ESCAPE.matcher(inner);
    int done = 0;
    while (escape.find()) {
      bytes.writeBytes(inner.substring(done, escape.start()).getBytes(UTF_8));
      String code = escape.group(1);
      int known = "tnr\\".indexOf(code);
      bytes.write(
          code.length() == 3
              ? Integer.parseInt(code, 8)
              : known < 0 ? code.charAt(0) : "\t\n\r/".charAt(known));
      done = escape.end();
    }
    bytes.writeBytes(inner.substring(done).getBytes(UTF_8));
    return bytes.toString(UTF_8);
  }

  /** Returns a path's directories and name. */
  static List<String> parts(String path) {
    return List.of(path.split("/", -1)).stream()
        .filter(part -> !part.isEmpty() && !part.equals("."))
        .toList();
  }

  static boolean isAbsolute(String path) {
    return path.startsWith("/") || path.startsWith(":/", 1);
  }
}
