package io.github.junitpyodide.internal.jupiter;

import io.github.junitpyodide.PyodideMatrix;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.interpreter.protocol.Request.BodyRole;
import io.github.junitpyodide.internal.run.MatrixEntry;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterClassTemplateInvocationCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ClassTemplateInvocationContext;
import org.junit.jupiter.api.extension.ClassTemplateInvocationContextProvider;
import org.junit.jupiter.api.extension.Extension;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Runs a class once for each cell of its {@link PyodideMatrix}. */
public final class MatrixExtension
    implements ClassTemplateInvocationContextProvider,
        BeforeEachCallback,
        AfterClassTemplateInvocationCallback,
        AfterAllCallback {
  private static final ExtensionContext.Namespace NAMESPACE =
      ExtensionContext.Namespace.create(MatrixExtension.class);

  @Override
  public boolean supportsClassTemplate(ExtensionContext context) {
    return MatrixContexts.isMatrix(context);
  }

  @Override
  public Stream<? extends ClassTemplateInvocationContext> provideClassTemplateInvocationContexts(
      ExtensionContext context) {
    // Each cell boots its own interpreter, so stop the one that @BeforeAll's Java has used.
    StoredScope.of(context).scope().interpreter().stop();
    List<CellInvocation> invocations =
        MatrixContexts.cells(context).stream()
            .map(cell -> new CellInvocation(cell.entry(), cell.name()))
            .toList();
    context.getStore(NAMESPACE).put(context.getUniqueId(), new AtomicBoolean());
    return invocations.stream();
  }

  @Override
  public void beforeEach(ExtensionContext context) {
    for (ExtensionContext each = context; each != null; each = each.getParent().orElse(null)) {
      ran(each).ifPresent(ran -> ran.set(true));
    }
  }

  @Override
  public void afterClassTemplateInvocation(ExtensionContext context) {
    if (!MatrixContexts.isCell(context)) {
      return;
    }
    try (StoredScope stored = StoredScope.of(context)) {
      for (Method method : LifecycleMethods.of(context.getRequiredTestClass()).withPython()) {
        if (Annotations.has(method, AfterAll.class) && stored.hasRunPython()) {
          stored.scope().limitCpu(CpuLimits.of(method, context, false));
          PythonBody.of(method)
              .ifPresent(
                  body -> stored.scope().call(body.call(stored, BodyRole.LIFECYCLE, List.of())));
        }
      }
    }
  }

  @Override
  public void afterAll(ExtensionContext context) {
    if (context.getExecutionException().isEmpty()
        && ran(context).filter(ran -> !ran.get()).isPresent()) {
      throw new PyodideSetupException(
          context.getRequiredTestClass().getSimpleName()
              + ": No test ran in any cell of its matrix, since all were skipped. Add a release or engine, or relax its conditions.");
    }
  }

  private static Optional<AtomicBoolean> ran(ExtensionContext context) {
    return Optional.ofNullable(
        context.getStore(NAMESPACE).get(context.getUniqueId(), AtomicBoolean.class));
  }

  private record CellInvocation(MatrixEntry entry, String name)
      implements ClassTemplateInvocationContext {
    @Override
    public String getDisplayName(int index) {
      return name;
    }

    @Override
    public void prepareInvocation(ExtensionContext context) {
      MatrixContexts.enter(context, entry);
      new CellLabels(name).announce(context);
    }

    @Override
    public List<Extension> getAdditionalExtensions() {
      return List.of(new CellLabels(name));
    }
  }
}
