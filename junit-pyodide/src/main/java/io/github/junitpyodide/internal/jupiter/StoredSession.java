package io.github.junitpyodide.internal.jupiter;

import io.github.junitpyodide.internal.run.Session;
import io.github.junitpyodide.internal.support.Progress;
import java.nio.file.Path;
import org.junit.jupiter.api.extension.ExtensionContext;

/** The {@link Session} of one run of JUnit's engine, which the root store closes at its end. */
@SuppressWarnings("deprecation") // A user can turn off JUnit's closing of an AutoCloseable.
record StoredSession(Session session)
    implements AutoCloseable, ExtensionContext.Store.CloseableResource {
  private static final ExtensionContext.Namespace NAMESPACE =
      ExtensionContext.Namespace.create(StoredSession.class);

  /** Returns the session of the run that a class or test belongs to. */
  static Session of(ExtensionContext context) {
    return context
        .getRoot()
        .getStore(NAMESPACE)
        .getOrComputeIfAbsent(
            StoredSession.class,
            unused ->
                new StoredSession(
                    new Session(Specs.configuration(context), Path.of(""), new Progress())),
            StoredSession.class)
        .session();
  }

  @Override
  public void close() {
    session.close();
  }
}
