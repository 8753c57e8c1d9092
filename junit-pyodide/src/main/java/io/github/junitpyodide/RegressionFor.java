package io.github.junitpyodide;

import static org.apiguardian.api.API.Status.STABLE;

import io.github.junitpyodide.internal.jupiter.WithPyodide;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.apiguardian.api.API;

/**
 * Declares that a test guards a patch. The test must fail when that patch alone is left out, and
 * must pass with all patches.
 *
 * <pre>{@code
 * @RunInPyodide(requirements = "tqdm==4.70.2", patches = "recipes/tqdm/patches")
 * class TqdmPatchTest {
 *   @RegressionFor("0001-no-monitor-thread.patch")
 *   @PythonTest(
 *       """
 *       import io, warnings
 *       from tqdm import TqdmMonitorWarning, tqdm
 *
 *       warnings.simplefilter("error", TqdmMonitorWarning)
 *       assert list(tqdm(range(3), file=io.StringIO())) == [0, 1, 2]
 *       """)
 *   void startsNoThread() {}
 * }
 * }</pre>
 *
 * <p>The test runs twice, first without the patch, each time on a new interpreter and between its
 * {@code @BeforeEach} and {@code @AfterEach} methods. A failure, error, crash or exceeded limit
 * counts as failing; a skip and a {@link PyodideSetupException} do not. If the packages hold the
 * patch already, as a wheel built from a {@linkplain RunInPyodide#recipe recipe} does, the patch is
 * taken out of them for the first run.
 *
 * <p>This annotation may be used on a test, a parameterized test or a repeated test, but not on a
 * test factory. Both runs use one instance of the class, whose constructor must not run Python.
 */
@API(status = STABLE, since = "0.1")
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.ANNOTATION_TYPE})
@WithPyodide
public @interface RegressionFor {

  /** A shorthand for {@link #patch}. */
  String value() default "";

  /** The path or file name of one of the {@linkplain RunInPyodide#patches patches}. */
  String patch() default "";

  /**
   * The files, directories or globs of wheels that were built without the patch, for a patch to
   * compiled code. In the first run, these wheels replace the test's wheels of the same projects.
   * The patch then need not be among the test's patches.
   */
  String[] wheelWithout() default {};
}
