package io.github.junitpyodide.internal.interpreter.protocol;

import java.util.Base64;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The host's answer to a guest that is blocked in a question or a pause. */
public sealed interface HostAnswer {
  /** Returns the JSON object that is sent for this answer. */
  OutgoingObject encode();

  /** Returns the byte arrays that are sent with this answer. */
  default List<byte[]> blobs() {
    return List.of();
  }

  /** The write, sleep or sync is over. */
  record Proceed() implements HostAnswer {
    @Override
    public OutgoingObject encode() {
      return OutgoingObject.ofType("proceed");
    }
  }

  /** The read, write or sleep fails with an error such as {@code EIO}. */
  record FailWithErrno(String errno) implements HostAnswer {
    @Override
    public OutgoingObject encode() {
      return OutgoingObject.ofType("errno").put("errno", errno);
    }
  }

  /** The bytes that were read from stdin, as one blob. */
  record StdinBytes(List<byte[]> blobs) implements HostAnswer {
    @Override
    public OutgoingObject encode() {
      return OutgoingObject.ofType("stdin");
    }
  }

  /**
   * The entries of a directory on the host.
   *
   * @param mounts the targets of the directory's links that the guest cannot see yet, and must
   *     mount
   */
  record DirectoryEntries(List<TreeEntry> entries, List<TreeEntry> mounts) implements HostAnswer {
    @Override
    public OutgoingObject encode() {
      return OutgoingObject.ofType("entries")
          .put("entries", TreeEntry.encode(entries))
          .put("mounts", TreeEntry.encode(mounts));
    }
  }

  /**
   * Tells a pytest session to write the reports of the whole suite from these records.
   *
   * @param coverage the records of what pytest-cov has measured
   */
  record Replay(List<ReplayedTest> tests, List<String> coverage) implements HostAnswer {
    @Override
    public OutgoingObject encode() {
      return OutgoingObject.ofType("replay")
          .put("tests", tests.stream().map(ReplayedTest::encode).toList())
          .put("coverage", coverage);
    }
  }

  /**
   * Tells a pytest session whether it has seen the whole suite, and so may write the reports
   * itself.
   */
  record Completeness(boolean complete) implements HostAnswer {
    @Override
    public OutgoingObject encode() {
      return OutgoingObject.ofType("completeness").put("complete", complete);
    }
  }

  /** A part of a file of the host, as one blob. */
  record FileBytes(List<byte[]> blobs) implements HostAnswer {
    @Override
    public OutgoingObject encode() {
      return OutgoingObject.ofType("fileBytes");
    }
  }

  /** The message of the limit to raise, or null if none has fired. */
  record LimitToRaise(@Nullable String limit) implements HostAnswer {
    @Override
    public OutgoingObject encode() {
      return OutgoingObject.ofType("limit").put("limit", limit);
    }
  }

  /** Cached bytecode, with one blob for each key. */
  record CachedBytecode(List<String> keys, List<byte[]> blobs) implements HostAnswer {
    @Override
    public OutgoingObject encode() {
      return OutgoingObject.ofType("bytecode").put("keys", keys);
    }
  }

  /** Answers {@link PausePoint.BeforeCollecting}. */
  record CollectFile(boolean collect) implements HostAnswer {
    @Override
    public OutgoingObject encode() {
      return OutgoingObject.ofType("collect").put("collect", collect);
    }
  }

  /** Answers {@link PausePoint.AfterCollecting}. */
  record CollectionNoted(boolean expectedToFail) implements HostAnswer {
    @Override
    public OutgoingObject encode() {
      return OutgoingObject.ofType("noted").put("expectedToFail", expectedToFail);
    }
  }

  /** Runs the test at a position. Fixtures that the {@code next} one needs stay set up. */
  record RunTest(int position, @Nullable Integer next, boolean expectedToFail)
      implements HostAnswer {
    @Override
    public OutgoingObject encode() {
      return OutgoingObject.ofType("runTest")
          .put("position", position)
          .put("next", next)
          .put("expectedToFail", expectedToFail);
    }
  }

  /**
   * Answers a {@link FixtureQuestion}.
   *
   * @param text the pickled reply in Base64 if a call is done, and else the reason, if there is one
   * @param output what the fixture's interpreter has printed
   */
  record FixtureAnswer(FixtureStatus status, String text, String output) implements HostAnswer {

    /** Returns {@code DONE} for yes or {@code REFUSED} for no, without any text. */
    public static FixtureAnswer of(boolean isDone) {
      return new FixtureAnswer(isDone ? FixtureStatus.DONE : FixtureStatus.REFUSED, "", "");
    }

    /** Returns the answer that carries a call's pickled reply. */
    public static FixtureAnswer replying(byte[] reply, String output) {
      return new FixtureAnswer(
          FixtureStatus.DONE, Base64.getEncoder().encodeToString(reply), output);
    }

    @Override
    public OutgoingObject encode() {
      return OutgoingObject.ofType("fixture")
          .put("status", status)
          .put("text", text)
          .put("output", output);
    }
  }

  enum FixtureStatus {
    DONE,
    REFUSED,
    CRASHED,
    OVER_LIMIT
  }

  /** Answers any pause: the suite collects and runs nothing more. */
  record FinishSuite() implements HostAnswer {
    @Override
    public OutgoingObject encode() {
      return OutgoingObject.ofType("finish");
    }
  }
}
