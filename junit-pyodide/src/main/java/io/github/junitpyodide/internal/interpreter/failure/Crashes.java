package io.github.junitpyodide.internal.interpreter.failure;

import io.github.junitpyodide.internal.interpreter.protocol.CodeLocation;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.CrashCause;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.Crashed;
import io.github.junitpyodide.internal.support.Excerpts;
import io.github.junitpyodide.internal.support.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Makes the failures of a guest that died or was stopped. */
public final class Crashes {
  /** In a browser, a frame names its module by a URL, which holds the server's token. */
  private static final String SERVER = "https?://\\S*/";

  private static final int MOST_WASM_FRAMES = 10;
  private static final String RESTART = "The next test gets a new interpreter.";

  private Crashes() {}

  /** Returns the failure for a crash. */
  public static Failure crash(Crashed report, FailureContext context) {
    Integer status = report.status();
    String error = Excerpts.cut(report.error(), 2000);
    List<PythonFrame> frames = PythonFrame.of(withSource(report.pythonFrames(), context), context);
    FailureMessage text =
        new FailureMessage(
            switch (report.cause()) {
              case EXIT -> "Pyodide exited with status " + status;
              case STACK_OVERFLOW -> "Pyodide crashed: stack overflow (" + error + ")";
              case OUT_OF_MEMORY -> "Pyodide crashed: out of memory (" + error + ")";
              case PROTOCOL -> error;
              case OTHER -> "Pyodide crashed: " + error;
            });
    text.place(frames);
    if (report.cause() == CrashCause.OTHER) {
      text.lines(Hints.unresolved(context));
    }
    text.line(RESTART)
        .addContext(context)
        .section("wasm frames", status == null ? wasmFrames(report.wasmFrames()) : "");
    return Failure.stopped(FailureKind.CRASH, text.toString(), frames, status);
  }

  /**
   * Returns the failure for a limit.
   *
   * @param where the frames that were running, if the guest could tell
   * @param killedAfter the grace period, if the guest had to be killed
   */
  public static Failure limit(
      String limit,
      List<CodeLocation> where,
      @Nullable String killedAfter,
      FailureContext context) {
    List<PythonFrame> frames = PythonFrame.of(where, context);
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
    return Failure.stopped(FailureKind.LIMIT, text.addContext(context).toString(), frames, null);
  }

  /**
   * Adds each frame's line of source from the host's copy, since a crashed guest cannot read it.
   */
  private static List<CodeLocation> withSource(List<CodeLocation> frames, FailureContext context) {
    Map<String, List<String>> files = new HashMap<>();
    List<CodeLocation> completed = new ArrayList<>();
    for (CodeLocation frame : frames) {
      List<String> lines = files.computeIfAbsent(frame.file(), file -> linesOf(file, context));
      boolean isKnown = frame.line() >= 1 && frame.line() <= lines.size();
      completed.add(
          isKnown ? frame.withText(Excerpts.cut(lines.get(frame.line() - 1).strip(), 400)) : frame);
    }
    return completed;
  }

  private static List<String> linesOf(String guestFile, FailureContext context) {
    Optional<Path> file = context.copies().sourceOf(guestFile);
    try {
      return file.isEmpty()
          ? List.of()
          : TextFiles.decode(Files.readAllBytes(file.get())).lines().toList();
    } catch (IOException e) {
      return List.of();
    }
  }

  /** Returns the first frames as text, in which a run of equal frames is one line. */
  private static String wasmFrames(List<String> frames) {
    List<String> shown = new ArrayList<>();
    for (int start = 0; start < frames.size() && shown.size() < MOST_WASM_FRAMES; ) {
      int end = start + 1;
      while (end < frames.size() && frames.get(end).equals(frames.get(start))) {
        end++;
      }
      shown.add(
          Excerpts.cut(frames.get(start).replaceAll(SERVER, ""), 160)
              + (end - start > 1 ? ", " + (end - start) + " times" : ""));
      start = end;
    }
    return String.join("\n", shown);
  }
}
