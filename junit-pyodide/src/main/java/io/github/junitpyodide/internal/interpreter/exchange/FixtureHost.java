package io.github.junitpyodide.internal.interpreter.exchange;

import io.github.junitpyodide.internal.interpreter.protocol.FixtureQuestion;
import io.github.junitpyodide.internal.interpreter.protocol.HostAnswer.FixtureAnswer;
import java.time.Duration;

/** Serves a suite's {@code selenium} fixtures while the suite waits. */
public interface FixtureHost {
  /**
   * Answers a question.
   *
   * @param limit the time limit for a call that has no limit of its own
   */
  FixtureAnswer answer(FixtureQuestion question, Duration limit);
}
