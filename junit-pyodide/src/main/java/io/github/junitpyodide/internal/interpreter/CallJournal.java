package io.github.junitpyodide.internal.interpreter;

import static java.util.Objects.requireNonNull;

import io.github.junitpyodide.PyodideSetupException;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The calls that have built a scope's state. Replaying them gives a new guest the same state. Once
 * the blobs of a class's calls exceed a limit, further blobs go to a temporary file.
 */
final class CallJournal {
  private static final long MAX_BYTES_ON_THE_HEAP = 16L << 20;

  /**
   * The size above which a test's journal is dropped. That journal is needed only if the test runs
   * a suite that needs another guest.
   */
  private static final long MAX_BYTES_OF_A_TEST = 256L << 20;

  private static final int COST_OF_A_CALL = 16 << 10;

  /**
   * A call to replay. {@code mayFail} marks a call that failed the first time. It may fail again,
   * because the Java code that made it has already handled the failure.
   */
  record RecordedCall(Call call, boolean mayFail, @Nullable Duration cpuLimit) {}

  /**
   * A call as the journal keeps it. If {@code position} is set, the call's blobs are in the file at
   * that position.
   */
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
    if (ofTest && blobBytes + (long) count * COST_OF_A_CALL > MAX_BYTES_OF_A_TEST) {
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
    if (ofTest || call.blobs().isEmpty() || blobBytes <= MAX_BYTES_ON_THE_HEAP) {
      return new StoredCall(recorded, null);
    }
    if (file == null) {
      file = new BlobFile();
    }
    return new StoredCall(
        new RecordedCall(call.withBlobs(List.of()), recorded.mayFail(), recorded.cpuLimit()),
        file.append(call.blobs()));
  }

  /** Returns how many calls have been added. */
  synchronized int count() {
    return count;
  }

  /** Returns one call, with its blobs. An error's message starts with {@code owner}. */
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
