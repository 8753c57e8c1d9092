package io.github.junitpyodide.internal.interpreter.exchange;

import io.github.junitpyodide.internal.interpreter.protocol.CodeLocation;
import java.util.List;

/**
 * A limit that has fired.
 *
 * @param limit a description of the limit, for the failure's message
 * @param where the frames that were running, if the guest could tell
 * @param expected whether a CPU limit has fired in code that names {@code CpuLimitExceeded}
 */
public record Overrun(String limit, List<CodeLocation> where, boolean expected, boolean killed) {}
