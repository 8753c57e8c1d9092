package io.github.junitpyodide.internal.plan.resolution;

import io.github.junitpyodide.internal.formats.wheel.Wheel;
import io.github.junitpyodide.internal.interpreter.Provenance;
import java.io.File;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/**
 * Wheels that the user has on disk.
 *
 * @param wheels the wheels by canonical name
 * @param workingDirectory the directory from which reports give a wheel's path
 */
record WheelSource(Map<String, Wheel> wheels, Path workingDirectory) implements Source {
  @Override
  public boolean lists(String key) {
    return wheels.containsKey(key);
  }

  @Override
  public Optional<Candidate> find(String key, Need need) {
    Wheel wheel = wheels.get(key);
    if (wheel == null) {
      return Optional.empty();
    }
    Path file = wheel.archive().file();
    Path here = workingDirectory.toAbsolutePath();
    String shown = (file.startsWith(here) ? here.relativize(file) : file).toString();
    Provenance provenance =
        new Provenance(Provenance.SourceKind.WHEEL, shown.replace(File.separatorChar, '/'));
    return Optional.of(new Candidate(key, wheel, null, provenance));
  }
}
