package io.github.junitpyodide.internal.interpreter;

import io.github.junitpyodide.internal.support.Ids;

/** An object that a guest keeps for Java. */
public final class Handle {

  private final long number = Ids.next();
  private final Scope scope;
  private final RunningGuest guest;
  private volatile boolean closed;

  Handle(Scope scope, RunningGuest guest) {
    this.scope = scope;
    this.guest = guest;
  }

  long number() {
    return number;
  }

  /** Returns the scope that created this handle. */
  public Scope scope() {
    return scope;
  }

  /** Returns the number by which the guest of the given scope knows the object. */
  public long numberIn(Scope user) {
    if (closed) {
      throw new UnusableException("it has been closed.");
    } else if (scope.isClosed()) {
      throw new UnusableException(
          "it was released when "
              + scope.name()
              + " ended. Get it again, or get it in @BeforeAll.");
    } else if (guest != scope.interpreter().current()) {
      throw new UnusableException(
          "its interpreter has died or was replaced. Get the object again from the new one.");
    } else if (guest != user.interpreter().current()) {
      throw new UnusableException("it belongs to another interpreter.");
    }
    return number;
  }

  /** Marks the handle as closed, so that later uses fail. */
  public void close() {
    closed = true;
  }

  /** Thrown when a handle is used after its object was released, or with another interpreter. */
  public static final class UnusableException extends IllegalStateException {
    private UnusableException(String reason) {
      super("This PythonObject cannot be used: " + reason);
    }
  }
}
