package io.github.junitpyodide.internal.plan;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.junitpyodide.internal.formats.lock.Lockfile;
import io.github.junitpyodide.internal.formats.wheel.PackageLoader;
import io.github.junitpyodide.internal.formats.wheel.TestWheel;
import io.github.junitpyodide.internal.plan.release.Release;
import io.github.junitpyodide.internal.support.Hashes;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/**
 * Packages that take a loader through its branches. All paths and symbols of a case have its name
 * in them, in the form {@code zzNAMEzz}, so that the cases can share one guest.
 */
final class LoaderCases {
  /** This case fails in the guest, and leaves the guest unable to load anything else. */
  static final String UNDEFINED = "zzundefinedzz";

  private static final int RANDOM_CASES = 60;
  private static final String LINUX = "\177ELF" + "\0".repeat(60);

  private final Path directory;
  private final Release release;
  private final Map<String, Map<String, Object>> entries = new HashMap<>();
  private final List<String> names = new ArrayList<>();

  /** Writes the packages and their lockfile into a directory. */
  LoaderCases(Path directory, Release release) throws IOException {
    this.directory = directory;
    this.release = release;
    addFiles();
    addForeignLibraries();
    addLinkedLibraries();
    addLockfileKinds();
    Random random = new Random(16);
    for (int i = 0; i < RANDOM_CASES; i++) {
      addRandom("zzrandom" + i + "zz", random);
    }
    String n = UNDEFINED;
    add(n, compiled(n).file(n + "/a.so", library().hasAddressOf(n + "has", n + "nowhere").bytes()));
    Lockfile.empty(directory, release.target())
        .withFields(entries)
        .withPyodideVersion(release.version())
        .write(lockfile());
  }

  Path lockfile() {
    return directory.resolve("pyodide-lock.json");
  }

  /** Returns the entry to load for each case, with {@link #UNDEFINED} last. */
  List<String> names() {
    return names;
  }

  private void addFiles() throws IOException {
    String n = "zzdatazz";
    TestWheel wheel = pure(n);
    for (String scheme : List.of("purelib", "platlib", "data/share", "scripts", "headers", "x")) {
      wheel.file(n + "-1.data/" + scheme + "/" + n + ".py", scheme);
    }
    add(n, wheel);

    n = "zzreplacedzz";
    String inSite = release.target().sitePackages() + "/" + n + "/a.txt";
    add(n, pure(n).file(n + "-1.data/data" + inSite, "data").file(n + "/a.txt", "plain"));

    n = "zznameszz";
    add(
        n,
        pure(n)
            .file(n + "/empty/", "")
            .file(n + "/full/", "")
            .file(n + "/full/café, 1.txt", "")
            .file(n + "/two..dots.txt", ""));

    n = "zzdottedzz";
    add(n, compiled(n).file(n + "/a..so", library().defines(n + "a", 1).bytes()));

    if (release.loader() == PackageLoader.SINCE_0_25) {
      // Later releases take one of the two .dist-info directories by chance.
      n = "zztwoinfoszz";
      add(n, pure(n).file("other" + n + "-1.dist-info/METADATA", "Name: other"));
    }
  }

  private void addForeignLibraries() throws IOException {
    Map<String, String> files = new LinkedHashMap<>();
    files.put("zzlinuxzz", "fast.so");
    files.put("zzabi3zz", "fast.abi3.so");
    files.put("zztaggedzz", "fast.cpython-312-x86_64-linux-gnu.so");
    files.put("zzversionedzz", "fast.cpython-39-darwin.so.1");
    files.put("zzpypyzz", "fast.pypy310-pp73-x86_64-linux-gnu.so");
    files.put("zznolibraryzz", "fast.so.txt");
    files.put("zzhiddenzz", ".so");
    for (Map.Entry<String, String> file : files.entrySet()) {
      String n = file.getKey();
      add(n, pure(n).file(n + "/" + file.getValue(), LINUX));
    }

    String n = "zzmisnamedzz";
    add(n, compiled(n).file(n + "/a.cpython-39-wasm32-emscripten.so", library().bytes()));
    n = "zzemptyzz";
    add(n, pure(n).file(n + "/a.so", ""));
    n = "zzformerlinkzz";
    add(n, pure(n).file(n + "/liba.so", "liba.so.1"));
    n = "zzneedslinuxzz";
    add(
        n,
        compiled(n)
            .file(n + "/a.so", beside("lib" + n + ".so").defines(n + "a", 1).bytes())
            .file(n + "/lib" + n + ".so", LINUX)
            .file(n + "/b.so", library().defines(n + "b", 2).bytes()));
  }

