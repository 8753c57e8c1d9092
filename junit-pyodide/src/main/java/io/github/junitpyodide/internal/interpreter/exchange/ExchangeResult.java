package io.github.junitpyodide.internal.interpreter.exchange;

import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.Reply;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.UncaughtError;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of waiting for a reply.
 *
 * @param overrun the limit that has fired, if one has
 * @param uncaught the JavaScript errors that nothing caught during the wait
 */
public record ExchangeResult(
    Reply reply, @Nullable Overrun overrun, List<UncaughtError> uncaught) {}
