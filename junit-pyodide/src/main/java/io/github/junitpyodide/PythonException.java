package io.github.junitpyodide;

import static org.apiguardian.api.API.Status.INTERNAL;
import static org.apiguardian.api.API.Status.STABLE;

import java.util.Arrays;
import java.util.List;
import org.apiguardian.api.API;

/**
 * Thrown when Python has raised an exception that is neither a failed assertion nor a skip. The
 * stack trace starts with Python's frames, and the cause is the Python exception's cause. The
 * members of an exception group are attached as suppressed exceptions.
 */
@API(status = STABLE, since = "0.1")
public final class PythonException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String[] types;
  private final String pythonMessage;
  private final String traceback;

  /** Creates the exception. Only the library may call this constructor. */
  @API(status = INTERNAL, since = "0.1")
  public PythonException(
      String message, List<String> types, String pythonMessage, String traceback) {
    super(message);
    this.types = types.toArray(String[]::new);
    this.pythonMessage = pythonMessage;
    this.traceback = traceback;
  }

  /**
   * Returns the name of the Python exception's class as a traceback prints it, such as {@code
   * ValueError} or {@code re.PatternError}.
   */
  public String pythonType() {
    return types[0];
  }

  /**
   * Returns whether the Python exception's class is the named class or derives from it. The name
   * may be given without its module.
   */
  public boolean isInstance(String pythonType) {
    return Arrays.stream(types)
        .anyMatch(type -> type.equals(pythonType) || type.endsWith("." + pythonType));
  }

  /** Returns Python's {@code str} of the exception. */
  public String pythonMessage() {
    return pythonMessage;
  }

  /** Returns the traceback as Python prints it, including the exception's causes. */
  public String traceback() {
    return traceback;
  }
}
