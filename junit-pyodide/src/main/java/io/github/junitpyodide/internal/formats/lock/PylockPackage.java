package io.github.junitpyodide.internal.formats.lock;

import io.github.junitpyodide.internal.formats.packaging.Marker;
import io.github.junitpyodide.internal.formats.packaging.ProjectNames;
import io.github.junitpyodide.internal.formats.packaging.Specifier;
import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.formats.packaging.Version;
import io.github.junitpyodide.internal.support.Excerpts;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * An entry of a {@code pylock.toml}.
 *
 * @param name in canonical spelling
 * @param version "" for a source tree that has none
 * @param index the address of the index that it was found on, or ""
 * @param dependencies canonical names; tools need not record them
 * @param otherSource what it has apart from wheels, such as "an sdist"; or ""
 */
public record PylockPackage(
    String name,
    String version,
    Marker marker,
    Specifier requiresPython,
    String index,
    List<String> dependencies,
    List<PylockWheel> wheels,
    String otherSource) {
  private static final int TAGS_SHOWN = 3;

  static PylockPackage read(CheckedFields item) {
    String name = ProjectNames.canonical(item.requiredText("name"));
    if (!name.matches("[a-z0-9]([a-z0-9-]*[a-z0-9])?")) {
      throw item.invalid("name", "is \"" + name + "\", which is not the name of a project");
    }
    CheckedFields table = item.named("the package \"" + name + "\"");
    requireOneSource(table);
    List<PylockWheel> wheels = new ArrayList<>();
    table.tables("wheels").forEach(wheel -> wheels.add(PylockWheel.read(wheel)));
    if (table.has("archive") && PylockWheel.fileNameIn(table.table("archive")).endsWith(".whl")) {
      wheels.add(PylockWheel.read(table.table("archive")));
    }
    String version = table.text("version");
    for (PylockWheel wheel : wheels) {
      version = version.isEmpty() ? wheel.name().version().toString() : version;
      if (!wheel.name().project().equals(name)
          || !wheel
              .name()
              .version()
              .withoutLocal()
              .equals(table.parsed("version", version, Version::parse).withoutLocal())) {
        throw table.invalid(
            "wheels", "has " + wheel + ", which is no wheel of " + name + " " + version);
      }
    }
    String marker = table.text("marker");
    return new PylockPackage(
        name,
        version,
        marker.isEmpty() ? Marker.ALWAYS : table.parsed("marker", marker, Marker::parseInLockfile),
        table.parsed("requires-python", table.text("requires-python"), Specifier::parse),
        table.text("index"),
        table.tables("dependencies").stream()
            .map(dependency -> ProjectNames.canonical(dependency.text("name")))
            .filter(dependency -> !dependency.isEmpty())
            .toList(),
        List.copyOf(wheels),
        otherSourceIn(table));
  }

  private static void requireOneSource(CheckedFields table) {
    List<String> sources =
        Stream.of("vcs", "directory", "archive", table.has("wheels") ? "wheels" : "sdist")
            .filter(table::has)
            .toList();
    if (sources.size() > 1) {
      throw table.invalid(sources.get(0), "cannot stand beside \"" + sources.get(1) + "\"");
    }
  }

  private static String otherSourceIn(CheckedFields table) {
    if (table.has("directory")) {
      return "the directory \"" + table.table("directory").text("path") + "\"";
    }
    if (table.has("vcs")) {
      return "a repository";
    }
    return table.has("sdist") ? "an sdist" : table.has("archive") ? "a source archive" : "";
  }

  /**
   * Returns the wheel that pip would take: the one with the best tag, then with the highest build
   * tag.
   */
  public Optional<PylockWheel> wheelFor(Target target) {
    if (!requiresPython.contains(target.python())) {
      return Optional.empty();
    }
    return wheels.stream()
        .filter(wheel -> wheel.name().fits(target))
        .max(
            Comparator.<PylockWheel>comparingInt(wheel -> -wheel.name().rank(target))
                .thenComparing(
                    wheel ->
                        new BigInteger("0" + wheel.name().build().replaceFirst("[^0-9].*", "")))
                .thenComparing(wheel -> wheel.name().build()));
  }

  /** Returns why no wheel fits, as the end of a sentence about this package. */
  public String whyNoWheelFor(Target target) {
    if (!requiresPython.contains(target.python())) {
      return "needs Python " + requiresPython;
    }
    if (wheels.isEmpty()) {
      return otherSource.isEmpty() ? "has no file" : "has only " + otherSource;
    }
    // Tags for other releases of Pyodide come first, since they tell which release to choose.
    List<String> tags =
        wheels.stream()
            .map(wheel -> wheel.name().tags())
            .sorted(Comparator.comparing(tag -> !tag.endsWith("_wasm32")))
            .toList();
    return "has wheels only for " + Excerpts.list(tags, TAGS_SHOWN);
  }

  @Override
  public String toString() {
    return version.isEmpty() ? name : name + " " + version;
  }
}