  private void addLinkedLibraries() throws IOException {
    String n = "zzthrowszz";
    add(n, compiled(n).file(n + "/a.so", library().hasAddressOf(n + "has", "__cxa_throw").bytes()));

    n = "zzlazyzz";
    add(n, compiled(n).file(n + "/a.so", library().calls(n + "a", n + "nowhere").bytes()));

    n = "zzindirectzz";
    add(
        n,
        compiled(n)
            .file(n + "/a.so", beside("libb" + n + ".so").calls(n + "a", n + "c").bytes())
            .file(n + "/libb" + n + ".so", beside("libc" + n + ".so").bytes())
            .file(n + "/libc" + n + ".so", library().defines(n + "c", 3).bytes()));

    n = "zzothernamezz";
    add(
        n,
        compiled(n)
            .file(n + "/a.so", beside(n + ".wasm").calls(n + "a", n + "b").bytes())
            .file(n + "/" + n + ".wasm", library().defines(n + "b", 2).bytes()));

    n = "zzsubpathzz";
    add(
        n,
        compiled(n)
            .file(n + "/a.so", beside("sub/" + n + ".so").calls(n + "a", n + "b").bytes())
            .file(n + "/sub/" + n + ".so", library().defines(n + "b", 2).bytes()));

    n = "zzdatalibraryzz";
    add(
        n,
        compiled(n)
            .file(n + "/a.so", library().needs(n + ".so").calls(n + "a", n + "b").bytes())
            .file(n + "-1.data/data/usr/lib/" + n + ".so", library().defines(n + "b", 2).bytes()));

    if (release.loader() != PackageLoader.SINCE_0_28) {
      // Addresses are checked after the last package. From 0.28 on, this case is UNDEFINED.
      n = "zzlatezz";
      String user = "user" + n;
      entry(user, compiled(user).file(user + ".so", library().hasAddressOf(n + "has", n).bytes()));
      add(n, compiled(n).file(n + ".so", library().defines(n, 1).bytes()), user);
    }
  }

  private void addLockfileKinds() throws IOException {
    addLibraryAndUser("zzsharedzz", "dynlib", "shared_library", true);
    addLibraryAndUser("zztypeonlyzz", "dynlib", "shared_library", false);
    addLibraryAndUser("zzstdlibzz", "stdlib", "cpython_module", true);

    String n = "zzsharedlinuxzz";
    archive(n, n + ".so", LINUX.getBytes(UTF_8)).put("shared_library", true);
    names.add(n);
  }

  /**
   * Adds a library, and a module that calls it but is not linked to it. The module therefore finds
   * the symbol only in the global scope.
   */
  private void addLibraryAndUser(String n, String installDir, String type, boolean shared)
      throws IOException {
    archive("lib" + n, "lib" + n + ".so", library().defines(n + "b", 2).bytes())
        .putAll(Map.of("install_dir", installDir, "package_type", type, "shared_library", shared));
    add(n, compiled(n).file(n + "/a.so", library().calls(n + "a", n + "b").bytes()), "lib" + n);
  }

  /** Adds a case with libraries in random places and order, in its package or in a dependency. */
  private void addRandom(String n, Random random) throws IOException {
    String base = "base" + n;
    List<String> places = List.of(n, n, n + "/sub", n + ".libs", "other" + n, "");
    int count = 2 + random.nextInt(3);
    List<String> directories = new ArrayList<>();
    List<Integer> order = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      directories.add(places.get(random.nextInt(places.size())));
      order.add(i);
    }
    Collections.shuffle(order, random);
    boolean lastIsInBase = random.nextInt(4) == 0;
    TestWheel wheel = compiled(n);
    TestWheel baseWheel = compiled(base);
    for (int i : order) {
      TestLibrary library = library().defines(n + i, i + 1);
      String up = "$ORIGIN" + "/..".repeat(depthOf(directories.get(i)));
      for (int other = i + 1; other < count; other++) {
        library.calls(n + i + "calls" + other, n + other);
        if (other == i + 1 || random.nextInt(3) == 0) {
          library.needs("lib" + n + other + ".so");
          if (random.nextInt(5) > 0) {
            library.runtimePath(up + "/" + directories.get(other));
          }
        }
      }
      (lastIsInBase && i == count - 1 ? baseWheel : wheel)
          .file(
              (directories.get(i) + "/lib" + n + i + ".so").replaceFirst("^/", ""),
              library.bytes());
    }
    entry(base, baseWheel);
    add(n, wheel, base);
  }

  private static int depthOf(String directory) {
    return directory.isEmpty() ? 0 : directory.split("/", -1).length;
  }

  private static TestLibrary library() {
    return new TestLibrary();
  }

  private static TestLibrary beside(String needed) {
    return library().needs(needed).runtimePath("$ORIGIN");
  }

  private static TestWheel pure(String name) {
    return TestWheel.pure(name, "1");
  }

  private TestWheel compiled(String name) {
    return new TestWheel(name, "1", "py3-none-" + release.target().usualPlatform());
  }

  private void add(String name, TestWheel wheel, String... depends) throws IOException {
    entry(name, wheel, depends);
    names.add(name);
  }

  private void entry(String name, TestWheel wheel, String... depends) throws IOException {
    entries.put(name, TestSpec.entry(wheel.in(directory), depends));
  }

  private Map<String, Object> archive(String name, String file, byte[] content) throws IOException {
    Path zip = TestWheel.zip(directory.resolve(name + ".zip"), Map.of(file, content));
    Map<String, Object> fields = new HashMap<>();
    fields.putAll(Map.of("version", "1", "file_name", name + ".zip", "install_dir", "dynlib"));
    fields.put("sha256", Hashes.sha256(zip));
    entries.put(name, fields);
    return fields;
  }
}
