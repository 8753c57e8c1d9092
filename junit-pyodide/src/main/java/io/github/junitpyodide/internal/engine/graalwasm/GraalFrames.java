package io.github.junitpyodide.internal.engine.graalwasm;

import com.oracle.truffle.api.TruffleStackTrace;
import com.oracle.truffle.api.interop.InteropLibrary;
import com.oracle.truffle.api.interop.UnsupportedMessageException;
import java.lang.reflect.Field;
import java.lang.reflect.InaccessibleObjectException;
import java.util.stream.Collectors;
import org.graalvm.polyglot.Value;

/**
 * The wasm frames of a trap. GraalJS leaves them out of the error's stack, and keeps them in its
 * cause, which the polyglot API does not give out.
 */
final class GraalFrames {
  private static final int MOST = 60;

  private GraalFrames() {}

  /** As lines of a JavaScript stack; none where the field is closed, as on the module path. */
  static String of(Value error) {
    try {
      Field field = Value.class.getSuperclass().getDeclaredField("receiver");
      field.setAccessible(true);
      return InteropLibrary.getUncached().getExceptionCause(field.get(error))
              instanceof Throwable trap
          ? TruffleStackTrace.getStackTrace(trap).stream()
              .map(frame -> frame.getTarget().getRootNode())
              .filter(
                  root ->
                      root.getLanguageInfo() != null
                          && root.getLanguageInfo().getId().equals("wasm"))
              .limit(MOST)
              .map(root -> "at " + root.getName() + " (wasm)\n")
              .collect(Collectors.joining())
          : "";
    } catch (ReflectiveOperationException
        | InaccessibleObjectException
        | UnsupportedMessageException e) {
      return "";
    }
  }
}
