package io.github.junitpyodide;

import static org.apiguardian.api.API.Status.INTERNAL;
import static org.apiguardian.api.API.Status.STABLE;

import java.util.Arrays;
import java.util.List;
import org.apiguardian.api.API;

/**
 * Python raised an exception that is neither a failed assertion nor a skip. Its stack trace starts
 * with Python's frames, its cause is Python's, and the members of a group are suppressed by it.
 */
@API(status = STABLE, since = "0.1")
public final class PythonException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String[] types;
  private final String pythonMessage;
  private final String traceback;

  /** Not for users. */
  @API(status = INTERNAL, since = "0.1")
  public PythonException(
      String message, List<String> types, String pythonMessage, String traceback) {
    super(message);
    this.types = types.toArray(String[]::new);
    this.pythonMessage = pythonMessage;
    this.traceback = traceback;
  }

  /** The class's name as a traceback prints it: {@code ValueError}, {@code re.PatternError}. */
  public String pythonType() {
    return types[0];
  }

  /** Whether the class is the named one or derives from it. The module may be left out. */
  public boolean isInstance(String pythonType) {
    return Arrays.stream(types)
        .anyMatch(type -> type.equals(pythonType) || type.endsWith("." + pythonType));
  }

  /** Python's {@code str} of the exception. */
  public String pythonMessage() {
    return pythonMessage;
  }

  /** The traceback in Python's form, with its causes. */
  public String traceback() {
    return traceback;
  }
}
