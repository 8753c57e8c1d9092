package io.github.junitpyodide.internal.interpreter.stream;

import io.github.junitpyodide.OutputPart;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** A sequence of output parts with a bounded size. If it grows too long, its middle is cut out. */
final class BoundedParts {
  /** Small writes are joined up to this size, which keeps the number of objects low. */
  private static final int CHUNK = 4096;

  private static final int COST_OF_A_CHUNK = 16;

  private record Chunk(OutputPart.Kind kind, StringBuilder text) {}

  private final int limit;
  private final Deque<Chunk> head = new ArrayDeque<>();
  private final Deque<Chunk> tail = new ArrayDeque<>();
  private long headSize;
  private long tailSize;
  private long cut;

  /** Keeps about {@code limit} characters at each end. */
  BoundedParts(int limit) {
    this.limit = limit;
  }

  void add(OutputPart.Kind kind, String text) {
    int fits = (int) Math.max(0, Math.min(text.length(), limit - headSize));
    if (tail.isEmpty() && fits == text.length()) {
      headSize += append(head, kind, text);
      return;
    }
    fits = tail.isEmpty() ? boundary(text, fits) : 0;
    if (fits > 0) {
      headSize += append(head, kind, text.substring(0, fits));
    }
    tailSize += append(tail, kind, text.substring(fits));
    while (tailSize > limit + CHUNK) {
      StringBuilder oldest = tail.getFirst().text();
      int drop = boundary(oldest, (int) Math.min(oldest.length(), tailSize - limit));
      cut += drop;
      tailSize -= drop;
      if (oldest.delete(0, drop).isEmpty()) {
        tail.removeFirst();
        tailSize -= COST_OF_A_CHUNK;
      }
    }
  }

  /** Returns the index, or the next one if cutting there would split a surrogate pair. */
  private static int boundary(CharSequence text, int index) {
    return index < text.length() && Character.isLowSurrogate(text.charAt(index))
        ? index + 1
        : index;
  }

  private static int append(Deque<Chunk> chunks, OutputPart.Kind kind, String text) {
    Chunk last = chunks.peekLast();
    if (last != null && joins(last.kind(), kind) && last.text().length() < CHUNK) {
      last.text().append(text);
      return text.length();
    }
    chunks.add(new Chunk(kind, new StringBuilder(text)));
    return text.length() + COST_OF_A_CHUNK;
  }

  static boolean joins(OutputPart.Kind one, OutputPart.Kind next) {
    return one == next && (one == OutputPart.Kind.STDOUT || one == OutputPart.Kind.STDERR);
  }

  List<OutputPart> parts() {
    List<Chunk> chunks = new ArrayList<>(head);
    if (cut > 0) {
      OutputPart.Kind kind =
          head.getLast().kind() == OutputPart.Kind.STDERR
              ? OutputPart.Kind.STDERR
              : OutputPart.Kind.STDOUT;
      chunks.add(
          new Chunk(
              kind,
              new StringBuilder(
                  String.format(Locale.ROOT, "\n...[%,d characters cut]...\n", cut))));
    }
    chunks.addAll(tail);
    List<OutputPart> parts = new ArrayList<>();
    StringBuilder text = new StringBuilder();
    for (int index = 0; index < chunks.size(); index++) {
      OutputPart.Kind kind = chunks.get(index).kind();
      text.append(chunks.get(index).text());
      if (index + 1 == chunks.size() || !joins(kind, chunks.get(index + 1).kind())) {
        parts.add(new OutputPart(kind, text.toString()));
        text.setLength(0);
      }
    }
    return List.copyOf(parts);
  }

  String text() {
    return parts().stream().map(OutputPart::text).collect(Collectors.joining());
  }
}
