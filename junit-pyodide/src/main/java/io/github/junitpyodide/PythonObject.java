package io.github.junitpyodide;

import static org.apiguardian.api.API.Status.STABLE;

import com.fasterxml.jackson.core.type.TypeReference;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * A handle on an object in the guest. It can be passed wherever a value can.
 *
 * <p>It is released when its test ends. Using it after that, or after its interpreter has died, is
 * an {@link IllegalStateException}. Do not implement this interface.
 */
@API(status = STABLE, since = "0.1")
public interface PythonObject extends AutoCloseable {

  /** An attribute. */
  PythonObject attr(String name);

  /** Calls the object. A result that can be awaited is. */
  PythonObject call(@Nullable Object... arguments);

  /** The object as a Java value; null for {@code None}. */
  <T> @Nullable T as(Class<T> type);

  /** The object as a Java value of a generic type; null for {@code None}. */
  <T> @Nullable T as(TypeReference<T> type);

  /** Python's {@code repr}. */
  String repr();

  /** Releases the object now. Closing twice does nothing. */
  @Override
  void close();
}
