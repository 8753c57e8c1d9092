package io.github.junitpyodide.internal.interpreter;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The calls that have made a scope's state, from which a new guest gets the same state. */
final class Journal {
  /** A test's journal serves only a suite that restarts, so it may give up. */
  private static final long MOST_BYTES_OF_A_TEST = 256L << 20;

  private static final int COST_OF_A_CALL = 16 << 10;

  /** A call that failed may fail again: the Java that made it has dealt with that. */
  record Entry(Call call, boolean mayFail, @Nullable Duration cpuLimit) {}

  private final List<Entry> entries = new ArrayList<>();
  private final boolean bounded;
  private long size;

  Journal(boolean bounded) {
    this.bounded = bounded;
  }

  void add(Entry entry) {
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

  boolean isComplete() {
    return !bounded || size <= MOST_BYTES_OF_A_TEST;
  }

  List<Entry> entries() {
    return entries;
  }
}
