package io.github.junitpyodide.internal.interpreter.protocol;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How Python is to serve a request, whatever its type.
 *
 * @param scopes the numbers of the scope and of those around it, outermost first
 * @param countsCpu whether the guest reports when it starts and stops computing
 * @param traceSteps how many of the last lines run to report; 0 for no tracing
 * @param converts whether the reply has the request's value
 * @param keepAs the handle under which the guest keeps that value
 * @param endsScope whether the scope ends with this request
 * @param body set for {@link Request.RunBody} alone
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
  /** For a request that belongs to no test. */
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
   * @param handled whether the guest waits for a handler of the test's
   * @param stdin a number that changes with the source of input; 0 for none
   */
  public record StreamModes(List<Boolean> tty, List<Boolean> handled, long stdin) {
    public static final StreamModes DEFAULT =
        new StreamModes(List.of(false, false, false), List.of(false, false, false), 0);
  }

  /**
   * Lets a body run in one round trip.
   *
   * @param key its key in the bytecode cache
   * @param code the index of the blob with its bytecode, if that is cached
   * @param save whether the guest has yet to write its source to a file
   */
  public record BodyCaching(String key, @Nullable Integer code, boolean save) {}
}
