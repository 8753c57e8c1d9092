package io.github.junitpyodide.internal.plan;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.packaging.Requirement;
import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.formats.wheel.Installation;
import io.github.junitpyodide.internal.formats.wheel.Linker;
import io.github.junitpyodide.internal.formats.wheel.PackageLoader;
import io.github.junitpyodide.internal.formats.wheel.Wheel;
import io.github.junitpyodide.internal.plan.release.LocalWheels;
import io.github.junitpyodide.internal.plan.release.Release;
import io.github.junitpyodide.internal.plan.release.ReleaseChooser;
import io.github.junitpyodide.internal.plan.release.Releases;
import io.github.junitpyodide.internal.plan.spec.RunInputs;
import io.github.junitpyodide.internal.support.Graphs;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The result of checking a wheel without running it.
 *
 * @param releases the releases that the wheel's tags and {@code Requires-Python} fit, newest first.
 *     If the spec names releases, only those are considered.
 * @param libraries how many side modules it has
 * @param problems what would keep it from loading, each with its remedy
 * @param warnings what Pyodide would leave out of it
 */
public record WheelCheck(
    Path file,
    List<Release> releases,
    int libraries,
    List<String> problems,
    List<String> warnings) {

  /**
   * Checks the wheels of the spec. A wheel may use the shared libraries of the other wheels that it
   * depends on.
   */
  public static List<WheelCheck> of(RunInputs inputs) {
    List<Path> files = LocalWheels.find(inputs);
    List<Release> candidates = ReleaseChooser.named(inputs);
    Target newest = candidates.get(0).target();
    Map<Path, String> broken = new HashMap<>();
    List<Wheel> sound = new ArrayList<>();
    for (Path file : files) {
      try {
        Wheel wheel = inputs.memos().wheel(file).checked();
        wheel.archive().verify();
        wheel.requiresPython();
        wheel.requirements(newest, "");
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
                    : check(inputs.memos().wheel(file), sound, candidates))
        .toList();
  }

  private static WheelCheck check(Wheel wheel, List<Wheel> others, List<Release> candidates) {
    Path file = wheel.archive().file();
    List<Release> releases =
        candidates.stream().filter(release -> wheel.fits(release.target())).toList();
    if (releases.isEmpty()) {
      return new WheelCheck(file, releases, 0, List.of(misfit(wheel, candidates)), List.of());
    }
    Map<String, List<Release>> problems = new LinkedHashMap<>();
    Map<String, List<Release>> warnings = new LinkedHashMap<>();
    int libraries = 0;
    Map<String, List<Release>> bySeries =
        releases.stream().collect(groupingBy(Release::series, LinkedHashMap::new, toList()));
    for (List<Release> series : bySeries.values()) {
      Target target = series.get(0).target();
      PackageLoader loader = series.get(0).loader();
      Linker linker = new Linker(target, loader);
      for (Wheel next :
          Graphs.dependenciesFirst(List.of(wheel), one -> dependencies(one, others, target))) {
        Installation installation = Installation.of(next, target, target.sitePackages()).by(loader);
        if (next.archive().file().equals(file)) {
          libraries = Math.max(libraries, linker.add(installation, false).size());
        } else {
          linker.assume(installation, false);
        }
      }
      linker.problems().forEach(problem -> note(problems, problem, series));
      for (String warning : linker.warnings()) {
        note(linker.misnamedModules().contains(warning) ? problems : warnings, warning, series);
      }
    }
    return new WheelCheck(
        file, releases, libraries, lines(problems, releases), lines(warnings, releases));
  }

  private static String misfit(Wheel wheel, List<Release> candidates) {
    String python = wheel.requiresPython().toString();
    String built =
        "It is built for "
            + wheel.fileName().tags()
            + (python.isEmpty() ? "" : " and Python " + python);
    if (!candidates.equals(Releases.all())) {
      return "%s, which %s does not take. Build it for that release with \"pyodide build\"."
          .formatted(built, candidates.get(0));
    }
    String hint = Releases.hintIfNewer(wheel.fileName().platforms());
    return built
        + ", which no known Pyodide release takes."
        + (hint.isEmpty()
            ? " Build it with \"pyodide build\"."
            : hint + " The option is --pyodide.");
  }

  private static void note(Map<String, List<Release>> findings, String text, List<Release> series) {
    findings.computeIfAbsent(text, unused -> new ArrayList<>()).addAll(series);
  }

  /**
   * Returns one line for each finding. A line names its releases, unless the finding holds for
   * every release that the wheel fits.
   */
  private static List<String> lines(Map<String, List<Release>> findings, List<Release> all) {
    List<String> lines = new ArrayList<>();
    findings.forEach(
        (text, releases) ->
            lines.add(
                releases.equals(all) ? text : "On " + Releases.describe(releases) + ": " + text));
    return List.copyOf(lines);
  }

  private static List<Wheel> dependencies(Wheel wheel, List<Wheel> others, Target target) {
    List<String> needed = wheel.requirements(target, "").stream().map(Requirement::key).toList();
    return others.stream()
        .filter(other -> needed.contains(other.fileName().project()) && other.fits(target))
        .toList();
  }
}
