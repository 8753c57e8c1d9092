package io.github.junitpyodide.internal.plan;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.packaging.Requirement;
import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.formats.wheel.Installation;
import io.github.junitpyodide.internal.formats.wheel.Linker;
import io.github.junitpyodide.internal.formats.wheel.Wheel;
import io.github.junitpyodide.internal.plan.release.LocalWheels;
import io.github.junitpyodide.internal.plan.release.Release;
import io.github.junitpyodide.internal.plan.release.Releases;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import io.github.junitpyodide.internal.support.Graphs;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What can be told of a wheel without running it.
 *
 * @param releases those that its tags and {@code Requires-Python} fit, the newest first
 * @param libraries how many side modules it has
 * @param problems what would keep it from loading, each with its remedy
 * @param warnings what would differ in Pyodide's own loader
 */
public record WheelCheck(
    Path file,
    List<Release> releases,
    int libraries,
    List<String> problems,
    List<String> warnings) {

  /** Checks the wheels of the spec. Each may use the libraries of those that it depends on. */
  public static List<WheelCheck> of(RunSpec spec) {
    List<Path> files = LocalWheels.find(spec.locations(), spec.wheels());
    Map<Path, String> broken = new HashMap<>();
    List<Wheel> sound = new ArrayList<>();
    for (Path file : files) {
      try {
        Wheel wheel = Wheel.open(file).checked();
        wheel.archive().verify();
        wheel.requiresPython();
        wheel.requirements(Releases.all().get(0).target(), "");
        Installation.of(wheel, Releases.all().get(0).target(), "").checkPaths();
        sound.add(wheel);
      } catch (PyodideSetupException e) {
        broken.put(file, String.valueOf(e.getMessage()));
      }
    }
    return files.stream()
        .map(
            file ->
                broken.containsKey(file)
                    ? new WheelCheck(file, List.of(), 0, List.of(broken.get(file)), List.of())
                    : check(Wheel.open(file), sound))
        .toList();
  }

  private static WheelCheck check(Wheel wheel, List<Wheel> others) {
    List<Release> releases = Releases.where(release -> wheel.fits(release.target()));
    Set<String> problems = new LinkedHashSet<>();
    if (releases.isEmpty()) {
      problems.add(
          "It is built for "
              + wheel.fileName().tags()
              + (wheel.requiresPython().toString().isEmpty()
                  ? ""
                  : " and Python " + wheel.requiresPython())
              + ", which no known Pyodide release takes. Build it with \"pyodide build\".");
    }
    int libraries = 0;
    Set<String> seen = new HashSet<>();
    for (Release release : releases) {
      if (seen.add(release.series())) {
        Target target = release.target();
        Linker linker = new Linker(target, release.lookup());
        int before = 0;
        for (Wheel next :
            Graphs.dependenciesFirst(List.of(wheel), one -> dependencies(one, others, target))) {
          before = linker.problems().size();
          libraries = linker.add(Installation.of(next, target, target.sitePackages())).size();
        }
        linker.problems().stream().skip(before).forEach(problems::add);
      }
    }
    return new WheelCheck(
        wheel.archive().file(),
        releases,
        libraries,
        List.copyOf(problems),
        Installation.of(wheel, Releases.all().get(0).target(), "").warning().stream().toList());
  }

  private static List<Wheel> dependencies(Wheel wheel, List<Wheel> others, Target target) {
    List<String> needed = wheel.requirements(target, "").stream().map(Requirement::key).toList();
    return others.stream()
        .filter(other -> needed.contains(other.fileName().project()) && other.fits(target))
        .toList();
  }
}
