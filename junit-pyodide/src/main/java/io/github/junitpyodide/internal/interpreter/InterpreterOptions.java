package io.github.junitpyodide.internal.interpreter;

import io.github.junitpyodide.internal.interpreter.coverage.CoverageOptions;
import io.github.junitpyodide.internal.interpreter.failure.SettingNames;
import java.nio.file.Path;
import java.time.Duration;

/**
 * How an interpreter behaves.
 *
 * @param timeout the wall time that one call into Python may take
 * @param grace how long Python may go on after an interrupt, before it is killed
 * @param stackBytes the engine's stack, or 0 for its stock size
 * @param snapshot whether to boot from a memory snapshot
 * @param jspi whether Python may switch stacks, where the engine and the release can
 * @param trace whether failures list the last lines that ran
 * @param screenshots the directory for pictures of a page on which a test has failed
 */
public record InterpreterOptions(
    Duration timeout,
    Duration grace,
    long stackBytes,
    boolean snapshot,
    boolean jspi,
    boolean trace,
    Path screenshots,
    CoverageOptions coverage,
    SettingNames wording) {}
