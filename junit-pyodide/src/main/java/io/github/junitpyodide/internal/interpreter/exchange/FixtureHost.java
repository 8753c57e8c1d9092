package io.github.junitpyodide.internal.interpreter.exchange;

import io.github.junitpyodide.internal.interpreter.protocol.FixtureQuestion;
import io.github.junitpyodide.internal.interpreter.protocol.HostAnswer.FixtureAnswer;
import java.time.Duration;

/** Works for a suite's {@code selenium} fixtures while the suite waits. */
public interface FixtureHost {
  /** Answers, within the given limit for any call that has none of its own. */
  FixtureAnswer answer(FixtureQuestion question, Duration limit);
}
