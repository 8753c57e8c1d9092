package io.github.junitpyodide.internal.interpreter;

import io.github.junitpyodide.internal.interpreter.protocol.Request;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A request that a scope makes, with what the scope is to do about it.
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
  /** A call with no blobs, whose value is dropped. */
  public static Call of(Request request) {
    return of(request, List.of());
  }

  /** A call whose value is dropped. */
  public static Call of(Request request, List<byte[]> blobs) {
    return new Call(request, blobs, false, null, false, null);
  }

  /** The same call, whose reply has its value. */
  public Call converting() {
    return new Call(request, blobs, true, keepAs, endsScope, copy);
  }

  /** The same call, as a part of this copy. */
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
