package io.github.junitpyodide;

import static org.apiguardian.api.API.Status.STABLE;

import com.fasterxml.jackson.core.type.TypeReference;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * A handle on an object in the guest. It can be passed wherever a value can.
 *
 * <p>The handle is released when its test ends. Using it after that, or after its interpreter has
 * died, throws an {@link IllegalStateException}. Do not implement this interface.
 */
@API(status = STABLE, since = "0.1")
public interface PythonObject extends AutoCloseable {

  /** Returns a handle on an attribute of the object. */
  PythonObject attr(String name);

  /**
   * Calls the object, and returns a handle on the result. If the result is awaitable, it is awaited
   * first.
   */
  PythonObject call(@Nullable Object... arguments);

  /** Converts the object to the given class. Returns null for {@code None}. */
  <T> @Nullable T as(Class<T> type);

  /** Converts the object to a generic type. Returns null for {@code None}. */
  <T> @Nullable T as(TypeReference<T> type);

  /** Returns Python's {@code repr} of the object. */
  String repr();

  /** Releases the object now. Closing twice does nothing. */
  @Override
  void close();
}
