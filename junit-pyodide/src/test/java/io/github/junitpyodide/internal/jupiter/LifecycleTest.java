package io.github.junitpyodide.internal.jupiter;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.Isolation;
import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.Python;
import io.github.junitpyodide.PythonTest;
import io.github.junitpyodide.RunInPyodide;
import io.github.junitpyodide.testing.Kit;
import io.github.junitpyodide.testing.OnEachEngine;
import io.github.junitpyodide.testing.Outcomes;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Disabled;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.opentest4j.AssertionFailedError;

class LifecycleTest {
  /** A Python expression whose value differs between interpreters, and stays the same in each. */
  private static final String IDENTITY =
      "__import__('builtins').__dict__.setdefault('identity', __import__('os').urandom(8).hex())";

  private static final Map<String, String> IDENTITIES = new ConcurrentHashMap<>();

  private static void note(String name, Pyodide py) {
    IDENTITIES.put(name, py.eval(IDENTITY, String.class));
  }

  @Retention(RetentionPolicy.RUNTIME)
  @RunInPyodide(env = "FROM=composed")
  @interface Composed {}

  @Composed
  abstract static class Base {
    @BeforeAll
    @Python("import os; inherited = os.environ['FROM']")
    static void inBase() {}
  }

  @TestInstance(TestInstance.Lifecycle.PER_CLASS)
  static class Sharing extends Base {
    private final Pyodide py;

    Sharing(Pyodide py) {
      this.py = py;
      py.set("constructed", true);
      note("constructor", py);
    }

    @PythonTest("assert constructed and inherited == 'composed'; mine = 1")
    void first() {
      assertThat(py.eval("mine", int.class)).isOne();
      note("first", py);
    }

    @RunInPyodide(env = "FROM=method")
    @PythonTest("assert inherited == 'method'")
    void own() {
      note("own", py);
    }

    @AfterAll
    @Python("assert 'mine' not in globals()")
    void afterAll() {
      note("afterAll", py);
    }

    @Nested
    class Plain {
      @Test
      void nested() {
        note("nested", py);
      }
    }

    @Nested
    @RunInPyodide(env = "FROM=nested")
    class Annotated {
      @PythonTest("assert inherited == 'nested'")
      void nearest() {
        note("nearest", py);
      }
    }
  }

  @OnEachEngine
  void theNearestAnnotationOwnsTheInterpreter(Engine engine) {
    Kit.runAll(List.of(Sharing.class), engine).assertAllPassed(4);
    assertThat(Stream.of("first", "nested", "afterAll").map(IDENTITIES::get))
        .containsOnly(IDENTITIES.get("constructor"));
    assertThat(Stream.of("first", "own", "nearest").map(IDENTITIES::get)).doesNotHaveDuplicates();
  }

  @RunInPyodide(isolation = Isolation.PER_TEST)
  static class Isolated {
    static final Set<String> RANDOMS = new HashSet<>();

    @BeforeAll
    @Python("import js, os, random; state = []")
    static void prepare() {}

    @RepeatedTest(2)
    @Python(
        """
        assert state == [] and not os.path.exists("left") and not hasattr(js, "left")
        state.append(1)
        os.mkdir("left")
        js.left = 1
        """)
    void leavesThingsBehind(Pyodide py) {
      assertThat(RANDOMS.add(py.eval("str(random.random())", String.class))).isTrue();
    }
  }

  @OnEachEngine
  void perTestSharesNothing(Engine engine) {
    Kit.runAll(List.of(Isolated.class), engine).assertAllPassed(2);
  }

  @RunInPyodide
  abstract static class Parallel {
    static final CyclicBarrier BOTH_CLASSES = new CyclicBarrier(2);

    @BeforeAll
    @Python("running = []")
    static void meetTheOtherClass() throws Exception {
      BOTH_CLASSES.await(5, TimeUnit.MINUTES);
    }

    @BeforeEach
    @Python("running.append(1)")
    void enter() {}

    @RepeatedTest(8)
    @Python("import time; time.sleep(0.01); assert running == [1]")
    void alone() {}

    @AfterEach
    @Python("running.pop()")
    void leave() {}
  }

  static class ParallelOne extends Parallel {}

  static class ParallelTwo extends Parallel {}

  @OnEachEngine
  void classesRunInParallelAndTheirTestsDoNot(Engine engine) {
    Kit.runAll(
            List.of(ParallelOne.class, ParallelTwo.class),
            engine,
            "junit.jupiter.execution.parallel.enabled=true",
            "junit.jupiter.execution.parallel.mode.default=concurrent",
            "junit.jupiter.execution.parallel.config.strategy=fixed",
            "junit.jupiter.execution.parallel.config.fixed.parallelism=4")
        .assertAllPassed(16);
  }

  @RunInPyodide
  static class FailingLifecycle {
    @Nested
    class InBeforeAll {
      @BeforeAll
      @Python("assert not 'beforeAll'")
      static void fail() {}

      @Test
      void test() {}
    }

    @Nested
    class InBeforeEach {
      @BeforeEach
      @Python("assert not 'beforeEach'")
      void fail() {}

      @Test
      void before() {}
    }

    @Nested
    class InAfter {
      @AfterEach
      @Python("assert not 'afterEach'")
      void failEach() {}

      @AfterAll
      @Python("assert not 'afterAll'")
      static void failAll() {}

      @Test
      void after() {}
    }

    @RepeatedTest(value = 1, name = "repetition")
    @Python("assert not 'template'")
    void template() {}

    @TestFactory
    @Python("assert not 'factory'")
    List<DynamicTest> factory() {
      return List.of();
    }

    @ParameterizedTest(name = "16")
    @ValueSource(ints = 16)
    @Python(file = "../fixtures/python/body.py")
    void file(int number) {}
  }

  @OnEachEngine
  void everyKindOfMethodRunsItsPython(Engine engine) {
    Outcomes run = Kit.run(FailingLifecycle.class, engine);
    Map.of(
            "InBeforeAll",
            "beforeAll",
            "before",
            "beforeEach",
            "after",
            "afterEach",
            "InAfter",
            "afterAll",
            "repetition",
            "template",
            "factory",
            "factory")
        .forEach(
            (name, kind) ->
                assertThat(run.failure(name, AssertionFailedError.class))
                    .hasMessageStartingWith("assert not '" + kind + "'"));
    assertThat(run.failure("file/16", AssertionFailedError.class))
        .hasMessageContaining("body.py:3: assert math.isqrt(number) == 3");
  }

  static class Forgotten {
    @PythonTest("assert not 'ran'")
    void test() {}

    @Test
    @Python("assert not 'ran'")
    void beside() {}
  }

  @OnEachEngine
  void aForgottenAnnotationStillRunsPython(Engine engine) {
    Outcomes run = Kit.run(Forgotten.class, engine);
    assertThat(run.failure("test", AssertionFailedError.class)).hasMessageContaining("'ran'");
    assertThat(run.failure("beside", AssertionFailedError.class)).hasMessageContaining("'ran'");
  }

  @RunInPyodide(version = "no such version")
  static class NeverNeeded {
    @Test
    void javaAlone() {}

    @Disabled("It must not start Python")
    @PythonTest("assert False")
    void disabled() {}
  }

  @Test
  void nothingStartsUntilPythonIsNeeded() {
    assertThat(Kit.run(NeverNeeded.class, Engine.NODE).statuses())
        .isEqualTo(Map.of("javaAlone", "passed", "disabled", "skipped"));
  }
}
