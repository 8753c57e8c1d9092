package io.github.junitpyodide.internal.interpreter.source;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntSupplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Python source that is sent to the guest, together with the place where the user wrote it. */
public final class PythonSource {
  private static final Pattern NOT_PLAIN = Pattern.compile("[^\\w.]");

  private final String guestFile;
  private final String written;
  private final String text;
  private final Class<?> type;
  private final String method;
  private final IntSupplier nearLine;
  private final @Nullable String hostFile;

  private PythonSource(
      String guestFile,
      String written,
      Class<?> type,
      String method,
      IntSupplier nearLine,
      @Nullable String hostFile) {
    this.guestFile = guestFile;
    this.written = written;
    this.text = hostFile == null ? unindent(written.replace("\r\n", "\n")) : written;
    this.type = type;
    this.method = method;
    this.nearLine = nearLine;
    this.hostFile = hostFile;
  }

  /**
   * Creates the source of a method's body.
   *
   * @param hostFile the file from which the text was read, or null if the text is in an annotation
   */
  public static PythonSource ofBody(Method method, String text, @Nullable String hostFile) {
    Class<?> type = method.getDeclaringClass();
    String name = NOT_PLAIN.matcher(type.getName() + "." + method.getName()).replaceAll("_");
    String signature =
        type.getName() + method.getName() + Arrays.toString(method.getParameterTypes());
    String guestFile =
        "/junit-pyodide/bodies/" + name + "-" + Integer.toHexString(signature.hashCode()) + ".py";
    return new PythonSource(
        guestFile, text, type, method.getName(), () -> ClassFile.firstLine(method), hostFile);
  }

  /**
   * Creates the source for a call of {@code run} or {@code eval} that the given frame has made.
   *
   * @param number tells it from the other snippets of the run, and appears in tracebacks
   */
  public static PythonSource ofSnippet(long number, String text, StackWalker.StackFrame caller) {
    return new PythonSource(
        "<snippet " + number + ">",
        text,
        caller.getDeclaringClass(),
        caller.getMethodName(),
        caller::getLineNumber,
        null);
  }

  /** Returns the file name under which the guest compiles this source. */
  public String guestFile() {
    return guestFile;
  }

  /** Returns the Python code. */
  public String text() {
    return text;
  }

  /**
   * Returns whether the code was written in a Java string, where Java interprets backslashes before
   * Python sees them.
   */
  public boolean isJavaString() {
    return hostFile == null;
  }

  /**
   * Returns the line with the given number, counted from 1, or the empty string if the text is
   * shorter.
   */
  public String line(int number) {
    return text.lines().skip(Math.max(0, number - 1)).findFirst().orElse("");
  }

  /** Returns a stack frame that points to a line of this source in the user's own file. */
  public StackTraceElement frame(int line, String function) {
    String name =
        function.equals("<module>")
            ? method
            : method + "$" + function.replace(".<locals>", "").replace('.', '$');
    if (hostFile != null) {
      return new StackTraceElement(type.getName(), name, hostFile, line);
    }
    int near = nearLine.getAsInt();
    // Several literals may have the same text. An annotation's literal is the last one before its
    // method, and a call's literal is the first one from the call on.
    boolean after = guestFile.startsWith("<");
    return JavaFiles.literalsOf(type).stream()
        .filter(literal -> literal.value().equals(written))
        .map(StringLiteral::lines)
        .min(
            Comparator.comparing(
                    (List<Integer> lines) -> after ? lines.get(0) < near : lines.get(0) > near)
                .thenComparing(lines -> Math.abs(lines.get(0) - near)))
        .map(lines -> lines.get(Math.max(0, Math.min(line, lines.size()) - 1)))
        .map(
            javaLine ->
                new StackTraceElement(
                    type.getName(), name, ClassFile.of(type).sourceFile(), javaLine))
        .orElseGet(
            () -> new StackTraceElement(type.getName(), name, "<Python of " + method + ">", line));
  }

  /** Removes the indentation that a text block keeps when its closing quotes stand further left. */
  private static String unindent(String text) {
    if (!text.startsWith(" ")
        && !text.startsWith("\t")
        && !text.startsWith("\n")
        && !text.startsWith("#")) {
      return text;
    }
    String first =
        text.lines()
            .filter(line -> !line.isBlank() && !line.strip().startsWith("#"))
            .findFirst()
            .orElse("");
    String indent = first.substring(0, first.length() - first.stripLeading().length());
    return Arrays.stream(text.split("\n", -1))
        .map(line -> line.startsWith(indent) ? line.substring(indent.length()) : line)
        .collect(Collectors.joining("\n"));
  }
}
