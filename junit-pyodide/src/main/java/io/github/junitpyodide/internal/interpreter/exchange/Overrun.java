package io.github.junitpyodide.internal.interpreter.exchange;

import io.github.junitpyodide.internal.interpreter.protocol.CodeLocation;
import java.util.List;

/**
 * A limit that has fired.
 *
 * @param limit the limit in words
 * @param where the frames that were running, if the guest could tell
 * @param expected whether it is a CPU limit whose exception the code names
 */
public record Overrun(String limit, List<CodeLocation> where, boolean expected, boolean killed) {}
