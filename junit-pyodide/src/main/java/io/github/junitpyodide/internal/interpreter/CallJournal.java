package io.github.junitpyodide.internal.interpreter;

import io.github.junitpyodide.PyodideSetupException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The calls that have made a scope's state, from which a new guest gets the same state. */
final class CallJournal {
  /** A test's journal serves only a suite that restarts, so it may give up. */
  private static final long MOST_BYTES_OF_A_TEST = 256L << 20;

  private static final int COST_OF_A_CALL = 16 << 10;

  /** A call that failed may fail again: the Java that made it has dealt with that. */
  record Entry(Call call, boolean mayFail, @Nullable Duration cpuLimit) {}

  private final List<Entry> entries = new ArrayList<>();
  private final boolean bounded;
  private long size;
  private int count;

  CallJournal(boolean bounded) {
    this.bounded = bounded;
  }

  synchronized void add(Entry entry) {
    count++;
    size += COST_OF_A_CALL;
    for (byte[] blob : entry.call().blobs()) {
      size += blob.length;
    }
    if (isComplete()) {
      entries.add(entry);
    } else {
      entries.clear();
    }
  }

  private boolean isComplete() {
    return !bounded || size <= MOST_BYTES_OF_A_TEST;
  }

  synchronized int count() {
    return count;
  }

  synchronized List<Entry> entries(String owner, int from, int to) {
    if (from == to) {
      return List.of();
    }
    if (!isComplete()) {
      throw new PyodideSetupException(
          owner
              + ": Its suite needs a new interpreter, but the method has passed more than 256 MB to Python, which is too much to repeat. Copy the files with files = ... of @RunInPyodide.");
    }
    return List.copyOf(entries.subList(from, to));
  }
}
