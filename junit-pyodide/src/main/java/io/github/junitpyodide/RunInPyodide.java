package io.github.junitpyodide;

import static org.apiguardian.api.API.Status.STABLE;

import io.github.junitpyodide.internal.jupiter.ClassLock;
import io.github.junitpyodide.internal.jupiter.WithPyodide;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.apiguardian.api.API;
import org.junit.jupiter.api.parallel.ResourceLock;

/**
 * Boots Pyodide for a test class, with the given packages. That Pyodide is called the guest, and
 * the machine that runs the JVM is the host.
 *
 * <pre>{@code
 * @RunInPyodide(wheels = "../src-test-wheels/target/wheels")
 * class OwnWheelsTest {
 *   @BeforeAll
 *   @Python("import tiny_dependent, tiny_ext, tiny_linked, tiny_pure")
 *   static void imports() {}
 *
 *   @ParameterizedTest
 *   @CsvSource({"1, 2, 3", "-4, 4, 0"})
 *   @Python("assert tiny_ext.add(a, b) == total")
 *   void adds(int a, int b, int total) {}
 * }
 * }</pre>
 *
 * <p>On a class, this annotation is inherited, can be part of a composed annotation, and applies to
 * {@code @Nested} classes. If several apply, the nearest one wins. On a method, it gives that test
 * its own interpreter. The interpreter starts when it is first needed, and ends with the class or
 * method.
 *
 * <p>A path is relative to the working directory, or starts with {@code classpath:}. An attribute
 * wins over the configuration parameter of the same name. A wrong value fails each test with a
 * {@link PyodideSetupException}.
 *
 * <p>In a parallel run, classes run side by side and the tests of one class run one after another.
 */
@API(status = STABLE, since = "0.1")
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD, ElementType.ANNOTATION_TYPE})
@WithPyodide
@ResourceLock(providers = ClassLock.class)
public @interface RunInPyodide {

  /**
   * The directory of a Python project, to be tested as it is. Its wheel is taken from {@code dist},
   * or else {@code wheelhouse}. Test dependencies, variables and the default arguments of {@link
   * PythonSuite#pytest} come from {@code [tool.cibuildwheel]}. If that names no test dependencies,
   * a dependency group or extra named {@code test}, {@code tests} or {@code testing} is used.
   *
   * <p>{@link #wheels} replaces the project's wheel. {@link #groups}, {@link #extras} and {@link
   * #requirementsFiles} replace its test dependencies. A test dependency that has no wheel for
   * Pyodide is left out, with a warning.
   *
   * <p>The project's whole directory tree is the guest's working directory. What tests write there
   * does not reach the host, except for the output files that pytest's options name.
   */
  String project() default "";

  /**
   * Dependency groups (PEP 735) to install, from the {@code pyproject.toml} of {@link #project}, or
   * else of the working directory.
   */
  String[] groups() default {};

  /** The extras of the wheels whose dependencies are installed too. */
  String[] extras() default {};

  /** Requirements files, as pip reads them. Their hashes are enforced. */
  String[] requirementsFiles() default {};

  /** The names of dependencies to leave out, even if a package requires them. */
  String[] without() default {};

  /**
   * The names of packages to install from the lockfile, in any spelling. Their dependencies are
   * installed too. A specifier, as in {@code attrs>=23}, is checked against the locked version.
   */
  String[] packages() default {};

  /**
   * A {@code pyodide-lock.json} or a {@code pylock.toml}. The default is the runtime's own
   * lockfile. Every entry of a {@code pylock.toml} is installed unless {@link #packages} names
   * some.
   */
  String lockfile() default "";

  /**
   * Wheel files, directories or globs. If a project has several builds, the one that fits the
   * runtime is used. Dependencies come from these wheels, then {@link #requirements}, then the
   * lockfile. A dependency that the runtime's own lockfile lacks, or has in a version that does not
   * fit, comes from the package index.
   */
  String[] wheels() default {};

  /** PEP 508 requirements to install from the package index that the user has configured. */
  String[] requirements() default {};

  /**
   * A Pyodide release ({@code 0.29.5}), series ({@code 0.29}), ABI ({@code 2025_0}) or Emscripten
   * version ({@code emscripten-4.0.9}). An exact version may be a pre-release ({@code 315.0.0a2}),
   * or newer than this library. The default is the release that the lockfile comes from, or else
   * the newest known one that fits the lockfile and the wheels.
   */
  String version() default "";

  /** A directory with a Pyodide runtime, in place of a release. */
  String dist() default "";

  /** The engine that executes Pyodide's WebAssembly. */
  Engine engine() default Engine.AUTO;

  /**
   * Whether Python runs on the main thread of a browser's page, where it can use the DOM, and not
   * in a worker. Setting this is an error on an engine that is not a browser.
   */
  boolean mainThread() default false;

  /** Whether the tests of a class share an interpreter. */
  Isolation isolation() default Isolation.PER_CLASS;

  /**
   * Unified diffs and {@code git format-patch} files, or directories or globs of them. They are
   * applied in order to the installed packages, before anything is imported. Files that wheels do
   * not ship are ignored. A patch that does not fit, is upstream already or changes compiled code
   * is a {@link PyodideSetupException}.
   *
   * @see RegressionFor
   */
  String[] patches() default {};

  /**
   * A Pyodide recipe: a {@code meta.yaml}, or its directory. The recipe's package is installed in
   * the recipe's version, together with {@code requirements/run}. The patches in {@code
   * source/patches} are applied unless the wheel already holds them. Every module in {@code
   * test/imports}, or without that key in {@code package/top-level}, must be importable.
   */
  String recipe() default "";

  /** Files and directories to copy into the guest's working directory. */
  String[] files() default {};

  /** Environment variables, as {@code NAME=value}. The host's variables are not passed on. */
  String[] env() default {};
}
