import io.github.junitpyodide.PyodideCrashException;
import io.github.junitpyodide.PyodideLimitException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;

/**
 * Runs the classes Test0, Test1 and so on. The arguments are the number of classes and the total
 * number of tests. The run fails unless that many tests end as their names say. With {@code
 * -Dsamples=N} it prints the memory in use N times, which needs Linux.
 */
public final class Launch implements TestExecutionListener {
  private final int every;
  private int right;

  private Launch(int tests) {
    int samples = Integer.getInteger("samples", 0);
    every = samples == 0 ? Integer.MAX_VALUE : tests / samples;
  }

  public static void main(String[] args) throws ClassNotFoundException {
    List<Class<?>> classes = new ArrayList<>();
    for (int number = 0; number < Integer.parseInt(args[0]); number++) {
      classes.add(Class.forName("Test" + number));
    }
    run(classes, Integer.parseInt(args[1]));
  }

  static void run(List<Class<?>> classes, int tests) {
    Launch listener = new Launch(tests);
    LauncherFactory.create()
        .execute(
            LauncherDiscoveryRequestBuilder.request()
                .selectors(classes.stream().map(DiscoverySelectors::selectClass).toList())
                .build(),
            listener);
    System.exit(listener.right == tests ? 0 : 1);
  }

  @Override
  public void executionFinished(TestIdentifier test, TestExecutionResult result) {
    Throwable thrown = result.getThrowable().orElse(null);
    String name = test.getDisplayName();
    boolean expected =
        name.startsWith("crashes")
            ? thrown instanceof PyodideCrashException
            : name.startsWith("isKilled")
                ? thrown instanceof PyodideLimitException
                : thrown == null;
    if (!expected) {
      System.out.println(test.getUniqueId() + ": " + result);
      right = Integer.MIN_VALUE;
    } else if (test.isTest() && ++right % every == 0) {
      System.gc();
      long heap = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() >> 20;
      System.out.printf(
          "%d tests: heap %d MB, JVM %d MB, engine %d MB, processes %s%n",
          right,
          heap,
          megabytes(ProcessHandle.current(), "VmRSS"),
          ofEngine("VmRSS"),
          ProcessHandle.current().descendants().toList());
    }
  }

  static long ofEngine(String field) {
    return ProcessHandle.current().descendants().mapToLong(each -> megabytes(each, field)).sum();
  }

  private static long megabytes(ProcessHandle process, String field) {
    try {
      return Files.readAllLines(Path.of("/proc/" + process.pid() + "/status")).stream()
              .filter(line -> line.startsWith(field))
              .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
              .sum()
          >> 10;
    } catch (IOException e) {
      if (process.isAlive()) {
        throw new UncheckedIOException(e);
      }
      return 0;
    }
  }
}
