import io.github.junitpyodide.Engine;
import io.github.junitpyodide.internal.formats.lock.Lockfile;
import io.github.junitpyodide.internal.formats.wheel.Wheel;
import io.github.junitpyodide.internal.interpreter.BootHints;
import io.github.junitpyodide.internal.plan.release.Releases;
import io.github.junitpyodide.internal.plan.resolution.LockEditor;
import io.github.junitpyodide.internal.plan.spec.Configuration;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import io.github.junitpyodide.internal.plan.spec.RunSpecBuilder;
import io.github.junitpyodide.internal.run.Cell;
import io.github.junitpyodide.internal.run.MatrixEntry;
import io.github.junitpyodide.internal.run.Pipeline;
import io.github.junitpyodide.internal.run.Session;
import io.github.junitpyodide.internal.support.Hashes;
import io.github.junitpyodide.internal.support.Progress;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/**
 * Times a lockfile of 4,000 entries. Compile it against the command line's jar, and run it with a
 * directory to work in. Every figure is from new JVMs, as in a test run.
 */
public final class LockfileBenchmark {
  private static final int ENTRIES = 4_000;
  private static final String LOCKFILE = "pyodide-lock.json";
  private static final int RUNS = 5;
  private static final String RESOLVE = "resolve";

  public static void main(String[] args) throws Exception {
    Path directory = Path.of(args[0]).toAbsolutePath();
    if (args.length == 2) {
      System.out.print(
          args[1].equals(RESOLVE)
              ? resolve(directory)
              : plan(directory, Integer.parseInt(args[1])));
      return;
    }
    generate(directory);
    plan(directory, 0);
    for (String work : List.of(RESOLVE, "0", "50", "" + ENTRIES)) {
      long[] runs = new long[RUNS];
      for (int run = 0; run < RUNS; run++) {
        runs[run] = inNewJvm(directory, work);
      }
      Arrays.sort(runs);
      System.out.printf(
          "%s: median %d ms of %s%n",
          work.equals(RESOLVE) ? "Resolve all entries" : "Plan " + work + " packages",
          runs[RUNS / 2],
          Arrays.toString(runs));
    }
  }

  /** Writes the lockfile. Each package needs its predecessor and three random earlier packages. */
  private static void generate(Path directory) throws IOException {
    Files.createDirectories(directory);
    Random random = new Random(1);
    Map<String, Map<String, Object>> entries = new HashMap<>();
    for (int i = 1; i <= ENTRIES; i++) {
      Path wheel = directory.resolve(wheelName(i));
      try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(wheel))) {
        zip.putNextEntry(new ZipEntry("p" + i + "-1.0.dist-info/METADATA"));
        String needs = i == 1 ? "" : "Requires-Dist: p" + (i - 1) + "\n";
        zip.write(("Name: p" + i + "\nVersion: 1.0\n" + needs).getBytes(StandardCharsets.UTF_8));
      }
      int last = i - 1;
      List<String> depends =
          last == 0
              ? List.of()
              : Arrays.stream(new int[] {0, random.nextInt(), random.nextInt(), random.nextInt()})
                  .mapToObj(back -> "p" + (last - Math.floorMod(back, last)))
                  .toList();
      String name = wheel.getFileName().toString();
      entries.put(
          "p" + i, Lockfile.fieldsOf(Wheel.open(wheel), name, Hashes.sha256(wheel), depends));
    }
    Path file = directory.resolve(LOCKFILE);
    Lockfile.empty(file, Releases.all().get(0).target()).withFields(entries).write(file);
  }

  private static long inNewJvm(Path directory, String work) throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String classPath = System.getProperty("java.class.path");
    Process child =
        new ProcessBuilder(java, "-cp", classPath, "LockfileBenchmark", directory.toString(), work)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    return Long.parseLong(
        new String(child.getInputStream().readAllBytes(), StandardCharsets.UTF_8));
  }

  /** Times adding the last wheel again, which reads the lockfile and follows every dependency. */
  private static long resolve(Path directory) {
    RunSpec spec = spec(directory).lockfile(LOCKFILE).wheels(List.of(wheelName(ENTRIES))).build();
    long start = System.nanoTime();
    new LockEditor(sessionOf(spec).inputsOf(spec)).addWheels(null, "", false);
    return (System.nanoTime() - start) / 1_000_000;
  }

  private static String wheelName(int number) {
    return "p" + number + "-1.0-py3-none-any.whl";
  }

  /** Times planning. With 0 packages no lockfile is read, which gives the least cost of any run. */
  private static long plan(Path directory, int packages) {
    RunSpec spec =
        packages == 0
            ? spec(directory).build()
            : spec(directory).lockfile(LOCKFILE).packages(List.of("p" + packages)).build();
    Cell cell = new Cell(sessionOf(spec), spec, MatrixEntry.NONE);
    var unused = cell.engine();
    long start = System.nanoTime();
    int planned = Pipeline.plan(cell, Optional.empty(), BootHints.NONE).setup().packages().size();
    long millis = (System.nanoTime() - start) / 1_000_000;
    if (planned != packages) {
      throw new IllegalStateException("Planned " + planned + " packages, not " + packages);
    }
    return millis;
  }

  private static Session sessionOf(RunSpec spec) {
    return new Session(spec.configuration(), spec.workingDirectory(), new Progress());
  }

  /** Starts a spec with no snapshot, so that nothing boots while it is planned. */
  private static RunSpecBuilder spec(Path directory) {
    return RunSpec.builder(Configuration.of(Map.of("junit.pyodide.snapshot", "false")))
        .workingDirectory(directory)
        .engine(Engine.NODE);
  }
}
