import com.sun.management.ThreadMXBean;
import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.RunInPyodide;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;

/** Measures the time and memory for passing 100 MB each way, and for 1 GB of output. */
@RunInPyodide
public final class LargeValues {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  public static void main(String[] args) {
    Launch.run(List.of(LargeValues.class), 1);
  }

  @Test
  void cross(Pyodide py) throws InterruptedException {
    byte[] sent = new byte[100_000_000];
    new Random(1).nextBytes(sent);
    py.run("import sys");
    // The sleep lets the spare interpreter finish its boot, so that its memory is not counted.
    Thread.sleep(5000);
    measure("100 MB to Python", () -> py.set("data", sent));
    measure(
        "100 MB to Java",
        () -> Assertions.assertTrue(Arrays.equals(sent, py.eval("data", byte[].class))));
    measure(
        "1 GB of output", () -> py.run("for _ in range(1000): sys.stdout.write('x' * 1_000_000)"));
    measure("150,000 lines", () -> py.run("for line in range(150_000): print(line)"));
  }

  private static void measure(String name, Runnable work) {
    long allocated = allocated();
    long peak = Launch.ofEngine("VmHWM");
    long start = System.nanoTime();
    work.run();
    System.out.printf(
        "%n| %s | %.2f s | %d MB | %d MB |%n",
        name,
        (System.nanoTime() - start) / 1e9,
        (allocated() - allocated) / 1_000_000,
        Launch.ofEngine("VmHWM") - peak);
  }

  private static long allocated() {
    return Arrays.stream(THREADS.getThreadAllocatedBytes(THREADS.getAllThreadIds())).sum();
  }
}
