package io.github.junitpyodide.internal.interpreter.exchange;

import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.Reply;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.UncaughtError;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How the wait for a reply has ended.
 *
 * @param overrun the limit that has fired, if one has
 * @param uncaught the errors that JavaScript did not catch meanwhile
 */
public record ExchangeResult(
    Reply reply, @Nullable Overrun overrun, List<UncaughtError> uncaught) {}
