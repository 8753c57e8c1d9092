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
      Object receiver = field.get(error);
      if (!(InteropLibrary.getUncached().getExceptionCause(receiver) instanceof Throwable trap)) {
        return "";
      }
      // The trap has the frames up to the nearest JavaScript, and the error has those beyond.
      return Stream.of(trap, thrownFor(receiver))
          .flatMap(thrown -> TruffleStackTrace.getStackTrace(thrown).stream())
          .map(frame -> frame.getTarget().getRootNode())
          .filter(GraalFrames::isInAModule)
          .limit(MOST)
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

  /** False for JavaScript, for GraalWasm's adapters to it, and for what lowering has added. */
  private static boolean isInAModule(RootNode root) {
    return root.getLanguageInfo() != null
        && root.getLanguageInfo().getId().equals("wasm")
        && !root.getClass().getPackageName().equals("org.graalvm.wasm.api")
        && !root.getName().startsWith(ExceptionLowering.PREFIX);
  }
}
