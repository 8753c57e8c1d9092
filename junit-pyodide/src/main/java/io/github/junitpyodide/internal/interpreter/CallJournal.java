package io.github.junitpyodide.internal.interpreter;

import static java.util.Objects.requireNonNull;

import io.github.junitpyodide.PyodideSetupException;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The calls that have made a scope's state, from which a new guest gets the same state. Past a
 * limit, their blobs go to a temporary file.
 */
final class CallJournal {
  private static final long MOST_BYTES_ON_THE_HEAP = 16L << 20;

  /** A test's journal serves only a suite that restarts, so it may give up. */
  private static final long MOST_BYTES_OF_A_TEST = 256L << 20;

  private static final int COST_OF_A_CALL = 16 << 10;

  /** A call that failed may fail again: the Java that made it has dealt with that. */
  record RecordedCall(Call call, boolean mayFail, @Nullable Duration cpuLimit) {}

  /** With a position in the file, the call has been stripped of its blobs. */
  private record StoredCall(RecordedCall recorded, @Nullable Long position) {}

  private final List<StoredCall> calls = new ArrayList<>();
  private final boolean ofTest;
  private @Nullable BlobFile file;
  private @Nullable String whyIncomplete;
  private long blobBytes;
  private int count;

  CallJournal(boolean ofTest) {
    this.ofTest = ofTest;
  }

  synchronized void add(RecordedCall recorded) {
    count++;
    for (byte[] blob : recorded.call().blobs()) {
      blobBytes += blob.length;
    }
    if (ofTest && blobBytes + (long) count * COST_OF_A_CALL > MOST_BYTES_OF_A_TEST) {
      giveUp(
          "Its suite needs a new interpreter, but the method has passed more than 256 MB to Python, which is too much to repeat. Copy the files with files = ... of @RunInPyodide.");
    }
    try {
      if (whyIncomplete == null) {
        calls.add(store(recorded));
      }
    } catch (IOException e) {
      giveUp(
          "It needs a new interpreter, but what it has passed to Python could not be kept ("
              + e
              + "). Make room in the directory java.io.tmpdir.");
    }
  }

  private StoredCall store(RecordedCall recorded) throws IOException {
    Call call = recorded.call();
    if (ofTest || call.blobs().isEmpty() || blobBytes <= MOST_BYTES_ON_THE_HEAP) {
      return new StoredCall(recorded, null);
    }
    if (file == null) {
      file = new BlobFile();
    }
    return new StoredCall(
        new RecordedCall(call.withBlobs(List.of()), recorded.mayFail(), recorded.cpuLimit()),
        file.append(call.blobs()));
  }

  /** How many calls have been added. */
  synchronized int count() {
    return count;
  }

  /** One call, with its blobs. A failure's message starts with {@code owner}. */
  synchronized RecordedCall get(int index, String owner) {
    if (whyIncomplete != null) {
      throw new PyodideSetupException(owner + ": " + whyIncomplete);
    }
    RecordedCall recorded = calls.get(index).recorded();
    Long position = calls.get(index).position();
    if (position == null) {
      return recorded;
    }
    try {
      Call whole = recorded.call().withBlobs(requireNonNull(file).read(position));
      return new RecordedCall(whole, recorded.mayFail(), recorded.cpuLimit());
    } catch (IOException e) {
      throw new PyodideSetupException(
          owner + ": What it has passed to Python cannot be read again from java.io.tmpdir: " + e,
          e);
    }
  }

  /** Frees the calls, which no guest will need any more. */
  synchronized void close() {
    giveUp("It has ended, so its calls cannot be repeated.");
  }

  private void giveUp(String reason) {
    whyIncomplete = reason;
    calls.clear();
    if (file != null) {
      file.delete();
      file = null;
    }
  }
}
