package io.github.junitpyodide.internal.engine.graalwasm;

import com.oracle.truffle.api.TruffleStackTrace;
import com.oracle.truffle.api.exception.AbstractTruffleException;
import com.oracle.truffle.api.interop.InteropLibrary;
import com.oracle.truffle.api.interop.UnsupportedMessageException;
import com.oracle.truffle.api.nodes.RootNode;
import io.github.junitpyodide.internal.formats.wasm.lowering.ExceptionLowering;
import java.lang.reflect.Field;
import java.lang.reflect.InaccessibleObjectException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.graalvm.polyglot.Value;

/**
 * Recovers the wasm frames of a trap. GraalJS leaves them out of the error's stack. It keeps them
 * in the error's cause, which the polyglot API does not expose, so this class uses reflection.
 */
final class GraalFrames {
  private static final int MAX_FRAMES = 60;

  private GraalFrames() {}

  /**
   * Returns an error's wasm frames as lines of a JavaScript stack. The result is empty if
   * reflection is denied, as it is on the module path.
   */
  static String of(Value error) {
    try {
      Field field = Value.class.getSuperclass().getDeclaredField("receiver");
      field.setAccessible(true);
      Object receiver = field.get(error);
      if (!(InteropLibrary.getUncached().getExceptionCause(receiver) instanceof Throwable trap)) {
        return "";
      }
      // The trap has the frames up to the nearest JavaScript caller, and the error has the frames
      // beyond that caller.
      return Stream.of(trap, thrownFor(receiver))
          .flatMap(thrown -> TruffleStackTrace.getStackTrace(thrown).stream())
          .map(frame -> frame.getTarget().getRootNode())
          .filter(GraalFrames::isInAModule)
          .limit(MAX_FRAMES)
          .map(root -> "at " + root.getName() + " (wasm)\n")
          .collect(Collectors.joining());
    } catch (ReflectiveOperationException
        | InaccessibleObjectException
        | UnsupportedMessageException e) {
      return "";
    }
  }

  private static Throwable thrownFor(Object error) throws UnsupportedMessageException {
    try {
      return InteropLibrary.getUncached().throwException(error);
    } catch (AbstractTruffleException thrown) {
      return thrown;
    }
  }

  /**
   * Returns whether a frame belongs to a wasm module's own code. JavaScript, GraalWasm's adapters
   * to JavaScript and the functions that lowering has added do not.
   */
  private static boolean isInAModule(RootNode root) {
    return root.getLanguageInfo() != null
        && root.getLanguageInfo().getId().equals("wasm")
        && !root.getClass().getPackageName().equals("org.graalvm.wasm.api")
        && !root.getName().startsWith(ExceptionLowering.PREFIX);
  }
}
