package io.github.junitpyodide.internal.plan.release;

import static java.util.stream.Collectors.joining;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.fetch.FileMemos;
import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.formats.packaging.WheelName;
import io.github.junitpyodide.internal.formats.wheel.Wheel;
import io.github.junitpyodide.internal.plan.spec.Locations;
import io.github.junitpyodide.internal.plan.spec.RunInputs;
import io.github.junitpyodide.internal.plan.spec.Setting;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The wheels that a user named, of which one build of each project is used. */
public final class LocalWheels {
  private final Map<String, List<Path>> builds = new LinkedHashMap<>();
  private final FileMemos memos;

  /** Groups wheels by project. Each path is a wheel or a directory of wheels. */
  public LocalWheels(List<Path> paths, FileMemos memos) {
    this.memos = memos;
    for (Path file : files(paths)) {
      builds.computeIfAbsent(nameOf(file).project(), project -> new ArrayList<>()).add(file);
    }
    builds.forEach(
        (project, files) -> {
          if (files.size() > 1
              && files.stream().map(file -> nameOf(file).version()).distinct().count() > 1) {
            throw ambiguous("There are several versions of " + project, files);
          }
        });
  }

  /** Returns the wheels that a spec names, or else those of its project. */
  public static LocalWheels of(RunInputs inputs) {
    Optional<Path> project = inputs.projectDirectory();
    return new LocalWheels(
        project.isPresent() && inputs.spec().wheels().isEmpty()
            ? ProjectWheels.find(inputs, project.get())
            : find(inputs),
        inputs.memos());
  }

  /**
   * Returns the wheels that a spec's paths, directories and globs name. If a glob matches wheels,
   * its other matches are left out.
   */
  public static List<Path> find(RunInputs inputs) {
    return find(inputs.locations(), Setting.WHEELS.nameIn(inputs.spec()), inputs.spec().wheels());
  }

  public static List<Path> find(Locations locations, String attribute, List<String> values) {
    List<Path> paths = new ArrayList<>();
    for (String value : values) {
      List<Path> found = locations.expand(attribute, value);
      List<Path> wheels = found.stream().filter(LocalWheels::isWheel).toList();
      paths.addAll(wheels.isEmpty() ? found : wheels);
    }
    return List.copyOf(files(paths));
  }

  private static Set<Path> files(List<Path> paths) {
    Set<Path> files = new LinkedHashSet<>();
    for (Path path : paths) {
      if (!Files.isDirectory(path)) {
        files.add(path);
        continue;
      }
      List<Path> wheels = wheelsIn(path);
      if (wheels.isEmpty()) {
        throw new PyodideSetupException(
            "There is no wheel in "
                + path
                + ", which "
                + Locations.contentOf(path)
                + ". Build the wheels first, or name another directory.");
      }
      files.addAll(wheels);
    }
    return files;
  }

  static List<Path> wheelsIn(Path directory) {
    return Stream.of(Objects.requireNonNullElse(directory.toFile().list(), new String[0]))
        .sorted()
        .map(directory::resolve)
        .filter(LocalWheels::isWheel)
        .toList();
  }

  /**
   * Returns whether a path names a wheel. Hidden files, such as the "._" files that macOS leaves on
   * other file systems, do not count.
   */
  private static boolean isWheel(Path path) {
    String name = String.valueOf(path.getFileName());
    return name.endsWith(".whl") && !name.startsWith(".");
  }

  private static WheelName nameOf(Path file) {
    String name = file.getFileName().toString();
    if (name.endsWith(".tar.gz") || name.endsWith(".py")) {
      throw new PyodideSetupException(
          file
              + " is source, not a wheel. Build one with \"pyodide build\", or with \"python -m build\" for pure Python.");
    }
    return WheelName.parse(name);
  }

  private static PyodideSetupException ambiguous(String problem, List<Path> files) {
    return new PyodideSetupException(
        problem
            + " among the wheels:"
            + files.stream().map(file -> "\n  " + file).collect(joining())
            + "\nDelete the stale ones, or name the one to use.");
  }

  private boolean fits(Path file, Target target) {
    return fits(nameOf(file), () -> memos.wheel(file), target);
  }

  /**
   * Returns whether a wheel fits a target. The wheel is opened only if its name fits, so that a
   * broken build for another ABI does no harm.
   */
  private static boolean fits(WheelName name, Supplier<Wheel> wheel, Target target) {
    return name.fits(target) && wheel.get().requiresPython().contains(target.python());
  }

  /** Returns the candidates for which every project has a build. Throws if there are none. */
  List<Release> narrow(List<Release> candidates) {
    List<Release> left = new ArrayList<>(candidates);
    for (List<Path> files : builds.values()) {
      Release newest = left.get(0);
      Map<Target, Boolean> verdicts = new HashMap<>();
      left.removeIf(
          release ->
              !verdicts.computeIfAbsent(
                  release.target(), target -> files.stream().anyMatch(file -> fits(file, target))));
      if (left.isEmpty()) {
        throw misfit(
            files,
            newest,
            newest.equals(candidates.get(0)) ? "" : ", the newest that the other wheels fit");
      }
    }
    return left;
  }

  /** Returns the best build of each project, by canonical name. */
  public Map<String, Wheel> choose(Release release) {
    Map<String, Wheel> chosen = new LinkedHashMap<>();
    Comparator<Path> preference =
        Comparator.<Path>comparingInt(file -> nameOf(file).rank(release.target()))
            .thenComparing(LocalWheels::buildNumber, Comparator.reverseOrder());
    builds.forEach(
        (project, files) -> {
          List<Path> fitting =
              files.stream()
                  .filter(file -> fits(file, release.target()))
                  .sorted(preference)
                  .toList();
          if (fitting.isEmpty()) {
            throw misfit(files, release, "");
          }
          List<Path> best =
              fitting.stream()
                  .filter(file -> preference.compare(file, fitting.get(0)) == 0)
                  .toList();
          if (best.size() > 1 && best.stream().map(memos::sha256).distinct().count() > 1) {
            throw ambiguous("Different builds of " + project + " fit equally well", best);
          }
          chosen.put(project, memos.wheel(best.get(0)).checked());
        });
    return chosen;
  }

  private static BigInteger buildNumber(Path file) {
    return new BigInteger("0" + nameOf(file).build().replaceFirst("\\D.*", ""));
  }

  /** Returns the error for builds of one project of which none fits. */
  private PyodideSetupException misfit(List<Path> files, Release release, String aside) {
    List<IncompatibleWheel> misfits =
        files.stream().map(file -> incompatible(file, release, () -> memos.wheel(file))).toList();
    return IncompatibleWheel.error(misfits, release, aside);
  }

  /** Returns the error for one wheel that does not fit. */
  public static PyodideSetupException misfit(Wheel wheel, Release release) {
    return IncompatibleWheel.error(
        List.of(incompatible(wheel.archive().file(), release, () -> wheel)), release, "");
  }

  private static IncompatibleWheel incompatible(Path file, Release release, Supplier<Wheel> wheel) {
    WheelName name = nameOf(file);
    String reason =
        name.fits(release.target())
            ? "needs Python " + wheel.get().requiresPython()
            : "is built for " + name.tags();
    return new IncompatibleWheel(name, reason, target -> fits(name, wheel, target));
  }
}
