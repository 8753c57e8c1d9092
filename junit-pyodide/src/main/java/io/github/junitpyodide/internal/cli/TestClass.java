package io.github.junitpyodide.internal.cli;

import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.PyodideMatrix;
import io.github.junitpyodide.RunInPyodide;
import io.github.junitpyodide.internal.plan.Lookups;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import net.bytebuddy.ByteBuddy;
import net.bytebuddy.description.annotation.AnnotationDescription;
import net.bytebuddy.description.modifier.Visibility;
import net.bytebuddy.description.type.TypeDescription;
import net.bytebuddy.dynamic.loading.ClassLoadingStrategy;
import net.bytebuddy.implementation.MethodCall;
import net.bytebuddy.implementation.bytecode.assign.Assigner;
import net.bytebuddy.matcher.ElementMatchers;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.TestFactory;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;

/** Makes the test class that a Java user would have written, and has JUnit run it. */
final class TestClass {
  private TestClass() {}

  /** The attributes of its annotations. */
  record Wanted(
      List<String> wheels,
      List<String> requirements,
      String lockfile,
      List<String> packages,
      List<String> env,
      List<String> versions) {}

  static void run(
      Wanted wanted,
      Map<String, String> parameters,
      Function<Pyodide, Stream<DynamicNode>> factory,
      TestExecutionListener listener) {
    Class<?> type =
        new ByteBuddy()
            .subclass(Object.class)
            .name("pytest")
            .annotateType(annotations(wanted))
            .defineMethod(
                "tests",
                TypeDescription.Generic.Builder.parameterizedType(Stream.class, DynamicNode.class)
                    .build(),
                Visibility.PUBLIC)
            .withParameters(Pyodide.class)
            .intercept(
                MethodCall.invoke(ElementMatchers.named("apply"))
                    .on(factory, Function.class)
                    .withArgument(0)
                    .withAssigner(Assigner.DEFAULT, Assigner.Typing.DYNAMIC))
            .annotateMethod(AnnotationDescription.Builder.ofType(TestFactory.class).build())
            .make()
            .load(TestClass.class.getClassLoader(), ClassLoadingStrategy.Default.WRAPPER)
            .getLoaded();
    LauncherFactory.create()
        .execute(
            LauncherDiscoveryRequestBuilder.request()
                .selectors(DiscoverySelectors.selectClass(type))
                .configurationParameters(parameters)
                .build(),
            listener);
  }

  private static List<AnnotationDescription> annotations(Wanted wanted) {
    AnnotationDescription.Builder run =
        AnnotationDescription.Builder.ofType(RunInPyodide.class)
            .defineArray("wheels", array(wanted.wheels()))
            .defineArray("requirements", array(wanted.requirements()))
            .define("lockfile", wanted.lockfile())
            .defineArray("packages", array(wanted.packages()))
            .defineArray("env", array(wanted.env()));
    List<String> versions = wanted.versions();
    if (versions.size() > 1) {
      return List.of(
          run.build(),
          AnnotationDescription.Builder.ofType(PyodideMatrix.class)
              .defineArray("versions", array(versions))
              .build());
    }
    return List.of(
        (versions.isEmpty()
                ? run
                : run.define(
                    Lookups.isFolder(versions.get(0)) ? "dist" : "version", versions.get(0)))
            .build());
  }

  private static String[] array(List<String> values) {
    return values.toArray(String[]::new);
  }
}
