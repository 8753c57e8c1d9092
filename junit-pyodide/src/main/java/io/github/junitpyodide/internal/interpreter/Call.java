package io.github.junitpyodide.internal.interpreter;

import io.github.junitpyodide.internal.interpreter.protocol.Request;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A request to the guest, with the options that say how its scope handles the request.
 *
 * @param blobs the byte arrays that the request refers to
 * @param converts whether the reply has the request's value
 * @param keepAs the handle under which the guest keeps that value
 * @param endsScope whether the scope ends with this request
 * @param copy the host's file or directory that the request writes
 */
public record Call(
    Request request,
    List<byte[]> blobs,
    boolean converts,
    @Nullable Long keepAs,
    boolean endsScope,
    @Nullable FileCopy copy) {
  /** Returns a call with no blobs, whose value is dropped. */
  public static Call of(Request request) {
    return of(request, List.of());
  }

  /** Returns a call whose value is dropped. */
  public static Call of(Request request, List<byte[]> blobs) {
    return new Call(request, blobs, false, null, false, null);
  }

  /** Returns a copy of this call whose reply includes the request's value. */
  public Call converting() {
    return new Call(request, blobs, true, keepAs, endsScope, copy);
  }

  /**
   * Returns a copy of this call that is marked as writing a part of the given file or directory.
   */
  public Call copying(FileCopy whole) {
    return new Call(request, blobs, converts, keepAs, endsScope, whole);
  }

  Call keeping(Handle handle) {
    return new Call(request, blobs, converts, handle.number(), endsScope, copy);
  }

  Call endingScope() {
    return new Call(request, blobs, converts, keepAs, true, copy);
  }

  Call withBlobs(List<byte[]> others) {
    return new Call(request, others, converts, keepAs, endsScope, copy);
  }
}
