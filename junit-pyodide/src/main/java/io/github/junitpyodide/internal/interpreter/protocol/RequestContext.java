package io.github.junitpyodide.internal.interpreter.protocol;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The settings that accompany every request, whatever its type.
 *
 * @param scopes the numbers of the request's scope and of the scopes around it, outermost first
 * @param countsCpu whether the guest reports when it starts and stops computing
 * @param traceSteps how many of the last executed lines to report; 0 turns tracing off
 * @param converts whether the reply carries the value that the request produces
 * @param keepAs the handle under which the guest keeps that value, or null to keep nothing
 * @param endsScope whether the scope ends with this request
 * @param body the caching of a {@link Request.RunBody}; null for any other request
 */
public record RequestContext(
    List<Long> scopes,
    StreamModes streams,
    boolean countsCpu,
    int traceSteps,
    boolean converts,
    @Nullable Long keepAs,
    boolean endsScope,
    @Nullable BodyCaching body) {
  /** The context of a request that belongs to no test. */
  public static final RequestContext SETUP =
      new RequestContext(List.of(0L), StreamModes.DEFAULT, false, 0, false, null, false, null);

  OutgoingObject encode() {
    return new OutgoingObject()
        .put("scopes", scopes)
        .put("tty", streams.tty())
        .put("handled", streams.handled())
        .put("stdin", streams.stdin())
        .put("countsCpu", countsCpu)
        .put("traceSteps", traceSteps)
        .put("converts", converts)
        .put("keepAs", keepAs)
        .put("endsScope", endsScope)
        .put(
            "body",
            body == null
                ? null
                : new OutgoingObject()
                    .put("key", body.key())
                    .put("code", body.code())
                    .put("save", body.save()));
  }

  /**
   * The state of file descriptors 0 to 2.
   *
   * @param handled for each stream, whether the test has set a handler, for which the guest must
   *     wait
   * @param stdin a number that changes whenever the test sets a new source of input; 0 if there is
   *     no source
   */
  public record StreamModes(List<Boolean> tty, List<Boolean> handled, long stdin) {
    public static final StreamModes DEFAULT =
        new StreamModes(List.of(false, false, false), List.of(false, false, false), 0);
  }

  /**
   * The cached bytecode of a body. It is sent with the request, so that the body runs in one round
   * trip.
   *
   * @param key the body's key in the bytecode cache
   * @param code the index of the blob that holds the bytecode, or null if none is cached
   * @param save whether the guest has yet to write the body's source to a file
   */
  public record BodyCaching(String key, @Nullable Integer code, boolean save) {}
}
