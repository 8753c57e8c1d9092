package io.github.junitpyodide.internal.interpreter.failure;

import io.github.junitpyodide.internal.interpreter.protocol.CodeLocation;
import io.github.junitpyodide.internal.interpreter.source.PythonSource;
import io.github.junitpyodide.internal.support.Excerpts;
import io.github.junitpyodide.internal.support.SlashPaths;
import java.util.List;

/**
 * A frame of Python's stack.
 *
 * @param text its line of source, if that is known
 * @param fromJava whether the frame belongs to a body or snippet that Java sent
 * @param path the file as a traceback names it
 * @param shortPath the file, relative to the working directory or to its entry of {@code sys.path}
 */
public record PythonFrame(
    StackTraceElement element,
    String path,
    String function,
    String text,
    boolean fromJava,
    String shortPath) {

  static List<PythonFrame> of(List<CodeLocation> frames, FailureContext context) {
    return frames.stream().map(frame -> of(frame, context)).toList();
  }

  static PythonFrame of(CodeLocation frame, FailureContext context) {
    String file = frame.file();
    int line = frame.line();
    String function = frame.function() != null ? frame.function() : "<module>";
    PythonSource source = context.sources().apply(file);
    if (source != null) {
      StackTraceElement element = source.frame(line, function);
      return new PythonFrame(
          element,
          String.valueOf(element.getFileName()),
          function,
          Excerpts.cut(source.line(line).strip(), 400),
          true,
          String.valueOf(element.getFileName()));
    }
    String name = SlashPaths.name(file);
    String module = frame.module() != null ? frame.module() : name.replaceFirst("\\.py$", "");
    String directory = context.copies().workingDirectory() + "/";
    String shortPath =
        file.startsWith(directory)
            ? file.substring(directory.length())
            : file.replaceFirst("^/lib/python[^/]*/(site-packages/)?", "");
    return new PythonFrame(
        new StackTraceElement(module, function, name, line),
        file,
        function,
        frame.text(),
        false,
        shortPath);
  }

  /** Returns one line for a message, with the file, the line number and the source. */
  String summary() {
    return shortPath + ":" + element.getLineNumber() + (text.isEmpty() ? "" : ": " + text);
  }

  /** Returns frames as Python prints them. They are given innermost first. */
  static String traceback(List<PythonFrame> frames) {
    StringBuilder text =
        new StringBuilder(frames.isEmpty() ? "" : "Traceback (most recent call last):\n");
    for (int index = frames.size() - 1; index >= 0; index--) {
      text.append(frames.get(index).inTraceback());
    }
    return text.toString();
  }

  private String inTraceback() {
    return "  File \"%s\", line %d, in %s\n".formatted(path, element.getLineNumber(), function)
        + (text.isEmpty() ? "" : "    " + text + "\n");
  }
}
