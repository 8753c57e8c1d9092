package io.github.junitpyodide.internal.interpreter.failure;

import io.github.junitpyodide.internal.interpreter.protocol.TraceStep;
import io.github.junitpyodide.internal.interpreter.source.CopiedFiles;
import io.github.junitpyodide.internal.interpreter.source.PythonSource;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What the message of a failure needs besides the error itself.
 *
 * @param runtime the release and the engine
 * @param sources the Python that Java sent, by its file name in the guest
 * @param copies where the guest's files come from
 * @param unresolved the symbols that nothing provides, by the library that needs them
 * @param trace the last lines that ran
 * @param screenshot gives a line about a picture of the page, or no line if there is no page
 */
public record FailureContext(
    String runtime,
    String stdout,
    String stderr,
    Function<String, @Nullable PythonSource> sources,
    CopiedFiles copies,
    Map<String, List<String>> unresolved,
    List<TraceStep> trace,
    Supplier<List<String>> screenshot,
    SettingNames wording) {}
