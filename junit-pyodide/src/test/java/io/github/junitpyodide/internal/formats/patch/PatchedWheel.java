package io.github.junitpyodide.internal.formats.patch;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.formats.wheel.Installation;
import io.github.junitpyodide.internal.formats.wheel.TestWheel;
import io.github.junitpyodide.internal.formats.wheel.Wheel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A wheel of the project "pkg", and patches to try on it. */
final class PatchedWheel {
  private static final Target TARGET = new Target("3.13.2", "4.0.9", "2025_0");

  final TestWheel wheel = TestWheel.pure("pkg", "1.0");
  final List<Patch> patches = new ArrayList<>();

  /** What was installed by the last {@link #apply}, by its path from site-packages. */
  final Map<String, byte[]> installed = new TreeMap<>();

  boolean isRecipe;
  private final Path directory;

  PatchedWheel(Path directory) {
    this.directory = directory;
  }

  PatchedWheel file(String name, String text) {
    wheel.file(name, text);
    return this;
  }

  PatchedWheel patch(String text) throws IOException {
    return patch(text.getBytes(UTF_8));
  }

  PatchedWheel patch(byte[] bytes) throws IOException {
    Path file = Files.write(directory.resolve((patches.size() + 1) + ".patch"), bytes);
    patches.add(isRecipe ? Patch.ofRecipe(file) : Patch.read(file));
    return this;
  }

  /**
   * Returns a plain diff of one file. The lines have spaces between them, and "_" marks context.
   */
  static String diff(String path, String ranges, String lines) {
    return "--- a/%s\n+++ b/%s\n%s".formatted(path, path, hunk(ranges, lines));
  }

  static String hunk(String ranges, String lines) {
    return "@@ " + ranges + " @@\n" + lines.replace(' ', '\n').replace('_', ' ') + "\n";
  }

  List<PatchFinding> apply() throws IOException {
    return applyWithout(null);
  }

  List<PatchFinding> applyWithout(Patch leftOut) throws IOException {
    String site = TARGET.sitePackages();
    Installation original = Installation.of(Wheel.open(wheel.in(directory)), TARGET, site);
    PatchSeries.Patched result =
        new PatchSeries(SitePackages.of(site, List.of(original)), patches).apply(leftOut);
    installed.clear();
    result
        .site()
        .applyTo(original)
        .write("test", (path, content) -> installed.put(path.replace(site + "/", ""), content));
    return result.findings();
  }

  List<PatchFinding.PatchStatus> statuses() throws IOException {
    return apply().stream().map(PatchFinding::status).toList();
  }

  String text(String path) {
    return new String(installed.get(path), UTF_8);
  }
}
