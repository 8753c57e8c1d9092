package io.github.junitpyodide.internal.interpreter.failure;

import io.github.junitpyodide.PyodideCrashException;
import io.github.junitpyodide.PyodideLimitException;
import io.github.junitpyodide.internal.support.Fields;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The failures of a guest that died or was stopped. */
public final class Crashes {
  private static final Pattern DUMPED_FRAME = Pattern.compile("File \"(.*)\", line (\\d+) in (.*)");
  private static final Pattern MACHINERY =
      Pattern.compile(
          "^<frozen (importlib|zipimport)|/(junit_pyodide|_pyodide|_pytest|pluggy|asyncio|unittest)/|\\.zip/pyodide/");
  private static final Pattern OVERFLOW =
      Pattern.compile(
          "Maximum call stack|call stack exhausted|too much recursion|StackOverflowError");
  private static final Pattern NO_MEMORY = Pattern.compile("Buffer too large|(?i:out ?of ?memory)");

  /** In a browser, a frame names its module by a URL, which holds the server's token. */
  private static final String SERVER = "https?://\\S*/";

  private static final int MOST_WASM_FRAMES = 10;
  private static final String RESTART = "The next test gets a new interpreter.";

  private Crashes() {}

  /** The exception for what {@code crashes.js} reported. */
  public static PyodideCrashException crash(Fields report, FailureContext circumstances) {
    Integer status = report.has("status") ? (int) report.number("status") : null;
    String error = FailureMessage.cut(report.text("error"), 2000);
    String kind =
        OVERFLOW.matcher(error).find()
            ? "stack overflow"
            : NO_MEMORY.matcher(error).find() ? "out of memory" : null;
    List<PythonFrame> frames =
        PythonFrame.of(dumpedFrames(report.text("pythonStack")), circumstances);
    FailureMessage text =
        new FailureMessage(
            status != null
                ? "Pyodide exited with status " + status
                : "Pyodide crashed: " + (kind != null ? kind + " (" + error + ")" : error));
    text.place(frames);
    if (status == null && kind == null) {
      text.lines(Hints.unresolved(circumstances));
    }
    text.line(RESTART)
        .circumstances(circumstances)
        .section("wasm frames", status == null ? wasmFrames(report.text("jsStack")) : "");
    return StackTraces.set(new PyodideCrashException(text.toString(), status), frames, true);
  }

  /**
   * The exception for a limit.
   *
   * @param where the frames that were running, if the guest could tell
   * @param killedAfter the grace period, if the guest had to be killed
   */
  public static PyodideLimitException limit(
      String limit,
      List<Fields> where,
      @Nullable String killedAfter,
      FailureContext circumstances) {
    List<PythonFrame> frames = PythonFrame.of(where, circumstances);
    FailureMessage text = new FailureMessage("Python was stopped: " + limit).place(frames);
    if (killedAfter != null) {
      text.line(
          (frames.isEmpty()
                  ? "It did not answer the interrupt, as in a loop in C,"
                  : "It went on after the interrupt,")
              + " and was killed after "
              + killedAfter
              + ". "
              + RESTART);
    }
    return StackTraces.set(
        new PyodideLimitException(text.circumstances(circumstances).toString()), frames, true);
  }

  /** Says which symbols a library lacks. */
  public static String unresolved(String library, List<String> symbols) {
    return Hints.unresolved(library, symbols);
  }

  private static List<Fields> dumpedFrames(String dump) {
    return DUMPED_FRAME
        .matcher(dump)
        .results()
        .filter(frame -> !MACHINERY.matcher(frame.group(1)).find())
        .map(
            frame ->
                Fields.of(
                    Map.of(
                        "file",
                        frame.group(1),
                        "line",
                        Long.parseLong(frame.group(2)),
                        "function",
                        frame.group(3))))
        .toList();
  }

  private static String wasmFrames(String stack) {
    List<String> frames =
        stack
            .lines()
            .map(String::strip)
            .filter(line -> line.contains("wasm") && line.matches("at .*|.*@.*"))
            .toList();
    List<String> shown = new ArrayList<>();
    for (int start = 0; start < frames.size() && shown.size() < MOST_WASM_FRAMES; ) {
      int end = start + 1;
      while (end < frames.size() && frames.get(end).equals(frames.get(start))) {
        end++;
      }
      shown.add(
          FailureMessage.cut(frames.get(start).replaceFirst("^at ", "").replaceAll(SERVER, ""), 160)
              + (end - start > 1 ? ", " + (end - start) + " times" : ""));
      start = end;
    }
    return String.join("\n", shown);
  }
}
