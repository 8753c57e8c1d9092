package io.github.junitpyodide.internal.patch;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.junitpyodide.internal.wheel.Installation;
import io.github.junitpyodide.internal.wheel.Target;
import io.github.junitpyodide.internal.wheel.TestWheel;
import io.github.junitpyodide.internal.wheel.Wheel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A wheel of the project "pkg", and patches to try on it. */
final class Bench {
  private static final Target TARGET = new Target("3.13.2", "4.0.9", "2025_0");

  final TestWheel wheel = TestWheel.pure("pkg", "1.0");
  final List<Patch> patches = new ArrayList<>();

  /** What was installed by the last {@link #apply}, by its path from site-packages. */
  final Map<String, byte[]> installed = new TreeMap<>();

  boolean isRecipe;
  private final Path folder;

  Bench(Path folder) {
    this.folder = folder;
  }

  Bench file(String name, String text) {
    wheel.file(name, text);
    return this;
  }

  Bench patch(String text) throws IOException {
    return patch(text.getBytes(UTF_8));
  }

  Bench patch(byte[] bytes) throws IOException {
    Path file = Files.write(folder.resolve((patches.size() + 1) + ".patch"), bytes);
    patches.add(isRecipe ? Patch.ofRecipe(file) : Patch.read(file));
    return this;
  }

  /** A plain diff of one file. The lines have spaces between them, and "_" marks context. */
  static String diff(String path, String ranges, String lines) {
    return "--- a/%s\n+++ b/%s\n%s".formatted(path, path, hunk(ranges, lines));
  }

  static String hunk(String ranges, String lines) {
    return "@@ " + ranges + " @@\n" + lines.replace(' ', '\n').replace('_', ' ') + "\n";
  }

  List<Finding> apply() throws IOException {
    return applyWithout(null);
  }

  List<Finding> applyWithout(Patch leftOut) throws IOException {
    String site = TARGET.sitePackages();
    Installation original = Installation.of(Wheel.open(wheel.in(folder)), TARGET, site);
    Series.Result result = new Series(Site.of(site, List.of(original)), patches).apply(leftOut);
    installed.clear();
    result
        .site()
        .applyTo(original)
        .write("test", (path, content) -> installed.put(path.replace(site + "/", ""), content));
    return result.findings();
  }

  List<Finding.Status> statuses() throws IOException {
    return apply().stream().map(Finding::status).toList();
  }

  String text(String path) {
    return new String(installed.get(path), UTF_8);
  }
}
