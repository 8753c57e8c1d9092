package io.github.junitpyodide.internal.run.suite;

import io.github.junitpyodide.internal.interpreter.exchange.OutputHost;
import io.github.junitpyodide.internal.interpreter.failure.Failure;
import io.github.junitpyodide.internal.interpreter.failure.FailureKind;
import io.github.junitpyodide.internal.interpreter.protocol.HostAnswer;
import io.github.junitpyodide.internal.interpreter.protocol.HostAnswer.Completeness;
import io.github.junitpyodide.internal.interpreter.protocol.HostAnswer.Proceed;
import io.github.junitpyodide.internal.interpreter.protocol.HostAnswer.Replay;
import io.github.junitpyodide.internal.interpreter.protocol.OutputMessage;
import io.github.junitpyodide.internal.interpreter.protocol.OutputMessage.AskComplete;
import io.github.junitpyodide.internal.interpreter.protocol.OutputMessage.AskReplay;
import io.github.junitpyodide.internal.interpreter.protocol.OutputMessage.SessionRecord;
import io.github.junitpyodide.internal.interpreter.protocol.OutputMessage.WriteOutput;
import io.github.junitpyodide.internal.interpreter.protocol.ReplayedTest;
import io.github.junitpyodide.internal.interpreter.protocol.SessionSummary;
import io.github.junitpyodide.internal.interpreter.tree.HostTree;
import io.github.junitpyodide.internal.interpreter.tree.OutputFiles;
import io.github.junitpyodide.internal.support.Progress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The outputs that pytest's options name. A report must hold the whole suite, and a crash or a
 * second interpreter splits that into sessions. So the records of all sessions are kept here, and a
 * last session replays them to the plugins that write the reports.
 */
final class SuiteOutputs implements OutputHost {
  private final boolean writesHostFiles;
  private final OutputFiles files;
  private final List<TestResult> results = new ArrayList<>();
  private final Map<String, SessionRecord> tests = new HashMap<>();
  private final List<String> coverage = new ArrayList<>();

  private final List<SessionSummary> summaries = new ArrayList<>();

  /** The number of sessions that have had reports to write. */
  private int sessions;

  private boolean isParallel;
  private boolean hasCompleteSession;
  private boolean hasPartialSession;
  private @Nullable Replay replay;

  /**
   * {@code writesHostFiles} is false for a run that is meant to fail, such as one without a patch.
   */
  SuiteOutputs(boolean writesHostFiles, Progress progress) {
    files = new OutputFiles(progress);
    this.writesHostFiles = writesHostFiles;
  }

  @Override
  public synchronized Optional<HostAnswer> serve(OutputMessage message, @Nullable HostTree tree) {
    if (message instanceof WriteOutput output && tree != null && writesHostFiles) {
      files.write(output, tree);
    } else if (message instanceof SessionRecord record) {
      if (record.test() == null) {
        coverage.add(record.data());
      } else {
        tests.put(record.test(), record);
      }
    } else if (message instanceof AskReplay) {
      sessions++;
      return Optional.of(replay != null ? replay : new Proceed());
    } else if (message instanceof AskComplete) {
      boolean complete = hasOneSessionSeenAll();
      hasCompleteSession |= complete;
      hasPartialSession |= !complete;
      return Optional.of(new Completeness(complete));
    }
    return Optional.empty();
  }

  /** Notes that a further interpreter takes part. */
  synchronized void setParallel() {
    isParallel = true;
  }

  synchronized TestResult add(TestResult result) {
    results.add(result);
    return result;
  }

  /**
   * Returns whether a single session has seen every result. A test can be red for a reason that
   * pytest has not seen, such as a limit.
   */
  private boolean hasOneSessionSeenAll() {
    return sessions == 1
        && !isParallel
        && results.stream()
            .filter(result -> result.outcome().isRed())
            .map(result -> tests.get(result.id()))
            .allMatch(record -> record != null && record.failed());
  }

  /**
   * Returns whether a last session must write the reports. If so, the next session that starts is
   * given the results to replay.
   */
  synchronized boolean prepareReplay(List<Failure> sessionFailures) {
    if (sessions == 0
        || (hasCompleteSession && hasOneSessionSeenAll())
        || (results.isEmpty() && !hasPartialSession)) {
      return false;
    }
    sessionFailures.stream().limit(1).map(TestResult::ofSession).forEach(results::add);
    replay = new Replay(results.stream().map(this::replayed).toList(), List.copyOf(coverage));
    return true;
  }

  private ReplayedTest replayed(TestResult result) {
    SessionRecord record = tests.get(result.id());
    return new ReplayedTest(
        result.id(),
        result.outcome().isRed(),
        result.duration().toNanos() / 1e9,
        result.failure().map(Failure::message).orElse(""),
        record == null ? null : record.data());
  }

  /** Takes the summary of a session that has ended. */
  synchronized void add(SessionSummary summary) {
    summaries.add(summary);
  }

  synchronized ClosingNotes closingNotes() {
    return ClosingNotes.of(summaries);
  }

  /** Applies {@code --max-warnings} to all sessions together. */
  synchronized Optional<Failure> excessOfWarnings() {
    Integer most = summaries.isEmpty() ? null : summaries.get(0).mostWarnings();
    int count = closingNotes().warningCount();
    return most == null || count <= most
        ? Optional.empty()
        : Optional.of(
            Failure.of(
                FailureKind.OTHER,
                "Too many warnings: " + count + ", and --max-warnings allows " + most + "."));
  }

  synchronized Map<Path, byte[]> junitXml() {
    return files.junitXml();
  }

  /** Returns why an output could not be written. If several could not, this is about the first. */
  synchronized Optional<String> problem() {
    return files.problem();
  }
}
