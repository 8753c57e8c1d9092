package io.github.junitpyodide.internal.interpreter.stream;

import io.github.junitpyodide.OutputPart;
import java.util.List;

/**
 * The output of a test or a run, kept in bounded memory. Each stream has its own limit, so a flood
 * on one stream does not push out the other's text.
 */
public final class Transcript {
  private final BoundedParts all;
  private final BoundedParts stdout;
  private final BoundedParts stderr;

  /** Keeps about {@code limit} characters at each end of each stream. */
  public Transcript(int limit) {
    all = new BoundedParts(limit);
    stdout = new BoundedParts(limit);
    stderr = new BoundedParts(limit);
  }

  void add(OutputPart.Kind kind, String text) {
    all.add(kind, text);
    if (kind == OutputPart.Kind.STDOUT || kind == OutputPart.Kind.INPUT_PROMPT) {
      stdout.add(OutputPart.Kind.STDOUT, text);
    } else if (kind == OutputPart.Kind.STDERR) {
      stderr.add(kind, text);
    }
  }

  /** Returns the standard output. */
  public String stdout() {
    return stdout.text();
  }

  /** Returns the standard error. */
  public String stderr() {
    return stderr.text();
  }

  /** Returns the parts of all streams, in order. */
  public List<OutputPart> parts() {
    return all.parts();
  }
}
